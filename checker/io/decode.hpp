#pragma once

#include <string>
#include <string_view>

namespace fibsqrt::detail {

/// What stands for bytes that are no character.
inline constexpr std::string_view replacement_character = "\uFFFD";

/// A file's bytes as UTF-8 with LF line ends. They are UTF-8, unless a byte-order mark says
/// otherwise. Refuses what is no text, naming `name` and the line.
std::string decode_text(std::string_view bytes, std::string_view name);

/// Refuses `text`, and names the line, if it has `sign`.
void require_text_without(std::string_view sign, std::string_view text, std::string_view name);

}  // namespace fibsqrt::detail
