#pragma once

#include "checker/claims/claim.hpp"
#include "checker/claims/table_match.hpp"
#include "checker/printed_math/line_reading.hpp"
#include "checker/printed_math/named_function.hpp"

namespace fibsqrt::detail {

/// A verdict on the part of a formula between two offsets.
struct Finding {
  std::size_t begin;
  std::size_t end;
  Status verdict;
  std::string reason;
  bool is_aside = false;  ///< it is no relation to be judged, so any other verdict comes first
};

/// Judges the formulas of a TeX file in their order, and remembers the names that they define.
class FormulaJudge {
 public:
  explicit FormulaJudge(const std::vector<Case>& cases) : cases_(&cases) {}

  /// `match` is the formula's example, if it has one.
  std::vector<Finding> judge(const TexFormula& formula, const TableMatch* match);

 private:
  LineContext context() const;
  void judge_subscripts();
  void judge_estimate();
  void judge_relations();
  bool define(const Chain& chain);
  void judge_clause(const Syntax& clause, std::size_t index);

  const std::vector<Case>* cases_;
  const TexFormula* formula_ = nullptr;
  const TableMatch* match_ = nullptr;
  std::vector<Finding> findings_;
  std::size_t paragraph_ = 0;
  std::map<std::string, Quantity> defined_;  ///< in this paragraph
  bool defines_n_ = false;                   ///< the current formula has
  std::optional<NamedFunction> function_;
};

}  // namespace fibsqrt::detail
