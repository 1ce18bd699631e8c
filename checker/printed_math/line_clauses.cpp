#include "checker/printed_math/line_clauses.hpp"

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

bool states_something(const std::vector<Token>& clause) {
  static const std::set<std::string> statements{"all", "same", "eq1", "eq2", "&&", "||"};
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

void Clauses::add(const Token& token, bool is_callee) {
  if (is_after_value() && (token.kind != Token::Kind::symbol || token.text == "(")) {
    const bool is_after_number = current_.back().kind == Token::Kind::number;
    if (is_after_words_) {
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
  if (current_.empty()) starts_after_words_ = is_after_words_;
  is_after_words_ = false;
  is_after_callee_ = is_callee;
  current_.push_back(token);
}

void Clauses::add_words(const std::string& words, std::size_t offset) {
  static const std::set<std::string> of_arithmetic{
      "twice",   "double", "half",   "times", "plus",     "minus",   "less",     "over",
      "divided", "mod",    "modulo", "root",  "square",   "squared", "cubed",    "not",
      "or",      "if",     "unless", "about", "negative", "hundred", "thousand", "million"};
  std::istringstream stream(lower_case(words));
  for (std::string word; stream >> word;) {
    // "Insert 96 twice" doubles nothing.
    if (of_arithmetic.contains(word) && !(word == "twice" && is_after_value()))
      refuse_at(line_, offset, quote(word) + " is not read; write it in signs");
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

std::vector<std::vector<Token>> Clauses::finish(std::size_t end) && {
  end_clause();
  if (std::ranges::any_of(done_, states_something)) {
    std::erase_if(done_, [](const auto& clause) { return !states_something(clause); });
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
