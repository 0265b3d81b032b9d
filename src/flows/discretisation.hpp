#pragma once

#include <array>
#include <string>
#include <vector>

#include "flows/spec.hpp"
#include "spectral/space.hpp"

namespace triad {

/// A flow problem with its basis: everything short of the equations.
struct Discretisation {
  FlowSpec spec;
  Profiles profiles;
  Space space;
  std::vector<Polynomial> forcing;  ///< Per element: the force against its test field.
  bool real_force = true;

  /// The walls' own motion, y e_x, to be multiplied by the wall velocity.
  [[nodiscard]] static Shape wall_motion() { return {Factor{1, Profiles::linear}, Factor{}, Factor{}}; }
  /// The weighted root mean square of the field that each unknown multiplies.
  [[nodiscard]] std::vector<double> norms() const;
  /// The unknowns that are the cosine and the sine part of one amplitude.
  [[nodiscard]] std::vector<std::pair<std::size_t, std::size_t>> cosine_sine_pairs() const;
};

[[nodiscard]] Discretisation discretise(const Problem& problem,
                                        const std::vector<std::string>& symbolic = {});

/// The basis fields of one wave.
[[nodiscard]] std::vector<Element> model_elements(const Mode& wave);
[[nodiscard]] std::vector<Element> periodic_elements(const FlowSpec& spec, const Mode& wave);
[[nodiscard]] std::vector<Element> channel_elements(const FlowSpec& spec, const Profiles& profiles,
                                                    const Mode& wave);

using Direction = std::array<Rational, 3>;
/// The multiple with coprime integer entries whose first non-zero entry is positive.
[[nodiscard]] Direction primitive_direction(Direction direction);

}  // namespace triad
