#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "harness/rule/subject.hpp"

// The one place that says "proved", for a rule in any base and for the paper's theorems on steps.

namespace fibsqrt::detail {

/// From best to worst.
enum class Verdict { proved, undecided, refuted };

std::string_view verdict_name(Verdict verdict);

struct Counterexample {
  Instance instance;
  Choice choice;  ///< from the exact evaluator, or from a call of the rule's C++
  bool smallest = false;
  bool shrunk = false;  ///< it comes from the random search
};

/// That no step meets a goal, as solvers say.
struct Denial {
  std::vector<std::string> solvers;  ///< those that said unsat, and have denied no known step
  bool disputed = false;             ///< another said sat to the same query
  BigInt from = 0;                   ///< the query left out the N below this
};

/// What is known of a contract. Each stage of a check gives a part, and leaves the rest empty.
struct Evidence {
  std::optional<Counterexample> breach;  ///< confirmed by the exact evaluator
  bool inhabited = false;                ///< some step is confirmed to be in the domain
  BigInt clear_below = 0;                ///< sweeps and runs found no breach below this N
  std::optional<BigInt> domain_end;      ///< no N from here on is in the domain
  Denial denial;                         ///< of any breach
};

/// All that `x` and `y` show together. Of two breaches it keeps the first, by base and then by N.
Evidence joined(Evidence x, const Evidence& y);

bool stands(const Denial& denial, bool both_solvers);
bool is_exhausted(const Evidence& evidence);
Verdict verdict_from(const Evidence& evidence, bool both_solvers);

}  // namespace fibsqrt::detail
