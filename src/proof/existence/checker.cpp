#include "proof/existence/checker.hpp"

#include <fmt/format.h>

#include "linear/lapack.hpp"
#include "support/parallel.hpp"

namespace triad::existence {
namespace {

constexpr std::size_t most_low_modes = 16'000;

/// If the matrix is R'R + sI + E with |E| < s, it is positive definite, wherever R came from.
bool is_positive_definite(BoundedMatrix matrix) {
  const auto size = static_cast<double>(matrix.entries.rows());
  if (size == 0) return true;
  const double shift = up(2 * (matrix.error + (matrix.entries - matrix.entries.transpose()).norm()) +
                          4 * size * epsilon<double> * matrix.entries.diagonal().cwiseAbs().sum());
  matrix.entries.diagonal().array() -= shift;
  matrix.error = up(matrix.error + epsilon<double> * matrix.norm());
  std::optional<Dense> root = lapack::cholesky(matrix.entries);
  if (!root) return false;
  const BoundedMatrix factor{std::move(*root)};
  matrix.add(-1, factor.transposed_times(factor));
  return up(matrix.norm() + matrix.error) < shift;
}

std::array<double, 2> ends_of(Ball ball, double radius) {
  ball += ball_around(0, radius);
  flint::Arf low;
  flint::Arf high;
  arb_get_interval_arf(low, high, acb_realref(ball.get()), ball_bits);
  return {arf_get_d(low, ARF_RND_FLOOR), arf_get_d(high, ARF_RND_CEIL)};
}

double residual_of(const WeakForm& weak, const Coefficients<double>& state, const Budget& budget) {
  Sources sources = sources_of(weak, weak.norm + weak.excess, state, budget);
  // Poincare's inequality bounds these errors far better than the transposed derivatives would.
  double error = 0;
  for (auto& [jet, source] : sources)
    error = up(error + std::exchange(source.error, 0) * weak.poincare(jet.field, order_of(jet)));
  const Coefficients<double> residual = functional_of(weak, sources);
  return up(Coordinates(weak, reach_of(weak, residual), {}, budget).dual_norm(residual) + error);
}

}  // namespace

Split::Split(const WeakForm& weak, const Production& whole, const Certificate& certificate, const Mode& reach,
             const Budget& budget)
    : lower(whole.lower_norm(certificate.cutoff)),
      production(whole.bounded(lower, certificate.production_reach, budget)),
      coordinates(weak, larger_reach(reach, reach_for(weak, production, lower)), lower, budget),
      allowance(down((1 - certificate.margin) * coordinates.least_square())),
      kappa(down(allowance - up(production.gain * coordinates.on_high()))) {
  require(
      kappa > 0,
      fmt::format("the high modes may draw {:.3g} of their energy from the state, and only {:.3g} is allowed",
                  production.gain * coordinates.on_high(), allowance));
  require(coordinates.low().size() <= most_low_modes,
          fmt::format("the proof needs {} low modes, and the limit is {}", coordinates.low().size(),
                      most_low_modes));
}

BoundedMatrix Split::matrix(const WeakForm& weak, const Budget& budget) const {
  BoundedMatrix result = low_matrix(weak, production, lower, coordinates, kappa, budget);
  // The equation that fixes a phase is minus the transpose of the speed's column, so J gives a speed nothing.
  const std::size_t drifts = weak.setting.drifts.size();
  const std::size_t size = result.entries.rows() + drifts;
  if (drifts > 0) result.entries.conservativeResizeLike(Dense(size, size));
  result.entries.diagonal().tail(drifts).setOnes();
  return result;
}

std::pair<Coefficients<double>, Box> Transpose::operator()(const Coefficients<double>& function,
                                                           std::span<const double> speeds) const {
  std::pair<Coefficients<double>, Box> image{derivative_.outwards(function), {}};
  for (std::size_t j = 0; j < drifts_.size(); ++j) {
    for (std::size_t p = 0; p < function.size(); ++p)
      image.first[p] += drifts_[j][p].times(Ball(std::complex(-speeds[j]), ball_bits));
    image.second.push_back(dot(drifts_[j], function));
  }
  return image;
}

std::vector<Coefficients<double>> drift_functionals(const WeakForm& weak, const Coefficients<double>& state,
                                                    const Budget& budget) {
  std::vector<Coefficients<double>> functionals;
  for (std::size_t j = 0; j < weak.drift_forms.size(); ++j) {
    const Ball scale = ball_of(1) / square_root(ball_of(weak.setting.drifts[j].weight));
    for (Tensor<double>& tensor :
         functionals.emplace_back(functional_of(weak, sources_of(weak, weak.drift_forms[j], state, budget))))
      tensor = tensor.times(scale);
  }
  return functionals;
}

Bounds::Bounds(const WeakForm& weak, const Coefficients<double>& state, const Budget& budget)
    : residual(residual_of(weak, state, budget)), products_(weak, weak.excess, state, 2, budget) {
  for (std::size_t j = 0; j < weak.drift_forms.size(); ++j) {
    const double slope = Majorant(weak, weak.drift_forms[j], state, 1, budget).derivative(1, 0);
    from_drifts_ = up(from_drifts_ + 2 * slope / std::sqrt(weak.setting.drifts[j].weight));
  }
}

double Bounds::lipschitz(double radius) const {
  return up(products_.derivative(2, radius) + from_drifts_);
}

bool Bounds::close(double inverse, double radius, double unique_within) const {
  return radius > 0 && radius <= unique_within &&
         up(inverse * (residual + lipschitz(radius) * radius * radius / 2)) <= radius &&
         up(inverse * lipschitz(unique_within) * unique_within) < 1;
}

double inverse_from(double margin, double adjoints, double leftover) {
  const double room = down(margin - up(leftover * leftover));
  require(room > 0, fmt::format("the adjoints leave a residual of {:.3g}, and it must be below {:.3g}",
                                leftover, std::sqrt(margin)));
  const double linear = 1 + 2 * adjoints * leftover;
  return up((linear + std::sqrt(linear * linear + 4 * room * adjoints * adjoints)) / (2 * room));
}

double inverse_bound(const WeakForm& weak, const Coefficients<double>& state, const Certificate& certificate,
                     const Budget& budget) {
  const Functions& adjoints = certificate.adjoints;
  require(certificate.margin > 0 && certificate.margin < 1 &&
              std::ranges::min(certificate.production_reach) >= 0 && std::ranges::min(adjoints.reach) >= 0 &&
              std::ranges::max(adjoints.reach) < 1'000'000,
          "its constants are out of range");
  const Bilinear derivative = linearised(weak, weak.norm + weak.excess, state, budget);
  const std::vector<Coefficients<double>> drifts = drift_functionals(weak, state, budget);
  const Mode inner = with_integrals(weak, adjoints.reach);
  const Mode outer = add_modes(inner, reach_of(derivative, weak.geometry()));
  Mode reach = with_integrals(weak, outer);
  for (const Coefficients<double>& drift : drifts) reach = larger_reach(reach, reach_of(weak, drift));
  const Split split(weak, Production(weak, state, budget), certificate, reach, budget);
  const std::vector<std::size_t>& low = split.coordinates.low();

  // The low part of each J'w is the functional l, by definition. All the rest counts towards rho.
  const Transpose transpose(weak, derivative, drifts, adjoints.reach, outer);
  const Operator norm(weak, linearised(weak, weak.norm, state, budget), inner, inner);
  const std::size_t count = adjoints.rows.rows();
  BoundedMatrix functionals{Dense(count, low.size() + drifts.size())};
  Vector lengths(count);
  Vector leftovers(count);
  parallel_for(count, budget, [&](std::size_t i) {
    const Coefficients<double> adjoint = function_in(weak, adjoints, i, drifts.size());
    Vector speeds(drifts.size());
    for (std::size_t j = 0; j < speeds.size(); ++j)
      speeds[j] = adjoints.rows(i, adjoints.rows.columns() - speeds.size() + j);
    lengths[i] = up(std::sqrt(above(dot(norm.outwards(adjoint), adjoint)) + speeds.squaredNorm()));
    const auto [functional, at_speeds] = transpose(adjoint, speeds);
    BoundedVector image = split.coordinates.values(functional);
    for (std::size_t j = 0; j < low.size(); ++j)
      functionals.entries(i, j) = std::exchange(image.entries[low[j]], 0);
    for (std::size_t j = 0; j < speeds.size(); ++j) {
      const auto [value, error] = nearest<double>(at_speeds[j]);
      functionals.entries(i, low.size() + j) = value;
      image.error += error;
    }
    leftovers[i] = up((image.entries.norm() + image.error) / std::sqrt(split.coordinates.least_square()));
  });
  const double inverse = inverse_from(certificate.margin, up(lengths.norm()), up(leftovers.norm()));

  BoundedMatrix form = functionals.transposed_times(functionals);
  form.add(-1, split.matrix(weak, budget));
  form.entries.diagonal().array() += split.allowance;
  form.error = up(form.error + epsilon<double> * form.norm());
  const double error = form.error;
  require(is_positive_definite(std::move(form)),
          fmt::format("the adjoints do not control all the low modes that draw energy from the state "
                      "(rounding errors: {:.1g})",
                      error));
  return inverse;
}

std::map<std::string, std::array<double, 2>> enclosures(const WeakForm& weak,
                                                        const Coefficients<double>& state, double radius,
                                                        const Budget& budget) {
  std::map<std::string, std::array<double, 2>> found;
  for (const auto& [name, typed] : weak.equations.quantities) {
    if (!weak.is_bounded(typed)) continue;
    const Form form = weak.lifted(typed);
    try {
      const double change = Majorant(weak, form, state, 1, budget).derivative(0, radius);
      const Tensor<double> function = function_of<double>(weak, form, state);
      found[name] = ends_of(ball_around(function.entries[0], function.error), change);
    } catch (const Unproved&) {
      continue;
    }
  }
  if (weak.equations.may_travel && weak.setting.drifts.empty())
    found.emplace("speed", std::array<double, 2>{});
  for (const auto& [axis, speed, weight] : weak.setting.drifts) {
    const std::array<double, 2> ends = ends_of(ball_of(speed), up(radius / std::sqrt(weight)));
    found.emplace(weak.setting.drifts.size() == 1 ? "speed" : fmt::format("speed_{}", "txyz"[axis]), ends);
  }
  return found;
}

Coefficients<double> check(const WeakForm& weak, const Certificate& certificate, const Budget& budget) {
  Coefficients<double> state = function_in(weak, certificate.state, 0, 0);
  const Bounds bounds(weak, state, budget);
  // No bound on the inverse is below 1, so this refuses the state of other equations at once.
  require(bounds.close(1, certificate.radius, certificate.unique_within),
          fmt::format("its state leaves a residual of {:.2g} in these equations, or its radii are impossible",
                      bounds.residual));
  const double inverse = inverse_bound(weak, state, certificate, budget);
  require(bounds.close(inverse, certificate.radius, certificate.unique_within),
          fmt::format("its radii do not follow from the residual {:.3g}, the bound {:.3g} on the inverse and "
                      "Lipschitz's constant {:.3g}",
                      bounds.residual, inverse, bounds.lipschitz(certificate.unique_within)));
  return state;
}

}  // namespace triad::existence
