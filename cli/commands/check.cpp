#include "cli/commands/common.hpp"
#include "cli/render/terminal.hpp"
#include "harness/proof/explain.hpp"

namespace fibsqrt::cli {

Exit run(const CheckArguments& arguments) {
  const Subject subject = subject_of(arguments.subject);
  const Tolerance tolerance = tolerance_of(arguments.subject);
  CheckOptions options = options_of(arguments.solvers);
  if (arguments.emit_smt) {
    options.proof.emit_to = text_option("--emit-smt", arguments.emit_smt);
    options.proof.subject = fmt::format("{} is {}{}", subject.rule().name, describe(tolerance),
                                        subject.when().empty() ? "" : " when " + subject.when());
    std::error_code error;
    std::filesystem::create_directories(options.proof.emit_to, error);
    if (error) refuse("cannot make the folder {}: {}", *arguments.emit_smt, error.message());
  }
  const Judgement judgement = check(subject, tolerance, options);
  if (arguments.json) {
    print_json(judgement_json(subject, tolerance, judgement));
    if (!judgement.trouble.empty()) fmt::print(stderr, "fibsqrt: {}\n", judgement.trouble);
  } else {
    fmt::print("{}", with_coloured_verdict(explain(subject, tolerance, judgement)));
  }
  return exit_for(judgement.verdict);
}

}  // namespace fibsqrt::cli
