// Channelflow's binary .ff format, with the field in physical space and without padding for dealiasing.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/export/sampling.hpp"
#include "spectral/modes.hpp"
#include "triad/field.hpp"

namespace triad {
namespace {

using Counts = std::array<std::size_t, 3>;

/// By default the modes fill at most two thirds of the grid, which is what a dealiased simulation keeps.
Counts grid_for(const Solution& solution, const std::optional<Counts>& given) {
  Counts reach{};
  for (const Coefficient& coefficient : solution.coefficients) {
    for (std::size_t c = 0; c < reach.size(); ++c)
      reach.at(c) = std::max(reach.at(c), static_cast<std::size_t>(std::abs(coefficient.k.at(c + 1))));
  }
  const auto periodic = [](std::size_t modes) {
    return modes == 0 ? 6 : std::max<std::size_t>(24, (modes + 4) / 4 * 12);
  };
  const Counts counts = given.value_or(
      Counts{periodic(reach[0]), std::max<std::size_t>(33, reach[1] / 8 * 12 + 13), periodic(reach[2])});
  const Counts least{2 * reach[0] + 2, std::max<std::size_t>(reach[1] + 1, 3), 2 * reach[2] + 2};
  if (!std::ranges::equal(counts, least, std::greater_equal()) || counts[0] % 2 != 0 || counts[2] % 2 != 0) {
    throw InputError(
        fmt::format("to hold this state, a Channelflow grid needs at least {},{},{} points, and even numbers "
                    "along x and z",
                    least[0], least[1], least[2]));
  }
  if (static_cast<double>(counts[0]) * static_cast<double>(counts[1]) * static_cast<double>(counts[2]) >
      most_grid_points)
    throw InputError(fmt::format("a grid has a limit of {} points in all", most_grid_points));
  return counts;
}

/// Results of the first release do not have it. Equal shear on the two walls shows that only they drive.
std::array<std::vector<double>, 2> laminar_flow_of(const Domain& domain, const Solution& solution) {
  if (domain.laminar_flow) return *domain.laminar_flow;
  const WallQuantities walls = solution.walls.value_or(WallQuantities());
  constexpr double same_shear = 1e-6;  // The shears count as equal within this share of their mean.
  if (std::abs(walls.lower_shear.real() - walls.upper_shear.real()) >
      same_shear * std::abs(walls.shear.real()))
    throw InputError(
        "this result does not hold its laminar flow: export the problem file, or pass the result through "
        "'triad stability --from'");
  return {{{0, Field(domain, solution).velocity({0, 1})[0].real()}, {}}};
}

void require_channel(const Domain& domain) {
  if (!kind_of(domain.flow).exports_to_channelflow)
    throw InputError("a Channelflow file holds a flow between walls, and this is not one");
}

std::vector<double> even_places(double length, std::size_t count) {
  std::vector<double> places;
  for (std::size_t j = 0; j < count; ++j)
    places.push_back(length * static_cast<double>(j) / static_cast<double>(count));
  return places;
}

}  // namespace

std::vector<std::string> channelflow_notes(const Domain& domain, const Solution& solution) {
  require_channel(domain);
  std::array<std::vector<double>, 2> laminar = laminar_flow_of(domain, solution);
  const bool is_parabolic = laminar[0].size() <= 3 && laminar[1].size() <= 3;
  for (std::vector<double>& powers : laminar) powers.resize(3);
  // The mean pressure gradient is the viscosity times the curvature of the laminar flow. Channelflow has it
  // along the motion of the walls, at one angle to x.
  const bool is_across = laminar[1][2] != 0;
  const bool is_turned = is_across && laminar[0][1] == 0;
  const double curvature = 2 * (is_turned ? -std::hypot(laminar[0][2], laminar[1][2]) : laminar[0][2]);
  const std::string angle =
      is_turned ? fmt::format(" -theta {:.15g}", std::atan2(-laminar[1][2], -laminar[0][2])) : "";
  std::vector<std::string> notes;
  if (!domain.viscosity) {
    notes.push_back(
        fmt::format("in Channelflow this state goes with -R 1/nu -Uwall {:.15g} -dPds {:.15g}*nu{}, for the "
                    "viscosity nu, which this result does not hold",
                    laminar[0][1], curvature, angle));
  } else if (*domain.viscosity > 0) {
    notes.push_back(fmt::format("in Channelflow this state goes with -R {:.15g} -Uwall {:.15g} {}",
                                1 / *domain.viscosity, laminar[0][1],
                                domain.held_flow_rate
                                    ? fmt::format("-mc bulkv -Ubulk {:.15g}", *domain.held_flow_rate / 2)
                                    : fmt::format("-dPds {:.15g}{}", curvature * *domain.viscosity, angle)));
  } else {
    notes.emplace_back("Channelflow needs a viscosity, and this flow has none");
  }
  if (!domain.has_uniform_force || !is_parabolic || (is_across && !is_turned)) {
    notes.emplace_back(
        "Channelflow has no force but a constant pressure gradient along the motion of the walls. This flow "
        "has another, so the state is no solution there");
  }
  return notes;
}

std::string to_channelflow(const Domain& domain, const Solution& solution,
                           const std::optional<Counts>& points, double time) {
  require_channel(domain);
  if (!solution.real) throw InputError("a Channelflow file holds a real flow, and this solution is complex");
  const Counts counts = grid_for(solution, points);
  const auto [nx, ny, nz] = counts;
  const std::array<std::vector<double>, 2> laminar = laminar_flow_of(domain, solution);
  const double length = span_along(domain, 1).second;
  const double width = domain.components == 3 ? span_along(domain, 3).second : 2 * std::numbers::pi;

  constexpr std::endian big = std::endian::big;
  std::string bytes;
  for (const std::size_t number :
       {std::size_t{2}, std::size_t{0}, std::size_t{2}, nx, ny, nz, std::size_t{3}})
    append_bytes(bytes, static_cast<std::uint32_t>(number), big);  // The first three are a version.
  bytes += "PP";
  for (const double value : {length, width, -1.0, 1.0}) append_bytes(bytes, value, big);
  bytes += '0';

  const Field field(domain, solution);
  std::vector<double> heights = even_places(std::numbers::pi, ny - 1);
  heights.push_back(std::numbers::pi);
  for (double& height : heights) height = std::cos(height);
  const GridSampler sampler(field, {even_places(length, nx), heights, even_places(width, nz)}, time);
  for (std::size_t c = 0; c < 3; ++c) {
    const GridSampler::Samples velocity = sampler.values(c);
    const std::vector<double> powers = c == 1 ? std::vector<double>() : laminar.at(c / 2);
    for (std::size_t j = 0; j < ny; ++j) {
      double base = 0;
      for (std::size_t n = powers.size(); n-- > 0;) base = base * heights[j] + powers[n];
      for (std::size_t i = 0; i < nx; ++i) {
        for (std::size_t k = 0; k < nz + 2; ++k)  // A row has room for its Fourier transform.
          append_bytes(bytes, k < nz ? velocity[i + nx * (j + ny * k)].real() - base : 0.0, big);
      }
    }
  }
  return bytes;
}

}  // namespace triad
