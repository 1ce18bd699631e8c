#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/manuscript/grid.hpp"

namespace fibsqrt::cli {

// `lines` are those of worked_lines().

std::string table_text(const detail::Grid& grid, const std::vector<std::string>& lines);

/// A whole document, which needs only the packages of a basic TeX installation.
std::string table_latex(const detail::Grid& grid, const std::vector<std::string>& lines);

/// A <table> whose cells carry data-step. Those at `marked` get the class "differs".
std::string grid_html(const detail::Grid& grid, const std::set<detail::Position>& marked = {});

/// An <ol> whose items carry data-step.
std::string lines_html(const std::vector<std::string>& lines);

}  // namespace fibsqrt::cli
