#pragma once

#include <span>

#include "harness/source/module.hpp"

namespace fibsqrt::detail::ir {

using Tokens = std::span<const std::string_view>;

struct Type {
  std::size_t size = 0;  ///< in bytes
  std::size_t alignment = 1;
  unsigned width = 0;  ///< of an integer, in bits
  bool is_array = false;
  bool is_float = false;
  std::vector<Type> members = {};  ///< an array has one
  std::vector<std::size_t> offsets = {};

  /// A member or an element, and its offset.
  std::pair<Type, std::size_t> part(std::size_t index) const;
};

/// Reads the tokens of a line from left to right.
class Cursor {
 public:
  Cursor(const Module& module, Tokens tokens) : module_(&module), rest_(tokens) {}

  /// "" at the end.
  std::string_view peek() const { return rest_.empty() ? "" : rest_.front(); }
  std::string_view next();
  bool accept(std::string_view token);
  void skip_to(std::string_view token);
  /// Passes over words such as `noundef` and `align 4`.
  void skip_attributes();
  Type type();

 private:
  void skip_brackets();
  Type members(bool is_packed);
  Type plain_type();

  const Module* module_;
  Tokens rest_;
};

}  // namespace fibsqrt::detail::ir
