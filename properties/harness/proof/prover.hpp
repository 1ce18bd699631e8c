#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "harness/formula/program.hpp"
#include "harness/proof/race.hpp"
#include "harness/rule/oracle.hpp"

namespace fibsqrt::detail {

struct ProofOptions {
  std::chrono::milliseconds timeout{10'000};
  /// A proof needs both solvers. Otherwise one is enough, unless the other contradicts it.
  bool both_solvers = false;
  std::filesystem::path emit_to;  ///< a folder for the queries, if not empty
  std::string subject;            ///< heads each query that is written
};

/// The answer to "does any step make this goal true?".
struct Finding {
  enum class Kind { none, found, unknown };
  Kind kind = Kind::unknown;
  std::optional<Instance> instance;  ///< confirmed by the exact evaluator
  std::vector<std::string> solvers;  ///< those that showed that there is none
  std::string trouble;               ///< what the other solvers did

  bool none() const { return kind == Kind::none; }
  bool found() const { return kind == Kind::found; }
};

/// Puts questions on the steps of one base to the solvers, all within one allowance of time.
class Prover {
 public:
  /// `base` may be any_base.
  explicit Prover(ProofOptions options, BigInt base = 10);

  /// A prover for another base, with what is left of the allowance.
  Prover in_base(const BigInt& base) const;

  /// Starts a new allowance.
  void allow(std::chrono::milliseconds time) { deadline_ = Clock::now() + time; }

  /// `topic` names the query's file, and `question` says in it what is asked.
  Finding find(const Term& goal, const std::string& topic, const std::string& question);

  /// The same for a script of the caller's, who must confirm the `models`: never `found`.
  Finding refute(const std::string& script, std::vector<std::string>& models);

 private:
  Finding conclude(const std::vector<Answer>& answers, bool disputed) const;
  void emit(const std::string& script, const Finding& finding, const std::string& topic,
            const std::string& question);

  ProofOptions options_;
  BigInt base_;
  Clock::time_point deadline_;
  bool one_lags_ = false;              ///< a solver has let the other wait in vain
  std::set<std::string> discredited_;  ///< said unsat where a step exists
  /// How many files each topic has, shared with the provers for other bases.
  std::shared_ptr<std::map<std::string, int>> emitted_ =
      std::make_shared<std::map<std::string, int>>();
};

}  // namespace fibsqrt::detail
