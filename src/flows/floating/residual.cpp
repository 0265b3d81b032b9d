#include "flows/floating/balance.hpp"
#include "flows/floating/grid_terms.hpp"
#include "flows/floating/pushes.hpp"
#include "flows/floating/state.hpp"
#include "flows/floating/wall_problems.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

/// What each wave adds to the squared norms of the balance and of the state.
struct Squares {
  Vector of_balance;
  Vector of_state;
  /// The state's squared norm is at least about this times its mean square.
  double least_weight = 1;
};

/// The equations in the frame that moves with the state.
std::vector<NumericFormula> moving_balances(const FloatingState& state) {
  std::vector<NumericFormula> balances = quickest_balances(state.spec, state.parameters);
  const std::vector<NumericFormula> inertias = numeric_inertias(state.spec);
  for (std::size_t equation = 0; equation < balances.size(); ++equation) {
    for (const NumericTerm& term : inertias[equation]) {
      for (const std::size_t axis : state.spec.periodic_axes) {
        if (state.speed.at(axis) != 0)
          balances[equation].push_back(
              {term.coefficient * state.speed.at(axis), {term.factors[0].along(axis)}, {}, term.power});
      }
    }
  }
  return balances;
}

/// What the equations leave over, but for the force. The change enters as further fields, after the state's.
Balance balance_of(const FloatingState& state, const Budget& budget) {
  WaveBox box(state.spec);
  std::vector<NumericFormula> balances = moving_balances(state);
  if (!state.change) return {box, balances, state.fields, state.spec, budget};
  const std::vector<NumericFormula> inertias = numeric_inertias(state.spec);
  for (std::size_t equation = 0; equation < balances.size(); ++equation) {
    for (NumericTerm term : inertias[equation]) {
      term.coefficient = -term.coefficient;
      term.factors[0].field += box.fields;
      balances[equation].push_back(std::move(term));
    }
  }
  const WaveArray& own = state.fields.series;
  FloatingFields both{state.fields.waves, WaveArray(own.waves(), 2 * box.fields, own.length())};
  for (std::size_t wave = 0; wave < own.waves(); ++wave) {
    const std::size_t parts = 2 * box.fields * own.length();
    std::copy_n(own.column(wave, 0), parts, both.series.column(wave, 0));
    std::copy_n(state.change->series.column(wave, 0), parts, both.series.column(wave, box.fields));
  }
  box.fields *= 2;
  return {box, balances, both, state.spec, budget};
}

/// How strong the linear terms of each equation are on each wave. Between walls that is a polynomial in the
/// square of the wavenumber across them.
class Stiffness {
 public:
  Stiffness(const FloatingState& state, const WaveBox& box, std::span<const Mode> waves)
      : box_(box), floors_(box.fields), least_(box.fields) {
    for (const NumericFormula& formula : numeric_balances(state.spec, state.parameters)) {
      const std::size_t own = terms_.size();
      terms_.push_back(damping_terms(state.spec, formula, own));
      if (const Vector across = at(own, {}); across.size() > 1) {
        least_[own] = across.sum();
        continue;
      }
      double least = std::numeric_limits<double>::infinity();
      for (const Mode& wave : waves) {
        if (const double value = at(own, wave)[0]; value > 0) least = std::min(least, value);
      }
      least_[own] = floors_[own] = std::isfinite(least) ? least : 1;
    }
  }

  [[nodiscard]] Vector at(std::size_t equation, const Mode& wave) const {
    Vector sums(1);
    for (const NumericTerm& term : terms_[equation]) {
      const auto place = static_cast<std::size_t>(box_.basis.degree_of(term.factors[0].orders) / 2);
      const std::complex<double> symbol = quick_product(term.coefficient, box_.symbol(term.factors[0], wave));
      if (symbol != 0.0 && place >= sums.size()) sums = sums.resized(place + 1);
      if (symbol != 0.0) sums[place] += std::abs(symbol.real()) + std::abs(symbol.imag());
    }
    sums[0] = std::max(sums[0], floors_[equation]);
    if (sums.sum() == 0) sums[0] = least_[equation];
    return sums;
  }

  [[nodiscard]] double least() const { return least_.minCoeff(); }

 private:
  /// Those of the equation's own field, if it has any.
  static NumericFormula damping_terms(const FlowSpec& spec, NumericFormula terms, std::size_t own) {
    std::erase_if(terms, [&](const NumericTerm& term) {
      return !term.is_linear_on_its_wave() || spec.profile_order(term.factors[0]) % 2 == 1;
    });
    const auto is_foreign = [&](const NumericTerm& term) {
      return term.factors[0].field != own || term.factors[0].orders[time_axis] > 0;
    };
    if (!std::ranges::all_of(terms, is_foreign)) std::erase_if(terms, is_foreign);
    if (!terms.empty() && !(spec.kind().is_fluid && spec.viscosity.is_zero())) return terms;
    terms.clear();
    for (const std::size_t axis : spec.axes()) terms.push_back({1, {Jet().along(axis, 2)}});
    return terms;
  }

  const WaveBox& box_;
  std::vector<NumericFormula> terms_;
  Vector floors_;
  Vector least_;
};

/// Fields can differ in size by any factor, so each equation is measured against its own. Those that a
/// constraint or a multiplier ties together, as it does the components of a velocity, count as one.
Vector field_weights(const FlowSpec& spec, const Vector& squares) {
  // A field that is smaller than this, beside all the others, may be mere rounding.
  constexpr double least_share = 1e-8;
  Partition tied(squares.size());
  for (std::size_t equation = 0; equation < squares.size(); ++equation) {
    if (spec.kind().is_fluid) tied.unite(0, equation);
    for (const FieldTerm& term : spec.equations[equation].rate) {
      for (const Jet& jet : term.factors) {
        if (spec.equations[equation].is_constraint() ||
            spec.fields[jet.field].role == FlowField::Role::multiplier)
          tied.unite(equation, jet.field);
      }
    }
  }
  Vector weights(squares.size(), 1);
  for (const std::vector<std::size_t>& group : tied.sets()) {
    if (squares.sum() > 0)
      weights(group).setConstant(1 / std::max(squares(group).sum() / squares.sum(), least_share));
  }
  return weights;
}

/// The squares of the residual by wave, each equation with its weight.
Vector in_box(const FloatingState& state, const WaveBox& box, const Balance& balance,
              const Stiffness& stiffness, const Vector& weights) {
  const WaveArray values = balance.moments();
  const std::vector<MultiplierTerms> pushes = multiplier_terms(state);
  Vector squares(values.waves());
  // The last column is what the best multipliers leave, once the columns are orthogonal.
  Eigen::MatrixXcd columns(box.fields, pushes.size() + 1);
  for (std::size_t own = 0; own < values.waves(); ++own) {
    const Mode& wave = balance.waves()[own];
    columns.setZero();
    for (std::size_t row = 0; row < box.fields; ++row) {
      // A mean that is held at zero has no equation.
      if (spatial_square(wave) == 0 && !state.spec.fields[row].has_mean) continue;
      for (std::size_t m = 0; m < pushes.size(); ++m) {
        for (const NumericTerm& term : pushes[m].by_equation[row])
          columns(row, m) += term.coefficient * box.symbol(term.factors[0], wave);
      }
      columns(row, pushes.size()) = values.at(own, row, 0);
      columns.row(row) *= std::sqrt(weights[row] / stiffness.at(row, wave)[0]);
    }
    for (std::size_t m = 0; m < pushes.size(); ++m) {
      const double square = columns.col(m).squaredNorm();
      for (std::size_t later = m + 1; later <= pushes.size() && square > 0; ++later)
        columns.col(later) -= columns.col(m).dot(columns.col(later)) / square * columns.col(m);
    }
    squares[own] = box.half.multiplicity(wave) * columns.col(pushes.size()).squaredNorm();
  }
  return squares;
}

/// The tests that do not see the multiplier are V' for the equation along the walls, and k V for the other.
double poloidal_square(PushedBalance pushed, const Vector& stiffness, WallProblems& problems) {
  const double wavenumber = pushed.along_push / pushed.normal_push;
  for (std::complex<double>& moment : pushed.normal) moment *= wavenumber;
  Vector symbol = (wavenumber * wavenumber * stiffness).eval();
  symbol.push_back(0);
  symbol.tail(stiffness.size()) += stiffness;
  return problems.squared_dual_norm(symbol.list(), pushed.normal, pushed.along, false);
}

Vector between_walls(const FloatingState& state, const WaveBox& box, const Balance& balance,
                     const Stiffness& stiffness, const Vector& weights) {
  const FlowSpec& spec = state.spec;
  const WaveArray moments = balance.moments();
  const std::vector<MultiplierTerms> pushes = multiplier_terms(state);
  WallProblems problems(WallProblems::length_for(moments.length(), box.largest_wavenumber(balance.waves())));
  Vector squares(moments.waves());
  for (std::size_t own = 0; own < moments.waves(); ++own) {
    const Mode& wave = balance.waves()[own];
    std::vector<WallProblems::Series> equations = equations_at(moments, own);
    for (const MultiplierTerms& terms : pushes) {
      PushedBalance pushed(terms, box, wave, equations);
      const std::size_t row = pushed.normal_equation;
      if (pushed.along_push > 0 && pushed.normal_push > 0)
        squares[own] += weights[row] * poloidal_square(std::move(pushed), stiffness.at(row, wave), problems);
    }
    for (std::size_t row = 0; row < equations.size(); ++row) {
      if (spec.equations[row].is_constraint() ||
          std::ranges::count(equations[row], 0.0) == std::ssize(equations[row]))
        continue;
      const bool has_source =
          spatial_square(wave) == 0 &&
          (spec.flow_rate ? row == 0 : spec.fields[spec.equations[row].tested_field].is_centred);
      squares[own] += weights[row] * problems.squared_dual_norm(stiffness.at(row, wave).list(),
                                                                equations[row], {}, has_source);
    }
    squares[own] *= box.half.multiplicity(wave);
  }
  return squares;
}

Squares squares_of(const FloatingState& state, const WaveBox& box, const Balance& balance) {
  const Stiffness stiffness(state, box, balance.waves());
  std::vector<Dense> by_order;
  Dense of_fields(state.fields.waves.size(), box.fields);
  for (std::size_t field = 0; field < box.fields; ++field) {
    for (std::size_t own = 0;
         own < of_fields.rows() && state.spec.fields[field].role != FlowField::Role::multiplier; ++own) {
      const Vector symbol = stiffness.at(field, state.fields.waves[own]);
      while (by_order.size() < symbol.size())
        by_order.push_back(mean_squares(box, state.fields, by_order.size()));
      for (std::size_t order = 0; order < symbol.size(); ++order)
        of_fields(own, field) += symbol[order] * by_order[order](own, field);
    }
  }
  const Vector weights = field_weights(state.spec, of_fields.colwise().sum().transpose());
  Squares squares{(state.spec.has_walls() ? between_walls : in_box)(state, box, balance, stiffness, weights),
                  of_fields * weights, stiffness.least()};
  if (of_fields.sum() > 0) squares.of_state *= of_fields.sum() / squares.of_state.sum();
  return squares;
}

/// The square of what the fields miss of each wave of the conditions' right sides, which a truncation may
/// have dropped.
std::map<Mode, double> misfit_on_walls(const FloatingState& state, const WaveBox& box) {
  const std::complex<double> amplitude =
      value_of(state.spec, state.spec.lift.amplitude, state.parameters).to_complex();
  std::map<Mode, double> squares;
  for (const WallCondition& condition : state.spec.wall_conditions) {
    for (const auto& [wave, value] : condition.waves) {
      const std::optional<std::size_t> own = state.fields.find(wave);
      if (!box.half.holds(wave)) continue;
      std::complex<double> excess = amplitude * value.to_complex();
      double size = 0;
      for (const auto& [jet, coefficient] : condition.jets) {
        const std::complex<double> factor = coefficient.to_complex() * box.symbol(jet, wave);
        size += std::norm(factor);
        for (std::size_t n = 0; own && n < state.fields.series.length(); ++n)
          excess -= factor * state.fields.series.at(*own, jet.field, n) *
                    series::at_wall(n, state.spec.profile_order(jet), condition.wall == PlaceInY::upper);
      }
      // The derivatives of a series that meets it are only so accurate.
      constexpr double rounding = 1e-6;
      if (size > 0 && std::abs(excess) > rounding * std::abs(amplitude * value.to_complex()))
        squares[wave] += box.half.multiplicity(wave) * std::norm(excess) / size;
    }
  }
  return squares;
}

void add_to_shell(std::vector<double>& shells, std::size_t number, double square) {
  if (shells.size() <= number) shells.resize(number + 1);
  shells[number] += square;
}

std::array<std::vector<double>, 4> shells_of(std::span<const Mode> waves, const Vector& squares) {
  std::array<std::vector<double>, 4> shells;
  for (std::size_t own = 0; own < waves.size(); ++own) {
    for (std::size_t axis = 0; axis < shells.size(); ++axis)
      add_to_shell(shells.at(axis), static_cast<std::size_t>(std::abs(waves[own].at(axis))), squares[own]);
  }
  return shells;
}

std::vector<double> shells_by_degree(const WaveArray& series) {
  std::vector<double> shells(series.length());
  for (std::size_t wave = 0; wave < series.waves(); ++wave) {
    for (std::size_t field = 0; field < series.items(); ++field) {
      for (std::size_t n = 0; n < shells.size(); ++n)
        shells[n] += std::norm(series.at(wave, field, n)) * static_cast<double>(1 + n * n);
    }
  }
  return shells;
}

}  // namespace

std::optional<Residual> FloatingState::residual(double least_size, const Budget& budget) const try {
  const WaveBox box(spec);
  Balance balance = balance_of(*this, budget);
  balance.add_force(spec, parameters);
  Squares squares = squares_of(*this, box, balance);
  std::vector<Mode> waves = balance.waves();
  for (const auto& [wave, square] : misfit_on_walls(*this, box)) {
    waves.push_back(wave);
    squares.of_balance.push_back(squares.least_weight * square);
  }

  double whole = squares.of_state.sum() + squares.least_weight * least_size * least_size;
  // Rest is measured against what it leaves of the force, if it leaves any.
  if (squares.of_state.sum() == 0 || whole == 0)
    whole = std::max({whole, squares.of_balance.sum(), std::numeric_limits<double>::min()});
  Residual found{std::sqrt(squares.of_balance.sum() / whole), shells_of(waves, squares.of_balance / whole),
                 shells_of(fields.waves, squares.of_state / whole)};
  if (spec.has_walls()) found.state_shells[y_axis] = shells_by_degree(fields.series);
  const Mode reach = spec.reach();
  for (std::size_t own = 0; own < waves.size(); ++own) {
    if (std::ranges::equal(waves[own], reach, [](int k, int most) { return std::abs(k) <= most; }))
      found.on_own_waves += squares.of_balance[own] / whole;
  }
  found.on_own_waves = std::sqrt(found.on_own_waves);
  return std::isfinite(found.total) ? std::optional(std::move(found)) : std::nullopt;
} catch (const GridTooLarge&) {
  return std::nullopt;
}

}  // namespace triad
