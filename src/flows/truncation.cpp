#include "flows/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

std::vector<std::vector<int>> listed_modes(const Truncation& truncation) {
  std::vector<std::vector<int>> modes = truncation.modes;
  for (const auto& [field, own] : truncation.field_modes) modes.insert(modes.end(), own.begin(), own.end());
  return modes;
}

/// The number of space directions, which every list of the problem must agree on.
std::size_t count_dimensions(const Problem& problem, const FlowSpec& spec) {
  const FlowKind& kind = spec.kind();
  const std::size_t bounded_axes = spec.basis.is_polynomial(y_axis) ? 1 : 0;
  std::size_t dimensions = kind.fewest_dimensions == kind.most_dimensions ? kind.most_dimensions : 0;
  std::string source = "the " + lower_case(kind.title);
  const auto agree = [&](const std::string& key, std::size_t length, std::size_t hidden) {
    if (length == 0) return;
    if (dimensions == 0) {
      dimensions = length + hidden;
      source = fmt::format("'{}'", key);
      if (dimensions >= kind.fewest_dimensions && dimensions <= kind.most_dimensions) return;
      const char* through = kind.fewest_dimensions == 2 ? "or" : "to";
      throw InputError(fmt::format("'{}' needs {} {} {} entries, for a flow in {}D {} 3D, and has {}", key,
                                   kind.fewest_dimensions - hidden, through, 3 - hidden,
                                   kind.fewest_dimensions, through, length),
                       problem.where(key));
    }
    if (length + hidden == dimensions) return;
    throw InputError(
        fmt::format("'{}' needs {} here, not {}: {} makes the flow {}D", key,
                    dimensions - hidden == 1 ? "1 entry" : fmt::format("{} entries", dimensions - hidden),
                    length, source, dimensions),
        problem.where(key));
  };
  const Truncation& truncation = problem.truncation;
  agree("force", problem.force.size(), 0);
  agree("max", truncation.max.size(), bounded_axes);
  for (const std::vector<int>& mode : listed_modes(truncation)) {
    if (mode.empty()) throw InputError("a mode in 'modes' is empty", problem.where("modes"));
    agree("modes", mode.size(), bounded_axes);
  }
  agree("wavenumbers", problem.wavenumbers.size(), bounded_axes);
  agree("lengths", problem.lengths.size(), bounded_axes);
  if (truncation.degree.size() > 1 && kind.is_fluid) agree("degree", truncation.degree.size(), 0);
  if (dimensions == 0 && problem.walls) return 1;
  if (dimensions == 0)
    throw InputError(kind.takes("force")
                         ? "give 'force' or 'max' to say whether the flow is 2D or 3D"
                         : "give 'max', 'modes' or 'wavenumbers' to say how many directions the box has",
                     problem.where("truncation"));
  return dimensions;
}

void require_range(const Problem& problem, const std::string& key, int value, int lowest, int highest) {
  if (value >= lowest && value <= highest) return;
  throw InputError(
      fmt::format("'{}' has the value {}, and the limits are {} to {}", key, value, lowest, highest),
      problem.where(key));
}

void resolve_degrees(const Problem& problem, FlowSpec& spec) {
  const std::vector<int>& given = problem.truncation.degree;
  if (given.empty())
    throw InputError(
        fmt::format("{} 'degree' in [truncation]", problem.walls ? "walls need" : "a channel needs"),
        problem.where("truncation"));
  for (const int degree : given) {
    require_range(problem, "degree", degree, 0, bounds::wall_normal_degree);
    spec.degrees.push_back(static_cast<std::size_t>(degree));
  }
  // Which field each entry belongs to is settled once their roles are known.
  spec.degrees.resize(problem.walls ? std::max<std::size_t>(problem.fields.size(), 1) : spec.dimensions,
                      spec.highest_degree());
  if (!problem.walls && std::max(spec.degrees[0], spec.degree_of(2)) < 2) {
    throw InputError(
        "no polynomial of this degree vanishes on both walls: raise 'degree' to at least 2, or to 4 for "
        "flow towards the walls",
        problem.where("degree"));
  }
}

/// Calls `add` for each mode within the largest numbers and the radius that has these entries before `axis`.
void for_each_mode(Mode mode, std::size_t axis, const Mode& largest, int radius2, const auto& add) {
  if (axis == mode.size()) return add(mode);
  const int reach = std::min(largest.at(axis), static_cast<int>(std::sqrt(radius2 - spatial_square(mode))));
  for (mode.at(axis) = -reach; mode.at(axis) <= reach; ++mode.at(axis))
    for_each_mode(mode, axis + 1, largest, radius2, add);
}

Mode listed_mode(const std::vector<int>& listed, const Mode& largest, int radius2, const Problem& problem,
                 const FlowSpec& spec) {
  Mode mode{};
  for (std::size_t j = 0; j < listed.size(); ++j) {
    require_range(problem, "modes", listed[j], -bounds::wavenumber, bounds::wavenumber);
    mode.at(spec.periodic_axes[j]) = listed[j];
  }
  const auto is_within = [](int number, int most) { return std::abs(number) <= most; };
  if (std::ranges::equal(mode, largest, is_within) && spatial_square(mode) <= radius2) return mode;
  throw InputError(fmt::format("the listed mode k = {} lies outside 'max' or 'radius2': keep one of the keys",
                               write_mode(mode)),
                   problem.where("modes"));
}

/// Collects the spatial modes, and stops as soon as there are too many.
std::vector<Mode> spatial_modes(const Problem& problem, const FlowSpec& spec) {
  const Truncation& truncation = problem.truncation;
  if (truncation.max.empty() && !truncation.radius2 && !is_listed(truncation) && !spec.periodic_axes.empty())
    throw InputError("[truncation] needs 'max', 'radius2' or 'modes'", problem.where("truncation"));
  const int radius2 = truncation.radius2.value_or(3 * bounds::wavenumber * bounds::wavenumber);
  require_range(problem, "radius2", radius2, 0, 3 * bounds::wavenumber * bounds::wavenumber);
  Mode largest{};
  for (std::size_t j = 0; j < spec.periodic_axes.size(); ++j) {
    largest.at(spec.periodic_axes[j]) = truncation.max.empty() ? bounds::wavenumber : truncation.max[j];
    require_range(problem, "max", largest.at(spec.periodic_axes[j]), 0, bounds::wavenumber);
  }

  std::vector<Mode> modes;
  const auto add = [&](const Mode& mode) {
    modes.push_back(mode);
    if (modes.size() * (2 * static_cast<std::size_t>(spec.harmonics) + 1) <= bounds::fourier_modes) return;
    const std::string key = is_listed(truncation) ? "modes" : truncation.radius2 ? "radius2" : "max";
    throw InputError(fmt::format("the truncation has more Fourier modes than the limit of {}: lower '{}'{}",
                                 bounds::fourier_modes, key, spec.harmonics > 0 ? " or 'harmonics'" : ""),
                     problem.where(key));
  };
  if (!is_listed(truncation)) for_each_mode({}, 1, largest, radius2, add);
  std::set<Mode> listed;
  for (const std::vector<int>& numbers : listed_modes(truncation)) {
    const Mode mode = listed_mode(numbers, largest, radius2, problem, spec);
    listed.insert({mode, negate_mode(mode)});
  }
  if (is_listed(truncation) && spec.has_walls()) listed.emplace();
  std::ranges::for_each(listed, add);
  if (spec.kind().mean == MeanMode::never) std::erase(modes, Mode{});
  return modes;
}

}  // namespace

Truncation box_truncation(const FlowSpec& spec, const Mode& reach, std::span<const std::size_t> degrees) {
  Truncation box{.degree = {degrees.begin(), degrees.end()}, .harmonics = reach[time_axis]};
  for (const std::size_t axis : spec.periodic_axes) box.max.push_back(reach.at(axis));
  // One number serves whatever fields the equations are restated in.
  if (spec.has_typed_walls() && std::ranges::min(degrees) == std::ranges::max(degrees)) box.degree.resize(1);
  return box;
}

void resolve_truncation(const Problem& problem, FlowSpec& spec) {
  spec.dimensions = count_dimensions(problem, spec);
  for (const std::size_t axis : spec.axes()) {
    if (!spec.basis.is_polynomial(axis)) spec.periodic_axes.push_back(axis);
  }
  spec.harmonics = problem.truncation.harmonics;
  require_range(problem, "harmonics", spec.harmonics, 0, bounds::wavenumber);
  if (spec.basis.is_polynomial(y_axis)) resolve_degrees(problem, spec);
  for (Mode wave : spatial_modes(problem, spec)) {
    for (wave[time_axis] = -spec.harmonics; wave[time_axis] <= spec.harmonics; ++wave[time_axis])
      spec.waves.push_back(wave);
  }
  // Of k and -k, the one whose first spatial entry is positive comes first and names the unknowns.
  std::ranges::sort(spec.waves, {}, [](const Mode& k) {
    return std::tuple(spatial_square(k), std::abs(k[0]), -k[1], -k[2], -k[3], -k[0]);
  });
}

}  // namespace triad
