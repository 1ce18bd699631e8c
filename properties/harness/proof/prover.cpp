#include "harness/proof/prover.hpp"

#include <algorithm>

#include "harness/proof/smt.hpp"
#include "harness/proof/split.hpp"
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

/// The step of a model, if the exact evaluator agrees that it meets the goal.
std::optional<Instance> confirmed(const Answer& answer, const Program& goal) {
  if (answer.kind != Answer::Kind::sat) return std::nullopt;
  const std::optional<BigInt> a = model_value(answer.text, "a");
  const std::optional<BigInt> c = model_value(answer.text, "c");
  if (!a || !c || *c > 200 * *a + 99) return std::nullopt;
  Instance instance = instance_of(*a, *c);
  if (goal.evaluate(instance.step, instance.digit) == 0) return std::nullopt;
  return instance;
}

bool any_is(const std::vector<Answer>& answers, Answer::Kind kind) {
  return std::any_of(answers.begin(), answers.end(),
                     [&](const Answer& answer) { return answer.kind == kind; });
}

}  // namespace

Prover::Prover(ProofOptions options)
    : options_(std::move(options)), solvers_(options_.both_solvers) {
  renew();
}

void Prover::renew() { deadline_ = Clock::now() + options_.timeout; }

Finding Prover::find(const Term& goal, const std::string& topic, const std::string& question) {
  const Program program(goal);
  const Program split(split_into_cases(program));
  Finding finding;
  finding.trouble = "the time ran out";
  std::string script;
  for (const Encoding encoding : {Encoding::linear, Encoding::exact}) {
    if (Clock::now() >= deadline_) break;
    script = smt_query(split, encoding);
    const std::vector<Answer> answers = solvers_.ask(script, deadline_);
    finding = conclude(answers);
    for (const Answer& answer : answers) {
      std::optional<Instance> instance = confirmed(answer, program);
      if (instance && (!finding.instance || instance->n < finding.instance->n)) {
        finding = {Finding::Kind::found, std::move(instance), {}, ""};
      }
    }
    for (const Answer& answer : answers) {
      if (finding.found() && answer.kind == Answer::Kind::unsat) discredited_.insert(answer.solver);
    }
    // The linear encoding leaves some values open, so its model may be one that no step has. Only
    // then is the exact encoding tried, and not if the other solver has said unsat.
    const bool spurious = any_is(answers, Answer::Kind::sat) && !finding.found();
    if (!spurious || any_is(answers, Answer::Kind::unsat)) break;
  }
  if (!script.empty()) emit(script, finding, topic, question);
  return finding;
}

Finding Prover::refute(const std::string& script) {
  return conclude(solvers_.ask(script, deadline_));
}

Finding Prover::conclude(const std::vector<Answer>& answers) const {
  Finding finding;
  std::vector<std::string> troubles;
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
  const bool disputed = any_is(answers, Answer::Kind::sat) && any_is(answers, Answer::Kind::unsat);
  if (disputed) troubles.insert(troubles.begin(), "the solvers disagree");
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
  const int number = ++emitted_[topic];
  // toml_string() escapes line ends, so users' text cannot leave its comment.
  write_file(
      options_.emit_to / (number == 1 ? topic + ".smt2" : fmt::format("{}-{}.smt2", topic, number)),
      fmt::format("; Subject: {}\n; Question: {}\n; Answer: {}\n{}", toml_string(options_.subject),
                  question, answer, script));
}

}  // namespace fibsqrt::detail
