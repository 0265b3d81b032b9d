#include "branches/tracing/branch_system.hpp"
#include "nonlinear/stability.hpp"

namespace triad {
namespace {

/// Counts the eigenvalues within reach of i * frequency that are clearly to the right, and clearly to the
/// left.
std::pair<int, int> clear_counts(const Spectrum& spectrum, double frequency, double reach) {
  std::pair<int, int> counts;
  for (const std::complex<double> value : spectrum.values) {
    if (std::abs(value - std::complex(0.0, frequency)) <= reach && std::abs(value.real()) > spectrum.noise)
      ++(value.real() > 0 ? counts.first : counts.second);
  }
  return counts;
}

}  // namespace

std::size_t Spectrum::unstable() const {
  return static_cast<std::size_t>(std::ranges::count_if(values, is_unstable));
}

Eigenvalues Spectrum::crossing_to(const Spectrum& other) const {
  Eigenvalues crossing;
  for (const auto& [from, to] : {std::pair(this, &other), std::pair(&other, this)}) {
    for (const std::complex<double> value : from->values) {
      const auto gap = [&](std::complex<double> next) { return std::norm(next - value); };
      if (is_unstable(value) != is_unstable(std::ranges::min(to->values, {}, gap))) crossing.push_back(value);
    }
  }
  if (crossing.empty() && unstable() != other.unstable())
    crossing.push_back(
        std::ranges::min(values, {}, [](std::complex<double> z) { return std::abs(z.real()); }));
  return crossing;
}

bool Spectrum::clearly_differs(const Spectrum& other, double frequency) const {
  const double reach =
      frequency > 0 ? tolerance::steady_frequency * frequency : std::numeric_limits<double>::infinity();
  const auto [right, left] = clear_counts(*this, frequency, reach);
  const auto [other_right, other_left] = clear_counts(other, frequency, reach);
  return (right - other_right) * (left - other_left) < 0;
}

double Spectrum::modulus(std::size_t rank) const {
  std::vector<double> moduli(rank + 1, std::numeric_limits<double>::infinity());
  for (const std::complex<double> value : values) moduli.push_back(std::abs(value));
  std::ranges::sort(moduli);
  return moduli[rank];
}

}  // namespace triad
