#include "checker/frontend/llvm/layout.hpp"

#include <algorithm>
#include <bit>
#include <sstream>

#include "checker/io/error.hpp"

namespace fibsqrt::detail::ir {
namespace {

constexpr std::size_t largest_object = 1U << 20U;

}  // namespace

std::pair<Type, std::size_t> Type::part(std::size_t index) const {
  if (kind == Kind::array) return {members[0], index * members[0].stride()};
  return {members.at(index), offsets.at(index)};
}

const Type* Type::scalar_at(std::size_t offset) const {
  if (offset >= size) return nullptr;
  if (members.empty() || is_union) return this;
  if (kind == Kind::array) return members[0].scalar_at(offset % members[0].stride());
  const auto index =
      static_cast<std::size_t>(std::ranges::upper_bound(offsets, offset) - offsets.begin()) - 1;
  return members[index].scalar_at(offset - offsets[index]);
}

DataLayout::DataLayout(std::string_view text) {
  bool is_followed = true;
  std::istringstream entries{std::string(text)};
  // An entry is a letter, a number, and then ":bits" for each of its figures.
  for (std::string entry; std::getline(entries, entry, '-');) {
    if (entry.starts_with("p:") || entry.starts_with("p0:")) {
      entry.erase(1, entry.find(':'));
      is_followed = is_followed && entry.starts_with("p64:");
    } else if (entry.starts_with('p')) {
      continue;  // another address space
    }
    is_followed = is_followed && entry != "E";
    std::size_t bits = 0;
    std::size_t alignment = 0;
    char letter = 0;
    char colon = 0;
    if (std::istringstream(entry) >> letter >> bits >> colon >> alignment)
      alignments_[letter][bits] = alignment / 8;
  }
  if (!is_followed) refuse("only code for a little-endian target of 64 bits can be followed");
}

Type DataLayout::pointer() const {
  return {Type::Kind::pointer, pointer_size, alignments_.at('p').at(8 * pointer_size)};
}

Type DataLayout::scalar(Type::Kind kind, std::size_t bits) const {
  const std::size_t size = (bits + 7) / 8;
  if (kind == Type::Kind::integer) {
    // One that is not listed is aligned as the next wider one, or else as the widest.
    const auto& listed = alignments_.at('i');
    const auto wider = listed.lower_bound(std::min(bits, listed.rbegin()->first));
    return {kind, size, wider->second, static_cast<unsigned>(bits)};
  }
  const auto& listed = alignments_.at(kind == Type::Kind::vector ? 'v' : 'f');
  return {kind, size, listed.contains(bits) ? listed.at(bits) : std::bit_ceil(size)};
}

Type DataLayout::array(const Type& element, std::size_t count) {
  if (count > largest_object / std::max<std::size_t>(element.stride(), 1))
    refuse("an array passes the limit of {} bytes", largest_object);
  return {Type::Kind::array, count * element.stride(), element.alignment, 0, {element}};
}

Type DataLayout::structure(std::vector<Type> members, bool is_packed) {
  Type type{.kind = Type::Kind::structure, .members = std::move(members)};
  for (const Type& member : type.members) {
    const std::size_t alignment = is_packed ? 1 : member.alignment;
    type.alignment = std::max(type.alignment, alignment);
    type.offsets.push_back((type.size + alignment - 1) / alignment * alignment);
    type.size = type.offsets.back() + member.stride();
  }
  type.size = type.stride();
  return type;
}

}  // namespace fibsqrt::detail::ir
