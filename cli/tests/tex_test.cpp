// `claims --tex`, on a short paper that is written here.

#include "checker/claims/tex_check.hpp"
#include "cli/tests/program.hpp"

namespace fibsqrt::detail {
namespace {

/// Its second example, 5678 = 75² + 53, is no case of ours.
const std::string short_paper = R"tex(\documentclass{article}
\newcommand{\wrong}{$1=2$}
\begin{document}
\section{De Practica Geometrie}
In general $N-(10a+\alpha_0)^2\geq 0$, and $n=\sum_j x_j$. It costs \$5. % $1=2$
\subsection{The root of $\sqrt{1234}$}
Here $n=12$, so that \(\alpha_1=3\).
\[\begin{array}{l}
2:\ 10\beta_3+\beta_2-\alpha_1^2 = \\
2:\ \quad \bm{12}-9=3_2 \text{ (in hundreds)}\\
5:\ \alpha_0=\lfloor\frac{3_2\bm3}{6_4}\rfloor=5_5 \\
\text{7:}\ 3_6{\bf 4}-\alpha_0^2=9
\end{array}\]
\section{Liber Abaci}
\begin{figure}
\begin{tabular}{cccc}
 & $7_2$ & $7_4$ & \\ {\bf 5}&{\bf 6}&{\bf 7}&{\bf 8}\\ & & $7_1$ & $5_3$ \\ & & $7_1$ & $5_3$
\end{tabular}
\begin{eqnarray*}
7_2\bm7-2\alpha_1\alpha_0 &=& 77-70 \\
 &=& 7_4
\end{eqnarray*}
\end{figure}
\section{Fractions}
For $N=11$, $a=3$, the first step gives $a+\frac{N-a^2}{2a}=3\frac{1}{3}$.
\section{In general}
Always $a^2\le N$.
\end{document}
)tex";

/// One letter for each line that has a relation: h, r, u or n, by its verdict.
std::map<std::size_t, char> verdicts_in(const std::string& source) {
  static const std::vector<Case> cases = load_cases();
  std::map<std::size_t, char> verdicts;
  for (const TexLine& it : check_tex(source, "paper.tex", cases).lines)
    verdicts[it.line] = name_of(it.verdict)[0];
  return verdicts;
}

const std::map<std::size_t, char> short_paper_verdicts{{5, 'n'},  {7, 'h'},  {9, 'h'},  {10, 'h'},
                                                       {11, 'h'}, {12, 'h'}, {17, 'h'}, {20, 'h'},
                                                       {21, 'h'}, {25, 'h'}, {27, 'h'}};

TEST(Tex, IsJudgedInTheExampleOfItsSectionOrTable) {
  EXPECT_EQ(verdicts_in(short_paper), short_paper_verdicts);
}

TEST(Tex, IsRefutedOnJustTheLineThatIsChangedInFull) {
  for (const auto& [line, from, to] :
       std::vector<std::tuple<std::size_t, std::string, std::string>>{
           {7, "n=12", "n=13"},
           {9, "10\\beta_3", "11\\beta_3"},
           {10, "{12}-9", "{12}-8"},
           {10, "=3_2", "=3_4"},
           {11, "\\alpha_0=\\lfloor", "\\alpha_7=\\lfloor"},
           {12, "3_6{", "(3_6{"},
           {12, "^2=9", "^2-=9"},
           {20, "77-70", "77-71"},
           {21, "& 7_4\n", "& 7_3\n"},
           {17, "$7_2$ & $7_4$", "$7_2$ & $6_4$"},
           {25, "N=11", "N=12"},
           {27, "\\le N", "\\ge N"}}) {
    std::map<std::size_t, char> expected = short_paper_verdicts;
    expected[line] = 'r';
    EXPECT_EQ(verdicts_in(replaced(short_paper, from, to)), expected) << to;
  }
}

TEST(Tex, IsNotCalledFalseForASubscriptOfATableThatTheEngineDoesNotWrite) {
  const std::string other = replaced(replaced(short_paper, "$7_4$", "$7_9$"), "& 7_4\n", "& 7_9\n");
  EXPECT_EQ(verdicts_in(other).at(21), 'u');
}

TexResult judged_tex(const std::string& source) {
  return check_tex(source, "paper.tex", load_cases());
}

/// The table of Liber Abaci for 743, each of whose rows is a line.
const std::string boxed_table = R"tex(\fbox{\begin{tabular}{ccl} & & $\left(14_5\right.$ \\
$3_2$ & $6_4$ & \\[2pt]
{\bf 7} & \textbf{4} & $\bm 3$ \\
 & $2_1$ & $7_{3}$ \\
 & $2_1$ & $7_3$
\end{tabular}})tex";

TEST(TexTable, IsRefutedAtItsWrongCellWithWhatShouldStandThere) {
  EXPECT_EQ(judged_tex(boxed_table).tables.at(0).verdict, Status::holds);
  for (const auto& [from, to, line, reason] :
       std::vector<std::tuple<std::string, std::string, std::size_t, std::string>>{
           {"14_5", "15_5", 1, "the corner has 15₅, and should have 14₅"},
           {"14_5", "14_6", 1, "the corner has 14₆, and should have 14₅"},
           {"6_4", "5_4", 2, "row 1 above, in the tens, has 5₄, and should have 6₄"},
           {"3_2", "3_0", 2, "row 1 above, in the hundreds, has 3₀, and should have 3₂"},
           {"$3_2$", "", 2, "row 1 above, in the hundreds, has nothing, and should have 3₂"},
           {"7_{3}", "7_{4}", 4, "row 1 below, in the units, has 7₄, and should have 7₃"},
           {"bf{4}", "bf{5}", 3, "the radicand, in the tens, has 5, and should have 4"}}) {
    const TexResult result =
        judged_tex("\\section{The root of 743}" + replaced(boxed_table, from, to));
    const auto wrong = std::ranges::find(result.lines, Status::refuted, &TexLine::verdict);
    ASSERT_NE(wrong, result.lines.end()) << to;
    EXPECT_EQ(std::tuple(wrong->line, wrong->reason, wrong->erratum), std::tuple(line, reason, ""));
  }
}

TEST(TexTable, IsComparedAsFarAsItGoesAndNotJudgedWithAnUnknownCell) {
  const auto verdict = [](const std::string& source) {
    return judged_tex(source).tables.at(0).verdict;
  };
  const std::string unfinished = replaced(boxed_table, R"($\left(14_5\right.$)", "");
  EXPECT_EQ(verdict(replaced(unfinished, "$6_4$", "")), Status::holds);
  EXPECT_EQ(verdict(replaced(boxed_table, "6_4", "\\cancel{6}_4")), Status::not_checkable);
  EXPECT_EQ(verdict(replaced(boxed_table, "$6_4$", "{\\color{red}$6_4$}")), Status::undecided);
}

TEST(TexTable, OfASubtractionMustAddUpToTheRemainder) {
  const std::string columns = R"tex(\section{Practica $\sqrt{1234}$}\begin{tabular}{ccc}
$10^2$ & 10 & 1 \\ \hline $3_2$ & \bf 3 & \bf 4 \\ & $-6_4\alpha_0$ & $-\alpha_0^2$ \\
 & $33-30$ & \\ & $=3$ & \end{tabular})tex";
  using Verdicts = std::map<std::size_t, char>;
  EXPECT_EQ(verdicts_in(columns), (Verdicts{{2, 'h'}, {3, 'h'}}));
  EXPECT_EQ(verdicts_in(replaced(columns, "bf 4", "bf 5")).at(2), 'r');
  EXPECT_EQ(verdicts_in(replaced(columns, "3_2", "3_4")).at(2), 'r');
  EXPECT_EQ(verdicts_in(replaced(columns, "=3", "=4")).at(3), 'r');
}

TEST(Tex, NamesAKnownErratumOnlyIfThatIsAllThatIsWrong) {
  const std::string line =
      R"(\section{Practica $\sqrt{9876543}$} $4_7 3_7 8_7 \bm 3 - 2_4^2 = 4383-16=4379$)";
  EXPECT_EQ(judged_tex(line).lines.at(0).erratum, "9876543-line-8");
  const TexLine worse = judged_tex(replaced(line, "2_4^2", "2_4^3")).lines.at(0);
  EXPECT_EQ(std::tuple(worse.verdict, worse.erratum), std::tuple(Status::refuted, ""));
}

TEST(Tex, HoldsAGeneralEquationToEveryNAsItsWordsHaveIt) {
  const auto reason = [](const std::string& source) {
    return judged_tex(source).lines.back().reason;
  };
  const std::string rest = R"((n-a^2)10^2+10\beta_1+\beta_0-20a\alpha_0)";
  const std::string largest = R"(Take the largest $\alpha_0$ with \[)" + rest;
  EXPECT_TRUE(contains(reason(largest + R"(-\alpha_0^2\geq 0\])"), "holds for every N ≥ 100"));
  // 119 leaves 19 − 20 + 1 = 0 for the digit 1, and its true digit is 0.
  EXPECT_TRUE(contains(reason(largest + R"(+\alpha_0^2\geq 0\])"), "first fails at N = 119"));
  // 120 − 10² = 2·10.
  EXPECT_TRUE(contains(reason("\\[" + rest + R"(-\alpha_0^2<2(10a+\alpha_0)\])"),
                       "first fails at N = 120"));
  EXPECT_TRUE(contains(reason(R"(\begin{equation}\label{two})" + rest +
                              R"(-\alpha_0^2\le 3(10a+\alpha_0)\end{equation}
It is the smallest digit for which (\ref{two}) holds.)"),
                       "first fails at N = 121"));
  EXPECT_TRUE(
      contains(reason(R"(\[a_1=\frac12\left(a-\frac Na\right)\])"), "first fails at N = 1,"));
  EXPECT_TRUE(contains(reason(R"(If N is not a perfect square, $a^2<N$.)"), "that is no square"));
  EXPECT_TRUE(contains(reason(R"(For $a\geq 5$ it is defined.)"), "may be a condition"));
  EXPECT_TRUE(contains(reason(R"(\[\frac{(n-a^2)10+\beta_1}{2a}\])"), "estimate of eq. 4"));
  EXPECT_TRUE(contains(reason(R"(\[\frac{(n-a^2)10+\beta_1}{3a}\])"), "not shown to be"));
  const std::string newton = R"($p(x)=x^2-N$ gives \[a_{i+1}=a_i-\frac{p(a_i)}{p'(a_i)}\])";
  EXPECT_TRUE(contains(reason(newton), "holds for every N"));
  EXPECT_TRUE(contains(reason(replaced(newton, "x^2", "x^3")), "first fails"));
}

TEST(Tex, IsNotMisread) {
  const std::string cantor =
      R"($\sqrt{927435}\approx 963+\frac{11}{321}-\frac{(\frac{11}{321})^2}{2(963+\frac{11}{321})}$)";
  for (
      const auto& [source, verdict] : std::vector<std::pair<std::string, char>>{
          {"$8{,}754 = 754$", 'r'},
          {"$8{,}754 = 93^2 + 105$", 'h'},
          {R"(\section{$\sqrt{927{,}435}$} $a=96$)", 'h'},
          {R"(\section{The root of 7234} $\lfloor\sqrt N\rfloor=85$)", 'h'},
          {"$100 : 4 = 4$", 'n'},
          {R"($\sqrt[3]{27} = 3$)", 'n'},
          {"$3! = 7$", 'n'},
          {R"($743 \equiv 4 \pmod 9$)", 'n'},
          {R"(\iffalse $1=2$ \ifx\a\b $1=3$ \fi $1=4$ \fi $1=1$)", 'h'},
          {R"(\begin{align} 1+1 &= 2 & 2+2 &= 4 \end{align})", 'h'},
          {R"($2\text{ km} = 2000\text{ m}$)", 'n'},
          {R"($2\text{5} = 2$)", 'n'},
          {R"($2.\mathbf{5} = 5$)", 'n'},
          {R"(\section{$\sqrt{743}$} $343-40\alpha_0\geq\alpha_0^2$)", 'h'},
          {R"(\section{$\sqrt{743}$} $348-40\alpha_0\geq\alpha_0^2$)", 'u'},
          {cantor, 'h'},
          {replaced(cantor, "}-", "}+"), 'r'},
          {R"(\section{Practica $\sqrt{98765}$} Largest $\alpha_0$ in $2665-26\alpha_0\cdot 10-\alpha_0^2\geq 0$ is $\alpha_0=4$.)",
           'r'}}) {
    EXPECT_EQ(verdicts_in(source), (std::map<std::size_t, char>{{1, verdict}})) << source;
  }
}

TEST_F(Command, ClaimsListsTheFalseLinesOfATexFileAndCountsTheRest) {
  folder.write("p.tex", as_utf16(short_paper));
  const Ran right = fibsqrt("claims --tex p.tex");
  EXPECT_EQ(right.exit, 0);
  EXPECT_TRUE(contains(
      right.out, "1 table: 1 hold, 0 refuted, 0 undecided, 0 cannot be judged\n11 lines: 10 hold"));
  folder.write("p.tex", replaced(short_paper, "^2=9", "^2=8") + "% \xE9");
  EXPECT_TRUE(contains(fibsqrt("claims --tex p.tex").out, "p.tex:12: refuted in practica-1234\n"));
  const Ran wrong = fibsqrt("claims --tex p.tex --json");
  EXPECT_EQ(wrong.exit, 1);
  EXPECT_EQ(wrong.json()["lines"][5]["text"], R"(\text{7:}\ 3_6{\bf 4}-\alpha_0^2=8)");
  EXPECT_TRUE(wrong.json()["lines"][0]["case"].is_null());
  folder.write("p.tex", "one\ntwo $1=1");
  EXPECT_TRUE(contains(fibsqrt("claims --tex p.tex").err, "p.tex:2: what starts here has no $"));
}

}  // namespace
}  // namespace fibsqrt::detail
