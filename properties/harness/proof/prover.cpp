#include "harness/proof/prover.hpp"

#include <algorithm>
#include <fstream>

#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::detail {
namespace {

/// The natural number in a model's "(define-fun NAME () Int VALUE)".
std::optional<BigInt> model_value(const std::string& model, const std::string& name) {
  const std::string head = "(define-fun " + name + " () Int";
  const std::size_t at = model.find(head);
  if (at == std::string::npos) return std::nullopt;
  const std::size_t first = model.find_first_not_of(" \n", at + head.size());
  const std::size_t end = model.find_first_not_of("0123456789", first);
  if (end == std::string::npos || end == first) return std::nullopt;
  return from_decimal(std::string_view(model).substr(first, end - first));
}

/// The step that a model gives, if it gives one.
std::optional<Instance> step_of(const std::string& model, const BigInt& base) {
  const std::optional<BigInt> B = base == any_base ? model_value(model, "B") : base;
  const std::optional<BigInt> a = model_value(model, "a");
  const std::optional<BigInt> c = model_value(model, "c");
  if (!B || *B < 2 || *B > max_base || !a || !c || *c > last_couple(*a, *B)) return std::nullopt;
  return instance_at(*a, *c, *B);
}

/// What each solver has said to the encodings of one goal.
class Replies {
 public:
  void add(Reply reply) { replies_.push_back(std::move(reply)); }

  /// The first encoding that a solver showed to have no solution.
  std::optional<Encoding> denied() const {
    for (const Reply& reply : replies_) {
      if (reply.answer.kind == Answer::Kind::unsat) return reply.encoding;
    }
    return std::nullopt;
  }

  /// Whether a solver claims a solution of what another denies.
  bool disputed() const {
    return std::any_of(replies_.begin(), replies_.end(), [&](const Reply& sat) {
      return std::any_of(replies_.begin(), replies_.end(), [&](const Reply& unsat) {
        return sat.answer.kind == Answer::Kind::sat && unsat.answer.kind == Answer::Kind::unsat &&
               sat.encoding == unsat.encoding;
      });
    });
  }

  /// Each solver's best answer: unsat, or else that it is still at work, or else its last.
  std::vector<Answer> by_solver(const Race& race) const {
    std::vector<Answer> answers;
    for (const std::string_view solver : solver_names) {
      const Answer slow{std::string(solver), Answer::Kind::none, "gave no answer in time"};
      Answer& best = answers.emplace_back(slow);
      for (const Reply& reply : replies_) {
        if (reply.answer.solver == solver && best.kind != Answer::Kind::unsat) best = reply.answer;
      }
      if (best.kind != Answer::Kind::unsat && race.is_running(solver)) best = slow;
    }
    return answers;
  }

 private:
  std::vector<Reply> replies_;
};

}  // namespace

Prover::Prover(ProofOptions options, BigInt base)
    : options_(std::move(options)), base_(std::move(base)) {
  allow(options_.timeout);
}

Prover Prover::in_base(const BigInt& base) const {
  Prover other = *this;
  other.base_ = base;
  return other;
}

Finding Prover::find(const Term& goal, const std::string& topic, const std::string& question) {
  if (Clock::now() >= deadline_) return {Finding::Kind::unknown, {}, {}, "the time ran out"};
  const Program program(goal);
  Race race(program, base_, deadline_);
  Replies replies;
  Clock::time_point until = deadline_;
  while (std::optional<Reply> reply = race.next(until)) {
    const Encoding encoding = reply->encoding;
    const std::optional<Instance> step =
        reply->answer.kind == Answer::Kind::sat ? step_of(reply->answer.text, base_) : std::nullopt;
    const bool has_model = reply->answer.text.find("define-fun") != std::string::npos;
    replies.add(std::move(*reply));
    if (step && program.evaluate(step->step, step->digit) != 0) {
      for (const Answer& answer : replies.by_solver(race)) {
        if (answer.kind == Answer::Kind::unsat) discredited_.insert(answer.solver);
      }
      Finding finding{Finding::Kind::found, step};
      emit(race.script(encoding), finding, topic, question);
      return finding;
    }
    // An encoding that leaves values open has models that no step has. It is then of no more use.
    if (has_model && encoding != Encoding::exact) race.abandon(encoding);
    const Finding so_far = conclude(replies.by_solver(race), replies.disputed());
    if (so_far.solvers.size() == solver_names.size()) break;
    if (so_far.none() && until == deadline_) {
      // The other solver gets a moment to agree or to object, unless it has been slow before.
      race.close();
      until = std::min(deadline_, Clock::now() + std::chrono::milliseconds(one_lags_ ? 0 : 200));
    }
  }
  Finding finding = conclude(replies.by_solver(race), replies.disputed());
  one_lags_ = one_lags_ || (finding.none() && finding.solvers.size() < solver_names.size());
  if (!options_.emit_to.empty()) {
    emit(race.script(replies.denied().value_or(Encoding::exact)), finding, topic, question);
  }
  return finding;
}

Finding Prover::refute(const std::string& script, std::vector<std::string>& models) {
  const std::vector<Answer> answers = ask_both_solvers(script, deadline_);
  for (const Answer& answer : answers) {
    if (answer.kind == Answer::Kind::sat) models.push_back(answer.text);
  }
  const auto any_is = [&](Answer::Kind kind) {
    return answers[0].kind == kind || answers[1].kind == kind;
  };
  return conclude(answers, any_is(Answer::Kind::sat) && any_is(Answer::Kind::unsat));
}

Finding Prover::conclude(const std::vector<Answer>& answers, bool disputed) const {
  Finding finding;
  std::vector<std::string> troubles;
  if (disputed) troubles.emplace_back("the solvers disagree");
  for (const Answer& answer : answers) {
    if (answer.kind == Answer::Kind::none) {
      troubles.push_back(answer.solver + " " + answer.text);
    } else if (answer.kind == Answer::Kind::sat) {
      troubles.push_back(answer.solver + " gave a model that is not confirmed");
    } else if (discredited_.contains(answer.solver)) {
      troubles.push_back(answer.solver + " is not trusted, having denied a step that exists");
    } else {
      finding.solvers.push_back(answer.solver);
    }
  }
  if (!disputed && finding.solvers.size() >= (options_.both_solvers ? solver_names.size() : 1)) {
    finding.kind = Finding::Kind::none;
  }
  finding.trouble = fmt::format("{}", fmt::join(troubles, "; "));
  return finding;
}

void Prover::emit(const std::string& script, const Finding& finding, const std::string& topic,
                  const std::string& question) {
  if (options_.emit_to.empty()) return;
  std::string answer = "none (" + finding.trouble + ")";
  if (finding.none()) answer = fmt::format("unsat, by {}", fmt::join(finding.solvers, " and "));
  if (finding.found()) answer = fmt::format("sat, at N = {}", finding.instance->n);
  const int number = ++(*emitted_)[topic];
  const std::filesystem::path file =
      options_.emit_to / (number == 1 ? topic + ".smt2" : fmt::format("{}-{}.smt2", topic, number));
  // The user named the folder and not this file, so only a query of our own is replaced.
  std::string first_line;
  if (std::getline(std::ifstream(file), first_line) && !first_line.starts_with("; Subject: ")) {
    refuse("{} was not written by --emit-smt, and would be lost; move it, or name another folder",
           file.string());
  }
  // toml_string() escapes line ends, so users' text cannot leave its comment.
  write_file(file, fmt::format("; Subject: {}\n; Question: {}\n; Answer: {}\n{}",
                               toml_string(options_.subject), question, answer, script));
}

}  // namespace fibsqrt::detail
