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
    std::string word = number.empty() ? it->str() : it->str(1);
    if (!number.empty() || word.size() > 1) word = spelt(word);
    words.insert(word + number);
    if (has_parts) words.insert({word, number});
  }
  words.erase("");
  return words;
}

bool is_plain_word(const std::string& word) {
  return word.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
}

bool is_long_number(const std::string& word) {
  return word.size() >= 3 && word.find_first_not_of("0123456789") == std::string::npos;
}

}  // namespace

const std::map<std::string, std::string>& other_spellings() {
  static const std::map<std::string, std::string> spellings = [] {
    std::map<std::string, std::string> all{
        {"equation", "eq"},       {"equations", "eq"},   {"inequality", "eq"},
        {"fig", "figure"},        {"errata", "erratum"}, {"misprint", "erratum"},
        {"misprints", "erratum"}, {"c", "comment"},      {"l", "line"},
        {"§", "section"},         {"√", "sqrt"}};
    for (const std::string word : {"eq", "section", "figure", "line", "comment", "slip", "table",
                                   "digit", "root", "remainder", "bracket", "subscript"})
      all[word + "s"] = word;
    return all;
  }();
  return spellings;
}

std::set<std::string> words_of(const Claim& claim, std::string_view evidence) {
  std::vector<std::string> parts{claim.id,      claim.statement,
                                 claim.printed, claim.correct,
                                 claim.lines,   std::string(name_of(claim.expected))};
  if (claim.slip) parts.emplace_back("slip");
  if (!claim.arguable.empty()) parts.push_back("arguable " + claim.arguable);
  for (const BigInt& figure : claim.figures) parts.push_back("figure " + to_decimal(figure));
  for (const BigInt& equation : claim.equations) parts.push_back("eq " + to_decimal(equation));
  parts.insert(parts.end(), claim.labels.begin(), claim.labels.end());
  std::set<std::string> words = words_in(fmt::format("{}", fmt::join(parts, "; ")), true);
  words.insert(
      {"section" + claim.section, "section" + claim.section.substr(0, claim.section.find('.'))});
  if (claim.section.find('.') != std::string::npos) words.insert(claim.section);
  for (const std::string& it : words_in(evidence.substr(0, evidence.find("\nwhere ")), true)) {
    if (is_long_number(it) || it.starts_with("sqrt") || (it[0] & 0x80) != 0) words.insert(it);
  }
  return words;
}

bool may_find_evidence(std::string_view text) {
  return std::ranges::any_of(words_in(text.substr(0, longest_search), false), is_long_number);
}

bool is_found(const Claim& claim, std::string_view evidence, std::string_view text) {
  const std::set<std::string> wanted = words_in(text.substr(0, longest_search), false);
  const std::set<std::string> own = words_of(claim, evidence);
  return !wanted.empty() && std::ranges::all_of(wanted, [&](const std::string& word) {
    const auto has_it = [&](const std::string& it) { return it.find(word) != std::string::npos; };
    return own.contains(word) ||
           (word.size() >= 3 && is_plain_word(word) && std::ranges::any_of(own, has_it));
  });
}

const Claim& claim_named(const std::vector<Claim>& claims, std::string_view id) {
  std::vector<std::string> ids;
  for (const Claim& claim : claims) {
    if (lower_case(claim.id) == lower_case(trim(id))) return claim;
    ids.push_back(claim.id);
  }
  std::vector<std::string> mentions;
  for (const Claim& claim : claims) {
    if (is_found(claim, "", id)) mentions.push_back(claim.id);
  }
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
