// Holds our reading of C to the compiler. Random functions are compiled with UBSan and run, and
// each value and each undefined behaviour must be that of our term.

#include "harness/generators/numbers.hpp"
#include "harness/proof/step_search.hpp"
#include "harness/rule/rule_under_test.hpp"
#include "harness/source/source.hpp"
#include "harness/tests/support.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// Writes C from patterns, in which $ and a letter stand for a random part: E an expression, L a
/// leaf, V a variable, T a type, K a constant, R a relation, O an operator and S a statement.
class RandomC {
 public:
  explicit RandomC(std::uint64_t seed) : draws_(seed) {}

  std::string function(std::size_t number) {
    number_ = std::to_string(number);
    return filled(R"(
static const $T table#[2][3] = {{$K, $K, $K}, {$K, $K}};
struct pair# { $T x; $T y; };
static struct pair# helper#($T v0, $T v1, long* out) {
  $T v2 = $K;
  if (v0 $R v1) *out = v0 $O v1; else v2 $O= v1;
  return (struct pair#){v2, v0};
}
__int128 f#(unsigned a, unsigned long r, unsigned b1, unsigned b0) {
  $T v0 = $I; $T v1 = $I; $T v2 = $I; $T local[3] = {$K, $I}; long out = 1;
  $S
  $S
  $S
  return ($T)(0ul + v0 + v1 + v2 + out + local[1]) $O $E;
}
)",
                  4);
  }

 private:
  std::string filled(std::string_view pattern, int depth) {
    std::string text;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      if (pattern[i] == '$') {
        text += filled(pattern_for(pattern[++i], depth), depth - 1);
      } else {
        text += pattern[i] == '#' ? number_ : std::string(1, pattern[i]);
      }
    }
    return text;
  }

  std::string_view pattern_for(char part, int depth) {
    static const std::map<char, std::vector<std::string_view>> patterns{
        {'T',
         {"int", "int", "unsigned", "unsigned", "long", "unsigned long", "short", "unsigned short",
          "signed char", "unsigned char", "__int128", "unsigned __int128", "_Bool"}},
        {'K',
         {"0", "1", "2", "3", "7", "20u", "-1", "-5", "255", "0xFF00", "31", "32l", "0x7FFFFFFF",
          "0x80000000", "1000000007ul", "(-2147483647 - 1)"}},
        {'V', {"v0", "v1", "v2"}},
        {'I', {"a", "r", "b1", "b0", "b0 % 70", "b1 % 5", "a >> 20", "r - b1", "$K"}},
        {'L', {"$V", "$V", "$V", "$I", "$K", "out"}},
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
          "($E << 3)",
          "($E >> 5)",
          "($E >> 31)",
          "($E << ($E & 7))",
          "($E >> ($E & 35))",
          "(1ul << $E % 66)",
          "($E & $K)",
          "($E | $K)",
          "($K ^ $E)",
          "($E & -($T)($E $R $E))",
          "(($E $R $E) ^ $E)",
          "((unsigned long)$E << 16 | (unsigned short)$E)",
          "((unsigned char)$E ^ ($E & 0x3C0F))",
          "table#[$E & 1][$E % 3u]",
          "table#[0][$E & 3]",
          "local[$E % 3]",
          "__builtin_clz($E)",
          "__builtin_ctzl($E | 256)",
          "__builtin_popcount($E & 0x55)",
          "((unsigned long)$E >> (64 - __builtin_clzl($V | 8ul) - 3))"}},
        {'S',
         {"$V = $E;", "$V = $E;", "$V $O= $E;", "$V++;", "$V >>= 1;", "local[$E % 3u] = $E;",
          "if ($E $R $E) { $S } else { $S }", "if ($E) { $S }", "if ($E $R $K) return $E;",
          "switch ($E % 4) { case 0: $S case -1: case 2: $S break; default: $S }",
          "for (int i = 0; i < 2; ++i) { if ($V $R $E) continue; $S if ($V $R $K) break; }",
          "for (int i = b0 % 3; i > 0; --i) { $V += i; }",
          "{ struct pair# p = helper#($E, $E, &out); v0 = p.x; v1 = p.y; }",
          "{ long other = 2; *($E ? &out : &other) = $E; $V += other; }",
          "{ $T t; v2 = __builtin_add_overflow(v0 + 0, $V + 0, &out); t = $V; $V = t; }"}}};
    if (depth <= 1 && part == 'E') return "($L)";
    if (depth <= 2 && part == 'S') return "$V = $E;";
    const std::vector<std::string_view>& choices = patterns.at(part);
    return choices[static_cast<std::size_t>(draws_.below(choices.size()))];
  }

  FixedDraws draws_;
  std::string number_;
};

/// Prints each function's result at each step of its input, in hexadecimal, or "-" for a trap.
constexpr std::string_view c_driver = R"(
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
static sigjmp_buf trapped;
static void on_trap(int number) { siglongjmp(trapped, number); }
int main(void) {
  signal(SIGILL, on_trap);
  signal(SIGTRAP, on_trap);
  static unsigned long a, r, b1, b0, i;
  while (scanf("%lu %lu %lu %lu", &a, &r, &b1, &b0) == 4) {
    for (i = 0; i < sizeof all / sizeof *all; ++i) {
      if (sigsetjmp(trapped, 1) != 0) { puts("-"); continue; }
      const unsigned __int128 value = all[i](a, r, b1, b0);
      printf("0x%lx%016lx\n", (unsigned long)(value >> 64), (unsigned long)value);
    }
  }
}
)";

std::string output_of(const std::string& program, const std::vector<std::string>& arguments,
                      const std::string& input = "") {
  Child child(program, arguments, input);
  child.wait(Clock::time_point::max());
  if (!child.failure().empty()) throw std::runtime_error(child.failure() + "\n" + child.errors());
  return child.output();
}

TEST(RandomSource, HasTheValuesAndTheUndefinedBehaviourThatUBSanSees) {
  SKIP_WITHOUT("clang");
  const Settings settings = Settings::from_environment();
  const auto count = static_cast<std::size_t>(std::clamp(settings.depth / 40, 10, 1000));
  RandomC random(settings.seed);
  std::vector<std::string> functions;
  std::string table = "static __typeof__(f0)* const all[] = {";
  for (std::size_t i = 0; i < count; ++i) {
    functions.push_back(random.function(i));
    table += fmt::format("f{}, ", i);
  }
  const Scratch folder;
  const std::string program = (folder.path() / "all").string();
  output_of(
      find_program("clang"),
      {"-w", "-fsanitize=undefined", "-fsanitize-trap=all", "-o", program,
       folder.write("all.c", fmt::format("{}{}}};{}", fmt::join(functions, ""), table, c_driver))});
  RuleContract contract{.uncapped = true, .below = BigInt(1) << 128, .base = BigInt(1) << 32};
  const std::vector<Instance> steps = steps_across(domain_of(contract), 100, settings.seed);
  std::string input;
  for (const Instance& at : steps)
    input += fmt::format("{} {} {} {}\n", at.step.a, at.step.r, at.step.b1, at.step.b0);
  const std::string output = output_of(program, {}, input);
  const std::vector<std::string_view> results = split_lines(output);

  std::map<bool, std::size_t> compared;
  for (std::size_t i = 0; i < count; ++i) {
    contract.source = folder.write("one.c", functions[i]);
    std::optional<RuleUnderTest> subject;
    try {
      subject.emplace(parse_rule(fmt::format("f{}(a, r, b1, b0)", i), with_source(contract)),
                      contract);
    } catch (const std::invalid_argument& error) {
      ASSERT_TRUE(contains(error.what(), "the limit")) << functions[i];
      continue;
    }
    for (std::size_t k = 0; k < steps.size(); ++k) {
      const std::optional<BigInt> ours = subject->choose(steps[k]).value;
      const std::string theirs(results.at(k * count + i));
      ASSERT_EQ(ours ? std::optional(BigInt(*ours & ~UInt128{0})) : std::nullopt,
                theirs == "-" ? std::nullopt : std::optional(BigInt(theirs)))
          << split_lines(input)[k] << functions[i];
      ++compared[ours.has_value()];
    }
  }
  EXPECT_GT(compared[true], count * steps.size() / 5);
  EXPECT_GT(compared[false], count * steps.size() / 50);
  fmt::print("{} values and {} undefined calls agree\n", compared[true], compared[false]);
}

}  // namespace
}  // namespace fibsqrt::detail
