#include "harness/sweep/tally.hpp"

#include <algorithm>

namespace fibsqrt::detail {

void Occurrences::merge(const Occurrences& other) {
  if (other.count == 0) return;
  first = count == 0 ? other.first : std::min(first, other.first);
  last = std::max(last, other.last);
  count += other.count;
}

std::uint64_t Tally::checked() const {
  std::uint64_t sum = 0;
  for (const auto& [error, seen] : errors) sum += seen.count;
  return sum;
}

std::uint64_t Tally::count_of(int error) const {
  return errors.contains(error) ? errors.at(error).count : 0;
}

std::uint64_t Tally::corrections() const {
  std::uint64_t sum = 0;
  for (const auto& [error, seen] : errors)
    sum += seen.count * static_cast<unsigned>(std::abs(error));
  return sum;
}

Occurrences Tally::violations(const Tolerance& tolerance) const {
  Occurrences all = undefined;
  for (const auto& [error, seen] : errors) {
    if (!tolerance.allows(error)) all.merge(seen);
  }
  return all;
}

void Tally::merge(const Tally& other) {
  for (const auto& [error, seen] : other.errors) errors[error].merge(seen);
  outside += other.outside;
  undefined.merge(other.undefined);
  miscorrected.merge(other.miscorrected);
}

}  // namespace fibsqrt::detail
