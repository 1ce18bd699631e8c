#pragma once

#include <string>
#include <vector>

#include "checker/io/lexer.hpp"

namespace fibsqrt::detail {

bool is_relation(const Token& token);

/// Gathers the tokens of a line into clauses, which commas, full stops and words part. It puts in
/// the sign of a product that has none.
class Clauses {
 public:
  /// `extreme` is as in a Reading.
  Clauses(std::string_view line, bool are_products_tight, std::string extreme)
      : line_(line), are_products_tight_(are_products_tight), extreme_(std::move(extreme)) {}

  /// `is_callee` is for the name of a function, which a bracket does not multiply.
  void add(const Token& token, bool is_callee = false);
  /// Words that may part two clauses. Refuses those that would change a value, such as "twice".
  void add_words(const std::string& words, std::size_t offset);
  /// A wide space, which parts two clauses unless a sign joins them.
  void add_gap() { is_after_gap_ = true; }
  /// The same. The words at the end of a row are a remark on that row.
  void end_row() {
    add_gap();
    is_after_words_ = false;
  }
  void end_clause();

  std::vector<Token>& current() { return current_; }
  bool is_after_value() const;
  bool is_after_operator() const { return !current_.empty() && !is_after_value(); }

  /// Whether the clause ends in a number, and has stated nothing of it.
  bool ends_in_loose_number() const;

  /// As lex_line() gives them.
  std::vector<std::vector<Token>> finish(std::size_t end) &&;

 private:
  void state_extreme();
  void join_implication();

  std::string_view line_;
  bool are_products_tight_;
  std::string extreme_;
  std::string last_word_;
  std::vector<std::vector<Token>> done_;
  std::vector<Token> current_;
  bool is_after_callee_ = false;
  bool is_after_words_ = false;
  bool is_after_gap_ = false;
  bool starts_after_words_ = false;
};

}  // namespace fibsqrt::detail
