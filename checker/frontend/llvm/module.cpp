#include "checker/frontend/llvm/module.hpp"

#include <algorithm>
#include <set>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {
namespace {

/// The first token of a line that starts with `sign`, or "".
std::string_view first_with(const Line& line, char sign) {
  const auto found = std::ranges::find(line.tokens, sign, [](auto it) { return it.front(); });
  return found == line.tokens.end() ? "" : *found;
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

std::vector<Block> blocks_of(std::span<const std::string_view> rows) {
  std::vector<Block> blocks;
  for (const std::string_view row : rows) {
    Line line = line_of(row);
    if (line.has("!DIExpression")) line = declaration_in(line);
    if (line.tokens.empty() || line.tokens[0].starts_with('#') || line.has("@llvm.dbg.label"))
      continue;
    const std::string_view first = line.tokens[0];
    if (!row.starts_with(' ')) {
      blocks.push_back({first.substr(0, first.size() - 1)});
    } else if (blocks.empty()) {
      blocks.push_back({"", {std::move(line)}});  // in a function of Clang's own
    } else if (first != "declare" && (row.starts_with("    ") || first == "]")) {
      blocks.back().lines.back().append(row);  // a switch or an invoke goes on
    } else {
      blocks.back().lines.push_back(std::move(line));
    }
  }
  return blocks;
}

/// Fills in what follows from a function's blocks.
void index_lines(Function& function) {
  for (std::size_t from = 0; from < function.blocks.size(); ++from) {
    const Block& block = function.blocks[from];
    if (function.first_catch == nullptr && block.names("@__cxa_begin_catch"))
      function.first_catch = &block.lines.front();
    for (const Line& line : block.lines) {
      if (!line.result.empty()) function.definitions[line.result] = &line;
      if (line.tokens[0] == "declare") function.variables[line.tokens[1]] = line.tokens[2];
    }
    const Tokens jump = block.lines.back().tokens;
    for (std::size_t i = 1; i < jump.size(); ++i) {
      const std::size_t to = jump[i - 1] == "label" ? function.index_of(jump[i]) : 0;
      if (to > from) function.blocks.at(to).predecessors.push_back(from);
    }
  }
}

/// Function::unmarked_scopes. A variable whose declaration is never reached has no note of its
/// block, so it gets the innermost one that holds all its uses.
void find_unmarked_scopes(Function& function, const Metadata& metadata) {
  std::set<std::string_view> marked;
  // The result is read after the blocks have ended, and a variable that is returned may be it.
  if (!function.head.has("void")) marked.insert("%retval");
  std::map<std::string_view, std::vector<std::string_view>> blocks;
  for (const Block& block : function.blocks) {
    for (const Line& line : block.lines) {
      const bool marks = first_with(line, '@').starts_with("@llvm.lifetime.");
      for (const std::string_view token : line.tokens) {
        if (marks) marked.insert(function.base_of(token));
        const auto made = function.definitions.find(token);
        if (line.location.empty() || made == function.definitions.end() ||
            made->second->tokens[0] != "alloca")
          continue;
        const std::vector<std::string_view> here = metadata.blocks_around(line.location);
        auto& common = blocks.try_emplace(token, here).first->second;
        common.erase(std::ranges::mismatch(common, here).in1, common.end());
      }
    }
  }
  for (auto& [address, around] : blocks) {
    const bool is_declared = function.variables.contains(address);
    if (is_declared) around = metadata.blocks_around(function.variables.at(address));
    // Clang's own variables have names that C could not, or else are temporaries.
    const bool is_of_source =
        is_declared || address.starts_with("%.compoundliteral") ||
        (address.find_first_of(".-") == std::string_view::npos && !function.is_temporary(address));
    if (is_of_source && !marked.contains(address) && !around.empty())
      function.unmarked_scopes[address] = around.back();
  }
}

/// Whether a function does anything with a global but read it.
bool may_write(const Function& function, std::string_view global) {
  std::set<std::string_view> addresses{global};
  const auto is_address = [&](std::string_view token) { return addresses.contains(token); };
  for (const Block& block : function.blocks) {
    for (const Line& line : block.lines) {
      if (std::ranges::none_of(line.tokens, is_address)) continue;
      if (line.tokens[0] == "getelementptr") {
        addresses.insert(line.result);
      } else if (line.tokens[0] != "load" || line.has("volatile")) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

bool Block::names(std::string_view function) const {
  return std::ranges::any_of(lines, [&](const Line& line) { return line.has(function); });
}

std::size_t Function::index_of(std::string_view label) const {
  const auto block = std::ranges::find(blocks, label.substr(1), &Block::label);
  return static_cast<std::size_t>(block - blocks.begin());
}

std::size_t Function::dominator_of(std::size_t block) const {
  std::set<std::size_t> open{block};
  do {
    const Block& last = blocks[open.extract(*open.rbegin()).value()];
    open.insert(last.predecessors.begin(), last.predecessors.end());
  } while (open.size() > 1);
  return open.empty() ? 0 : *open.begin();
}

bool Function::is_temporary(std::string_view address) const {
  const auto made = definitions.find(address);
  return made != definitions.end() && made->second->tokens[0] == "alloca" &&
         !variables.contains(address) &&
         (address.starts_with("%agg.tmp") || address.starts_with("%ref.tmp") ||
          address.starts_with("%tmp") || address.starts_with("%coerce"));
}

std::string_view Function::base_of(std::string_view address) const {
  const auto made = definitions.find(address);
  if (made == definitions.end()) return address;
  const Line& line = *made->second;
  if (line.tokens[0] != "bitcast" && line.tokens[0] != "getelementptr") return address;
  const auto pointer = std::ranges::find_if(line.tokens, [&](std::string_view token) {
    return definitions.contains(token) || token.starts_with('@');
  });
  return pointer == line.tokens.end() ? address : base_of(*pointer);
}

Module::Module(std::string text) : text_(std::move(text)) {
  std::string_view head;
  for (const std::string_view row : split_lines(text_)) {
    if (row.starts_with('!')) {
      metadata_.add(row);
    } else if (row.starts_with("define ")) {
      head = row;
    } else if (row == "}") {
      function_texts_[line_of(head.substr(head.find('@'))).tokens[0]] = {head.begin(), row.begin()};
    } else if (row.starts_with("target ") || row.starts_with("attributes ")) {
      definition_texts_[line_of(row).tokens.at(1)] = row;
    } else if (row.starts_with('@') || row.starts_with('%')) {
      definition_texts_[row.substr(0, row.find(" = "))] = row;
    }
  }
}

Function Module::parsed(std::string_view text) const {
  const std::vector<std::string_view> rows = split_lines(text);
  Function function{line_of(rows[0]), blocks_of(std::span(rows).subspan(1))};
  index_lines(function);
  // A fault in the standard library is placed at the user's call.
  if (metadata_.file_of(function.head.location).find("/include/c++/") != std::string::npos) {
    for (Block& block : function.blocks) {
      for (Line& line : block.lines) line.location = "";
    }
  }
  find_unmarked_scopes(function, metadata_);
  return function;
}

const Function* Module::function(std::string_view name) const {
  const auto text = function_texts_.find(name);
  if (text == function_texts_.end()) {
    const Line* const alias = definition(name);
    return alias != nullptr && alias->has("alias") ? function(first_with(*alias, '@')) : nullptr;
  }
  if (!functions_.contains(name)) functions_.emplace(text->first, parsed(text->second));
  return &functions_.at(name);
}

const Line* Module::definition(std::string_view name) const {
  const auto text = definition_texts_.find(name);
  if (text == definition_texts_.end()) return nullptr;
  if (!definitions_.contains(name)) definitions_.emplace(text->first, line_of(text->second));
  return &definitions_.at(name);
}

std::string Module::target(std::string_view part) const {
  const Line* const line = definition(part);
  return line != nullptr ? unquoted(line->tokens.back()) : "";
}

Tokens Module::group_of(const Line& line) const {
  const Line* const group = definition(first_with(line, '#'));
  return group != nullptr ? Tokens(group->tokens).subspan(3) : Tokens();
}

std::vector<std::string_view> Module::globals() const {
  std::vector<std::string_view> names;
  for (const auto& entry : definition_texts_) {
    if (entry.first.starts_with('@') && definition(entry.first)->has("global"))
      names.push_back(entry.first);
  }
  return names;
}

bool Module::never_changes(std::string_view global) const {
  const Line* const own = definition(global);
  if (own == nullptr || own->has("external") || own->has("weak")) return false;
  if (own->has("constant")) return true;
  const auto mentions = [&](const auto& it) { return it.second.find(global) != it.second.npos; };
  const auto points_to = [&](const auto& it) {
    return mentions(it) && definition(it.first)->has(global);
  };
  const auto writes = [&](const auto& it) {
    return mentions(it) && may_write(*function(it.first), global);
  };
  return own->has("internal") && std::ranges::none_of(definition_texts_, points_to) &&
         std::ranges::none_of(function_texts_, writes);
}

}  // namespace fibsqrt::detail::ir
