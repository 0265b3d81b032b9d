#pragma once

#include <span>

#include "flows/spec.hpp"

namespace triad {

inline constexpr std::array both_walls{PlaceInY::lower, PlaceInY::upper};

[[nodiscard]] bool has_field(const WallCondition& condition, std::size_t field);

/// Whether it is a combination of those others that are on its wall. Right sides count only if they are asked
/// to.
[[nodiscard]] bool follows_from(const WallCondition& condition, std::span<const WallCondition> others,
                                bool with_right_sides);

/// A wall on which a condition fixes the constant in a free multiplier. Without one, its mean is zero.
[[nodiscard]] std::optional<PlaceInY> gauge_of(const FlowSpec& spec, std::size_t multiplier);

/// As in "the lower wall".
[[nodiscard]] std::string wall_name(PlaceInY wall);
/// As in "the condition for 'u' on the lower wall".
[[nodiscard]] std::string condition_name(const FlowSpec& spec, const WallCondition& condition);

}  // namespace triad
