#include "harness/cpp_tests/exploration.hpp"

#include "harness/generators/search.hpp"
#include "harness/proof/prover.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// The real steps come in batches, for as long as each shows a new path.
constexpr int steps_in_a_batch = 100;
constexpr int most_batches = 40;

}  // namespace

Subject opaque_subject(Rule rule, Assumptions assumptions) {
  rule.definition = nullptr;
  assumptions.type.reset();
  return Subject(std::move(rule), std::move(assumptions));
}

Exploration::Exploration(const Rule& rule, const Assumptions& assumptions)
    : rule_(rule),
      assumptions_(assumptions),
      as_opaque_(opaque_subject(rule, assumptions)),
      paths_(rule.traced, assumptions.base, rule.patience) {
  const BigInt& B = assumptions.base;
  // A loop over the length of a passes the limit at once here.
  const std::optional<BigInt> end = as_opaque_.domain_end();
  follow(as_opaque_.at(end && *end > B * B ? *end - 1 : pow(B, 2 * max_decisions + 4)));
  follow_beside(as_opaque_.at(B * B));
  for (int batch = 1; batch <= most_batches; ++batch) {
    const std::size_t before = paths_.count();
    for (const Instance& at : spread_steps(B, steps_in_a_batch, static_cast<std::uint64_t>(batch)))
      follow(at);
    if (paths_.count() == before) break;
  }
  try {
    ask_solvers();
  } catch (const std::invalid_argument&) {
    // The paths together pass the limits of a term, as make_subject() will say.
  }
  make_subject();
}

bool Exploration::follow(const Instance& at) {
  if (!is_open() || as_opaque_.codes().evaluate(at.step) != code_chosen) return false;
  try {
    const Paths::End end = paths_.follow(at.step);
    if (!end.is_new) return false;
    // What goes wrong only on terms, such as a shift by a term, is no fault of the rule.
    if (!end.mishap.empty() && as_opaque_.called(Way::big, at.step).value)
      trouble_ = "on terms, but not on integers, " + end.mishap;
  } catch (const Unexplorable& error) {
    trouble_ = error.what();
  } catch (const Derailed&) {
    // The integers fare as the terms did.
  }
  witnesses_.push_back(at.n);
  return true;
}

void Exploration::follow_beside(const Instance& at) {
  follow(at);
  for (const BigInt& a : {at.step.a, BigInt(at.step.a + 1)}) {
    for (const BigInt& c : boundary_couples(a, at.step.B)) follow(instance_at(a, c, at.step.B));
  }
}

void Exploration::ask_solvers() {
  Prover prover({});
  while (is_open()) {
    // A hard question is left to the proof, which asks it again along with the contract.
    prover.allow(brief_steps / 4);
    const Term unexplored =
        as_opaque_.domain() && as_opaque_.condition_defined() && paths_.unexplored();
    const Answer answer = is_constant(unexplored, 0)
                              ? Answer{Answer::Kind::none}
                              : prover.find({unexplored, assumptions_.base, "paths"});
    is_complete_ = answer.none();
    if (!answer.found() || !follow(*answer.instance)) break;
    follow_beside(*answer.instance);
  }
  cut_short_ = prover.backstop().cut_short();
}

void Exploration::make_subject() {
  const auto define_by = [&](const Partial& term) {
    Rule rule = rule_;
    rule.definition = [term](const Term& /*B*/) { return term; };
    subject_.emplace(std::move(rule), assumptions_);
  };
  try {
    if (trouble_.empty()) return define_by(paths_.joined());
    if (paths_.count() == max_paths) {
      define_by(straight_definition(rule_.traced_eagerly, assumptions_.base));
      is_straight_ = true;
      return trouble_.clear();
    }
  } catch (const HasPaths&) {
    // It has other branches than && and ||.
  } catch (const std::invalid_argument& error) {
    if (trouble_.empty()) trouble_ = fmt::format("its paths together are {}", error.what());
  }
  subject_.emplace(as_opaque_);
}

bool Exploration::add(const BigInt& n) {
  if (!follow(as_opaque_.at(n))) return false;
  is_complete_ = false;
  make_subject();
  return true;
}

std::string Exploration::summary() const {
  if (is_straight_) return "too many, so both sides of each && and || count as executed";
  if (!trouble_.empty()) {
    return fmt::format("{}, so it was called as an opaque rule{}", trouble_,
                       assumptions_.type ? ", and its type was not checked" : "");
  }
  return fmt::format("{} explored", paths_.count());
}

std::string Exploration::mishap_at(const BigInt& n) const {
  return is_open() ? paths_.mishap_at(as_opaque_.at(n).step) : "";
}

}  // namespace fibsqrt::detail
