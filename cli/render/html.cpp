#include "cli/render/html.hpp"

#include <vector>

#include "checker/io/error.hpp"
#include "checker/io/file.hpp"

namespace fibsqrt::detail {
std::vector<EmbeddedFile> embedded_assets();
}  // namespace fibsqrt::detail

namespace fibsqrt::cli {

std::string escape_html(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&#39;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string_view asset(std::string_view name) {
  for (const detail::EmbeddedFile& file : detail::embedded_assets()) {
    if (file.name == name) return file.bytes;
  }
  throw std::logic_error(fmt::format("{} is not compiled in", name));
}

std::string html_page(std::string_view title, std::string_view style, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{}</title>
<style>
{}</style>
</head>
<body>
{}</body>
</html>
)",
                     escape_html(title), style, body);
}

}  // namespace fibsqrt::cli
