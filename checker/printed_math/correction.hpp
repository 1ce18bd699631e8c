#pragma once

#include <optional>
#include <string>

namespace fibsqrt::detail {

/// The TeX of `formula` with an erratum mended, if it has what is `printed`. Both forms of the
/// erratum are typed text, and either may break off with "…".
std::optional<std::string> with_correction(const std::string& formula, const std::string& printed,
                                           const std::string& correct);

}  // namespace fibsqrt::detail
