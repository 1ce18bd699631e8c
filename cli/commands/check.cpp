#include "checker/digit_rules/certificate.hpp"
#include "checker/io/file.hpp"
#include "cli/commands/common.hpp"
#include "cli/render/hints.hpp"
#include "cli/render/regressions.hpp"
#include "cli/render/terminal.hpp"

namespace fibsqrt::cli {
namespace {

RuleUnderTest subject_or_hint(const RuleArguments& arguments, const RuleContract& contract) {
  try {
    return subject_of(arguments, contract);
  } catch (const std::invalid_argument& error) {
    std::string hint = line_hint(arguments.rule);
    if (hint.empty()) hint = prove_hint(arguments.rule, contract);
    if (hint.empty()) throw;
    refuse("{}\n  hint: {}", error.what(), hint);
  }
}

/// What the user may have meant by a rule that is refuted, or "".
std::string hint_for(const RuleUnderTest& subject, const CheckResult& checked, bool names_base) {
  const std::string& rule = subject.rule().name;
  std::string hint = line_hint(rule);
  if (!hint.empty() || !checked.counterexample || subject.opaque() ||
      checked.counterexample->output.code == status_overflow)
    return hint;
  if (!names_base) hint = base_hint(subject);
  // In base 2 a comparison is a digit, and so may well be a rule.
  if (subject.base() == 2 || hint.ends_with("--base 2")) return hint;
  const std::string as_claim = prove_hint(rule, subject.contract());
  return as_claim.empty() ? hint : as_claim;
}

std::string contract_title(const RuleUnderTest& subject) {
  const std::string domain = subject.domain().formula;
  return fmt::format("{} is {}{}{}, {}", subject.rule().name, describe(subject.tolerance()),
                     domain.empty() ? "" : " when " + domain, setting_text(subject.contract()),
                     subject.contract().uncapped ? "uncapped" : "once capped");
}

/// Whether a certificate was written. If not, it says why.
bool certify(const RuleUnderTest& subject, CheckResult& checked, const std::string& file,
             std::chrono::milliseconds limit) {
  Certificate certificate{"", "the rule is not proved"};
  if (checked.verdict == Verdict::proved)
    certificate = certificate_of(subject, contract_title(subject), limit);
  if (certificate.cut_short) checked.cut_short.emplace_back("certificate");
  if (certificate.text.empty()) {
    fmt::print(stderr, "fibsqrt: no certificate is written: {}\n", certificate.obstacle);
    return false;
  }
  write_file(file, certificate.text);
  return true;
}

}  // namespace

Exit run(const CheckArguments& arguments) {
  CheckOptions options = options_for_one(arguments.solvers);
  const RuleUnderTest subject =
      subject_or_hint(arguments.subject, contract_of(arguments.subject, true));
  emit_queries(options.proof, arguments.emit_smt, contract_title(subject));
  const std::string coq_file = text_option("--emit-coq", arguments.emit_coq);
  if (arguments.emit_coq) {
    at_place("--emit-coq", [&] { require_coq_name(coq_file); });
    require_writable(coq_file);
  }
  CheckResult checked = [&] {
    Progress progress("check");
    options.progress = [&](double done) { progress.show(done); };
    return check(subject, options);
  }();
  const std::string hint = hint_for(subject, checked, arguments.subject.contract.contains("base"));
  const bool certified =
      arguments.emit_coq &&
      certify(subject, checked, coq_file, options.proof.timeout.value_or(std::chrono::minutes(2)));
  const std::vector<LengthScore> lengths = first_guesses(subject, checked, options.proof.end());
  Report report = report_of(subject, checked);
  add_first_guesses(report, subject, checked, lengths);
  report.add("hint", hint);
  if (certified) report.add("certificate", coq_file + ", which Coq has accepted");
  if (arguments.emit_coq) report.fields["certificate"] = certified ? Json(coq_file) : Json();
  print_report(report, arguments.json);
  if (arguments.json && !checked.doubt.empty()) fmt::print(stderr, "fibsqrt: {}\n", checked.doubt);
  if (arguments.json && !hint.empty()) fmt::print(stderr, "fibsqrt: hint {}\n", hint);
  const bool lacking = arguments.emit_coq && !certified && checked.verdict == Verdict::proved;
  return lacking ? Exit::undecided : exit_for(checked.verdict);
}

}  // namespace fibsqrt::cli
