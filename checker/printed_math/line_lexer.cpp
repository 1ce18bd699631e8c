#include "checker/printed_math/line_lexer.hpp"

#include <algorithm>
#include <set>

#include "checker/io/error.hpp"
#include "checker/io/syntax.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_clauses.hpp"
#include "checker/printed_math/line_scope.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

using enum Token::Kind;

constexpr std::u32string_view subscript_digits = U"₀₁₂₃₄₅₆₇₈₉";
constexpr std::u32string_view vulgar_fractions = U"½⅓⅔¼¾⅕⅙⅛";
constexpr std::size_t nowhere = std::u32string_view::npos;

class LineLexer {
 public:
  LineLexer(std::string_view line, const Reading& reading)
      : line_(line),
        points_(code_points(line)),
        reading_(reading),
        signs_(signs_of(line, reading.is_tex)),
        text_(signs_.text),
        out_(line, is(AlternativeReading::product_is_all_of_divisor), reading.extreme) {}

  std::vector<std::vector<Token>> whole() && {
    label();
    while (at_ < text_.size()) item();
    return std::move(out_).finish(signs_.offsets.back());
  }

 private:
  bool is(AlternativeReading way) const { return reading_.otherwise == way; }
  char32_t peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : U'\0';
  }
  bool accept(char32_t c) { return peek() == c && ++at_ > 0; }
  bool is_among(std::u32string_view signs) const { return signs.find(peek()) != nowhere; }
  void skip_spaces() {
    while (accept(U' ')) continue;
  }
  std::size_t figures_at(std::size_t ahead) const {
    std::size_t count = 0;
    while (is_figure(peek(ahead + count))) ++count;
    return count;
  }
  std::string take(std::size_t count) {
    return to_utf8(text_.substr(std::exchange(at_, at_ + count), count));
  }
  std::size_t offset(std::size_t at) const { return signs_.offsets.at(std::min(at, text_.size())); }
  [[noreturn]] void fail(std::size_t at, const std::string& message) const {
    refuse_at(line_, offset(at), message);
  }

  /// A token for the signs from `start_` to here.
  void emit(Token::Kind kind, std::string text, bool is_callee = false) {
    out_.add({kind, std::move(text), offset(start_), offset(std::max(at_, start_ + 1) - 1) + 1},
             is_callee);
  }
  void open_call(const std::string& function) {
    emit(name, function, true);
    emit(symbol, "(");
  }

  /// Whether the user's text has no space between two signs.
  bool touch(std::size_t first, std::size_t second) const {
    const std::u32string_view between =
        std::u32string_view(points_).substr(offset(first), offset(second) - offset(first));
    return std::ranges::none_of(between, is_space);
  }

  /// Passes over "3: ". In 100 : 4 or 100:4 the colon may divide, so that is no label.
  void label() {
    skip_spaces();
    const std::size_t colon = at_ + figures_at(0);
    if (colon == at_ || peek(figures_at(0)) != U':' || !touch(at_, colon)) return;
    if (is_figure(peek(figures_at(0) + 1)) && touch(colon, colon + 1)) return;
    at_ = colon + 1;
  }

  void item() {
    start_ = at_;
    if (accept(U' ') || accept(U'{') || accept(U'}')) return;
    if (accept(U'\n')) return out_.end_row(), label();
    if (accept(wide_gap)) return out_.add_gap();
    if (accept(words_begin)) return words_up_to(text_.find(words_end, at_));
    if (is_among(U"(⌊⌈")) return bracketed();
    if (is_among(U")⌋⌉")) unbalanced(at_, "this bracket closes none");
    if (is_figure(peek()) || is_among(vulgar_fractions) || peek() == fraction_sign)
      return numbers();
    if (is_letter(peek()) || is_among(U"αβ")) return word();
    if (accept(U'√')) {
      open_call("sqrt");
      argument(reading_.is_tex && has_short_scripts());
      return emit(symbol, ")");
    }
    if (peek() == U'^' || is_among(superscript_digits)) return exponent();
    sign();
  }

  void sign() {
    static const std::vector<std::pair<std::u32string_view, std::string>> spellings{
        {U"=>", "⇒"},  {U"==", "=="}, {U"<=", "<="}, {U">=", ">="}, {U"!=", "!="},
        {U"&&", "&&"}, {U"||", "||"}, {U"**", "^"},  {U"=", "=="},  {U"≤", "<="},
        {U"≥", ">="},  {U"≠", "!="},  {U"≈", "≈"},   {U"⇒", "⇒"}};
    const std::vector<Token>& clause = out_.current();
    const bool is_let = clause.size() > 1 && clause.end()[-2].text == "let";
    if (depth_ == 0 && (is_among(U",.") || (peek() == U';' && bound_.empty()))) {
      const std::size_t next = std::min(text_.find_first_not_of(U"{} ", at_ + 1), text_.size());
      if (is_figure(peek(next - at_)) && (touch(at_, next) || out_.ends_in_loose_number()))
        fail(at_, "this is no mark of thousands, and decimals take a point after a digit");
      ++at_;
      return out_.end_clause();
    }
    for (const auto& [written, meant] : spellings) {
      if (!text_.substr(at_).starts_with(written)) continue;
      // A relation that goes on in the next row may have its sign in both.
      const bool repeats =
          at_ > 0 && !clause.empty() && clause.back().text == meant &&
          text_.substr(0, at_).find_last_of(U'\n') + 1 > text_.find_last_of(written, at_ - 1);
      at_ += written.size();
      if (!repeats) emit(symbol, is_let ? "=" : meant);
      return;
    }
    if (!is_among(U"+-*/%<>!?:,;@"))
      fail(at_, "unexpected " + quote(to_utf8(text_.substr(at_, 1))));
    emit(symbol, take(1));
  }

  [[noreturn]] void unbalanced(std::size_t at, const std::string& message) const {
    try {
      fail(at, message);
    } catch (const std::invalid_argument& error) {
      throw Unbalanced(error.what());
    }
  }

  void words_up_to(std::size_t end) {
    std::string words;
    const std::u32string_view all = text_.substr(at_, end - at_);
    for (; at_ < std::min(end, text_.size()); ++at_)
      words += is_letter(peek()) ? static_cast<char>(peek()) : ' ';
    accept(words_end);
    // \text may also set a number or a sign. Only a label, or a number among words, is a remark.
    const bool is_label = all.find(U':') != nowhere && !out_.is_after_value();
    if (all.find_first_of(U"+*/=<>^$\\") != nowhere ||
        (!is_label && std::ranges::none_of(all, is_letter) &&
         all.find_first_not_of(U"{} ,.\n") != nowhere))
      fail(start_, "arithmetic in \\text is not read");
    out_.add_words(words, offset(start_));
  }

  /// Whether the brackets here hold only words, as "(in tens)" does. If so, it passes over them.
  bool passes_remark() {
    const std::size_t end = text_.find(U')', at_);
    const std::u32string_view inside = text_.substr(at_ + 1, end - at_ - 1);
    const bool has_words =
        reading_.is_tex
            ? inside.starts_with(words_begin) && inside.ends_with(words_end)
            : inside.size() > 4 && inside.find(U' ', 1) < inside.size() - 1 &&
                  std::ranges::all_of(inside, [](char32_t c) { return is_letter(c) || c == U' '; });
    if (end == nowhere || !has_words) return false;
    at_ = end + 1;
    while (depth_ == 0 && accept(U')')) continue;
    return true;
  }

  void bracketed(bool is_call = false) {
    if (!is_call && passes_remark()) return;
    const std::size_t open = at_++;
    if (++depth_ > max_nesting)
      fail(open, fmt::format("nested too deeply: the limit is {}", max_nesting));
    const std::size_t kind = std::u32string_view(U"(⌊⌈").find(text_[open]);
    if (kind > 0) emit(name, kind == 1 ? "floor" : "ceil", true);
    emit(symbol, "(");
    const std::size_t first = out_.current().size() - 1;
    const bool outer_call = std::exchange(is_in_call_, is_call || is_in_call_);
    bool is_list = false;
    for (; !is_among(U")⌋⌉"); item()) {
      if (at_ >= text_.size()) unbalanced(open, "this bracket is not closed");
      is_list = is_list || (peek() == U',' && !is_call);
    }
    if (peek() != std::u32string_view(U")⌋⌉").at(kind))
      unbalanced(open, "this bracket is not closed");
    is_in_call_ = outer_call;
    --depth_;
    start_ = at_++;
    emit(symbol, ")");
    std::vector<Token>& clause = out_.current();
    if (is_list && first < clause.size())
      clause.insert(clause.begin() + static_cast<std::ptrdiff_t>(first),
                    {name, "list", offset(open), offset(open)});
  }

  /// What a root, a fraction or a power takes: a group in braces, or else one thing.
  void argument(bool is_one_digit) {
    skip_spaces();
    start_ = at_;
    if (at_ >= text_.size()) fail(at_, "expected a number, a name or '(', found the end");
    if (++depth_ > max_nesting)
      fail(at_, fmt::format("nested too deeply: the limit is {}", max_nesting));
    if (peek() == U'{') {
      const std::size_t end = after_argument(text_, at_);
      emit(symbol, "(");
      const std::u32string_view whole = std::exchange(text_, text_.substr(0, end));
      while (at_ < end) item();
      text_ = whole;
      emit(symbol, ")");
    } else if (is_figure(peek()) && is_one_digit) {
      emit(number, take(1));
    } else if (is_figure(peek()) && !(is(AlternativeReading::root_covers_fraction) && fraction())) {
      numeral();
    } else if (start_ == at_) {
      item();
    }
    --depth_;
  }

  bool has_short_scripts() const { return reading_.is_tex != is(AlternativeReading::scripts); }

  void exponent() {
    if (accept(U'^')) {
      emit(symbol, "^");
      if (peek() == U'{' || is_figure(peek())) argument(has_short_scripts());
      return;
    }
    std::string digits;
    for (; is_among(superscript_digits); ++at_)
      digits += std::to_string(superscript_digits.find(peek()));
    emit(symbol, "^");
    emit(number, digits);
  }

  /// The digits of a subscript, or "".
  std::string subscript_here(bool may_be_typed) {
    std::string digits;
    for (; is_among(subscript_digits); ++at_)
      digits += std::to_string(subscript_digits.find(peek()));
    if (!digits.empty() || !may_be_typed || !accept(U'_')) return digits;
    const bool has_braces = accept(U'{');
    if (figures_at(0) == 0 || (has_braces && peek(figures_at(0)) != U'}'))
      fail(at_, "a subscript must be a number");
    digits = take(has_braces ? figures_at(0) : 1);
    if (has_braces) ++at_;
    return digits;
  }

  /// A name of one letter, as a, p′, a₁ or a_{i+1}.
  void letter() {
    std::string text = take(1);
    if (accept(U'\'') || accept(U'′')) text += "'";
    for (const std::u32string_view index : {U"_i", U"_{i}", U"_{i+1}"}) {
      if (!text_.substr(at_).starts_with(index)) continue;
      at_ += index.size();
      return emit(name, text + (index.ends_with(U"1}") ? "_i+1" : "_i"));
    }
    const std::string index = subscript_here(true);
    emit(name, index.empty() ? text : text + "_" + index);
  }

  void word() {
    if (is_among(U"αβ")) {
      const std::string digit = take(1) == "α" ? "a" : "b";
      std::string index = subscript_here(true);
      if (index.empty() && is_figure(peek())) index = take(1);  // as a PDF gives it
      if (index.empty()) fail(start_, "a digit needs its subscript");
      return emit(name, digit + index);
    }
    const bool is_iterate = !reading_.has_case && is_among(U"ar") &&
                            (peek(1) == U'_' || subscript_digits.find(peek(1)) != nowhere);
    if (reading_.is_tex || is_iterate) return letter();
    std::size_t length = 0;
    while (is_letter(peek(length)) || is_figure(peek(length)) || peek(length) == U'_') ++length;
    std::string text = take(length);
    text += subscript_here(false);
    if (text.size() > 2 && text[1] == '_' && is_figure(static_cast<char32_t>(text[2])) &&
        !bound_.contains(text))
      text.erase(1, 1);
    skip_spaces();
    const std::vector<Token>& clause = out_.current();
    const bool is_bound =
        (!clause.empty() && clause.back().text == "let") ||
        (is_in_call_ && !clause.empty() && clause.back().text == "(" && peek() == U',');
    if (is_bound) bound_.insert(text);
    const bool is_variable = bound_.contains(text) || text.size() == 1 ||
                             (text.size() < 4 && is_figure(static_cast<char32_t>(text[1])));
    if (text == "let") return emit(name, text, true);
    if (text == "sqrt" && peek() != U'(') {
      open_call(text);
      argument(false);
      return emit(symbol, ")");
    }
    if (!is_variable && peek() == U'(' && (at_ == start_ + length || is_line_function(text))) {
      emit(name, text, true);
      return bracketed(true);
    }
    if (is_variable || out_.is_after_operator() || is_among(U"+-*/^=<>≤≥≠≈⇒"))
      return emit(name, text);
    out_.add_words(text, offset(start_));
  }

  /// Digits with their marks of thousands, or a number as a formula has it.
  std::string digits() {
    const std::size_t plain = figures_at(0);
    const bool is_grouped = peek(plain) == U'_' && figures_at(plain + 1) == 3;
    if (!reading_.is_tex &&
        (peek(plain) != U'_' || is_grouped != is(AlternativeReading::scripts))) {
      const Token token = word_at(to_utf8(text_), text_, at_);
      if (token.end > at_ + plain) return at_ = token.end, token.text;
    }
    std::string text = take(plain);
    const char32_t mark = peek();
    const auto has_group = [&](std::size_t ahead) {
      return peek(ahead) == mark && figures_at(ahead + 1) == 3 && peek(ahead + 4) != U'/' &&
             offset(at_ + ahead + 1) == offset(at_ + ahead) + 1 &&
             subscript_digits.find(peek(ahead + 4)) == nowhere;
    };
    const bool marks_thousands =
        mark == U' ' ||
        (mark == U',' && !is_in_call_ && !is(AlternativeReading::comma_marks_decimals)) ||
        (mark == U'.' && (has_group(4) || is(AlternativeReading::point_marks_thousands)));
    while (marks_thousands && plain <= 3 && text[0] != '0' && has_group(0))
      text += take(4).substr(1);
    return text;
  }

  /// One number: with decimals, or with subscripts that part its digits.
  void numeral() {
    std::vector<std::pair<std::string, std::string>> groups;
    for (std::size_t end = at_; true; end = at_) {
      while (!groups.empty() &&
             (is_among(U"{}") || (peek() == U' ' && !groups.back().second.empty())))
        ++at_;
      if (!is_figure(peek()) ||
          (!groups.empty() && !reading_.is_tex &&
           (groups.back().second.empty() || (at_ > end && peek(figures_at(0)) == U'/')))) {
        at_ = end;
        break;
      }
      std::string text = digits();
      groups.emplace_back(std::move(text), subscript_here(true));
    }
    const bool has_point =
        peek() == U'.' ||
        (peek() == U',' && is(AlternativeReading::comma_marks_decimals) && !is_in_call_);
    if (groups.size() == 1 && groups[0].second.empty() && has_point && is_figure(peek(1)) &&
        offset(at_ + 1) == offset(at_) + 1)
      return decimals(groups[0].first);
    const bool multiplies = is(AlternativeReading::digits_multiply) && groups.size() == 2 &&
                            !groups[1].second.empty() && groups[0].second != groups[1].second;
    if (groups.size() > 1) multiplies ? emit(symbol, "(") : open_call("join");
    for (const auto& [text, step] : groups) {
      if (&text != &groups[0].first) emit(symbol, multiplies ? "*" : ",");
      emit(number, text);
      if (step.empty()) continue;
      emit(symbol, "@");
      emit(number, step);
    }
    if (groups.size() > 1) emit(symbol, ")");
  }

  void decimals(const std::string& whole) {
    ++at_;
    const std::string part = take(figures_at(0));
    const bool goes_on =
        accept(U'…') || (text_.substr(at_).starts_with(U"...") && !take(3).empty());
    open_call(goes_on ? "dots" : "point");
    emit(number, whole + part);
    emit(symbol, ",");
    emit(number, std::to_string(part.size()));
    emit(symbol, ")");
  }

  /// The count of signs in a fraction of two whole numbers that starts here, or 0.
  std::size_t fraction_length() const {
    if (is_among(vulgar_fractions)) return 1;
    std::size_t length = figures_at(0);
    if (length > 0)
      return peek(length) == U'/' && figures_at(length + 1) > 0
                 ? length + 1 + figures_at(length + 1)
                 : 0;
    if (peek() != fraction_sign) return 0;
    length = 1;
    for (int part = 0; part < 2; ++part) {
      const std::size_t count = figures_at(length + 1);
      const bool has_braces = peek(length) == U'{' && count > 0 && peek(length + 1 + count) == U'}';
      if (!has_braces && !is_figure(peek(length))) return 0;
      length += has_braces ? count + 2 : 1;
    }
    return length;
  }

  /// Gives whether there is one. Only one that is typed with / has no brackets.
  bool fraction() {
    if (const std::size_t i = vulgar_fractions.find(peek()); i != nowhere) {
      ++at_;
      emit(symbol, "(");
      emit(number, std::string(1, std::string_view("11213111").at(i)));
      emit(symbol, "/");
      emit(number, std::string(1, std::string_view("23344568").at(i)));
    } else if (accept(fraction_sign)) {
      emit(symbol, "(");
      argument(true);
      emit(symbol, "/");
      argument(true);
    } else {
      if (fraction_length() == 0) return false;
      numeral();
      emit(symbol, take(1));
      numeral();
      return true;
    }
    emit(symbol, ")");
    return true;
  }

  /// Fractions that stand beside a number or a fraction are added to it, on either side.
  void numbers() {
    const std::size_t begin = offset(at_);
    const bool is_plain = is_figure(peek()) || fraction_length() > 0;
    bool was_fraction = fraction();
    if (!was_fraction) numeral();
    bool is_sum = false;
    for (std::size_t end = at_; is_plain; end = at_) {
      skip_spaces();
      const bool is_fraction = fraction_length() > 0;
      if (!is_fraction && !(was_fraction && is_figure(peek()))) {
        at_ = end;
        break;
      }
      start_ = at_;
      emit(symbol, is(AlternativeReading::fractions_multiply) && was_fraction ? "*" : "+");
      is_fraction ? static_cast<void>(fraction()) : numeral();
      was_fraction = is_fraction;
      is_sum = true;
    }
    if (!is_sum) return;
    std::vector<Token>& clause = out_.current();
    const auto is_own = [&](const Token& it) { return it.end > begin; };
    clause.insert(std::ranges::find_if(clause, is_own), {symbol, "(", begin, begin + 1});
    emit(symbol, ")");
  }

  std::string_view line_;
  std::u32string points_;
  Reading reading_;
  Signs signs_;
  std::u32string_view text_;
  Clauses out_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;
  int depth_ = 0;
  bool is_in_call_ = false;  ///< where a comma parts arguments
  std::set<std::string> bound_;
};

}  // namespace

bool looks_like_tex(std::string_view line) {
  return line.find_first_of("\\${") != std::string_view::npos;
}

std::vector<std::vector<Token>> lex_line(std::string_view line, const Reading& reading) {
  if (line.size() > max_formula_characters)
    refuse("the line is too long: the limit is {} bytes", max_formula_characters);
  return LineLexer(line, reading).whole();
}

}  // namespace fibsqrt::detail
