#include "checker/printed_math/correction.hpp"

#include <algorithm>

#include "checker/io/text.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

/// The signs of a line that are the same whether it is typed or in TeX, with the index of each.
Signs common_signs(std::u32string_view signs) {
  constexpr std::u32string_view lowered = U"₀₁₂₃₄₅₆₇₈₉";
  Signs kept;
  for (std::size_t i = 0; i < signs.size() && signs[i] != U'…'; ++i) {
    if (std::u32string_view(U" ,_^{}*/⅟").find(signs[i]) != std::u32string_view::npos) continue;
    const std::size_t digit = std::min(lowered.find(signs[i]), superscript_digits.find(signs[i]));
    kept.text += digit < 10 ? U'0' + static_cast<char32_t>(digit) : signs[i];
    kept.offsets.push_back(i);
  }
  return kept;
}

}  // namespace

std::optional<std::string> with_correction(const std::string& formula, const std::string& printed,
                                           const std::string& correct) {
  const Signs set = signs_of(formula, true);
  const Signs whole = common_signs(set.text);
  const std::u32string wrong = common_signs(signs_of(printed, false).text).text;
  const std::u32string typed = signs_of(correct, false).text;
  const Signs right = common_signs(typed);
  const std::size_t found = whole.text.find(wrong);
  if (found == std::u32string::npos) return std::nullopt;
  // Only the signs between those that both forms start and end with are replaced.
  std::size_t head = 0;
  std::size_t tail = 0;
  const std::size_t shorter = std::min(wrong.size(), right.text.size());
  while (head < shorter && wrong[head] == right.text[head]) ++head;
  while (head + tail < shorter && wrong.end()[-1 - static_cast<long>(tail)] ==
                                      right.text.end()[-1 - static_cast<long>(tail)])
    ++tail;
  const auto after = [](const Signs& signs, std::size_t count) {
    return count == 0 ? 0 : signs.offsets[count - 1] + 1;
  };
  std::u32string source = code_points(formula);
  const std::size_t begin = set.offsets[after(whole, found + head)];
  const std::size_t end = set.offsets[after(whole, found + wrong.size() - tail)];
  const std::size_t first = after(right, head);
  return to_utf8(source.replace(
      begin, end - begin, typed.substr(first, after(right, right.text.size() - tail) - first)));
}

}  // namespace fibsqrt::detail
