#include "checker/frontend/llvm/bytes.hpp"

#include <algorithm>
#include <span>

#include "checker/io/error.hpp"

namespace fibsqrt::detail::ir {
namespace {

constexpr std::size_t most_entries = 4096;

/// The end of the run of bytes from `start` on that are one piece of one value, or are all unset.
std::size_t end_of_piece(const Bytes& bytes, std::size_t start) {
  std::size_t end = start + 1;
  while (end < bytes.size() && bytes[end].whole == bytes[start].whole &&
         (!bytes[end].whole || bytes[end].index == bytes[end - 1].index + 1))
    ++end;
  return end;
}

/// Whether two targets differ only in their offsets and their conditions.
bool are_alike(const Target& x, const Target& y) {
  const auto shape = [](const Target& it) {
    const Extent extent = it.extent.value_or(Extent{});
    return std::tuple(it.object, it.based_on, extent.size, extent.is_array, extent.is_entered);
  };
  return shape(x) == shape(y) && x.extent.has_value() == y.extent.has_value();
}

std::vector<Target> merged_targets(const Term& condition, std::vector<Target> yes,
                                   const std::vector<Target>& no) {
  if (yes.size() == 1 && no.size() == 1 && are_alike(yes[0], no[0])) {
    Target& both = yes[0];
    both.when = condition.choose(both.when, no[0].when);
    both.offset = chosen(condition, both.offset, no[0].offset);
    if (both.extent)
      both.extent->start = chosen(condition, both.extent->start, no[0].extent->start);
    return yes;
  }
  for (Target& target : yes) target.when = condition && target.when;
  for (const Target& target : no)
    yes.emplace_back(target).when = negation(condition) && target.when;
  return yes;
}

/// The values of `offset` at which so many bytes lie within the object.
std::vector<std::size_t> offsets_within(const Bytes& object, const Integer& offset,
                                        std::size_t size) {
  if (size > object.size()) return {};
  const Integer inside = within(offset, 0, object.size() - size);
  std::vector<std::size_t> offsets;
  for (BigInt at = inside.low; at <= inside.high; at += std::max<BigInt>(inside.stride, 1))
    offsets.push_back(static_cast<std::size_t>(at));
  if (offsets.size() > most_entries) refuse("a table has more than {} entries", most_entries);
  return offsets;
}

Bytes read_among(const Bytes& object, const Integer& offset, std::size_t size,
                 std::span<const std::size_t> offsets) {
  if (offsets.size() < 2) return offsets.empty() ? Bytes(size) : slice(object, offsets[0], size);
  const std::size_t half = offsets.size() / 2;
  return merged(is_less(offset, BigInt(offsets[half])),
                read_among(object, offset, size, offsets.first(half)),
                read_among(object, offset, size, offsets.subspan(half)));
}

}  // namespace

Bytes bytes_of(Scalar value, std::size_t size) {
  const auto whole = std::make_shared<const Scalar>(std::move(value));
  Bytes bytes;
  for (unsigned i = 0; i < size; ++i) bytes.push_back({whole, i});
  return bytes;
}

Scalar scalar_of(const Bytes& bytes) {
  Scalar result;
  for (std::size_t start = 0, end = 0; start < bytes.size(); start = end) {
    end = end_of_piece(bytes, start);
    const auto& [whole, index] = bytes[start];
    if (!whole) return {.is_set = 0};
    // A run of zeros may be as long as a table, which no shift could span.
    Integer piece =
        is_constant(whole->number.term, 0) ? Integer() : shifted_right(whole->number, 8 * index);
    if (end < bytes.size())
      piece = wrapped(piece, {static_cast<unsigned>(8 * (end - start)), false});
    result.number = start == 0 ? piece : result.number + piece * BigInt(BigInt(1) << (8 * start));
    result.is_set = result.is_set && whole->is_set;
    result.opaque = std::max(result.opaque, whole->opaque);
    if (!whole->targets.empty()) result.targets = whole->targets;
  }
  return result;
}

Bytes slice(const Bytes& bytes, std::size_t offset, std::size_t size) {
  const auto part = std::span(bytes).subspan(offset, size);
  return {part.begin(), part.end()};
}

void overwrite(Bytes& bytes, std::size_t offset, const Bytes& part) {
  std::ranges::copy(part, std::span(bytes).subspan(offset).begin());
}

Bytes merged(const Term& condition, const Bytes& yes, const Bytes& no) {
  if (is_constant(condition)) return is_constant(condition, 0) ? no : yes;
  Bytes result = yes;
  for (std::size_t start = 0, end = 0; start < yes.size(); start = end) {
    end = std::min(end_of_piece(yes, start), end_of_piece(no, start));
    if (yes[start] == no[start]) continue;
    Scalar x = scalar_of(slice(yes, start, end - start));
    Scalar y = scalar_of(slice(no, start, end - start));
    if (!yes[start].whole) x.number = y.number;
    if (!no[start].whole) y.number = x.number;
    overwrite(result, start,
              bytes_of({chosen(condition, x.number, y.number),
                        merged_targets(condition, x.targets, y.targets),
                        condition.choose(x.is_set, y.is_set), std::max(x.opaque, y.opaque)},
                       end - start));
  }
  return result;
}

Bytes read_at(const Bytes& object, const Integer& offset, std::size_t size) {
  return read_among(object, offset, size, offsets_within(object, offset, size));
}

void write_at(Bytes& object, const Integer& offset, const Bytes& value, const Term& when) {
  for (const std::size_t at : offsets_within(object, offset, value.size())) {
    overwrite(object, at,
              merged(when && is_equal(offset, BigInt(at)), value, slice(object, at, value.size())));
  }
}

}  // namespace fibsqrt::detail::ir
