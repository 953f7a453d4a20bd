#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct point { char tag; double x; float y[2]; };
static const double third = 1.0 / 3, table[] = {-0.5, 2, 1e3f, 1 > 0.5 ? 4.5 : 0};
static float zero, rounded = 16777217;
static int whole = -2.9, lengths[(int)3.7];

static float half(float x) { return x / 2; }
static struct point moved(struct point p, double by) { p.x += by; return p; }

int main(void) {
  assert(0.1 + 0.2 != 0.3 && 0.1f + 0.2f == 0.3f && 0.1f != 0.1 && (float)0.1 == 0.1f);
  assert(1.00000005960464477539062500001f > 1 && (float)1.00000005960464477539062500001 == 1);
  assert(0x1.8p1 == 3 && 0X.8P+0f == .5 && 0xa.p-1 == 5. && 0x0p99999999999999999999 == 0);
  assert(0x1.000001p0f == 1 && 0x1.000003p0f == 0x1.000004p0 && 0x1.00000100000000000000001p0f > 1);
  assert(0x1p-150f == 0 && 0x1.1p-150f == FLT_TRUE_MIN && 0x1.fffffep-127f == FLT_MIN && 0x1p-9999 == 0);
  assert(0x1.ffffffp127f == INFINITY && 0x1.fffffefp127f == FLT_MAX && 0x1p9999 == HUGE_VAL && 1e999 == HUGE_VAL);
  assert(DBL_MAX == 1.7976931348623157e308 && DBL_MIN == 2.2250738585072014e-308 && DBL_TRUE_MIN == 5e-324);
  assert(1 + DBL_EPSILON > 1 && 1 + DBL_EPSILON / 2 == 1);

  assert(third * 3 == 1 && table[0] + table[1] + table[2] + table[3] == 1006 && rounded == 16777216);
  assert(whole == -2 && sizeof lengths == 12 && sizeof(struct point) == 24);
  assert(sizeof(1.f + 1L) == 4 && sizeof(1.f + 1.) == 8 && sizeof(1 ? 1 : 1.f) == 4);
  assert((float)0x4000004000000001 == 0x1.000002p62 && (double)-1ul == 0x1p64 && (unsigned)-0.9 == 0);

  double nan = zero / zero;
  assert(nan != nan && !(nan <= 1) && !(nan >= 1) && nan && (_Bool)nan && (_Bool)0.1 && !-zero);
  assert(1 / -zero < 0 && 1 / (0 - zero) > 0 && 1 / +zero == INFINITY);
  assert(isnan(nan) && isnan(NAN) && !isinf(nan) && !isfinite(nan) && isinf(-1 / zero) && isfinite(DBL_MAX));
  assert(fabs(-2.5) == 2.5 && fabsf(-0.1) == 0.1f && sqrt(2.25) == 1.5 && sqrtf(2) == (float)sqrt(2) && isnan(sqrt(-1)));

  float f = 0.5;
  int n = 7;
  assert(f++ == 0.5 && --f == 0.5 && (f *= 3) == 1.5 && (n *= f) == 10 && (n /= 4.) == 2 && half(3) == 1.5);
  struct point p = {'p', 1, {2}}, q = moved(p, 0.25);
  assert(q.x == 1.25 && q.y[0] == 2 && q.y[1] == 0);
  memset(&q, 0x40, sizeof q);
  assert(q.y[1] == 0x1.80808p1f);
  double row[n], *block = calloc(2, sizeof *block);
  row[1] = 2.5;
  if (block) assert(block[1] + row[1] == 2.5);
  free(block);
  return 0;
}
