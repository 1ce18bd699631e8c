#pragma once

#include "checker/whole_roots/root_spec.hpp"

namespace fibsqrt::detail {

/// Holds the results of one list to a contract, and tallies their errors. Wide is BigInt, or a
/// machine integer that can_judge().
template <class Wide>
class RootJudge {
 public:
  explicit RootJudge(const RootSpec& spec)
      : spec_(spec),
        scale_(static_cast<Wide>(spec.scale)),
        over_(static_cast<Wide>(spec.over)),
        under_(static_cast<Wide>(spec.under)) {}

  const Wide& scale() const { return scale_; }
  bool has_failed() const { return evidence_.counterexample.has_value(); }

  /// The error of a result that keeps the contract.
  template <class Int>
  std::optional<Wide> allowed_error(const Wide& x, const Int& result,
                                    const std::optional<Int>& remainder) const {
    if (result < 0 || is_huge(result)) return std::nullopt;
    const auto root = static_cast<Wide>(result);
    const Wide scaled = scale_ * x;
    Wide error = spec_.error_of(scaled, root);
    if (error > over_ || -error > under_ || (remainder && *remainder != scaled - root * root))
      return std::nullopt;
    return error;
  }

  /// Counts results from x on that all have this allowed error.
  void add_allowed(const Wide& x, const Wide& error, bool has_remainder, std::uint64_t count = 1) {
    errors_.add(x, error, count);
    if (has_remainder) with_remainder_ += count;
  }

  /// Int may be wider than Wide.
  template <class Int>
  void add(const Wide& x, const Int& root, const std::optional<Int>& remainder) {
    if (const std::optional<Wide> error = allowed_error(x, root, remainder))
      return add_allowed(x, *error, remainder.has_value());
    add_doubtful(x, root, remainder);
  }

  /// `fault` says why there is no result.
  void add_fault(const BigInt& x, const std::string& fault) {
    if (is_worth_noting(wrong_++) || !has_failed()) note(x, {}, fault);
  }

  Evidence evidence() && {
    if (last_) note(last_->first, {last_->second.root, last_->second.remainder}, "");
    if (!has_failed()) evidence_.exact = errors_.exact();
    evidence_.errors.merge(errors_);
    evidence_.with_remainder = with_remainder_;
    return std::move(evidence_);
  }

 private:
  /// Whether its square may not fit Wide.
  template <class Int>
  static bool is_huge(const Int& root) {
    if constexpr (std::is_same_v<Wide, BigInt>) {
      return false;
    } else {
      constexpr Wide end = Wide{5} << (4 * sizeof(Wide) - 3);
      return root >= end || root <= -end;
    }
  }

  /// A result that is too long for a quick judgement may yet be allowed.
  template <class Int>
  [[gnu::noinline]] void add_doubtful(const Wide& x, const Int& root,
                                      const std::optional<Int>& remainder) {
    const bool is_worst =
        is_huge(root) ? evidence_.errors.add(x, spec_.error_of<BigInt>(spec_.scale * x, root))
                      : errors_.add(x, spec_.error_of<Wide>(scale_ * x, static_cast<Wide>(root)));
    if (is_worth_noting(wrong_++) || is_worst || !has_failed())
      return note(x, {root, remainder}, "");
    last_ = {x, {root, remainder}};
  }

  void note(const BigInt& x, const RootParts<BigInt>& parts, const std::string& fault) {
    const Trial trial = spec_.judged(x, parts, fault);
    if (!has_failed()) evidence_.exact = errors_.exact();
    if (trial.failed) evidence_.add_failure({last_step_of(x), trial.outputs[0]});
  }

  const RootSpec& spec_;
  Wide scale_;
  Wide over_;
  Wide under_;
  ErrorTally<Wide> errors_;
  Evidence evidence_;
  std::uint64_t with_remainder_ = 0;
  std::size_t wrong_ = 0;
  /// The last failure that was not worth noting at once.
  std::optional<
      std::pair<Wide, RootParts<std::conditional_t<std::is_same_v<Wide, BigInt>, BigInt, Int128>>>>
      last_;
};

/// Whether x·scale, for each x up to `last`, leaves room in Wide for the squares of its root.
template <class Wide>
bool can_judge(const RootSpec& spec, const BigInt& last) {
  constexpr unsigned half = 4 * sizeof(Wide) - 1;
  return spec.scale * (last + 1) <= BigInt(1) << (2 * half) &&
         std::max(spec.over, spec.under) >> half == 0;
}

}  // namespace fibsqrt::detail
