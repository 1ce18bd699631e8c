#pragma once

#include "checker/frontend/llvm/metadata.hpp"

// The text that `clang -g -S -emit-llvm` prints, cut into functions and blocks. A function is cut
// up when it is first asked for, and a line gets its meaning only when it runs. So code that is
// never called may hold anything, and costs little.

namespace fibsqrt::detail::ir {

struct Block {
  std::string_view label;
  std::vector<Line> lines = {};
  std::vector<std::size_t> predecessors = {};  ///< those before it that may jump to it

  /// Whether one of its lines names this function, such as "@abort".
  bool names(std::string_view function) const;
};

struct Function {
  Line head;
  std::vector<Block> blocks = {};
  const Line* first_catch = nullptr;
  std::map<std::string_view, const Line*> definitions = {};  ///< by the register that each sets
  /// The variable of the debug information that each address is declared to hold.
  std::map<std::string_view, std::string_view> variables = {};
  /// Clang marks where the life of most variables starts and ends, but not that of a compound
  /// literal, or of a variable near a label. This has each of those, and its block of the source.
  std::map<std::string_view, std::string_view> unmarked_scopes = {};

  /// The position of the block that a label such as "%if.then" names.
  std::size_t index_of(std::string_view label) const;
  /// The last block that every way to `block` passes through.
  std::size_t dominator_of(std::size_t block) const;
  /// Whether a register is the address of one of Clang's temporaries, which holds an operand on its
  /// way to where it is used, as a register would.
  bool is_temporary(std::string_view address) const;
  /// The register from which an address is computed by casts and indexing alone.
  std::string_view base_of(std::string_view address) const;
};

class Module {
 public:
  explicit Module(std::string text);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;
  ~Module() = default;

  /// The function that a name or its alias stands for, or null if the module does not define it.
  const Function* function(std::string_view name) const;
  /// A named type, a global or a group of attributes by its name, or else the "datalayout" or the
  /// "triple" of the target. It is null if there is none.
  const Line* definition(std::string_view name) const;
  const Metadata& metadata() const { return metadata_; }

  /// The text of "datalayout" or "triple".
  std::string target(std::string_view part) const;
  /// The attributes of a function's head or of a call that stand in a group, such as "#0".
  Tokens group_of(const Line& line) const;
  /// The globals that it declares or defines.
  std::vector<std::string_view> globals() const;
  /// Whether a global is constant, or is static and only ever read.
  bool never_changes(std::string_view global) const;

 private:
  Function parsed(std::string_view text) const;

  std::string text_;
  Metadata metadata_;
  std::map<std::string_view, std::string_view> function_texts_;
  std::map<std::string_view, std::string_view> definition_texts_;
  mutable std::map<std::string_view, Function> functions_;
  mutable std::map<std::string_view, Line> definitions_;
};

}  // namespace fibsqrt::detail::ir
