#pragma once

#include "checker/whole_roots/root_spec.hpp"

namespace fibsqrt::detail {

/// Holds the results of one list to a contract, and tallies their errors. Wide is BigInt, or Int128
/// if fits_int128().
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
  std::optional<Wide> allowed_error(const Wide& x, const Wide& root,
                                    const std::optional<Wide>& remainder) const {
    if (root < 0 || is_huge(root)) return std::nullopt;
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

  void add(const Wide& x, const Wide& root, const std::optional<Wide>& remainder) {
    if (const std::optional<Wide> error = allowed_error(x, root, remainder))
      return add_allowed(x, *error, remainder.has_value());
    const bool is_worst =
        is_huge(root) ? evidence_.errors.add(x, spec_.error_of<BigInt>(spec_.scale * x, root))
                      : errors_.add(x, spec_.error_of<Wide>(scale_ * x, root));
    // A result that is too long for a quick judgement may yet be allowed.
    if (is_worth_noting(wrong_++) || is_worst || !has_failed()) note(x, {root, remainder}, "");
  }

  /// `fault` says why there is no result.
  void add_fault(const BigInt& x, const std::string& fault) {
    if (is_worth_noting(wrong_++) || !has_failed()) note(x, {}, fault);
  }

  Evidence evidence() && {
    evidence_.errors.merge(errors_);
    evidence_.with_remainder = with_remainder_;
    return std::move(evidence_);
  }

 private:
  /// Whether its square may not fit Wide.
  static bool is_huge(const Wide& root) {
    if constexpr (std::is_same_v<Wide, BigInt>) {
      return false;
    } else {
      return root >= Int128{1} << 62U || root <= -(Int128{1} << 62U);
    }
  }

  void note(const BigInt& x, const RootParts<BigInt>& parts, const std::string& fault) {
    const Trial trial = spec_.judged(x, parts, fault);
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
};

/// Whether x·scale, for each x up to `last`, leaves room in an Int128 for the squares of its root.
inline bool fits_int128(const RootSpec& spec, const BigInt& last) {
  return spec.scale * (last + 1) >> 124 == 0 && std::max(spec.over, spec.under) >> 62 == 0;
}

}  // namespace fibsqrt::detail
