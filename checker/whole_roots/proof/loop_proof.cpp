#include "checker/whole_roots/proof/loop_proof.hpp"

#include <algorithm>
#include <deque>

#include "checker/io/error.hpp"
#include "checker/process/environment.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/random/sampler.hpp"
#include "checker/whole_roots/proof/lemmas.hpp"

namespace fibsqrt::detail {
namespace {

/// Guesses start from twice so many x. Loops are unrolled as far as the first few of those go.
constexpr std::size_t guessing_samples = 16;
constexpr std::size_t unrolling_samples = 4;
/// The models of failed lemmas become samples, and the guesses are made again, up to so many times.
constexpr int most_guessing_passes = 6;

/// How the proof of one range has ended.
struct RangeOutcome {
  std::optional<Counterexample> counterexample = {};
  std::string lost = {};  ///< where and why, or "" if there is a proof
  int round = 0;          ///< how far it got

  bool is_proved() const { return !counterexample && lost.empty(); }
};

/// Puts lemmas to the solvers, several at once, and each only once.
class LemmaSolver {
 public:
  struct Result {
    Answer answer;
    std::string model = {};
  };

  explicit LemmaSolver(const ProofOptions& options) {
    for (unsigned i = 0; i < usable_cores(); ++i) provers_.emplace_back(options);
  }

  std::vector<const Result*> solve(const std::vector<std::string>& scripts) {
    std::vector<const Result*> results;
    std::vector<decltype(known_)::pointer> open;
    for (const std::string& script : scripts) {
      const auto [entry, is_new] = known_.try_emplace(script);
      if (is_new) open.push_back(&*entry);
      results.push_back(&entry->second);
    }
    std::atomic<std::size_t> next = 0;
    on_threads(static_cast<unsigned>(std::min(provers_.size(), open.size())), [&](unsigned thread) {
      for (std::size_t i = next++; i < open.size(); i = next++)
        open[i]->second = ask(provers_[thread], open[i]->first);
    });
    return results;
  }

  Prover& first_prover() { return provers_.front(); }

 private:
  static Result ask(Prover& prover, const std::string& script) {
    Result result;
    prover.allow(prover.options().scaled(brief_budget));
    // Any model ends the question. Its x is then tried on the term and on the code.
    result.answer =
        prover.ask({"lemma",
                    {Encoding::linear},
                    [&](Encoding /*encoding*/, const BigInt& /*from*/) { return script; },
                    [&](const std::string& model) { return result.model = model, true; }});
    return result;
  }

  std::deque<Prover> provers_;
  std::map<std::string, Result> known_;
};

class LoopProver {
 public:
  LoopProver(const RootUnderTest& root, RootTerms& terms, const ProofOptions& options)
      : root_(root), spec_(root.spec), terms_(terms), solver_(options) {}

  /// Tries the whole range at once. A loop that skips leading zeros needs a case for each length.
  RangeOutcome prove(const Interval& whole, int base) {
    base_ = base;
    used_.clear();
    RangeOutcome at_once = prove_range(whole);
    if (at_once.counterexample || at_once.is_proved()) return at_once;
    used_.clear();
    std::set<BigInt, std::greater<>> starts{whole.low};
    for (const int radix : {2, base}) {
      for (BigInt power = 1; power <= whole.high; power *= radix)
        starts.insert(std::max(power, whole.low));
    }
    BigInt end = whole.high + 1;
    for (const BigInt& start : starts) {
      RangeOutcome outcome = prove_range({start, std::exchange(end, start) - 1});
      if (!outcome.is_proved()) return outcome;
    }
    return {};
  }

  /// After a proof: its evidence, from `first` on. Writes its lemmas if that is asked for.
  LoopProof finish(const BigInt& first) {
    std::map<std::string, std::size_t> answered;
    std::set<const LemmaSolver::Result*> seen;
    for (const auto& [result, words] : used_) {
      if (!seen.insert(result).second) continue;
      for (const std::string& solver : result->answer.unsat.solvers) ++answered[solver];
      solver_.first_prover().emit("lemma", words, result->answer);
    }
    LoopProof proof{{.unsat = {.from = first}},
                    fmt::format("{} lemmas on its rounds in base {}", seen.size(), base_)};
    for (const auto& [solver, count] : answered) {
      proof.evidence.unsat.solvers.push_back(solver);
      proof.text +=
          fmt::format(", {} by {}", count == seen.size() ? "all" : std::to_string(count), solver);
    }
    return proof;
  }

 private:
  RangeOutcome prove_range(const Interval& range) {
    SeededRandom random(1);
    std::vector<BigInt> samples{range.low, range.high};
    for (const BigInt& x :
         sampled<BigInt>({range.low, range.high, spec_.scale, base_}, guessing_samples, 1))
      samples.insert(samples.end(), {range.low + random.below(range.high - range.low + 1), x});
    std::vector<BigInt> paths(samples.begin(), samples.begin() + unrolling_samples);
    RangeOutcome outcome;
    try {
      for (std::size_t variant = 0; variant < terms_.variants() && outcome.is_proved(); ++variant) {
        for (int pass = 0, before = 0; pass < most_guessing_passes; ++pass) {
          before = static_cast<int>(samples.size() + paths.size());
          outcome = attempt(variant, range, samples, paths);
          if (outcome.lost.empty() || std::ssize(samples) + std::ssize(paths) == before) break;
        }
      }
    } catch (const std::invalid_argument& error) {
      return {.lost = error.what()};
    }
    return outcome;
  }

  /// It adds to `samples` and `paths` what may make another attempt succeed.
  RangeOutcome attempt(std::size_t variant, const Interval& range, std::vector<BigInt>& samples,
                       std::vector<BigInt>& paths) {
    const auto [value, remainder] = terms_.read(variant, range, paths);
    const RootProgram function(value, remainder);
    std::string listing =
        fmt::format("{} {} {}", base_, range.low, range.high) + function.program().listing();
    if (variant > 0 && listing == last_proved_) return {};
    std::vector<std::vector<BigInt>> values(function.program().code().size());
    for (const BigInt& x : samples) {
      std::vector<BigInt> there = function.program().values({0, 0, 0, 0, x});
      if (RangeOutcome wrong = judged(function, value, there, x, paths); !wrong.is_proved())
        return wrong;
      for (std::size_t i = 0; i < there.size(); ++i) values[i].push_back(std::move(there[i]));
    }
    const Guesses guesses = guess_states(function.program(), values, samples, spec_.scale, base_,
                                         top_level(spec_, range, base_));
    const Lemmas lemmas = lemmas_of(function, guesses, spec_, range, base_);
    if (lemmas.gap)
      return lost_at(*lemmas.gap, range,
                     "no value that it leaves is a root or a remainder of the leading digits");
    RangeOutcome outcome = solved(lemmas.all, range, samples);
    if (outcome.is_proved()) last_proved_ = std::move(listing);
    return outcome;
  }

  /// Holds the term to the right result at one x, where its instructions have these values.
  RangeOutcome judged(const RootProgram& function, const GuardedTerm& term,
                      const std::vector<BigInt>& values, const BigInt& x,
                      std::vector<BigInt>& paths) const {
    const auto fault =
        std::ranges::find_if(function.faults(), [&](std::size_t i) { return values[i] != 0; });
    const BigInt& result = values[function.root()];
    if (fault == function.faults().end() && result == spec_.expected(x) &&
        (!function.remainder() ||
         values[*function.remainder()] == x * spec_.scale - result * result))
      return {};
    if (std::optional<Counterexample> wrong = on_list(root_.property, {&x, 1}).counterexample)
      return {wrong};
    if (fault == function.faults().end())
      return {.lost = fmt::format("at N = {}, its result is not exact as we read it", x)};
    // The term is undefined at an x that goes further round a loop than those of `paths` do.
    if (std::ranges::count(paths, x) == 0) {
      paths.push_back(x);
      return {.lost = fmt::format("N = {} takes yet another path", x)};
    }
    // Compiled code need not show undefined behaviour.
    const Hazard& hazard =
        term.hazards.at(static_cast<std::size_t>(fault - function.faults().begin()));
    const std::string what = hazard.expression.empty()
                                 ? ""
                                 : fmt::format("{} is {}, ", hazard.expression,
                                               Program(hazard.value).evaluate({0, 0, 0, 0, x}));
    return {Counterexample{last_step_of(x),
                           {.code = status_undefined,
                            .fault = {fmt::format("it is undefined at {}: {}{}", hazard.place, what,
                                                  hazard.complaint)}}}};
  }

  /// A lemma is first stated for the whole domain, since the cases of each length then share it.
  RangeOutcome solved(const std::vector<Lemma>& lemmas, const Interval& range,
                      std::vector<BigInt>& samples) {
    std::vector<const Lemma*> open;
    std::vector<const LemmaSolver::Result*> failed;
    open.reserve(lemmas.size());
    for (const Lemma& it : lemmas) open.push_back(&it);
    const int top = top_level(spec_, range, base_);
    for (const bool is_shared : {true, false}) {
      std::vector<std::string> scripts;
      std::vector<std::string> words;
      for (const Lemma* it : open) {
        const bool is_wide = is_shared && it->level + 1 < top;
        const Interval covered = is_wide ? Interval{0, spec_.last} : range;
        scripts.push_back(query_of(*it, spec_, covered, base_));
        words.push_back(
            fmt::format("for an x from {} to {}, with {} digits of the root in base {} still to "
                        "come, is any value not as it was guessed, or undefined?",
                        covered.low, covered.high, it->level, base_));
      }
      const std::vector<const LemmaSolver::Result*> results = solver_.solve(scripts);
      const std::vector<const Lemma*> asked = std::exchange(open, {});
      failed.clear();
      for (std::size_t i = 0; i < asked.size(); ++i) {
        if (results[i]->answer.none()) {
          used_.emplace_back(results[i], words[i]);
        } else {
          open.push_back(asked[i]);
          failed.push_back(results[i]);
        }
      }
    }
    if (open.empty()) return {};
    for (std::size_t i = 0; i < open.size(); ++i) {
      for (const BigInt& x : numbers_of(failed[i]->model, *open[i], spec_, base_)) {
        if (range.low <= x && x <= range.high && std::ranges::count(samples, x) == 0)
          samples.push_back(x);
      }
    }
    const Answer& first = failed[0]->answer;
    return lost_at(
        open[0]->level, range,
        first.found() ? "its values do not follow from those before by one step" : first.trouble);
  }

  RangeOutcome lost_at(int level, const Interval& range, const std::string& why) const {
    const int rounds = top_level(spec_, {0, range.high}, base_);
    const int round = std::min(rounds - level + 1, rounds);
    return {{},
            fmt::format("lost at round {} of {} in base {}, for N below {}: {}", round, rounds,
                        base_, bound_text(range.high + 1), why),
            round};
  }

  const RootUnderTest& root_;
  const RootSpec& spec_;
  RootTerms& terms_;
  LemmaSolver solver_;
  int base_ = 2;
  std::string last_proved_;
  std::vector<std::pair<const LemmaSolver::Result*, std::string>> used_;  ///< with what each asks
};

}  // namespace

LoopProof by_rounds(const RootUnderTest& root, const Toolchain& toolchain, const RootForm& form,
                    const Evidence& known, const ProofOptions& options) {
  // The term is proved to be exact. So the code agrees with it just where the code is exact too.
  if (root.spec.significant > 0 || known.errors.exact() < known.errors.total())
    return {{}, "only a root that is exact in every digit is proved round by round"};
  std::optional<RootTerms> terms;
  try {
    terms.emplace(toolchain, form);
  } catch (const std::invalid_argument& error) {
    return {{}, error.what()};
  }
  LoopProver prover(root, *terms, options);
  RangeOutcome furthest;
  for (const int base : {2, 10}) {
    const RangeOutcome outcome = prover.prove({known.clear_below, root.spec.last}, base);
    if (outcome.counterexample) {
      Evidence evidence;
      evidence.add_failure(*outcome.counterexample);
      return {evidence};
    }
    if (outcome.is_proved()) return prover.finish(known.clear_below);
    if (base == 2 || outcome.round > std::max(furthest.round, 1)) furthest = outcome;
  }
  return {{}, furthest.lost};
}

}  // namespace fibsqrt::detail
