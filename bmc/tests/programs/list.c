// Pointers that depend on the inputs: insertion into a sorted list.
#include <assert.h>
#define LENGTH 4
char __VERIFIER_nondet_char(void);

struct node { int value; struct node *next; } pool[LENGTH];

int main(void) {
  struct node *head = 0;
  for (struct node *fresh = pool; fresh != pool + LENGTH; fresh++) {
    fresh->value = __VERIFIER_nondet_char();
    struct node **link = &head;
    while (*link && (*link)->value < fresh->value) link = &(*link)->next;
    fresh->next = *link;
    *link = fresh;
  }
  int count = 1;
  for (; head->next; head = head->next, count++) assert(head->value <= head->next->value);
  assert(count == LENGTH);
  return 0;
}
