#include "harness/source/module.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail::ir {
namespace {

void add_tokens(std::string_view text, Line& line) {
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
    if (!line.tokens.empty() && line.tokens.back() == "!dbg") line.location = token;
    line.is_check = line.is_check || token == "!nosanitize";
    line.tokens.push_back(token);
  }
}

Line line_of(std::string_view text) {
  Line line;
  add_tokens(text, line);
  if (line.tokens.size() > 2 && line.tokens[1] == "=") {
    line.result = line.tokens[0];
    line.tokens.erase(line.tokens.begin(), line.tokens.begin() + 2);
  }
  return line;
}

bool has(const Line& line, std::string_view token) {
  return std::ranges::find(line.tokens, token) != line.tokens.end();
}

/// A note for the debugger on where a variable is declared, as "declare ADDRESS VARIABLE". Clang 14
/// writes it as a call, and Clang 19 as a record. Any other note gives an empty line.
Line declaration_in(const Line& note) {
  const auto variable = std::ranges::find(note.tokens, '!', [](auto it) { return it.front(); });
  const bool is_plain = std::ranges::find(note.tokens, "!DIExpression")[2] == ")";
  if (!is_plain) return {};
  const std::string_view address = variable[-1] == "metadata" ? variable[-3] : variable[-2];
  return {"", {"declare", address, *variable}, ""};
}

}  // namespace

bool is_number(std::string_view token) {
  return token.find_first_not_of("-0123456789") == std::string_view::npos && !token.empty();
}

bool is_integer_type(std::string_view token) {
  return token.starts_with('i') && is_number(token.substr(1));
}

std::size_t count_in(std::string_view token) { return std::stoull(std::string(token)); }

bool Block::names(std::string_view function) const {
  return std::ranges::any_of(lines, [&](const Line& line) { return has(line, function); });
}

std::size_t Function::index_of(std::string_view label) const {
  const auto block = std::ranges::find(blocks, label.substr(1), &Block::label);
  return static_cast<std::size_t>(block - blocks.begin());
}

Module::Module(std::string text) : text_(std::move(text)) {
  Function* function = nullptr;
  for (const std::string_view row : split_lines(text_)) {
    if (row.starts_with('!')) {
      metadata_[row.substr(0, row.find(' '))] = row;
      continue;
    }
    Line line = line_of(row);
    if (function != nullptr && has(line, "!DIExpression")) line = declaration_in(line);
    if (line.tokens.empty() || line.tokens[0].starts_with('#')) continue;
    const std::string_view first = line.tokens[0];
    if (first == "define") {
      const auto name = std::ranges::find(line.tokens, '@', [](auto it) { return it.front(); });
      function = &(functions[*name] = {line});
    } else if (function == nullptr) {
      definitions[first == "target" ? line.tokens.at(1) : line.result] = line;
    } else if (first == "}") {
      function = nullptr;
    } else if (!row.starts_with(' ')) {
      function->blocks.push_back({first.substr(0, first.size() - 1)});
    } else if (function->blocks.empty()) {
      function->blocks.push_back({"", {std::move(line)}});  // in a function of Clang's own
    } else if (first != "declare" && (row.starts_with("    ") || first == "]")) {
      add_tokens(row, function->blocks.back().lines.back());  // a switch or an invoke goes on
    } else {
      function->blocks.back().lines.push_back(std::move(line));
    }
  }
  for (auto& [name, it] : functions) {
    hide_if_standard(it);
    const auto catches = [](const Block& block) { return block.names("@__cxa_begin_catch"); };
    if (const auto block = std::ranges::find_if(it.blocks, catches); block != it.blocks.end())
      it.first_catch = &block->lines.front();
  }
}

void Module::hide_if_standard(Function& function) const {
  const std::string_view file = field(field(function.head.location, "file"), "filename");
  if (file.find("/include/c++/") == std::string_view::npos) return;
  for (Block& block : function.blocks) {
    for (Line& line : block.lines) line.location = "";
  }
}

std::string_view Module::field(std::string_view node, std::string_view key) const {
  const auto found = metadata_.find(node);
  if (found == metadata_.end()) return "";
  const Line line = line_of(found->second);
  const auto at = std::ranges::find(line.tokens, std::string(key) + ":");
  return at == line.tokens.end() ? "" : at[1];
}

std::string Module::place_of(const Line& line) const {
  const std::string_view number = field(line.location, "line");
  if (number.empty() || number == "0") return "";
  std::string_view scope = line.location;
  while (!scope.empty() && field(scope, "file").empty()) scope = field(scope, "scope");
  const std::filesystem::path file = unquoted(field(field(scope, "file"), "filename"));
  return fmt::format("{}:{}", as_text(file.filename().string()), number);
}

std::vector<Declared> Module::signature_of(const Function& function) const {
  static const std::set<std::string_view> aliases{
      "DW_TAG_typedef", "DW_TAG_const_type", "DW_TAG_volatile_type", "DW_TAG_enumeration_type"};
  const std::string_view types = field(field(function.head.location, "type"), "types");
  if (types.empty()) refuse("the function has no debug information");
  std::vector<Declared> signature;
  for (std::string_view type : line_of(metadata_.at(types)).tokens) {
    if (type != "null" && !metadata_.contains(type)) continue;
    Declared& declared = signature.emplace_back();
    for (; !type.empty(); type = field(type, "baseType")) {
      if (declared.name.empty()) declared.name = unquoted(field(type, "name"));
      if (!aliases.contains(field(type, "tag"))) break;
    }
    const std::string_view encoding = field(type, "encoding");
    declared.is_signed = encoding.starts_with("DW_ATE_signed");
    if (declared.is_signed || encoding.starts_with("DW_ATE_unsigned"))
      declared.width = static_cast<unsigned>(count_in(field(type, "size")));
    if (encoding == "DW_ATE_boolean") declared.width = 1;
  }
  return signature;
}

bool Module::never_changes(std::string_view global) const {
  const Line& definition = definitions.at(global);
  if (has(definition, "external") || has(definition, "weak")) return false;
  if (has(definition, "constant")) return true;
  const auto names_it = [&](const auto& other) { return has(other.second, global); };
  if (!has(definition, "internal") || std::ranges::any_of(definitions, names_it)) return false;
  for (const auto& [name, function] : functions) {
    std::set<std::string_view> addresses{global};
    const auto is_address = [&](std::string_view token) { return addresses.contains(token); };
    for (const Block& block : function.blocks) {
      for (const Line& line : block.lines) {
        if (std::ranges::none_of(line.tokens, is_address)) continue;
        if (line.tokens[0] == "getelementptr") {
          addresses.insert(line.result);
        } else if (line.tokens[0] != "load" || has(line, "volatile")) {
          return false;
        }
      }
    }
  }
  return true;
}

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
