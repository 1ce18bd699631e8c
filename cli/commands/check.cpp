#include "cli/commands/common.hpp"
#include "cli/render/hints.hpp"
#include "cli/render/judgement.hpp"
#include "cli/render/terminal.hpp"
#include "harness/proof/certificate.hpp"
#include "harness/proof/explain.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::cli {
namespace {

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
bool certify(const Subject& subject, const Tolerance& tolerance, Judgement& judgement,
             const std::string& file, std::chrono::milliseconds limit) {
  Certificate certificate{"", "the rule is not proved"};
  if (judgement.verdict == Verdict::proved)
    certificate = certificate_of(subject, tolerance, contract_title(subject, tolerance), limit);
  if (certificate.cut_short) judgement.cut_short.emplace_back("certificate");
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
    options.detail_steps = brief_steps;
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
  Judgement judgement = [&] {
    Progress progress("check");
    options.progress = [&](double done) { progress.show(done); };
    return check(subject, tolerance, options);
  }();
  const bool hints = judgement.counterexample && !arguments.subject.base &&
                     judgement.counterexample->choice.code != code_overflow;
  std::string hint = line_hint(arguments.subject.rule);
  if (hints && hint.empty()) hint = base_hint(subject);
  const bool certified =
      arguments.emit_coq && certify(subject, tolerance, judgement, coq_file,
                                    options.proof.timeout.value_or(std::chrono::minutes(2)));
  if (arguments.json) {
    Json json = judgement_json(subject, tolerance, judgement);
    if (arguments.emit_coq) json["certificate"] = certified ? Json(coq_file) : Json();
    print_json(json);
    if (!judgement.trouble.empty()) fmt::print(stderr, "fibsqrt: {}\n", judgement.trouble);
    if (!hint.empty()) fmt::print(stderr, "fibsqrt: {}\n", trim(one_line(hint)));
  } else {
    fmt::print("{}{}", with_coloured_verdict(explain(subject, tolerance, judgement)), hint);
    if (certified) fmt::print("{}", row("certificate", coq_file + ", which Coq has accepted"));
  }
  const bool lacking = arguments.emit_coq && !certified && judgement.verdict == Verdict::proved;
  return lacking ? Exit::undecided : exit_for(judgement.verdict);
}

}  // namespace fibsqrt::cli
