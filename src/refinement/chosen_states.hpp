#pragma once

#include <functional>
#include <span>

#include "triad/newton.hpp"

namespace triad {

/// The states to follow: one of each group of copies, among those that are named and wanted. Where none is
/// named, all real ones are. Throws `InputError` for a position that holds no real solution.
[[nodiscard]] std::vector<RefinedSolution> chosen_states(
    const Result& start, const Truncation& truncation, const RefineOptions& options,
    const std::function<bool(const Solution&)>& is_wanted = nullptr);

}  // namespace triad
