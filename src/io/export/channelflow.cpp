// Channelflow's binary .ff format, with the field in physical space and without padding for dealiasing.

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "io/export/sampling.hpp"
#include "spectral/modes.hpp"
#include "triad/field.hpp"

namespace triad {
namespace {

using Counts = std::array<std::size_t, 3>;

template <class Bits>
void append_big_endian(std::string& bytes, Bits bits) {
  for (std::size_t shift = 8 * sizeof bits; shift > 0; shift -= 8)
    bytes += static_cast<char>((bits >> (shift - 8)) & 0xFFU);
}

void append_double(std::string& bytes, double value) {
  append_big_endian(bytes, std::bit_cast<std::uint64_t>(value));
}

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
  if (std::abs(walls.lower_shear.real() - walls.upper_shear.real()) > 1e-6 * std::abs(walls.shear.real()))
    throw InputError(
        "this result does not hold its laminar flow: export the problem file, or pass the result through "
        "'triad stability --from'");
  return {{{0, Field(domain, solution).velocity({0, 1})[0].real()}, {}}};
}

}  // namespace

std::string to_channelflow(const Domain& domain, const Solution& solution,
                           const std::optional<Counts>& points, double time) {
  if (!kind_of(domain.flow).has_walls)
    throw InputError("a Channelflow file holds a flow between walls, and this is not one");
  if (!solution.real) throw InputError("a Channelflow file holds a real flow, and this solution is complex");
  const Counts counts = grid_for(solution, points);
  const auto [nx, ny, nz] = counts;
  const std::array<std::vector<double>, 2> laminar = laminar_flow_of(domain, solution);
  const double length = span_along(domain, 1).second;
  const double width = domain.components == 3 ? span_along(domain, 3).second : 2 * std::numbers::pi;

  std::string bytes;
  for (const std::size_t number :
       {std::size_t{2}, std::size_t{0}, std::size_t{2}, nx, ny, nz, std::size_t{3}})
    append_big_endian(bytes, static_cast<std::uint32_t>(number));  // The first three are a version.
  bytes += "PP";
  for (const double value : {length, width, -1.0, 1.0}) append_double(bytes, value);
  bytes += '0';

  const Field field(domain, solution);
  const auto share = [](std::size_t j, std::size_t count) {
    return static_cast<double>(j) / static_cast<double>(count);
  };
  std::array<std::string, 3> components;
  for (std::size_t j = 0; j < ny; ++j) {
    const double y = std::cos(std::numbers::pi * share(j, ny - 1));
    std::array<double, 3> base{};
    for (std::size_t c = 0; c < laminar.size(); ++c) {
      for (auto power = laminar.at(c).rbegin(); power != laminar.at(c).rend(); ++power)
        base.at(2 * c) = base.at(2 * c) * y + *power;
    }
    for (std::size_t i = 0; i < nx; ++i) {
      for (std::size_t k = 0; k < nz + 2; ++k) {  // A row has room for its Fourier transform.
        const Field::Vector velocity =
            k < nz ? field.velocity({length * share(i, nx), y, width * share(k, nz), time}) : Field::Vector();
        for (std::size_t c = 0; c < components.size(); ++c)
          append_double(components.at(c), k < nz ? velocity.at(c).real() - base.at(c) : 0);
      }
    }
  }
  return bytes + components[0] + components[1] + components[2];
}

}  // namespace triad
