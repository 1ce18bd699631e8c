#pragma once

#include <memory>

#include "checker/frontend/llvm/machine.hpp"
#include "checker/frontend/llvm/toolchain.hpp"

// A user's file as LLVM's text, with one of its functions as the entry.

namespace fibsqrt::detail {

/// C or C++ that names a function, and what must be declared before that.
struct Designator {
  std::string expression;
  std::string declarations = {};
};

class Translation {
 public:
  /// Of an overloaded function it takes the form that has `arity` parameters. Refuses a file that
  /// Clang cannot compile, or that has an undefined constant expression.
  Translation(const Toolchain& toolchain, const Designator& function, std::size_t arity);

  /// The file as another compiler, or one that does not optimise, would see it. Macros such as
  /// __clang__ and __OPTIMIZE__ can make that other code.
  struct Variant {
    Compiler compiler;
    std::unique_ptr<const ir::Module> module;  ///< null if Clang cannot compile that code
    std::string error;
  };

  const Designator& designator() const { return designator_; }
  /// The file as Clang sees it when it optimises.
  const ir::Module& module() const { return *module_; }
  /// One for each other text that the preprocessors make of it.
  const std::vector<Variant>& variants() const { return variants_; }

  /// The files that any compiler reads for it, but for system headers.
  const std::set<std::string>& files() const { return files_; }

  /// Refuses one of these globals if any function of the file writes to it, even an unused one.
  void require_unwritten(const std::set<std::string>& globals);

 private:
  std::string entry_text() const;
  Compilation to_ir(std::string text, bool includes_file) const;
  std::unique_ptr<const ir::Module> module_of(Compiled compiled) const;

  const Toolchain& toolchain_;
  std::string name_;
  Designator designator_;
  std::unique_ptr<const ir::Module> module_;
  std::unique_ptr<const ir::Module> with_unused_functions_;
  std::vector<Variant> variants_;
  std::set<std::string> files_;
};

}  // namespace fibsqrt::detail
