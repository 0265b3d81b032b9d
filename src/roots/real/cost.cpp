#include "roots/real/cost.hpp"

#include <unistd.h>

#include <cmath>

#include "linear/panel_cholesky.hpp"
#include "roots/real/geometry.hpp"

namespace triad::sos {
namespace {

/// Typical of the benchmarks, on one core with AVX2.
constexpr double operations_per_second = 4.5e10;
constexpr double steps_per_region = 5;
constexpr double usual_regions = 7;
/// These have more states, and are cut more readily.
constexpr double usual_first_order_regions = 14;

}  // namespace

double Cost::region_bytes() const {
  constexpr double bytes_per_moment = 4000;  // For the blocks, and for checking.
  constexpr double bytes_per_first_order_moment = 2000;
  if (is_first_order) return bytes_per_first_order_moment * moments;
  return lapack::PanelCholesky::bytes_for(moments) + bytes_per_moment * moments;
}

Seconds Cost::region_time() const {
  // About 200 iterations: their eigenvalues, and then their passes over the Gram matrices.
  if (is_first_order) return Seconds(8e-8 * std::pow(moments, 1.5) + 2.6e-5 * moments);
  // The factorisation, then what grows as its square, then the small matrices.
  const double operations = std::pow(moments, 3) / 3 + 1000 * moments * moments + 4e5 * moments;
  return Seconds(steps_per_region * operations / operations_per_second);
}

Seconds Cost::total_time(const Budget& budget) const {
  return region_time() * (is_first_order ? usual_first_order_regions : usual_regions) / budget.jobs();
}

std::size_t Cost::regions_at_once(const Budget& budget) const {
  const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double room = 0.8 * machine;
  if (const std::optional<std::size_t> limit = budget.memory_bytes())
    room = std::min(room, static_cast<double>(*limit) - static_cast<double>(memory_use(getpid()).resident));
  return static_cast<std::size_t>(std::clamp(room / region_bytes(), 0.0, static_cast<double>(budget.jobs())));
}

Cost quickest_cost(double moments) {
  // Measured on Couette flow, where interior points are quicker with 12 unknowns, and slower with 15.
  constexpr double fewest_first_order_moments = 800;
  return {moments, moments >= fewest_first_order_moments};
}

Cost cost_of(const Statement& statement) {
  return quickest_cost(moment_count(classes_of(statement)));
}

}  // namespace triad::sos
