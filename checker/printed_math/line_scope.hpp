#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "checker/contract/oracle.hpp"
#include "checker/manuscript/case.hpp"
#include "checker/printed_math/quantity.hpp"

namespace fibsqrt::detail {

/// A line that refers to something that is not there is false, however it goes on.
struct UndefinedValue : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct LineFunction {
  std::string_view name;
  std::size_t least_arguments;
  std::size_t most_arguments;
  std::string_view meaning;  ///< as the evidence explains it; empty if it needs no words
};

bool is_line_function(std::string_view name);

/// Refuses an unknown name.
const LineFunction& line_function(std::string_view name);

/// Refuses a value that is not whole, or is beyond least..most.
int small_whole(const Quantity& value, int least, int most);

/// The names of §5 from a start a: N, a and r, and the engine's iterates from a₀ and r₀ to the
/// `last`.
std::map<std::string, Quantity> names_of_iterates(const Rational& n, const Rational& start,
                                                  int last = 2);

/// What a line speaks of.
struct LineContext {
  const Case* example = nullptr;
  const std::vector<Case>* cases = nullptr;    ///< all that there are
  std::map<std::string, Quantity> names = {};  ///< these come before the example's
  bool is_table_known = true;                  ///< the author's table has the engine's steps
  bool checks_subscripts = true;
};

/// What the names, the subscripts and the functions of a line stand for. Each that belongs to a
/// case is refused without one.
class LineScope {
 public:
  explicit LineScope(const LineContext& context);

  Quantity named(const std::string& name) const;
  /// `digits`, provided that this step writes them.
  Rational subscripted(const Quantity& digits, const Quantity& step) const;
  /// Any function but those that bind a digit.
  Quantity call(const std::string& name, const std::vector<Quantity>& arguments) const;

 private:
  void require_case(std::string_view what) const;
  std::vector<Cell> cells_of(int step) const;
  Rational about_table(const std::string& name, int argument) const;
  Rational count_cases(Book book, const std::vector<Quantity>& numbers) const;

  const LineContext& context_;
  Grid grid_;
  SolvedStep last_;
  std::map<std::string, Rational> names_;
};

}  // namespace fibsqrt::detail
