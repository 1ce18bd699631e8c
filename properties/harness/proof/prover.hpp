#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "harness/formula/program.hpp"
#include "harness/proof/solvers.hpp"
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

/// Puts questions to the solvers, all within one allowance of time.
class Prover {
 public:
  explicit Prover(ProofOptions options);

  /// Starts the allowance again.
  void renew();

  /// `topic` names the query's file, and `question` says in it what is asked.
  Finding find(const Term& goal, const std::string& topic, const std::string& question);

  /// The same for a script of the caller's, whose models nothing confirms: never `found`.
  Finding refute(const std::string& script);

 private:
  Finding conclude(const std::vector<Answer>& answers) const;
  void emit(const std::string& script, const Finding& finding, const std::string& topic,
            const std::string& question);

  ProofOptions options_;
  Solvers solvers_;
  Clock::time_point deadline_;
  std::set<std::string> discredited_;  ///< said unsat where a step exists
  std::map<std::string, int> emitted_;
};

}  // namespace fibsqrt::detail
