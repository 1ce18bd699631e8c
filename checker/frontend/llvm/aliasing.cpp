// The promises from which an optimiser concludes that two accesses are to different bytes: strict
// aliasing, restrict, and the attributes const and pure.

#include <algorithm>

#include "checker/frontend/llvm/execution.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail::ir {

void Execution::note_access(Access access) {
  const Target& here = access.place;
  for (const auto& [variable, first] : restricted_) {
    for (const Access& other : std::span(accesses_).subspan(first)) {
      if (other.place.object != here.object || !(other.writes || access.writes) ||
          other.place.based_on.contains(variable) == here.based_on.contains(variable))
        continue;
      fault(
          Hazard::Cause::undefined,
          is_alive(variable) && here.when && other.place.when &&
              overlap(here.offset, access.size, other.place.offset, other.size),
          "a variable is written, and is used both through a restrict pointer and in another way");
    }
  }
  access.place.when = reached() && here.when;
  accesses_.push_back(std::move(access));
}

void Execution::require_own_type(const Target& it, std::size_t size) {
  // Clang gives no tag to its own copies, nor to anything under -fno-strict-aliasing.
  const std::string_view tag = line_->after("!tbaa");
  Object& object = objects_[it.object];
  if (metadata_.aliases_anything(tag) || size > object.type.size) return;
  const auto refuse_use = [&](const std::string& own) {
    refuse(
        "{} is used through a pointer to {}, which is undefined; use shifts, memcpy or a union, or "
        "compile with -fno-strict-aliasing",
        own, metadata_.access_text(tag));
  };
  const Integer offset = within(it.offset, 0, object.type.size - size);
  const Type* const own = object.type.scalar_at(static_cast<std::size_t>(offset.low));
  if (own != nullptr && !own->is_union && own->size != size && !rule_out(it.when))
    refuse_use(fmt::format("a value of {} bits", 8 * own->size));
  // Types of one size, such as long and long long, differ only in their tags.
  const std::string name = offset.is_constant() ? to_decimal(offset.low)
                                                : fmt::format("{}", fmt::ptr(&offset.term.node()));
  if (!object.typed_offsets[tag].try_emplace(name, offset).second) return;
  for (const auto& [other_tag, offsets] : object.typed_offsets) {
    if (metadata_.may_alias(other_tag, tag)) continue;
    for (const auto& other : offsets) {
      if (!rule_out(is_equal(offset, other.second) && it.when))
        refuse_use(metadata_.access_text(other_tag));
    }
  }
}

void Execution::require_purity(Tokens attributes, std::size_t first,
                               const std::vector<Operand>& arguments) {
  // Before LLVM 16 these are two words. Since then they are memory(none) and memory(read), to
  // which a struct that is passed or returned in memory adds "argmem: readwrite".
  const auto memory = std::ranges::find(attributes, "memory");
  const bool may_read =
      has_token(attributes, "readonly") || (memory != attributes.end() && memory[2] == "read");
  if (!may_read && memory == attributes.end() && !has_token(attributes, "readnone")) return;
  std::set<std::size_t> results;
  for (const Operand& it : arguments) {
    if (!has_token(it.attributes, "sret")) continue;
    for (const Target& target : scalar_of(it.bytes).targets) results.insert(target.object);
  }
  for (const Access& it : std::span(accesses_).subspan(first)) {
    if (results.contains(it.place.object) || (may_read && !it.writes)) continue;
    refuse("a function that is declared {} {} its caller's variable; leave out the attribute",
           may_read ? "pure" : "const", it.writes ? "writes to" : "reads");
  }
}

}  // namespace fibsqrt::detail::ir
