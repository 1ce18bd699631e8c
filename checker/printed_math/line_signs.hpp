#pragma once

#include <string>
#include <string_view>
#include <vector>

// A line as it would look in print: TeX's commands as the signs that they set, and each character
// of another script or typeface as the plain one.

namespace fibsqrt::detail {

/// These stand for what has no character of its own.
inline constexpr char32_t fraction_sign = U'⅟';  ///< \frac, before its two arguments
inline constexpr char32_t wide_gap = U'␣';       ///< \quad, or the & between two cells
inline constexpr char32_t words_begin = U'«';    ///< around the words of a \text
inline constexpr char32_t words_end = U'»';

struct Signs {
  std::u32string text;
  std::vector<std::size_t> offsets;  ///< of each sign in the line, and then of the line's end
};

/// Refuses a command that it does not know.
Signs signs_of(std::string_view line, bool is_tex);

/// The name of the command whose backslash is at `at`.
std::u32string_view command_at(std::u32string_view text, std::size_t at);

/// The offset after the argument in braces that follows `at`, or `at` if none does.
std::size_t after_argument(std::u32string_view text, std::size_t at);

inline bool is_letter(char32_t c) { return (c >= U'a' && c <= U'z') || (c >= U'A' && c <= U'Z'); }
inline bool is_figure(char32_t c) { return c >= U'0' && c <= U'9'; }

}  // namespace fibsqrt::detail
