#pragma once

#include <map>
#include <set>

#include "harness/proof/smt.hpp"
#include "harness/proof/solvers.hpp"
#include "harness/proof/verdict.hpp"

// One question before the solvers: which attempts are made, in which order, and what they add up
// to.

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
  /// The answer is yes. Every solver is heard, and one that says no is never trusted again.
  bool is_test = false;
};

struct Answer {
  enum class Kind { none, found, unknown };
  Kind kind = Kind::unknown;
  std::optional<Instance> instance;  ///< confirmed by the exact evaluator
  Denial denial;
  std::string trouble;  ///< what the solvers did that gave no answer
  std::string script;   ///< the query that decided, or else the last

  bool none() const { return kind == Kind::none; }
  bool found() const { return kind == Kind::found; }
  bool unknown() const { return kind == Kind::unknown; }
};

/// The solvers as earlier questions have left them.
struct Panel {
  Backstop backstop;
  bool both_solvers = false;
  std::int64_t steps_left = 0;
  std::map<std::string, std::string> barred;  ///< why a solver is asked no more
  std::set<std::string> liars;  ///< those of them whose earlier answers do not count either
  /// Where a solver has overrun its count, and is not tried again.
  std::set<std::pair<const SolverMethod*, Encoding>> overran;
  /// Where it has had no second opinion to give, and is not waited for again.
  std::set<std::pair<const SolverMethod*, Encoding>> lagged;

  void distrust(const std::string& solver) {
    liars.insert(solver);
    barred[solver] = "is not trusted, having denied a step that exists";
  }
};

/// Asks in rounds, each with more steps than the last, until there is an answer, the panel's steps
/// are spent or `end` has come.
Answer hear(const Question& question, Panel& panel, Clock::time_point end);

}  // namespace fibsqrt::detail
