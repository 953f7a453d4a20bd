// What is not supported does no harm until `main` needs it.
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

union either { enum { LEFT = 3 } side; float ratio; };
struct __attribute__((packed)) tight { char tag; int value; };
struct flags { unsigned low : 1; };
unsigned __int128 wide;
double halves[] = {0.5, 1.5};
int (*handler)(int) = abs;

double unused(int count, ...) {
again:
  if (count--) goto again;
  return halves[count + 1];
}

int main(void) {
  FILE *log = NULL;
  uint_fast16_t count = EXIT_FAILURE + sizeof abs(1);
  assert(!log && count == 5 && LEFT == 3);
  return EXIT_SUCCESS;
}
