#include "checker/frontend/trace/exploration.hpp"

#include "checker/io/error.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/smt/step_search.hpp"

namespace fibsqrt::detail {
namespace {

/// The real steps come in batches, for as long as each shows a new path.
constexpr int steps_in_a_batch = 100;
constexpr std::uint64_t most_batches = 40;

}  // namespace

RuleUnderTest opaque_subject(Rule rule, RuleContract contract) {
  rule.definition = nullptr;
  contract.type.reset();
  return RuleUnderTest(std::move(rule), std::move(contract));
}

Exploration::Exploration(const Rule& rule, const RuleContract& contract,
                         const std::optional<Crash>& crash)
    : rule_(rule),
      contract_(contract),
      as_opaque_(opaque_subject(rule, contract)),
      paths_(rule.traced, contract.type) {
  if (crash) {
    trouble_ = fmt::format("on symbols, at N = {}, {}", crash->n, crash->fault.text);
    witnesses_.push_back(crash->n);
  }
  const BigInt& B = contract.base;
  // A loop over the length of a passes the limit at once here.
  const std::optional<BigInt> end = as_opaque_.domain().end;
  follow(as_opaque_.at(end && *end > B * B ? *end - 1 : pow(B, 2 * max_decisions + 4)));
  follow_beside(as_opaque_.at(B * B));
  for (std::uint64_t batch = 1; batch <= most_batches; ++batch) {
    const std::size_t before = paths_.count();
    for (const SolvedStep& at : spread_steps(B, steps_in_a_batch, batch)) follow(at);
    for (const SolvedStep& at : steps_across(as_opaque_.domain(), steps_in_a_batch, batch))
      follow(at);
    if (paths_.count() == before) break;
  }
  try {
    ask_solvers();
  } catch (const std::invalid_argument&) {
    // The paths together pass the limits of a term, as make_subject() will say.
  }
  // A rule that remembers something may now do otherwise at a step that it has seen.
  for (const BigInt& n : std::vector(witnesses_.rbegin(), witnesses_.rend()))
    follow(as_opaque_.at(n));
  make_subject();
}

bool Exploration::follow(const SolvedStep& at) {
  if (!is_open() || as_opaque_.codes().evaluate(at.step) != status_chosen) return false;
  try {
    const Paths::End end = paths_.follow(at);
    if (!end.is_new) return false;
    // What goes wrong only on symbols is no fault of the rule.
    if (!end.fault.empty() &&
        as_opaque_.called(rule_.on_big ? Backend::big : Backend::machine, at).value)
      trouble_ = "on symbols, but not on integers, " + end.fault;
  } catch (const TooManyPaths& error) {
    trouble_ = error.what();
    may_be_eager_ = true;
  } catch (const Unexplorable& error) {
    trouble_ = error.what();
  }
  witnesses_.push_back(at.n);
  return true;
}

void Exploration::follow_beside(const SolvedStep& at) {
  follow(at);
  for (const BigInt& a : {at.step.a, BigInt(at.step.a + 1)}) {
    for (const BigInt& c : boundary_values_of_c(a, at.step.B)) follow(solved_step(a, c, at.step.B));
  }
}

void Exploration::ask_solvers() {
  Prover prover({});
  while (is_open()) {
    // A hard question is left to the proof, which asks it again along with the contract.
    prover.allow(brief_budget / 4);
    const Term unexplored =
        as_opaque_.domain().includes && as_opaque_.domain().is_defined && paths_.unexplored();
    const Answer answer = is_constant(unexplored, 0)
                              ? Answer{Answer::Kind::none}
                              : prover.find({unexplored, contract_.base, "paths"});
    is_complete_ = answer.none();
    if (!answer.found() || !follow(*answer.instance)) break;
    follow_beside(*answer.instance);
  }
  cut_short_ = prover.deadline().cut_short();
}

void Exploration::define_by(const GuardedTerm& term) {
  const auto subject_of = [&](const GuardedTerm& definition) {
    Rule rule = rule_;
    rule.definition = [definition](const Term& /*B*/) { return definition; };
    return RuleUnderTest(std::move(rule), contract_);
  };
  GuardedTerm doubted = term;
  // A rule runs on the type of its contract, so its calls show what a hazard comes to.
  if (contract_.type) {
    for (Hazard& hazard : doubted.hazards) hazard.is_certain = false;
  }
  GuardedTerm sure = doubted;
  const bool has_doubts =
      std::erase_if(sure.hazards, [](const Hazard& it) { return !it.is_certain; }) > 0;
  subject_.emplace(subject_of(sure));
  if (has_doubts) doubted_.emplace(subject_of(doubted));
}

void Exploration::try_eagerly() {
  try {
    Paths eager(rule_.traced_eagerly, contract_.type);
    for (const BigInt& n : {witnesses_.front(), witnesses_.back()}) {
      if (!eager.follow(as_opaque_.at(n)).fault.empty() || !is_constant(eager.unexplored(), 0))
        return;
    }
    define_by(eager.joined());
    is_eager_ = is_complete_ = true;
  } catch (const Unexplorable&) {
    // The first reason stands.
  }
}

void Exploration::make_subject() {
  doubted_.reset();
  is_eager_ = false;
  try {
    if (trouble_.empty()) return define_by(paths_.joined());
    if (std::exchange(may_be_eager_, false)) try_eagerly();
    if (is_eager_) return;
  } catch (const std::invalid_argument& error) {
    if (trouble_.empty()) trouble_ = fmt::format("its paths together are {}", error.what());
  }
  subject_.emplace(as_opaque_);
}

bool Exploration::add(const BigInt& n) {
  // An eager term also has what && and || would skip, so the rule may be right where it is not.
  const bool is_overstated =
      is_eager_ && subject_->codes().evaluate(as_opaque_.at(n).step) != status_chosen;
  if (is_overstated) witnesses_.push_back(n);
  if (!is_overstated && !follow(as_opaque_.at(n))) return false;
  is_complete_ = false;
  make_subject();
  return true;
}

std::string Exploration::summary() const {
  if (is_eager_) return "too many, so both sides of each && and || count as executed";
  if (!trouble_.empty()) {
    return fmt::format(
        "{}, so it was called as an opaque rule{}", trouble_,
        contract_.type && rule_.named_type.empty() ? ", and its type was not checked" : "");
  }
  return fmt::format("{} explored", paths_.count());
}

std::string Exploration::fault_at(const BigInt& n) const {
  return is_open() ? paths_.fault_at(as_opaque_.at(n).step) : "";
}

}  // namespace fibsqrt::detail
