#include <algorithm>
#include <cctype>

#include "cli/commands/common.hpp"
#include "cli/render/judgement.hpp"
#include "cli/render/terminal.hpp"
#include "harness/proof/certificate.hpp"
#include "harness/proof/explain.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/text/file.hpp"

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

/// For a line of arithmetic that was given as a rule.
std::string line_hint(const std::string& rule) {
  const bool has_name =
      std::any_of(rule.begin(), rule.end(), [](unsigned char c) { return std::isalpha(c) != 0; });
  const auto compares = {"=", "<", ">", "≤", "≥", "≠"};
  if (has_name || std::none_of(compares.begin(), compares.end(), [&](const char* sign) {
        return rule.find(sign) != std::string::npos;
      })) {
    return "";
  }
  return row("hint",
             "this has no variable; try fibsqrt claims --line " + shell_word(one_line(rule)));
}

Subject subject_or_hint(const RuleArguments& arguments, const Assumptions& assumptions) {
  try {
    return subject_of(arguments, assumptions);
  } catch (const std::invalid_argument& error) {
    const std::string hint = line_hint(arguments.rule);
    if (hint.empty()) throw;
    refuse("{}\n{}", error.what(), hint.substr(0, hint.size() - 1));
  }
}

std::string contract_title(const Subject& subject, const Tolerance& tolerance) {
  const std::string domain = subject.domain_formula();
  return fmt::format("{} is {}{}{}, {}", subject.rule().name, describe(tolerance),
                     domain.empty() ? "" : " when " + domain, setting_text(subject.assumptions()),
                     subject.assumptions().uncapped ? "uncapped" : "once capped");
}

/// Whether a certificate was written. If not, it says why.
bool certify(const Subject& subject, const Tolerance& tolerance, Verdict verdict,
             const std::string& file, std::chrono::milliseconds limit) {
  Certificate certificate{"", "the rule is not proved"};
  if (verdict == Verdict::proved)
    certificate = certificate_of(subject, tolerance, contract_title(subject, tolerance), limit);
  if (certificate.text.empty()) {
    fmt::print(stderr, "fibsqrt: no certificate is written: {}\n", certificate.obstacle);
    return false;
  }
  write_file(file, certificate.text);
  return true;
}

}  // namespace

Exit run(const CheckArguments& arguments) {
  Assumptions assumptions = assumptions_of(arguments.subject, true);
  if (arguments.below) assumptions.below = number_option("--below", *arguments.below);
  const Subject subject = subject_or_hint(arguments.subject, assumptions);
  const Tolerance tolerance = tolerance_of(arguments.subject, assumptions);
  CheckOptions options = options_of(arguments.solvers);
  if (!arguments.solvers.timeout && !arguments.solvers.both_solvers) {
    options.details_timeout = std::chrono::milliseconds(700);
  }
  if (arguments.emit_smt) {
    options.proof.emit_to = text_option("--emit-smt", arguments.emit_smt);
    options.proof.subject = contract_title(subject, tolerance);
    std::error_code error;
    std::filesystem::create_directories(options.proof.emit_to, error);
    if (error) refuse("cannot make the folder {}: {}", *arguments.emit_smt, error.message());
  }
  const std::string coq_file = text_option("--emit-coq", arguments.emit_coq);
  if (arguments.emit_coq) {
    at_place("--emit-coq", [&] { require_coq_name(coq_file); });
    require_writable(coq_file);
  }
  const Judgement judgement = [&] {
    Progress progress("check");
    options.progress = [&](double done) { progress.show(done); };
    return check(subject, tolerance, options);
  }();
  const bool hints = judgement.counterexample && !arguments.subject.base &&
                     judgement.counterexample->choice.code != code_overflow;
  std::string hint = line_hint(arguments.subject.rule);
  if (hints && hint.empty()) hint = base_hint(subject);
  const bool certified =
      arguments.emit_coq &&
      certify(subject, tolerance, judgement.verdict, coq_file,
              arguments.solvers.timeout ? options.proof.timeout : std::chrono::minutes(2));
  if (arguments.json) {
    Json json = judgement_json(subject, tolerance, judgement);
    if (arguments.emit_coq) json["certificate"] = certified ? Json(coq_file) : Json();
    print_json(json);
    if (!judgement.trouble.empty()) fmt::print(stderr, "fibsqrt: {}\n", judgement.trouble);
    if (!hint.empty()) fmt::print(stderr, "fibsqrt: {}\n", trim(one_line(hint)));
  } else {
    fmt::print("{}{}", with_coloured_verdict(explain(subject, tolerance, judgement)), hint);
    if (certified) fmt::print("{}", row("certificate", coq_file + ", which coqc has accepted"));
  }
  const bool lacking = arguments.emit_coq && !certified && judgement.verdict == Verdict::proved;
  return lacking ? Exit::undecided : exit_for(judgement.verdict);
}

}  // namespace fibsqrt::cli
