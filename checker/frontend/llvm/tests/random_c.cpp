#include "checker/frontend/llvm/tests/random_c.hpp"

#include <map>

namespace fibsqrt::detail {
namespace {

// In a pattern, # is the function's number, @ a fresh name, and $ and a letter a random part.

constexpr std::string_view function_pattern = R"(
static const $T table#[2][3] = {{$K, $K, $K}, {$K, $K}};
static const $T tail#[$Z] = {$K, $K};
enum kind# { low# = $J, mid#, high# = 1000 };
struct $P box# { $U $T x; $U $T y; $U };
static const struct box# boxes#[3] = {{.x = $K}, {.x = $K, .y = $K}};
static struct box# helper#($T v0, $T v1, long* out) {
  $T v2 = $K;
  if (v0 $R v1) *out = v0 $O v1; else v2 $O= v1;
  struct box# made;
  made.x = v2;
  made.y = v0;
  return made;
}
static long by_value#(int k, struct box# own, struct box# other) { own.x $O= k; own.y = other.y; return own.x ^ !own.y; }
static void by_pointer#(struct box#* to, const struct box#* from) { to->y $O= from->x; }
__int128 f#(unsigned a, unsigned long r, unsigned b1, unsigned b0) {
  $T v0 = $I; $T v1 = $I; $T v2 = $I; $T local[3] = {$K, $I}; long out = 1;
  struct box# box = {.x = $I, .y = $K};
  $S
  $S
  $S
  return ($T)(0ul + v0 + v1 + v2 + out + local[1] + box.x + box.y) $O $E;
}
)";

const std::map<char, std::vector<std::string_view>> patterns_of_parts{
    // A type, a constant, a variable, an input, and any of the last three.
    {'T',
     {"int", "int", "unsigned", "unsigned", "long", "unsigned long", "short", "unsigned short",
      "signed char", "unsigned char", "__int128", "unsigned __int128", "_Bool"}},
    {'K',
     {"0", "1", "2", "3", "7", "20u", "-1", "-5", "255", "0xFF00", "31", "32l", "0x7FFFFFFF",
      "0x80000000", "1000000007ul", "(-2147483647 - 1)"}},
    {'V', {"v0", "v1", "v2"}},
    {'I', {"a", "r", "b1", "b0", "b0 % 70", "b1 % 5", "a >> 20", "r - b1", "$K"}},
    {'L', {"$V", "$V", "$V", "$I", "$K", "out", "box.x"}},
    // An int at an edge of its type, a first enumerator, and the length of a table.
    {'G',
     {"(b0 % 5 == 1 ? -2147483647 - 1 : 7)", "(b1 & 2 ? -1 : 3)",
      "(b1 % 5 ? -1 : (int)(2147483647u + b0 % 2))"}},
    {'J', {"0", "-1", "200"}},
    {'Z', {"40", "128", "600"}},
    // Members that are never used, and whether their struct is packed.
    {'U', {"", "", "$M", "$M", "$M $M"}},
    {'M',
     {"$T @;", "char @[1];", "char @[2];", "char @[5];", "char @[9];", "short @[3];", "long @[3];",
      "float @;", "float @[2];", "double @;", "long double @;", "void* @;", "enum kind# @;",
      "_Complex float @;", "unsigned @ : 5;", "int (*@)(int);", "_Alignas(32) char @;",
      "struct { $M } @;", "union { $M $M } @;"}},
    {'P', {"", "", "", "__attribute__((packed))"}},
    // A relation, an operator, an expression and a statement.
    {'R', {"<", "<=", ">", ">=", "==", "!="}},
    {'O', {"+", "+", "-", "-", "*", "/", "%"}},
    {'E',
     {"($L)",
      "($E $O $E)",
      "($E $O $E)",
      "($T)$E",
      "($T)$E",
      "($E $R $E)",
      "(-$E)",
      "(~$E)",
      "(!$E)",
      "($E ? $E : $E)",
      "($E && $E)",
      "($E || $E)",
      "(($V + $E) << 3)",
      "($E >> 5)",
      "($E >> 31)",
      "($V << ($E & 7))",
      "($E >> ($E & 35))",
      "(1ul << $E % 66)",
      "($E & $K)",
      "($E | $K)",
      "($K ^ $E)",
      "($E & -($T)($E $R $E))",
      "(($E $R $E) ^ $E)",
      "(($E $R $E) == $K)",
      "((unsigned long)$E << 16 | (unsigned short)$E)",
      "((unsigned char)$E ^ ($E & 0x3C0F))",
      "table#[$E & 1][$E % 3u]",
      "table#[0][$E & 3]",
      "tail#[$E & 33]",
      "(*($E ? &tail#[1] : &tail#[$E & 32]))",
      "local[$E % 3]",
      "boxes#[$E & 1].y",
      "by_value#($E, box, boxes#[$E & 1])",
      "((const unsigned char*)&box)[__builtin_offsetof(struct box#, y)]",
      "((enum kind#)($E & 255) $R mid#)",
      "($G $O $G)",
      "((b0 % 5 == 1 ? -2147483647 - 1 : 7) / $G)",
      "(-$G)",
      "abs($G)",
      "__builtin_ffs($E & 12)",
      "__builtin_clz($E)",
      "__builtin_ctzl($E | 256)",
      "__builtin_popcount($E & 0x55)",
      "((unsigned long)$E >> (64 - __builtin_clzl($V | 8ul) - 3))"}},
    {'S',
     {"$V = $E;",
      "$V = $E;",
      "$V $O= $E;",
      "$V++;",
      "$V >>= 1;",
      "local[$E % 3u] = $E;",
      "if ($E $R $E) { $S } else { $S }",
      "if ($E) { $S }",
      "if ($E $R $K) return $E;",
      "switch ($E % 4) { case 0: $S case -1: case 2: $S break; default: $S }",
      "switch ($E ? low# : $E ? mid# : high#) { case mid#: $S break; case high#: $S }",
      "switch ((_Bool)$E) { case 1: $S break; default: $S }",
      "for (int i = 0; i < 2; ++i) { if ($V $R $E) continue; $S if ($V $R $K) break; }",
      "for (int i = b0 % 3; i > 0; --i) { $V += i; }",
      "{ struct box# p = helper#($E, $E, &out); v0 = p.x; v1 = p.y; }",
      "out = by_value#($E, box, box);",
      "by_pointer#(&box, $E ? &box : &boxes#[1]);",
      "{ struct box# w[2] = {box, boxes#[0]}; by_pointer#(w + ($E & 1), &box); box = w[$E & 1]; }",
      "__builtin_memset(&box, 0, __builtin_offsetof(struct box#, y));",
      "{ long other = 2; *($E ? &out : &other) = $E; $V += other; }",
      "{ long zeros[$Z] = {0}; zeros[$E & 3] = $E; $V += zeros[$E & 33]; }",
      "{ static const long fixed = 3; *(volatile long*)(b1 % 8 ? &out : &fixed) = 5; }",
      "{ $T t; v2 = __builtin_add_overflow(v0 + 0, $V + 0, &out); t = $V; $V = t; }"}}};

}  // namespace

std::string RandomC::function(std::size_t number) {
  number_ = std::to_string(number);
  return filled(function_pattern, 4);
}

std::string RandomC::filled(std::string_view pattern, int depth) {
  std::string text;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (pattern[i] == '$') {
      text += filled(pattern_for(pattern[++i], depth), depth - 1);
    } else if (pattern[i] == '@') {
      text += "unused" + std::to_string(names_++);
    } else {
      text += pattern[i] == '#' ? number_ : std::string(1, pattern[i]);
    }
  }
  return text;
}

std::string_view RandomC::pattern_for(char part, int depth) {
  if (depth <= 1 && part == 'E') return "($L)";
  if (depth <= 2 && part == 'S') return "$V = $E;";
  const std::vector<std::string_view>& choices = patterns_of_parts.at(part);
  return choices[static_cast<std::size_t>(draws_.below(choices.size()))];
}

}  // namespace fibsqrt::detail
