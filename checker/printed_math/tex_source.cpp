#include "checker/printed_math/tex_source.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

using Text = std::u32string_view;

constexpr std::size_t absent = Text::npos;

/// With spaces for its comments, so that all else keeps its place.
std::u32string without_comments(std::u32string text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == U'\\') {
      ++at;
    } else if (text[at] == U'%') {
      for (; at < text.size() && text[at] != U'\n'; ++at) text[at] = U' ';
    }
  }
  return text;
}

/// A rough form of it, with = for any relation, ! for bold, ; for a row's end and | for either end
/// of an environment. Spaces, braces and most commands vanish.
std::u32string outline_of(Text text) {
  static const std::vector<std::pair<Text, char32_t>> kept{
      {U"le", U'='},     {U"leq", U'='},      {U"leqslant", U'='},   {U"ge", U'='},
      {U"geq", U'='},    {U"geqslant", U'='}, {U"ne", U'='},         {U"neq", U'='},
      {U"lt", U'='},     {U"gt", U'='},       {U"approx", U'='},     {U"cdot", U'*'},
      {U"times", U'*'},  {U"colon", U':'},    {U"bm", U'!'},         {U"bf", U'!'},
      {U"mathbf", U'!'}, {U"textbf", U'!'},   {U"boldsymbol", U'!'}, {U"sqrt", U'√'},
      {U"\\", U';'},     {U"alpha", U'α'},    {U"beta", U'β'}};
  std::u32string outline;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == U'\\') {
      const Text name = command_at(text, at);
      at += name.size();
      if (name == U"begin" || name == U"end" || name == U"color" || name == U"label") {
        at = after_argument(text, name == U"begin" ? after_argument(text, at + 1) : at + 1) - 1;
        if (name == U"begin" || name == U"end") outline += U'|';
      }
      const auto found = std::ranges::find(kept, name, &std::pair<Text, char32_t>::first);
      if (found != kept.end()) outline += found->second;
    } else if (Text(U"<>≤≥≠≈").find(text[at]) != absent) {
      outline += U'=';
    } else if (!is_space(text[at]) && Text(U"{}$~").find(text[at]) == absent) {
      outline += text[at];
    }
  }
  return outline;
}

std::size_t figures_in(Text text, std::size_t from = 0) {
  return std::min(text.find_first_not_of(U"0123456789", from), text.size()) - from;
}

/// The book that a heading or a caption names, and the first number under a root.
ExampleClues clues_in_words(Text words) {
  ExampleClues clues;
  const std::u32string outline = outline_of(words);
  const std::string plain = lower_case(to_utf8(outline));
  const bool is_abaci = plain.find("abac") != std::string::npos;
  if (is_abaci != (plain.find("practica") != std::string::npos))
    clues.book = is_abaci ? Book::liber_abaci : Book::practica;
  const std::size_t root = outline.find(U'√');
  const std::size_t count = root == absent ? 0 : figures_in(outline, root + 1);
  if (count > 0 && count <= max_table_digits)
    clues.n = from_decimal(to_utf8(outline.substr(root + 1, count)));
  return clues;
}

/// The number in a table's row of bold digits, and the cells that are one digit with a subscript.
ExampleClues clues_in_table(Text table) {
  ExampleClues clues;
  std::string bold;
  bool is_all_bold = true;
  const std::u32string outline = outline_of(table) + U"|";
  for (std::size_t at = 0, end = 0; at < outline.size(); at = end + 1) {
    end = outline.find_first_of(U"&;|", at);
    const std::string cell = to_utf8(outline.substr(at, end - at));
    if (cell.size() == 2 && cell[0] == '!' && is_figure(outline[at + 1])) {
      bold += cell[1];
    } else {
      is_all_bold = is_all_bold && cell.empty();
    }
    if (cell.size() > 2 && cell.size() < 6 && is_figure(outline[at]) && cell[1] == '_' &&
        figures_in(outline, at + 2) == cell.size() - 2)
      clues.cells.emplace(cell[0] - '0', std::stoi(cell.substr(2)));
    if (outline[end] == U'&') continue;
    if (is_all_bold && bold.size() > 1 && bold.size() <= max_table_digits && !clues.n)
      clues.n = from_decimal(bold);
    bold.clear();
    is_all_bold = true;
    if (outline[end] != U'|') continue;
    if (clues.n) return clues;
    clues.cells.clear();
  }
  return {};
}

class TexScanner {
 public:
  TexScanner(std::string_view source, const std::string& file)
      : source_(code_points(source)), text_(without_comments(source_)), file_(file) {
    for (std::size_t i = 0; i < text_.size(); ++i) {
      if (text_[i] == U'\n') line_ends_.push_back(i);
    }
  }

  std::vector<TexFormula> all() && {
    const std::size_t body = text_.find(U"\\begin{document}");
    for (at_ = body == absent ? 0 : body; at_ < text_.size();) {
      if (text_[at_] == U'\\') {
        command();
      } else if (text_[at_] == U'$') {
        const Text mark = Text(text_).substr(at_).starts_with(U"$$") ? U"$$" : U"$";
        at_ += mark.size();
        formula_up_to(mark);
      } else if (text_[at_++] == U'\n') {
        const std::size_t next = source_.find_first_not_of(U" \t", at_);
        if (next != absent && source_[next] == U'\n') ++paragraph_;
      }
    }
    return std::move(formulas_);
  }

 private:
  std::size_t line_at(std::size_t at) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(line_ends_, at) - line_ends_.begin()) +
           1;
  }

  Text argument() {
    if (at_ < text_.size() && text_[at_] == U'*') ++at_;
    if (at_ < text_.size() && text_[at_] == U'[')
      at_ = std::min(text_.find(U']', at_), text_.size() - 1) + 1;
    const std::size_t start = std::exchange(at_, after_argument(text_, at_));
    return Text(text_).substr(start, at_ - start);
  }

  /// Where `mark` next stands outside braces.
  std::size_t end_at(Text mark) const {
    for (std::size_t at = at_; at < text_.size();) {
      if (Text(text_).substr(at).starts_with(mark)) return at;
      at = text_[at] == U'{' ? after_argument(text_, at) : at + (text_[at] == U'\\' ? 2 : 1);
    }
    refuse("{}:{}: what starts here has no {}", file_, line_at(at_), to_utf8(mark));
  }

  void command() {
    const Text name = command_at(text_, at_);
    at_ += 1 + name.size();
    if (name == U"(" || name == U"[") return formula_up_to(name == U"(" ? U"\\)" : U"\\]");
    if (name == U"item" || name == U"par") ++paragraph_;
    if (name == U"begin") environment(std::u32string(argument()));
    if (name == U"end" && argument() == U"{document}") at_ = text_.size();
    if (name == U"verb" && at_ < text_.size())
      at_ = std::min(source_.find(source_[at_], at_ + 1), text_.size()) + 1;
    if (name == U"url" || name == U"newcommand" || name == U"renewcommand") {
      argument();
      if (name != U"url") argument();
    }
    if (!name.ends_with(U"section")) return;
    const ExampleClues heading = clues_in_words(argument());
    if (name == U"section") section_book_ = heading.book;
    if (name == U"subsubsection" && !heading.n) return;
    example_ = {heading.n, heading.book ? heading.book : section_book_};
    section_start_ = formulas_.size();
    ++paragraph_;
  }

  void environment(const std::u32string& name) {
    const std::u32string end_mark = U"\\end" + name;
    const auto is_any = [&](std::initializer_list<Text> stems) {
      return std::ranges::any_of(
          stems, [&](Text stem) { return name.starts_with(U"{" + std::u32string(stem)); });
    };
    if (is_any({U"verbatim", U"lstlisting", U"comment"})) {
      at_ = std::min(text_.find(end_mark, at_), text_.size());
    } else if (is_any({U"equation", U"align", U"eqnarray", U"gather", U"multline", U"displaymath",
                       U"math"})) {
      if (is_any({U"alignat"})) argument();
      formula_up_to(end_mark);
    } else if (is_any({U"figure", U"table", U"tabular"}) && at_ >= float_end_) {
      const std::size_t end = text_.find(end_mark, at_);
      float_end_ = std::min(end, text_.size());
      find_example(Text(text_).substr(at_, float_end_ - at_), !is_any({U"tabular"}));
    }
  }

  /// A figure's example stays the current one after it. The first of a section that names none also
  /// serves the formulas before it.
  void find_example(Text body, bool may_have_caption) {
    ExampleClues found =
        clues_in_table(may_have_caption ? body : body.substr(after_argument(body, 0)));
    ExampleClues caption;
    if (const std::size_t at = body.find(U"\\caption"); at != absent)
      caption = clues_in_words(body.substr(at, after_argument(body, at + 8) - at));
    if (!found.n) found.n = caption.n;
    if (!found.n) return;
    found.book = caption.book ? caption.book : example_.book;
    if (found.cells.empty() && found.n == example_.n) found.cells = example_.cells;
    for (std::size_t i = section_start_; !example_.n && i < formulas_.size(); ++i)
      formulas_[i].example = found;
    example_ = found;
  }

  void formula_up_to(Text mark) {
    const std::size_t end = end_at(mark);
    std::size_t start = at_;
    std::u32string before;
    bool is_numbered = false;
    for (std::size_t at = at_, stop = 0; at < end; at = stop + 2) {
      stop = at;
      while (stop < end && !Text(text_).substr(stop).starts_with(U"\\\\"))
        stop += text_[stop] == U'\\' ? 2U : 1U;
      stop = std::min(stop, end);
      std::u32string row = outline_of(Text(text_).substr(at, stop - at));
      std::erase_if(row, [](char32_t c) { return c == U'&' || c == U'|'; });
      const std::size_t label = figures_in(row);
      const bool has_label = label > 0 && row[label] == U':';
      if (has_label) row.erase(0, label + 1);
      if (!goes_on(before, row)) {
        add(start, at, before, is_numbered);
        before.clear();
        start = at;
        is_numbered = has_label;
      }
      before += row;
    }
    add(start, end, before, is_numbered);
    at_ = end + mark.size();
  }

  static bool goes_on(Text before, Text row) {
    if (before.empty() || row.empty()) return false;
    return Text(U"=+-*").find(before.back()) != absent || Text(U"=+*").find(row[0]) != absent ||
           (row[0] == U'-' && (before.find(U'=') == absent || row.find(U'=') == absent));
  }

  void add(std::size_t start, std::size_t end, Text outline, bool is_numbered) {
    if (outline.find(U'=') == absent) return;
    formulas_.push_back({to_utf8(text_.substr(start, end - start)), line_at(start), paragraph_,
                         is_numbered, example_});
  }

  std::u32string source_;
  std::u32string text_;
  const std::string& file_;
  std::vector<std::size_t> line_ends_;
  std::size_t at_ = 0;
  std::size_t float_end_ = 0;
  std::size_t paragraph_ = 0;
  std::size_t section_start_ = 0;  ///< among the formulas
  std::optional<Book> section_book_;
  ExampleClues example_;
  std::vector<TexFormula> formulas_;
};

}  // namespace

std::vector<TexFormula> formulas_in(std::string_view source, const std::string& file) {
  return TexScanner(source, file).all();
}

}  // namespace fibsqrt::detail
