#include "flows/wall_conditions.hpp"

#include <fmt/format.h>

#include "algebra/linear_algebra.hpp"
#include "support/text.hpp"

namespace triad {

bool has_field(const WallCondition& condition, std::size_t field) {
  return std::ranges::any_of(condition.jets, [&](const auto& term) { return term.first.field == field; });
}

bool follows_from(const WallCondition& condition, std::span<const WallCondition> others,
                  bool with_right_sides) {
  std::vector<const WallCondition*> columns;
  for (const WallCondition& other : others) {
    if (other.wall == condition.wall) columns.push_back(&other);
  }
  columns.push_back(&condition);
  // A wave of the right side stands as a jet of a field that none has.
  std::map<Jet, std::vector<Gaussian>> rows;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const auto put = [&](const Jet& jet, const Gaussian& value) {
      rows.try_emplace(jet, columns.size()).first->second[j] = value;
    };
    for (const auto& [jet, value] : columns[j]->jets) put(jet, value);
    for (const auto& [wave, value] : columns[j]->waves) {
      if (with_right_sides) put({std::numeric_limits<std::size_t>::max(), wave}, value);
    }
  }
  Matrix<Gaussian> matrix(rows.size(), columns.size());
  for (std::size_t i = 0; const auto& [jet, row] : rows) std::ranges::copy(row, &matrix(i++, 0));
  const std::vector<std::size_t> pivots = reduce_rows(matrix);
  return pivots.empty() || pivots.back() + 1 < columns.size();
}

std::optional<PlaceInY> gauge_of(const FlowSpec& spec, std::size_t multiplier) {
  for (const WallCondition& condition : spec.wall_conditions) {
    if (condition.jets.contains({multiplier})) return condition.wall;
  }
  return std::nullopt;
}

std::string wall_name(PlaceInY wall) {
  return wall == PlaceInY::lower ? "the lower wall" : "the upper wall";
}

std::string condition_name(const FlowSpec& spec, const WallCondition& condition) {
  std::vector<std::string> names;
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    if (has_field(condition, field)) names.push_back('\'' + spec.fields[field].name + '\'');
  }
  return fmt::format("the condition for {} on {}", join(names, " and "), wall_name(condition.wall));
}

}  // namespace triad
