#include "checker/printed_math/tex_source.hpp"

#include <algorithm>
#include <regex>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

using Text = std::u32string_view;

constexpr std::size_t absent = Text::npos;

/// Where the text that \iffalse hides from `at` on comes to its \else or its \fi.
std::size_t end_of_false(Text text, std::size_t at) {
  for (int depth = 0; (at = text.find(U'\\', at)) != absent;) {
    const Text name = command_at(text, at);
    at += 1 + name.size();
    if (name.starts_with(U"if") && name != U"iff" && name != U"ifthenelse") ++depth;
    if ((name == U"fi" && --depth == 0) || (name == U"else" && depth == 1)) return at;
  }
  return text.size();
}

/// With spaces for its comments, for the heights of rows and for what \iffalse hides, so that all
/// else keeps its place.
std::u32string without_comments(std::u32string text) {
  const auto hide = [&](std::size_t from, std::size_t end) {
    for (; from < std::min(end, text.size()); ++from)
      text[from] = text[from] == U'\n' ? U'\n' : U' ';
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == U'\\') {
      // \\[2pt] ends a row as \\ does.
      if (text.compare(++at, 2, U"\\[") == 0) hide(at + 1, text.find(U']', at) + 1);
    } else if (text[at] == U'%') {
      hide(at, text.find(U'\n', at));
    }
  }
  for (std::size_t at = 0; (at = text.find(U"\\iffalse", at)) != absent;)
    hide(at, end_of_false(text, at));
  return text;
}

/// A rough form of it, with < for an inequality and = for any other relation. Spaces, braces and
/// most commands vanish.
std::u32string outline_of(Text text) {
  static const std::map<Text, char32_t> kept = [] {
    std::map<Text, char32_t> signs{{U"cdot", U'*'}, {U"times", U'*'}, {U"colon", U':'},
                                   {U"sqrt", U'√'}, {U"alpha", U'α'}, {U"beta", U'β'}};
    for (const auto* name :
         {U"le", U"leq", U"leqq", U"leqslant", U"ge", U"geq", U"geqq", U"geqslant", U"lt", U"gt"})
      signs[name] = U'<';
    for (const auto* name :
         {U"ne", U"neq", U"approx", U"equiv", U"sim", U"simeq", U"cong", U"doteq", U"ll", U"gg",
          U"nleq", U"ngeq", U"lesssim", U"gtrsim", U"mid"})
      signs[name] = U'=';
    return signs;
  }();
  std::u32string outline;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == U'\\') {
      const Text name = command_at(text, at);
      at += name.size();
      if (name == U"begin" || name == U"end" || name.ends_with(U"color") || name == U"label")
        at = after_argument(text, name == U"begin" ? after_argument(text, at + 1) : at + 1) - 1;
      if (kept.contains(name)) outline += kept.at(name);
    } else if (Text(U"<>≤≥≠≈≡").find(text[at]) != absent) {
      outline += Text(U"<>≤≥").find(text[at]) != absent ? U'<' : U'=';
    } else if (!is_space(text[at]) && Text(U"{}$~&").find(text[at]) == absent) {
      outline += text[at];
    }
  }
  return outline;
}

bool has_relation(Text outline) { return outline.find_first_of(U"=<") != absent; }

/// The length of the label that starts a row's outline, as "3:" does, or else 0.
std::size_t label_in(Text outline, Text row) {
  static const std::regex label(R"(\d(:|\\colon)[^\d])");
  const std::size_t figures = std::min(outline.find_first_not_of(U"0123456789"), outline.size());
  const bool has_label = figures > 0 && outline.substr(figures).starts_with(U':') &&
                         std::regex_search(to_utf8(row.substr(0, 200)), label);
  return has_label ? figures + 1 : 0;
}

/// The book that a heading or a caption names, and the first number whose root it names.
ExampleClues clues_in_words(Text words) {
  ExampleClues clues;
  const std::u32string outline = outline_of(words);
  const std::string plain = lower_case(to_utf8(outline));
  const bool is_abaci = plain.find("abac") != std::string::npos;
  if (is_abaci != (plain.find("practica") != std::string::npos))
    clues.book = is_abaci ? Book::liber_abaci : Book::practica;
  static const std::regex root(R"((?:√|rootof)(\d{1,3}(?:,\d{3}){1,66}|\d{1,200})(?!\d))");
  if (std::smatch found; std::regex_search(plain, found, root)) {
    std::string digits = found[1];
    std::erase(digits, ',');
    if (digits.size() <= max_table_digits) clues.n = from_decimal(digits);
  }
  return clues;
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
      } else if (is_letter(text_[at_])) {
        word();
      } else if (text_[at_] == U'.') {
        ++at_;
        extreme_.clear();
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

  void word() {
    const std::size_t start = at_;
    while (at_ < text_.size() && is_letter(text_[at_])) ++at_;
    const std::string found = lower_case(to_utf8(text_.substr(start, at_ - start)));
    if (found == "largest" || found == "smallest") extreme_ = found;
    last_words_ =
        last_words_.substr(last_words_.size() - std::min<std::size_t>(last_words_.size(), 20)) +
        found;
    leaves_out_squares_ = leaves_out_squares_ || last_words_.ends_with("notaperfectsquare") ||
                          last_words_.ends_with("nonsquare");
  }

  /// "The smallest α₀ so that (\ref{…}) holds" says more of the equation with that label.
  void refer_to(Text label) {
    for (TexFormula& it : formulas_) {
      if (it.extreme.empty() && it.text.find("\\label" + to_utf8(label)) != std::string::npos)
        it.extreme = std::exchange(extreme_, "");
    }
  }

  void command() {
    const Text name = command_at(text_, at_);
    at_ += 1 + name.size();
    if ((name == U"ref" || name == U"eqref") && !extreme_.empty()) refer_to(argument());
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
    if (name == U"section") {
      section_book_ = heading.book;
      leaves_out_squares_ = false;
    }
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
    } else if (is_any({U"figure", U"table"})) {
      float_end_ = std::min(text_.find(end_mark, at_), text_.size());
      find_example(at_, float_end_);
    } else if (is_any({U"tabular"})) {
      tabular(at_ - name.size() - Text(U"\\begin").size());
    }
  }

  /// The rows of the tabular or the array whose \begin is at `at`, unless it has another inside.
  std::optional<Text> rows_at(std::size_t at) const {
    const Text rest = Text(text_).substr(at);
    if (!rest.starts_with(U"\\begin{tabular}") && !rest.starts_with(U"\\begin{array}"))
      return std::nullopt;
    std::size_t start = rest.find(U'}') + 1;
    if (rest.substr(start).starts_with(U'[')) start = rest.find(U']', start) + 1;
    start = after_argument(rest, start);
    const Text rows = rest.substr(start, rest.find(U"\\end{", start) - start);
    return rows.find(U"\\begin{") == absent ? std::optional(rows) : std::nullopt;
  }

  std::size_t offset_of(Text part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

  /// The first of Fibonacci's tables that begins between two offsets.
  std::shared_ptr<const TexTable> table_within(std::size_t from, std::size_t end) const {
    const Text before_end = Text(text_).substr(0, end);
    for (; (from = before_end.find(U"\\begin{", from)) != absent; ++from) {
      const std::optional<Text> rows = rows_at(from);
      std::optional<TexTable> table =
          rows ? read_tex_table(*rows, line_at(offset_of(*rows))) : std::nullopt;
      if (table) return std::make_shared<const TexTable>(std::move(*table));
    }
    return nullptr;
  }

  TexFormula& push(TexFormula::Kind kind, std::string text, std::size_t start) {
    return formulas_.emplace_back(TexFormula{kind, std::move(text), line_at(start), paragraph_,
                                             example_, leaves_out_squares_});
  }

  void tabular(std::size_t begin) {
    const std::optional<Text> rows = rows_at(begin);
    if (!rows) return;
    if (const auto table = table_within(begin, at_)) {
      if (begin >= float_end_) find_example(begin, at_);
      push(TexFormula::Kind::table, "", begin).example.table = table;
      at_ = offset_of(*rows) + rows->size();
      return;
    }
    for (auto& [text, line] : relations_in_columns(*rows, line_at(offset_of(*rows))))
      push(TexFormula::Kind::columns, std::move(text), begin).line = line;
  }

  /// A figure's example stays the current one after it. The first of a section that names none also
  /// serves the formulas before it.
  void find_example(std::size_t from, std::size_t end) {
    const Text body = Text(text_).substr(from, end - from);
    ExampleClues found;
    if (const std::size_t at = body.find(U"\\caption"); at != absent)
      found = clues_in_words(body.substr(at, after_argument(body, at + 8) - at));
    found.has_caption = found.n.has_value();
    found.table = table_within(from, end);
    if (!found.has_example()) return;
    if (!found.book) found.book = example_.book;
    if (!found.table && example_.table && found.n == from_decimal(example_.table->grid.radicand))
      found.table = example_.table;
    if (!found.n) found.n = example_.n;
    for (std::size_t i = section_start_; !example_.has_example() && i < formulas_.size(); ++i)
      formulas_[i].example = found;
    example_ = found;
  }

  void formula_up_to(Text mark) {
    const std::size_t end = end_at(mark);
    if (const auto table = table_within(at_, end)) {
      push(TexFormula::Kind::stage, "", at_).example.table = table;
      at_ = end + mark.size();
      return;
    }
    const std::size_t first = formulas_.size();
    std::size_t start = at_;
    std::u32string before;
    bool is_numbered = false;
    for (std::size_t at = at_, stop = 0; at < end; at = stop + 2) {
      stop = at;
      while (stop < end && !Text(text_).substr(stop).starts_with(U"\\\\"))
        stop += text_[stop] == U'\\' ? 2U : 1U;
      stop = std::min(stop, end);
      const Text source = Text(text_).substr(at, stop - at);
      std::u32string row = outline_of(source);
      const std::size_t label = label_in(row, source);
      row.erase(0, label);
      if (!goes_on(before, row)) {
        add(start, at, before, is_numbered);
        before.clear();
        start = at;
        is_numbered = label > 0;
      }
      before += row;
    }
    add(start, end, before, is_numbered);
    if (formulas_.size() == first + 1) formulas_.back().is_inline = mark == U"$" || mark == U"\\)";
    if (before.ends_with(U'.')) extreme_.clear();
    at_ = end + mark.size();
  }

  static bool goes_on(Text before, Text row) {
    if (before.empty() || row.empty()) return false;
    return Text(U"=<+-*").find(before.back()) != absent || Text(U"=<+*").find(row[0]) != absent ||
           (row[0] == U'-' && (!has_relation(before) || !has_relation(row)));
  }

  void add(std::size_t start, std::size_t end, Text outline, bool is_numbered) {
    using enum TexFormula::Kind;
    if (!has_relation(outline) && outline.find_first_of(U"_n") == absent) return;
    push(has_relation(outline) ? relation : fragment, to_utf8(text_.substr(start, end - start)),
         start)
        .is_numbered = is_numbered;
    if (!has_relation(outline) || outline.find(U'α') == absent) return;
    // "The largest α₀" is said before its inequality, or else between that and "α₀ = 4".
    if (outline.find(U'<') != absent) last_inequality_ = formulas_.size() - 1;
    const bool gives_digit =
        outline.starts_with(U'α') && outline.find_first_not_of(U"α_=.,0123456789") == absent;
    if (last_inequality_ && !extreme_.empty() &&
        (gives_digit || last_inequality_ == formulas_.size() - 1) &&
        formulas_[*last_inequality_].paragraph == paragraph_)
      formulas_[*last_inequality_].extreme = std::exchange(extreme_, "");
  }

  std::u32string source_;
  std::u32string text_;
  const std::string& file_;
  std::vector<std::size_t> line_ends_;
  std::size_t at_ = 0;
  std::size_t float_end_ = 0;
  std::size_t paragraph_ = 0;
  std::size_t section_start_ = 0;               ///< among the formulas
  std::optional<std::size_t> last_inequality_;  ///< in a digit α, also among the formulas
  std::string extreme_;     ///< "largest" or "smallest", if this sentence has that word
  std::string last_words_;  ///< with no spaces
  bool leaves_out_squares_ = false;
  std::optional<Book> section_book_;
  ExampleClues example_;
  std::vector<TexFormula> formulas_;
};

}  // namespace

std::vector<TexFormula> formulas_in(std::string_view source, const std::string& file) {
  return TexScanner(source, file).all();
}

}  // namespace fibsqrt::detail
