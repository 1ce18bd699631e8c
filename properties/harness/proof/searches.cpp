// The stages of a check that need no solver.

#include <algorithm>
#include <set>

#include "harness/proof/check.hpp"
#include "harness/proof/stages.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int swept_in_each_base = 100'000;

/// Of the constants that a rule compares with, so many of the largest are tried.
constexpr std::size_t most_constants = 8;

/// A breach in one base is not known to be the first in every base.
Evidence breach_at(const Inquiry& inquiry, const Subject& in, const BigInt& n, bool first,
                   bool shrunk = false) {
  Counterexample example = confirm(in, inquiry.tolerance, n);
  example.smallest = first && inquiry.subject.base() != any_base;
  example.shrunk = shrunk && inquiry.subject.base() != any_base;
  return {.breach = std::move(example), .inhabited = true};
}

Tested with_sweep(const Inquiry& inquiry, Tested tested, const Subject& in, const BigInt& from,
                  const BigInt& below, bool stops) {
  SweepOptions options{.tolerance = inquiry.tolerance,
                       .stop_at_violation = stops,
                       .deadline = inquiry.prover.backstop().end()};
  Tally tally = sweep(in, from, below, options);
  const Occurrences broken = tally.violations(inquiry.tolerance);
  // Other threads may have swept past the first violation. Sweeping again up to just that N makes
  // the counts the same in every run.
  if (stops && broken.count > 0) tally = sweep(in, from, broken.first + 1, options);
  inquiry.prover.backstop().ends("sweep");
  if (tally.miscorrected.count > 0)
    throw std::logic_error(fmt::format("the correction fails at N = {}", tally.miscorrected.first));

  Evidence evidence{.inhabited = !tally.errors.empty()};
  if (broken.count > 0) evidence = breach_at(inquiry, in, broken.first, broken.first < tally.below);
  if (inquiry.subject.base() != any_base)
    evidence.clear_below = broken.count > 0 ? std::min(broken.first, tally.below) : tally.below;
  tested.evidence = joined(tested.evidence, evidence);
  if (!tested.inside && !tally.errors.empty())
    tested.inside = in.at(tally.errors.begin()->second.first);
  if (!tested.capped && tally.cap_needed_at) tested.capped = in.at(*tally.cap_needed_at);
  tested.swept.merge(tally);
  tested.swept.below = tally.below;
  return tested;
}

/// The N at which a, c or N itself is at or beside a constant that the rule compares with. A
/// special case hides there, and no sample would meet it.
std::set<BigInt> beside_constants(const Subject& subject, const Tolerance& tolerance) {
  const Program goal(subject.breaks(tolerance));
  std::set<BigInt> constants;
  for (const Instruction& it : goal.code()) {
    if (it.op != Op::less && it.op != Op::less_equal && it.op != Op::equal) continue;
    for (const std::size_t operand : it.operands) constants.insert(abs(goal.code()[operand].value));
  }
  while (constants.size() > most_constants) constants.erase(constants.begin());
  std::set<BigInt> near;
  for (const BigInt& constant : constants) near.insert({abs(constant - 1), constant, constant + 1});
  const BigInt& B = subject.base();
  std::set<BigInt> numbers = near;
  for (const BigInt& a : near) {
    std::vector<BigInt> couples = boundary_couples(a, B);
    couples.insert(couples.end(), near.begin(), near.upper_bound(last_couple(a, B)));
    for (const BigInt& c : couples) numbers.insert(B * B * a * a + c);
  }
  return numbers;
}

Tested with_samples(const Inquiry& inquiry, Tested tested, const Subject& in) {
  Backstop& backstop = inquiry.prover.backstop();
  const OnPass keep = [&](const Instance& step, const std::vector<Choice>& /*choices*/) {
    if (!tested.inside) tested.inside = step;
    tested.evidence.inhabited = true;
  };
  const Search<BigInt> search =
      search_violation(in, inquiry.tolerance, inquiry.options.settings, {}, keep, backstop.end());
  tested.random_cases += search.cases;
  if (search.failure)
    tested.evidence = joined(tested.evidence, breach_at(inquiry, in, *search.failure, false, true));
  for (const BigInt& n : beside_constants(in, inquiry.tolerance)) {
    if (backstop.ends("samples") || tested.evidence.breach) break;
    if (n >= tested.swept.below && try_at(in, inquiry.tolerance, n, keep) == Trial::failed)
      tested.evidence = joined(tested.evidence, breach_at(inquiry, in, n, false));
  }
  return tested;
}

}  // namespace

Tested first_tests(const Inquiry& inquiry) {
  const Subject& subject = inquiry.subject;
  Tested tested;
  if (subject.base() != any_base) {
    tested.evidence.domain_end = subject.domain_end();
    tested.swept.from = subject.first_n();
    tested = with_sweep(inquiry, tested, subject, subject.first_n(), quick_bound(subject), false);
    return tested.evidence.breach ? tested : with_samples(inquiry, tested, subject);
  }
  for (int base = 2; base <= last_swept_base && !tested.evidence.breach; ++base) {
    const Subject in = subject.in_base(base);
    tested = with_sweep(inquiry, tested, in, in.first_n(), swept_in_each_base, false);
  }
  for (const BigInt& base : {BigInt(1000), BigInt(1) << 32, BigInt(max_base)}) {
    if (!tested.evidence.breach) tested = with_samples(inquiry, tested, subject.in_base(base));
  }
  return tested;
}

Tested swept_further(const Inquiry& inquiry, Tested tested,
                     const std::optional<Counterexample>& breach) {
  if (inquiry.subject.base() == any_base) return tested;
  const BigInt from = tested.swept.below;
  BigInt below = affordable_bound(inquiry.subject, inquiry.options.settings.sweep_below);
  if (breach) below = std::min<BigInt>(below, breach->instance.n + 1);
  return below > from ? with_sweep(inquiry, std::move(tested), inquiry.subject, from, below, true)
                      : tested;
}

FirstStep search_by_runs(const Inquiry& inquiry, const Sought& sought, const BigInt& from,
                         const BigInt& end, const Effort& limit) {
  const ProofOptions& proof = inquiry.options.proof;
  Backstop& backstop = inquiry.prover.backstop();
  FirstStep first =
      search_range(inquiry.subject, sought, from, end,
                   Effort{proof.scaled(limit.quick), proof.scaled(limit.slow)},
                   {.progress = inquiry.options.progress, .deadline = backstop.end()});
  backstop.ends("runs");
  return first;
}

Evidence by_runs(const Inquiry& inquiry, const Evidence& known, const Effort& limit) {
  const Subject& subject = inquiry.subject;
  const std::optional<Counterexample>& breach = known.breach;
  // A C++ rule that differs from its term shows that only when it is called.
  if (subject.base() == any_base || (breach && breach->choice.way != Way::term)) return {};
  const std::optional<BigInt> end =
      breach ? std::optional<BigInt>(breach->instance.n + 1) : known.domain_end;
  if (!end) return {};
  // An end that is out of reach is not worth a long search.
  const BigInt reach = std::min<BigInt>(*end, subject.first_n() + 4 * BigInt(max_sweep_length));
  const FirstStep first =
      search_by_runs(inquiry, Sought::breach(subject, inquiry.tolerance), known.clear_below, reach,
                     reach == *end ? limit : brief_search);
  Evidence evidence{.clear_below = first.none_below};
  if (first.found) return joined(evidence, breach_at(inquiry, subject, first.none_below, true));
  if (known.inhabited || first.none_below < *end) return evidence;
  const FirstStep inside =
      search_by_runs(inquiry, Sought::choice(subject), subject.first_n(), *end, long_search);
  if (!inside.found && inside.none_below >= *end) refuse_empty_domain(subject);
  return joined(evidence, {.inhabited = inside.found});
}

Evidence by_step(const Inquiry& inquiry, const Instance& step) {
  const Subject& subject = inquiry.subject;
  std::optional<Choice> choice = subject.base() == any_base
                                     ? subject.in_base(step.step.B).breach(inquiry.tolerance, step)
                                     : subject.breach(inquiry.tolerance, step);
  if (!choice) return {};
  return {.breach = Counterexample{step, std::move(*choice)}, .inhabited = true};
}

void refuse_empty_domain(const Subject& subject) {
  refuse("the domain is empty: no N {} meets {}",
         subject.base() == any_base ? "of any base" : fmt::format("≥ {}", subject.first_n()),
         quote(subject.domain_formula()));
}

}  // namespace fibsqrt::detail
