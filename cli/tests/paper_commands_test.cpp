#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

using nlohmann::json;

TEST_F(Command, RootPrintsOneLineOfJsonForEachN) {
  EXPECT_EQ(fibsqrt("root 0743 72,340,000 0 --json").out,
            R"({"n":"743","root":"27","remainder":"14"}
{"n":"72340000","root":"8505","remainder":"4975"}
{"n":"0","root":"0","remainder":"0"}
)");
}

TEST_F(Command, RootShowsItsWorkAndItsFallback) {
  EXPECT_TRUE(
      contains(fibsqrt("root 72340000 --steps").out, "90000 − 8500·10 − 25 = 4975 ≤ 2·8505"));
  EXPECT_TRUE(contains(fibsqrt("root 280 --rule EQ4 --steps").out,
                       "9 fails eq. 1; 8 fails eq. 1; 7 fails eq. 1\n"));
  EXPECT_EQ(fibsqrt("root 864 --rule 'c / (20*a)' --steps --json").json()["steps"][1]["estimate"],
            "11");
  const Ran fallback = fibsqrt("root 743 --rule eq5");
  EXPECT_EQ(fallback.out, "743: root 27, remainder 14\n");
  EXPECT_TRUE(contains(fallback.err, "undefined at 1 step, where eq. 1 chose"));
}

TEST_F(Command, RootReadsAListAndPrintsNothingIfALineIsBad) {
  const Ran good = shell(R"(printf 'N\r\n"8,754"\r\n' | fibsqrt root --file -)");
  EXPECT_EQ(good.out, "8754: root 93, remainder 105\n");
  EXPECT_TRUE(contains(good.err, "standard input:1: skipped the header"));
  folder.write("list.csv", "743\n1.234\n");
  const Ran bad = fibsqrt("root --file list.csv");
  EXPECT_EQ(std::pair(bad.exit, bad.out), std::pair(2, std::string()));
  EXPECT_TRUE(contains(bad.err, "list.csv:2: '1.234' is ambiguous"));
}

TEST_F(Command, BadInputGetsExit2AndItsCauseInFull) {
  folder.write("long.txt", std::string(1'000'001, '7'));
  folder.write("broken.toml", "book = ");
  const std::vector<std::pair<std::string, std::string>> faults{
      {"root -4", "negative"},
      {"root 12.5", "not a whole number"},
      {"root abc", "not a natural number"},
      {"root ''", "empty"},
      {"root '[1,2]'", "not a natural number"},
      {"root --file long.txt", "1,000,000 digits"},
      {"root --file /dev/zero", "limit of 16 MiB"},
      {"root 1 --rule eq7", "unknown rule"},
      {"root", "either numbers or"},
      {"root 10^2000 --steps", "2000 digits"},
      {"root 1 --jsn", "--jsn"},
      {"root 1 >/dev/full", "cannot write"},
      {"", "no command"},
      {"disprove", "disprove"},
      {"tabel 743", "did you mean 'table'"},
      {"table --case 743", "did you mean 'liber-abaci-743'"},
      {"check 'r / floor(2*a/10)'", "/ rounds down"},
      {"check 'clz(a)'", "unit(x, k, 2)"},
      {"table 10^200", "200 digits"},
      {"table 1 --book flos", "unknown book"},
      {"table --case practica-854", "did you mean 'practica-864'"},
      {"table 1 --format pdf", "not one of"},
      {"fraction 10 --iterations 30", "would pass 20000 digits"},
      {"claims --cases .", "broken.toml:1"},
      {"claims eq4-bound", "did you mean 'eq4-bounds'"},
      {"claims --section 9", "no claim"},
      {"check eq1 --when ''", "--when is empty"},
      {"check eq1 --when= --json", "--when is empty"},
      {"check eq1 --when 'a < 1'", "domain is empty"},
      {"check eq1 --max-over -1", "negative"},
      {"check '10^10^10'", "too large"},
      {"check eq1 --type long", "--type: unknown type 'long'"},
      {"check eq1 --base 1", "--base: '1' is not from 2 to 2^64"},
      {"check eq1 --max-over 10", "--max-over: must be from 0 to 9"},
      {"check eq1 --below 100", "domain is empty"},
      {"check 'largest(d, d < a)' --base any", "a base of at most 256"},
      {"sweep eq1 --below 1000 --base any", "only `fibsqrt check`"},
      {"sweep eq1 --below 1000 --base 2^16", "range is empty"},
      {"sweep eq1", "--below"},
      {"sweep eq1 --below 50", "range is empty"},
      {"sweep eq1 --below 1e6 --threads 0", "--threads"},
      {"sweep eq5 --below 1000 --max-over 0", "not tested"},
      {"merge long.txt", "long.txt"},
      {"regress missing.toml", "cannot read missing.toml"},
      {"report -o no/such/page.html", "cannot write"}};
  for (const auto& fault : faults) {
    const Ran ran = fibsqrt(fault.first);
    EXPECT_EQ(ran.exit, 2) << fault.first;
    EXPECT_TRUE(contains(ran.err, fault.second)) << fault.first;
  }
}

TEST_F(Command, RootReadsTheColumnThatItIsGiven) {
  folder.write("sheet.csv", "id;N\n1;2^64-1\n");
  EXPECT_EQ(fibsqrt("root --file sheet.csv").exit, 2);
  const Ran ran = fibsqrt("root --file sheet.csv --column N");
  EXPECT_EQ(ran.out, "18446744073709551615: root 4294967295, remainder 8589934590\n");
  EXPECT_TRUE(contains(ran.err, "passed over 1 ('id')"));
  EXPECT_EQ(fibsqrt("root 2^64-1").out, ran.out);
  EXPECT_EQ(fibsqrt("root 743 --column N").exit, 2);
}

TEST_F(Command, EachHelpHasAnExample) {
  for (const std::string name :
       {"root", "table", "fraction", "claims", "check", "regress", "sweep", "merge", "report"}) {
    const Ran help = fibsqrt(name + " --help");
    EXPECT_EQ(help.exit, 0);
    const std::size_t start = help.out.find("Example: fibsqrt " + name + " ");
    ASSERT_NE(start, std::string::npos) << help.out;
    // From version 2.5, CLI11 breaks a line at 80 columns.
    EXPECT_LE(trim(help.out.substr(start)).size(), 80U);
  }
}

TEST_F(Command, TableGivesCellsByRowPlaceAndStep) {
  const json table = fibsqrt("table 743 --json").json();
  EXPECT_EQ(table["cells"].size(), 6U);
  EXPECT_EQ(table["cells"][2], json::parse(R"({"row":1,"place":2,"digit":3,"step":2})"));
  EXPECT_EQ(table["remainder"], json::parse(R"({"value":"14","step":5})"));
  const json part = fibsqrt("table --case practica-864 --upto 3 --json").json();
  EXPECT_EQ(part["cells"].size(), 3U);
  EXPECT_TRUE(part["remainder"].is_null());
}

TEST_F(Command, TableMarksThePapersRedInEveryFormat) {
  const std::string command = "table --case practica-960 --format ";
  EXPECT_TRUE(contains(fibsqrt(command + "text").out, "0₂*"));
  EXPECT_TRUE(contains(fibsqrt(command + "latex").out, "\\textcolor{red}{$0_{2}$} &  &  \\\\"));
  EXPECT_TRUE(contains(fibsqrt(command + "html").out, "class=\"red\">0<sub>2</sub>"));
}

TEST_F(Command, FractionGivesThePapersIterates) {
  EXPECT_EQ(fibsqrt("fraction 10 --iterations 2 --json").json()["iterates"],
            json({"3", "19/6", "721/228"}));
  EXPECT_EQ(fibsqrt("fraction 7 --start ceiling --json").json()["iterates"], json({"3", "8/3"}));
  EXPECT_EQ(fibsqrt("fraction 0 --json").json()["iterates"], json({"0", "0"}));
  EXPECT_TRUE(contains(fibsqrt("fraction 7234 --scale 2").out, "a0 = 85 1/20\n"));
  EXPECT_TRUE(
      contains(fibsqrt("fraction 743").out, "27 7/27\n     residual −49/729, 2 correct decimals"));
}

TEST_F(Command, ClaimsFiltersAndGivesBothFormsOfAnErratum) {
  const json claims = fibsqrt("claims --section 4.11 --verdict erratum --json").json()["claims"];
  ASSERT_EQ(claims.size(), 4U);
  EXPECT_EQ(claims[2]["printed"], "4383 − 16 = 4379");
  EXPECT_EQ(claims[2]["correct"], "4383 − 4 = 4379");
  EXPECT_EQ(claims[2]["method"], "computed");
}

TEST_F(Command, ClaimsFailsOnAChangedCaseAndIsUndecidedWithoutSolversInFull) {
  const std::string text = read_text(FIBSQRT_SOURCE_DIR "/manuscript_cases/practica-864.toml");
  folder.write("mine.toml", replaced(text, "estimate = 11", "estimate = 12"));
  const Ran changed = fibsqrt("claims mine --cases .");
  EXPECT_EQ(changed.exit, 1);
  EXPECT_TRUE(contains(changed.out, "estimate: the file has 12, the engine gives 11"));
  const Ran alone =
      shell("PATH=${PATH%%:*} fibsqrt claims correction heron-same-iterates eq5-defined --json");
  EXPECT_EQ(alone.exit, 3);
  const json claims = alone.json()["claims"];
  for (const json& claim : claims) EXPECT_EQ(claim["verdict"], "undecided") << claim;
}

TEST_F(Command, ClaimsFindsAClaimByItsNumbersOrWordsInFull) {
  for (const char* text : {"4383", "9876543", "9,876,543", "'line 8'", "'4383 − 16'"}) {
    EXPECT_TRUE(contains(fibsqrt(std::string("claims --find ") + text).out, "9876543-line-8"))
        << text;
    EXPECT_TRUE(contains(fibsqrt(std::string("claims ") + text).err, "9876543-line-8")) << text;
  }
  EXPECT_EQ(fibsqrt("claims --find 438300").exit, 2);
}

TEST_F(Command, ClaimsChecksAReadersLineAndLedger) {
  EXPECT_EQ(fibsqrt("claims --line '4383 − 4 = 4379'").exit, 0);
  EXPECT_EQ(fibsqrt("claims --line '4383 − 16 = 4379'").exit, 1);
  EXPECT_EQ(fibsqrt("claims --line '4383 − = 4379, which is a long line'").exit, 2);
  EXPECT_EQ(fibsqrt("claims --line '2₄² = 4' --case practica-9876543").exit, 0);
  EXPECT_TRUE(contains(fibsqrt("check '4383 − 4 = 4379'").err, "claims --line '4383 − 4 = 4379'"));
  EXPECT_TRUE(contains(fibsqrt("check '4383 - 4 == 4379'").out, "claims --line"));
  folder.write(
      "mine.toml",
      "[[claim]]\nid = 'x'\nholds = ['2·3 = 6']\n[[claim]]\nid = 'y'\nholds = ['2·3 = 7']\n");
  const Ran ran = fibsqrt("claims --ledger mine.toml --json");
  EXPECT_EQ(ran.exit, 1);
  const json claims = ran.json()["claims"];
  ASSERT_EQ(claims.size(), 2U);
  EXPECT_EQ(claims[0]["verdict"], "holds");
  EXPECT_EQ(claims[1]["verdict"], "refuted");
  folder.write("mine.toml", "[[claim]]\nid = 'an ID that is not short'\nstatement = 5\n");
  EXPECT_EQ(fibsqrt("claims --ledger mine.toml").exit, 2);
}

TEST_F(Command, ClaimsTakesATableWithoutSubscriptsAndNamesTheCellThatDiffersInFull) {
  const std::string text =
      "book = 'practica'\nn = 8172\nrule = 'eq1'\nroot = 90\nremainder = 72\n[[step]]\ndigit = 0\n"
      "[[table]]\nfigure = 'mine'\ncells = '''\n. . . (72\n[8] [1] [7] [2]\n. . 9 0\n. 1 8 "
      ".\n'''\n";
  const auto claim = [&](const std::string& changed) {
    folder.write("mine.toml", changed);
    return fibsqrt("claims mine --cases .");
  };
  EXPECT_EQ(claim(text).exit, 0);
  const Ran wrong = claim(replaced(text, "[2]", "[1]"));
  EXPECT_EQ(wrong.exit, 1);
  EXPECT_TRUE(
      contains(wrong.out, "the radicand, in the units: the file has [1], the engine gives [2]"));
  EXPECT_TRUE(contains(claim(replaced(text, "1 8", "1 6")).out,
                       "row 2 below, in the tens: the file has 6, the engine gives 8"));
  EXPECT_EQ(fibsqrt("claims --cases . --find 8172 --json").json()["claims"][0]["id"], "mine");
}

TEST_F(Command, ACaseIsSaidToBeByARuleOnlyIfANumberShowsIt) {
  EXPECT_TRUE(contains(fibsqrt("claims practica-864").out, ": by eq4"));
  const std::string text = read_text(FIBSQRT_SOURCE_DIR "/manuscript_cases/practica-98765.toml");
  folder.write("mine.toml", replaced(text, "eq5", "eq4"));
  const Ran ran = fibsqrt("claims mine --cases .");
  EXPECT_FALSE(contains(ran.out, ": by eq4"));
  EXPECT_TRUE(contains(ran.out, "no number tells that from another rule"));
  EXPECT_FALSE(contains(ran.out + fibsqrt("claims practica-153").out, "attribution"));
}

TEST_F(Command, TheTableOf6142TellsBothSubtractionsOfItsText) {
  const std::string line = fibsqrt("table --case practica-6142 --json").json()["lines"][4];
  EXPECT_TRUE(contains(line,
                       "12 − 1·8 leaves 4. 44 is 442 without its last digit, and 4 is a digit of "
                       "the double, 14. 44 − 4·8 leaves 12."));
}

TEST_F(Command, TableShowsTheTestThatChoosesEachDigitAndWhereItsNumbersComeFrom) {
  for (const auto& [example, words] : std::vector<std::pair<std::string, std::string>>{
           {"liber-abaci-743", "(40 + 7)·7 = 329 fits, and (40 + 8)·8 = 384 does not."},
           {"liber-abaci-8754",
            "654 − (180 + 3)·3 = 105 ≤ 2·93, but 654 − (180 + 2)·2 = 290 > 2·92."},
           {"liber-abaci-927435", "583 is 5835 without its last digit, and 192 is twice 96."},
           {"liber-abaci-72340000", "834 − (160 + 5)·5 = 9 ≤ 2·85"},
           {"liber-abaci-72340000", "largest digit d with (17000 + d)·d ≤ 90000"},
           {"practica-864", "by 46 ÷ 4, which gives 11."},
           {"practica-98765", "by 26 ÷ 6, which gives 4."},
           {"practica-9876543", "by 16 ÷ 6, which gives 2."}})
    EXPECT_TRUE(contains(fibsqrt("table --case " + example).out, words));
}

TEST_F(Command, ClaimsFitsItsListToATerminal) {
  const int outside = ::posix_openpt(O_RDWR | O_NOCTTY);
  ASSERT_TRUE(outside >= 0 && ::unlockpt(outside) == 0);
  const Descriptor kept(::open(::ptsname(outside), O_RDWR | O_NOCTTY | O_CLOEXEC));
  const winsize size{24, 60, 0, 0};
  ASSERT_EQ(::ioctl(outside, TIOCSWINSZ, &size), 0);
  shell(fmt::format("exec >{}; fibsqrt claims --section 4.11; printf '$'", ::ptsname(outside)));
  std::string text;
  for (char c = 0; ::read(outside, &c, 1) == 1 && c != '$';)
    text += c == '\r' ? "" : std::string(1, c);
  ::close(outside);
  EXPECT_TRUE(contains(text, "9876543-line-8  erratum, computed\n  Line 8 takes"));
  for (const std::string_view line : split_lines(text)) EXPECT_LE(width_of(line), 60U) << line;
}

TEST_F(Command, ClaimsWithOwnCasesChecksJustThose) {
  folder.write("mine.toml", read_text(FIBSQRT_SOURCE_DIR "/manuscript_cases/practica-6142.toml"));
  const json claims = fibsqrt("claims --cases . --json").json()["claims"];
  ASSERT_EQ(claims.size(), 2U);
  EXPECT_EQ(claims[1]["id"], "mine-table");
}

TEST_F(Command, ClaimsFindsWithoutASweepInFull) {
  // This sweep would take years.
  const auto found = [&](const std::string& text) {
    return shell("FIBSQRT_SWEEP_BELOW=10^18 fibsqrt claims --find " + shell_word(text)).out;
  };
  EXPECT_TRUE(contains(found("twice the root"), "step-keeps-eq2"));
  EXPECT_TRUE(contains(found("Figure 5"), " liber-abaci-743 ") &&
              !contains(found("Figure 5"), "153"));
  EXPECT_TRUE(contains(found("equation 4"), "eq4-sweep"));
  EXPECT_EQ(found("equation 4"), found("eq. 4"));
}

TEST_F(Command, ClaimsOpensWithTheThreePromisesOnOneScreenInFull) {
  const Ran ran =
      shell("FIBSQRT_SWEEP_BELOW=10^6 FIBSQRT_RUNS_BELOW=10^7 FIBSQRT_DEPTH=20 fibsqrt claims");
  EXPECT_EQ(ran.exit, 0);
  for (const char* words :
       {"holds: The rules for", "holds: Remainders satisfy", "holds: The 16 examples",
        "eq. 5 needs N ≥ 2,500", "N below 10^7, and each corrected digit below 10^6"})
    EXPECT_TRUE(contains(ran.out, words));
  EXPECT_LE(split_lines(ran.out).size(), 30U);
  for (const std::string_view line : split_lines(ran.out)) EXPECT_LE(width_of(line), 100U) << line;
}

TEST_F(Command, TheErrataPageIsInStepWithTheLedger) {
  EXPECT_EQ(fibsqrt("claims --errata-page").out, read_text(FIBSQRT_SOURCE_DIR "/docs/errata.md"))
      << "run: fibsqrt claims --errata-page > docs/errata.md";
}

}  // namespace
}  // namespace fibsqrt::detail
