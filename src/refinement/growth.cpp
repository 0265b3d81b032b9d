#include "refinement/growth.hpp"

#include <numeric>

#include "models/ladder.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

double tail_beyond(const std::vector<double>& shells, int number) {
  return std::sqrt(
      std::reduce(shells.begin() + std::min<std::ptrdiff_t>(number + 1, std::ssize(shells)), shells.end()));
}

/// The logarithm of the factor by which a spectrum falls from each number to the next, in its outer half.
double decay_of(const std::vector<double>& shells, int highest) {
  constexpr double slowest = 0.02;
  while (highest > 0 && tail_beyond(shells, highest - 1) == 0) --highest;
  // The last numbers feel the truncation, and symmetries can empty every second one.
  const int outer = highest - 2;
  const int inner = std::min(highest / 2, outer - 2);
  if (inner < 0) return slowest;
  return std::max(std::log(tail_beyond(shells, inner) / tail_beyond(shells, outer)) / (outer - inner),
                  slowest);
}

/// The share by which a direction may grow at once. A state that is nearly resolved will hardly move.
double safe_growth(double residual) {
  return residual < 0.01 ? 1 : residual < 0.05 ? 0.5 : 0.25;
}

}  // namespace

Growth::Growth(const FlowSpec& spec) : spec_(spec), extent_(spec.reach()) {
  if (spec.has_walls()) extent_[y_axis] = static_cast<int>(spec.highest_degree());
}

void Growth::serve(const Residual& residual, double aim) {
  std::array<double, 4> parts{};
  std::array<double, 4> decays{};
  // The parts add up in squares. Where one cannot reach its share in this step, the others need not either.
  double level = 0.45 * aim;
  for (std::size_t axis = 0; axis < parts.size(); ++axis) {
    parts.at(axis) = spec_.basis.is_polynomial(axis)
                         ? residual.on_own_waves
                         : tail_beyond(residual.shells.at(axis), extent_.at(axis));
    decays.at(axis) = decay_of(residual.state_shells.at(axis), extent_.at(axis));
    level = std::max(
        level, parts.at(axis) * std::exp(-decays.at(axis) *
                                         std::max(2.0, safe_growth(residual.total) * extent_.at(axis))));
  }
  for (std::size_t axis = 0; axis < parts.size(); ++axis) {
    if (parts.at(axis) <= level) continue;
    int more = static_cast<int>(std::ceil(std::log(parts.at(axis) / level) / decays.at(axis) - 1e-9));
    // A state may occupy only every few modes, and a force may lie far out.
    while (!spec_.basis.is_polynomial(axis) &&
           tail_beyond(residual.shells.at(axis), extent_.at(axis) + more) > 0.9 * parts.at(axis))
      ++more;
    steps_.at(axis) = std::max(steps_.at(axis), more);
  }
}

int Growth::step(std::size_t axis, double share) const {
  const auto steps = static_cast<int>(std::lround(share * steps_.at(axis)));
  // Degrees grow in pairs, for the profiles of both parities.
  return spec_.basis.is_polynomial(axis)
             ? std::min(steps + steps % 2, bounds::wall_normal_degree - extent_.at(axis))
             : std::min(steps, bounds::wavenumber - extent_.at(axis));
}

Truncation Growth::truncation(double share) const {
  Mode reach = extent_;
  for (std::size_t axis = 0; axis < reach.size(); ++axis) reach.at(axis) += step(axis, share);
  std::vector<std::size_t> degrees = spec_.degrees;
  for (std::size_t& degree : degrees) degree += step(y_axis, share);
  return box_truncation(spec_, reach, degrees);
}

std::optional<Truncation> Growth::within(const Problem& problem, std::size_t unknowns,
                                         std::size_t most) const {
  const double room = static_cast<double>(most) / static_cast<double>(unknowns);
  const bool is_box = problem.truncation == truncation(0);
  for (int twentieths = 20; twentieths >= 0; --twentieths) {
    const double share = twentieths / 20.0;
    if (truncation(share) == problem.truncation) break;
    if (factor(share) > room) continue;
    // Counting takes a discretisation, so it is done only near the cap.
    if ((is_box && factor(share) < room / 2) || unknowns_at(problem, truncation(share)) <= most)
      return truncation(share);
  }
  return std::nullopt;
}

void check_residual_aim(double aim) {
  constexpr double least = 1e-14;
  if (!(aim >= least && aim < 1))
    throw InputError(
        fmt::format("the residual to reach must be below 1, and doubles reach none below {:g}", least));
}

bool is_at_rounding(double residual_before, double residual) {
  constexpr double far_below_use = 1e-10;
  return residual < far_below_use && residual > residual_before / 2;
}

double Growth::factor(double share) const {
  double product = 1;
  for (std::size_t axis = 0; axis < extent_.size(); ++axis)
    product *= 1 + step(axis, share) / (spec_.basis.is_polynomial(axis) ? std::max(extent_.at(axis) - 2, 1)
                                                                        : extent_.at(axis) + 0.5);
  return product;
}

}  // namespace triad
