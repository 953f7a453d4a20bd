// Types of literals, promotions, conversions and operators.
#include <assert.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IS_SIGNED(x) ((x) * 0 - 1 < 0)
enum colour { RED, GREEN = 5, BLUE, LAST = BLUE * 2 + sizeof(short) };
enum debt { OWED = -3, NONE };
enum wide { HUGE = 0x100000000, SMALL = 1 };
enum { TOP = 1 << 31, CHOSEN = 0 && 1 / 0 ? 1 : 2 };
_Static_assert(sizeof(long long) == 8, "LP64");

int main(void) {
  assert(sizeof 1 == 4 && sizeof 2147483648 == 8 && sizeof 0x80000000 == 4 && sizeof 1L == 8);
  assert(IS_SIGNED(2147483648) && !IS_SIGNED(0x80000000) && !IS_SIGNED(020000000000));
  assert(!IS_SIGNED(0xffffffffffffffff) && !IS_SIGNED(1u) && sizeof 4294967296u == 8);
  assert(0 == 00 && 010 == 8 && 0b101 == 5 && 0XfF == 255 && -2147483648 < 0);
  assert(sizeof 'a' == 4 && '\377' == -1 && '\x41' == 'A' && '\n' == 10 && '\0' == 0);
  assert('\a' == 7 && '\r' == 13 && '\'' == 39 && '\\' == 92 && '\?' == 63 && 'ab' == 0x6162);
  assert(sizeof u'a' == 2 && L'\xffffffff' == -1 && U'é' == 0xe9 && sizeof "é" == 3);

  unsigned char byte = 200;
  signed char tiny = -100;
  unsigned short half = 65535;
  assert(byte + byte == 400 && ~byte == -201 && -half == -65535 && sizeof(+byte) == 4);
  assert((unsigned char)tiny == 156 && (unsigned)tiny == 4294967196u && (short)half == -1);
  assert(!(-1 < 1u) && -1L < 1u && !(-1L < 1ul) && tiny < byte);
  assert(sizeof(byte << 1L) == 4 && sizeof(1 ? byte : 1L) == 8 && (1 ? -1 : 0u) > 0);
  assert(-7 / 2 == -3 && -7 % 2 == -1 && 7 % -2 == 1 && -7 / 2u == 2147483644u);
  assert(-8 >> 1 == -4 && 0x80000000 >> 31 == 1 && 1ul << 63 == 0x8000000000000000);
  assert((6 & 3) == 2 && (6 | 3) == 7 && (6 ^ 3) == 5 && !5 == 0 && (2 && 3) == 1);
  assert(UINT_MAX + 1 == 0 && INT64_MIN < INT32_MIN && CHAR_MIN == -128 && SIZE_MAX == -1ul);

  bool flag = 256;
  assert(flag == 1 && (bool)0x100000000 && sizeof flag == 1);
  assert(++flag == 1 && --flag == 0 && --flag == 1 && (flag &= 2) == 0);

  assert((byte += 100) == 44 && (tiny -= 100) == 56 && (half *= 2) == 65534);
  assert((byte <<= 3) == 96 && (byte >>= 1) == 48 && (byte /= -1) == 208 && (byte %= 100) == 8);
  assert((byte |= 3) == 11 && (byte ^= 1) == 10 && byte++ == 10 && byte-- == 11 && byte == 10);
  tiny = 127;
  assert(++tiny == -128);

  int count = 0;
  assert(sizeof(count++) == 4 && count == 0);
  assert((count++, count++, count) == 2);
  assert(!(0 && count++) && (1 || count++) && (1 && count++) && count == 3);
  assert((count ? count++ : count--) == 3 && count == 4);

  assert(BLUE == 6 && LAST == 14 && NONE == -2 && TOP == INT_MIN && CHOSEN == 2);
  assert(!IS_SIGNED((enum colour)0) && IS_SIGNED((enum debt)0) && IS_SIGNED(RED));
  assert(sizeof(enum wide) == 8 && sizeof HUGE == 8 && sizeof SMALL == 4);
  __typeof__(half) same = -1;
  assert(same == 65535 && _Alignof(long) == 8);
  return 0;
}
