#include "harness/proof/prover.hpp"

#include <algorithm>
#include <fstream>

#include "harness/proof/query.hpp"
#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::detail {
namespace {

/// A whole check ends within two minutes, so its work stops a little sooner.
constexpr std::int64_t most_milliseconds = 118'000;

bool meets(const Program& goal, const BigInt& base, const Instance& at) {
  return (base == any_base || base == at.step.B) && goal.evaluate(at.step, at.digit) != 0;
}

Panel panel_for(const ProofOptions& options) {
  const std::chrono::milliseconds time(
      std::max(most_milliseconds, options.scaled(most_milliseconds)));
  Panel panel{Backstop(options.started.value_or(Clock::now()) + time), options.both_solvers,
              options.scaled(verdict_steps)};
  for (const std::string_view solver : solver_names) {
    panel.barred.emplace(solver,
                         fmt::format("is not on the PATH (install the Debian package {})", solver));
  }
  for (const std::string_view solver : installed_solvers()) panel.barred.erase(std::string(solver));
  return panel;
}

}  // namespace

Prover::Prover(ProofOptions options) : options_(std::move(options)), panel_(panel_for(options_)) {}

void Prover::test_solvers(Goal goal, const Instance& known) {
  const Step<Term> s = symbolic_step(base_term(goal.base));
  goal.term = s.B == known.step.B && s.a == known.step.a && s.c == known.step.c && goal.term;
  test_ = find_by_solvers(goal, true);
}

Answer Prover::find(const Goal& goal) {
  const Program program(goal.term);
  for (const Instance& step : steps_) {
    if (meets(program, goal.base, step)) return {Answer::Kind::found, step};
  }
  Answer answer = find_by_solvers(goal, false);
  if (answer.found()) witness(*answer.instance);
  if (answer.none()) denials_.push_back({program, goal.base, answer.denial.solvers});
  return answer;
}

Answer Prover::find_by_solvers(const Goal& goal, bool is_test) {
  const Program program(goal.term);
  const auto a_at = [&](const BigInt& n) { return instance_of(n, goal.base).step.a; };
  const BigInt first_a = goal.clear_below > 0 ? a_at(goal.clear_below) : 0;
  std::optional<Instance> lead;
  const Question question{
      goal.topic,
      encodings_for(goal.base),
      [&](Encoding encoding, const BigInt& from) {
        return query_for(from > 0 ? Program(symbolic_step().a >= a_at(from) && goal.term) : program,
                         goal.base, encoding);
      },
      [&](const std::string& model) {
        lead = step_of(model, goal.base);
        return lead && meets(program, goal.base, *lead);
      },
      first_a > 1 ? instance_at(first_a, 0, goal.base).n : 0,
      is_test};
  Answer answer = is_test ? put(question) : ask(question);
  if (answer.found()) answer.instance = lead;
  emit(goal, answer);
  return answer;
}

Answer Prover::ask(const Question& question) {
  if (!test_) test_solvers({1, 10, "solvers", "is there a step for N = 743?"}, instance_of(743));
  if (!test_->found()) {
    panel_.backstop.ends(question.topic);
    return {.trouble = test_->trouble};
  }
  Answer answer = put(question);
  if (trouble_.empty() && !answer.found()) trouble_ = answer.trouble;
  return answer;
}

Answer Prover::put(const Question& question) {
  const Clock::time_point end = panel_.backstop.end();
  return hear(question, panel_,
              options_.timeout ? std::min(end, Clock::now() + *options_.timeout) : end);
}

void Prover::witness(const Instance& step) {
  steps_.push_back(step);
  for (const Denied& denied : denials_) {
    if (!meets(denied.goal, denied.base, step)) continue;
    for (const std::string& solver : denied.solvers) panel_.distrust(solver);
  }
}

bool Prover::take_back() {
  const bool misled = std::any_of(denials_.begin(), denials_.end(), [&](const Denied& denied) {
    return std::any_of(denied.solvers.begin(), denied.solvers.end(),
                       [&](const std::string& solver) { return panel_.liars.contains(solver); });
  });
  if (!misled) return false;
  denials_.clear();
  trouble_.clear();
  return true;
}

std::vector<std::string> Prover::backers() const {
  const auto fewest = std::min_element(
      denials_.begin(), denials_.end(),
      [](const Denied& x, const Denied& y) { return x.solvers.size() < y.solvers.size(); });
  return denials_.empty() ? std::vector<std::string>{} : fewest->solvers;
}

void Prover::emit(const Goal& goal, const Answer& answer) {
  if (options_.emit_to.empty() || answer.script.empty()) return;
  std::string words = goal.words;
  if (answer.denial.from > 0)
    words += fmt::format(" The N below {} are left out, since a sweep has covered them.",
                         answer.denial.from);
  std::string said = "none (" + answer.trouble + ")";
  if (answer.none()) said = fmt::format("unsat, by {}", fmt::join(answer.denial.solvers, " and "));
  if (answer.found()) said = fmt::format("sat, at N = {}", answer.instance->n);
  const int number = ++emitted_[goal.topic];
  const std::filesystem::path file =
      options_.emit_to / (goal.topic + (number == 1 ? "" : fmt::format("-{}", number)) + ".smt2");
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
