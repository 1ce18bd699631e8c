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
 & $7_2$ & $7_4$ & \\ {\bf 5}&{\bf 6}&{\bf 7}&{\bf 8}\\ & & $7_1$ & $5_3$
\end{tabular}
\begin{eqnarray*}
7_2\bm7-2\alpha_1\alpha_0 &=& 77-70 \\
 &=& 7_4
\end{eqnarray*}
\end{figure}
\section{Fractions}
For $N=11$, $a=3$, the first step gives $a+\frac{N-a^2}{2a}=3\frac{1}{3}$.

Always $a^2<N$.
\end{document}
)tex";

/// One letter for each line that has a relation: h, r, u or n, by its verdict.
std::map<std::size_t, char> verdicts_in(const std::string& source) {
  static const std::vector<Case> cases = load_cases();
  std::map<std::size_t, char> verdicts;
  for (const TexLine& it : check_tex(source, "paper.tex", cases))
    verdicts[it.line] = name_of(it.verdict)[0];
  return verdicts;
}

const std::map<std::size_t, char> short_paper_verdicts{{5, 'n'},  {7, 'h'},  {9, 'h'},  {10, 'h'},
                                                       {11, 'h'}, {12, 'h'}, {20, 'h'}, {21, 'h'},
                                                       {25, 'h'}, {27, 'n'}};

TEST(Tex, IsJudgedInTheExampleOfItsSectionOrTable) {
  EXPECT_EQ(verdicts_in(short_paper), short_paper_verdicts);
}

TEST(Tex, IsRefutedOnJustTheLineThatIsChanged) {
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
           {25, "N=11", "N=12"}}) {
    std::map<std::size_t, char> expected = short_paper_verdicts;
    expected[line] = 'r';
    EXPECT_EQ(verdicts_in(replaced(short_paper, from, to)), expected) << to;
  }
}

TEST(Tex, IsNotCalledFalseForASubscriptOfATableThatTheEngineDoesNotWrite) {
  const std::string other = replaced(replaced(short_paper, "$7_4$", "$7_9$"), "& 7_4\n", "& 7_9\n");
  EXPECT_EQ(verdicts_in(other).at(21), 'u');
}

TEST_F(Command, ClaimsListsTheFalseLinesOfATexFileAndCountsTheRest) {
  folder.write("p.tex", as_utf16(short_paper));
  const Ran right = fibsqrt("claims --tex p.tex");
  EXPECT_EQ(right.exit, 0);
  EXPECT_TRUE(
      contains(right.out, "10 lines with a relation: 8 hold, 0 refuted, 0 ambiguous, 2 cannot"));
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
