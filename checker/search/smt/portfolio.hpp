#pragma once

#include <map>
#include <set>

#include "checker/contract/oracle.hpp"
#include "checker/search/smt/solvers.hpp"

// Puts a question to each solver in each encoding, one attempt after another. So the answer does
// not depend on which solver is quicker, or on the load of the machine.

namespace fibsqrt::detail {

/// "Do any values make this goal true?"
struct Question {
  std::string topic;  ///< its name, if the clock ends it
  std::vector<Encoding> encodings;
  /// The query, about the N from `from` on.
  std::function<std::string(Encoding, const BigInt& from)> script;
  /// Whether the values of a model do make the goal true.
  std::function<bool(const std::string& model)> confirms;
  BigInt from = 0;  ///< no N below this does, so a hard question may leave them out
  /// The answer is known to be yes. Every solver is asked, and one that says no is unsound.
  bool is_test = false;
};

/// The solvers' word that no step meets a goal.
struct Unsat {
  std::vector<std::string> solvers = {};  ///< those that said so
  bool disputed = false;                  ///< another said sat to the same query
  BigInt from = 0;                        ///< the query left out the N below this

  bool stands(bool both_solvers) const {
    return !disputed && solvers.size() >= (both_solvers ? 2 : 1);
  }
};

struct Answer {
  enum class Kind { none, found, unknown };
  Kind kind = Kind::unknown;
  std::optional<SolvedStep> instance;  ///< confirmed by the exact evaluator
  Unsat unsat;
  std::string trouble;  ///< what the solvers did that gave no answer
  std::string faults;   ///< those of them that are more than a lack of work or of a solver
  std::string script;   ///< the query that decided, or else the last

  bool none() const { return kind == Kind::none; }
  bool found() const { return kind == Kind::found; }
  bool unknown() const { return kind == Kind::unknown; }
};

/// The solvers, as the questions so far have left them.
struct Portfolio {
  Deadline deadline;
  bool both_solvers = false;
  std::int64_t budget = 0;  ///< the resource units that are left
  /// Without `both_solvers`, an unsat is still put to the other solver, which may dispute it.
  bool second_opinion = true;
  /// The ways to run a solver that are not tried again, since they had to be stopped, with why.
  std::map<std::pair<const SolverMethod*, Encoding>, std::string> stopped = {};
  /// Those that have given up on a second opinion, and are asked for no other.
  std::set<std::pair<const SolverMethod*, Encoding>> slow = {};
  std::set<std::string, std::less<>> unsound = {};  ///< they said unsat where a step exists
};

/// Asks in rounds, each with more resource units than the last, until there is an answer, the
/// budget is spent or `end` has come.
Answer solve(const Question& question, Portfolio& portfolio, Clock::time_point end);

}  // namespace fibsqrt::detail
