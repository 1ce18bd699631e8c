#include "harness/paper/lookup.hpp"

#include <algorithm>
#include <cctype>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// Its words and numbers in lower case, with a space on each side of each. "eq4" is "eq 4".
std::string spaced_words(std::string_view text) {
  const auto is_digit = [&](std::size_t i) {
    return i < text.size() && text[i] >= '0' && text[i] <= '9';
  };
  std::string words;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool marks_thousands = text[i] == ',' && i > 0 && is_digit(i - 1) && is_digit(i + 1) &&
                                 is_digit(i + 2) && is_digit(i + 3) && !is_digit(i + 4);
    if (marks_thousands) continue;
    const bool is_letter = std::isalpha(static_cast<unsigned char>(text[i])) != 0;
    words += is_letter || is_digit(i) ? text[i] : ' ';
    if (is_letter && is_digit(i + 1)) words += ' ';
  }
  return " " + lower_case(one_line(trim(words))) + " ";
}

}  // namespace

std::vector<Claim> claims_with(const std::vector<Claim>& claims, std::string_view text) {
  const std::string wanted = spaced_words(text);
  if (trim(wanted).empty()) return {};
  std::vector<Claim> in_a_row;
  std::vector<Claim> anywhere;
  for (const Claim& claim : claims) {
    std::string words;
    for (const std::string& part :
         {claim.id, claim.statement, claim.printed, claim.correct, claim.lines})
      words += spaced_words(part);
    bool has_each = true;
    for (std::size_t at = 0; at + 1 < wanted.size() && has_each; at = wanted.find(' ', at + 1))
      has_each =
          words.find(wanted.substr(at, wanted.find(' ', at + 1) - at + 1)) != std::string::npos;
    if (has_each) (words.find(wanted) != std::string::npos ? in_a_row : anywhere).push_back(claim);
  }
  return in_a_row.empty() ? anywhere : in_a_row;
}

const Claim& claim_named(const std::vector<Claim>& claims, std::string_view id) {
  std::vector<std::string> ids;
  for (const Claim& claim : claims) {
    if (lower_case(claim.id) == lower_case(trim(id))) return claim;
    ids.push_back(claim.id);
  }
  std::vector<std::string> mentions;
  for (const Claim& claim : claims_with(claims, id)) mentions.push_back(claim.id);
  std::string hint = suggestion(id, ids);
  if (!mentions.empty()) {
    const std::size_t count = mentions.size();
    mentions.resize(std::min<std::size_t>(count, 12));
    hint = fmt::format("{} It is mentioned in {}{}; see fibsqrt claims --find {}",
                       hint.empty() ? "." : hint, fmt::join(mentions, ", "),
                       count > mentions.size() ? " and more" : "", shell_word(one_line(id)));
  }
  refuse("unknown claim {}{}", quote(id),
         hint.empty() ? "; --find TEXT searches them, and --all lists them" : hint);
}

}  // namespace fibsqrt::detail
