#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace fibsqrt::detail {

inline constexpr std::u32string_view superscript_digits = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Refuses invalid UTF-8.
std::u32string code_points(std::string_view text);

std::string to_utf8(std::u32string_view text);

/// Also the no-break, thin and zero-width spaces that come with pasted text.
bool is_space(char32_t c);

/// `text` with each of those as an ordinary space. Tabs and line ends stay.
std::string with_plain_spaces(std::string_view text);

/// The C0 and C1 controls and DEL, which a terminal may act on.
bool is_control(char32_t c);

std::string trim(std::string_view text);

/// `text` less the ASCII spaces and tabs at its ends.
std::string_view without_blanks(std::string_view text);

/// The columns that `text` takes on a terminal: none for an accent, and two for an ideograph.
std::size_t width_of(std::string_view text);

/// `text` with each run of spaces and line ends as one space.
std::string one_line(std::string_view text);

std::string lower_case(std::string_view text);

/// "12" as ₁₂, and as ¹².
std::string subscript(std::string_view digits);
std::string superscript(std::string_view digits);

std::vector<std::string_view> split_lines(std::string_view text);

/// Any bytes as text: each that is no part of valid UTF-8 is spelt out, as \xE9.
std::string as_text(std::string_view bytes);

/// Users' text for a message: in quotes, shortened, and with control characters spelt out.
std::string quote(std::string_view text, std::size_t longest = 60);

/// "; did you mean 'x'?" for the candidate nearest to `word`, or "" if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

/// `text` as one word of a POSIX shell command.
std::string shell_word(std::string_view text);
std::string shell_line(const std::vector<std::string>& words);

/// The words of such a line. Quotes and backslashes act as in a shell, and nothing else does.
std::vector<std::string> shell_words(std::string_view line);

}  // namespace fibsqrt::detail
