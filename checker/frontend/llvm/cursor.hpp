#pragma once

#include "checker/frontend/llvm/layout.hpp"
#include "checker/frontend/llvm/module.hpp"

namespace fibsqrt::detail::ir {

/// Reads the tokens of a line from left to right.
class Cursor {
 public:
  Cursor(const Module& module, const DataLayout& layout, Tokens tokens)
      : module_(&module), layout_(&layout), rest_(tokens) {}

  /// "" at the end.
  std::string_view peek() const { return rest_.empty() ? "" : rest_.front(); }
  std::string_view next();
  bool accept(std::string_view token);
  void skip_to(std::string_view token);
  /// Passes over words such as `noundef` and `align 4`, and gives them. vocabulary.cpp has made
  /// sure that each is harmless, or one that the caller follows.
  Tokens attributes();
  /// Passes over a value of any kind, up to the comma that ends it.
  void skip_value();
  Type type();

  /// A cursor on other tokens of the same module.
  Cursor on(Tokens tokens) const { return {*module_, *layout_, tokens}; }

 private:
  void skip_brackets();
  Type members(bool is_packed);
  Type plain_type();

  const Module* module_;
  const DataLayout* layout_;
  Tokens rest_;
};

}  // namespace fibsqrt::detail::ir
