// Integrating by parts leaves terms on the walls. Unless the tests make the roughest of those vanish, they
// give spurious eigenvalues. Where conditions couple fields, the tests therefore meet the adjoint conditions.

#include <fmt/format.h>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/wall_conditions.hpp"
#include "flows/walls/walls.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

int order_of(const WallCondition& condition) {
  int highest = 0;
  for (const auto& [jet, value] : condition.jets) highest = std::max(highest, jet.orders[y_axis]);
  return highest;
}

/// Leaves out the fields that enter only with lower derivatives, as a temperature does a surface's stress.
WallCondition without_weak_coupling(const FlowSpec& spec, const WallCondition& condition) {
  WallCondition kept{condition.wall, condition.jets, {}, condition.where};
  const int highest = order_of(condition);
  std::set<std::size_t> leading;
  for (const auto& [jet, value] : condition.jets) {
    if (jet.orders[y_axis] == highest || spec.fields[jet.field].role != FlowField::Role::evolving)
      leading.insert(jet.field);
  }
  std::erase_if(kept.jets, [&](const auto& term) { return !leading.contains(term.first.field); });
  return kept;
}

/// Entry (i, j) is the coefficient of field j's second derivative in the equation that field i tests, up to a
/// common factor. Nothing unless that is their highest.
std::optional<Matrix<Rational>> diffusivities(const FlowSpec& spec, const std::vector<std::size_t>& fields,
                                              const WallCondition& condition) {
  std::vector<Polynomial> entries;
  for (const std::size_t tested : fields) {
    const auto equation = std::ranges::find_if(spec.equations, [&](const FieldEquation& own) {
      return !own.is_constraint() && own.tested_field == tested;
    });
    if (equation == spec.equations.end()) return std::nullopt;
    for (const std::size_t field : fields) {
      if (order_in_y(equation->rate, field) > 2) return std::nullopt;
      Polynomial& sum = entries.emplace_back();
      for (const auto& [coefficient, factors, wave, power] : equation->rate) {
        if (factors == std::vector{Jet{field}.along(y_axis, 2)} && wave == Mode{})
          sum += coefficient *
                 (equation->test_weight * (condition.wall == PlaceInY::lower && power % 2 == 1 ? -1 : 1));
      }
    }
  }
  const std::optional<std::vector<Gaussian>> ratios = ratios_of(entries);
  if (!ratios) {
    throw InputError(fmt::format("{} couples fields, so a parameter that varies or stays symbolic must "
                                 "multiply their diffusivities alike",
                                 condition_name(spec, condition)),
                     condition.where);
  }
  Matrix<Rational> matrix(fields.size(), fields.size());
  std::ranges::transform(*ratios, &matrix(0, 0), &Gaussian::re);
  return rank(matrix) == fields.size() ? std::optional(matrix) : std::nullopt;
}

/// With diffusivities K, the terms on the wall are w.K u' - w'.K u. So w must not see K times any slope that
/// is allowed, nor w' any value.
std::optional<std::vector<WallCondition>> adjoint_of(const FlowSpec& spec,
                                                     const std::vector<std::size_t>& fields,
                                                     std::span<const WallCondition> conditions) {
  std::array<std::vector<RationalVector>, 2> by_order;
  for (const WallCondition& condition : conditions) {
    const int order = order_of(condition);
    if (order > 1) return std::nullopt;
    RationalVector& row = by_order.at(static_cast<std::size_t>(order)).emplace_back(fields.size());
    for (const auto& [jet, value] : condition.jets) {
      if (jet.orders[y_axis] < order) continue;
      if (jet != Jet{jet.field}.along(y_axis, order)) return std::nullopt;
      row[static_cast<std::size_t>(std::ranges::find(fields, jet.field) - fields.begin())] = value.re();
    }
  }
  const std::optional<Matrix<Rational>> matrix = diffusivities(spec, fields, conditions[0]);
  if (!matrix) return std::nullopt;
  std::vector<WallCondition> adjoint;
  for (const int order : {0, 1}) {
    for (const RationalVector& allowed :
         null_space(matrix_of_rows(by_order.at(static_cast<std::size_t>(1 - order)), fields.size()))) {
      WallCondition& own = adjoint.emplace_back(WallCondition{conditions[0].wall});
      const RationalVector flux = matrix->apply(allowed);
      for (std::size_t i = 0; i < fields.size(); ++i) {
        if (flux[i] != 0) own.jets[Jet{fields[i]}.along(y_axis, order)] = flux[i];
      }
    }
  }
  return adjoint.size() == conditions.size() ? std::optional(adjoint) : std::nullopt;
}

}  // namespace

void add_test_conditions(FlowSpec& spec) {
  std::vector<WallCondition> tests;
  for (const PlaceInY wall : both_walls) {
    std::vector<WallCondition> own;
    Partition coupled(spec.fields.size());
    for (const WallCondition& condition : spec.wall_conditions) {
      if (condition.wall != wall) continue;
      const WallCondition strong = without_weak_coupling(spec, condition);
      const std::map<Jet, Gaussian>& jets =
          own.emplace_back(follows_from(strong, own, false) ? condition : strong).jets;
      for (const auto& [jet, value] : jets) coupled.unite(jets.begin()->first.field, jet.field);
    }
    for (const std::vector<std::size_t>& fields : coupled.sets()) {
      std::vector<WallCondition> group;
      std::ranges::copy_if(own, std::back_inserter(group), [&](const WallCondition& condition) {
        return std::ranges::count(fields, condition.jets.begin()->first.field) > 0;
      });
      if (fields.size() > 1) group = adjoint_of(spec, fields, group).value_or(group);
      std::ranges::move(group, std::back_inserter(tests));
    }
  }
  const auto is_shared = [&](const WallCondition& test) {
    return follows_from(test, spec.wall_conditions, false);
  };
  if (!std::ranges::all_of(tests, is_shared)) spec.test_conditions = std::move(tests);
}

}  // namespace triad
