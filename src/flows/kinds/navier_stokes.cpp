// The Galerkin form of the Navier-Stokes equations, for the box and the channel alike.
// Test fields are divergence-free under the weight, so the pressure does not appear.

#include <optional>

#include "algebra/linear_algebra.hpp"
#include "flows/galerkin.hpp"

namespace triad {
namespace {

class MomentumEquations {
 public:
  explicit MomentumEquations(const Discretisation& flow)
      : flow_(flow),
        space_(flow.space),
        denominator_(after_unknowns(flow.spec.denominator, space_)),
        viscosity_(after_unknowns(flow.spec.viscosity, space_)),
        wall_velocity_(after_unknowns(flow.spec.wall_velocity, space_)) {
    std::vector<Mode> waves;
    bool varies_in_space = false;
    for (const auto& [wave, members] : space_.active) {
      waves.push_back(wave);
      members_.push_back(&members);
      varies_in_space = varies_in_space || spatial_square(wave) > 0;
    }
    wave_numbers_ = number_modes(waves);
    if (!varies_in_space) return;  // Parallel flow does not advect itself.
    const std::size_t degree = flow.profiles.degree();
    combination_.emplace(waves, waves, flow.profiles.family().combination(degree, degree));
    products_.emplace(flow.profiles, combination_->wall_normal());
  }

  Polynomial operator()(std::size_t e) {
    const Element& tested = space_.elements[e];
    const Matrix<Rational> laplacian = flow_.profiles.family().laplacian(
        flow_.profiles.degree(), flow_.spec.squared_wavenumber(tested.wave));
    const Gaussian unsteadiness(0, -flow_.spec.wavenumber(tested.wave, time_axis));
    AmplitudeSum inertia(space_);
    AmplitudeSum diffusion(space_);
    AmplitudeSum shear(space_);
    const std::array<Series, 3> adjoint = pulled_back(tested.test, laplacian);
    for (const std::size_t other : space_.active.at(tested.wave)) {
      const Shape& shape = space_.elements[other].trial;
      if (!unsteadiness.is_zero())
        inertia.add(unsteadiness * overlap(tested.test, shape, flow_.profiles), other);
      diffusion.add(apply(adjoint, tested.test, shape), other);
      if (wall_velocity_.is_zero() || !products_) continue;
      shear.add(advection(tested.test, Discretisation::wall_motion(), shape, tested.wave) +
                    advection(tested.test, shape, Discretisation::wall_motion(), {}),
                other);
    }
    if (combination_) add_triads(tested, inertia);
    Polynomial sum = denominator_.is_constant() ? inertia.take() : inertia.take() * denominator_;
    sum += diffusion.take() * viscosity_ + shear.take() * wall_velocity_ +
           after_unknowns(flow_.forcing[e], space_);
    return sum;
  }

 private:
  /// Per component, the functional that gives <operator(series), test profile>.
  [[nodiscard]] std::array<Series, 3> pulled_back(const Shape& test,
                                                  const Matrix<Rational>& linear_operator) const {
    std::array<Series, 3> functionals;
    for (std::size_t c = 0; c < test.size(); ++c) {
      if (test.at(c).scale.is_zero()) continue;
      const Series& weights = flow_.profiles.functional(test.at(c).profile);
      functionals.at(c).resize(linear_operator.columns());
      for (std::size_t k = 0; k < linear_operator.rows(); ++k) {
        if (weights[k] == 0) continue;
        for (std::size_t n = k; n < linear_operator.columns(); n += 2)
          functionals.at(c)[n] += weights[k] * linear_operator(k, n);
      }
    }
    return functionals;
  }

  [[nodiscard]] Gaussian apply(const std::array<Series, 3>& functionals, const Shape& test,
                               const Shape& trial) const {
    Gaussian sum;
    for (std::size_t c = 0; c < test.size(); ++c) {
      sum += test.at(c).scale.conjugate() * trial.at(c).scale *
             dot(functionals.at(c), flow_.profiles.series(trial.at(c).profile));
    }
    return sum;
  }

  void add_triads(const Element& tested, AmplitudeSum& sum) {
    for (const auto& triad : combination_->fourier().slice(wave_numbers_.at(tested.wave))) {
      for (const std::size_t carrier : *members_[triad.p]) {
        for (const std::size_t carried : *members_[triad.q]) {
          const Element& element = space_.elements[carried];
          sum.add(advection(tested.test, space_.elements[carrier].trial, element.trial, element.wave),
                  carrier, carried);
        }
      }
    }
  }

  /// -<(carrier . grad) carried, test>, where `carried` belongs to the wave q.
  [[nodiscard]] Gaussian advection(const Shape& test, const Shape& carrier, const Shape& carried,
                                   const Mode& q) {
    Gaussian total;
    for (std::size_t m = 0; m < flow_.spec.components; ++m) {
      if (test.at(m).scale.is_zero() || carried.at(m).scale.is_zero()) continue;
      Gaussian transport;
      for (std::size_t c = 0; c < flow_.spec.components; ++c) {
        const bool across_walls = c + 1 == y_axis && flow_.spec.has_walls();
        if (carrier.at(c).scale.is_zero() || (!across_walls && q.at(c + 1) == 0)) continue;
        const Profiles::Id profile = carried.at(m).profile;
        const Gaussian& integral = products_->at(test.at(m).profile, carrier.at(c).profile,
                                                 across_walls ? flow_.profiles.derivative(profile) : profile);
        if (integral.is_zero()) continue;
        Gaussian term = across_walls ? Gaussian(1) : Gaussian(0, flow_.spec.wavenumber(q, c + 1));
        term *= carrier.at(c).scale;
        transport += term *= integral;
      }
      if (transport.is_zero()) continue;
      transport *= test.at(m).scale.conjugate();
      total -= transport *= carried.at(m).scale;
    }
    return total;
  }

  const Discretisation& flow_;
  const Space& space_;
  Polynomial denominator_;
  Polynomial viscosity_;
  Polynomial wall_velocity_;
  std::map<Mode, std::size_t> wave_numbers_;
  std::vector<const std::vector<std::size_t>*> members_;
  std::optional<CompositeCombination> combination_;
  std::optional<TripleProducts> products_;
};

}  // namespace

std::vector<Polynomial> navier_stokes_equations(const Discretisation& flow, const Budget& budget) {
  MomentumEquations equations(flow);
  return galerkin_rates(flow, std::ref(equations), budget);
}

}  // namespace triad
