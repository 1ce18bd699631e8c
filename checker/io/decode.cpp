#include "checker/io/decode.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/utf.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::string_view_literals;

template <class Unit, class Sink>
bool decode_wide(std::string_view bytes, bool big_endian, const Sink& take) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t byte = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    Unit& unit = units[i / sizeof(Unit)];
    unit = static_cast<Unit>(unit | char32_t{static_cast<unsigned char>(bytes[i])} << (8 * byte));
  }
  return each_point<Unit>(units, take) && bytes.size() % sizeof(Unit) == 0;
}

/// The characters of code page 1252 from 0x80 to 0x9F. The others are those of Unicode.
constexpr std::u32string_view windows_signs =
    U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

char32_t legacy_point(std::string_view line, std::size_t at) {
  const auto byte = static_cast<unsigned char>(line[at]);
  const auto digit = [&](std::size_t i) {
    return i < line.size() && line[i] >= '0' && line[i] <= '9';
  };
  // Between digits these are the no-break spaces of Mac OS and of DOS.
  if ((byte == 0xCA || byte == 0xFF) && digit(at - 1) && digit(at + 1)) return 0xA0;
  return byte >= 0x80 && byte < 0xA0 ? windows_signs[byte - 0x80U] : byte;
}

/// Each line is UTF-8 or else code page 1252, in which case `on_legacy` is called before it.
template <class Sink, class Notice>
bool decode_narrow(std::string_view bytes, const Sink& take, const Notice& on_legacy) {
  while (!bytes.empty()) {
    const std::size_t end = bytes.find_first_of("\r\n");
    const std::string_view line = bytes.substr(0, end == std::string_view::npos ? end : end + 1);
    bytes.remove_prefix(line.size());
    if (line.find('\0') != std::string_view::npos) return false;
    if (each_point(line, [](char32_t /*point*/) {})) {
      each_point(line, take);
      continue;
    }
    on_legacy();
    for (std::size_t at = line.starts_with("\xEF\xBB\xBF") ? 3 : 0; at < line.size(); ++at)
      take(legacy_point(line, at));
  }
  return true;
}

template <class Sink, class Notice>
bool decode_any(std::string_view bytes, const Sink& take, const Notice& on_legacy) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return decode_wide<char32_t>(bytes, false, take);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return decode_wide<char32_t>(bytes, true, take);
  // Without a mark, UTF-16 shows by the zero byte of its first character.
  const bool little = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0);
  const bool big = bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0);
  return little || big ? decode_wide<char16_t>(bytes, big, take)
                       : decode_narrow(bytes, take, on_legacy);
}

}  // namespace

Decoded decode_text(std::string_view bytes, std::string_view name) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    refuse("{}: this is a workbook or an archive, and no text; save a sheet as CSV", name);
  }
  Decoded decoded;
  std::string& text = decoded.text;
  const auto line = [&] {
    return static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) + 1;
  };
  const auto on_legacy = [&] {
    if (decoded.legacy_line == 0) decoded.legacy_line = line();
  };
  char32_t previous = U'\n';
  const auto take = [&](char32_t point) {
    // A mark can start any line of files that were joined.
    const bool mark = point == 0xFEFF && (text.empty() || text.back() == '\n');
    const bool line_end_goes_on = previous == U'\r' && point == U'\n';
    if (!mark && !line_end_goes_on) append_point(text, point == U'\r' ? U'\n' : point);
    previous = point;
  };
  if (!decode_any(bytes, take, on_legacy)) {
    refuse("{}:{}: this is not UTF-8 or UTF-16 text; save the file as UTF-8", name, line());
  }
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  return decoded;
}

}  // namespace fibsqrt::detail
