#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fibsqrt/integer.hpp"

namespace fibsqrt::detail {

/// A TOML table, read strictly. Every refusal names the file and the line.
class Fields {
 public:
  using Keys = std::vector<std::string>;

  /// The top table of `text`. Any key outside `keys` is refused, because a misspelt key could
  /// weaken a contract unseen. So is a `version` above `newest_version`; an absent one means 1.
  static Fields parse(std::string_view text, const std::string& name, int newest_version,
                      Keys keys);

  bool has(std::string_view key) const;

  // Each of these refuses a key that is missing or of another type.
  std::string text(std::string_view key) const;
  bool flag(std::string_view key) const;
  /// A TOML integer, or a string in any form that parse_number takes.
  BigInt number(std::string_view key) const;
  /// The same, unread.
  std::string number_text(std::string_view key) const;
  int small_number(std::string_view key, int least, int most) const;
  Fields table(std::string_view key, const Keys& keys) const;

  std::string text_or(std::string_view key, const std::string& otherwise) const;

  // Each of these is empty if the key is missing.
  std::vector<std::string> texts(std::string_view key) const;
  std::vector<BigInt> numbers(std::string_view key) const;
  std::vector<Fields> tables(std::string_view key, const Keys& keys) const;

  /// "file:line" of each member of a list.
  std::vector<std::string> places_in(std::string_view key) const;
  /// "file:line" of a key, or of this table if it lacks the key.
  std::string place(std::string_view key = "") const;

 private:
  struct Table;
  Fields(std::shared_ptr<const Table> table, const Keys& keys);
  std::shared_ptr<const Table> table_;
};

/// `text` as a TOML string.
std::string toml_string(std::string_view text);

/// A natural number as TOML, whose own integers end at 2^63.
inline std::string toml_number(const BigInt& value) {
  return value >> 63 == 0 ? value.str() : toml_string(value.str());
}

}  // namespace fibsqrt::detail
