#pragma once

#include <map>
#include <optional>

#include "checker/frontend/llvm/line.hpp"

// What a module's metadata says of the source: places, scopes, declared types, and the types by
// which an optimiser tells two accesses apart. A node is named by its token, such as "!12".

namespace fibsqrt::detail::ir {

/// A parameter or a result as the source declares it. LLVM's own integers have no sign.
struct Declared {
  std::string name;
  unsigned width = 0;  ///< 0 if it is no integer. A _BitInt has the width of its storage.
  bool is_signed = false;
  bool is_bit_precise = false;  ///< it is a _BitInt
  /// It may point or refer to such an integer.
  enum class Passing { value, pointer, reference, const_reference } passing = Passing::value;
  std::string builtin = {};  ///< the type behind any typedefs, as "unsigned long"
};

/// Some bytes of an object.
struct ByteRange {
  std::size_t start;
  std::size_t size;
};

class Metadata {
 public:
  /// Takes a row that defines a node.
  void add(std::string_view row);

  const Line& node(std::string_view name) const;
  /// The value of a key such as "line", or "".
  std::string_view field(std::string_view name, std::string_view key) const;

  /// "sqrt.c:12" for a location or a function, or "".
  std::string place_of(std::string_view location) const;
  std::string file_of(std::string_view location) const;
  /// Whether any instruction stands at that line and column.
  bool has_code_at(std::string_view line, std::string_view column) const;
  /// The blocks of the source that hold a location or a variable, from the outermost. The
  /// function's own body is not among them.
  std::vector<std::string_view> blocks_around(std::string_view name) const;

  /// The result of a function, or of the one that a global points to, and then each parameter.
  std::vector<Declared> signature_of(std::string_view function) const;
  /// Whether a variable or a member has a qualifier such as "DW_TAG_restrict_type".
  bool is_qualified(std::string_view variable, std::string_view qualifier) const;
  /// Whether any struct has a member that is a restrict pointer.
  bool has_restrict_member() const;
  /// The innermost array of a global that holds the byte at `offset`, and has elements of that
  /// size.
  std::optional<ByteRange> array_at(std::string_view global, std::size_t offset,
                                    std::size_t element_size) const;

  /// Whether the rule of strict aliasing lets accesses with these two !tbaa tags meet.
  bool may_alias(std::string_view x, std::string_view y) const;
  /// Whether such a tag lets its access meet any other, as that of a char does.
  bool aliases_anything(std::string_view tag) const;
  /// The type of such an access: "'int'", or "'long' in 'pair'".
  std::string access_text(std::string_view tag) const;

 private:
  /// The nodes and numbers of a list such as !{!3, !4, i64 0}.
  std::vector<std::string_view> items_of(std::string_view list) const;
  /// The type behind any typedefs, qualifiers and enums.
  std::string_view underlying(std::string_view type) const;
  /// A size or an offset in bytes, or 0.
  std::size_t bytes_in(std::string_view name, std::string_view key) const;
  /// Whether the access `inner` is to a part of what `outer` passes through.
  bool reaches(std::string_view outer, std::string_view inner) const;

  std::vector<std::string_view> rows_;  ///< by their number
  mutable std::map<std::string_view, Line> nodes_;
};

}  // namespace fibsqrt::detail::ir
