// Holds our reading of C to the compilers. Random functions are compiled with UBSan and run, and
// each value and each undefined behaviour must be that of our term.

#include "checker/digit_rules/check.hpp"
#include "checker/frontend/llvm/source.hpp"
#include "checker/frontend/llvm/tests/random_c.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/property/compiled_calls.hpp"
#include "checker/search/smt/step_search.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

/// The functions of one program.
constexpr std::size_t functions_at_once = 25;

/// The sanitizer of Clang 14 does not check the library's abs().
constexpr std::string_view checked_abs = "static int abs(int x) { return x < 0 ? -x : x; }\n";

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
  signal(SIGSEGV, on_trap);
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

class RandomSource : public testing::Test {
 protected:
  void SetUp() override { SKIP_WITHOUT("clang"); }

  /// The result of each function at each step, by Clang without optimisation.
  std::string results_of(const std::vector<std::string>& functions) const {
    std::string table = "static __typeof__(f0)* const all[] = {";
    for (std::size_t i = 0; i < functions.size(); ++i) table += fmt::format("f{}, ", i);
    const std::string program = (folder.path() / "all").string();
    const std::string code =
        fmt::format("{}{}{}}};{}", checked_abs, fmt::join(functions, ""), table, c_driver);
    output_of(find_program("clang"),
              {"-w", "-fno-builtin-abs", "-fsanitize=undefined", "-fsanitize-trap=all", "-o",
               program, folder.write("all.c", code)});
    std::string input;
    for (const SolvedStep& at : steps)
      input += fmt::format("{} {} {} {}\n", at.step.a, at.step.r, at.step.b1, at.step.b0);
    return output_of(program, {}, input);
  }

  /// It is empty if the function is refused for a reason that the manual gives.
  std::optional<RuleUnderTest> read(const std::string& function, std::size_t number) {
    contract.source = folder.write("one.c", "int abs(int);" + function);
    const RuleContract whole = with_source(contract);
    try {
      return RuleUnderTest(parse_rule(fmt::format("f{}(a, r, b1, b0)", number), whole), whole);
    } catch (const std::invalid_argument& error) {
      const auto says = [&](const char* words) { return bool(contains(error.what(), words)); };
      EXPECT_TRUE(says("the limit") || says("a constant expression") || says("this loop ends"))
          << error.what() << function;
      return std::nullopt;
    }
  }

  /// Where the term has no fault, each optimising compiler's code must agree with it too.
  void expect_optimised_code_to_agree(const RuleUnderTest& subject,
                                      const std::string& function) const {
    const Property property = property_of(subject);
    std::vector<BigInt> numbers;
    for (const SolvedStep& at : steps) numbers.push_back(at.n);
    const CompiledCalls calls(property, calls_of(property), property.functions->builds(),
                              settings.limits);
    for (const BuildOutcome& it : calls.compare(Rows::of_list(contract.base, numbers)).builds)
      EXPECT_EQ(it.difference, "") << function;
  }

  const Settings settings = Settings::from_environment();
  Scratch folder;
  RuleContract contract{.uncapped = true, .below = BigInt(1) << 128, .base = BigInt(1) << 32};
  const std::vector<SolvedStep> steps = steps_across(domain_of(contract), 100, settings.seed);
};

TEST_F(RandomSource, HasTheValuesAndTheUndefinedBehaviourThatUBSanSeesInFull) {
  const auto wanted =
      static_cast<std::size_t>(settings.deep ? 2000 : std::clamp(settings.depth / 50, 10, 200));
  RandomC random(settings.seed);
  std::size_t followed = 0;
  std::size_t refused = 0;
  std::map<bool, std::size_t> compared;
  while (followed < wanted && refused < wanted && !HasFailure()) {
    std::vector<std::string> functions;
    for (std::size_t i = 0; i < functions_at_once; ++i) functions.push_back(random.function(i));
    const std::string output = results_of(functions);
    const std::vector<std::string_view> results = split_lines(output);
    for (std::size_t i = 0; i < functions.size() && followed < wanted; ++i) {
      const std::optional<RuleUnderTest> subject = read(functions[i], i);
      ++(subject ? followed : refused);
      for (std::size_t k = 0; subject && k < steps.size(); ++k) {
        const std::optional<BigInt> ours = subject->choose(steps[k]).value;
        const std::string theirs(results.at(k * functions.size() + i));
        const Step<BigInt>& at = steps[k].step;
        ASSERT_EQ(ours ? std::optional(BigInt(*ours & ~UInt128{0})) : std::nullopt,
                  theirs == "-" ? std::nullopt : std::optional(BigInt(theirs)))
            << fmt::format("{} {} {} {}", at.a, at.r, at.b1, at.b0) << functions[i];
        ++compared[ours.has_value()];
      }
      if (subject && (settings.deep || i % 4 == 0))
        expect_optimised_code_to_agree(*subject, functions[i]);
    }
  }
  EXPECT_LT(refused, followed / 2);
  EXPECT_GT(compared[true], followed * steps.size() / 5);
  EXPECT_GT(compared[false], followed * steps.size() / 50);
  fmt::print("In {} functions, {} values and {} undefined calls agree; {} more were refused\n",
             followed, compared[true], compared[false], refused);
}

}  // namespace
}  // namespace fibsqrt::detail
