#include <fstream>
#include <span>

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

class Page : public Command, public testing::WithParamInterface<std::string> {};

INSTANTIATE_TEST_SUITE_P(OfTheManual, Page,
                         testing::Values("README", "commands", "heuristics", "ledger", "roots",
                                         "source"),
                         [](const auto& page) { return page.param; });

/// Whether `shown` has all the lines of `printed`, but for those that a line of "…" stands for.
bool shows(std::span<const std::string_view> shown, std::span<const std::string_view> printed) {
  if (shown.empty()) return printed.empty();
  if (shown[0] == "…" && shows(shown.subspan(1), printed)) return true;
  if (printed.empty() || (shown[0] != "…" && shown[0] != printed[0])) return false;
  return shows(shown.subspan(shown[0] == "…" ? 0 : 1), printed.subspan(1));
}

/// The anchor that a Markdown heading gets.
std::string anchor_of(std::string_view heading) {
  std::string anchor;
  for (const char c : lower_case(trim(heading.substr(heading.find(' '))))) {
    if (c == ' ' || c == '-') anchor += '-';
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) anchor += c;
  }
  return anchor;
}

bool has_target(const std::filesystem::path& page, const std::string& link) {
  const std::size_t mark = link.find('#');
  const std::filesystem::path file = mark == 0 ? page : page.parent_path() / link.substr(0, mark);
  if (mark == std::string::npos || !exists(file)) return exists(file);
  const std::string text = read_text(file);
  return std::ranges::any_of(split_lines(text), [&](std::string_view line) {
    return line.starts_with("##") && anchor_of(line) == link.substr(mark + 1);
  });
}

TEST(Manual, HasNoBrokenLink) {
  const std::filesystem::path top = FIBSQRT_SOURCE_DIR;
  std::vector<std::filesystem::path> pages{top / "README.md", top / "properties/README.md",
                                           top / "manuscript_cases/README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(top / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry.path());
  }
  for (const std::filesystem::path& page : pages) {
    const std::string text = read_text(page);
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string link = text.substr(at + 2, text.find(')', at) - at - 2);
      const bool is_local = !link.starts_with("https:") && link.find(' ') == std::string::npos;
      EXPECT_TRUE(!is_local || has_target(page, link)) << page << " links to " << link;
    }
  }
}

TEST_P(Page, HasExamplesThatPrintWhatItShows) {
  const std::string page = read_text(fmt::format(
      "{}/{}{}.md", FIBSQRT_SOURCE_DIR, GetParam() == "README" ? "" : "docs/", GetParam()));
  std::string block;
  std::string printed;
  int commands = 0;
  bool is_partial = false;
  std::vector<std::string_view> shown;
  for (const std::string_view line : split_lines(page)) {
    if (!shown.empty() && (line.starts_with("```") || line.starts_with("$ "))) {
      EXPECT_TRUE(shows(shown, split_lines(printed))) << shown[0] << "\n-- but it prints:\n"
                                                      << printed;
      shown.clear();
    }
    if (line.starts_with("```")) {
      block = line.substr(3);
    } else if (block == "toml" || block == "c") {
      std::ofstream(folder.path() / (block == "c" ? "sqrt.c" : "rules.toml"), std::ios::app)
          << line << '\n';
    } else if (block == "console" && contains(line, " --source ") &&
               find_program("clang").empty()) {
      block = "";
      is_partial = true;
    } else if (block == "console" && line.starts_with("$ ")) {
      const Ran ran = shell(std::string(line.substr(2)));
      EXPECT_NE(ran.exit, 2) << line << "\n" << ran.err;
      printed = ran.out + ran.err;
      if (printed.ends_with('\n')) printed.pop_back();
      ++commands;
    } else if (block == "console") {
      shown.push_back(line);
    }
  }
  if (is_partial) GTEST_SKIP() << "clang is not on the PATH, so the examples in C were not run";
  EXPECT_GE(commands, 1);
}

}  // namespace
}  // namespace fibsqrt::detail
