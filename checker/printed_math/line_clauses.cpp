#include "checker/printed_math/line_clauses.hpp"

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

#include "checker/io/text.hpp"
#include "checker/printed_math/line_text.hpp"

namespace fibsqrt::detail {
namespace {

bool states_something(const std::vector<Token>& clause) {
  static const std::set<std::string> statements{"all", "same", "eq1", "eq2", "&&", "||", "⇒"};
  return std::ranges::any_of(
      clause, [](const Token& it) { return is_relation(it) || statements.contains(it.text); });
}

}  // namespace

bool is_relation(const Token& token) {
  static const std::set<std::string> signs{"==", "!=", "<", "<=", ">", ">=", "≈"};
  return signs.contains(token.text);
}

bool Clauses::is_after_value() const {
  if (current_.empty() || is_after_callee_) return false;
  return current_.back().kind != Token::Kind::symbol || current_.back().text == ")";
}

bool Clauses::ends_in_loose_number() const {
  return !current_.empty() && current_.back().kind == Token::Kind::number &&
         !states_something(current_) && !starts_after_words_ &&
         std::ranges::count(current_, Token::Kind::name, &Token::kind) == 0;
}

void Clauses::add(const Token& token, bool is_callee) {
  // In "2 km = 2000 m" the words are a part of the value.
  if (is_after_words_ && is_after_value() && token.kind == Token::Kind::symbol &&
      token.text != "(" && token.text != ")" && token.text != "⇒")
    refuse_at(line_, token.offset, "words stand within a relation; write it in signs");
  if (is_after_value() && (token.kind != Token::Kind::symbol || token.text == "(")) {
    const bool is_after_number = current_.back().kind == Token::Kind::number;
    if (is_after_words_ || is_after_gap_) {
      if (!states_something(current_))
        refuse_at(line_, token.offset, "words stand within a relation; write it in signs");
      end_clause();
    } else if (!is_after_number || token.kind != Token::Kind::number ||
               (current_.size() > 1 && current_.end()[-2].text == "^")) {
      // On paper, r/2a is r/(2a).
      const bool is_tight =
          are_products_tight_ || (is_after_number && token.kind == Token::Kind::name && !is_callee);
      current_.push_back({Token::Kind::symbol, is_tight ? "·" : "*", token.offset, token.offset});
    }
  }
  if (current_.empty()) starts_after_words_ = is_after_words_ || is_after_gap_;
  is_after_words_ = is_after_gap_ = false;
  is_after_callee_ = is_callee;
  current_.push_back(token);
}

void Clauses::add_words(const std::string& words, std::size_t offset) {
  static const std::set<std::string> of_arithmetic{
      "twice",   "double", "half",          "times",  "plus",     "minus",   "less",      "over",
      "divided", "mod",    "modulo",        "root",   "square",   "squared", "cubed",     "not",
      "or",      "if",     "unless",        "about",  "negative", "hundred", "thousand",  "million",
      "percent", "dozen",  "approximately", "nearly", "false",    "wrong",   "remainder", "base"};
  std::istringstream stream(lower_case(words));
  for (std::string word; stream >> word; last_word_ = word) {
    // "Insert 96 twice" doubles nothing, and "in tens" only says where a number is written.
    const bool is_unit = word == "tens" || word == "hundreds" || word == "thousands";
    if ((of_arithmetic.contains(word) && !(word == "twice" && is_after_value())) ||
        (is_unit && last_word_ != "in"))
      refuse_at(line_, offset, quote(word) + " is not read; write it in signs");
    if (word == "largest" || word == "smallest") extreme_ = word;
    // "The largest α₀ in …" only names the digit.
    if (!extreme_.empty() && current_.size() == 1 && names_a_digit(current_[0].text))
      current_.clear();
  }
  is_after_words_ = true;
}

void Clauses::end_clause() {
  // A row of a table may start or end with the sign that joins it to another.
  if (!current_.empty() && current_.back().text == "==") current_.pop_back();
  if (!current_.empty() && current_.front().text == "==") current_.erase(current_.begin());
  if (current_.size() == 1 && current_[0].kind == Token::Kind::number && !starts_after_words_ &&
      !done_.empty())
    refuse_at(line_, current_[0].offset, "a number stands alone; decimals take a point");
  if (!current_.empty()) done_.push_back(std::exchange(current_, {}));
}

/// Turns the first inequality in a digit α of the root into "α is the largest digit with that".
void Clauses::state_extreme() {
  for (std::vector<Token>& clause : done_) {
    std::optional<Token> digit;
    bool is_inequality = false;
    for (const Token& it : clause) {
      if (it.text[0] == 'a' && names_a_digit(it.text) && (!digit || it.text < digit->text))
        digit = it;
      is_inequality = is_inequality || it.text[0] == '<' || it.text[0] == '>';
    }
    if (!digit || !is_inequality) continue;
    const std::size_t begin = clause.front().offset;
    const std::size_t end = clause.back().end;
    const auto sign = [](const char* text, std::size_t at) {
      return Token{Token::Kind::symbol, text, at, at};
    };
    clause.insert(
        clause.begin(),
        {{Token::Kind::name, extreme_, begin, begin}, sign("(", begin), *digit, sign(",", begin)});
    clause.insert(clause.end(),
                  {sign(")", end), sign("==", end), {Token::Kind::name, digit->text, end, end}});
    return;
  }
}

/// In "a ≥ 4, r > 0 ⇒ …" all that stands before the arrow is assumed.
void Clauses::join_implication() {
  std::vector<Token> whole;
  for (const std::vector<Token>& clause : done_) {
    if (!whole.empty())
      whole.push_back({Token::Kind::symbol, "&&", whole.back().end, whole.back().end});
    whole.insert(whole.end(), clause.begin(), clause.end());
  }
  const auto arrows = std::ranges::count(whole, "⇒", &Token::text);
  if (arrows > 1) refuse_at(line_, whole[0].offset, "a line may have only one ⇒");
  if (arrows == 1) done_ = {whole};
}

std::vector<std::vector<Token>> Clauses::finish(std::size_t end) && {
  end_clause();
  if (std::ranges::any_of(done_, states_something)) {
    std::erase_if(done_, [](const auto& clause) { return !states_something(clause); });
    if (!extreme_.empty()) state_extreme();
    join_implication();
  } else {
    done_.resize(1);
  }
  for (std::vector<Token>& clause : done_) {
    const std::size_t last = &clause == &done_.back() ? end : clause.back().end;
    clause.push_back({Token::Kind::end, "", last, last});
  }
  return std::move(done_);
}

}  // namespace fibsqrt::detail
