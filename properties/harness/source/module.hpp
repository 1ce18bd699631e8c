#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The text that `clang -O0 -g -S -emit-llvm` prints, cut into functions, blocks and tokens. A line
// gets its meaning only when it runs, so code that is never called may hold anything.

namespace fibsqrt::detail::ir {

using Tokens = std::span<const std::string_view>;

struct Line {
  std::string_view result;  ///< the register that it sets, or ""
  std::vector<std::string_view> tokens;
  std::string_view location;  ///< in the debug information
  bool is_check = false;      ///< a sanitizer has added it
};

struct Block {
  std::string_view label;
  std::vector<Line> lines = {};

  /// Whether one of its lines names this function, such as "@abort".
  bool names(std::string_view function) const;
};

struct Function {
  Line head;
  std::vector<Block> blocks = {};
};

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

/// A parameter or a result as the source declares it. LLVM's own integers have no sign.
struct Declared {
  std::string name;
  unsigned width = 0;  ///< 0 if it is no integer
  bool is_signed = false;
};

class Module {
 public:
  explicit Module(std::string text);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;
  ~Module() = default;

  std::map<std::string_view, Function> functions;
  /// Named types, globals, and the two lines of "target", by their first token.
  std::map<std::string_view, Line> definitions;

  /// "sqrt.c:12" for a line or a head, or "".
  std::string place_of(const Line& line) const;
  /// The result, and then each parameter.
  std::vector<Declared> signature_of(const Function& function) const;
  /// Whether a variable of the debug information is a parameter.
  bool is_parameter(std::string_view variable) const { return !field(variable, "arg").empty(); }
  /// Whether a global is constant, or is static and only ever read.
  bool never_changes(std::string_view global) const;

 private:
  /// Takes the locations from a function of the standard library, so that a fault in it is placed
  /// at the user's call.
  void hide_if_standard(Function& function) const;
  std::string_view field(std::string_view node, std::string_view key) const;

  std::string text_;
  std::map<std::string_view, std::string_view> metadata_;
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

/// The bytes of a string in quotes, in which \41 is A.
std::string unquoted(std::string_view token);

/// What `token` computes in a function, written as C.
std::string expression_text(const Function& function, std::string_view token);

}  // namespace fibsqrt::detail::ir
