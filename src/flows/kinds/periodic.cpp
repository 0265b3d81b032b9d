// The periodic box: divergence-free Fourier modes.

#include "algebra/polynomial_tools.hpp"
#include "flows/kinds/navier_stokes.hpp"
#include "triad/error.hpp"
#include "triad/operators.hpp"

namespace triad {
namespace {

Direction cross(const Direction& a, const Direction& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Element polarised(const Mode& wave, const std::string& label, const Direction& direction) {
  const Direction unit = primitive_direction(direction);
  const Shape shape = uniform_shape(std::vector<Gaussian>(unit.begin(), unit.end()));
  return {wave, label, shape, shape};
}

std::vector<Element> periodic_elements(const FlowSpec& spec, Profiles& /*profiles*/, const Mode& wave) {
  const Direction k{spec.wavenumber(wave, 1), spec.wavenumber(wave, 2), spec.wavenumber(wave, 3)};
  // Cross products with an axis keep the two polarisations apart under every reflection.
  const Direction in_plane = wave[1] == 0 && wave[2] == 0 ? Direction{1, 0, 0} : cross(k, {0, 0, 1});
  if (spec.dimensions == 2) return {polarised(wave, "u", in_plane)};
  return {polarised(wave, "a", in_plane), polarised(wave, "b", cross(k, in_plane))};
}

/// Nothing in a box balances a mean force.
void describe_periodic(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  describe_navier_stokes(problem, evaluator, spec);
  for (const ForceComponent& component : spec.force) {
    for (const auto& [wave, powers] : component) {
      if (spatial_square(wave) != 0 || std::abs(wave[time_axis]) > spec.harmonics) continue;
      for (const Polynomial& part : {real_part(powers[0]), real_part(powers[0] * Gaussian::i())}) {
        if (!part.is_zero()) spec.conditions.push_back(part);
      }
    }
  }
}

}  // namespace

FlowKind periodic_kind() {
  return {.word = "periodic",
          .title = "Periodic flow",
          .keys = {"force", "viscosity", "wavenumbers", "lengths", "frequency", "travelling", "harmonics",
                   "max", "radius2", "modes", "symmetry"},
          .fewest_dimensions = 2,
          .most_dimensions = 3,
          .mean = MeanMode::never,
          .is_fluid = true,
          .describe = describe_periodic,
          .elements = periodic_elements};
}

Gaussian periodic_linear_operator(const Wavevector& k, const Rational& viscosity) {
  return {viscosity * (k[1] * k[1] + k[2] * k[2] + k[3] * k[3]), k[0]};
}

Gaussian periodic_nonlinear_operator(const Wavevector& p, const Wavevector& q, std::size_t i, std::size_t j,
                                     std::size_t m) {
  for (const std::size_t component : {i, j, m}) {
    if (component < 1 || component > 3) throw InputError("components are numbered from 1 to 3");
  }
  const Wavevector k{0, p[1] + q[1], p[2] + q[2], p[3] + q[3]};
  const Rational square = periodic_linear_operator(k, 1).re();
  if (square == 0) return {};
  // Advection, then pressure. The paper prints p_i q_j, which continuity would make vanish.
  return {0, (j == m ? q.at(i) : Rational(0)) - k.at(m) * p.at(j) * q.at(i) / square};
}

}  // namespace triad
