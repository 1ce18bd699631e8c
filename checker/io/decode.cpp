#include "checker/io/decode.hpp"

#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {

std::string decode_text(std::string_view bytes, std::string_view name) {
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    refuse("{}: this is a workbook or an archive, and no text; save a sheet as CSV", name);
  }
  const auto size = static_cast<std::int32_t>(bytes.size());
  UErrorCode status = U_ZERO_ERROR;
  std::string text = "\n";
  icu::UnicodeString(bytes.data(), size,
                     ucnv_detectUnicodeSignature(bytes.data(), size, nullptr, &status))
      .toUTF8String(text);
  // A byte-order mark can start any line of files that were joined.
  for (const char* line_end : {"\r\n", "\r", "\n\uFEFF"}) boost::replace_all(text, line_end, "\n");
  text.erase(0, 1);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  require_text_without({"\0", 1}, text, name);
  return text;
}

void require_text_without(std::string_view sign, std::string_view text, std::string_view name) {
  if (const std::size_t at = text.find(sign); at != std::string_view::npos) {
    refuse("{}:{}: this is not UTF-8 text; save the file as UTF-8", name,
           std::ranges::count(text.substr(0, at), '\n') + 1);
  }
}

}  // namespace fibsqrt::detail
