#include "checker/search/smt/prover.hpp"

#include <algorithm>
#include <fstream>

#include "checker/io/error.hpp"
#include "checker/io/fields.hpp"
#include "checker/io/file.hpp"
#include "checker/search/random/settings.hpp"
#include "checker/search/smt/encodings.hpp"

namespace fibsqrt::detail {
namespace {

/// A whole check ends within this time. The solvers and the searches stop a little sooner, which
/// leaves time for the compiled code and the scores.
constexpr std::int64_t most_milliseconds = 118'000;
constexpr std::chrono::seconds time_for_the_rest{8};

bool meets(const Program& goal, const BigInt& base, const SolvedStep& at) {
  return (base == any_base || base == at.step.B) && goal.evaluate(at.step, at.digit) != 0;
}

}  // namespace

Clock::time_point ProofOptions::end() const {
  return started.value_or(Clock::now()) +
         std::chrono::milliseconds(std::max(most_milliseconds, scaled(most_milliseconds)));
}

Prover::Prover(ProofOptions options)
    : options_(std::move(options)),
      portfolio_{Deadline(options_.end() - time_for_the_rest), options_.both_solvers,
                 options_.scaled(verdict_budget), Settings::from_environment().second_solver} {}

void Prover::test_solvers(Goal goal, const SolvedStep& known) {
  const Step<Term> s = symbolic_step(base_term(goal.base));
  goal.term = s.B == known.step.B && s.a == known.step.a && s.c == known.step.c && goal.term;
  test_ = find_by_solvers(goal, true);
}

Answer Prover::find(const Goal& goal) {
  const Program program(goal.term);
  for (const SolvedStep& step : steps_) {
    if (meets(program, goal.base, step)) return {Answer::Kind::found, step};
  }
  Answer answer = find_by_solvers(goal, false);
  if (answer.found()) witness(*answer.instance);
  if (answer.none()) unsat_goals_.push_back({program, goal.base, answer.unsat.solvers});
  return answer;
}

Answer Prover::find_by_solvers(const Goal& goal, bool is_test) {
  const Program program(goal.term);
  const auto a_at = [&](const BigInt& n) { return last_step_of(n, goal.base).step.a; };
  const BigInt first_a = goal.clear_below > 0 ? a_at(goal.clear_below) : 0;
  std::optional<SolvedStep> candidate;
  const Question question{
      goal.topic,
      encodings_for(goal.base),
      [&](Encoding encoding, const BigInt& from) {
        return query_for(from > 0 ? Program(symbolic_step().a >= a_at(from) && goal.term) : program,
                         goal.base, encoding);
      },
      [&](const std::string& model) {
        candidate = step_of(model, goal.base);
        return candidate && meets(program, goal.base, *candidate);
      },
      first_a > 1 ? solved_step(first_a, 0, goal.base).n : 0,
      is_test};
  Answer answer = is_test ? put(question) : ask(question);
  if (answer.found()) answer.instance = candidate;
  emit(goal.topic, goal.words, answer);
  return answer;
}

Answer Prover::ask(const Question& question) {
  if (!test_) test_solvers({1, 10, "solvers", "is there a step for N = 743?"}, last_step_of(743));
  if (!test_->found()) {
    portfolio_.deadline.ends(question.topic);
    return {.trouble = test_->trouble};
  }
  Answer answer = put(question);
  if (trouble_.empty() && !answer.found()) trouble_ = answer.trouble;
  if (faults_.empty() && !answer.found()) faults_ = answer.faults;
  return answer;
}

Answer Prover::put(const Question& question) {
  const Clock::time_point end = portfolio_.deadline.end();
  return solve(question, portfolio_,
               options_.timeout ? std::min(end, Clock::now() + *options_.timeout) : end);
}

void Prover::witness(const SolvedStep& step) {
  steps_.push_back(step);
  for (const UnsatGoal& denied : unsat_goals_) {
    if (!meets(denied.goal, denied.base, step)) continue;
    for (const std::string& solver : denied.solvers) portfolio_.unsound.insert(solver);
  }
}

bool Prover::invalidate() {
  const bool misled =
      std::any_of(unsat_goals_.begin(), unsat_goals_.end(), [&](const UnsatGoal& denied) {
        return std::any_of(
            denied.solvers.begin(), denied.solvers.end(),
            [&](const std::string& solver) { return portfolio_.unsound.contains(solver); });
      });
  if (!misled) return false;
  unsat_goals_.clear();
  trouble_.clear();
  faults_.clear();
  return true;
}

std::vector<std::string> Prover::confirming_solvers() const {
  const auto fewest = std::min_element(
      unsat_goals_.begin(), unsat_goals_.end(),
      [](const UnsatGoal& x, const UnsatGoal& y) { return x.solvers.size() < y.solvers.size(); });
  return unsat_goals_.empty() ? std::vector<std::string>{} : fewest->solvers;
}

void Prover::emit(const std::string& topic, std::string words, const Answer& answer) {
  if (options_.emit_to.empty() || answer.script.empty()) return;
  if (answer.unsat.from > 0)
    words += fmt::format(" The N below {} are left out, since a sweep has covered them.",
                         answer.unsat.from);
  std::string said = "none (" + answer.trouble + ")";
  if (answer.none()) said = fmt::format("unsat, by {}", fmt::join(answer.unsat.solvers, " and "));
  if (answer.found()) said = fmt::format("sat, at N = {}", answer.instance->n);
  const int number = ++emitted_[topic];
  const std::filesystem::path file =
      options_.emit_to / (topic + (number == 1 ? "" : fmt::format("-{}", number)) + ".smt2");
  // The user named the folder and not this file, so only a query of our own is replaced.
  std::string first_line;
  if (std::getline(std::ifstream(file), first_line) && !first_line.starts_with("; Subject: ")) {
    refuse("{} was not written by --emit-smt, and would be lost; move it, or name another folder",
           file.string());
  }
  // toml_string() escapes line ends, so users' text cannot leave its comment.
  write_file(file, fmt::format("; Subject: {}\n; Question: {}\n; Answer: {}\n{}",
                               toml_string(options_.subject), words, said, answer.script));
}

}  // namespace fibsqrt::detail
