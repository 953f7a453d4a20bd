#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { int key; struct node *next; };

static void *checked(void *block) {
  if (!block) exit(0);
  return block;
}

static void *cleared(size_t bytes) {
  void *block = malloc(bytes);
  return checked(block ? memset(block, 0, bytes) : 0);
}

static void heap(void) {
  struct node *list = 0;
  for (int key = 1; key <= 3; key++) {
    struct node *first = checked(malloc(sizeof *first));
    *first = (struct node){key, list};
    list = first;
  }
  int digits = 0;
  for (struct node *next; list; list = next) digits = 10 * digits + list->key, next = list->next, free(list);
  assert(digits == 321);

  struct node *blank = cleared(sizeof *blank);
  assert(!blank->key && !blank->next);
  free(blank);

  long *items = checked(calloc(2, sizeof(long)));
  items[1] = 7;
  items = checked(realloc(items, 5 * sizeof(long)));
  items[4] = 1;
  assert(items[0] == 0 && items[1] == 7);
  free(items), free(0);
}

static void memory(void) {
  int a[4] = {1, 2, 3, 4}, b[4], m[2][2];
  struct node n;
  memset(&n, 0, sizeof n), memset(m, 1, sizeof m), memcpy(&b, a, sizeof a);
  assert(!n.key && !n.next && m[1][1] == 0x01010101 && memcmp(a, b, sizeof a) == 0);
  memmove(a + 1, a, 3 * sizeof(int)), memmove((void *)b, b + 1, 3 * sizeof(int));
  assert(a[1] == 1 && a[3] == 3 && b[0] == 2 && b[2] == 4 && memcmp(a, b, 1) < 0);
}

static void strings(void) {
  char text[16], *copy = checked(strdup("one two"));
  assert(strlen(strcat(strcpy(text, "one"), " two")) == 7 && strcmp(text, copy) == 0);
  assert(strcmp("a", "\xff") < 0 && strncmp("abc", "abd", 2) == 0 && strnlen(text, 2) == 2);
  assert(strchr(text, 'o') == text && strrchr(text, 'o') == text + 6 && !strchr(text, 'x'));
  assert(strstr(text, "tw") == text + 4 && !strstr(text, "wt") && memchr(text, ' ', 5) == text + 3);
  assert(strspn(text, "no") == 2 && strcspn(text, " ") == 3);
  assert(strncpy(text, "ab", 4)[3] == 0 && text[4] == 't' && strlen(strncat(text, "cde", 2)) == 4);
  assert(atoi(" -12x") == -12 && abs(-3) == 3 && labs(4) == 4);
  assert(sprintf(text, "%d%%%c%03x%4d", -5, 'c', 171, -7) == 11 && !strcmp(text, "-5%c0ab  -7"));
  assert(snprintf(text, 4, "%.2s%lu", "abc", 100ul) == 5 && !strcmp(text, "ab1"));
  fprintf(stdout, "%.*s", 0, copy), fflush(stdout);
  free(copy);
}

int main(void) {
  heap(), memory(), strings();
  return 0;
}
