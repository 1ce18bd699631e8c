#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/proof/smt.hpp"
#include "harness/proof/solvers.hpp"

namespace fibsqrt::detail {

/// `goal`, rewritten as that encoding needs it and printed.
std::string query_for(const Program& goal, const BigInt& base, Encoding encoding);

/// One solver's answer to one encoding.
struct Reply {
  Encoding encoding;
  Answer answer;
};

/// Tries a goal in each encoding and on each solver, since none of them decides every goal. The
/// likeliest start first, and the others join in if those are slow, so that none waits for another
/// to give up.
class Race {
 public:
  Race(const Program& goal, const BigInt& base, Clock::time_point deadline);

  /// The next solver to end, or nothing once all have or `until` has come.
  std::optional<Reply> next(Clock::time_point until);

  /// Stops the attempts in an encoding, and starts no more of them.
  void abandon(Encoding encoding);
  /// Starts nothing more.
  void close() { waiting_.clear(); }

  bool is_running(std::string_view solver) const;
  const std::string& script(Encoding encoding);

 private:
  struct Entry {
    Encoding encoding;
    std::string_view solver;
    std::chrono::milliseconds delay;  ///< after the one before it started
  };
  struct Runner {
    Entry entry;
    SolverRun run;
  };

  void start_those_due();

  const Program& goal_;
  const BigInt& base_;
  Clock::time_point deadline_;
  Clock::time_point last_start_;
  std::deque<Entry> waiting_;
  std::vector<Runner> running_;
  std::map<Encoding, std::string> scripts_;
};

}  // namespace fibsqrt::detail
