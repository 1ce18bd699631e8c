#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fibsqrt::detail {

struct Decoded {
  std::string text;
  std::size_t legacy_line = 0;  ///< the first line that was read as code page 1252, if any was
};

/// A file's bytes as UTF-8 with LF line ends. Takes UTF-8 and UTF-16, with or without a byte-order
/// mark, and UTF-32 with one. A line of bytes that is not UTF-8 is read as code page 1252. Refuses
/// what is no text, naming `name` and the line.
Decoded decode_text(std::string_view bytes, std::string_view name);

}  // namespace fibsqrt::detail
