// Arrays, structs, initialisers and pointers.
#include <assert.h>
#include <stddef.h>

typedef struct { short x; long y; } Point;
struct shape { char tag; Point corners[2]; struct { int width, height; }; char name[4]; };
struct node { int value; struct node *next; };

extern struct node first;
static struct node second = {2, &first};
struct node first = {.next = &second, .value = 1};
int table[][3] = {{1, 2}, 3, 4, 5, [3][1] = 6, 7, 8};
enum { ROWS = sizeof table / sizeof *table };
static int *middle = &table[1][1], *primes = (int[]){2, 3, 5};
static const char *words[] = {"one", "t" "wo"};

static Point moved(Point point, int by) {
  point.x += by;
  return point;
}

static int sum(int count, const int items[count]) {
  int total = 0;
  for (const int *it = items; it < items + count; it++) total += *it;
  return total;
}

static void set(void *target) { *(long *)target = 9; }

int main(void) {
  assert(sizeof(Point) == 16 && sizeof(struct shape) == 56 && ROWS == 5);
  assert(offsetof(struct shape, corners[1].y) == 32 && offsetof(struct shape, height) == 44);
  assert(table[0][2] == 0 && table[1][2] == 5 && table[3][2] == 7 && table[4][0] == 8);
  assert(first.next->next->value == 1 && *middle == 4 && primes[2] == 5 && words[1][2] == 'o');

  struct shape flat = {'f', 1, 2, 3, 4, 5, 6, "abcd"};
  assert(flat.corners[1].x == 3 && flat.height == 6 && flat.name[3] == 'd');
  Point origin = {.y = -1};
  struct shape named = {.height = 2, {"a"}, .corners = {origin, [1].y = 7}, .corners[1] = {8}};
  assert(named.tag == 0 && named.name[0] == 'a' && named.name[3] == 0 && named.width == 0);
  assert(named.corners[0].y == -1 && named.corners[1].x == 8 && named.corners[1].y == 0);
  char text[] = "hi";
  int braced = {3};
  assert(sizeof text == 3 && text[2] == 0 && braced == 3);

  named = flat;
  flat.corners[0].x = 50;
  assert(named.corners[0].x == 1 && moved(origin, 2).x == 2 && origin.x == 0);
  origin = braced ? (Point){origin.y, origin.x} : origin;
  assert(origin.x == -1 && origin.y == 0);

  int (*row)[3] = table + 1, *cell = *row, **handle = &cell;
  assert(row[-1][1] == 2 && 2[cell] == 5 && sum(3, *row) == 12 && &table[4] - row == 3);
  assert(*(*handle)++ == 3 && *cell == 4 && cell == middle && cell - 1 < cell && cell >= middle);
  assert(table[0] + 3 == table[1] && (void *)&flat == &flat.tag && &flat.width < &flat.height);
  assert(cell != NULL && cell != primes && !(int *)0 && (_Bool)cell);
  cell[braced - 2] *= 2;
  set(&origin.y);
  assert(table[1][2] == 10 && origin.y == 9);
  return 0;
}
