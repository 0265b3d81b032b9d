#include "triad/field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "flows/kind.hpp"
#include "results/values.hpp"
#include "spectral/modes.hpp"

namespace triad {

Field::Field(const Domain& domain, const Solution& solution)
    : domain_(domain), real_(solution.real), has_pressure_(triad::has_pressure(domain, solution)) {
  if (!kind_of(domain.flow).has_fields())
    throw InputError("a system has no field: its solutions are the values of its variables");
  for (std::size_t c = 0; c < speed_.size() && solution.speed; ++c)
    speed_.at(c) = solution.speed->at(c).real();
  const std::size_t count = std::max<std::size_t>(domain.fields.size(), 3);
  further_.resize((count - 1) / 3);
  const auto add_to_fields = [&](const Coefficient& coefficient, double sign, bool drifts) {
    const auto field = static_cast<std::size_t>(coefficient.component - 1);
    if (field >= count) throw InputError(fmt::format("components are numbered from 1 to {}", count));
    (field < 3 ? velocity_ : further_[field / 3 - 1])
        .push_back({coefficient.k, field % 3, sign * coefficient.value.number, drifts});
  };
  for (const Coefficient& coefficient : solution.coefficients) add_to_fields(coefficient, 1, true);
  for (std::size_t field = 0; field < domain.fields.size() && solution.lacks_pressure; ++field) {
    // A multiplier that the constraints give has its coefficients all the same.
    if (std::ranges::count(domain.multipliers, domain.fields[field]) > 0 &&
        std::ranges::count(solution.coefficients, static_cast<int>(field) + 1, &Coefficient::component) == 0)
      lacking_.push_back(field);
  }
  for (const Coefficient& coefficient : solution.pressure)
    pressure_.push_back({coefficient.k, 0, coefficient.value.number});
  for (const bool drifts : {true, false}) {  // Moves that part from the drifting waves to resting ones.
    const double sign = drifts ? -1 : 1;
    for (const Coefficient& resting : solution.resting_pressure) {
      if (resting.component > 0) add_to_fields(resting, sign, drifts);
      if (resting.component <= 0) pressure_.push_back({resting.k, 0, sign * resting.value.number, drifts});
    }
  }
  for (std::vector<Wave>* waves : {&velocity_, &pressure_}) {
    if (!basis_of(domain).is_polynomial(y_axis)) continue;
    if (std::ranges::any_of(*waves, [](const Wave& wave) { return wave.k[y_axis] < 0; }))
      throw InputError("a degree in y is negative");
    std::ranges::stable_sort(
        *waves, {}, [](const Wave& wave) { return with_degree(wave.k, 0); });  // To share the exponentials.
  }
}

Field::Vector Field::sum(const std::vector<Wave>& waves, const Position& at,
                         std::optional<std::size_t> axis) const {
  const TensorBasis basis = basis_of(domain_);
  const bool takes_slope = axis && basis.is_polynomial(*axis);
  const auto [y, stretch] = across_walls(domain_, at.y);
  std::vector<double> chebyshev{1, y};
  std::vector<double> slopes{0, 1};
  Vector total{};
  std::optional<std::pair<Mode, bool>> last;
  std::complex<double> oscillation;
  for (const auto& [k, component, amplitude, drifts] : waves) {
    if (const Mode fourier = basis.wave_of(k); last != std::pair(fourier, drifts)) {
      last = {fourier, drifts};
      std::array<double, 4> rates{};
      for (std::size_t a = 0; a < rates.size(); ++a) rates.at(a) = fourier.at(a) * domain_.wavenumbers.at(a);
      if (drifts) rates[time_axis] -= rates[1] * speed_[0] + rates[2] * speed_[1] + rates[3] * speed_[2];
      oscillation = std::polar(1.0, rates[0] * at.t + rates[1] * at.x + rates[2] * at.y + rates[3] * at.z);
      if (axis && !takes_slope) oscillation *= std::complex(0.0, rates.at(*axis));
    }
    const auto degree = static_cast<std::size_t>(basis.degree_of(k));
    for (std::size_t n = chebyshev.size(); n <= degree; ++n) {
      slopes.push_back(2 * chebyshev[n - 1] + 2 * y * slopes[n - 1] - slopes[n - 2]);
      chebyshev.push_back(2 * y * chebyshev[n - 1] - chebyshev[n - 2]);
    }
    total.at(component) +=
        amplitude * oscillation * (takes_slope ? stretch * slopes[degree] : chebyshev[degree]);
  }
  return total;
}

Field::Vector Field::velocity(const Position& at) const {
  return sum(velocity_, at, std::nullopt);
}

Field::Vector Field::derivative(const Position& at, std::size_t axis) const {
  if (axis > 3) throw InputError("the axes t, x, y and z are numbered from 0 to 3");
  return sum(velocity_, at, axis);
}

Field::Vector Field::vorticity(const Position& at) const {
  const Vector dx = derivative(at, 1);
  const Vector dy = derivative(at, 2);
  const Vector dz = derivative(at, 3);
  return {dy[2] - dz[1], dz[0] - dx[2], dx[1] - dy[0]};
}

bool Field::has_value(std::size_t field) const {
  return std::ranges::count(lacking_, field) == 0;
}

std::complex<double> Field::value(std::size_t field, const Position& at) const {
  if (field >= std::max<std::size_t>(domain_.fields.size(), 3))
    throw InputError("there is no field of that number");
  if (!has_value(field))
    throw InputError(
        fmt::format("this state lacks '{}': 'triad stability --from' recovers it", domain_.fields[field]));
  return sum(field < 3 ? velocity_ : further_[field / 3 - 1], at, std::nullopt).at(field % 3);
}

std::complex<double> Field::pressure(const Position& at) const {
  if (!has_pressure_)
    throw InputError(
        "this state has no pressure: it is not of a fluid, or was saved without; 'triad stability --from' "
        "recovers it");
  return sum(pressure_, at, std::nullopt)[0];
}

}  // namespace triad
