// What the abstract and the introduction (§1) say of the examples as a whole. Each claim holds
// those words to the numbers and tables that §3 and §4 print, as manuscript_cases/ has them.

#include "checker/claims/spec.hpp"
#include "checker/manuscript/replay.hpp"
#include "checker/manuscript/survey.hpp"

namespace fibsqrt::spec {

COMPUTED("one-method", "1",
         "The abstract's thesis, that all examples use one method: one arithmetic gives all 17. "
         "Six are written down differently from the rest of their book: 153, 960, 1234, 6142, the "
         "Practica's 12345, and 72340000.") {
  const std::vector<Case> cases = load_cases();
  std::size_t right = 0;
  std::set<std::string> unusual;
  std::string ways;
  for (const Case& example : cases) {
    right += replay(example).mismatches.empty() ? 1U : 0U;
    if (is_written_as_usual(example)) continue;
    unusual.insert(example.id);
    ways += fmt::format("\n{}: {}", example.id, fmt::join(departures(example), "; "));
  }
  const std::set<std::string> six{"practica-153",  "practica-960",   "practica-1234",
                                  "practica-6142", "practica-12345", "liber-abaci-72340000"};
  return computed(right == 17 && cases.size() == 17 && unusual == six,
                  fmt::format("one step gives every number of {} of the {} examples\n"
                              "their book's usual procedure does not write the tables of {}:{}",
                              right, cases.size(), unusual.size(), ways));
}

COMPUTED("example-list", "1",
         "There are 16 examples, 5 in Liber Abaci and 11 in De Practica Geometrie, and only 12345 "
         "is in both.") {
  std::map<Book, std::set<std::string>> sections;
  std::map<BigInt, std::set<Book>> books_of;
  for (const Case& example : load_cases()) {
    sections[example.book].insert(example.section);
    books_of[example.n].insert(example.book);
  }
  std::vector<BigInt> in_both;
  for (const auto& [n, its_books] : books_of) {
    if (its_books.size() > 1) in_both.push_back(n);
  }
  const std::size_t abaci = sections[Book::liber_abaci].size();
  const std::size_t practica = sections[Book::practica].size();
  return computed(abaci == 5 && practica == 11 && in_both.size() == 1 && in_both[0] == 12345,
                  fmt::format("§3 works {} examples and §4 works {}, one in each subsection; both "
                              "have {}",
                              abaci, practica, fmt::join(in_both, ", ")));
}

COMPUTED("recursion-examples", "1",
         "The root of 12345 starts from that of 123, and the root of 9876543 from that of its "
         "first five digits.") {
  const std::vector<Case> cases = load_cases();
  bool holds = true;
  std::vector<std::string> lines;
  for (const auto& [id, start] : {std::pair("liber-abaci-12345", 123),
                                  {"practica-12345", 123},
                                  {"practica-9876543", 98765}}) {
    std::string first_step;
    for (const Cell& cell : find_case(cases, id).tables.at(0).grid.cells) {
      if (cell.step == 1 && cell.row == -1) first_step.insert(0, std::to_string(cell.digit));
    }
    holds = holds && first_step == to_decimal(floor_sqrt(start));
    lines.push_back(fmt::format("{}: step 1 of the printed table writes {}, and ⌊√{}⌋ = {}", id,
                                first_step, start, floor_sqrt(start)));
  }
  return computed(holds, fmt::format("{}", fmt::join(lines, "\n")));
}

}  // namespace fibsqrt::spec
