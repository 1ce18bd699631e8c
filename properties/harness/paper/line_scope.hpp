#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "harness/cases/case.hpp"
#include "harness/paper/quantity.hpp"
#include "harness/rule/oracle.hpp"

namespace fibsqrt::detail {

/// A line that refers to something that is not there is false, however it goes on.
struct Absent : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct LineFunction {
  std::string_view name;
  std::size_t least_arguments;
  std::size_t most_arguments;
  std::string_view meaning;  ///< as the evidence explains it; empty if it needs no words
};

/// Refuses an unknown name.
const LineFunction& line_function(std::string_view name);

/// Refuses a value that is not whole, or is beyond least..most.
int small_whole(const Quantity& value, int least, int most);

/// What the names, the subscripts and the functions of a line stand for. Each that belongs to a
/// case is refused without one.
class LineScope {
 public:
  /// `example` may be null.
  LineScope(const Case* example, const std::vector<Case>& cases);

  Rational named(const std::string& name) const;
  /// `digits`, provided that this step writes them.
  Rational subscripted(const Quantity& digits, const Quantity& step) const;
  /// Any function but those that bind a digit.
  Quantity call(const std::string& name, const std::vector<Quantity>& arguments) const;

 private:
  void require_case(std::string_view what) const;
  std::vector<Cell> cells_of(int step) const;
  Rational about_table(const std::string& name, int argument) const;
  Rational count_cases(Book book, const std::vector<Quantity>& numbers) const;

  const std::vector<Case>& cases_;
  Grid grid_;
  Instance last_;
  std::map<std::string, Rational> names_;
};

}  // namespace fibsqrt::detail
