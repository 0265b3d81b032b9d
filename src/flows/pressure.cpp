#include "flows/pressure.hpp"

#include <algorithm>
#include <set>

#include "algebra/linear_algebra.hpp"

namespace triad {
namespace {

Matrix<Rational> transposed_times(const Matrix<Rational>& a, const Matrix<Rational>& b) {
  Matrix<Rational> product(a.columns(), b.columns());
  for (std::size_t k = 0; k < a.rows(); ++k) {
    for (std::size_t i = 0; i < a.columns(); ++i) {
      for (std::size_t j = 0; j < b.columns() && a(k, i) != 0; ++j) {
        if (b(k, j) != 0) product(i, j) += a(k, i) * b(k, j);
      }
    }
  }
  return product;
}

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

}  // namespace

PressureSolver::PressureSolver(const Discretisation& flow) : flow_(flow) {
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
  // One degree above the momentum balance, so that any exact gradient is recovered exactly.
  length_ =
      flow.spec.has_walls() ? std::max((advects ? 2 : 1) * degree + 1, flow.spec.force_length()) + 1 : 1;
  const OrthogonalFamily chebyshev = OrthogonalFamily::chebyshev();
  if (advects) combination_.emplace(waves, reached_, chebyshev.combination(degree, 2 * degree));
  factors_ = std::move(waves);
  derivative_ = chebyshev.first_derivative(length_ - 1);
  if (std::ranges::all_of(reached_, [](const Mode& wave) { return spatial_square(wave) == 0; })) return;

  gram_ = Matrix<Rational>(length_, length_);
  for (std::size_t m = 0; m < length_; ++m) {
    for (std::size_t n = 0; n < length_; ++n) gram_(m, n) = chebyshev_product_mean(m, n);
  }
  slope_gram_ = transposed_times(derivative_, gram_);
  const Matrix<Rational> stiffness = transposed_times(derivative_, transposed_times(gram_, derivative_));
  for (const Mode& wave : reached_) {
    const Rational square = flow.spec.squared_wavenumber(wave);
    if (square == 0 || inverse_laplacians_.contains(square)) continue;
    Matrix<Rational> normal_equations = stiffness;
    for (std::size_t m = 0; m < length_; ++m) {
      for (std::size_t n = 0; n < length_; ++n) normal_equations(m, n) += square * gram_(m, n);
    }
    inverse_laplacians_.emplace(square, inverse(normal_equations));
  }
}

Column PressureSolver::gradient(const Column& column, const Mode& wave, std::size_t axis) const {
  if (axis == y_axis && flow_.spec.has_walls()) return multiply(derivative_, column);
  Column result;
  add_multiple(result, Gaussian(0, flow_.spec.wavenumber(wave, axis)), column);
  return result;
}

std::array<Column, 3> PressureSolver::without_advection(const Mode& wave,
                                                        const VectorSpectrum& velocity) const {
  const FlowSpec& spec = flow_.spec;
  std::array<Column, 3> balance;
  for (std::size_t c = 0; c < spec.components; ++c) {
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
    // Of the linear terms only viscous stress on a wall has a gradient part: the others are
    // divergence-free and do not cross the walls.
    const auto own = velocity.find(wave);
    if (!spec.has_walls() || own == velocity.end()) continue;
    add_multiple(sum, spec.viscosity.constant_term(),
                 multiply(derivative_, multiply(derivative_, own->second.at(c))));
  }
  return balance;
}

Column PressureSolver::potential(const Mode& wave, const std::array<Column, 3>& field) const {
  if (spatial_square(wave) == 0) return flow_.spec.has_walls() ? antiderivative(field[1]) : Column();
  Column along_wave(length_);
  for (const std::size_t axis : flow_.spec.periodic_axes) {
    add_multiple(along_wave, Gaussian(0, -flow_.spec.wavenumber(wave, axis)), field.at(axis - 1));
  }
  Column moments = multiply(gram_, along_wave);
  if (flow_.spec.has_walls()) add_multiple(moments, Gaussian(1), multiply(slope_gram_, field[1]));
  return multiply(inverse_laplacians_.at(flow_.spec.squared_wavenumber(wave)), moments);
}

ScalarSpectrum PressureSolver::pressure(const VectorSpectrum& velocity) const {
  const std::size_t components = flow_.spec.components;
  std::vector<const std::array<Column, 3>*> carriers(factors_.size());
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
  ScalarSpectrum spectrum;
  for (std::size_t k = 0; k < reached_.size(); ++k) {
    std::array<Column, 3> balance = without_advection(reached_[k], velocity);
    for (const auto& triad : combination_ ? combination_->fourier().slice(k) : CombinationMatrix::Slice()) {
      for (std::size_t m = 0; m < components && carriers[triad.p] != nullptr; ++m) {
        for (std::size_t c = 0; c < components; ++c) {
          subtract_product(balance.at(m), carriers[triad.p]->at(c), gradients[triad.q].at(m).at(c),
                           combination_->wall_normal());
        }
      }
    }
    spectrum.emplace(reached_[k], potential(reached_[k], balance));
  }
  return spectrum;
}

}  // namespace triad
