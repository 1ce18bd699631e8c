#include "checker/frontend/llvm/line.hpp"

#include <algorithm>

namespace fibsqrt::detail::ir {

bool Line::has(std::string_view token) const { return has_token(tokens, token); }

std::string_view Line::after(std::string_view key) const {
  const auto at = std::ranges::find(tokens, key);
  return tokens.end() - at < 2 ? "" : at[1];
}

void Line::append(std::string_view text) {
  constexpr std::string_view signs = ",()[]{}<>*=";
  for (std::size_t at = 0, end = 0; at < text.size() && text[at] != ';'; at = end) {
    end = at + 1;
    if (text[at] == ' ') continue;
    if (signs.find(text[at]) == std::string_view::npos) {
      bool in_quotes = false;
      for (end = at; end < text.size(); ++end) {
        if (text[end] == '"') in_quotes = !in_quotes;
        if (!in_quotes && (text[end] == ' ' || signs.find(text[end]) != std::string_view::npos))
          break;
      }
    }
    const std::string_view token = text.substr(at, end - at);
    if (!tokens.empty() && tokens.back() == "!dbg") location = token;
    is_check = is_check || token == "!nosanitize";
    tokens.push_back(token);
  }
}

Line line_of(std::string_view text) {
  Line line;
  line.append(text);
  if (line.tokens.size() > 2 && line.tokens[1] == "=") {
    line.result = line.tokens[0];
    line.tokens.erase(line.tokens.begin(), line.tokens.begin() + 2);
  }
  return line;
}

bool has_token(Tokens tokens, std::string_view token) {
  return std::ranges::find(tokens, token) != tokens.end();
}

bool is_number(std::string_view token) {
  return token.find_first_not_of("-0123456789") == std::string_view::npos && !token.empty();
}

bool is_integer_type(std::string_view token) {
  return token.starts_with('i') && is_number(token.substr(1));
}

std::size_t count_in(std::string_view token) { return std::stoull(std::string(token)); }

std::string unquoted(std::string_view token) {
  std::string bytes;
  for (std::size_t at = token.find('"') + 1; at > 0 && at + 1 < token.size(); ++at) {
    if (token[at] != '\\' || token[++at] == '\\') {
      bytes += token[at];
    } else {
      bytes += static_cast<char>(std::stoi(std::string(token.substr(at++, 2)), nullptr, 16));
    }
  }
  return bytes;
}

}  // namespace fibsqrt::detail::ir
