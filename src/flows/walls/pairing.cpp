// Galerkin's method tests each equation against a field of the basis. This says which, and with what weight.

#include <fmt/format.h>

#include <numeric>

#include "algebra/polynomial_tools.hpp"
#include "flows/wall_conditions.hpp"
#include "flows/walls/walls.hpp"

namespace triad {
namespace {

long conditions_on(const FlowSpec& spec, std::size_t field) {
  return std::ranges::count_if(spec.wall_conditions,
                               [&](const WallCondition& condition) { return has_field(condition, field); });
}

/// Each takes a field whose rate it gives: the one at its position, if it can.
void pair_by_inertia(FlowSpec& spec) {
  std::vector<bool> taken(spec.fields.size());
  for (std::size_t row = 0; row < spec.equations.size(); ++row) {
    spec.equations[row].tested_field = row;
    taken[row] = order_in_y(spec.equations[row].inertia, row) >= 0;
  }
  for (FieldEquation& equation : spec.equations) {
    if (equation.is_constraint() || order_in_y(equation.inertia, equation.tested_field) >= 0) continue;
    const auto free = std::ranges::find_if(
        equation.inertia, [&](const FieldTerm& term) { return !taken[term.factors[0].field]; });
    if (free == equation.inertia.end())
      throw InputError(
          "other equations give the rates in this one too: put each equation at the position of its field",
          equation.where);
    taken[equation.tested_field = free->factors[0].field] = true;
  }
}

/// A vorticity whose stream function has all the conditions is tested against that.
void move_to_field_with_conditions(FlowSpec& spec, FieldEquation& equation) {
  const std::size_t own = equation.tested_field;
  const long wanted = spec.has_time ? order_in_y(equation.rate, own) / 2 * 2 : order_in_y(equation.rate, own);
  if (conditions_on(spec, own) >= wanted) return;
  for (const FieldEquation& constraint : spec.equations) {
    if (!constraint.is_constraint() || order_in_y(constraint.rate, own) != 0) continue;
    for (std::size_t other = 0; other < spec.fields.size(); ++other) {
      if (spec.fields[other].role == FlowField::Role::evolving || order_in_y(constraint.rate, other) < 1 ||
          conditions_on(spec, other) <= order_in_y(constraint.rate, other))
        continue;
      equation.tested_field = other;
      if (!spec.has_time) equation.inertia = {{1, {Jet{other}}}};
      return;
    }
  }
}

/// The one that makes the mass positive, as far as its roughest term decides that.
Gaussian sign_of_mass(const FieldEquation& equation) {
  const auto order_of = [](const FieldTerm& term) {
    return std::reduce(term.factors[0].orders.begin(), term.factors[0].orders.end());
  };
  const auto claim = [&](const FieldTerm& term) {
    return std::tuple(term.factors[0].field == equation.tested_field, order_of(term), term.power == 0);
  };
  const FieldTerm& roughest = *std::ranges::max_element(equation.inertia, {}, claim);
  return sgn(roughest.coefficient.constant_term().re()) * (order_of(roughest) % 4 < 2 ? 1 : -1);
}

/// One term of a free multiplier.
struct Push {
  FieldEquation* equation;
  const FieldTerm* term;
};

std::vector<Push> pushes_of(FlowSpec& spec, std::size_t multiplier) {
  std::vector<Push> pushes;
  int slopes = 0;
  for (FieldEquation& equation : spec.equations) {
    const auto is_free = [&](const FieldTerm& term) {
      return spec.is_free_multiplier(term.factors[0].field);
    };
    for (const FieldTerm& term : equation.rate) {
      if (term.factors[0].field != multiplier) continue;
      slopes += term.factors[0].orders[y_axis];
      pushes.push_back({&equation, &term});
      if (slopes <= 1 && std::ranges::count_if(equation.rate, is_free) == 1) continue;
      throw InputError(
          fmt::format(
              "between walls, a multiplier that stands in no constraint must enter as a pressure does: "
              "an equation may have one such term, and '{}' may have one dy in all",
              spec.fields[multiplier].name),
          equation.where);
    }
  }
  return pushes;
}

/// The weights under which the pushes are the adjoint of a constraint, so that no test sees them.
std::optional<std::vector<Gaussian>> adjoint_weights(std::span<const Push> pushes,
                                                     const FieldEquation& constraint) {
  if (!constraint.is_constraint() || constraint.rate.size() != pushes.size()) return std::nullopt;
  std::vector<Polynomial> strengths;
  std::vector<Polynomial> coefficients;
  for (const auto& [equation, term] : pushes) {
    const Mode& orders = term->factors[0].orders;
    const auto partner = std::ranges::find(constraint.rate, std::vector{Jet{equation->tested_field, orders}},
                                           &FieldTerm::factors);
    if (partner == constraint.rate.end()) return std::nullopt;
    strengths.push_back(term->coefficient * (std::reduce(orders.begin(), orders.end()) % 2 == 0 ? 1 : -1));
    coefficients.push_back(partner->coefficient);
  }
  const std::optional<std::vector<Gaussian>> pushed = ratios_of(strengths);
  if (!pushed) return std::nullopt;
  std::vector<Gaussian> weights = ratios_of(coefficients).value();
  for (std::size_t k = 0; k < weights.size(); ++k)
    weights[k] *= pushes[0].equation->test_weight / (*pushed)[k];
  return weights;
}

/// Integrating dy(p) by parts leaves a term on each wall, which must vanish or be known.
void require_closed_walls(const FlowSpec& spec, std::size_t multiplier, const FieldEquation& normal) {
  for (const PlaceInY wall : both_walls) {
    const auto gives_it = [&](const WallCondition& condition) {
      return condition.wall == wall && has_field(condition, multiplier);
    };
    if (std::ranges::any_of(spec.wall_conditions, gives_it) ||
        follows_from({wall, {{Jet{normal.tested_field}, 1}}}, spec.wall_conditions, false))
      continue;
    throw InputError(
        fmt::format("too few conditions on {}: one must give '{}' itself, or have the multiplier '{}'",
                    wall_name(wall), spec.fields[normal.tested_field].name, spec.fields[multiplier].name),
        normal.where);
  }
}

void hide_multiplier(FlowSpec& spec, std::size_t multiplier) {
  const std::vector<Push> pushes = pushes_of(spec, multiplier);
  for (const FieldEquation& constraint : spec.equations) {
    const std::optional<std::vector<Gaussian>> weights = adjoint_weights(pushes, constraint);
    if (!weights) continue;
    for (std::size_t k = 0; k < pushes.size(); ++k) {
      pushes[k].equation->test_weight = (*weights)[k];
      if (pushes[k].term->factors[0].orders[y_axis] > 0)
        require_closed_walls(spec, multiplier, *pushes[k].equation);
    }
    return;
  }
  throw InputError(fmt::format("between walls, the multiplier '{}' needs a constraint with the same "
                               "derivatives, as a pressure has the "
                               "divergence; a parameter that varies must multiply all its terms alike",
                               spec.fields[multiplier].name),
                   pushes[0].equation->where);
}

}  // namespace

void pair_equations(FlowSpec& spec) {
  pair_by_inertia(spec);
  for (FieldEquation& equation : spec.equations) {
    if (equation.is_constraint()) continue;
    move_to_field_with_conditions(spec, equation);
    equation.test_weight = sign_of_mass(equation);
  }
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    if (spec.is_free_multiplier(field)) hide_multiplier(spec, field);
  }
}

bool has_dirichlet_conditions(const FlowSpec& spec) {
  long given = 0;
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    const auto is_given = [&](int order) {
      return std::ranges::all_of(both_walls, [&](PlaceInY wall) {
        return follows_from({wall, {{Jet{field}.along(y_axis, order), 1}}}, spec.wall_conditions, false);
      });
    };
    for (int order = 0; !spec.is_free_multiplier(field) && is_given(order); ++order) given += 2;
  }
  return given > 0 && given == std::ssize(spec.wall_conditions);
}

}  // namespace triad
