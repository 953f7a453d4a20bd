#include <assert.h>

static int gcd(int a, int b) {
again:
  if (b == 0) return a;
  int rest = a % b;
  a = b, b = rest;
  goto again;
}

// Two loops that overlap.
static int crossing(void) {
  int trail = 0, first = 0, second = 0;
one:
  trail = trail * 3 + 1;
two:
  trail = trail * 3 + 2;
  if (first++ < 1) goto one;
  if (second++ < 1) goto two;
  return trail;
}

static int into_a_loop(void) {
  int i = 0, visits = 0;
  while (i < 2) {
    visits += 10;
  middle:
    visits++, i++;
  }
  if (visits < 23) goto middle;
  return visits;
}

// `kept` lives on, though its declaration lies inside the loop.
static int lasting(void) {
  int round = 0, *last = 0;
top:
  if (round > 0) goto later;
  int kept = 5;
  last = &kept;
later:
  kept += *last;
  if (++round < 3) goto top;
  return kept;
}

static int growing(void) {
  int n = 1;
more:;
  int items[n];
  items[n - 1] = n;
  if (n++ < 3) goto more;
  return items[2] + sizeof items;
}

int main(void) {
  assert(gcd(84, 36) == 12);
  assert(crossing() == 152);
  assert(into_a_loop() == 23);
  assert(lasting() == 40);
  assert(growing() == 15);
  int total = 0;
  for (int i = 0; i < 4; i++)
  skip:
    if (total++, i++ % 3 == 0) goto skip;
  assert(total == 4);
  return 0;
}
