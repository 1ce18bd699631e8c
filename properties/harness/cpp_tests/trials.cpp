#include "harness/cpp_tests/trials.hpp"

#include "harness/proof/explain.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"

namespace fibsqrt::detail {

OnPass Trials::counter() {
  return [this](const Instance& instance, const std::vector<Choice>& choices) {
    ++count_;
    for (const Choice& choice : choices) {
      ++open_counts_.at(static_cast<std::size_t>(choice.way));
      if (choice.needs_cap() && (!cap_.first || instance.n < cap_.first->n)) cap_ = {instance};
    }
  };
}

std::string refutation(const Candidate& candidate, const Counterexample& example,
                       const CapUse& cap) {
  const Assumptions& assumed = candidate.subject.assumptions();
  const std::string fault =
      example.choice.code == code_disagrees
          ? "does not agree with its own term"
          : fmt::format("breaks its contract ({})", describe(candidate.tolerance));
  const std::string capped = cap_text(assumed, cap);
  return fmt::format("refuted: {} {}{}{}{}\n{}", candidate.name, fault, setting_text(assumed),
                     capped.empty() ? "" : ",", capped, explain(candidate.subject, example));
}

void Trials::fail(const Counterexample& example, const std::string& more) {
  failure_ = {{false, refutation(candidate_, example, cap_) + more}, example.instance.n};
}

bool Trials::passes(const BigInt& n, const std::string& more) {
  if (!failed() && try_at(candidate_.subject, candidate_.tolerance, n, counter()) == Trial::failed)
    fail(confirm(candidate_.subject, candidate_.tolerance, n), more);
  return !failed();
}

void Trials::search(const BigInt& below, const Settings& settings) {
  const Subject& subject = candidate_.subject;
  if (failed()) return;
  const Search<BigInt> search =
      search_violation(subject, candidate_.tolerance, settings, below, counter());
  if (!search.failure) return;
  Counterexample example = confirm(subject, candidate_.tolerance, *search.failure);
  example.shrunk = true;
  fail(example, row("replay", settings.replay("ctest -R " + candidate_.name + ".Boundaries")));
}

void Trials::close(const std::string& what) {
  for (const Way way : {Way::term, Way::machine, Way::big}) {
    const std::uint64_t count = std::exchange(open_counts_.at(static_cast<std::size_t>(way)), 0);
    if (count > 0) lines_.push_back({way, fmt::format("{} N of {}", grouped(count), what)});
  }
}

void Trials::add_sweep(const Tally& tally) {
  const Subject& subject = candidate_.subject;
  const bool from_start = tally.from == subject.first_n();
  if (tally.cap_needed_at) cap_ = {subject.at(*tally.cap_needed_at), from_start};
  if (const Occurrences broken = tally.violations(candidate_.tolerance); broken.count > 0) {
    // How far the threads swept past it is a matter of timing, and must not show.
    if (tally.cap_needed_at > broken.first) cap_ = {std::nullopt, false, true};
    Counterexample example = confirm(subject, candidate_.tolerance, broken.first);
    example.smallest = from_start;
    return fail(example);
  }
  if (const Occurrences& wrong = tally.miscorrected; wrong.count > 0)
    failure_ = Tried{{false, fmt::format("the correction fails at N = {}\n", wrong.first)}};
  if (tally.checked() == 0) return;
  count_ += tally.checked();
  const auto ran = [&](Way way, const BigInt& from, const BigInt& below) {
    if (from >= below) return;
    lines_.push_back({way, fmt::format("every N of the domain with {} ≤ N < {}", bound_text(from),
                                       bound_text(below))});
  };
  const BigInt& machine_end = subject.machine_end().none_below;
  if (!subject.opaque()) ran(Way::term, tally.from, tally.below);
  ran(Way::machine, tally.from, std::min(tally.below, machine_end));
  if (from_start) called_below_ = std::min(tally.below, machine_end);
  if (subject.opaque()) ran(Way::big, std::max(tally.from, machine_end), tally.below);
}

std::string Trials::calls_text() const {
  std::string text;
  for (const Line& line : lines_) {
    if (line.way != Way::term)
      text += row(fmt::format("on {}", name_of(line.way, candidate_.subject.rule())), line.text);
  }
  return text;
}

TestReport Trials::exhaustion() const {
  const Subject& subject = candidate_.subject;
  const std::string cap = cap_text(subject.assumptions(), cap_);
  return {true, fmt::format("proved by exhaustion: {} is {} for all N ≥ {}{}{}{}{}\n",
                            candidate_.name, describe(candidate_.tolerance),
                            bound_text(subject.first_n()), domain_text(subject),
                            setting_text(subject.assumptions()), cap.empty() ? "" : ",", cap)};
}

Tried Trials::result() const {
  if (failure_) return *failure_;
  if (count_ == 0) return {{true, "nothing checked: the domain has none of this test's N\n", true}};
  const Assumptions& assumed = candidate_.subject.assumptions();
  const std::string cap = cap_text(assumed, cap_);
  std::string text = fmt::format("checked: {} was {} at each N listed{}{}{}\n", candidate_.name,
                                 describe(candidate_.tolerance), setting_text(assumed),
                                 cap.empty() ? "" : ",", cap);
  for (const Line& line : lines_) {
    if (line.way == Way::term) text += row("as a term", line.text);
  }
  return {{true, text + calls_text() + machine_limit_row(candidate_.subject)}};
}

}  // namespace fibsqrt::detail
