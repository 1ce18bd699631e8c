#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

// The text that `clang -O0 -g -S -emit-llvm` prints, cut into functions, blocks and tokens. A line
// gets its meaning only when it runs, so code that is never called may hold anything.

namespace fibsqrt::detail::ir {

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
  const Line* first_catch = nullptr;

  /// The position of the block that a label such as "%if.then" names.
  std::size_t index_of(std::string_view label) const;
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

bool is_number(std::string_view token);
/// Whether a token is a type such as "i64".
bool is_integer_type(std::string_view token);
std::size_t count_in(std::string_view token);

/// The bytes of a string in quotes, in which \41 is A.
std::string unquoted(std::string_view token);

}  // namespace fibsqrt::detail::ir
