#include "checker/search/smt/portfolio.hpp"

#include <algorithm>
#include <map>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

using Ended = Attempt::Result;

/// The resource units of each attempt in the first round. They are enough for nearly every query.
constexpr std::int64_t first_units = 160'000;

/// Each round has this many times the units of the last. Solvers do not report what they have used.
/// So an attempt that gives up is charged all its units, and any other a fifth of them.
constexpr std::int64_t round_factor = 5;

/// The attempts on one question.
using Attempts = std::span<const Attempt>;

bool same_query(const Attempt& x, const Attempt& y) {
  return x.encoding == y.encoding && x.from == y.from;
}

bool said_sat(const Attempt& it) {
  return it.result == Ended::sat || it.result == Ended::confirmed || it.result == Ended::spurious;
}

const Attempt* first_with(Attempts made, Attempt::Result result) {
  const auto found = std::ranges::find(made, result, &Attempt::result);
  return found == made.end() ? nullptr : &*found;
}

Unsat unsat_in(Attempts made) {
  Unsat sum;
  for (const std::string_view solver : solver_names) {
    for (const Attempt& it : made) {
      if (it.result != Ended::unsat || it.method->solver != solver) continue;
      sum.solvers.emplace_back(solver);
      sum.from = std::max(sum.from, it.from);
      sum.disputed = sum.disputed || std::ranges::any_of(made, [&](const Attempt& other) {
                       return same_query(it, other) && said_sat(other);
                     });
    }
  }
  return sum;
}

/// Why a solver is asked nothing more, or "".
std::string why_excluded(const Portfolio& portfolio, std::string_view solver) {
  if (portfolio.unsound.contains(solver)) return "is not trusted, having denied a step that exists";
  if (std::ranges::count(portfolio.installed, solver) == 0)
    return fmt::format("is not on the PATH (install the Debian package {})", solver);
  for (const Attempt& it : portfolio.attempts) {
    if (it.method->solver == solver && it.result == Ended::hung) return it.text;
  }
  return "";
}

/// Whether the linear encoding is the likeliest, has had its first round, and has not turned out to
/// say too little. The exact one adds only constraints that are not linear, so it is then harder.
bool is_linear_open(Attempts made) {
  const auto is_linear = [](const Attempt& it) { return it.encoding == Encoding::linear; };
  if (made.empty() || (made.back().units == first_units && made.back().from == 0)) return false;
  return is_linear(made.front()) && std::ranges::all_of(made, [&](const Attempt& it) {
           return !is_linear(it) || it.may_go_on();
         });
}

/// Whether `next` could still add to the answer.
bool is_wanted(const Attempt& next, Attempts made, const Portfolio& portfolio, bool is_test) {
  const auto has_ever = [&](Attempt::Result result) {
    return std::ranges::any_of(portfolio.attempts, [&](const Attempt& it) {
      return it.result == result && it.method == next.method && it.encoding == next.encoding;
    });
  };
  const auto makes_it_needless = [&](const Attempt& it) {
    if (it.method->solver == next.method->solver && it.result == Ended::unsat) return true;
    if (!same_query(it, next)) return false;
    return it.result == Ended::spurious || (it.method == next.method && !it.may_go_on());
  };
  if (next.method->rlimit_scale(next.encoding) == 0 || has_ever(Ended::overran) ||
      !why_excluded(portfolio, next.method->solver).empty() ||
      std::ranges::any_of(made, makes_it_needless))
    return false;
  if (const Attempt* const found = first_with(made, Ended::confirmed)) {
    return is_test && same_query(*found, next) &&
           std::ranges::none_of(made, [&](const Attempt& it) {
             return same_query(it, next) && it.method->solver == next.method->solver &&
                    said_sat(it);
           });
  }
  if (is_test) return true;
  if (!unsat_in(made).stands(portfolio.both_solvers))
    return next.encoding != Encoding::exact || !is_linear_open(made);
  // The other solver may still confirm or dispute the unsat, but gets only the first round.
  return same_query(*first_with(made, Ended::unsat), next) && next.units == first_units &&
         !has_ever(Ended::too_slow);
}

/// Tells apart the kinds of `sat` and of `gave_up`, which depend on the question.
void classify(Attempt& it, Attempts before, const Question& question) {
  const bool is_denied = std::ranges::any_of(before, [&](const Attempt& other) {
    return other.result == Ended::unsat && same_query(it, other);
  });
  if (it.result == Ended::gave_up && is_denied && !question.is_test) it.result = Ended::too_slow;
  if (it.result != Ended::sat) return;
  const std::string model = std::exchange(it.text, "gave a model that is not confirmed");
  if (first_with(before, Ended::confirmed) != nullptr) return;
  // An encoding that leaves values open has models that no step has. It is then of no more use.
  if (it.encoding != Encoding::exact && model.find("define-fun") != std::string::npos)
    it.result = Ended::spurious;
  if (question.confirms(model)) it.result = Ended::confirmed;
}

std::string trouble_in(Attempts made, const Answer& answer, const Portfolio& portfolio) {
  std::vector<std::string> parts;
  if (answer.unsat.disputed) parts.emplace_back("the solvers disagree");
  for (const std::string_view solver : solver_names) {
    std::string text;
    for (const Attempt& it : made) {
      if (it.method->solver == solver && !answer.found()) text = it.text;
    }
    if (const std::string why = why_excluded(portfolio, solver); !why.empty()) text = why;
    if (!text.empty()) parts.push_back(fmt::format("{} {}", solver, text));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

/// The part of trouble_in() that shows a solver to be broken.
std::string faults_in(Attempts made, const Portfolio& portfolio) {
  std::vector<std::string> parts;
  for (const std::string_view solver : solver_names) {
    std::string text = portfolio.unsound.contains(solver) ? why_excluded(portfolio, solver) : "";
    for (const Attempt& it : made) {
      if (text.empty() && it.method->solver == solver && it.result == Ended::failed) text = it.text;
    }
    if (!text.empty()) parts.push_back(fmt::format("{} {}", solver, text));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

Answer answer_in(Attempts made, const Question& question, const Portfolio& portfolio) {
  if (first_with(made, Ended::confirmed) != nullptr) return {Answer::Kind::found};
  const Unsat said = question.is_test ? Unsat() : unsat_in(made);
  return {
      said.stands(portfolio.both_solvers) ? Answer::Kind::none : Answer::Kind::unknown, {}, said};
}

/// Charges and stores an attempt. Those on the same question start at `first`.
void add_attempt(Attempt it, std::size_t first, const Question& question, Portfolio& portfolio) {
  const auto made = [&] { return Attempts(portfolio.attempts).subspan(first); };
  portfolio.budget -= it.result == Ended::gave_up ? it.units : it.units / round_factor;
  if (it.result == Ended::overran || it.result == Ended::hung)
    portfolio.deadline.note(question.topic);
  classify(it, made(), question);
  portfolio.attempts.push_back(std::move(it));
  if (!question.is_test && !answer_in(made(), question, portfolio).found()) return;
  for (const std::string& solver : unsat_in(made()).solvers) portfolio.unsound.insert(solver);
}

/// Each encoding on each solver.
std::vector<Attempt> round_of(const Question& question, const BigInt& from) {
  std::vector<Attempt> round;
  for (const Encoding encoding : question.encodings) {
    for (const SolverMethod& method : solver_methods) round.push_back({&method, encoding, from});
  }
  return round;
}

}  // namespace

Answer solve(const Question& question, Portfolio& portfolio, Clock::time_point end) {
  const std::size_t first = portfolio.attempts.size();
  const auto made = [&] { return Attempts(portfolio.attempts).subspan(first); };
  const auto answer_so_far = [&] { return answer_in(made(), question, portfolio); };
  std::map<std::pair<BigInt, Encoding>, std::string> scripts;
  const auto script = [&](const Attempt& it) {
    std::string& text = scripts[{it.from, it.encoding}];
    return text.empty() ? text = question.script(it.encoding, it.from) : text;
  };
  const auto wanted = [&](const Attempt& it) {
    return is_wanted(it, made(), portfolio, question.is_test);
  };
  const auto record = [&](Attempt it) { add_attempt(std::move(it), first, question, portfolio); };
  // Gives whether a further round could help.
  const auto run_round = [&](const BigInt& from, std::int64_t most_units) {
    std::vector<Attempt> round = round_of(question, from);
    std::erase_if(round, std::not_fn(wanted));
    if (!answer_so_far().unknown() || round.empty() || portfolio.budget <= 0) return false;
    const std::int64_t units =
        std::clamp(portfolio.budget / std::ssize(round), first_units, most_units);
    // Repeating the last round's work pays only with at least twice its units.
    if (most_units > first_units && units < 2 * most_units / round_factor) return false;
    for (Attempt& it : round) it.units = units;
    if (Clock::now() < end) run_in_order(round, script, wanted, record, end);
    if (Clock::now() < end) return units == most_units;
    portfolio.deadline.note(question.topic);
    return false;
  };

  // The first round asks about every N, so that an easy proof rests on the solvers alone.
  run_round(0, first_units);
  const BigInt from = portfolio.both_solvers ? 0 : question.from;
  for (std::int64_t units = first_units * (from > 0 ? 1 : round_factor); run_round(from, units);)
    units *= round_factor;

  Answer answer = answer_so_far();
  const Attempt* const deciding =
      first_with(made(), answer.found() ? Ended::confirmed : Ended::unsat);
  if (!made().empty()) answer.script = script(deciding != nullptr ? *deciding : made().back());
  answer.trouble = trouble_in(made(), answer, portfolio);
  answer.faults = answer.unsat.disputed ? answer.trouble : faults_in(made(), portfolio);
  if (answer.trouble.empty() && answer.unknown())
    answer.trouble = Clock::now() < end ? "their steps were spent" : "the time ran out";
  return answer;
}

}  // namespace fibsqrt::detail
