// Random lines whose truth is known, in every spelling of TeX that we have met. Some spellings are
// not read. Such a line may go unjudged, but no line may be judged the wrong way.

#include "checker/claims/tex_check.hpp"
#include "checker/io/error.hpp"
#include "checker/testing/random_property.hpp"
#include "fibsqrt/detail/fraction.hpp"

namespace fibsqrt::detail {
namespace {

struct Spelt {
  std::string tex;
  Rational value;
};

int drawn_below(int end) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); }

/// One of `forms`, with X and Y replaced.
std::string spelt(const std::vector<std::string>& forms, const std::string& x,
                  const std::string& y = "") {
  std::string tex;
  for (const char c : *rc::gen::elementOf(forms))
    tex += c == 'X' ? x : (c == 'Y' ? y : std::string(1, c));
  return tex;
}

Spelt drawn_number() {
  const int x = 2 + drawn_below(7);
  const int y = 100 + drawn_below(900);
  const std::string first = std::to_string(x);
  const std::string rest = std::to_string(y);
  switch (drawn_below(10)) {
    case 0:
      return {spelt({"XY", "X{,}Y", "X,Y", "X\\,Y", "X\\ Y", "X~Y", "\\num{XY}", "X,\\bm{Y}",
                     "\\bm{X}Y", "X\\text{,}Y", "X\\text{Y}"},
                    first, rest),
              1000 * x + y};
    case 1:
      return {spelt({"X.Y", "X{.}Y", "X.\\mathbf{Y}", "X.{Y}", "X\\mathord{.}Y"}, first, rest),
              ratio(1000 * x + y, 1000)};
    case 2:
      return {spelt({"\\sqrt{X}", "\\sqrt[2]{X}", "\\surd X", "X^{1/2}", "X^{\\frac12}"},
                    std::to_string(x * x)),
              x};
    case 3:
      return {spelt({"\\sqrt[3]{X}", "\\sqrt [3] {X}", "\\root 3\\of{X}", "X^{1/3}"},
                    std::to_string(x * x * x)),
              x};
    case 4:
      return {spelt({"3!", "3\\,!", "\\binom42", "{4\\choose 2}", "|-6|", "\\lvert -6\\rvert",
                     "600\\%", "\\gcd(12,18)", "\\max(5,6)", "\\log_2 64", "16\\bmod 10",
                     "\\sqrt 43", "\\cancel{1}6", "\\phantom{1}6", "\\overline{6}",
                     "\\begin{vmatrix}6\\end{vmatrix}"},
                    ""),
              6};
    case 5:
      return {
          spelt({"X\\frac12", "X\\tfrac{1}{2}", "X\\,\\frac{1}{2}", "X\\nicefrac12", "X½"}, first),
          ratio(2 * x + 1, 2)};
    case 6:
      return {spelt({"X\\text{ hundreds}", "X\\text{ hundred}", "X\\cdot10^2", "X\\times 10^{2}",
                     "X\\mathrm{e}2"},
                    first),
              100 * x};
    default:
      return {spelt({"X", "{X}", "\\bm X", "{\\bf X}", "\\mathbf{X}", "\\textbf{X}",
                     "\\boldsymbol X", "{\\color{red}X}", "\\textcolor{blue}{X}", "\\mathrm{X}",
                     "\\text{X}", "\\mbox{X}", "\\boxed{X}", "\\underline{X}"},
                    first),
              x};
  }
}

Spelt drawn_expression(int depth) {
  if (depth == 0) return drawn_number();
  Spelt x = drawn_expression(drawn_below(depth));
  Spelt y = drawn_expression(drawn_below(depth));
  for (Spelt* it : {&x, &y}) {
    it->tex = spelt({"(X)", "(X)", "\\left(X\\right)", "\\bigl(X\\bigr)", "\\Big(X\\Big)",
                     "\\left[X\\right]", "\\{X\\}", "\\left.(X)\\right.", "\\lbrack X\\rbrack"},
                    it->tex);
  }
  switch (y.value == 0 ? 0 : drawn_below(7)) {
    case 0:
      return {spelt({"X+Y", "X + Y", "X{+}Y", "X\\,+\\,Y", "X\\text{ plus }Y", "X\\text{+}Y"},
                    x.tex, y.tex),
              x.value + y.value};
    case 1:
      return {
          spelt({"X-Y", "X−Y", "X{-}Y", "X\\text{-}Y", "X\\text{ minus }Y", "X+-Y"}, x.tex, y.tex),
          x.value - y.value};
    case 2:
      return {spelt({"X\\cdot Y", "X\\times Y", "XY", "X\\,Y", "X*Y", "X\\ast Y", "X\\bullet Y",
                     "X\\cdotp Y"},
                    x.tex, y.tex),
              x.value * y.value};
    case 3:
      return {spelt({"X/Y", "X\\div Y", "\\frac{X}{Y}", "\\dfrac{X}{Y}", "{X\\over Y}", "X:Y",
                     "X : Y", "X\\colon Y", "X\\big/Y"},
                    x.tex, y.tex),
              x.value / y.value};
    case 4: return {spelt({"X^2", "X^{2}", "X²", "{X}^2", "X\\sp2"}, x.tex), x.value * x.value};
    case 5:
      return {spelt({"\\lceil X\\rceil", R"(\left\lceil X\right\rceil)", "⌈X⌉"}, x.tex),
              -floor_of(-x.value)};
    default:
      return {
          spelt({"\\lfloor X\\rfloor", R"(\left\lfloor X\right\rfloor)", "\\operatorname{floor}X"},
                x.tex),
          floor_of(x.value)};
  }
}

TEST(Tex, IsNeverJudgedTheWrongWayInAnySpelling) {
  int lines = 0;
  int judged = 0;
  EXPECT_TRUE(holds_at_random([&] {
    const Spelt left = drawn_expression(drawn_below(3));
    const int offset = drawn_below(3) - 1;
    const Rational right = left.value + offset;
    const auto [signs, is_true] = *rc::gen::element<std::pair<std::vector<std::string>, bool>>(
        {{"X=Y", "X &=& Y", "X{=}Y", "X\\stackrel{?}{=}Y", "X\\equiv Y"}, offset == 0},
        std::pair<std::vector<std::string>, bool>{{"X\\ne Y", "X\\neq Y", "X\\not=Y"}, offset != 0},
        std::pair<std::vector<std::string>, bool>{{"X<Y", "X\\lt Y", "X\\not\\geq Y", "X\\ngeq Y"},
                                                  offset > 0},
        std::pair<std::vector<std::string>, bool>{
            {"X\\le Y", "X\\leq Y", "X\\leqslant Y", "X≤Y", "X<=Y", "X\\not>Y"}, offset >= 0});
    const std::string line = spelt(
        signs, left.tex,
        fmt::format("\\frac{{{}}}{{{}}}", BigInt(numerator(right)), BigInt(denominator(right))));
    RC_LOG() << line;
    const std::vector<TexLine> found =
        check_tex(spelt({"$X$", "\\(X\\)", "\\[X\\]", "$$X$$", "\\begin{equation}X\\end{equation}"},
                        line),
                  "f", {})
            .lines;
    RC_ASSERT(found.size() == 1U);
    RC_ASSERT(found[0].verdict != (is_true ? Status::refuted : Status::holds));
    ++lines;
    judged += found[0].verdict == Status::not_checkable ? 0 : 1;
  }));
  EXPECT_GT(10 * judged, lines) << "too few were read to show anything";
}

}  // namespace
}  // namespace fibsqrt::detail
