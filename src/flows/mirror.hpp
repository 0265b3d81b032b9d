#pragma once

#include <optional>
#include <vector>

#include "flows/spec.hpp"

namespace triad {

/// A map of space that keeps the origin, with what it does to the fields. Axis a goes to `axes[a]` and is
/// multiplied by `flip[a]`, and likewise for the fields.
struct Mirror {
  Mode axes{0, 1, 2, 3};
  Mode flip{1, 1, 1, 1};
  std::vector<std::size_t> fields;
  std::vector<int> signs;
  /// Each equation goes to that of its field's image, times this.
  std::vector<int> equation_signs;

  [[nodiscard]] Mode image(const Mode& wave) const;
  /// The image has the sign that the term gains.
  [[nodiscard]] FieldTerm image(const FieldTerm& term) const;
};

/// The mirrors under which the box and the terms with constant coefficients stay as they are. The force, the
/// lift and the other terms may need a translation besides, or break them.
[[nodiscard]] std::vector<Mirror> mirrors_of(const FlowSpec& spec);

/// The sign that an equation, apart from its force, takes under a reflection; nothing if it changes
/// otherwise.
[[nodiscard]] std::optional<int> parity_of(const FieldEquation& equation, const Reflection& reflection);

/// Why a reflection is no symmetry of the flow, with the way on; nothing if it is one.
[[nodiscard]] std::optional<std::string> broken_by(const FlowSpec& spec, const Reflection& reflection);

}  // namespace triad
