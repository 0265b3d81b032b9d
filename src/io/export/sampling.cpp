#include "io/export/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "spectral/modes.hpp"

namespace triad {
namespace {

/// T_n(y), or its slope.
double chebyshev_value(int degree, double y, bool differentiated) {
  std::array<double, 2> value{1, y};
  std::array<double, 2> slope{0, 1};
  for (int n = 0; n < degree; ++n) {
    slope = {slope[1], 2 * value[1] + 2 * y * slope[1] - slope[0]};
    value = {value[1], 2 * y * value[1] - value[0]};
  }
  return differentiated ? slope[0] : value[0];
}

/// Adds each product of an entry of the slow list with one of the fast list.
void add_outer_product(const GridSampler::Samples& slow, const GridSampler::Samples& fast,
                       GridSampler::Samples& sums) {
  sums.resize(slow.size() * fast.size());
  auto sum = sums.begin();
  for (const std::complex<double> a : slow) {
    for (const std::complex<double> b : fast) *sum++ += a * b;
  }
}

}  // namespace

GridSampler::GridSampler(const Field& field, Axes axes, double time)
    : field_(field), axes_(std::move(axes)), time_(time) {
  if (!std::isfinite(time)) throw InputError("the time must be a finite number");
}

GridSampler::Samples GridSampler::basis_function(std::size_t axis, int k, bool differentiated) const {
  const bool is_polynomial = basis_of(field_.domain_).is_polynomial(axis);
  const double rate = k * field_.domain_.wavenumbers.at(axis);
  Samples samples;
  for (const double place : axes_.at(axis - 1)) {
    const auto [y, stretch] = across_walls(field_.domain_, place);
    samples.push_back(is_polynomial
                          ? chebyshev_value(k, y, differentiated) * (differentiated ? stretch : 1)
                          : std::polar(1.0, rate * place) * (differentiated ? std::complex(0.0, rate) : 1.0));
  }
  return samples;
}

GridSampler::Samples GridSampler::sum(const std::vector<Field::Wave>& waves, std::size_t component,
                                      std::optional<std::size_t> derivative) const {
  const std::array<double, 4>& units = field_.domain_.wavenumbers;
  std::map<int, std::map<int, std::map<int, std::complex<double>>>> amplitudes;
  for (const auto& [k, own, amplitude, drifts] : waves) {
    if (own != component) continue;
    double frequency = k[time_axis] * units[time_axis];
    for (std::size_t axis = 1; axis <= 3 && drifts; ++axis)
      frequency -= k.at(axis) * units.at(axis) * field_.speed_.at(axis - 1);
    amplitudes[k[1]][k[2]][k[3]] += amplitude * std::polar(1.0, frequency * time_);
  }
  std::map<std::pair<std::size_t, int>, Samples> known;
  const auto along = [&](std::size_t axis, int k) -> const Samples& {
    Samples& samples = known[{axis, k}];
    if (samples.empty()) samples = basis_function(axis, k, derivative == axis);
    return samples;
  };
  Samples volume(axes_[0].size() * axes_[1].size() * axes_[2].size());
  for (const auto& [kx, of_plane] : amplitudes) {
    Samples plane;
    for (const auto& [ky, of_line] : of_plane) {
      Samples line;
      for (const auto& [kz, amplitude] : of_line) add_outer_product({amplitude}, along(3, kz), line);
      add_outer_product(line, along(2, ky), plane);
    }
    add_outer_product(plane, basis_function(1, kx, derivative == 1), volume);
  }
  return volume;
}

GridSampler::Samples GridSampler::values(std::size_t field, std::optional<std::size_t> derivative) const {
  return sum(field < 3 ? field_.velocity_ : field_.further_.at(field / 3 - 1), field % 3, derivative);
}

GridSampler::Samples GridSampler::vorticity(std::size_t component) const {
  const std::size_t next = (component + 1) % 3;
  const std::size_t last = (component + 2) % 3;
  Samples curl = values(last, next + 1);
  std::ranges::transform(curl, values(next, last + 1), curl.begin(), std::minus());
  return curl;
}

}  // namespace triad
