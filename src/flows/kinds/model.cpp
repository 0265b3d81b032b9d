// The paper's model problem, u'' + u^2 = f.

#include "flows/galerkin.hpp"

namespace triad {

std::vector<Element> model_elements(const Mode& wave) {
  const Shape scalar{Factor{1, Profiles::constant}, Factor{}, Factor{}};
  return {{wave, "u", scalar, scalar}};
}

std::vector<Polynomial> model_equations(const Discretisation& flow, const Budget& budget) {
  const Space& space = flow.space;
  std::vector<Mode> waves;
  waves.reserve(space.elements.size());
  for (const Element& element : space.elements) waves.push_back(element.wave);
  const CombinationMatrix combination = CombinationMatrix::fourier(waves, waves);
  const Polynomial denominator = after_unknowns(flow.spec.denominator, space);
  const auto equation = [&](std::size_t k) {
    AmplitudeSum sum(space);
    sum.add(Gaussian(-flow.spec.squared_wavenumber(waves[k])), k);
    for (const auto& [p, q, value] : combination.slice(k)) sum.add(value, p, q);
    return sum.take() * denominator - after_unknowns(flow.forcing[k], space);
  };
  return galerkin_rates(flow, equation, budget);
}

}  // namespace triad
