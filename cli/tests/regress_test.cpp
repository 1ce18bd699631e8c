#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <sstream>

#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::string_view odd_rule =
    "[[rule]]\nname = '<a&\"b>;]]'\nformula = 'c/(20*a+1)'\nmax_over = 3\n";

TEST_F(Command, ColumnsLineUpUnderWideCharacters) {
  const std::string rule = "'\nformula = 'eq1'\n";
  folder.write("rules.toml",
               "[[rule]]\nname = '平方根の規則e\u0301" + rule + "[[rule]]\nname = 'plain" + rule);
  const std::string out = fibsqrt("regress rules.toml").out;
  EXPECT_TRUE(contains(out, "\n平方根の規則e\u0301  proved"));
  EXPECT_TRUE(contains(out, "\nplain          proved"));
  EXPECT_TRUE(contains(fibsqrt("check 'c\u3000/ x'").err, "\n       ^"));
}

TEST_F(Command, RegressKeepsABaselineAndWritesJunit) {
  folder.write("rules.toml", odd_rule);
  const std::string regress = "regress rules.toml --baseline base.toml";
  EXPECT_EQ(fibsqrt(regress).exit, 2);
  ASSERT_EQ(fibsqrt(regress + " --update").exit, 0);
  EXPECT_EQ(fibsqrt(regress).exit, 0);

  folder.write("rules.toml", replaced(std::string(odd_rule), "+1", ""));
  const Ran worse = fibsqrt(regress + " --junit out.xml");
  EXPECT_EQ(worse.exit, 1);
  EXPECT_TRUE(contains(worse.out, "the worst error over rose from 2 to 3"));
  boost::property_tree::ptree xml;
  std::istringstream text(read("out.xml"));
  read_xml(text, xml);
  EXPECT_EQ(xml.get<int>("testsuites.testsuite.<xmlattr>.failures"), 1);
  EXPECT_EQ(xml.get<std::string>("testsuites.testsuite.testcase.<xmlattr>.name"), "<a&\"b>;]]");
}

TEST_F(Command, RegressSaysThatARuleHasImprovedAndHowToKeepTheGainInFull) {
  const std::string regress = "regress rules.toml --baseline base.toml";
  folder.write("rules.toml", replaced(std::string(odd_rule), "+1", ""));
  ASSERT_EQ(fibsqrt(regress + " --update").exit, 0);
  folder.write("rules.toml", odd_rule);
  const Ran better = fibsqrt(regress);
  EXPECT_TRUE(better.exit == 0 && contains(better.out, "--update keeps the gain")) << better.out;
  ASSERT_EQ(fibsqrt(regress + " --update").exit, 0);
  EXPECT_FALSE(contains(fibsqrt(regress).out, "keeps the gain"));
}

TEST_F(Command, RegressLosesNoFileInFull) {
  folder.write("rules.toml", odd_rule);
  folder.write("notes.txt", "my notes");
  const std::string update = "fibsqrt regress rules.toml --update --baseline ";
  ASSERT_EQ(shell(update + "base.toml").exit, 0);
  const std::string baseline = read("base.toml");
  for (const char* target : {"rules.toml", "notes.txt", "base.toml --junit ./base.toml"}) {
    EXPECT_EQ(shell(update + target).exit, 2) << target;
  }
  folder.write("rules.toml", replaced(std::string(odd_rule), "+1", ""));
  EXPECT_EQ(shell("ulimit -f 0; " + update + "base.toml >/dev/null 2>&1").exit, 2);
  folder.write("rules.toml", replaced(std::string(odd_rule), "= 3", "= 0"));
  EXPECT_EQ(shell(update + "base.toml").exit, 1);
  EXPECT_EQ(read("base.toml"), baseline);
  EXPECT_EQ(read("notes.txt"), "my notes");
}

}  // namespace
}  // namespace fibsqrt::detail
