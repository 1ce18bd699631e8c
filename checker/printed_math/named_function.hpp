#pragma once

#include <optional>

#include "checker/io/syntax.hpp"

namespace fibsqrt::detail {

/// A polynomial that a paper has named, as in p(x) = x² − N.
class NamedFunction {
 public:
  /// The function that `clause` defines, if it does.
  static std::optional<NamedFunction> defined_by(const Syntax& clause);

  /// Puts the polynomial for each p(…) in `syntax`, and its derivative for each p′(…).
  void expand_in(Syntax& syntax) const;

 private:
  Syntax at(Syntax body, const Syntax& argument) const;
  Syntax derivative(const Syntax& body) const;

  std::string name_;
  std::string parameter_;
  Syntax body_;
};

}  // namespace fibsqrt::detail
