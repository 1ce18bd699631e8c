#include "checker/io/number_list.hpp"

#include "checker/io/error.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

using Texts = std::vector<std::string>;

/// The numbers of a list, with a space after each.
std::string listed(const std::string& bytes, std::string_view column = "",
                   std::string_view name = "list") {
  std::string text;
  for (const BigInt& n : parse_number_list(bytes, name, column).numbers)
    text += to_decimal(n) + " ";
  return text;
}

TEST(NumberList, IsTheSameHoweverItIsSaved) {
  const std::string clean = "743\n8754\n";
  for (const std::string& bytes :
       Texts{clean, "\xEF\xBB\xBF" + clean, as_utf16(clean), as_utf16(clean, true),
             "743\n\uFEFF8754\n\x1A", "743\r\n8754", "743\r8754\r", "\n 743 \n\n\t8754\n\n",
             "# roots, 2\n743 # first, 1\n8754#;2\n", "#roots;2\n743\n8754", "\"743\"\n\"8,754\"\n",
             "743\n8,754\n", "743,,\n8754,,\n,,\n", "=\"743\"\n0x2232\n"}) {
    EXPECT_EQ(listed(bytes), "743 8754 ") << bytes;
    EXPECT_EQ(parse_number_list(bytes, "list").notes, Texts()) << bytes;
  }
}

TEST(NumberList, IsTheSameAsASpreadsheetExportsIt) {
  for (const std::string& bytes :
       Texts{"Radicands, 2nd draft\n\nn\n743\n8,754\n",
             "Table 1;;\nExported;2026;\n;;\nN;Book;Date\n743;Liber Abaci;20.12.2026\n8 754;;\n",
             "N;Book;Date\n743;;\n8 754;\"the same; \"\"2\"\"\";2026-12-20\n",
             "sep=;\nn;remark\n743;a, b\n8754;\n",
             "\"sep=|\"\nx|743\ny|8754\n",
             "remark,n\n\"two\nlines, 5\",743\n5\" wide,\"8,754\"\n",
             "#,n\n#1,743\nitem #2,8754\n",
             "743,first\n8754,\"second\n",
             "\"open,743\n\"and\" closed,8754\n",
             ",,\n,n,\n,743,\n,8754,\n",
             "N (base 10)\n743\n8754\n",
             "Roots\nn\n７４３\n٨٧٥٤\n",
             "n,date\n743,6 Feb 2026\n8754,5 Dec\n",
             "n;x\n743;a\n8754;b\n9497;Total\n",
             "n,remark\n743,x\n,none\n8754,y\n",
             as_utf16("Roots\t\nwhen\tn\n12:30\t743\n1/2/26\t8754\n"),
             "Num\xE9ro\r\n743\r\n8\240754\r\n",
             "743\r8\312754\r",
             "743\n8\377754\n",
             "\xD7\xE8\xF1\xEB\xEE;\xE0\n743;\xE1\n8\222754;\n"}) {
    EXPECT_EQ(listed(bytes, "", "list.csv"), "743 8754 ") << bytes;
  }
}

TEST(NumberList, MentionsWhatItPassesOver) {
  EXPECT_EQ(parse_number_list("\"Radicand\"\n743\n", "f").notes,
            Texts{"f:1: skipped the header 'Radicand'"});
  EXPECT_EQ(
      parse_number_list("sep=;\nRoots\nbook;n\nPractica;864\nLiber Abac\xEE;\n", "f").notes,
      (Texts{"f:1: took the separator ';' from this line", "f: skipped the title 'Roots' on line 2",
             "f:3: skipped the header 'n'", "f: read column 2 ('n'), and passed over 1 ('book')",
             "f: that column is empty on line 5"}));
}

TEST(NumberList, LeavesAChoiceOfColumnsToTheUser) {
  const std::string sheet = "N\nid,N\n1,743\n2,864\n";
  EXPECT_TRUE(refuses([&] { listed(sheet); },
                      "1 ('id') from line 3, 2 ('N') from line 3; choose one with --column"));
  EXPECT_EQ(listed(sheet, "n"), "743 864 ");
  EXPECT_EQ(listed(sheet, "2"), "743 864 ");
  EXPECT_EQ(listed(sheet, "ID"), "1 2 ");
  EXPECT_EQ(listed("1;Al\n2;Bo\n3;Summers\n"), "1 2 3 ");
  EXPECT_EQ(listed("1;Al\n2;Bo\n3;Grand total:\n"), "1 2 ");
  EXPECT_EQ(listed("n;x\n1;a\n2;b\n4;total\n"), "1 2 4 ");
  EXPECT_EQ(listed("1,743\n", "2"), "743 ");
  EXPECT_EQ(listed("n\n1,743\n", "n"), "1743 ");
  EXPECT_EQ(listed("Year;2026\nid;N1\n1;743\n", "N1"), "743 ");
  EXPECT_TRUE(refuses([&] { listed(sheet, "m"); },
                      "no column has the header 'm'; those with numbers are: 1 ('id'), 2 ('N')"));
  EXPECT_TRUE(refuses([&] { listed(sheet, "3"); }, "column 3 has no numbers"));
  EXPECT_TRUE(refuses([] { listed("n;n\n1;2\n", "n"); }, "several columns have the header"));
  // A column is one of numbers also if they are damaged, so that its neighbour is not taken for it.
  for (const char* bytes : {"id;n\n1;7.23E+07\n", "id;n\n1;#N/A\n", "id;n\n1;743\n2;x\n3;y\n",
                            ",n\n0,743\n", "743\t864\n", "1, 743\n"}) {
    EXPECT_TRUE(refuses([&] { listed(bytes); }, "several columns")) << bytes;
  }
}

TEST(NumberList, DoesNotGuessWhetherACommaPartsCells) {
  EXPECT_TRUE(refuses([] { listed("1,743\n", "", "a.csv"); }, "a.csv:1: '1,743' is ambiguous"));
  EXPECT_TRUE(
      refuses([] { listed("n,remark\n8,754,x\n", "n"); }, "list:2: this row has more cells"));
  EXPECT_EQ(listed("\"1,743\"\n", "", "a.csv"), "1743 ");
}

TEST(NumberList, NeverSkipsABadLine) {
  using namespace std::string_literals;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"743\n\n12.5\n", "list:3: '12.5'"},
      {"743\nabc\n864\n", "list:2: 'abc'"},
      {"O743\n864\n", "list:1: 'O743'"},
      {"€743\n864\n", "list:1: '€743'"},
      {"n\n743 or so\n864\n", "list:2: '743 or so'"},
      {"7.23E+07\n", "list:1: '7.23E+07'"},
      {"743\n#N/A\n", "list:2: '#N/A'"},
      {"n\n#DIV/0!\n743\n", "list:2"},
      {"n;x\n743;\"a\nb\"\nx;c\n", "list:4: 'x'"},
      {"n\n2026-12-20\n", "list:2: '2026-12-20'"},
      {"n\n", "only a header"},
      {"n\nNaN\n864\n", "list:2: 'NaN'"},
      {"n/a\n864\n", "list:1: 'n/a'"},
      {"n\nabout 743\n864\n", "list:2: 'about 743'"},
      {"n,book\nlost,Practica\n864,Practica\n",
       "list:2: 'lost' is not a natural number; if it is the header"},
      {"", "no numbers"},
      {"sep=5\n1\n", "list:1: 'sep=5'"},
      {"743\n8\0"
       "54\n"s,
       "list:2: this is not UTF-8"},
      {"743\n1\226100\n", "list:2: '1\uFFFD100'"},
      {as_utf16("743\n").substr(2), "list:1: this is not UTF-8"},
      {"PK\3\4", "save a sheet as CSV"}};
  for (const auto& entry : cases) {
    EXPECT_TRUE(refuses([&] { listed(entry.first); }, entry.second)) << entry.first;
  }
  EXPECT_TRUE(refuses([] { listed("id;n\n1;abc\n2;743\n", "2"); }, "list:2: 'abc'"));
}

TEST(NumberList, IsRefusedBeforeItsPowersAreComputed) {
  std::string text;
  for (int i = 0; i < 1000; ++i) text += "9^999999\n";
  EXPECT_TRUE(refuses([&] { listed(text); }, "list:17: a list holds at most"));
  EXPECT_TRUE(
      refuses([] { listed("1" + std::string(30'000, ';')); }, "list:1: more than 20,000 columns"));
}

}  // namespace
}  // namespace fibsqrt::detail
