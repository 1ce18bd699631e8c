#include "checker/io/text.hpp"
#include "checker/io/error.hpp"
#include "checker/io/fields.hpp"
#include "checker/io/number.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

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

TEST(Number, IsReadAsProgrammersTypeIt) {
  for (const char* text : {"2^64-1", "2**64 - 1", "2⁶⁴ − 1", "(1<<64)-1", "(1ULL << 64) - 1",
                           "(2^64)-1", "0xFFFFFFFFFFFFFFFF", "0Xffff_ffff_ffff_ffff",
                           "0xFFFF'FFFF'FFFF'FFFFull", "0o1777777777777777777777",
                           "18446744073709551615u", "2^63+2^63-1", "4*2^62-0x1", "0xFE+2^64-255"}) {
    EXPECT_EQ(parse_number(text), UINT64_MAX) << text;
  }
  EXPECT_EQ(parse_number("0b1011100111"), 743);
  EXPECT_EQ(parse_number("0x00"), 0);
  EXPECT_EQ(parse_number("0x1e5"), 0x1e5);
  EXPECT_EQ(parse_number("1<<32"), 4'294'967'296);
  EXPECT_EQ(parse_number("1e+3-1"), 999);
  EXPECT_EQ(parse_number("3×10^8"), 300'000'000);
  EXPECT_EQ(to_decimal(parse_number("10**400")), "1" + std::string(400, '0'));
  EXPECT_EQ(parse_number("10^1000000-1") + 1, power_of_ten(1'000'000));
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
      {"0x", "no number in base 16"},
      {"0b102", "no number in base 2"},
      {"0xFG", "no number in base 16"},
      {"1<<32-1", "add before they shift"},
      {"1+1<<32", "add before they shift"},
      {"0743u", "base 8"},
      {"74l", "not a natural"},
      {"2^3-9", "negative"},
      {"2^-1", "negative"},
      {"2^64-", "not a natural"},
      {"2^64--1", "not a natural"},
      {"2026-12-20", "not a natural"},
      {"2*3", "not a natural"},
      {"2^3*4", "not a natural"},
      {"2***3", "not a natural"},
      {"2^1+1+1+1+1+1+1+1+1", "more than 8 terms"},
      {"10**1000000", "1,000,000 digits"},
      {"1<<9999999", "1,000,000 digits"},
      {"9*10^999999+10^999999", "1,000,000 digits"},
      {"0x" + std::string(840'000, 'f'), "1,000,000 digits"},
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

}  // namespace
}  // namespace fibsqrt::detail
