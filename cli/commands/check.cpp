#include "cli/commands/common.hpp"
#include "cli/render/judgement.hpp"
#include "cli/render/terminal.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/sweep.hpp"

namespace fibsqrt::cli {
namespace {

/// Whether the rule is exact at most of its first N in that base. The contract is no guide here: in
/// base 2 any rule is within 1.
bool fits_base(const Subject& subject, int base) {
  try {
    const Subject there = subject.in_base(base);
    const Tally tally = sweep(there, there.first_n(), 100'000);
    return 10 * tally.count_of(0) > 9 * (tally.checked() + tally.failed().count);
  } catch (const std::invalid_argument&) {
    return false;  // the formula has no meaning in that base
  }
}

/// For a rule that is refuted in base 10, but may have been written for a power of 2.
std::string base_hint(const Subject& subject) {
  if (subject.rule().origin != Origin::formula || fits_base(subject, 10)) return "";
  for (const int base : {2, 4, 8, 16}) {
    if (!fits_base(subject, base)) continue;
    return row("hint",
               fmt::format("this was base 10, and the rule looks binary; try --base {}", base));
  }
  const std::string text = lower_case(subject.rule().name);
  for (const char* sign : {"<<", ">>", "0x", "0b", "2^", "2**", "256", "65536"}) {
    if (text.find(sign) == std::string::npos) continue;
    return row("hint",
               "this was base 10; if the rule is binary, give --base 2, 4, 2^16 or the like");
  }
  return "";
}

}  // namespace

Exit run(const CheckArguments& arguments) {
  Assumptions assumptions = assumptions_of(arguments.subject, true);
  if (arguments.below) assumptions.below = number_option("--below", *arguments.below);
  const Subject subject = subject_of(arguments.subject, assumptions);
  const Tolerance tolerance = tolerance_of(arguments.subject, assumptions);
  CheckOptions options = options_of(arguments.solvers);
  if (!arguments.solvers.timeout && !arguments.solvers.both_solvers) {
    options.details_timeout = std::chrono::milliseconds(700);
  }
  if (arguments.emit_smt) {
    options.proof.emit_to = text_option("--emit-smt", arguments.emit_smt);
    const std::string domain = subject.domain_formula();
    options.proof.subject =
        fmt::format("{} is {}{}{}, {}", subject.rule().name, describe(tolerance),
                    domain.empty() ? "" : " when " + domain, setting_text(assumptions),
                    assumptions.uncapped ? "uncapped" : "once capped");
    std::error_code error;
    std::filesystem::create_directories(options.proof.emit_to, error);
    if (error) refuse("cannot make the folder {}: {}", *arguments.emit_smt, error.message());
  }
  const Judgement judgement = [&] {
    Progress progress("check");
    options.progress = [&](double done) { progress.show(done); };
    return check(subject, tolerance, options);
  }();
  const bool hints = judgement.counterexample && !arguments.subject.base &&
                     judgement.counterexample->choice.code != code_overflow;
  const std::string hint = hints ? base_hint(subject) : "";
  if (arguments.json) {
    print_json(judgement_json(subject, tolerance, judgement));
    if (!judgement.trouble.empty()) fmt::print(stderr, "fibsqrt: {}\n", judgement.trouble);
    if (!hint.empty()) fmt::print(stderr, "fibsqrt: {}\n", trim(one_line(hint)));
  } else {
    fmt::print("{}{}", with_coloured_verdict(explain(subject, tolerance, judgement)), hint);
  }
  return exit_for(judgement.verdict);
}

}  // namespace fibsqrt::cli
