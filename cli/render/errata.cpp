#include "cli/render/errata.hpp"

#include <algorithm>

#include "cli/commands/common.hpp"

namespace fibsqrt::cli {

std::string Erratum::where() const {
  return (again ? "Again: " : "") + claim->statement +
         (claim->arguable.empty() ? "" : " " + claim->arguable);
}

std::string Erratum::beside() const {
  std::vector<std::string> parts;
  for (const BigInt& figure : claim->figures) parts.push_back(fmt::format("Figure {}", figure));
  for (const BigInt& equation : claim->equations) parts.push_back(fmt::format("eq. {}", equation));
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string Erratum::printed() const {
  return claim->printed + (claim->paraphrase ? " (paraphrase)" : "");
}

std::vector<ErrataGroup> errata_groups(const std::vector<Result>& results) {
  std::vector<ErrataGroup> groups{{"Errata", "fail as printed and hold once corrected"},
                                  {"Arguable", "fail as printed, but can be read as right"},
                                  {"Slips", "are loosely put, in work that is right"}};
  for (const bool repeating : {false, true}) {
    for (const auto& [claim, outcome] : results) {
      if (outcome.verdict != Status::erratum || claim.repeats.empty() == repeating) continue;
      std::vector<Erratum>& errata =
          groups[claim.slip ? 2 : (claim.arguable.empty() ? 0 : 1)].errata;
      const auto first = std::find_if(
          errata.begin(), errata.end(),
          [&, &id = claim.repeats](const Erratum& earlier) { return earlier.claim->id == id; });
      const bool again = first != errata.end();
      errata.insert(again ? first + 1 : first, {&claim, again});
    }
  }
  std::erase_if(groups, [](const ErrataGroup& group) { return group.errata.empty(); });
  for (ErrataGroup& group : groups) {
    const auto repeats =
        std::count_if(group.errata.begin(), group.errata.end(), std::mem_fn(&Erratum::again));
    group.summary = fmt::format(
        "{} statements {}.{}", group.errata.size(), group.summary,
        repeats == 0
            ? ""
            : fmt::format(" {} are marked \"Again\", and repeat the mistake of the row above.",
                          repeats));
  }
  return groups;
}

std::string errata_page(const std::vector<Result>& results) {
  std::string page =
      "# Errata\n\n"
      "These are in T. Steihaug, *Annotated square root computation in Liber Abaci and De "
      "Practica\nGeometrie by Fibonacci* (arXiv:2401.12016). None changes a root or a final "
      "remainder.\n`fibsqrt claims ID` evaluates both forms. The preconditions that the paper "
      "leaves unstated, and its numbering, are in\n[the method](method.md).\n\n"
      "`fibsqrt claims --errata-page` writes this page, and a test keeps it in step.\n";
  for (const ErrataGroup& group : errata_groups(results)) {
    page += fmt::format(
        "\n## {}\n\n{}\n\n| § | About | Where | Printed | Correct | ID "
        "|\n|---|---|---|---|---|---|\n",
        group.title == "Errata" ? "Plain" : group.title, group.summary);
    for (const Erratum& erratum : group.errata) {
      page += fmt::format("| {} | {} | {} | {} | {} | `{}` |\n", erratum.claim->section,
                          erratum.beside(), erratum.where(), erratum.printed(),
                          erratum.claim->correct, erratum.claim->id);
    }
  }
  return page;
}

}  // namespace fibsqrt::cli
