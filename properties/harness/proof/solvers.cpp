#include "harness/proof/solvers.hpp"

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// The solvers' own limits on time are a backstop only: z3 can overrun its own.
std::vector<std::string> arguments_for(std::string_view solver, Clock::time_point deadline) {
  const auto seconds = std::chrono::ceil<std::chrono::seconds>(deadline - Clock::now()).count() + 5;
  if (solver == "z3")
    return {"-in", "-smt2", "-model", "-memory:2048", fmt::format("-T:{}", seconds)};
  return {"--lang=smt2", "--produce-models", "--dump-models",
          fmt::format("--tlimit={}", 1000 * seconds)};
}

/// The first line that has something to say: a solver's own "(error …)" before any warning.
std::string_view first_complaint(const Child& child) {
  for (const std::string_view start : {"(error", ""}) {
    for (const std::string* text : {&child.errors(), &child.output()}) {
      for (const std::string_view line : split_lines(*text)) {
        if (line.starts_with(start) && !without_blanks(line).empty()) return line;
      }
    }
  }
  return "";
}

}  // namespace

SolverRun::SolverRun(std::string_view solver, std::string script, Clock::time_point deadline)
    : solver_(solver), script_(std::make_unique<const std::string>(std::move(script))) {
  const std::string program = find_program(std::string(solver));
  if (!program.empty())
    child_ = std::make_unique<Child>(program, arguments_for(solver, deadline), *script_);
}

Answer SolverRun::answer() const {
  const std::string solver(solver_);
  const auto none = [&](const std::string& why) { return Answer{solver, Answer::Kind::none, why}; };
  if (!child_)
    return none(fmt::format("is not on the PATH (install the Debian package {})", solver));
  if (child_->running()) return none("gave no answer in time");
  if (!child_->failure().empty()) {
    const std::string_view line = first_complaint(*child_);
    return none(child_->failure() + (line.empty() ? "" : ": " + quote(line, 200)));
  }
  // A solver that has skipped a command answers another question. A mere warning does no harm.
  if (child_->errors().find("(error") != std::string::npos) {
    return none("printed " + quote(first_complaint(*child_), 200));
  }
  const std::string& output = child_->output();
  if (output == "unsat\n") return {solver, Answer::Kind::unsat, ""};
  if (output.starts_with("sat\n")) return {solver, Answer::Kind::sat, output};
  if (output.starts_with("unknown")) return none("gave up");
  return none("printed " + quote(output.empty() ? first_complaint(*child_) : output));
}

void SolverRun::pump(const std::vector<const SolverRun*>& runs) {
  std::vector<Child*> children;
  for (const SolverRun* run : runs) {
    if (run->running()) children.push_back(run->child_.get());
  }
  if (!children.empty()) Child::pump(children);
}

std::vector<Answer> ask_both_solvers(const std::string& script, Clock::time_point deadline) {
  const SolverRun z3(solver_names[0], script, deadline);
  const SolverRun cvc5(solver_names[1], script, deadline);
  while ((z3.running() || cvc5.running()) && Clock::now() < deadline) SolverRun::pump({&z3, &cvc5});
  return {z3.answer(), cvc5.answer()};
}

}  // namespace fibsqrt::detail
