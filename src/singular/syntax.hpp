#pragma once

#include <string>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

/// A name for each variable that no computer algebra system has a use for. A name is kept only if its shape
/// rules that out, since their reserved words are too many to list; others get the prefix `v_`.
[[nodiscard]] std::vector<std::string> safe_names(const PolynomialSystem& system);
/// One comment line for each name that was changed.
[[nodiscard]] std::string renaming_notes(const PolynomialSystem& system,
                                         const std::vector<std::string>& names, const std::string& comment);
/// Declares `triad_ring` and the ideal `triad_equations`. Over Q(i), i is a root of a minimal polynomial, or
/// with `unit_as_variable` a last variable whose equation is added.
[[nodiscard]] std::string singular_declarations(const PolynomialSystem& system, bool unit_as_variable);

}  // namespace triad
