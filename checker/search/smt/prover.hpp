#pragma once

#include <filesystem>
#include <map>

#include "checker/search/smt/portfolio.hpp"

namespace fibsqrt::detail {

/// Solvers count their work in resource units. A verdict gets some ten seconds' worth by default,
/// and a lesser question about one second's.
inline constexpr std::int64_t verdict_budget = 24'000'000;
inline constexpr std::int64_t brief_budget = 2'000'000;

struct ProofOptions {
  /// Scales the work, with 10 s for the default, and ends a question that takes longer.
  std::optional<std::chrono::seconds> timeout = {};
  /// A proof needs both solvers. Otherwise one is enough, unless the other contradicts it.
  bool both_solvers = false;
  std::filesystem::path emit_to = {};             ///< a folder for the queries, if not empty
  std::string subject = {};                       ///< heads each query that is written
  std::optional<Clock::time_point> started = {};  ///< when the clock began, if before the Prover

  /// When a whole check ends: two minutes after it has started, or later with a long timeout.
  Clock::time_point end() const;

  template <class Count>
  Count scaled(Count work) const {
    return timeout ? work / 10 * static_cast<Count>(timeout->count()) : work;
  }
};

/// A question on the steps of one base, or of any_base.
struct Goal {
  Term term;
  BigInt base;
  std::string topic;       ///< names the query's file
  std::string words = {};  ///< says in that file what is asked
  BigInt clear_below = 0;  ///< no N below this meets it
};

/// Asks the solvers for steps. It checks each unsat against every step that it learns of later.
class Prover {
 public:
  explicit Prover(ProofOptions options);

  /// Sets the resource units for the questions that follow.
  void allow(std::int64_t budget) { portfolio_.budget = budget; }
  Deadline& deadline() { return portfolio_.deadline; }
  const ProofOptions& options() const { return options_; }

  /// A broken solver may say unsat to everything. So the first question asks for a step that is
  /// `known` to meet a goal. If the caller
  /// names none, it is a trivial one. Unless some solver finds it, no more questions are asked.
  void test_solvers(Goal goal, const SolvedStep& known);

  Answer find(const Goal& goal);
  /// The same for a question that is not about steps.
  Answer ask(const Question& question);

  /// Writes the query of an answer, if the options name a folder. `words` say what was asked.
  void emit(const std::string& topic, std::string words, const Answer& answer);

  /// Adds a step to those that are known. find() adds its own.
  void witness(const SolvedStep& step);
  const std::vector<SolvedStep>& steps() const { return steps_; }

  /// Forgets the answers so far if one of them came from a solver that has since proved unsound.
  /// Gives whether it did.
  bool invalidate();

  /// The solvers of the unsat that fewest confirmed, and the first trouble with any question.
  std::vector<std::string> confirming_solvers() const;
  std::string trouble() const {
    return trouble_.empty() ? test_.value_or(Answer{}).trouble : trouble_;
  }
  /// The first trouble that shows a solver to be broken.
  std::string faults() const { return faults_.empty() ? test_.value_or(Answer{}).faults : faults_; }

 private:
  struct UnsatGoal {
    Program goal;
    BigInt base;
    std::vector<std::string> solvers;
  };

  Answer find_by_solvers(const Goal& goal, bool is_test);
  Answer put(const Question& question);

  ProofOptions options_;
  Portfolio portfolio_;
  std::optional<Answer> test_;
  std::vector<SolvedStep> steps_;
  std::vector<UnsatGoal> unsat_goals_;
  std::string trouble_;
  std::string faults_;
  std::map<std::string, int> emitted_;  ///< how many files each topic has
};

}  // namespace fibsqrt::detail
