#pragma once

#include <string_view>

namespace fibsqrt::detail {

/// A file compiled into the program by fibsqrt_embed(), so that it runs without the checkout.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

}  // namespace fibsqrt::detail
