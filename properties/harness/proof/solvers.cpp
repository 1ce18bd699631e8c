#include "harness/proof/solvers.hpp"

#include <algorithm>
#include <memory>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

/// The solvers' own limits on time are a backstop only: z3 can overrun its own.
std::vector<std::string> arguments_for(std::string_view solver, Clock::time_point deadline) {
  const auto seconds = std::chrono::ceil<std::chrono::seconds>(deadline - Clock::now()).count() + 5;
  if (solver == "z3")
    return {"-in", "-smt2", "-model", "-memory:2048", fmt::format("-T:{}", seconds)};
  return {"--lang=smt2", "--produce-models", "--dump-models",
          fmt::format("--tlimit={}", 1000 * seconds)};
}

Answer answer_of(std::string_view solver, const Child* child) {
  const auto none = [&](const std::string& why) {
    return Answer{std::string(solver), Answer::Kind::none, why};
  };
  if (child == nullptr)
    return none(fmt::format("is not on the PATH (install the Debian package {})", solver));
  if (child->running()) return none("gave no answer in time");
  if (!child->failure().empty()) return none(child->failure());
  const std::string& output = child->output();
  if (output == "unsat\n") return {std::string(solver), Answer::Kind::unsat, ""};
  if (output.starts_with("sat\n")) return {std::string(solver), Answer::Kind::sat, output};
  if (output.starts_with("unknown")) return none("gave up");
  return none("printed " + quote(output));
}

}  // namespace

std::vector<Answer> Solvers::ask(const std::string& script, Clock::time_point deadline) {
  std::array<std::unique_ptr<Child>, solver_names.size()> children;
  std::vector<Child*> started;
  for (std::size_t i = 0; i < children.size(); ++i) {
    const std::string program = find_program(std::string(solver_names[i]));
    if (program.empty()) continue;
    children[i] =
        std::make_unique<Child>(program, arguments_for(solver_names[i], deadline), script);
    started.push_back(children[i].get());
  }
  const auto any_running = [&] {
    return std::any_of(started.begin(), started.end(), std::mem_fn(&Child::running));
  };
  std::vector<Answer> answers(children.size());
  while (true) {
    for (std::size_t i = 0; i < children.size(); ++i) {
      answers[i] = answer_of(solver_names[i], children[i].get());
      if (answers[i].kind != Answer::Kind::none && !patient_) {
        deadline = std::min(deadline, Clock::now() + (one_lags_ ? 150ms : 2000ms));
      }
    }
    if (!any_running() || Clock::now() >= deadline) break;
    Child::pump(started);
  }
  one_lags_ = one_lags_ || any_running();
  return answers;
}

}  // namespace fibsqrt::detail
