#include "flows/floating/wall_problems.hpp"

namespace triad {
namespace {

using Terms = std::vector<std::pair<std::size_t, double>>;

double odd(std::size_t j, std::size_t offset) {
  return static_cast<double>(2 * j + offset);
}

Terms free_function(std::size_t j) {
  return j < 2 ? Terms{{j, 1}} : Terms{{j - 2, 1}, {j, -1}};
}

Terms free_slope(std::size_t j) {
  return j == 0 ? Terms() : Terms{{j - 1, j == 1 ? 1 : -odd(j - 1, 1)}};
}

Terms clamped_function(std::size_t j) {
  return {{j, 1}, {j + 2, -2 * odd(j, 5) / odd(j, 7)}, {j + 4, odd(j, 3) / odd(j, 7)}};
}

Terms clamped_slope(std::size_t j) {
  return {{j + 1, -odd(j, 3)}, {j + 3, odd(j, 3)}};
}

Terms clamped_curvature(std::size_t j) {
  return {{j + 2, odd(j, 3) * odd(j, 5)}};
}

std::complex<double> mean_with(const Terms& function, const WallProblems::Series& moments) {
  std::complex<double> sum;
  for (const auto& [degree, coefficient] : function) sum += coefficient * moments[degree];
  return sum;
}

/// Solves a positive definite system among the functions from `first` on, and returns right' solution.
/// `entry(j, d)` couples j to j - 2d. The solution takes the place of the right side.
double solve_banded(std::size_t first, const auto& entry, WallProblems::Series& right) {
  // The rows of L in L D L', with D in the place of its ones.
  std::vector<std::array<double, 3>> rows(right.size());
  double product = 0;
  for (std::size_t j = first; j < right.size(); ++j) {
    auto& [pivot, near, far] = rows[j];
    pivot = entry(j, 0);
    double to_near = j >= first + 2 ? entry(j, 1) : 0;
    if (j >= first + 4) {
      far = entry(j, 2) / rows[j - 4][0];
      pivot -= far * entry(j, 2);
      to_near -= entry(j, 2) * rows[j - 2][1];
      right[j] -= far * right[j - 4];
    }
    if (j >= first + 2) {
      near = to_near / rows[j - 2][0];
      pivot -= near * to_near;
      right[j] -= near * right[j - 2];
    }
    product += std::norm(right[j]) / pivot;
  }
  for (std::size_t j = right.size(); j-- > first;) {
    right[j] /= rows[j][0];
    if (j + 2 < right.size()) right[j] -= rows[j + 2][1] * right[j + 2];
    if (j + 4 < right.size()) right[j] -= rows[j + 4][2] * right[j + 4];
  }
  return product;
}

}  // namespace

// The coefficients of exp(ky) fall as exp(-n^2 / 2k) at first, and faster later.
WallProblems::WallProblems(std::size_t moments, double largest_wavenumber)
    : length_(std::max(moments + 4,
                       12 + static_cast<std::size_t>(9 * std::sqrt(std::min(largest_wavenumber, 1e4))))),
      free_(family_of(length_, free_function)),
      free_slopes_(family_of(length_, free_slope)),
      clamped_(family_of(length_ - 4, clamped_function)),
      clamped_slopes_(family_of(length_ - 4, clamped_slope)),
      clamped_curvatures_(family_of(length_ - 4, clamped_curvature)) {}

WallProblems::Family WallProblems::family_of(std::size_t count, Sparse (*function)(std::size_t)) {
  Family family{{}, Band(count)};
  for (std::size_t j = 0; j < count; ++j) {
    family.functions.push_back(function(j));
    for (std::size_t d = 0; d < 3 && 2 * d <= j; ++d) {
      for (const auto& [degree, coefficient] : family.functions[j]) {
        for (const auto& [other, factor] : family.functions[j - 2 * d])
          family.gram[j].at(d) += other == degree ? coefficient * factor / odd(degree, 1) : 0;
      }
    }
  }
  return family;
}

WallProblems::Moments WallProblems::moments_of(const WaveArray& array, std::size_t wave, double along_x,
                                               double along_z) const {
  Moments field{std::hypot(along_x, along_z), Series(length_), Series(length_), Series(length_)};
  const double cosine = field.wavenumber > 0 ? along_x / field.wavenumber : 1;
  const double sine = field.wavenumber > 0 ? along_z / field.wavenumber : 0;
  for (std::size_t n = 0; n < array.length(); ++n) {
    const std::complex<double> x = array.at(wave, 0, n);
    const std::complex<double> z = array.items() > 2 ? array.at(wave, 2, n) : 0;
    field.along[n] = cosine * x + sine * z;
    field.normal[n] = array.at(wave, 1, n);
    field.across[n] = cosine * z - sine * x;
  }
  return field;
}

double WallProblems::squared_dual_norm(const Moments& field, bool keeps_flux) const {
  const double square = field.wavenumber * field.wavenumber;
  const auto horizontal = [&](const Series& moments, std::size_t first) {
    Series right(length_);
    for (std::size_t j = first; j < length_; ++j) right[j] = mean_with(free_.functions[j], moments);
    return solve_banded(
        first,
        [&](std::size_t j, std::size_t d) { return free_slopes_.gram[j][d] + square * free_.gram[j][d]; },
        right);
  };
  // Of the functions that vanish on the walls, only the first has a flux.
  if (square == 0) return horizontal(field.across, 2) + horizontal(field.along, keeps_flux ? 3 : 2);

  // The others are h = (i V' along the wavevector, k V towards the walls).
  Series right(clamped_.functions.size());
  for (std::size_t j = 0; j < right.size(); ++j) {
    right[j] = field.wavenumber * mean_with(clamped_.functions[j], field.normal) +
               quick_product({0, -1}, mean_with(clamped_slopes_.functions[j], field.along));
  }
  const auto entry = [&](std::size_t j, std::size_t d) {
    return clamped_curvatures_.gram[j][d] +
           square * (2 * clamped_slopes_.gram[j][d] + square * clamped_.gram[j][d]);
  };
  return horizontal(field.across, 2) + solve_banded(0, entry, right);
}

WallProblems::Series WallProblems::potential(const Moments& field) const {
  const double square = field.wavenumber * field.wavenumber;
  Series weights(length_);
  for (std::size_t j = 0; j < length_; ++j) {
    weights[j] = mean_with(free_slopes_.functions[j], field.normal) +
                 quick_product({0, -field.wavenumber}, mean_with(free_.functions[j], field.along));
  }
  solve_banded(
      square == 0 ? 1 : 0,
      [&](std::size_t j, std::size_t d) { return free_slopes_.gram[j][d] + square * free_.gram[j][d]; },
      weights);
  Series series(length_);
  for (std::size_t j = 0; j < length_; ++j) {
    for (const auto& [degree, coefficient] : free_.functions[j]) series[degree] += coefficient * weights[j];
  }
  if (square == 0) series[0] = 0;
  return series;
}

}  // namespace triad
