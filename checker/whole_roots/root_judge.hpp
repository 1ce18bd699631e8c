#pragma once

#include "checker/whole_roots/root_spec.hpp"

namespace fibsqrt::detail {

/// Holds the results of one list to a contract, and tallies their errors. Wide is BigInt, or a
/// machine integer that can_judge().
template <class Wide>
class RootJudge {
 public:
  /// It holds any result.
  using Result = std::conditional_t<std::is_same_v<Wide, BigInt>, BigInt, Int128>;

  explicit RootJudge(const RootSpec& spec)
      : spec_(spec),
        scale_(static_cast<Wide>(spec.scale)),
        over_(static_cast<Wide>(spec.over)),
        under_(static_cast<Wide>(spec.under)) {}

  const Wide& scale() const { return scale_; }
  bool has_one_unit() const { return spec_.significant == 0; }
  bool has_failed() const { return evidence_.counterexample.has_value(); }

  /// The error of a result that keeps the contract. One that is too long to square gets none.
  std::optional<Wide> allowed_error(const Wide& x, const Result& result,
                                    const std::optional<Result>& remainder) const {
    if (result < 0 || is_too_long(result)) return std::nullopt;
    const auto root = static_cast<Wide>(result);
    const Wide scaled = scale_ * x;
    Wide error = spec_.error_of(scaled, root);
    if (error > over_ || -error > under_ || (remainder && *remainder != scaled - root * root))
      return std::nullopt;
    return error;
  }

  /// Counts results from x on that all have this allowed error.
  void add_allowed(const Wide& x, const Wide& error, bool has_remainder, std::uint64_t count = 1) {
    allowed_.add(x, error, count);
    if (has_remainder) with_remainder_ += count;
  }

  void add(const Wide& x, const Result& root, const std::optional<Result>& remainder) {
    if (const std::optional<Wide> error = allowed_error(x, root, remainder))
      return add_allowed(x, *error, remainder.has_value());
    add_doubtful({x, {root, remainder}});
  }

  /// `fault` says why there is no result.
  void add_fault(const BigInt& x, const std::string& fault) {
    if (is_worth_noting(faults_++)) note(x, {}, fault);
  }

  Evidence evidence() && {
    for (const std::optional<Seen>& it : last_) note(it);
    for (const std::optional<Seen>& it : worst_) note(it);
    if (!has_failed()) evidence_.exact = allowed_.exact();
    evidence_.errors.merge(allowed_);
    evidence_.errors.merge(doubtful_);
    evidence_.with_remainder = with_remainder_;
    return std::move(evidence_);
  }

 private:
  struct Seen {
    Wide x;
    RootParts<Result> parts;
  };

  static bool is_too_long(const Result& root) {
    if constexpr (std::is_same_v<Wide, BigInt>) {
      return false;
    } else {
      return root >= Int128{5} << (4 * sizeof(Wide) - 3);
    }
  }

  /// Code may be wrong at millions of x. So of each kind of failure only the first is worked out at
  /// once, and the worst and the last at the end.
  [[gnu::noinline]] void add_doubtful(const Seen& seen) {
    const Result& root = seen.parts.root.value();
    const Result error = spec_.error_from<Result>(spec_.right_result<Wide>(scale_ * seen.x), root);
    const std::size_t side = error < 0 ? 1 : 0;
    if (doubtful_.add(seen.x, error)) worst_.at(side) = seen;
    const bool is_near = error <= over_ && -error <= under_ && root >= 0;
    std::optional<Seen>& last = last_.at(is_near ? 2 : side);
    if (!last || !has_failed()) note(seen);
    last = seen;
  }

  void note(const std::optional<Seen>& seen) {
    if (seen) note(seen->x, {seen->parts.root, seen->parts.remainder}, "");
  }

  void note(const BigInt& x, const RootParts<BigInt>& parts, const std::string& fault) {
    const Trial trial = spec_.judged(x, parts, fault);
    if (!has_failed()) evidence_.exact = allowed_.exact();
    if (trial.failed) evidence_.add_failure({last_step_of(x), trial.outputs[0]});
  }

  const RootSpec& spec_;
  Wide scale_;
  Wide over_;
  Wide under_;
  ErrorTally<Wide> allowed_;
  ErrorTally<Result> doubtful_;
  std::array<std::optional<Seen>, 2> worst_;  ///< over, and under
  std::array<std::optional<Seen>, 3> last_;   ///< those two, and with a wrong remainder
  Evidence evidence_;
  std::uint64_t with_remainder_ = 0;
  std::size_t faults_ = 0;
};

/// Whether x·scale, for each x up to `last`, leaves room in Wide for the squares of its root.
template <class Wide>
bool can_judge(const RootSpec& spec, const BigInt& last) {
  constexpr unsigned half = 4 * sizeof(Wide) - 1;
  return spec.scale * (last + 1) <= BigInt(1) << (2 * half) &&
         std::max(spec.over, spec.under) >> half == 0;
}

}  // namespace fibsqrt::detail
