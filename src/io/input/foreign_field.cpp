#include "io/input/foreign_field.hpp"

#include <fmt/format.h>

#include <numbers>

#include "flows/floating/chebyshev.hpp"
#include "io/export/sampling.hpp"
#include "linear/lapack.hpp"
#include "results/values.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

/// Takes values to the coefficients of the polynomial that fits them best. Its degree is as high as the
/// places fix well, which for even ones is far below their number.
Eigen::MatrixXcd polynomial_fit(const std::vector<double>& places) {
  constexpr double worst_condition = 1e3;
  std::size_t length = std::min<std::size_t>(places.size(), bounds::wall_normal_degree + 1);
  for (;; length -= std::max<std::size_t>(1, length / 16)) {
    const auto [left, values, right] = lapack::singular_values(series::chebyshev_values(length, places));
    if (values[0] < worst_condition * values.back())
      return Dense(left * values.cwiseInverse().asDiagonal() * right.topRows(length))
          .cast<std::complex<double>>();
  }
}

/// Returns the matrix that takes an axis to coefficients, whose numbers it then has.
Eigen::MatrixXcd transform_of(ForeignField::Axis& axis, bool is_polynomial) {
  const std::vector<double> places = std::exchange(axis.places, {});
  if (is_polynomial) {
    Eigen::MatrixXcd fit = polynomial_fit(places);
    for (int degree = 0; degree < fit.rows(); ++degree) axis.numbers.push_back(degree);
    return fit;
  }
  const int highest = std::min(static_cast<int>(places.size() - 1) / 2, bounds::wavenumber);
  Eigen::MatrixXcd sums(2 * highest + 1, places.size());
  for (int k = -highest; k <= highest; ++k) {
    axis.numbers.push_back(k);
    for (std::size_t j = 0; j < places.size(); ++j)
      sums(k + highest, j) =
          std::polar(1 / static_cast<double>(places.size()), -2 * std::numbers::pi * k * places[j]);
  }
  return sums;
}

void make_spectral(ForeignField& field, std::size_t along, bool is_polynomial) {
  std::size_t inner = 1;
  for (std::size_t later = along + 1; later < field.axes.size(); ++later)
    inner *= field.axes.at(later).size();
  const Eigen::MatrixXcd transform = transform_of(field.axes.at(along), is_polynomial).transpose();
  for (std::vector<std::complex<double>>& values : field.components) {
    const std::size_t slabs = values.size() / (inner * transform.rows());
    std::vector<std::complex<double>> sums(slabs * inner * transform.cols());
    for (std::size_t slab = 0; slab < slabs; ++slab) {
      Eigen::Map<Eigen::MatrixXcd>(&sums[slab * inner * transform.cols()], inner, transform.cols()) =
          Eigen::Map<const Eigen::MatrixXcd>(&values[slab * inner * transform.rows()], inner,
                                             transform.rows())
              .lazyProduct(transform);
    }
    values = std::move(sums);
  }
}

void add_laminar_flow(const Domain& domain, std::vector<Coefficient>& coefficients) {
  for (std::size_t c = 0; c < domain.components; c += 2) {
    const Vector powers = domain.laminar_flow.value().at(c / 2);
    const Vector series = series::from_powers(powers.size()).transpose() * powers;
    for (std::size_t n = 0; n < series.size(); ++n)
      coefficients.push_back({with_degree({}, n), static_cast<int>(c) + 1, floating_value(series[n])});
  }
}

}  // namespace

void require_like_period(double period, const Domain& domain, std::size_t axis) {
  const double own = span_along(domain, axis).second;
  if (period < bounds::stretch_of_guess * own && own < bounds::stretch_of_guess * period) return;
  throw InputError(
      fmt::format("its period along {} is {:g}, and the problem's is {:g}", "txyz"[axis], period, own));
}

std::vector<Coefficient> coefficients_of(ForeignField field, const Domain& domain, double least_share) {
  for (std::size_t along = 0; along < field.axes.size(); ++along) {
    if (!field.axes.at(along).places.empty())
      make_spectral(field, along, basis_of(domain).is_polynomial(along + 1));
  }
  const auto& [x, y, z] = field.axes;
  std::vector<Coefficient> coefficients;
  double largest = 0;
  for (const std::vector<std::complex<double>>& values : field.components) {
    for (const std::complex<double> value : values) largest = std::max(largest, std::abs(value));
  }
  for (std::size_t c = 0; c < field.components.size(); ++c) {
    for (std::size_t j = 0; j < field.components[c].size(); ++j) {
      const Mode k{0, x.numbers[j / z.size() / y.size()], y.numbers[j / z.size() % y.size()],
                   z.numbers[j % z.size()]};
      if (std::abs(field.components[c][j]) > least_share * largest && (domain.components == 3 || k[3] == 0))
        coefficients.push_back({k, static_cast<int>(c) + 1, floating_value(field.components[c][j])});
    }
  }
  if (field.lacks_laminar_flow) add_laminar_flow(domain, coefficients);
  return coefficients;
}

}  // namespace triad
