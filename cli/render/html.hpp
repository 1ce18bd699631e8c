#pragma once

#include <string>
#include <string_view>

namespace fibsqrt::cli {

/// `text` as the content of an element or a quoted attribute.
std::string escape_html(std::string_view text);

/// A file of cli/report that is compiled in.
std::string_view asset(std::string_view name);

/// A page that loads nothing from anywhere.
std::string html_page(std::string_view title, std::string_view style, std::string_view body);

}  // namespace fibsqrt::cli
