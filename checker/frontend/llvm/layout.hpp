#pragma once

#include <cstddef>
#include <map>
#include <string_view>
#include <vector>

// LLVM's types, with the sizes and alignments that a module's data layout gives them.

namespace fibsqrt::detail::ir {

struct Type {
  enum class Kind { none, integer, pointer, floating, vector, array, structure };

  Kind kind = Kind::none;
  std::size_t size = 0;  ///< the bytes that a load or a store moves
  std::size_t alignment = 1;
  unsigned width = 0;              ///< of an integer, in bits
  std::vector<Type> members = {};  ///< an array has one
  std::vector<std::size_t> offsets = {};
  bool is_union = false;  ///< LLVM has only one of its members

  /// The bytes from one element of an array of this type to the next.
  std::size_t stride() const { return (size + alignment - 1) / alignment * alignment; }
  /// A member or an element, and its offset.
  std::pair<Type, std::size_t> part(std::size_t index) const;
  /// The scalar or the union that holds the byte at `offset`, or null for padding.
  const Type* scalar_at(std::size_t offset) const;
};

class DataLayout {
 public:
  static constexpr std::size_t pointer_size = 8;

  /// Refuses a target that is big-endian, or whose pointers have another size.
  explicit DataLayout(std::string_view text);

  Type pointer() const;
  /// An integer, a float or a vector of so many bits.
  Type scalar(Type::Kind kind, std::size_t bits) const;
  static Type array(const Type& element, std::size_t count);
  static Type structure(std::vector<Type> members, bool is_packed);

 private:
  /// By the layout's letter for a kind of type, and then by its bits. These are LLVM's defaults.
  std::map<char, std::map<std::size_t, std::size_t>> alignments_{
      {'i', {{8, 1}, {16, 2}, {32, 4}, {64, 4}}}, {'f', {}}, {'v', {}}, {'p', {{64, 8}}}};
};

}  // namespace fibsqrt::detail::ir
