#include "checker/frontend/trace/conversions.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "checker/io/error.hpp"
#include "checker/term/node.hpp"

namespace fibsqrt::detail {
namespace {

/// In the order of the bits of a TypeSet.
const std::array<MachineType, 6>& promoted_types() {
  static const std::array<MachineType, 6> types{
      parse_machine_type("int32"),  parse_machine_type("uint32"), parse_machine_type("int64"),
      parse_machine_type("uint64"), parse_machine_type("int128"), parse_machine_type("uint128")};
  return types;
}

TypeSet promoted(const std::optional<MachineType>& own) {
  if (!own) return unbounded_type;
  const auto& types = promoted_types();
  const auto rank = std::find(types.begin(), types.end(), *own) - types.begin();
  return rank == std::ssize(types) ? int_type : static_cast<TypeSet>(1 << rank);
}

/// Records what `happens_in` each of `types`, where null is unbounded and nothing happens.
template <class Condition, class Complaint>
void add_hazards(const std::vector<const MachineType*>& types, const Term& value,
                 const Condition& happens_in, const Complaint& complaint) {
  GuardedTerm* const record = Tracing::record();
  if (record == nullptr) return;
  const Tracing paused(nullptr);
  Term in_all = 1;
  for (const MachineType* type : types) {
    const Term happens = type != nullptr ? happens_in(*type) : Term(0);
    in_all = in_all && happens;
    if (types.size() > 1 && !is_constant(happens, 0))
      record->hazards.push_back({happens, value, complaint(*type), false});
  }
  if (!is_constant(in_all, 0))
    record->hazards.push_back({in_all, value, complaint(*types.front()), true});
}

}  // namespace

Conversions::Conversions(const std::optional<MachineType>& own, TypeSet mixed)
    : own_(own ? &*own : nullptr), promoted_own_(promoted(own)), mixed_(mixed) {}

TypeSet Conversions::types_of(const Symbol& x) const {
  if (x.has_exact_type) return x.types;
  const auto types = static_cast<TypeSet>(x.types | (x.copied.value ? own_type : 0));
  // The other side of a ?:, or the variable that it was assigned to, may have any of these.
  const TypeSet widened = common(types, mixed_);
  return static_cast<TypeSet>(types | (widened & ~common(types, int_type)));
}

TypeSet Conversions::common(TypeSet x, TypeSet y) const {
  const auto promote = [&](unsigned types) {
    return (types & own_type) == 0 ? types : (types ^ own_type) | promoted_own_;
  };
  unsigned result = 0;
  for (unsigned left = 1; left < own_type; left *= 2) {
    for (unsigned right = 1; right < own_type; right *= 2) {
      if ((promote(x) & left) != 0 && (promote(y) & right) != 0) result |= std::max(left, right);
    }
  }
  return static_cast<TypeSet>(result);
}

std::vector<const MachineType*> Conversions::members(TypeSet types) const {
  std::vector<const MachineType*> all;
  if ((types & own_type) != 0) all.push_back(own_);
  for (std::size_t rank = 0; rank < promoted_types().size(); ++rank) {
    const MachineType& type = promoted_types()[rank];
    const bool is_listed = (types & own_type) != 0 && own_ != nullptr && type == *own_;
    if ((types >> rank & 1) != 0 && !is_listed) all.push_back(&type);
  }
  if ((types & unbounded_type) != 0) all.push_back(nullptr);
  return all;
}

bool Conversions::are_signed(TypeSet types) const {
  return std::ranges::all_of(
      members(types), [](const MachineType* type) { return type == nullptr || type->least < 0; });
}

bool Conversions::is_just_own(TypeSet common) const {
  return common == promoted_own_ && (own_ == nullptr || own_->bits() >= int_bits);
}

Term Conversions::is_outside(const Term& value, bool is_recorded, const MachineType& type) const {
  const Node& node = value.node();
  if (is_constant(value)) return !type.holds(node.value);
  const bool in_own = is_recorded && own_ != nullptr;
  const bool is_short = node.degree == 0 && node.digits < (type.bits() - 2) * std::log10(2.0);
  const bool never_low =
      node.never_negative || (in_own && own_->least >= type.least) || (is_short && type.least < 0);
  const bool never_high = is_short || (in_own && own_->most <= type.most);
  return (never_low ? Term(0) : value < type.least) || (never_high ? Term(0) : value > type.most);
}

bool Conversions::is_in_own(const Term& value, bool is_recorded) const {
  return own_ == nullptr || is_constant(is_outside(value, is_recorded, *own_), 0);
}

void Conversions::require_held(const Term& value, bool is_recorded, TypeSet types,
                               std::string_view action) const {
  add_hazards(
      members(types), value,
      [&](const MachineType& type) { return is_outside(value, is_recorded, type); },
      [&](const MachineType& type) {
        return fmt::format("C++ {} {}, which cannot hold it", action, type.name);
      });
}

void Conversions::require_distinct(const Term& x, const Term& y, TypeSet common) const {
  const auto require = [&](const Term& low, const Term& high) {
    if (low.node().never_negative) return;
    add_hazards(
        members(common), low,
        [&](const MachineType& type) {
          return type.least < 0 ? Term(0) : low < 0 && low + BigInt(type.most + 1) == high;
        },
        [&](const MachineType& type) {
          return fmt::format("C++ converts it to {}, where it equals the other side", type.name);
        });
  };
  require(x, y);
  require(y, x);
}

void Conversions::require_shift(const Term& count, TypeSet shifted) const {
  add_hazards(
      members(shifted), count, [&](const MachineType& type) { return count >= type.bits(); },
      [&](const MachineType& type) { return too_long_a_shift(type); });
  // A rule without a type is also called on int64_t, but only as far as it is right there.
  if (GuardedTerm* const record = Tracing::record();
      record != nullptr && shifted == unbounded_type && own_ == nullptr)
    record->computed.push_back({count, 1, "", true});
}

}  // namespace fibsqrt::detail
