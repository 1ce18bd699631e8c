#include "fibsqrt/detail/table.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <string_view>

#include "fibsqrt/root.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int above = 1;  // any row above the radicand; stack_remainders settles which
constexpr int root_row = -1;

class Scribe {
 public:
  Scribe(const BigInt& n, Procedure procedure) : procedure_(std::move(procedure)) { table_.n = n; }

  /// Writes the acts for one digit of the root, which stands in column `place`.
  void find_digit(const StepRecord<BigInt>& record, int place, bool opens) {
    for (const char act : opens ? procedure_.order : "L") open(act, record, place);
    subtract_product(record, place);
    subtract_square(record, place);
    if (several() && !twice()) write_double(record.root, place);
  }

  Table finish() && {
    stack_remainders(table_.cells);
    return std::move(table_);
  }

 private:
  bool several() const { return procedure_.digits > 1; }
  bool twice() const { return procedure_.order.find('D') == std::string::npos; }
  int step() const { return static_cast<int>(table_.acts.size()); }

  /// Writes `digits` so that the last stands in column `place`.
  void write(std::string_view digits, int row, int place) {
    int column = place + static_cast<int>(digits.size());
    for (const char digit : digits) table_.cells.push_back({row, --column, digit - '0', step()});
  }

  void write_root(const BigInt& value, int place) {
    write(to_decimal(value), root_row, place);
    if (twice()) write(to_decimal(value), root_row - 1, place);
  }

  /// Appends to the old double where its digits survive, else starts a row.
  void write_double(const BigInt& root, int place) {
    table_.acts.push_back({ActKind::double_root, 2 * root, root});
    const std::string digits = to_decimal(2 * root);
    const bool appends = !double_.empty() && digits.substr(0, digits.size() - 1) == double_;
    if (!appends) --double_row_;
    write(appends ? digits.substr(double_.size()) : digits, double_row_, place);
    double_ = digits;
  }

  void open(char act, const StepRecord<BigInt>& record, int place) {
    const Step<BigInt>& known = record.step;
    const BigInt leading = known.a * known.a + known.r;
    if (act == 'L') {
      table_.acts.push_back({ActKind::digit, record.digit, 0, 0, record.digit, known.a, known.c});
      write_root(record.digit, place);
    } else if (known.a == 0) {
      return;  // a root of one digit has no known part
    } else if (act == 'R') {
      table_.acts.push_back({ActKind::root, known.a, leading});
      write_root(known.a, place + 1);
    } else if (act == 'M' && (known.r != 0 || procedure_.write_zero_remainder)) {
      table_.acts.push_back({ActKind::remainder, known.r, leading, known.a});
      write(to_decimal(known.r), above, 2 * place + 2);
    } else if (act == 'D') {
      write_double(known.a, place + 1);
    } else if (act == 'J') {
      table_.acts.push_back({ActKind::join, known.c, known.r});
    }
  }

  void subtract_product(const StepRecord<BigInt>& record, int place) {
    if (procedure_.subtraction == Subtraction::unwritten) return;
    BigInt rest = record.step.c;
    const int steps_before = step();
    // Takes factor × digit from the running remainder, read down to `shift` columns from its end.
    const auto subtract = [&](const BigInt& factor, std::size_t shift) {
      const BigInt product = factor * record.digit;
      if (product == 0) return;
      const BigInt unit = power_of_ten(shift);
      const BigInt from = rest / unit;
      Act act{ActKind::product, from - product, from, factor,
              record.digit,     record.step.a,  rest, shift};
      rest -= product * unit;
      if (procedure_.subtraction == Subtraction::by_digit_last && step() > steps_before) {
        std::erase_if(table_.cells, [&](const Cell& cell) { return cell.step == step(); });
        act.unwritten.push_back(std::move(table_.acts.back()));
        table_.acts.pop_back();
      }
      table_.acts.push_back(std::move(act));
      write(to_decimal(from - product), above, 2 * place + static_cast<int>(shift));
    };
    if (procedure_.subtraction == Subtraction::whole) {
      subtract(2 * record.step.a, 1);
      return;
    }
    const std::string digits = to_decimal(2 * record.step.a);
    for (std::size_t i = 0; i < digits.size(); ++i) subtract(digits[i] - '0', digits.size() - i);
  }

  void subtract_square(const StepRecord<BigInt>& record, int place) {
    if (place > 0 && record.digit == 0) return;
    table_.acts.push_back({ActKind::square, record.remainder, record.remainder + record.square(),
                           record.digit, record.digit, record.step.a, record.step.c});
    if (several()) write(to_decimal(record.remainder), above, 2 * place);
    if (place == 0) table_.corner = Corner{record.remainder, step()};
  }

  Procedure procedure_;
  Table table_;
  std::string double_;
  int double_row_ = root_row;
};

void keep_latest_double(Table& table) {
  int lowest = root_row - 1;
  for (const Cell& cell : table.cells) lowest = std::min(lowest, cell.row);
  std::erase_if(table.cells,
                [&](const Cell& cell) { return cell.row < root_row && cell.row > lowest; });
  for (Cell& cell : table.cells) cell.row = std::max(cell.row, root_row - 1);
}

void pack_products(Table& table) {
  std::vector<Cell> packed;
  for (const Cell& cell : table.cells) {
    const bool product =
        table.acts[static_cast<std::size_t>(cell.step - 1)].kind == ActKind::product;
    if (!product || packed.back().step != cell.step) {
      packed.push_back(cell);
    } else if (packed.back().digit >= 100'000'000) {
      throw std::invalid_argument("the first edition's notation holds at most 9 digits in a cell");
    } else {
      packed.back() = {above, cell.place, 10 * packed.back().digit + cell.digit, cell.step};
    }
  }
  stack_remainders(packed);
  table.cells = std::move(packed);
}

}  // namespace

Procedure procedure_of(Book book) {
  if (book == Book::liber_abaci) return {"RML", Subtraction::whole};
  return {"RMDL", Subtraction::by_digit};
}

void validate_order(const std::string& order) {
  std::string acts = order;
  std::sort(acts.begin(), acts.end());
  const bool known = acts == "LMR" || acts == "DLMR" || acts == "JLMR" || acts == "DJLMR";
  if (!known || order.front() != 'R') {
    throw std::invalid_argument("the order '" + order +
                                "' must start with R and have M and L, and may have D and J, "
                                "each once");
  }
}

Table write_table(const BigInt& n, const Procedure& procedure) {
  validate_order(procedure.order);
  if (n >= power_of_ten(max_table_digits)) {
    throw std::invalid_argument("a table takes an N of at most " +
                                std::to_string(max_table_digits) + " digits");
  }
  const std::vector<StepRecord<BigInt>> records = trace(n);
  if (procedure.digits < 1 || static_cast<std::size_t>(procedure.digits) > records.size()) {
    throw std::invalid_argument("the table cannot find " + std::to_string(procedure.digits) +
                                " digits: the root has " + std::to_string(records.size()));
  }
  Scribe scribe(n, procedure);
  for (int place = procedure.digits - 1; place >= 0; --place) {
    scribe.find_digit(*(records.rbegin() + place), place, place == procedure.digits - 1);
  }
  return std::move(scribe).finish();
}

Table view_of(Table table, const View& view) {
  std::erase_if(table.cells, [&](const Cell& cell) { return cell.step > view.upto; });
  if (table.corner && (!view.corner || table.corner->step > view.upto)) table.corner.reset();
  while (static_cast<int>(table.acts.size()) > std::max(view.upto, 0)) table.acts.pop_back();
  if (view.latest_double_only) keep_latest_double(table);
  if (view.first_edition) pack_products(table);
  return table;
}

void stack_remainders(std::vector<Cell>& cells) {
  std::map<int, int> height;
  for (Cell& cell : cells) {
    if (cell.row > 0) cell.row = ++height[cell.place];
  }
}

}  // namespace fibsqrt::detail
