#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "fibsqrt/detail/test_report.hpp"
#include "harness/cpp_tests/exploration.hpp"
#include "harness/proof/judgement.hpp"

namespace fibsqrt::detail {

struct Candidate {
  std::string name;
  Subject subject;
  Tolerance tolerance;
  const Exploration* exploration = nullptr;  ///< of a generic rule
};

/// What came of a test, and the N at which it failed.
struct Tried {
  TestReport report;
  std::optional<BigInt> failed_at = {};
};

/// The report of a rule that breaks its contract.
std::string refutation(const Candidate& candidate, const Counterexample& example,
                       const CapUse& cap = {std::nullopt, false, true});

/// The record of one test of a heuristic: which type ran on which N, and the first failure. Once
/// there is a failure, nothing more is tried.
class Trials {
 public:
  explicit Trials(const Candidate& candidate) : candidate_(candidate) {}

  /// Works the rule at `n` in every way. `more` is added to the report if it fails there.
  bool passes(const BigInt& n, const std::string& more = "");
  /// The same on the boundary generators, for N below `below`. A failure is shrunk.
  void search(const BigInt& below, const Settings& settings);
  /// Says what the N were that have been tried since the last call.
  void close(const std::string& what);

  void add_sweep(const Tally& tally);
  void fail(const Counterexample& example, const std::string& more = "");

  bool failed() const { return failure_.has_value(); }
  /// The rule was called on its machine type at every N of the domain below this.
  const BigInt& called_below() const { return called_below_; }
  Tried result() const;
  /// The verdict on a rule that has passed at every N of its domain.
  TestReport exhaustion() const;
  /// The lines of the report that say on which N the rule's C++ was called.
  std::string calls_text() const;

 private:
  struct Line {
    Way way;
    std::string text;
  };

  OnPass counter();

  const Candidate& candidate_;
  std::array<std::uint64_t, 3> open_counts_{};  ///< by Way
  BigInt count_ = 0;
  BigInt called_below_ = 0;
  std::vector<Line> lines_;
  CapUse cap_{std::nullopt, false, true};
  std::optional<Tried> failure_;
};

}  // namespace fibsqrt::detail
