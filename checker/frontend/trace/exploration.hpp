#pragma once

#include "checker/contract/rule_under_test.hpp"
#include "checker/frontend/trace/paths.hpp"
#include "checker/process/sandbox.hpp"

namespace fibsqrt::detail {

/// A callable without its term, and so without a type.
RuleUnderTest opaque_subject(Rule rule, RuleContract contract);

/// Finds the paths that a C++ rule takes on its domain: first by real steps, and then by asking the
/// solvers for a step that follows none of them. No verdict rests on this search, since a path that
/// it misses is undefined in the subject.
class Exploration {
 public:
  /// If a call on symbols has ended an earlier process, `crash` is that call. None is then made.
  Exploration(const Rule& rule, const RuleContract& contract,
              const std::optional<Crash>& crash = {});

  /// The rule as the term of its paths. If it has none, as an opaque rule.
  const RuleUnderTest& subject() const { return *subject_; }
  /// The same, but it also breaks its contract where we cannot tell what the compiled rule does.
  const RuleUnderTest& doubted() const { return doubted_ ? *doubted_ : *subject_; }

  /// Is told that a test failed at `n`. Gives whether the term was to blame, and has changed.
  bool add(const BigInt& n);

  /// Whether the solvers have found that no path is missing.
  bool is_complete() const { return is_complete_; }
  /// How many paths there are, or why the rule has no term.
  std::string summary() const;
  /// An N of each path, and the one at which the rule turned out to have no term.
  const std::vector<BigInt>& witnesses() const { return witnesses_; }
  /// Why the path of `n` gives no value, or "".
  std::string fault_at(const BigInt& n) const;
  /// See Paths::marked.
  Term marked() const { return is_eager_ ? subject_->term().value : paths_.marked(); }
  /// The questions that the clock ended.
  const std::vector<std::string>& cut_short() const { return cut_short_; }

 private:
  bool is_open() const { return trouble_.empty(); }
  bool follow(const SolvedStep& at);
  void follow_beside(const SolvedStep& at);
  void ask_solvers();
  void make_subject();
  void define_by(const GuardedTerm& term);
  void try_eagerly();

  Rule rule_;
  RuleContract contract_;
  RuleUnderTest as_opaque_;
  Paths paths_;
  std::optional<RuleUnderTest> subject_;
  std::optional<RuleUnderTest> doubted_;
  std::string trouble_;  ///< why the rule has no term
  bool is_complete_ = false;
  bool may_be_eager_ = false;  ///< it has too many paths, and has not been tried eagerly
  bool is_eager_ = false;      ///< it is taken with both sides of each && and ||
  std::vector<BigInt> witnesses_;
  std::vector<std::string> cut_short_;
};

}  // namespace fibsqrt::detail
