#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "flows/spec.hpp"

// Constraints and multipliers act on each mode alone, so they are eliminated mode by mode.
namespace triad {

/// Names the field that `zero_mean` should hold.
struct UndeterminedMean : InputError {
  UndeterminedMean(const FlowSpec& spec, std::size_t number, const std::string& why, const Location& where);
  /// It is shared, so that copying the error cannot throw.
  std::shared_ptr<const std::string> field;
};

/// A direction among the multipliers that the constraints leave free, as they do the pressure.
struct FreeMultiplier {
  std::vector<Gaussian> fields;
  /// Its amplitude is minus these weights times the equations' rates without it, over `strength`.
  std::vector<Gaussian> weights;
  /// It is a numerator over the spec's denominator.
  Polynomial strength;
};

struct ModeBasis {
  /// Their trial fields meet the constraints. Their tests see no free multiplier, and are dual to the trials.
  std::vector<Element> elements;
  std::vector<FreeMultiplier> multipliers;
};

/// Throws `InputError` if the equations leave a field or its rate open.
[[nodiscard]] ModeBasis eliminate_at(const FlowSpec& spec, const Mode& wave);
/// Fields that meet the constraints with their force, if they have one at this wave.
[[nodiscard]] std::optional<Shape> forced_shape(const FlowSpec& spec, const Mode& wave);

}  // namespace triad
