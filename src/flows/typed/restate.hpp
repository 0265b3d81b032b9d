#pragma once

#include <string>
#include <vector>

#include "triad/problem.hpp"

namespace triad {

/// The same typed equations for real fields alone. A field that only names a formula becomes a parameter, and
/// a complex field A becomes the formula A_re + i*A_im.
[[nodiscard]] Problem in_real_fields(const Problem& problem, const std::vector<std::string>& symbolic);

/// The fields of a restated problem that nothing but `abs` shows to be complex.
[[nodiscard]] std::vector<std::string> doubtful_complex_fields(Problem problem);

}  // namespace triad
