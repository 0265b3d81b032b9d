#pragma once

#include "analysis/branches/family.hpp"

namespace triad {

/// A real state from which a branch may be followed.
struct Seed {
  double parameter = 0;
  dense::Vector state;
  bool simple = true;
};

/// Of the real states, in their order.
[[nodiscard]] std::vector<Seed> seeds_of(const States& states, std::size_t unknowns, const Rational& value);
[[nodiscard]] std::vector<Seed> seeds_of(const Result& result, const Rational& value);

/// The sizes against which lengths are measured.
struct Scales {
  /// Factors that give the unknowns like sizes. The next two are sizes of whole states, after those.
  dense::Vector norms;
  /// Below this, states are not measured against themselves.
  double floor = 1;
  /// Of the smaller seeds.
  double usual = 1;
  /// Below this, the parameter is not measured against itself.
  double parameter_floor = 0;
};

/// From the seeds, and from the units in which the coefficients are most alike, which no range changes.
[[nodiscard]] Scales scales_of(const ParameterFamily& family, const std::vector<Seed>& seeds);

}  // namespace triad
