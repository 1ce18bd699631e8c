#pragma once

#include <filesystem>

#include "harness/proof/hearing.hpp"

namespace fibsqrt::detail {

/// The solvers' steps for a verdict by default, which take them some ten seconds, and those for
/// what is only worth a second.
inline constexpr std::int64_t verdict_steps = 24'000'000;
inline constexpr std::int64_t brief_steps = 2'000'000;

struct ProofOptions {
  /// Scales the work, with 10 s for the default, and ends a question that takes longer.
  std::optional<std::chrono::seconds> timeout = {};
  /// A proof needs both solvers. Otherwise one is enough, unless the other contradicts it.
  bool both_solvers = false;
  std::filesystem::path emit_to = {};             ///< a folder for the queries, if not empty
  std::string subject = {};                       ///< heads each query that is written
  std::optional<Clock::time_point> started = {};  ///< when the clock began, if before the Prover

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

/// Puts questions to the solvers, and holds each of their denials to every step that is known.
class Prover {
 public:
  explicit Prover(ProofOptions options);

  /// Replaces the steps that are left.
  void allow(std::int64_t steps) { panel_.steps_left = steps; }
  Backstop& backstop() { return panel_.backstop; }

  /// A solver that finds no step where one exists is broken, and its "unsat" must not be taken for
  /// a proof. So the first question is for a step that is `known` to meet a goal. If the caller
  /// names none, it is a trivial one. Unless some solver finds it, no more questions are asked.
  void test_solvers(Goal goal, const Instance& known);

  Answer find(const Goal& goal);
  /// The same for a question that is not about steps.
  Answer ask(const Question& question);

  /// Adds a step to those that are known. find() adds its own.
  void witness(const Instance& step);
  const std::vector<Instance>& steps() const { return steps_; }

  /// Whether an answer since the last call came from a solver that is no longer trusted.
  bool take_back();

  /// The fewest solvers that stood behind any "none", and the first trouble with any question.
  std::vector<std::string> backers() const;
  std::string trouble() const {
    return trouble_.empty() ? test_.value_or(Answer{}).trouble : trouble_;
  }

 private:
  struct Denied {
    Program goal;
    BigInt base;
    std::vector<std::string> solvers;
  };

  Answer find_by_solvers(const Goal& goal, bool is_test);
  Answer put(const Question& question);
  void emit(const Goal& goal, const Answer& answer);

  ProofOptions options_;
  Panel panel_;
  std::optional<Answer> test_;
  std::vector<Instance> steps_;
  std::vector<Denied> denials_;
  std::string trouble_;
  std::map<std::string, int> emitted_;  ///< how many files each topic has
};

}  // namespace fibsqrt::detail
