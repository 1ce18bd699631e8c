#include "checker/claims/lookup.hpp"

#include <algorithm>
#include <regex>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t longest_search = 1000;

/// With `has_parts`, "eq. 4" also gives "eq" and "4".
std::set<std::string> words_in(std::string_view text, bool has_parts) {
  static const std::regex pattern(word_pattern.begin(), word_pattern.end());
  const auto spelt = [](const std::string& word) {
    return other_spellings().contains(word) ? other_spellings().at(word) : word;
  };
  const std::string lower = lower_case(text);
  std::set<std::string> words;
  for (std::sregex_iterator it(lower.begin(), lower.end(), pattern), end; it != end; ++it) {
    std::string number = it->str(2);
    std::erase(number, ',');
    const std::string word = spelt(number.empty() ? it->str() : it->str(1));
    words.insert(word + number);
    if (has_parts) words.insert({word, number});
  }
  words.erase("");
  return words;
}

}  // namespace

const std::map<std::string, std::string>& other_spellings() {
  static const std::map<std::string, std::string> spellings = [] {
    std::map<std::string, std::string> all{
        {"equation", "eq"},    {"equations", "eq"},     {"inequality", "eq"},    {"fig", "figure"},
        {"errata", "erratum"}, {"misprint", "erratum"}, {"misprints", "erratum"}};
    for (const std::string word : {"eq", "figure", "line", "comment", "slip", "table", "digit",
                                   "root", "remainder", "bracket", "subscript"})
      all[word + "s"] = word;
    return all;
  }();
  return spellings;
}

std::set<std::string> words_of(const Claim& claim) {
  std::vector<std::string> parts{claim.id,      claim.statement,
                                 claim.printed, claim.correct,
                                 claim.lines,   std::string(name_of(claim.expected))};
  if (claim.slip) parts.emplace_back("slip");
  if (!claim.arguable.empty()) parts.push_back("arguable " + claim.arguable);
  for (const BigInt& figure : claim.figures) parts.push_back("figure " + to_decimal(figure));
  return words_in(fmt::format("{}", fmt::join(parts, "; ")), true);
}

std::vector<Claim> claims_with(const std::vector<Claim>& claims, std::string_view text) {
  const std::set<std::string> wanted = words_in(text.substr(0, longest_search), false);
  std::vector<Claim> found;
  for (const Claim& claim : claims) {
    if (!wanted.empty() && std::ranges::includes(words_of(claim), wanted)) found.push_back(claim);
  }
  return found;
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
