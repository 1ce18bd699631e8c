#pragma once

#include <memory>
#include <set>
#include <vector>

#include "checker/frontend/llvm/integer.hpp"

// Registers and memory hold bytes, the lowest first. Each byte only says which part of which value
// it is. So a value that is copied in pieces, as a struct or an __int128 is, comes together again.

namespace fibsqrt::detail::ir {

/// The member or the array of an object that a pointer was made from, and must stay in.
struct Extent {
  Integer start;
  std::size_t size;
  bool is_array;
  bool is_entered;  ///< the pointer is to an element of the array, and no longer to all of it
};

/// Where a pointer points at the steps that meet `when`.
struct Target {
  Term when;
  std::size_t object;
  Integer offset;
  std::optional<Extent> extent = {};
  std::set<std::size_t> based_on = {};  ///< the restrict variables that it was read from
};

struct Scalar {
  Integer number;                    ///< of a pointer, its last index, for a message
  std::vector<Target> targets = {};  ///< of a pointer; a null one has none
  Term is_set = 1;
  /// The bits of a float or a bit-field may be copied, as an unused member is, but have no number.
  enum class Opaque { no, floating, bit_field } opaque = Opaque::no;
};

struct Byte {
  std::shared_ptr<const Scalar> whole;  ///< null if it was never set
  unsigned index = 0;

  bool operator==(const Byte&) const = default;
};

using Bytes = std::vector<Byte>;

Bytes bytes_of(Scalar value, std::size_t size);
Scalar scalar_of(const Bytes& bytes);
Bytes slice(const Bytes& bytes, std::size_t offset, std::size_t size);
void overwrite(Bytes& bytes, std::size_t offset, const Bytes& part);

/// `yes` where the condition holds, and `no` elsewhere.
Bytes merged(const Term& condition, const Bytes& yes, const Bytes& no);

/// The bytes at an offset, for the steps at which they lie within the object.
Bytes read_at(const Bytes& object, const Integer& offset, std::size_t size);
/// Writes them there, at those steps that also meet `when`.
void write_at(Bytes& object, const Integer& offset, const Bytes& value, const Term& when);

}  // namespace fibsqrt::detail::ir
