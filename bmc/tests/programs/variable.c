#include <assert.h>

struct point { char tag; long x; int *link; };

static int trace(int n, int m[n][n]) {
  int sum = 0;
  for (int i = 0; i < n; i++) sum += m[i][i];
  return sum;
}

int main(void) {
  int n = 3, k = 2;
  int grid[n][k], square[n][n], fixed[2][2] = {{1, 2}, {3, 4}};
  typedef short Row[n];
  n++;
  assert(sizeof grid == 24 && sizeof grid[0] == 8 && sizeof(Row) == 6 && sizeof(char[n][k]) == 8);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) square[i][j] = grid[i][j % 2] = 10 * i + j;
  assert(grid[2][0] == 22 && grid[1][1] == 11);
  assert(trace(3, square) == 33 && trace(2, fixed) == 5);

  int (*row)[k] = grid + 1;
  assert((*row)[1] == 11 && row[1][1] == 21 && row - grid == 1 && &row[0][1] - *row == 1);

  struct point points[n];
  for (int i = 0; i < n; i++) points[i] = (struct point){'a' + i, -i, i % 2 ? &n : &k};
  struct point *p = &points[2];
  assert(p->tag == 'c' && p[1].x == -3 && *p->link == 2 && *p[1].link == 4);
  assert(&p->x != &points[1].x && &p->x > &points[1].x);
  return 0;
}
