#include "checker/printed_math/line_text.hpp"

#include <map>

#include "checker/io/text.hpp"
#include "checker/printed_math/line_scope.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int comparison_level = 2;
constexpr int atom_level = 7;

/// Each operator as it is printed, and how tightly it binds.
const std::map<std::string, std::pair<std::string_view, int>> printed_signs{
    {"&&", {", and ", 1}}, {"==", {" = ", 2}}, {"!=", {" ≠ ", 2}},   {"<", {" < ", 2}},
    {"<=", {" ≤ ", 2}},    {">", {" > ", 2}},  {">=", {" ≥ ", 2}},   {"+", {" + ", 3}},
    {"-", {" − ", 3}},     {"*", {"·", 4}},    {"/", {"/", 4}},      {"^", {"^", 6}},
    {"%", {" mod ", 4}},   {"≈", {" ≈ ", 2}},  {"||", {", or ", 0}}, {"⇒", {" ⇒ ", 0}}};

bool is_subscripted(const Syntax& syntax) {
  return syntax.kind == Syntax::Kind::binary && syntax.text == "@";
}

class LinePrinter {
 public:
  std::vector<std::string> notes;

  /// In brackets if it binds less tightly than `least`.
  std::string text(const Syntax& syntax, int least = 0) {
    const auto [words, level] = phrase(syntax);
    return level < least ? "(" + words + ")" : words;
  }

 private:
  using Printed = std::pair<std::string, int>;

  void note(std::string_view words) {
    if (!words.empty() && std::find(notes.begin(), notes.end(), words) == notes.end())
      notes.emplace_back(words);
  }

  Printed phrase(const Syntax& syntax) {
    const std::vector<Syntax>& parts = syntax.parts;
    switch (syntax.kind) {
      case Syntax::Kind::name: return {name(syntax.text), atom_level};
      case Syntax::Kind::let:
        return {fmt::format("with {} = {}: {}", syntax.text, text(parts[0]), text(parts[1])), 0};
      case Syntax::Kind::conditional:
        return {
            fmt::format("{} if {}, else {}", text(parts[1], 1), text(parts[0], 1), text(parts[2])),
            0};
      case Syntax::Kind::unary:
        return {(syntax.text == "!" ? "not " : with_minus(syntax.text)) + text(parts[0], 6), 3};
      case Syntax::Kind::call: return call(syntax);
      case Syntax::Kind::binary: return operation(syntax);
      default: return {syntax.text, atom_level};
    }
  }

  std::string name(const std::string& word) {
    if (word == "n" || word == "a" || word == "r")
      note("n is N without its last two digits, a = ⌊√n⌋ and r = n − a²");
    if (word.size() > 2 && word[1] == '_' &&
        word.find_first_not_of("0123456789", 2) == std::string::npos)
      return word[0] + subscript(word.substr(2));
    if (!names_a_digit(word)) return word;
    note("β₀, β₁, … are the digits of N from the right, and α₀, α₁, … those of its root");
    return (word[0] == 'a' ? "α" : "β") + subscript(word.substr(1));
  }

  Printed operation(const Syntax& syntax) {
    const Syntax& left = syntax.parts[0];
    const Syntax& right = syntax.parts[1];
    const bool by_number = right.kind == Syntax::Kind::number;
    if (is_subscripted(syntax) && by_number) {
      std::string words = text(left, atom_level) + subscript(right.text);
      if (!subscript_noted_)
        note(fmt::format("{} is the {} that step {} writes in the table", words, text(left),
                         right.text));
      subscript_noted_ = true;
      return {words, atom_level};
    }
    if (syntax.text == "^" && by_number)
      return {text(left, atom_level) + superscript(right.text), 6};
    if (!printed_signs.contains(syntax.text))
      return {text(left, atom_level) + syntax.text + text(right, atom_level), 0};
    const auto [sign, level] = printed_signs.at(syntax.text);
    const std::string first = text(left, syntax.text == "^" ? atom_level : level);
    return {
        fmt::format("{}{}{}", first, sign, text(right, level + (level > comparison_level ? 1 : 0))),
        level};
  }

  /// Digits with subscripts stand side by side, as in the paper.
  Printed joined_digits(const std::vector<Syntax>& parts) {
    std::string words;
    int level = atom_level;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (i > 0 && !(is_subscripted(parts[i - 1]) && parts[i].kind != Syntax::Kind::name)) {
        words += "‖";
        level = 5;
        note("x‖y is the digits of x followed by those of y");
      }
      words += text(parts[i], atom_level);
    }
    return {words, level};
  }

  Printed call(const Syntax& syntax) {
    const std::string& function = syntax.text;
    const std::vector<Syntax>& parts = syntax.parts;
    if (function == "join") return joined_digits(parts);
    if ((function == "point" || function == "dots") && parts[0].kind == Syntax::Kind::number &&
        parts.back().kind == Syntax::Kind::number &&
        from_decimal(parts.back().text) < parts[0].text.size()) {
      std::string digits = parts[0].text;
      return {digits.insert(digits.size() - std::stoul(parts.back().text), ".") +
                  (function == "dots" ? "…" : ""),
              atom_level};
    }
    if (function == "floor") return {"⌊" + text(parts[0]) + "⌋", atom_level};
    if (function == "ceil") return {"⌈" + text(parts[0]) + "⌉", atom_level};
    if (function == "sqrt") return {"√" + text(parts[0], atom_level), 5};
    if (function == "same")
      return {text(parts[0], comparison_level) + " just if " + text(parts.back(), comparison_level),
              0};
    std::vector<std::string> words;
    words.reserve(parts.size());
    for (const Syntax& part : parts) words.push_back(text(part));
    if (function == "all") return {"for each digit " + words[0] + ", " + words.back(), 0};
    if (function == "largest" || function == "smallest")
      return {fmt::format("the {} digit {} with {}", function, words[0], words.back()), 0};
    note(line_function(function).meaning);
    return {fmt::format("{}({})", function == "list" ? "" : function, fmt::join(words, ", ")),
            atom_level};
  }

  bool subscript_noted_ = false;
};

}  // namespace

bool names_a_digit(const std::string& name) {
  return name.size() > 1 && (name[0] == 'a' || name[0] == 'b') &&
         name.find_first_not_of("0123456789", 1) == std::string::npos;
}

std::string line_text(const Syntax& line) { return LinePrinter().text(line); }

std::vector<std::string> notation_of(const std::vector<Syntax>& lines) {
  LinePrinter printer;
  for (const Syntax& line : lines) printer.text(line);
  return printer.notes;
}

std::string with_minus(const std::string& number) {
  return number.starts_with('-') ? "−" + number.substr(1) : number;
}

}  // namespace fibsqrt::detail
