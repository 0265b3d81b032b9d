#pragma once

#include "algebra/linear_algebra.hpp"
#include "branches/family.hpp"

namespace triad {

/// A real state from which a branch may be followed.
struct Seed {
  double parameter = 0;
  Vector state;
  bool simple = true;
};

/// These list the real states in their order.
[[nodiscard]] std::vector<Seed> seeds_of(const ParameterFamily& family, const States& states,
                                         const Rational& value);
[[nodiscard]] std::vector<Seed> seeds_of(const ParameterFamily& family, const Result& result,
                                         const Rational& value);

/// The sizes against which lengths are measured.
struct Scales {
  /// The origin of the unknowns. It is not zero where the states of a `system` are all far from zero.
  RationalVector centre;
  /// Factors that give the unknowns like sizes. The next two are sizes of whole states, after those.
  Vector norms;
  /// Below this, states are not measured against themselves.
  double floor = 1;
  /// This is the size of the smaller seeds.
  double usual = 1;
  /// Below this, the parameter is not measured against itself.
  double parameter_floor = 0;
};

/// Returns the rates with the unknowns measured from the centre.
[[nodiscard]] std::vector<Polynomial> centred_rates(const ParameterFamily& family,
                                                    const RationalVector& centre);

/// The scales come from the seeds, and from the units in which the coefficients are most alike, which no
/// range changes.
[[nodiscard]] Scales scales_of(const ParameterFamily& family, std::vector<Seed> seeds);

}  // namespace triad
