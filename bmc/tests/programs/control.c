// Statements, functions and lifetimes.
#include <assert.h>

static int classify(int n) {
  int score = 0;
  switch (n) {
  case -1: score += 1; __attribute__((fallthrough));
  default: score += 10;
  case 2: score += 100; break;
  case 3:
    switch (score) { case 0: score = 7; break; }
    score++;
  }
  return score;
}

static int duff(int count) {
  int rounds = (count + 2) / 3, done = 0;
  switch (count % 3) {
  case 0: do { done++;
  case 2:      done++;
  case 1:      done++;
          } while (--rounds > 0);
  }
  return done;
}

static int is_odd(unsigned n);
static int is_even(unsigned n) { return n == 0 || is_odd(n - 1); }
static int is_odd(unsigned n) { return n != 0 && is_even(n - 1); }
static long factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
static unsigned char narrow(unsigned char n) { return n + 1; }

static int ticket(void) {
  static int next = 40 + 1;
  return next++;
}

int total;
extern int total;
static void add(int n) {
  if (n < 0) return;
  total += n;
}

int main(int argc, char **argv) {
  assert(classify(-1) == 111 && classify(9) == 110 && classify(2) == 100 && classify(3) == 8);
  assert(duff(1) == 1 && duff(5) == 5 && duff(6) == 6);
  assert(is_even(4) && factorial(5) == 120 && narrow(511) == 0);
  assert(ticket() == 41 && ticket() == 42);

  for (int i = -1; i < 9; i++) {
    if (i == 2) continue;
    switch (i) { case 3: continue; case 4: break; }
    if (i == 5) break;
    add(i);
  }
  assert(total == 5);
  int n = 0;
  do { if (++n < 3) continue; } while (n < 2);
  while (n < 4) n++;
  for (;;) for (;;) if (n++ == 5) goto out;
out:
  assert(n == 6);
  goto inside;
  while (n < 9) {
    int skipped = 1;
    n += skipped;
  inside:
    skipped = 1;
    n += skipped;
  }
  assert(n == 9);
  { int n = 1; { extern int total; long n = total; assert(n == 5); } assert(n == 1); }
  assert(({ int twice = n * 2; twice + 1; }) == 19 && __func__[0] != 0 && argc >= 0);
  return 0;
}
