#include "flows/walls/constraints.hpp"

#include <tuple>

namespace triad {
namespace {

using Operators = std::vector<OperatorInY>;

void trim(OperatorInY& sum) {
  while (!sum.empty() && sum.back().is_zero()) sum.pop_back();
}

/// target -= factor D^shift source
void subtract(OperatorInY& target, const Gaussian& factor, std::size_t shift, const OperatorInY& source) {
  if (source.empty()) return;
  target.resize(std::max(target.size(), source.size() + shift));
  for (std::size_t r = 0; r < source.size(); ++r) target[r + shift] -= factor * source[r];
  trim(target);
}

void subtract(Operators& target, const Gaussian& factor, std::size_t shift, const Operators& source) {
  for (std::size_t k = 0; k < target.size(); ++k) subtract(target[k], factor, shift, source[k]);
}

/// By so much it lowers the degree of a polynomial.
std::size_t lowest_order(const OperatorInY& sum) {
  return static_cast<std::size_t>(std::ranges::find_if_not(sum, &Gaussian::is_zero) - sum.begin());
}

/// Euclid's algorithm, which makes the matrix of the constraints diagonal. A column has an entry for each
/// field, which says what it has become, and then one for each constraint.
class Diagonalisation {
 public:
  Diagonalisation(const FlowSpec& spec, const Mode& wave) : spec_(spec), fields_(spec.fields.size()) {
    for (std::size_t field = 0; field < fields_; ++field) {
      if (!spec.fields[field].has(wave) || spec.is_free_multiplier(field)) continue;
      Operators& column = columns_.emplace(field, fields_).first->second;
      column[field] = {1};
      for (std::size_t number = 0; number < fields_; ++number) {
        if (!spec.equations[number].is_constraint() || !spec.fields[number].has(wave)) continue;
        OperatorInY& entry = column.emplace_back();
        // The terms of a constraint are numbers times the denominator.
        for (const FieldTerm& term : spec.equations[number].rate) {
          const Jet& jet = term.factors[0];
          if (jet.field == field)
            subtract(entry, term.coefficient.terms()[0].coefficient, spec.profile_order(jet),
                     {spec.symbol(jet, wave)});
        }
      }
    }
  }

  ConstraintSolutions run() {
    ConstraintSolutions found;
    while (const std::optional<std::pair<std::size_t, std::size_t>> pivot = least_entry()) {
      const auto [field, row] = *pivot;
      if (!clear_around(field, row)) continue;
      Operators column = std::move(columns_.extract(field).mapped());
      const std::size_t order = lowest_order(column[row]);
      found.exponential += column[row].size() - 1 - order;
      column.resize(fields_);
      if (order > 0)
        found.polynomial.push_back(
            {std::move(column), field, 0, std::min(order - 1, spec_.highest_degree()), true});
    }
    for (auto& [field, column] : columns_) {
      column.resize(fields_);
      found.polynomial.push_back({std::move(column), field});
    }
    return found;
  }

 private:
  /// Among equals it takes a field that does not evolve, so that those which do stay free.
  [[nodiscard]] std::optional<std::pair<std::size_t, std::size_t>> least_entry() const {
    std::optional<std::tuple<std::size_t, FlowField::Role, std::size_t, std::size_t>> least;
    for (const auto& [field, column] : columns_) {
      for (std::size_t row = fields_; row < column.size(); ++row) {
        const std::tuple own(column[row].size(), spec_.fields[field].role, field, row);
        if (!column[row].empty() && (!least || own < *least)) least = own;
      }
    }
    return least ? std::optional(std::pair(std::get<2>(*least), std::get<3>(*least))) : std::nullopt;
  }

  /// Returns whether no remainder is left in its row and its column.
  bool clear_around(std::size_t field, std::size_t row) {
    Operators& own = columns_.at(field);
    const OperatorInY pivot = own[row];
    bool is_alone = true;
    for (auto& [other, column] : columns_) {
      while (other != field && column[row].size() >= pivot.size())
        subtract(column, column[row].back() / pivot.back(), column[row].size() - pivot.size(), own);
      is_alone = is_alone && (other == field || column[row].empty());
    }
    // The row now has nothing else, so taking it from other rows changes only this column.
    for (std::size_t other = fields_; other < own.size() && is_alone; ++other) {
      while (other != row && own[other].size() >= pivot.size())
        subtract(own[other], own[other].back() / pivot.back(), own[other].size() - pivot.size(), pivot);
      is_alone = other == row || own[other].empty();
    }
    return is_alone;
  }

  const FlowSpec& spec_;
  std::size_t fields_;
  std::map<std::size_t, Operators> columns_;
};

/// Finds the last field whose degree limits that of the polynomial.
void find_limit(const FlowSpec& spec, ConstraintSolution& solution) {
  solution.degree = std::numeric_limits<std::size_t>::max();
  for (std::size_t field = 0; field < solution.operators.size(); ++field) {
    const std::size_t order = lowest_order(solution.operators[field]);
    if (solution.operators[field].empty() || spec.degrees[field] + order > solution.degree) continue;
    std::tie(solution.field, solution.order, solution.degree) =
        std::tuple(field, order, spec.degrees[field] + order);
  }
}

/// Gives each its own limiting field. No sum of them then has a lower degree than its parts.
void separate(const FlowSpec& spec, std::span<ConstraintSolution> free) {
  for (bool is_apart = false; !std::exchange(is_apart, true);) {
    for (ConstraintSolution& solution : free) find_limit(spec, solution);
    for (ConstraintSolution& a : free) {
      for (const ConstraintSolution& b : free) {
        if (!is_apart || &a == &b || a.field != b.field || a.order < b.order) continue;
        subtract(a.operators, a.operators[a.field][a.order] / b.operators[a.field][b.order],
                 a.order - b.order, b.operators);
        is_apart = false;
      }
    }
  }
}

/// Takes from a solution its part along one without derivatives, unless that lowers its degree. This makes
/// the poloidal fields of a fluid orthogonal to the toroidal ones.
void orthogonalise(const FlowSpec& spec, ConstraintSolution& solution, const ConstraintSolution& uniform) {
  OperatorInY overlap;
  Rational square;
  for (std::size_t field = 0; field < uniform.operators.size(); ++field) {
    if (uniform.operators[field].empty()) continue;
    subtract(overlap, -uniform.operators[field][0].conjugate(), 0, solution.operators[field]);
    square += uniform.operators[field][0].squared_modulus();
  }
  if (overlap.empty() || uniform.degree + lowest_order(overlap) < solution.degree) return;
  ConstraintSolution changed = solution;
  for (std::size_t r = 0; r < overlap.size(); ++r)
    subtract(changed.operators, overlap[r] / square, r, uniform.operators);
  ConstraintSolution limited = changed;
  find_limit(spec, limited);
  const OperatorInY& naming = changed.operators[solution.field];
  if (limited.degree == solution.degree && !naming.empty() && lowest_order(naming) == solution.order)
    solution = std::move(changed);
}

bool is_uniform(const ConstraintSolution& solution) {
  return std::ranges::all_of(solution.operators, [](const OperatorInY& sum) { return sum.size() <= 1; });
}

}  // namespace

ConstraintSolutions solve_constraints(const FlowSpec& spec, const Mode& wave) {
  ConstraintSolutions found = Diagonalisation(spec, wave).run();
  const std::span free(std::ranges::find(found.polynomial, false, &ConstraintSolution::is_limited),
                       found.polynomial.end());
  separate(spec, free);
  for (std::size_t j = 0; j < free.size(); ++j) {
    for (std::size_t i = 0; i < free.size(); ++i) {
      if (i != j && is_uniform(free[i]) && (i < j || !is_uniform(free[j])))
        orthogonalise(spec, free[j], free[i]);
    }
  }
  for (ConstraintSolution& solution : free) {
    const Gaussian unit = solution.operators[solution.field][solution.order];
    for (OperatorInY& sum : solution.operators) {
      for (Gaussian& coefficient : sum) coefficient /= unit;
    }
  }
  return found;
}

}  // namespace triad
