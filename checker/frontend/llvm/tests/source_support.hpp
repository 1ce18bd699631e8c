#pragma once

#include "checker/digit_rules/condition.hpp"
#include "checker/digit_rules/explain.hpp"
#include "checker/frontend/llvm/source.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {

/// Judges `f(a, c)` of a source file as it is written. The file starts with one line that defines
/// digit(a, c), which is right.
class SourceTest : public testing::Test {
 protected:
  void SetUp() override { SKIP_WITHOUT("clang"); }

  RuleContract contract_for(const std::string& code) const {
    RuleContract whole = contract;
    whole.source = file;
    folder.write(file,
                 "static long digit(long a, long c) { long d = 9; while ((20*a + d)*d > c) --d; "
                 "return d; }\n" +
                     code + "\n");
    return with_source(whole, folder.path());
  }

  /// The solvers get no second opinion on a domain that a sweep has exhausted.
  static CheckOptions options() { return {{}, Settings::from_environment(), 0}; }

  Report judge(const std::string& code) const {
    const RuleContract whole = contract_for(code);
    const RuleUnderTest subject(parse_rule("f(a, c)", whole), whole);
    return report_of(subject, {decide(property_of(subject), options()), {}});
  }

  Report prove(const std::string& condition, const std::string& code) const {
    const RuleContract whole = contract_for(code);
    return report_of(condition, whole, decide(property_of(condition, whole), options()));
  }

  /// Whether the code is proved, with compiled code that agrees.
  testing::AssertionResult is_proved(const std::string& code) const {
    const Report report = judge(code);
    if (report.verdict == Verdict::proved && report.fields["compiled"]["tested"] > 0)
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << code << "\n" << text_of(report);
  }

  /// Whether our reading alone refutes the code first at `n`, for that cause.
  testing::AssertionResult is_refuted(const std::string& code, int n,
                                      const std::string& cause) const {
    const Report report = judge(code);
    const Json example = json_of(report)["counterexample"];
    if (report.verdict == Verdict::refuted && example["n"] == std::to_string(n) &&
        example["cause"] == cause && !example.contains("compiler"))
      return testing::AssertionSuccess();
    return testing::AssertionFailure() << code << "\n" << text_of(report);
  }

  testing::AssertionResult is_refused(const std::string& code, std::string_view words) const {
    return refuses([&] { judge(code); }, words) << "\n" << code;
  }

  /// A function `f` with this body.
  static std::string body(const std::string& statements) {
    return "long f(long a, long c) { " + statements + " }";
  }

  Scratch folder;
  std::string file = "f.c";
  RuleContract contract{.uncapped = true, .below = 10'000};
};

}  // namespace fibsqrt::detail
