#include "spectral/profiles.hpp"

#include "algebra/linear_algebra.hpp"

namespace triad {
namespace {

void subtract_multiple(Series& target, const Rational& factor, const Series& source) {
  for (std::size_t j = 0; j < source.size(); ++j) {
    if (source[j] != 0) target[j] -= factor * source[j];
  }
}

/// Gram-Schmidt on entries `first` onward, which are coordinates in the no-slip basis and alternate in
/// parity.
void orthogonalise(std::vector<Series>& functions, std::size_t first, const Matrix<Rational>& mass) {
  std::vector<Series> duals(functions.size());
  for (std::size_t m = first; m < functions.size(); ++m) {
    const Series original = functions[m];
    for (std::size_t n = m - 2; n >= first && n < m; n -= 2) {
      subtract_multiple(functions[m], dot(duals[n], original), functions[n]);
    }
    duals[m] = mass.apply(functions[m]);
    const Rational norm = dot(duals[m], functions[m]);
    for (Rational& entry : duals[m]) entry /= norm;
  }
}

/// y V / (1 - y^2), for V that vanishes on the walls.
Series over_wall_distance(const OrthogonalFamily& family, const Series& series) {
  const Series powers = family.to_powers(series);
  Series quotient(powers.size());
  for (std::size_t j = 0; j + 2 < powers.size(); ++j) {
    quotient[j + 1] = powers[j] + (j >= 2 ? quotient[j - 1] : Rational(0));
  }
  return family.from_powers(quotient);
}

}  // namespace

Profiles::Profiles(OrthogonalFamily family, std::size_t degree)
    : family_(std::move(family)),
      degree_(degree),
      no_slip_(degree + 1),
      clamped_(degree + 1),
      weighted_slope_(degree + 1) {
  const std::size_t length = std::max<std::size_t>(degree, 1) + 1;
  Series wall_values;
  for (std::size_t n = 0; n < length; ++n) {
    norms_.push_back(family_.squared_norm(n));
    wall_values.push_back(family_.at_wall(n));
  }
  derivative_matrix_ = family_.first_derivative(length - 1);
  add({1});
  add(family_.from_powers({0, 1}));
  add_derivative(constant);
  add_derivative(linear);
  if (degree >= 2) add_derivative(add(family_.from_powers({1, 0, -1})));

  const NoSlipBasis basis(family_, degree);
  std::vector<Series> phi(degree + 1);
  Series wall_slopes(degree + 1);
  std::vector<Series> pinned(degree + 1, Series(degree + 1));
  std::vector<Series> clamped = pinned;
  for (std::size_t m = 2; m <= degree; ++m) {
    phi[m] = basis.function(m);
    wall_slopes[m] = dot(derivative_matrix_.apply(phi[m]), wall_values);
    pinned[m][m] = clamped[m][m] = 1;
    if (m >= 4) clamped[m][m - 2] = -wall_slopes[m] / wall_slopes[m - 2];
  }
  const Matrix<Rational> mass = basis.mass();
  orthogonalise(pinned, 2, mass);
  orthogonalise(clamped, 4, mass);

  const auto add_combination = [&](const Series& coordinates) {
    Series series(length);
    for (std::size_t m = 2; m <= degree; ++m) subtract_multiple(series, -coordinates[m], phi[m]);
    return add(std::move(series));
  };
  for (std::size_t m = 2; m <= degree; ++m) {
    no_slip_[m] = add_combination(pinned[m]);
    add_derivative(no_slip_[m]);
    if (m < 4) continue;
    clamped_[m] = add_combination(clamped[m]);
    weighted_slope_[m] = add_derivative(clamped_[m]);
    add_derivative(weighted_slope_[m]);
    const Rational weight_exponent = 2 * family_.lambda() - 1;
    if (weight_exponent == 0) continue;
    Series slope = series_[weighted_slope_[m]];
    subtract_multiple(slope, weight_exponent, over_wall_distance(family_, series_[clamped_[m]]));
    weighted_slope_[m] = add(std::move(slope));
  }
}

Profiles::Id Profiles::add(Series series) {
  series.resize(norms_.size());
  Series& functional = functionals_.emplace_back(series);
  char& odd = odd_.emplace_back(0);
  for (std::size_t n = 0; n < series.size(); ++n) {
    functional[n] *= norms_[n];
    if (series[n] != 0) odd = static_cast<char>(n % 2);
  }
  series_.push_back(std::move(series));
  derivative_.push_back(constant);
  return series_.size() - 1;
}

Profiles::Id Profiles::add_derivative(Id id) {
  const Id added = add(derivative_matrix_.apply(series_[id]));
  derivative_[id] = added;
  return added;
}

TripleProducts::TripleProducts(const Profiles& profiles)
    : profiles_(profiles),
      combination_(profiles.family().combination(profiles.degree(), profiles.degree())) {}

const Gaussian& TripleProducts::at(Profiles::Id test, Profiles::Id a, Profiles::Id b) {
  if (profiles_.is_odd(test) != (profiles_.is_odd(a) != profiles_.is_odd(b))) return zero_;
  const std::size_t pair = test * profiles_.size() + a;
  const auto [value, is_new] = values_.try_emplace(pair * profiles_.size() + b);
  if (!is_new) return value->second;

  const auto [matrix, new_test] = by_test_.try_emplace(test, combination_.size(), combination_.size());
  if (new_test) {
    const Series& weights = profiles_.functional(test);
    for (std::size_t k = 0; k < combination_.size(); ++k) {
      if (weights[k] == 0) continue;
      for (const auto& [p, q, entry] : combination_.slice(k)) matrix->second(q, p) += weights[k] * entry;
    }
  }
  const auto [row, new_pair] = by_test_and_factor_.try_emplace(pair);
  if (new_pair) row->second = matrix->second.apply(profiles_.series(a));
  return value->second = dot(row->second, profiles_.series(b));
}

}  // namespace triad
