#include "checker/io/fields.hpp"

#include <toml++/toml.h>

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {

struct Fields::Table {
  std::shared_ptr<const toml::table> document;
  const toml::table* entries;
  std::string name;

  std::string place(const toml::node& node) const {
    return fmt::format("{}:{}", name, node.source().begin.line);
  }

  const toml::node& need(std::string_view key) const {
    const toml::node* node = entries->get(key);
    if (node == nullptr) refuse("{}: the key '{}' is missing", place(*entries), key);
    return *node;
  }

  template <class Type>
  const auto& as(const toml::node& node, std::string_view key, std::string_view what) const {
    if (!node.is<Type>()) refuse("{}: '{}' must be {}", place(node), key, what);
    return *node.as<Type>();
  }

  std::string number_text(const toml::node& node, std::string_view key) const {
    return node.is_string() ? node.as_string()->get()
                            : std::to_string(*as<std::int64_t>(node, key, "a whole number"));
  }

  BigInt number(const toml::node& node, std::string_view key) const {
    const std::string text = number_text(node, key);
    return at_place(fmt::format("{}: {}", place(node), key), [&] { return parse_number(text); });
  }

  template <class Reader>
  auto list(std::string_view key, std::string_view what, const Reader& read) const {
    std::vector<decltype(read(*entries))> values;
    if (!entries->contains(key)) return values;
    for (const toml::node& node : as<toml::array>(need(key), key, what)) {
      values.push_back(read(node));
    }
    return values;
  }

  std::shared_ptr<const Table> child(const toml::node& node, std::string_view key) const {
    return std::make_shared<Table>(Table{document, &as<toml::table>(node, key, "a table"), name});
  }
};

Fields::Fields(std::shared_ptr<const Table> table, const Keys& keys) : table_(std::move(table)) {
  for (const auto& entry : *table_->entries) {
    const std::string_view key = entry.first.str();
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      const std::string hint = suggestion(key, keys);
      refuse("{}: unknown key {}{}", place(key), quote(key),
             hint.empty() ? fmt::format("; the keys here are {}", fmt::join(keys, ", ")) : hint);
    }
  }
}

Fields Fields::parse(std::string_view text, const std::string& name, int newest_version,
                     Keys keys) {
  // toml++ recurses on each part of a dotted key, without a limit of its own.
  std::size_t line = 0;
  for (const std::string_view content : split_lines(text)) {
    ++line;
    if (std::count(content.begin(), content.end(), '.') > 500) {
      refuse("{}:{}: more than 500 dots on one line", name, line);
    }
  }
  std::shared_ptr<const toml::table> document;
  try {
    document = std::make_shared<toml::table>(toml::parse(with_plain_spaces(text)));
  } catch (const toml::parse_error& error) {
    refuse("{}:{}: not valid TOML at column {}: {}{}", name, error.source().begin.line,
           error.source().begin.column, error.description(),
           error.description().find("escape") == std::string_view::npos
               ? ""
               : "; write a backslash in single quotes");
  }
  const auto top = std::make_shared<Table>(Table{document, document.get(), name});
  // The version comes first: it explains the unknown keys of a newer file.
  if (const toml::node* node = document->get("version")) {
    const BigInt version = top->number(*node, "version");
    if (version < 1 || version > newest_version) {
      refuse("{}: the format version is {}, and this fibsqrt reads up to version {}",
             top->place(*node), version, newest_version);
    }
  }
  keys.emplace_back("version");
  return {top, keys};
}

bool Fields::has(std::string_view key) const { return table_->entries->contains(key); }

std::string Fields::text(std::string_view key) const {
  return *table_->as<std::string>(table_->need(key), key, "text in quotes");
}

bool Fields::flag(std::string_view key) const {
  return *table_->as<bool>(table_->need(key), key, "true or false");
}

BigInt Fields::number(std::string_view key) const { return table_->number(table_->need(key), key); }

std::string Fields::number_text(std::string_view key) const {
  return table_->number_text(table_->need(key), key);
}

int Fields::small_number(std::string_view key, int least, int most) const {
  const BigInt value = number(key);
  if (value < least || value > most) {
    refuse("{}: '{}' must be from {} to {}", place(key), key, least, most);
  }
  return static_cast<int>(value);
}

Fields Fields::table(std::string_view key, const Keys& keys) const {
  return {table_->child(table_->need(key), key), keys};
}

std::string Fields::text_or(std::string_view key, const std::string& otherwise) const {
  return has(key) ? text(key) : otherwise;
}

std::vector<std::string> Fields::texts(std::string_view key) const {
  constexpr std::string_view what = "a list of texts in quotes";
  return table_->list(
      key, what, [&](const toml::node& node) { return *table_->as<std::string>(node, key, what); });
}

std::vector<BigInt> Fields::numbers(std::string_view key) const {
  return table_->list(key, "a list of numbers",
                      [&](const toml::node& node) { return table_->number(node, key); });
}

std::vector<Fields> Fields::tables(std::string_view key, const Keys& keys) const {
  return table_->list(key, fmt::format("written [[{}]]", key), [&](const toml::node& node) {
    return Fields(table_->child(node, key), keys);
  });
}

std::vector<std::string> Fields::places_in(std::string_view key) const {
  return table_->list(key, "a list", [&](const toml::node& node) { return table_->place(node); });
}

std::string Fields::place(std::string_view key) const {
  return table_->place(has(key) ? table_->need(key) : *table_->entries);
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    if (c == '"' || c == '\\') quoted += '\\';
    const bool control = static_cast<unsigned char>(c) < 0x20 || c == 0x7F;
    quoted += control ? fmt::format("\\u{:04X}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + "\"";
}

}  // namespace fibsqrt::detail
