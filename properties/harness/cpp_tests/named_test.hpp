#pragma once

#include <string_view>

#include "fibsqrt/detail/test_report.hpp"

namespace fibsqrt::detail {

/// The tests of a declaration that is refused. `Declaration` fails with the reason, and so does
/// each of `names`, so that no filter leaves only tests that pass.
std::vector<NamedTest> refused_tests(const std::string& suite, const std::string& reason,
                                     std::vector<std::string> names);

}  // namespace fibsqrt::detail
