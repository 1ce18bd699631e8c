#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "checker/manuscript/grid.hpp"

namespace fibsqrt::detail {

/// The numbers that an example gives for one digit of its root.
struct WorkedStep {
  std::string rule;
  std::map<std::string, BigInt> values;  ///< by the names in worked_value_names()
  std::vector<BigInt> partials;          ///< what each product by one digit of the double leaves
};

/// A table whose cells of one step are printed some columns too far right.
struct Misprint {
  int step;
  int columns_right;
  Grid corrected;
};

struct PrintedTable {
  std::string figure;
  View view;
  Grid grid;
  std::optional<Misprint> misprint;
  /// One of Hughes's stages, which have no box.
  bool stage = false;
};

/// One example of the paper, as its TOML file gives it.
struct Case {
  std::string id;
  Book book = Book::liber_abaci;
  std::string section;
  std::vector<BigInt> figures;  ///< the numbers of those that show its table
  BigInt n;
  std::string rule;
  BigInt root;
  BigInt remainder;
  std::vector<WorkedStep> steps;  ///< for the last digits of the root
  Procedure procedure;
  std::vector<PrintedTable> tables;
};

Book parse_book(std::string_view name);
std::string_view book_title(Book book);

/// The id is the name of the file without its folder and ending.
Case parse_case(std::string_view text, const std::filesystem::path& file);

/// The cases of every .toml file in `folder`, in the paper's order. An empty path gives the cases
/// that are compiled in.
std::vector<Case> load_cases(const std::filesystem::path& folder = {});

const Case& find_case(const std::vector<Case>& cases, std::string_view id);

/// Orders "4.2" before "4.11".
bool section_before(std::string_view x, std::string_view y);

}  // namespace fibsqrt::detail
