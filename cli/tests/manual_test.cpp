#include <fstream>

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

class Page : public Command, public testing::WithParamInterface<std::string> {};

INSTANTIATE_TEST_SUITE_P(OfTheManual, Page,
                         testing::Values("README", "commands", "heuristics", "ledger", "roots",
                                         "source"),
                         [](const auto& page) { return page.param; });

TEST_P(Page, HasExamplesThatPrintWhatItShows) {
  const std::string page = read_text(fmt::format(
      "{}/{}{}.md", FIBSQRT_SOURCE_DIR, GetParam() == "README" ? "" : "docs/", GetParam()));
  std::string block;
  std::string printed;
  int commands = 0;
  bool is_partial = false;
  for (const std::string_view line : split_lines(page)) {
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
      printed = "\n" + ran.out + ran.err;
      ++commands;
    } else if (block == "console") {
      EXPECT_TRUE(contains(printed, fmt::format("\n{}\n", line)));
    }
  }
  if (is_partial) GTEST_SKIP() << "clang is not on the PATH, so the examples in C were not run";
  EXPECT_GE(commands, 1);
}

}  // namespace
}  // namespace fibsqrt::detail
