#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "triad/solve.hpp"

namespace triad {

using Json = nlohmann::ordered_json;

constexpr int result_format = 1;
constexpr int double_digits = 15;
inline constexpr std::array speed_keys{"speed_x", "speed_y", "speed_z"};

/// The scalar quantities of a solution, by key.
template <class SolutionType>
auto quantities_of(SolutionType& solution) {
  std::vector<std::pair<std::string, decltype(&*solution.energy)>> named;
  if (solution.energy) named.emplace_back("energy", &*solution.energy);
  if (solution.dissipation) named.emplace_back("dissipation", &*solution.dissipation);
  if (solution.walls) {
    named.insert(named.end(), {{"wall_shear", &solution.walls->shear},
                               {"lower_wall_shear", &solution.walls->lower_shear},
                               {"upper_wall_shear", &solution.walls->upper_shear},
                               {"flow_rate", &solution.walls->flow_rate}});
  }
  return named;
}

/// Under `exact` and `digits`, where the user's name could be that of an unknown.
[[nodiscard]] inline std::string quantity_key(const std::string& name) {
  return "quantities." + name;
}
/// Of the object that holds the unknowns of a solution.
[[nodiscard]] const char* values_key(const Domain& domain);
/// An object that starts with the format version.
[[nodiscard]] Json versioned();
/// Indented, with each small record on one line.
[[nodiscard]] std::string write_json(const Json& json);
/// The keys re and im, then exact and the digits where they add something.
[[nodiscard]] Json value_json(const Value& value, bool with_digits);
[[nodiscard]] Json coefficients_json(std::span<const Coefficient> coefficients, bool with_digits);
[[nodiscard]] Json solution_json(const Solution& solution, const Domain& domain,
                                 const std::vector<std::string>& unknowns, int digits);
/// If there is a bound: its measure and level under the key, and the exact level beside it.
void add_bound(const std::string& key, const std::optional<Bound>& bound, Json& json);
[[nodiscard]] Json result_json(const Result& result);
[[nodiscard]] Json system_json(const PolynomialSystem& system);

}  // namespace triad
