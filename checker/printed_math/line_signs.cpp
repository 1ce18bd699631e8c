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
      {U'[', U'('}, {U']', U')'}, {U'⩽', U'≤'}, {U'⩾', U'≥'}};
  if (signs.contains(c)) return signs.at(c);
  if (c >= U'𝟎' && c <= U'𝟿') return U'0' + (c - U'𝟎') % 10;
  if (c >= U'𝐴' && c <= U'𝑍') return U'A' + (c - U'𝐴');
  if (c >= U'𝑎' && c <= U'𝑧') return U'a' + (c - U'𝑎');
  return is_space(c) ? U' ' : plain_digit(c);
}

/// What each command sets. One that only picks a typeface, a size or a small space sets nothing.
const std::map<std::u32string_view, std::u32string> tex_signs = [] {
  std::map<std::u32string_view, std::u32string> signs{
      {U"alpha", U"α"},  {U"beta", U"β"}, {U"cdot", U"*"},     {U"times", U"*"},
      {U"div", U"/"},    {U"le", U"≤"},   {U"leq", U"≤"},      {U"leqslant", U"≤"},
      {U"ge", U"≥"},     {U"geq", U"≥"},  {U"geqslant", U"≥"}, {U"ne", U"≠"},
      {U"neq", U"≠"},    {U"lt", U"<"},   {U"gt", U">"},       {U"approx", U"≈"},
      {U"ldots", U"…"},  {U"dots", U"…"}, {U"sqrt", U"√"},     {U"lfloor", U"⌊"},
      {U"rfloor", U"⌋"}, {U"{", U"("},    {U"}", U")"},        {U"colon", U":"},
      {U"\\", U"\n"}};
  for (const auto* name : {U"frac", U"tfrac", U"dfrac"}) signs[name] = fraction_sign;
  for (const auto* name : {U"quad", U"qquad"}) signs[name] = wide_gap;
  for (const auto* name : {U"bm",        U"bf",       U"mathbf", U"textbf", U"boldsymbol",
                           U"mathit",    U"left",     U"right",  U"big",    U"bigl",
                           U"bigr",      U"Big",      U"Bigl",   U"Bigr",   U"displaystyle",
                           U"textstyle", U"nonumber", U"notag",  U"hline",  U" ",
                           U"\n",        U",",        U";",      U":",      U"!",
                           U"(",         U")",        U"[",      U"]"})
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

Signs signs_of(std::string_view line, bool is_tex) {
  static const std::set<std::u32string_view> with_words{U"text", U"textrm", U"textit", U"mbox"};
  static const std::set<std::u32string_view> unseen{U"color",  U"textcolor", U"label", U"tag",
                                                    U"hspace", U"end",       U"begin"};
  const std::u32string text = code_points(line);
  Signs signs;
  const auto add = [&](std::u32string_view part, std::size_t offset) {
    signs.text += part;
    signs.offsets.resize(signs.text.size(), offset);
  };
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    end = at + 1;
    if (!is_tex || text[at] != U'\\') {
      const char32_t c = plain_sign(text[at]);
      // TeX sets no space in a formula.
      if (!is_tex || std::u32string_view(U" &$~").find(c) == std::u32string_view::npos)
        add({&c, 1}, at);
      continue;
    }
    const std::u32string_view name = command_at(text, at);
    end += name.size();
    if (with_words.contains(name)) {
      const std::size_t start = std::exchange(end, after_argument(text, end));
      add(words_begin + text.substr(start, end - start) + words_end, at);
    } else if (unseen.contains(name)) {
      const std::size_t start = std::exchange(end, after_argument(text, end));
      if (name == U"begin" && text.substr(start, end - start) == U"{array}")
        end = after_argument(text, end);
    } else if (tex_signs.contains(name) || name.empty()) {
      if (!name.empty()) add(tex_signs.at(name), at);
    } else {
      refuse_at(line, at, "unknown command " + quote("\\" + to_utf8(name)));
    }
  }
  signs.offsets.push_back(text.size());
  return signs;
}

}  // namespace fibsqrt::detail
