// The model of the standard library. It is read ahead of each program, without the preprocessor.
//
// `__bmc_NAME` stands in for a function NAME that the program does not define. Every local is written before it
// is read. The functions that have no body here are built in: see `lower/library.rs`.

typedef unsigned long __bmc_size;
// The functions on memory are lowered anew for each type that they are called on, which this name then means.
typedef char __bmc_element;

// stdlib.h

int __bmc_is_refused(__bmc_size bytes) {
  if (!__bmc_allocation_may_fail()) {
    __bmc_assume(bytes <= (__bmc_size)-1 / 2);
    return 0;
  }
  return __bmc_input("(allocation fails)", (_Bool)0) || bytes > (__bmc_size)-1 / 2;
}

void *__bmc_malloc(__bmc_size bytes) {
  if (__bmc_is_refused(bytes)) return 0;
  return __bmc_allocate(bytes, 0);
}

void *__bmc_calloc(__bmc_size count, __bmc_size size) {
  __bmc_size bytes = size && count > (__bmc_size)-1 / size ? -1 : count * size;
  if (__bmc_is_refused(bytes)) return 0;
  return __bmc_allocate(bytes, 1);
}

void __bmc_free(void *block) { __bmc_release(block); }

void *__bmc_realloc(void *block, __bmc_size bytes) {
  void *result = __bmc_malloc(bytes);
  if (!block || !result) return result;
  __bmc_element *to = result, *from = block;
  for (__bmc_size i = 0; i < __bmc_length(to) && i < __bmc_length(from); i++)
    __bmc_copy(to + i, from + i);
  __bmc_release(block);
  return to;
}

int __bmc_abs(int n) { return n < 0 ? -n : n; }
long __bmc_labs(long n) { return n < 0 ? -n : n; }
long long __bmc_llabs(long long n) { return n < 0 ? -n : n; }

int __bmc_atoi(const char *text) {
  while (*text == ' ' || *text >= '\t' && *text <= '\r') text++;
  int is_negative = *text == '-', value = 0;
  if (is_negative || *text == '+') text++;
  for (; *text >= '0' && *text <= '9'; text++) value = value * 10 - (*text - '0');
  return is_negative ? value : -value;
}

int __bmc_rand(void) {
  int value = __bmc_input("rand()", 0);
  __bmc_assume(value >= 0);
  return value;
}

void __bmc_srand(unsigned seed) {}

// string.h: memory

__bmc_size __bmc_count(__bmc_size bytes, __bmc_size size) {
  __bmc_require_whole(bytes % size == 0);
  return bytes / size;
}

void *__bmc_memset(void *target, int byte, __bmc_size bytes) {
  // An allocator that clears its blocks does not decide their types.
  if (!byte && __bmc_is_new_block(target, bytes)) {
    __bmc_clear_block(target);
    return target;
  }
  __bmc_element *to = target;
  __bmc_size count = __bmc_count(bytes, sizeof *to);
  for (__bmc_size i = 0; i < count; i++) __bmc_fill(to + i, byte);
  return to;
}

void *__bmc_memcpy(void *target, const void *source, __bmc_size bytes) {
  __bmc_element *to = target, *from = source;
  __bmc_size count = __bmc_count(bytes, sizeof *to);
  for (__bmc_size i = 0; i < count; i++) {
    __bmc_copy(to + i, from + i);
    __bmc_require_apart(to + i != from && from + i != to);
  }
  return to;
}

void *__bmc_memmove(void *target, const void *source, __bmc_size bytes) {
  __bmc_element *to = target, *from = source;
  __bmc_size count = __bmc_count(bytes, sizeof *to);
  int is_ahead = 0;
  for (__bmc_size i = 0; i < count; i++) is_ahead |= from + i == to;
  for (__bmc_size i = 0; i < count; i++) {
    __bmc_size next = is_ahead ? count - 1 - i : i;
    __bmc_copy(to + next, from + next);
  }
  return to;
}

// C promises only the sign.
int __bmc_order(unsigned char a, unsigned char b) {
  if (a == b) return 0;
  int distance = __bmc_any("(difference of two bytes)", 0);
  if (distance < 1) distance = 1;
  return a < b ? -distance : distance;
}

// The least significant byte of an element comes first.
int __bmc_memcmp(const void *left, const void *right, __bmc_size bytes) {
  __bmc_element *a = left, *b = right;
  int order = 0;
  for (__bmc_size i = 0; i < bytes; i++) {
    __bmc_size at = i / sizeof *a, shift = i % sizeof *a * 8;
    int here = __bmc_order(a[at] >> shift, b[at] >> shift);
    order = order ? order : here;
  }
  return order;
}

void *__bmc_memchr(const void *memory, int byte, __bmc_size bytes) {
  char *text = memory;
  for (__bmc_size i = 0; i < bytes; i++)
    if (text[i] == (char)byte) return text + i;
  return 0;
}

// string.h: strings

__bmc_size __bmc_strlen(const char *text) {
  __bmc_size length = 0;
  while (text[length]) length++;
  return length;
}

__bmc_size __bmc_strnlen(const char *text, __bmc_size most) {
  __bmc_size length = 0;
  while (length < most && text[length]) length++;
  return length;
}

int __bmc_strncmp(const char *a, const char *b, __bmc_size most) {
  for (__bmc_size i = 0; i < most; i++)
    if (a[i] != b[i] || !a[i] || !b[i]) return __bmc_order(a[i], b[i]);
  return 0;
}

int __bmc_strcmp(const char *a, const char *b) { return __bmc_strncmp(a, b, -1); }

char *__bmc_strcpy(char *to, const char *from) {
  for (__bmc_size i = 0;; i++) {
    char next = from[i];
    to[i] = next;
    __bmc_require_apart(to + i != from && from + i != to);
    if (!next) return to;
  }
}

char *__bmc_strncpy(char *to, const char *from, __bmc_size count) {
  char next = 1;
  for (__bmc_size i = 0; i < count; i++) {
    int is_read = next != 0;
    to[i] = next = is_read ? from[i] : 0;
    __bmc_require_apart(to + i != from && (!is_read || from + i != to));
  }
  return to;
}

char *__bmc_strcat(char *to, const char *from) {
  __bmc_strcpy(to + __bmc_strlen(to), from);
  return to;
}

char *__bmc_strncat(char *to, const char *from, __bmc_size most) {
  __bmc_size start = __bmc_strlen(to), count = __bmc_strnlen(from, most);
  __bmc_memcpy(to + start, from, count);
  to[start + count] = 0;
  return to;
}

char *__bmc_strchr(const char *text, int wanted) {
  for (;; text++) {
    if (*text == (char)wanted) return text;
    if (!*text) return 0;
  }
}

char *__bmc_strrchr(const char *text, int wanted) {
  for (char *last = 0;; text++) {
    if (*text == (char)wanted) last = text;
    if (!*text) return last;
  }
}

char *__bmc_strstr(const char *text, const char *wanted) {
  for (;; text++) {
    __bmc_size length = 0;
    while (wanted[length] && text[length] == wanted[length]) length++;
    if (!wanted[length]) return text;
    if (!*text) return 0;
  }
}

__bmc_size __bmc_strspn(const char *text, const char *set) {
  __bmc_size length = 0;
  while (text[length] && __bmc_strchr(set, text[length])) length++;
  return length;
}

__bmc_size __bmc_strcspn(const char *text, const char *set) {
  __bmc_size length = 0;
  while (!__bmc_strchr(set, text[length])) length++;
  return length;
}

char *__bmc_strdup(const char *text) {
  char *copy = __bmc_malloc(__bmc_strlen(text) + 1);
  return copy ? __bmc_strcpy(copy, text) : 0;
}

// stdio.h. The streams have been taken out of the arguments.

int __bmc_getchar(void) {
  int next = __bmc_input("getchar()", 0);
  __bmc_assume(next >= -1 && next <= 255);
  return next;
}

char *__bmc_fgets(char *line, int size) {
  int length = 0;
  while (length + 1 < size) {
    int next = __bmc_getchar();
    if (next < 0 && !length) return 0;
    if (next < 0) break;
    line[length++] = next;
    if (next == '\n') break;
  }
  if (size <= 0) return 0;
  line[length] = 0;
  return line;
}

// The pieces of `snprintf`. Each takes the length so far, and returns the new one.

int __bmc_put(char *to, __bmc_size size, int length, char next) {
  if (length + (__bmc_size)1 < size) to[length] = next;
  return length + 1;
}

int __bmc_put_text(char *to, __bmc_size size, int length, const char *text, __bmc_size most) {
  for (__bmc_size i = 0; i < most && text[i]; i++) length = __bmc_put(to, size, length, text[i]);
  return length;
}

// `ten` is the digit for that, and `padding` is ' ' or '0'.
int __bmc_put_number(char *to, __bmc_size size, int length, unsigned long long value,
                     int is_signed, unsigned base, char ten, int width, char padding) {
  int is_negative = is_signed && (long long)value < 0, count = is_negative + 1;
  unsigned long long rest = is_negative ? -value : value, power = 1;
  for (; rest / base >= power; power *= base) count++;
  if (is_negative && padding == '0') length = __bmc_put(to, size, length, '-');
  for (; count < width; count++) length = __bmc_put(to, size, length, padding);
  if (is_negative && padding == ' ') length = __bmc_put(to, size, length, '-');
  for (; power; power /= base) {
    int digit = rest / power % base;
    length = __bmc_put(to, size, length, digit < 10 ? '0' + digit : ten + digit - 10);
  }
  return length;
}

int __bmc_put_end(char *to, __bmc_size size, int length) {
  if (size) to[length < size ? length : size - 1] = 0;
  return length;
}
