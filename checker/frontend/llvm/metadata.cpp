#include "checker/frontend/llvm/metadata.hpp"

#include <algorithm>
#include <boost/core/demangle.hpp>
#include <filesystem>
#include <set>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {
namespace {

bool is_node(std::string_view token) {
  return token.starts_with('!') && is_number(token.substr(1));
}

/// Whether a type with this tag has the values of its base type.
bool is_another_name(std::string_view tag) {
  static const std::set<std::string_view> tags{"DW_TAG_typedef", "DW_TAG_const_type",
                                               "DW_TAG_volatile_type", "DW_TAG_restrict_type",
                                               "DW_TAG_enumeration_type"};
  return tags.contains(tag);
}

}  // namespace

void Metadata::add(std::string_view row) {
  const std::string_view name = row.substr(0, row.find(' '));
  if (!is_node(name)) return;
  const std::size_t number = count_in(name.substr(1));
  rows_.resize(std::max(rows_.size(), number + 1));
  rows_[number] = row;
}

const Line& Metadata::node(std::string_view name) const {
  const auto [found, is_new] = nodes_.try_emplace(is_node(name) ? name : "");
  if (is_new && is_node(name)) found->second = line_of(rows_.at(count_in(name.substr(1))));
  return found->second;
}

std::string_view Metadata::field(std::string_view name, std::string_view key) const {
  return node(name).after(std::string(key) + ":");
}

std::vector<std::string_view> Metadata::items_of(std::string_view list) const {
  std::vector<std::string_view> items = node(list).tokens;
  std::erase_if(items, [](std::string_view it) {
    return !is_node(it) && !is_number(it) && it != "null" && !it.starts_with("!\"");
  });
  return items;
}

std::string Metadata::file_of(std::string_view location) const {
  while (!location.empty() && field(location, "file").empty()) location = field(location, "scope");
  return unquoted(field(field(location, "file"), "filename"));
}

std::string Metadata::place_of(std::string_view location) const {
  const std::string_view number = field(location, "line");
  if (number.empty() || number == "0") return "";
  const std::filesystem::path file = file_of(location);
  return fmt::format("{}:{}", as_text(file.filename().string()), number);
}

bool Metadata::has_code_at(std::string_view line, std::string_view column) const {
  const std::string location = fmt::format("DILocation(line: {}, column: {},", line, column);
  return std::ranges::any_of(
      rows_, [&](std::string_view row) { return row.find(location) != std::string_view::npos; });
}

std::vector<std::string_view> Metadata::blocks_around(std::string_view name) const {
  std::vector<std::string_view> blocks;
  for (; !name.empty() && !node(name).has("!DISubprogram"); name = field(name, "scope")) {
    if (node(name).has("!DILexicalBlock")) blocks.insert(blocks.begin(), name);
  }
  return blocks;
}

std::string_view Metadata::underlying(std::string_view type) const {
  while (is_another_name(field(type, "tag"))) type = field(type, "baseType");
  return type;
}

std::size_t Metadata::bytes_in(std::string_view name, std::string_view key) const {
  const std::string_view bits = field(name, key);
  return is_number(bits) ? count_in(bits) / 8 : 0;
}

std::vector<Declared> Metadata::signature_of(std::string_view function) const {
  std::string_view whole = field(function, "type");
  if (const std::string_view global = field(function, "var"); !global.empty())
    whole = underlying(field(underlying(field(global, "type")), "baseType"));
  const std::string_view types = field(whole, "types");
  if (types.empty()) refuse("the function has no debug information");
  std::vector<Declared> signature;
  for (const std::string_view type : items_of(types)) {
    Declared& declared = signature.emplace_back();
    for (std::string_view it = type; declared.name.empty() && !it.empty();
         it = field(it, "baseType"))
      declared.name = unquoted(field(it, "name"));
    std::string_view plain = underlying(type);
    const std::string_view tag = field(plain, "tag");
    if (tag == "DW_TAG_pointer_type" || tag == "DW_TAG_reference_type") {
      using enum Declared::Passing;
      const bool is_const = is_qualified(plain, "DW_TAG_const_type");
      declared.passing = tag == "DW_TAG_pointer_type" ? pointer
                         : is_const                   ? const_reference
                                                      : reference;
      plain = underlying(field(plain, "baseType"));
    }
    declared.builtin = unquoted(field(plain, "name"));
    const std::string_view encoding = field(plain, "encoding");
    declared.is_signed = encoding.starts_with("DW_ATE_signed");
    declared.is_bit_precise = field(plain, "name").find("_BitInt") != std::string_view::npos;
    if (declared.is_signed || encoding.starts_with("DW_ATE_unsigned"))
      declared.width = static_cast<unsigned>(count_in(field(plain, "size")));
    if (encoding == "DW_ATE_boolean") declared.width = 1;
  }
  return signature;
}

bool Metadata::is_qualified(std::string_view variable, std::string_view qualifier) const {
  std::string_view type = field(variable, node(variable).has("type:") ? "type" : "baseType");
  for (; field(type, "tag") != qualifier; type = field(type, "baseType")) {
    // The qualifiers of an array stand on its elements.
    const std::string_view tag = field(type, "tag");
    if (!is_another_name(tag) && tag != "DW_TAG_array_type") return false;
  }
  return true;
}

bool Metadata::has_restrict_member() const {
  return std::ranges::any_of(rows_, [&](std::string_view row) {
    return row.find("tag: DW_TAG_member") != std::string_view::npos &&
           is_qualified(row.substr(0, row.find(' ')), "DW_TAG_restrict_type");
  });
}

std::optional<ByteRange> Metadata::array_at(std::string_view global, std::size_t offset,
                                            std::size_t element_size) const {
  std::optional<ByteRange> found;
  std::size_t start = 0;
  std::string_view type = underlying(field(field(global, "var"), "type"));
  while (!type.empty()) {
    const std::string_view outer = std::exchange(type, "");
    const std::string_view tag = field(outer, "tag");
    if (tag == "DW_TAG_array_type") {
      type = underlying(field(outer, "baseType"));
      const std::size_t size = std::max<std::size_t>(bytes_in(type, "size"), 1);
      if (size == element_size) found = ByteRange{start, bytes_in(outer, "size")};
      start += (offset - start) / size * size;
    } else if (tag == "DW_TAG_structure_type" || tag == "DW_TAG_class_type") {
      for (const std::string_view member : items_of(field(outer, "elements"))) {
        const std::size_t first = start + bytes_in(member, "offset");
        const std::string_view own = underlying(field(member, "baseType"));
        const bool takes_room = field(member, "tag") == "DW_TAG_inheritance" ||
                                bytes_in(member, "size") > 0;  // a static one does not
        if (!takes_room || offset < first || offset >= first + bytes_in(own, "size")) continue;
        type = own;
        start = first;
        break;
      }
    }
  }
  return found;
}

// A tag is {outermost type, accessed type, offset}. A type is its name, and then each part with its
// offset. The one part of a scalar is the next more general type.
bool Metadata::reaches(std::string_view outer, std::string_view inner) const {
  const std::vector<std::string_view> goal = items_of(inner);
  std::string_view type = items_of(outer).at(0);
  std::size_t offset = count_in(items_of(outer).at(2));
  while (type != goal.at(0)) {
    const std::vector<std::string_view> parts = items_of(type);
    if (parts.size() < 3) return false;
    std::size_t part = 1;
    while (part + 3 < parts.size() && count_in(parts[part + 3]) <= offset) part += 2;
    type = parts[part];
    offset -= count_in(parts[part + 1]);
  }
  return offset == count_in(goal.at(2));
}

bool Metadata::may_alias(std::string_view x, std::string_view y) const {
  return x == y || reaches(x, y) || reaches(y, x);
}

bool Metadata::aliases_anything(std::string_view tag) const {
  return tag.empty() || items_of(items_of(tag).at(1)).at(0) == "!\"omnipotent char\"";
}

std::string Metadata::access_text(std::string_view tag) const {
  const auto name = [&](std::size_t part) {
    std::string text = unquoted(items_of(items_of(tag).at(part)).at(0));
    if (text.starts_with("_ZTS")) text = boost::core::demangle(text.substr(4).c_str());
    return quote(as_text(text));
  };
  return name(0) == name(1) ? name(1) : name(1) + " in " + name(0);
}

}  // namespace fibsqrt::detail::ir
