#pragma once

#include <optional>
#include <string>
#include <vector>

#include "triad/problem.hpp"

namespace triad {

/// The one parameter whose name differs from `name` only in letter case.
[[nodiscard]] std::optional<std::string> parameter_like(const Problem& problem, const std::string& name);
[[nodiscard]] std::vector<std::string> parameter_names(const Problem& problem);

}  // namespace triad
