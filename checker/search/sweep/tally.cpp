#include "checker/search/sweep/tally.hpp"

#include <algorithm>
#include <stdexcept>

namespace fibsqrt::detail {

void Occurrences::merge(const Occurrences& other) {
  if (other.count == 0) return;
  first = count == 0 ? other.first : std::min(first, other.first);
  last = std::max(last, other.last);
  count += other.count;
}

BigInt Tally::checked() const {
  BigInt sum = 0;
  for (const auto& [error, seen] : errors) sum += seen.count;
  return sum;
}

BigInt Tally::count_of(int error) const {
  return errors.contains(error) ? errors.at(error).count : BigInt(0);
}

BigInt Tally::corrections() const {
  BigInt sum = 0;
  for (const auto& [error, seen] : errors)
    sum += seen.count * static_cast<unsigned>(std::abs(error));
  return sum;
}

Occurrences Tally::failed() const {
  Occurrences all;
  for (const FailureKind& kind : failure_kinds) all.merge(this->*kind.seen);
  return all;
}

Occurrences Tally::violations(const Tolerance& tolerance) const {
  const bool far = is_far(tolerance);
  if (far && far_tolerance != tolerance) throw std::logic_error("the sweep lacked its tolerance");
  Occurrences all = failed();
  if (far) all.merge(beyond_far_tolerance);
  for (const auto& [error, seen] : errors) {
    if (!tolerance.allows(error) && !(far && std::abs(error) == histogram_limit)) all.merge(seen);
  }
  return all;
}

void Tally::add(const SolvedStep& instance, const Output& output) {
  const Occurrences once{1, instance.n, instance.n};
  if (output.code == status_outside) ++outside;
  for (const FailureKind& kind : failure_kinds) {
    if (output.code == kind.code) (this->*kind.seen).merge(once);
  }
  if (output.code != status_chosen) return;
  const BigInt error = output.digit - instance.digit;
  errors[static_cast<int>(std::clamp<BigInt>(error, -histogram_limit, histogram_limit))].merge(
      once);
  if (far_tolerance && abs(error) >= histogram_limit && !far_tolerance->allows(error)) {
    beyond_far_tolerance.merge(once);
  }
  if (output.is_capped) cap_needed_at = least_of(cap_needed_at, instance.n);
}

void Tally::add_bin(std::int32_t bin, const Occurrences& seen, const RuleUnderTest& subject) {
  if (bin == bin_of_code(status_bad_condition)) subject.domain().refuse_undefined(seen.first);
  if (bin == bin_of_code(status_outside)) outside += seen.count;
  for (const FailureKind& kind : failure_kinds) {
    if (bin == bin_of_code(kind.code)) (this->*kind.seen).merge(seen);
  }
  if (std::abs(bin) > histogram_limit + 1) return;
  errors[std::clamp(bin, -histogram_limit, histogram_limit)].merge(seen);
  if (std::abs(bin) > histogram_limit && far_tolerance) beyond_far_tolerance.merge(seen);
}

void Tally::merge(const Tally& other) {
  for (const auto& [error, seen] : other.errors) errors[error].merge(seen);
  outside += other.outside;
  for (const FailureKind& kind : failure_kinds) (this->*kind.seen).merge(other.*kind.seen);
  miscorrected.merge(other.miscorrected);
  beyond_far_tolerance.merge(other.beyond_far_tolerance);
  cap_needed_at = least_of(cap_needed_at, other.cap_needed_at);
}

}  // namespace fibsqrt::detail
