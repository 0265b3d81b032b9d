#include "flows/floating/wall_problems.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace triad {
namespace {

using Terms = std::vector<std::pair<std::size_t, double>>;
using Moments = WallProblems::Series;

/// The integral of P_n that vanishes on the walls is (P_(n+1) - P_(n-1)) / (2n + 1).
Terms integral_of(const Terms& function) {
  Terms integral{{function[0].first - 1, 0}};
  for (const auto& [degree, coefficient] : function) {
    const double share = coefficient / static_cast<double>(2 * degree + 1);
    integral.back().second -= share;
    integral.emplace_back(degree + 1, share);
  }
  return integral;
}

double mean_of_product(const Terms& a, const Terms& b) {
  double sum = 0;
  for (const auto& [degree, coefficient] : a) {
    for (const auto& [other, factor] : b)
      sum += other == degree ? coefficient * factor / static_cast<double>(2 * degree + 1) : 0;
  }
  return sum;
}

std::complex<double> mean_with(const Terms& function, const Moments& moments) {
  std::complex<double> sum;
  for (const auto& [degree, coefficient] : function)
    sum += degree < moments.size() ? coefficient * moments[degree] : 0;
  return sum;
}

/// Solves a positive definite system among the functions from `first` on, and returns right' solution. Entry
/// d of row j of the band couples j to j - 2d. The solution takes the place of the right side.
double solve_banded(std::size_t first, std::size_t width, std::vector<double> band, Moments& right) {
  // The band becomes L of L D L', with D in the place of its ones.
  const auto at = [&](std::size_t j, std::size_t d) -> double& { return band[j * width + d]; };
  double product = 0;
  for (std::size_t j = first; j < right.size(); ++j) {
    const std::size_t reach = std::min(width - 1, (j - first) / 2);
    for (std::size_t d = reach; d > 0; --d) {
      for (std::size_t e = reach; e > d; --e) at(j, d) -= at(j, e) * at(j - 2 * e, 0) * at(j - 2 * d, e - d);
      const double entry = at(j, d);
      at(j, d) = entry / at(j - 2 * d, 0);
      at(j, 0) -= at(j, d) * entry;
      right[j] -= at(j, d) * right[j - 2 * d];
    }
    product += std::norm(right[j]) / at(j, 0);
  }
  for (std::size_t j = right.size(); j-- > first;) {
    right[j] /= at(j, 0);
    for (std::size_t d = 1; d < width && j + 2 * d < right.size(); ++d)
      right[j] -= at(j + 2 * d, d) * right[j + 2 * d];
  }
  return product;
}

template <class Basis>
std::vector<double> band_of(const Basis& basis, std::span<const double> symbol) {
  std::vector<double> band(basis[0].gram.size());
  for (std::size_t r = 0; r < symbol.size(); ++r) {
    for (std::size_t k = 0; k < band.size(); ++k) band[k] += symbol[r] * basis[r].gram[k];
  }
  return band;
}

}  // namespace

// The coefficients of exp(ky) fall as exp(-n^2 / 2k) at first, and faster later.
std::size_t WallProblems::length_for(std::size_t moments, double largest_wavenumber) {
  return std::max(moments + 4,
                  12 + static_cast<std::size_t>(9 * std::sqrt(std::min(largest_wavenumber, 1e4))));
}

const WallProblems::Basis& WallProblems::basis(std::size_t order, bool is_free) {
  Basis& made = bases_[{order, is_free}];
  if (!made.empty()) return made;
  made.resize(order + 1);
  if (is_free) made = {{{{{0, 1}}, {{1, 1}}}, {}}, {{{}, {{0, 1}}}, {}}};
  // Those of higher orders go further, so that they are never too few.
  for (std::size_t j = 0; j + 2 * std::min<std::size_t>(order, 2) < length_; ++j) {
    Terms function{{j + order, 1}};
    for (std::size_t r = order + 1; r-- > 0; function = r > 0 ? integral_of(function) : function)
      made[r].functions.push_back(function);
  }
  for (auto& [functions, gram] : made) {
    for (std::size_t j = 0; j < functions.size(); ++j) {
      for (std::size_t d = 0; d <= order; ++d)
        gram.push_back(2 * d <= j ? mean_of_product(functions[j], functions[j - 2 * d]) : 0);
    }
  }
  return made;
}

double WallProblems::squared_dual_norm(std::span<const double> symbol, const Series& f, const Series& g,
                                       bool is_centred) {
  const Basis& tests = basis(symbol.size() - 1, false);
  Series right(tests[0].functions.size());
  for (std::size_t j = 0; j < right.size(); ++j)
    right[j] = mean_with(tests[0].functions[j], f) + (g.empty() ? 0 : mean_with(tests.at(1).functions[j], g));
  // Only the first function has a mean.
  return solve_banded(is_centred ? 1 : 0, symbol.size(), band_of(tests, symbol), right);
}

WallProblems::Series WallProblems::potential(double a, const Series& f, double b, const Series& g) {
  const Basis& free = basis(1, true);
  Series weights(free[0].functions.size());
  for (std::size_t j = 0; j < weights.size(); ++j)
    weights[j] = a * mean_with(free[0].functions[j], f) + b * mean_with(free[1].functions[j], g);
  solve_banded(a == 0 ? 1 : 0, 2, band_of(free, std::array{a * a, b * b}), weights);
  Series series(weights.size());
  for (std::size_t j = 0; j < weights.size(); ++j) {
    for (const auto& [degree, coefficient] : free[0].functions[j]) series[degree] += coefficient * weights[j];
  }
  if (a == 0) series[0] = 0;
  return series;
}

}  // namespace triad
