#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "checker/property/error_tally.hpp"
#include "checker/search/smt/portfolio.hpp"
#include "checker/search/sweep/tally.hpp"

// What is known of a property, and the one function that turns that into a verdict.

namespace fibsqrt::detail {

/// From best to worst.
enum class Verdict { proved, checked, undecided, refuted };

std::string_view verdict_name(Verdict verdict);

struct Counterexample {
  SolvedStep instance;
  Output output;  ///< from the exact evaluator, or from a call of the code under test
  bool smallest = false;
  bool shrunk = false;
  bool repeats = true;  ///< it fails there too when it is tried on that N alone
  /// If compiled code fails where its term does not: the compiler, and what that code does.
  std::string compiler = {};
  std::string difference = {};
};

/// Failures of one kind may have one cause. Those of two kinds are likely to have two.
inline auto kind_of(const Counterexample& it) {
  const Output& output = it.output;
  return std::tuple(output.error.sign(), output.code == status_wrong_remainder, bool(output.fault),
                    output.fault.timed_out, output.fault.ends_run);
}

/// Some N at which a property held on one backend.
struct Coverage {
  std::string what;
  Backend backend;
  std::uint64_t count = 0;  ///< or 0 if `what` names them all
};

/// What came of holding the terms of a source file's calls to the compiled functions.
struct CompiledRuns {
  std::vector<std::string> compilers = {};                         ///< those whose code has run
  std::vector<std::pair<std::string, std::string>> left_out = {};  ///< any other, and why
  std::uint64_t tested = 0;                  ///< the N at which calls were compared
  std::string difference = {};               ///< why the terms may not be the code, or ""
  std::vector<std::string> confirming = {};  ///< those whose code fails at the counterexample
};

/// What a strategy has found out. Each fills in a part, and leaves the rest empty.
struct Evidence {
  std::optional<Counterexample> counterexample = {};
  std::optional<SolvedStep> witness = {};  ///< an N that is confirmed to be in the domain
  BigInt clear_below = 0;  ///< the property holds at every N of the domain below this
  Unsat unsat = {};        ///< of the goal that it fails anywhere
  std::optional<CompiledRuns> compiled = {};  ///< of a property that calls a source file

  /// Whether the rest of this is about terms that are not the code.
  bool is_misread() const { return compiled && !compiled->difference.empty(); }

  // The rest is only for reports. No verdict depends on it.

  BigInt tested = 0;          ///< how many N of lists were in the domain
  BigInt with_remainder = 0;  ///< at how many of those the code gave a remainder
  std::uint64_t exact = 0;    ///< and at how many a whole root was exact
  std::vector<Coverage> coverage = {};
  Tally swept = {};                       ///< how far sweeps went, and a rule's errors in them
  std::optional<SolvedStep> capped = {};  ///< the first step seen at which a rule needs its cap
  /// Of each kind of failure in lists: the first, the worst and the last, in the order of N.
  std::vector<Counterexample> failures = {};
  ErrorTally<BigInt> errors = {};  ///< of a whole root, at the N after a failure too

  /// Adds to `failures`. The first that is added becomes the counterexample.
  void add_failure(const Counterexample& failure);
};

/// All that `x` and `y` show together. Of two counterexamples it keeps the first, by base and then
/// by N.
Evidence joined(Evidence x, const Evidence& y);

/// The same for two parts of one list. After the first failure, only failures and errors count.
Evidence followed_by(Evidence first, const Evidence& next);

/// Whether a program has crashed or hung, which is costly to meet again.
bool crashed_or_hung(const Evidence& evidence);

/// What is asked for. A test that finds no fault is `checked`, and a proof that finds none but is
/// incomplete is `undecided`.
enum class Standard { test, proof, two_solvers };

bool is_exhausted(const Domain& domain, const Evidence& evidence);
Verdict verdict_from(const Domain& domain, const Evidence& evidence, Standard standard);

}  // namespace fibsqrt::detail
