#include "flows/floating/balance.hpp"
#include "flows/floating/grid_terms.hpp"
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
  std::vector<NumericFormula> balances = numeric_balances(state.spec, state.parameters);
  use_rotational_form(state.spec, balances);
  const std::vector<NumericFormula> inertias = numeric_inertias(state.spec);
  for (std::size_t equation = 0; equation < balances.size(); ++equation) {
    for (const NumericTerm& term : inertias[equation]) {
      for (const std::size_t axis : state.spec.periodic_axes) {
        if (state.speed.at(axis) != 0)
          balances[equation].push_back(
              {term.coefficient * state.speed.at(axis), {term.factors[0].along(axis)}});
      }
    }
  }
  return balances;
}

double viscosity_or_one(const FloatingState& state) {
  const double viscosity = to_double(value_of(state.spec, state.spec.viscosity, state.parameters).re());
  return viscosity > 0 ? viscosity : 1;
}

Squares between_walls(const FloatingState& state, const WaveBox& box, const Balance& balance) {
  const double viscosity = viscosity_or_one(state);
  const WaveArray moments = balance.moments();
  const WallProblems problems(moments.length(), box.largest_wavenumber(balance.waves()));
  Squares squares{Vector(moments.waves()), viscosity * squared_gradients(box, state.fields), viscosity};
  for (std::size_t own = 0; own < moments.waves(); ++own) {
    const Mode& wave = balance.waves()[own];
    const WallProblems::Moments field =
        problems.moments_of(moments, own, box.wavenumbers[1] * wave[1], box.wavenumbers[3] * wave[3]);
    squares.of_balance[own] = box.half.multiplicity(wave) *
                              problems.squared_dual_norm(field, state.spec.flow_rate.has_value()) / viscosity;
  }
  return squares;
}

/// How strong the linear terms of each equation are on each wave of a box.
class Stiffness {
 public:
  Stiffness(const FloatingState& state, const WaveBox& box, std::span<const Mode> waves)
      : box_(box), least_(box.fields) {
    for (const NumericFormula& formula : numeric_balances(state.spec, state.parameters)) {
      const std::size_t own = terms_.size();
      NumericFormula& kept = terms_.emplace_back();
      std::ranges::copy_if(formula, std::back_inserter(kept), &NumericTerm::keeps_waves_apart);
      const auto is_foreign = [&](const NumericTerm& term) {
        return term.factors[0].field != own || term.factors[0].orders[time_axis] > 0;
      };
      if (!std::ranges::all_of(kept, is_foreign)) std::erase_if(kept, is_foreign);
      if (kept.empty() || (state.spec.kind().is_fluid && state.spec.viscosity.is_zero())) {
        kept.clear();
        for (const std::size_t axis : state.spec.periodic_axes) kept.push_back({1, {Jet().along(axis, 2)}});
      }
      double least = std::numeric_limits<double>::infinity();
      for (const Mode& wave : waves) {
        if (const double value = at(own, wave); value > 0) least = std::min(least, value);
      }
      least_[own] = std::isfinite(least) ? least : 1;
    }
  }

  [[nodiscard]] double at(std::size_t equation, const Mode& wave) const {
    double sum = 0;
    for (const NumericTerm& term : terms_[equation]) {
      const std::complex<double> symbol = quick_product(term.coefficient, box_.symbol(term.factors[0], wave));
      sum += std::abs(symbol.real()) + std::abs(symbol.imag());
    }
    return std::max(sum, least_[equation]);
  }
  [[nodiscard]] double least() const { return least_.minCoeff(); }

 private:
  const WaveBox& box_;
  std::vector<NumericFormula> terms_;
  Vector least_;
};

/// For each multiplier, what it adds to each equation. A fluid's is its pressure.
std::vector<std::vector<NumericFormula>> pushes_of(const FloatingState& state) {
  const FlowSpec& spec = state.spec;
  std::vector<std::vector<NumericFormula>> pushes;
  if (spec.kind().is_fluid) pushes.emplace_back();
  for (std::size_t c = 0; c < spec.dimensions && spec.kind().is_fluid; ++c)
    pushes[0].push_back({{1, {Jet().along(c + 1)}}});
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    if (spec.fields[field].role != FlowField::Role::multiplier) continue;
    for (NumericFormula& formula : pushes.emplace_back(numeric_balances(spec, state.parameters)))
      std::erase_if(formula, [&](const NumericTerm& term) {
        return !term.keeps_waves_apart() || term.factors[0].field != field;
      });
  }
  return pushes;
}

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
        if (spec.equations[equation].inertia.empty() ||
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

Squares in_box(const FloatingState& state, const WaveBox& box, const Balance& balance) {
  const FlowSpec& spec = state.spec;
  const WaveArray values = balance.moments();
  const Stiffness stiffness(state, box, balance.waves());
  const std::vector<std::vector<NumericFormula>> pushes = pushes_of(state);
  Dense of_fields = mean_squares(box, state.fields);
  for (std::size_t own = 0; own < of_fields.rows(); ++own) {
    for (std::size_t field = 0; field < box.fields; ++field)
      of_fields(own, field) *= spec.fields[field].role == FlowField::Role::multiplier
                                   ? 0
                                   : stiffness.at(field, state.fields.waves[own]);
  }
  const Vector weights = field_weights(spec, of_fields.colwise().sum().transpose());
  Squares squares{Vector(values.waves()), of_fields * weights, stiffness.least()};
  if (of_fields.sum() > 0) squares.of_state *= of_fields.sum() / squares.of_state.sum();
  // The last column is what the best multipliers leave, once the columns are orthogonal.
  Eigen::MatrixXcd columns(box.fields, pushes.size() + 1);
  for (std::size_t own = 0; own < values.waves(); ++own) {
    const Mode& wave = balance.waves()[own];
    columns.setZero();
    for (std::size_t row = 0; row < box.fields; ++row) {
      // A mean that is held at zero has no equation.
      if (spatial_square(wave) == 0 && !spec.fields[row].has_mean) continue;
      for (std::size_t m = 0; m < pushes.size(); ++m) {
        for (const NumericTerm& term : pushes[m][row])
          columns(row, m) += term.coefficient * box.symbol(term.factors[0], wave);
      }
      columns(row, pushes.size()) = values.at(own, row, 0);
      columns.row(row) *= std::sqrt(weights[row] / stiffness.at(row, wave));
    }
    for (std::size_t m = 0; m < pushes.size(); ++m) {
      const double square = columns.col(m).squaredNorm();
      for (std::size_t later = m + 1; later <= pushes.size() && square > 0; ++later)
        columns.col(later) -= columns.col(m).dot(columns.col(later)) / square * columns.col(m);
    }
    squares.of_balance[own] = box.half.multiplicity(wave) * columns.col(pushes.size()).squaredNorm();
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
  Balance balance(box, moving_balances(*this), fields, spec, budget);
  balance.add_force(spec, parameters);
  const bool has_walls = box.basis.is_polynomial(y_axis);
  const Squares squares = has_walls ? between_walls(*this, box, balance) : in_box(*this, box, balance);

  double whole = squares.of_state.sum() + squares.least_weight * least_size * least_size;
  // Rest is measured against what it leaves of the force, if it leaves any.
  if (squares.of_state.sum() == 0 || whole == 0)
    whole = std::max({whole, squares.of_balance.sum(), std::numeric_limits<double>::min()});
  Residual found{std::sqrt(squares.of_balance.sum() / whole),
                 shells_of(balance.waves(), squares.of_balance / whole),
                 shells_of(fields.waves, squares.of_state / whole)};
  if (has_walls) found.state_shells[y_axis] = shells_by_degree(fields.series);
  const Mode reach = spec.reach();
  for (std::size_t own = 0; own < balance.waves().size(); ++own) {
    if (std::ranges::equal(balance.waves()[own], reach, [](int k, int most) { return std::abs(k) <= most; }))
      found.on_own_waves += squares.of_balance[own] / whole;
  }
  found.on_own_waves = std::sqrt(found.on_own_waves);
  return std::isfinite(found.total) ? std::optional(std::move(found)) : std::nullopt;
} catch (const GridTooLarge&) {
  return std::nullopt;
}

}  // namespace triad
