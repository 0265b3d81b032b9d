#include "flows/pressure.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

namespace triad {
namespace {

/// The antiderivative with zero mean; one longer than the column.
Column antiderivative(const Column& column) {
  Column integral(column.size() + 1);
  for (std::size_t n = 0; n < column.size(); ++n) {
    integral[n + 1] += column[n] * Gaussian(fraction(1, n == 0 ? 1 : 2 * (n + 1)));
    if (n >= 2) integral[n - 1] += column[n] * Gaussian(fraction(-1, 2 * (n - 1)));
  }
  for (std::size_t n = 2; n < integral.size(); n += 2)
    integral[0] += integral[n] * Gaussian(-chebyshev_product_mean(n, 0));
  return integral;
}

/// target -= a * b, through the Chebyshev combination matrix.
void subtract_product(Column& target, const Column& a, const Column& b,
                      const CombinationMatrix& combination) {
  for (std::size_t k = 0; k < combination.size(); ++k) {
    for (const auto& [p, q, value] : combination.slice(k)) {
      if (p >= a.size() || q >= b.size() || a[p].is_exactly_zero() || b[q].is_exactly_zero()) continue;
      target[k] += a[p] * b[q] * Gaussian(-value);
    }
  }
}

std::size_t last_layer_degree(double wavenumber, std::size_t from, Precision fall) {
  constexpr std::size_t highest_degree = 8192;
  std::size_t n = from;
  // I_(n+1)/I_n is about exp(-asinh((n + 1/2)/k)).
  for (double fallen = 0; fallen < static_cast<double>(fall) * std::numbers::ln2 && n < highest_degree; ++n)
    fallen += std::asinh((static_cast<double>(n) + 0.5) / wavenumber);
  return n + 1;
}

Ball square_root(const Rational& square, Precision precision) {
  Ball root(Gaussian(square), precision);
  acb_sqrt(root.get(), root.get(), precision);
  return root;
}

Ball scaled_bessel(std::size_t order, const Rational& square, Precision precision) {
  const Ball index(Gaussian(static_cast<long>(order)), precision);
  Ball value(Gaussian(), precision);
  for (Precision working = precision + 32;; working *= 2) {
    arb_hypgeom_bessel_i_scaled(acb_realref(value.get()), acb_realref(index.get()),
                                acb_realref(square_root(square, working).get()), working);
    if (value.is_accurate(precision)) return value;
  }
}

/// The pressure that a unit slope on the walls leaves in a Fourier mode whose wavenumber k has this square.
/// The even Chebyshev coefficients are those of cosh(ky)/(k sinh k), and the odd ones those of
/// sinh(ky)/(k cosh k). Both decrease from degree 1 on, and they are given until they have fallen `fall` bits
/// below those of degree `from`, or to a limit that only a huge k reaches.
Column wall_layers(const Rational& square, std::size_t from, Precision fall, Precision precision) {
  // exp(ky) has the Chebyshev coefficients I_0(k) and 2 I_n(k). All is scaled by exp(-k).
  const Ball k = square_root(square, precision);
  const auto whole = [&](std::size_t n) { return Ball(Gaussian(static_cast<long>(n)), precision); };
  const std::size_t last = last_layer_degree(k.approximation().real(), from, fall);
  Box bessel(last + 1);
  for (const std::size_t n : {last, last - 1}) bessel[n] = scaled_bessel(n, square, precision);
  // Downwards the recurrence only adds positive terms.
  for (std::size_t n = last - 1; n > 0; --n) bessel[n - 1] = bessel[n + 1] + whole(2 * n) / k * bessel[n];
  Ball decay = whole(0) - k - k;
  acb_expm1(decay.get(), decay.get(), precision);
  const Ball twice_sinh = whole(0) - decay;
  const Ball twice_cosh = whole(2) + decay;
  Column layers;
  for (std::size_t n = 0; n <= last; ++n)
    layers.emplace_back(whole(n == 0 ? 2 : 4) * bessel[n] / (k * (n % 2 == 0 ? twice_sinh : twice_cosh)));
  return layers;
}

}  // namespace

PressureSolver::PressureSolver(const Discretisation& flow, int digits) : flow_(flow), digits_(digits) {
  std::vector<Mode> waves;
  for (const auto& [wave, members] : flow.space.active) waves.push_back(wave);
  if (flow.spec.has_walls() && !flow.space.active.contains({})) waves.emplace_back();
  const bool advects = std::ranges::any_of(waves, [](const Mode& wave) { return spatial_square(wave) > 0; });
  std::set<Mode> reached(waves.begin(), waves.end());
  for (const Mode& p : waves) {
    for (const Mode& q : waves) reached.insert(advects ? add_modes(p, q) : p);
  }
  for (const ForceComponent& component : flow.spec.force) {
    for (const auto& [wave, powers] : component) reached.insert(wave);
  }
  reached_.assign(reached.begin(), reached.end());
  const std::size_t degree = flow.profiles.degree();
  // One degree above the momentum balance, for its antiderivative.
  if (degree > 0) length_ = std::max((advects ? 2 : 1) * degree + 1, flow.spec.force_length()) + 1;
  const OrthogonalFamily chebyshev = OrthogonalFamily::chebyshev();
  if (advects) combination_.emplace(waves, reached_, chebyshev.combination(degree, 2 * degree));
  factors_ = std::move(waves);
  derivative_ = chebyshev.first_derivative(length_ - 1);
  second_derivative_ = chebyshev.second_derivative(length_ - 1);
}

Column PressureSolver::gradient(const Column& column, const Mode& wave, std::size_t axis) const {
  if (flow_.spec.basis.is_polynomial(axis)) return multiply(derivative_, column);
  Column result;
  add_multiple(result, Gaussian(0, flow_.spec.wavenumber(wave, axis)), column);
  return result;
}

PressureSolver::Balance PressureSolver::force_at(const Mode& wave) const {
  const FlowSpec& spec = flow_.spec;
  Balance balance;
  for (std::size_t c = 0; c < spec.dimensions; ++c) {
    Column& sum = balance.at(c);
    sum.resize(length_);
    if (const auto force = spec.force[c].find(wave); force != spec.force[c].end()) {
      Series real;
      Series imaginary;
      for (const Polynomial& coefficient : force->second) {
        real.push_back(coefficient.constant_term().re());
        imaginary.push_back(coefficient.constant_term().im());
      }
      real = OrthogonalFamily::chebyshev().from_powers(real);
      imaginary = OrthogonalFamily::chebyshev().from_powers(imaginary);
      for (std::size_t n = 0; n < real.size(); ++n) sum[n] = Gaussian(real[n], imaginary[n]);
    }
  }
  return balance;
}

/// No other linear term has a gradient part: they are divergence-free and do not cross the walls.
void PressureSolver::add_viscous_stress(const Mode& wave, const VectorSpectrum& velocity,
                                        Balance& balance) const {
  const auto own = velocity.find(wave);
  if (own == velocity.end()) return;
  for (std::size_t c = 0; c < flow_.spec.dimensions; ++c)
    add_multiple(balance.at(c), flow_.spec.viscosity.constant_term(),
                 multiply(second_derivative_, own->second.at(c)));
}

const Column& PressureSolver::layers(const Rational& square, Precision precision) const {
  const std::scoped_lock lock(mutex_);
  Column& known = layers_[{square, precision}];
  constexpr int digits_that_fix_a_double = 17;
  if (known.empty())
    known =
        wall_layers(square, length_, bits_for_digits(std::max(digits_, digits_that_fix_a_double)), precision);
  return known;
}

/// The minimiser has the field's divergence as its Laplacian, and the field's normal part as its slope on the
/// walls. A polynomial meets the first condition, and the two wall layers then meet the second.
Column PressureSolver::potential(const Mode& wave, const Balance& field, Precision precision,
                                 double& omitted) const {
  const bool has_boundary = flow_.spec.basis.is_polynomial(y_axis);
  if (spatial_square(wave) == 0) return has_boundary ? antiderivative(field[1]) : Column();
  const Rational square = flow_.spec.squared_wavenumber(wave);
  Column result(length_);
  for (std::size_t c = 0; c < flow_.spec.dimensions; ++c)
    add_multiple(result, Gaussian(-1), gradient(field.at(c), wave, c + 1));
  for (std::size_t n = length_; n-- > 0;) {
    for (std::size_t m = n + 2; m < length_; m += 2)
      result[n] += result[m] * Gaussian(second_derivative_(n, m));
    result[n] = result[n] * Gaussian(1 / square);
  }
  if (!has_boundary) return result;

  // What is missing of the slope at y = 1, by the parity of the layer that supplies it.
  std::array<Enclosure, 2> missing;
  for (std::size_t n = 0; n < length_; ++n) {
    missing.at(1 - n % 2) += field[1][n];
    missing.at(n % 2) += result[n] * Gaussian(-static_cast<long>(n * n));
  }
  if (std::ranges::all_of(missing, &Enclosure::is_exactly_zero)) return result;
  const Column& series = layers(square, precision);
  result.resize(series.size());
  for (std::size_t n = 0; n < series.size(); ++n) result[n] += missing.at(n % 2) * series[n];
  for (const std::size_t n : {series.size() - 2, series.size() - 1})
    omitted = std::max(omitted, result[n].ball(precision).magnitude());
  return result;
}

Pressure PressureSolver::pressure(const VectorSpectrum& velocity, std::span<const Enclosure> speed,
                                  Precision precision) const {
  const std::size_t components = flow_.spec.dimensions;
  std::vector<const std::vector<Column>*> carriers(factors_.size());
  std::vector<std::array<std::array<Column, 3>, 3>> gradients(factors_.size());
  for (std::size_t q = 0; q < factors_.size(); ++q) {
    const auto found = velocity.find(factors_[q]);
    if (found == velocity.end()) continue;
    carriers[q] = &found->second;
    for (std::size_t m = 0; m < components; ++m) {
      for (std::size_t c = 0; c < components; ++c)
        gradients[q].at(m).at(c) = gradient(found->second.at(m), factors_[q], c + 1);
    }
  }
  Pressure result;
  for (std::size_t k = 0; k < reached_.size(); ++k) {
    const Mode& wave = reached_[k];
    Balance balance = force_at(wave);
    Enclosure drift;
    for (std::size_t c = 0; c < speed.size(); ++c)
      drift += speed[c] * Gaussian(flow_.spec.wavenumber(wave, c + 1));
    if (!drift.is_exactly_zero())
      result.resting.emplace(wave, potential(wave, balance, precision, result.omitted));
    add_viscous_stress(wave, velocity, balance);
    for (const auto& triad : combination_ ? combination_->fourier().slice(k) : CombinationMatrix::Slice()) {
      for (std::size_t m = 0; m < components && carriers[triad.p] != nullptr; ++m) {
        for (std::size_t c = 0; c < components; ++c) {
          subtract_product(balance.at(m), carriers[triad.p]->at(c), gradients[triad.q].at(m).at(c),
                           combination_->wall_normal());
        }
      }
    }
    result.total.emplace(wave, potential(wave, balance, precision, result.omitted));
  }
  return result;
}

}  // namespace triad
