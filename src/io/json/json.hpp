#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "triad/sweep.hpp"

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

/// Returns a quantity's key under `exact` and `digits`, where its bare name could be that of an unknown.
[[nodiscard]] inline std::string quantity_key(const std::string& name) {
  return "quantities." + name;
}
/// Returns the key of the object that holds the unknowns of a solution.
[[nodiscard]] const char* values_key(const Domain& domain);
/// Returns an object with the format version, and then these members.
[[nodiscard]] Json versioned(const Json& members);
/// Indents the text, and keeps each small record on one line.
[[nodiscard]] std::string write_json(const Json& json);
/// Adds to a record the keys re and im, then exact and the digits where they add something.
[[nodiscard]] Json value_json(const Value& value, bool with_digits, Json record = Json());
/// Floating-point states are not proved to exist, so they have no count.
[[nodiscard]] Json uncounted_json(const Result& result);
[[nodiscard]] Json diagram_json(const Bifurcations& diagram, Completeness grade);
[[nodiscard]] Json search_json(const SearchSummary& search);
/// Each is a pair of its real and imaginary part.
[[nodiscard]] Json complex_json(std::span<const std::complex<double>> values);
[[nodiscard]] Json system_json(const PolynomialSystem& system);

/// Returns an array with `entry(item)` for each item.
template <class Items, class Entry>
[[nodiscard]] Json array_of(const Items& items, Entry entry) {
  Json list = Json::array();
  for (const auto& item : items) list.push_back(entry(item));
  return list;
}

}  // namespace triad
