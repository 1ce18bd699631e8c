#include <sys/resource.h>

#include <csignal>

#include "harness/tests/support.hpp"
#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/file.hpp"
#include "harness/text/number.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

NumberList list_from(const std::string& bytes) {
  return parse_number_list(decode_text(bytes, "list"), "list");
}

TEST(Number, IsReadAsPeopleTypeIt) {
  for (const char* text :
       {"743", "+743", "0743", " 743\t", "743.0", "743.00", "\"743\"", "743e0"}) {
    EXPECT_EQ(parse_number(text), 743) << text;
  }
  for (const char* text : {"72,340,000", "72 340 000", "72\u00A0340\u00A0000",
                           "72\u2009340\u2009000", "72\u202F340\u202F000", "72_340_000",
                           "72.340.000", "72'340'000", "72,340,000.00", "72340000.000", "7234e4"}) {
    EXPECT_EQ(parse_number(text), 72'340'000) << text;
  }
  for (const char* text : {"10^12", "10 ^ 12", "1e12", "1E12", "1e+12"}) {
    EXPECT_EQ(parse_number(text), 1'000'000'000'000) << text;
  }
  EXPECT_EQ(parse_number("2^32"), 4'294'967'296);
  EXPECT_EQ(parse_number("8,754"), 8754);
  EXPECT_EQ(parse_number("000"), 0);
}

TEST(Number, IsRefusedByNameIfAmbiguousOrNotNatural) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1.234", "ambiguous"},
      {"743.000", "ambiguous"},
      {"12,34", "ambiguous"},
      {"0,743", "ambiguous"},
      {"1234,567", "ambiguous"},
      {"743 8754", "ambiguous"},
      {"1,,234", "ambiguous"},
      {"12.5", "not a whole"},
      {"-4", "negative"},
      {"\u22124", "negative"},
      {"1e-3", "negative"},
      {"7.23E+07", "spreadsheet"},
      {"7E+07", "spreadsheet"},
      {"abc", "not a natural"},
      {"0x10", "not a natural"},
      {"-", "not a natural"},
      {"743\t864", "not a natural"},
      {"1,234.567", "not a natural"},
      {"2^3^4", "not a natural"},
      {"", "empty"},
      {"1e1000000", "1,000,000 digits"},
      {"9^99999999999", "1,000,000 digits"},
      {"99999^999999", "1,000,000 digits"}};
  for (const auto& entry : cases) {
    EXPECT_TRUE(refuses([&] { parse_number(entry.first); }, entry.second)) << entry.first;
  }
  EXPECT_TRUE(refuses([] { parse_number("12.5"); }, "'12.5'"));
  EXPECT_TRUE(refuses([] { parse_number(std::string(1'000'001, '1')); }, "1,000,000 digits"));
  EXPECT_EQ(parse_number("1e999999"), power_of_ten(999'999));
}

TEST(NumberList, IsTheSameHoweverItIsSaved) {
  const std::string clean = "743\n8754\n";
  for (const std::string& bytes :
       {clean, "\xEF\xBB\xBF" + clean, as_utf16(clean), as_utf16(clean, true),
        as_utf16(clean).substr(2), std::string("743\r\n8754"), std::string("743\r8754\r"),
        std::string("\n 743 \n\n\t8754\n\n"), std::string("# roots\n743 # first\n8754\n"),
        std::string("\"743\"\n\"8,754\"\n")}) {
    const NumberList list = list_from(bytes);
    EXPECT_EQ(list.numbers, (std::vector<BigInt>{743, 8754})) << bytes;
    EXPECT_EQ(list.note, "");
  }
}

TEST(NumberList, MentionsTheHeaderThatItSkips) {
  const NumberList list = list_from("\"Radicand\"\n743\n");
  EXPECT_EQ(list.numbers, std::vector<BigInt>{743});
  EXPECT_TRUE(contains(list.note, "list:1: skipped the header 'Radicand'"));
  EXPECT_EQ(list_from("n,,\n743,,\n,,\n").numbers, std::vector<BigInt>{743});
}

TEST(NumberList, DoesNotTakeTwoColumnsForOneNumber) {
  EXPECT_TRUE(
      refuses([] { parse_number_list("1,743\n", "a.csv"); }, "a.csv:1: '1,743' is ambiguous"));
  EXPECT_TRUE(refuses([] { list_from("\"id\",\"n\"\n1,743\n"); }, "several columns"));
  EXPECT_EQ(parse_number_list("\"1,743\"\n", "a.csv").numbers, std::vector<BigInt>{1743});
}

TEST(NumberList, NeverSkipsABadLine) {
  const std::vector<std::pair<std::string, std::string>> cases{{"743\n\n12.5\n", "list:3: '12.5'"},
                                                               {"743\nabc\n", "list:2: 'abc'"},
                                                               {"O743\n864\n", "list:1: 'O743'"},
                                                               {"7.23E+07\n", "list:1: '7.23E+07'"},
                                                               {"743\n#N/A\n", "list:2: '#N/A'"},
                                                               {"743\n#DIV/0!\n", "list:2"},
                                                               {"id,n\n1,743\n", "several columns"},
                                                               {"n\n", "only a header"},
                                                               {"", "no numbers"},
                                                               {"743\n8\xA0"
                                                                "754\n",
                                                                "list:2: this is not UTF-8"}};
  for (const auto& entry : cases) {
    EXPECT_TRUE(refuses([&] { list_from(entry.first); }, entry.second));
  }
}

TEST(NumberList, IsRefusedBeforeItsPowersAreComputed) {
  std::string text;
  for (int i = 0; i < 1000; ++i) text += "9^999999\n";
  EXPECT_TRUE(refuses([&] { list_from(text); }, "list:17: a list holds at most"));
}

TEST(Text, StaysTextInMessagesCommandsAndToml) {
  EXPECT_EQ(quote("a\x1B[2J\n"), "'a\\x1B[2J\\x0A'");
  EXPECT_EQ(shell_word("it's $HOME"), "'it'\\''s $HOME'");
  const std::string odd = "\"\\\n]] = é";
  EXPECT_EQ(Fields::parse("key = " + toml_string(odd), "f", 1, {"key"}).text("key"), odd);
}

TEST(Toml, MayBePastedWithNoBreakSpaces) {
  EXPECT_EQ(Fields::parse("n\u00A0=\u00A0743", "f", 1, {"n"}).number("n"), 743);
}

TEST(Toml, RefusesNestingThatWouldExhaustTheStack) {
  std::string dotted = "a";
  for (int i = 0; i < 100'000; ++i) dotted += ".a";
  EXPECT_TRUE(refuses([&] { Fields::parse(dotted + " = 1", "f", 1, {}); }, "f:1:"));
  EXPECT_TRUE(
      refuses([] { Fields::parse("a = " + std::string(100'000, '['), "f", 1, {}); }, "f:1:"));
}

TEST(File, IsRefusedPastItsLimitWithoutBeingReadWhole) {
  EXPECT_TRUE(refuses([] { read_text("/dev/zero"); }, "limit of 1 MiB"));
  EXPECT_TRUE(refuses([] { read_text("/"); }, "directory"));
  EXPECT_TRUE(refuses([] { read_text("no-such-file"); }, "cannot read no-such-file"));
}

TEST(File, StaysWholeWhenTheDiskFills) {
  const Scratch scratch;
  const std::string path = scratch.write("kept", "old");
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{10, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto refused = refuses([&] { write_file(path, std::string(100, 'x')); }, "cannot write");
  setrlimit(RLIMIT_FSIZE, &before);
  static_cast<void>(std::signal(SIGXFSZ, handler));
  EXPECT_TRUE(refused);
  EXPECT_EQ(read_text(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.path()), {}), 1);
}

TEST(File, KeepsItsLinkAndItsPermissionsWhenReplaced) {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const std::string path = scratch.write("real", "old");
  fs::permissions(path, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(path, scratch.path() / "link");
  write_file(scratch.path() / "link", "new");
  EXPECT_EQ(read_text(path), "new");
  EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

}  // namespace
}  // namespace fibsqrt::detail
