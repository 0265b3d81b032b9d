#include "spectral/potential.hpp"

namespace triad {
namespace {

std::optional<Profiles::Id> weighted_derivative(Profiles::Id id, std::size_t order, Profiles& profiles) {
  if (profiles.family().lambda() != 0) return profiles.derivative(id, order);
  for (; order > 0; --order) {
    const std::optional<Profiles::Id> slope = profiles.weighted_slope(id);
    if (!slope) throw InputError(R"(a flow that may cross a wall needs weight = "uniform")");
    id = *slope;
  }
  return id;
}

/// The leading potential comes first, since the first factor tells how a symmetry acts.
Shape shape_from(std::span<const Potential> potentials, const Profiles::Member& member, bool is_test,
                 Profiles& profiles) {
  Shape shape;
  for (std::size_t k = 0; k < potentials.size(); ++k) {
    const std::size_t own = (member.leading + k) % potentials.size();
    const Potential& potential = potentials[own];
    for (const std::size_t side : {0, 1}) {
      const std::optional<Profiles::Id> polynomial = member.parts[own].at(side);
      if (!polynomial) continue;
      for (const Potential::Part& part : is_test ? potential.test : potential.trial) {
        const std::optional<Profiles::Id> profile =
            is_test && potential.is_weighted ? weighted_derivative(*polynomial, part.order, profiles)
                                             : profiles.derivative(*polynomial, part.order);
        if (profile) shape.push_back({part.field, part.scales.at(side), *profile});
      }
    }
  }
  return shape;
}

}  // namespace

Element element_of(const Mode& wave, std::span<const Potential> potentials, const Profiles::Member& trial,
                   const Profiles::Member& test, Profiles& profiles) {
  return {wave, "", shape_from(potentials, trial, false, profiles),
          shape_from(potentials, test, true, profiles)};
}

}  // namespace triad
