#pragma once

#include <array>
#include <string>
#include <vector>

#include "flows/spec.hpp"
#include "spectral/space.hpp"
#include "support/bounds.hpp"

namespace triad {

/// A flow problem with its basis: everything short of the equations.
struct Discretisation {
  FlowSpec spec;
  Profiles profiles;
  Space space;
  std::vector<Polynomial> forcing;  ///< The force, with its sign, against each element's test field.
  bool real_force = true;

  /// The waves on which some unknown or the lift has a part.
  [[nodiscard]] std::vector<Mode> occupied_waves() const;
  /// The typed field that an element is named after.
  [[nodiscard]] std::string field_name(const Element& element) const {
    return spec.has_walls() ? element.label.substr(0, element.label.rfind('_')) : element.label;
  }
  /// So many Gauss nodes in y give the Galerkin integrals exactly.
  [[nodiscard]] std::size_t exact_nodes() const {
    return ((spec.degree() + 1) * profiles.degree() + spec.highest_power()) / 2 + 1;
  }
  /// The weighted root mean square of the field that each unknown multiplies.
  [[nodiscard]] std::vector<double> norms() const;
  /// The unknowns that are the cosine and the sine part of one amplitude.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> cosine_sine_pairs() const;
};

/// Throws `InputError` for a truncation with more than `most_unknowns`.
[[nodiscard]] Discretisation discretise(const Problem& problem, const std::vector<std::string>& symbolic = {},
                                        Rounding rounding = Rounding::of_coefficients,
                                        std::size_t most_unknowns = bounds::floating_unknowns);

}  // namespace triad
