// Bases come from reduced echelon forms. Those are unique, so a reflection or conjugation takes each element
// to plus or minus its namesake, as a `Space` needs.

#include "flows/elimination.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/mirror.hpp"

namespace triad {
namespace {

using Amplitudes = std::vector<Gaussian>;

/// What the terms with constant coefficients, which are linear, make of fields on one wave.
Polynomial linear_effect(const FlowSpec& spec, const FieldFormula& formula, const Amplitudes& fields,
                         const Mode& wave) {
  Polynomial sum;
  for (const FieldTerm& term : formula) {
    const Jet& jet = term.factors[0];
    if (term.acts_on_each_mode() && !fields[jet.field].is_zero())
      sum += term.coefficient * (spec.symbol(jet, wave) * fields[jet.field]);
  }
  return sum;
}

/// The constraints at one wave, in reduced echelon form with their force as the last column.
class Constraints {
 public:
  Constraints(const FlowSpec& spec, const Mode& wave) : spec_(spec) {
    // What is odd has no mean. An equation need not have the parity of the field at its position.
    const auto is_kept = [&](const auto& parity) {
      return spatial_square(wave) != 0 ||
             std::ranges::all_of(spec.symmetries,
                                 [&](const Reflection& symmetry) { return parity(symmetry) > 0; });
    };
    std::vector<std::size_t> rows;
    for (std::size_t field = 0; field < spec.fields.size(); ++field) {
      if (!spec.fields[field].has(wave)) continue;
      const FieldEquation& equation = spec.equations[field];
      if (is_kept([&](const Reflection& symmetry) { return symmetry.signs[field]; }))
        columns_.push_back(field);
      if (is_kept([&](const Reflection& symmetry) { return parity_of(equation, symmetry); }))
        (equation.is_constraint() ? rows : others_).push_back(field);
    }
    // The fields that evolve come last, so that they are the free ones.
    std::ranges::stable_sort(columns_, {}, [&](std::size_t field) { return spec.fields[field].role; });
    matrix_ = Matrix<Gaussian>(rows.size(), columns_.size() + 1);
    const auto number = [&](const Polynomial& numerator) {
      return ratios_of(std::vector{spec.denominator, numerator}).value()[1];
    };
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < columns_.size(); ++j)
        matrix_(i, j) = number(linear_effect(spec, spec.equations[rows[i]].rate, unit(columns_[j]), wave));
      if (const auto force = spec.force[rows[i]].find(wave); force != spec.force[rows[i]].end())
        matrix_(i, columns_.size()) = number(force->second[0]);
    }
    pivots_ = reduce_rows(matrix_);
    if (pivots_.empty() || pivots_.back() < columns_.size()) return;
    throw InputError(
        fmt::format("the constraints cannot hold at the mode k = {}: nothing balances their force",
                    write_mode(wave)),
        spec.equations[rows[0]].where);
  }

  /// The equations of this wave that are no constraints.
  [[nodiscard]] const std::vector<std::size_t>& others() const { return others_; }

  /// Each field that they leave free, with the solution in which it is 1 and the other free ones vanish.
  [[nodiscard]] std::vector<std::pair<std::size_t, Amplitudes>> free_solutions() const {
    std::vector<std::pair<std::size_t, Amplitudes>> solutions;
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (std::ranges::count(pivots_, j) == 0)
        solutions.emplace_back(columns_[j], completed(unit(columns_[j]), j));
    }
    return solutions;
  }

  [[nodiscard]] Amplitudes forced_solution() const {
    return completed(Amplitudes(spec_.fields.size()), columns_.size());
  }

 private:
  [[nodiscard]] Amplitudes unit(std::size_t field) const {
    Amplitudes amplitudes(spec_.fields.size());
    amplitudes[field] = 1;
    return amplitudes;
  }

  [[nodiscard]] Amplitudes completed(Amplitudes amplitudes, std::size_t column) const {
    for (std::size_t i = 0; i < pivots_.size(); ++i) amplitudes[columns_[pivots_[i]]] = -matrix_(i, column);
    return amplitudes;
  }

  const FlowSpec& spec_;
  std::vector<std::size_t> columns_;
  std::vector<std::size_t> others_;
  Matrix<Gaussian> matrix_;
  std::vector<std::size_t> pivots_;
};

[[noreturn]] void refuse_open_field(const FlowSpec& spec, std::size_t field, const Mode& wave,
                                    bool has_rate) {
  const Location& where = spec.equations[field].where;
  if (spatial_square(wave) == 0) {
    throw UndeterminedMean(spec, field,
                           has_rate ? "the dt terms give its rate only together with others, so combine the "
                                      "equations into a constraint to keep it"
                                    : "no equation gives it or its rate",
                           where);
  }
  throw InputError(fmt::format("at the mode k = {}, the dt terms do not give the rate of '{}', nor does a "
                               "constraint give its value",
                               write_mode(wave), spec.fields[field].name),
                   where);
}

}  // namespace

UndeterminedMean::UndeterminedMean(const FlowSpec& spec, std::size_t number, const std::string& why,
                                   const Location& where)
    : InputError(fmt::format("nothing determines the mean of '{}': {}; list it in 'zero_mean'{}",
                             spec.fields[number].name, why,
                             spec.has_walls() ? "" : ", or leave its mean out of 'modes'"),
                 where),
      field(std::make_shared<const std::string>(spec.fields[number].name)) {}

ModeBasis eliminate_at(const FlowSpec& spec, const Mode& wave) {
  const Constraints constraints(spec, wave);
  const std::vector<std::size_t>& rows = constraints.others();
  const std::vector<std::pair<std::size_t, Amplitudes>> solutions = constraints.free_solutions();
  const auto is_multiplier = [&](std::size_t j) {
    return spec.fields[solutions[j].first].role == FlowField::Role::multiplier;
  };

  // The columns are the push of each free multiplier and the inertia of each trial field. With the identity
  // beside them, the echelon form has the dual basis.
  Matrix<Gaussian> matrix(rows.size(), solutions.size() + rows.size());
  std::vector<Polynomial> strengths(solutions.size());
  for (std::size_t j = 0; j < solutions.size(); ++j) {
    std::vector<Polynomial> effects;
    for (const std::size_t row : rows) {
      const FieldEquation& equation = spec.equations[row];
      effects.push_back(linear_effect(spec, is_multiplier(j) ? equation.rate : equation.inertia,
                                      solutions[j].second, wave));
      if (strengths[j].is_zero()) strengths[j] = effects.back();
    }
    const std::optional<Amplitudes> ratios = ratios_of(effects);
    if (!ratios) {
      throw InputError(
          fmt::format(
              "a parameter that varies or stays symbolic must multiply all the terms of "
              "the multiplier '{}' alike, once each equation is divided by the factor of its dt terms",
              spec.fields[solutions[j].first].name),
          spec.equations[rows[0]].where);
    }
    for (std::size_t i = 0; i < rows.size(); ++i)
      matrix(i, j) = is_multiplier(j) ? (*ratios)[i] : effects[i].constant_term();
  }
  for (std::size_t i = 0; i < rows.size(); ++i) matrix(i, solutions.size() + i) = 1;
  const std::vector<std::size_t> pivots = reduce_rows(matrix);

  ModeBasis basis;
  for (std::size_t j = 0; j < solutions.size(); ++j) {
    const auto& [field, amplitudes] = solutions[j];
    const auto row = static_cast<std::size_t>(std::ranges::find(pivots, j) - pivots.begin());
    // A multiplier that pushes nothing, as the mean pressure, is taken to be zero.
    if (row == pivots.size() && is_multiplier(j)) continue;
    if (row == pivots.size()) refuse_open_field(spec, field, wave, !strengths[j].is_zero());
    Amplitudes dual(spec.fields.size());
    for (std::size_t i = 0; i < rows.size(); ++i) dual[rows[i]] = matrix(row, solutions.size() + i);
    if (is_multiplier(j)) {
      basis.multipliers.push_back({amplitudes, std::move(dual), strengths[j]});
      continue;
    }
    for (Gaussian& weight : dual) weight = weight.conjugate();
    basis.elements.push_back({wave, spec.fields[field].name, uniform_shape(amplitudes), uniform_shape(dual)});
  }
  if (pivots.empty() || pivots.back() < solutions.size()) return basis;
  const std::size_t spare = rows[pivots.back() - solutions.size()];
  if (spatial_square(wave) == 0 && spec.fields[spare].role != FlowField::Role::multiplier)
    throw UndeterminedMean(spec, spare, "a constraint holds it, and its own equation is one too many",
                           spec.equations[spare].where);
  throw InputError(
      fmt::format(
          "at the mode k = {} there are more equations than the constraints leave unknowns; each equation is "
          "kept on the modes of the field at its position, and a constraint needs a multiplier",
          write_mode(wave)),
      spec.equations[spare].where);
}

std::optional<Shape> forced_shape(const FlowSpec& spec, const Mode& wave) {
  const Amplitudes amplitudes = Constraints(spec, wave).forced_solution();
  return std::ranges::all_of(amplitudes, &Gaussian::is_zero) ? std::nullopt
                                                             : std::optional(uniform_shape(amplitudes));
}

}  // namespace triad
