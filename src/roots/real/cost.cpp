#include "roots/real/cost.hpp"

#include <unistd.h>

#include <cmath>

#include "roots/real/geometry.hpp"

namespace triad::sos {
namespace {

/// Typical of the benchmarks, on one core with AVX2.
constexpr double operations_per_second = 4.5e10;
constexpr double steps_per_region = 5;
constexpr double usual_regions = 7;

}  // namespace

double Cost::region_bytes() const {
  constexpr double bytes_per_moment = 4000;  // For the blocks, and for checking.
  return lapack::PanelCholesky::bytes_for(moments) + bytes_per_moment * moments;
}

Seconds Cost::region_time() const {
  // The factorisation, then what grows as its square, then the small matrices.
  const double operations = std::pow(moments, 3) / 3 + 1000 * moments * moments + 4e5 * moments;
  return Seconds(steps_per_region * operations / operations_per_second);
}

Seconds Cost::total_time(const Budget& budget) const {
  return region_time() * usual_regions / budget.jobs();
}

std::size_t Cost::regions_at_once(const Budget& budget) const {
  const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double room = 0.8 * machine;
  if (const std::optional<std::size_t> limit = budget.memory_bytes())
    room = std::min(room, static_cast<double>(*limit) - static_cast<double>(memory_use(getpid()).resident));
  return static_cast<std::size_t>(std::clamp(room / region_bytes(), 0.0, static_cast<double>(budget.jobs())));
}

Cost least_cost(std::size_t unknowns) {
  return {Relaxation::size_for(Classes(unknowns + 1)) / (1U << most_generators)};
}

Cost cost_of(const Statement& statement) {
  return {Relaxation::size_for(classes_of(statement))};
}

}  // namespace triad::sos
