#pragma once

#include <boost/locale/utf.hpp>
#include <iterator>
#include <string>
#include <string_view>

namespace fibsqrt::detail {

namespace utf = boost::locale::utf;

/// Calls `take` with each code point. False if the text stops being valid before its end.
template <class Unit, class Sink>
bool each_point(std::basic_string_view<Unit> units, const Sink& take) {
  for (auto at = units.begin(); at != units.end();) {
    const utf::code_point point = utf::utf_traits<Unit>::decode(at, units.end());
    if (point == utf::illegal || point == utf::incomplete || point == 0) return false;
    take(static_cast<char32_t>(point));
  }
  return true;
}

inline void append_point(std::string& text, char32_t point) {
  utf::utf_traits<char>::encode(point, std::back_inserter(text));
}

}  // namespace fibsqrt::detail
