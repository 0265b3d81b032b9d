#include <fmt/format.h>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/wall_conditions.hpp"
#include "flows/walls/walls.hpp"

namespace triad {
namespace {

/// The factor that so many derivatives give y^power.
Gaussian falling(std::size_t power, std::size_t order) {
  Integer product = 1;
  for (std::size_t k = 0; k < order; ++k) product *= static_cast<long>(power) - static_cast<long>(k);
  return Rational(product);
}

/// Linear equations for the coefficients of the powers of y, on one wave. Their echelon form is unique, so
/// the lift has the symmetries of the problem.
class LiftSystem {
 public:
  LiftSystem(const FlowSpec& spec, const Mode& wave) : spec_(spec), wave_(wave) {
    // Each condition can raise the degree by one, and so can each derivative in a constraint.
    std::size_t highest = spec.force_length() + spec.wall_conditions.size();
    for (const FieldEquation& equation : spec.equations) {
      for (const FieldTerm& term : equation.rate)
        highest += equation.is_constraint() ? spec.profile_order(term.factors[0]) : 0;
    }
    for (std::size_t power = 0; power <= highest; ++power) {
      for (std::size_t field = 0; field < spec.fields.size(); ++field) {
        if (spec.fields[field].has(wave) && power <= spec.degrees[field])
          columns_.push_back({field, {}, power});
      }
    }
    for (std::size_t number = 0; number < spec.equations.size(); ++number) {
      if (spec.fields[number].is_centred && spatial_square(wave) == 0) add_mean(number);
      if (spec.equations[number].is_constraint() && spec.fields[number].has(wave))
        add_constraint(number, highest);
    }
  }

  void add(const WallCondition& condition) {
    std::vector<Gaussian>& row = rows_.emplace_back(columns_.size() + 1);
    for (const auto& [jet, value] : condition.jets) {
      const std::size_t order = spec_.profile_order(jet);
      for (std::size_t j = 0; j < columns_.size(); ++j) {
        const long sign =
            condition.wall == PlaceInY::lower && (columns_[j].profile + order) % 2 == 1 ? -1 : 1;
        if (columns_[j].field == jet.field)
          row[j] += value * spec_.symbol(jet, wave_) * falling(columns_[j].profile, order) * sign;
      }
    }
    if (const auto right = condition.waves.find(wave_); right != condition.waves.end())
      row.back() = right->second;
  }

  [[nodiscard]] std::optional<Shape> solution() const {
    Matrix<Gaussian> matrix(rows_.size(), columns_.size() + 1);
    for (std::size_t i = 0; i < rows_.size(); ++i) std::ranges::copy(rows_[i], &matrix(i, 0));
    const std::vector<std::size_t> pivots = reduce_rows(matrix);
    if (!pivots.empty() && pivots.back() == columns_.size()) return std::nullopt;
    Shape shape;
    for (std::size_t i = 0; i < pivots.size(); ++i) {
      if (!matrix(i, columns_.size()).is_zero())
        shape.emplace_back(columns_[pivots[i]]).scale = matrix(i, columns_.size());
    }
    return shape;
  }

 private:
  void add_mean(std::size_t field) {
    std::vector<Gaussian>& row = rows_.emplace_back(columns_.size() + 1);
    for (std::size_t j = 0; j < columns_.size(); ++j) {
      if (columns_[j].field == field && columns_[j].profile % 2 == 0)
        row[j] = fraction(1, columns_[j].profile + 1);
    }
  }

  /// There is a row for each power.
  void add_constraint(std::size_t number, std::size_t highest) {
    const auto value_of = [&](const Polynomial& numerator) {
      return ratios_of(std::vector{spec_.denominator, numerator}).value()[1];
    };
    const std::size_t first = rows_.size();
    rows_.resize(first + highest + 1, std::vector<Gaussian>(columns_.size() + 1));
    for (const FieldTerm& term : spec_.equations[number].rate) {
      const std::size_t order = spec_.profile_order(term.factors[0]);
      const Gaussian value = value_of(term.coefficient) * spec_.symbol(term.factors[0], wave_);
      for (std::size_t j = 0; j < columns_.size(); ++j) {
        const std::size_t power = columns_[j].profile;
        if (columns_[j].field == term.factors[0].field && power >= order)
          rows_[first + power - order][j] += value * falling(power, order);
      }
    }
    const auto force = spec_.force[number].find(wave_);
    for (std::size_t power = 0; force != spec_.force[number].end() && power < force->second.size(); ++power)
      rows_[first + power].back() = -value_of(force->second[power]);
  }

  const FlowSpec& spec_;
  Mode wave_;
  /// The profile of each is its power of y.
  std::vector<Factor> columns_;
  std::vector<std::vector<Gaussian>> rows_;
};

/// A condition goes with its fields, where lists of modes leave them all out.
bool applies_at(const FlowSpec& spec, const WallCondition& condition, const Mode& wave) {
  return std::ranges::count(spec.waves, wave) > 0 &&
         std::ranges::any_of(condition.jets,
                             [&](const auto& term) { return spec.fields[term.first.field].has(wave); });
}

/// Names the first condition that cannot be met.
[[noreturn]] void refuse_lift(const FlowSpec& spec, const Mode& wave) {
  LiftSystem system(spec, wave);
  const std::string cause =
      fmt::format("at the mode k = {}, no polynomials in y up to 'degree' meet", write_mode(wave));
  if (!system.solution())
    throw InputError(cause + " the constraints with their force",
                     std::ranges::find_if(spec.equations, &FieldEquation::is_constraint)->where);
  for (const WallCondition& condition : spec.wall_conditions) {
    if (applies_at(spec, condition, wave)) system.add(condition);
    if (!system.solution())
      throw InputError(fmt::format("{} contradicts the other conditions or the constraints: {} them all",
                                   condition_name(spec, condition), cause),
                       condition.where);
  }
  throw Error("the conditions can be met one by one, but not together");
}

}  // namespace

void add_wall_lift(FlowSpec& spec) {
  std::set<Mode> driven;
  for (const WallCondition& condition : spec.wall_conditions) {
    for (const auto& [wave, value] : condition.waves) {
      if (applies_at(spec, condition, wave)) driven.insert(wave);
      if (applies_at(spec, condition, wave) || wave < negate_mode(wave)) continue;
      spec.drops_force = true;
      spec.warnings.push_back(
          fmt::format("the truncation drops the mode k = {} of {}; {} to keep it", write_mode(wave),
                      condition_name(spec, condition),
                      std::abs(wave[time_axis]) > spec.harmonics ? "raise 'harmonics'" : "enlarge it"));
    }
  }
  for (std::size_t number = 0; number < spec.equations.size(); ++number) {
    for (const auto& [wave, powers] : spec.force[number]) {
      if (spec.equations[number].is_constraint() && std::ranges::count(spec.waves, wave) > 0)
        driven.insert(wave);
    }
  }
  for (const Mode& wave : driven) {
    LiftSystem system(spec, wave);
    for (const WallCondition& condition : spec.wall_conditions) {
      if (applies_at(spec, condition, wave)) system.add(condition);
    }
    std::optional<Shape> shape = system.solution();
    if (!shape) refuse_lift(spec, wave);
    if (!shape->empty()) spec.lift.shapes.emplace(wave, std::move(*shape));
  }
}

}  // namespace triad
