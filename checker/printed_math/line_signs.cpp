#include "checker/printed_math/line_signs.hpp"

#include <map>
#include <set>

#include "checker/io/lexer.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

char32_t plain_sign(char32_t c) {
  static const std::map<char32_t, char32_t> signs{
      {U'𝛼', U'α'}, {U'𝛽', U'β'}, {U'⁄', U'/'}, {U'−', U'-'}, {U'–', U'-'},
      {U'×', U'*'}, {U'·', U'*'}, {U'⋅', U'*'}, {U'∗', U'*'}, {U'÷', U'/'},
      {U'[', U'('}, {U']', U')'}, {U'⩽', U'≤'}, {U'⩾', U'≥'}, {U'⟹', U'⇒'}};
  if (signs.contains(c)) return signs.at(c);
  if (c >= U'𝟎' && c <= U'𝟿') return U'0' + (c - U'𝟎') % 10;
  if (c >= U'𝐴' && c <= U'𝑍') return U'A' + (c - U'𝐴');
  if (c >= U'𝑎' && c <= U'𝑧') return U'a' + (c - U'𝑎');
  return is_space(c) ? U' ' : plain_digit(c);
}

/// What each command sets. One that only picks a typeface, a size or a small space sets nothing.
const std::map<std::u32string_view, std::u32string> tex_signs = [] {
  std::map<std::u32string_view, std::u32string> signs{{U"alpha", U"α"},
                                                      {U"beta", U"β"},
                                                      {U"cdot", U"*"},
                                                      {U"times", U"*"},
                                                      {U"div", U"/"},
                                                      {U"le", U"≤"},
                                                      {U"leq", U"≤"},
                                                      {U"leqslant", U"≤"},
                                                      {U"ge", U"≥"},
                                                      {U"geq", U"≥"},
                                                      {U"geqslant", U"≥"},
                                                      {U"ne", U"≠"},
                                                      {U"neq", U"≠"},
                                                      {U"lt", U"<"},
                                                      {U"gt", U">"},
                                                      {U"approx", U"≈"},
                                                      {U"ldots", U"…"},
                                                      {U"dots", U"…"},
                                                      {U"sqrt", U"√"},
                                                      {U"lfloor", U"⌊"},
                                                      {U"rfloor", U"⌋"},
                                                      {U"{", U"("},
                                                      {U"}", U")"},
                                                      {U"colon", U":"},
                                                      {U"\\", U"\n"},
                                                      {U"lceil", U"⌈"},
                                                      {U"rceil", U"⌉"},
                                                      {U"Rightarrow", U"⇒"},
                                                      {U"Longrightarrow", U"⇒"},
                                                      {U"implies", U"⇒"},
                                                      {U"lbrack", U"("},
                                                      {U"rbrack", U")"},
                                                      {U"lbrace", U"("},
                                                      {U"rbrace", U")"},
                                                      {U"ast", U"*"},
                                                      {U"leqq", U"≤"},
                                                      {U"geqq", U"≥"}};
  for (const auto* name : {U"frac", U"tfrac", U"dfrac", U"cfrac"}) signs[name] = fraction_sign;
  for (const auto* name : {U"quad", U"qquad"}) signs[name] = wide_gap;
  for (const auto* name : {U"bm",        U"bf",       U"mathbf",   U"textbf",     U"boldsymbol",
                           U"mathit",    U"left",     U"right",    U"big",        U"bigl",
                           U"bigr",      U"Big",      U"Bigl",     U"Bigr",       U"bigg",
                           U"biggl",     U"biggr",    U"bfseries", U"ensuremath", U"displaystyle",
                           U"textstyle", U"nonumber", U"notag",    U"hline",      U" ",
                           U"\n",        U",",        U";",        U":",          U"!",
                           U"(",         U")",        U"[",        U"]"})
    signs[name];
  return signs;
}();

}  // namespace

std::u32string_view command_at(std::u32string_view text, std::size_t at) {
  std::size_t end = at + 1;
  while (end < text.size() && is_letter(text[end])) ++end;
  return text.substr(at + 1, std::max<std::size_t>(end - at - 1, 1));
}

std::size_t after_argument(std::u32string_view text, std::size_t at) {
  std::size_t end = text.find_first_not_of(U" \n", at);
  if (end == std::u32string_view::npos || text[end] != U'{') return at;
  for (int depth = 0; end < text.size(); ++end) {
    if (text[end] == U'\\')
      ++end;
    else if (text[end] == U'{')
      ++depth;
    else if (text[end] == U'}' && --depth == 0)
      return end + 1;
  }
  return text.size();
}

namespace {

class SignSetter {
 public:
  explicit SignSetter(std::string_view line) : line_(line), text_(code_points(line)) {}

  Signs all(bool is_tex) && {
    while (end_ < text_.size()) {
      at_ = end_++;
      if (!is_tex) {
        add(std::u32string(1, plain_sign(text_[at_])));
      } else if (text_[at_] == U'\\') {
        command();
      } else {
        character();
      }
    }
    signs_.offsets.push_back(text_.size());
    return std::move(signs_);
  }

 private:
  void add(std::u32string_view part) {
    signs_.text += part;
    signs_.offsets.resize(signs_.text.size(), at_);
  }

  bool accept(std::u32string_view part) {
    if (text_.compare(std::min(end_, text_.size()), part.size(), part) != 0) return false;
    end_ += part.size();
    return true;
  }

  std::u32string argument() {
    const std::size_t start = std::exchange(end_, after_argument(text_, end_));
    return text_.substr(start, end_ - start);
  }

  void character() {
    const char32_t c = plain_sign(text_[at_]);
    // 8{,}754 keeps TeX from setting a space after the comma.
    if (c == U'{' && (accept(U",}") || accept(U".}"))) {
      at_ = end_ - 1;
      return add(text_.substr(at_ - 1, 1));
    }
    // A formula of ours gives these a meaning that they do not have in print.
    if (std::u32string_view(U"!?@%").find(c) != std::u32string_view::npos)
      refuse_at(line_, at_, "unexpected " + quote(to_utf8({&c, 1})));
    if (c == U'&') return add({&wide_gap, 1});
    // TeX sets no space in a formula.
    if (c != U' ' && c != U'$' && c != U'~') add({&c, 1});
  }

  void command() {
    static const std::set<std::u32string_view> with_words{U"text", U"textrm", U"textit", U"mbox"};
    static const std::set<std::u32string_view> unseen{U"color", U"textcolor", U"label",
                                                      U"tag",   U"hspace",    U"end"};
    const std::u32string_view name = command_at(text_, at_);
    end_ += name.size();
    if (with_words.contains(name)) return add(words_begin + argument() + words_end);
    if (unseen.contains(name)) return static_cast<void>(argument());
    if (name == U"begin") return environment(argument());
    if (name.empty() || ((name == U"left" || name == U"right") && accept(U"."))) return;
    if (!tex_signs.contains(name))
      refuse_at(line_, at_, "unknown command " + quote("\\" + to_utf8(name)));
    add(tex_signs.at(name));
    const std::size_t next = text_.find_first_not_of(U" \n", end_);
    if (name == U"sqrt" && next < text_.size() && text_[next] == U'[')
      refuse_at(line_, at_, "only a square root is read");
    if (name == U"\\" && accept(U"["))
      end_ = std::min(text_.find(U']', end_), text_.size() - 1) + 1;
  }

  void environment(const std::u32string& name) {
    if (name == U"{array}") return static_cast<void>(argument());
    for (const auto* stem : {U"{align", U"{eqnarray", U"{equation", U"{gather", U"{split"}) {
      if (name.starts_with(stem)) return name.starts_with(U"{alignat") ? void(argument()) : void();
    }
    refuse_at(line_, at_, "unknown environment " + quote(to_utf8(name)));
  }

  std::string_view line_;
  std::u32string text_;
  Signs signs_;
  std::size_t at_ = 0;   ///< where the current character or command starts
  std::size_t end_ = 0;  ///< and where the next does
};

}  // namespace

Signs signs_of(std::string_view line, bool is_tex) { return SignSetter(line).all(is_tex); }

}  // namespace fibsqrt::detail
