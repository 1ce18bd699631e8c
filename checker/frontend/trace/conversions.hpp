#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "checker/contract/machine_type.hpp"
#include "fibsqrt/detail/symbol.hpp"

// C++'s usual arithmetic conversions, for values whose type is known only as one of a set.

namespace fibsqrt::detail {

/// Each `require` adds hazards to the record of the trace. What goes wrong in every type of the set
/// is certain. What goes wrong in some of them is a doubt.
class Conversions {
 public:
  /// `own` is the rule's `Int`, if that is bounded, and `mixed` its mixed_types.
  explicit Conversions(const std::optional<MachineType>& own = {}, TypeSet mixed = 0);

  /// The types that an operand may have in the compiled rule.
  TypeSet types_of(const Symbol& x) const;
  /// The types in which an operator may work on operands of these.
  TypeSet common(TypeSet x, TypeSet y) const;

  bool are_signed(TypeSet types) const;
  /// Whether an operator on such a common type works in `Int` itself.
  bool is_just_own(TypeSet common) const;
  /// Whether `Int` plainly holds a value, as it must hold one that `is_recorded`.
  bool is_in_own(const Term& value, bool is_recorded) const;

  /// `action` completes "C++ … uint32" in the message.
  void require_held(const Term& value, bool is_recorded, TypeSet types,
                    std::string_view action) const;
  /// That x and y do not become equal by their conversion, as −1 and 2^32 − 1 do on uint32.
  void require_distinct(const Term& x, const Term& y, TypeSet common) const;
  /// That `count` is less than the width of the value that is shifted.
  void require_shift(const Term& count, TypeSet shifted) const;

 private:
  /// Null stands for unbounded integers.
  std::vector<const MachineType*> members(TypeSet types) const;
  Term is_outside(const Term& value, bool is_recorded, const MachineType& type) const;

  const MachineType* own_;
  TypeSet promoted_own_;
  TypeSet mixed_;
};

}  // namespace fibsqrt::detail
