#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "triad/polynomial.hpp"

namespace triad {

/// A name for each variable that no computer algebra system has a use for. A name is kept only if its shape
/// rules that out, since their reserved words are too many to list; others get the prefix `v_`.
[[nodiscard]] std::vector<std::string> safe_names(const PolynomialSystem& system);

enum class Parameters { kept, as_unknowns };

/// What a reader of an export must be told: each name that was changed, and each parameter that is one no
/// more.
[[nodiscard]] std::vector<std::string> export_notes(const PolynomialSystem& system,
                                                    const std::vector<std::string>& names,
                                                    Parameters parameters);
[[nodiscard]] std::string comment_lines(const std::vector<std::string>& notes, std::string_view marker);

/// Declares `triad_ring` and the ideal `triad_equations`. Over Q(i), i is a root of a minimal polynomial, or
/// with `unit_as_variable` a last variable whose equation is added.
[[nodiscard]] std::string singular_declarations(const PolynomialSystem& system, bool unit_as_variable);

}  // namespace triad
