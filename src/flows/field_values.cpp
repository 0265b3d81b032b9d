#include "flows/field_values.hpp"

#include <algorithm>

#include "algebra/linear_algebra.hpp"
#include "flows/decoder.hpp"
#include "flows/elimination.hpp"
#include "flows/wall_conditions.hpp"

namespace triad {
namespace {

void add_along(VectorSpectrum& fields, const Mode& wave, const std::vector<Gaussian>& direction,
               const Enclosure& amplitude) {
  std::vector<Column>& columns = fields.try_emplace(wave, direction.size()).first->second;
  for (std::size_t field = 0; field < direction.size(); ++field)
    add_multiple(columns[field], direction[field], {amplitude});
}

/// T_m T_n is half of T_(m+n) + T_|m-n|.
void add_product(Column& sum, const Column& a, const Column& b) {
  if (a.empty() || b.empty()) return;
  sum.resize(std::max(sum.size(), a.size() + b.size() - 1));
  for (std::size_t m = 0; m < a.size(); ++m) {
    for (std::size_t n = 0; n < b.size() && !a[m].is_exactly_zero(); ++n) {
      if (b[n].is_exactly_zero()) continue;
      const Enclosure product = m == 0 || n == 0 ? a[m] * b[n] : a[m] * b[n] * Gaussian(Rational(1, 2));
      sum[m + n] += product;
      if (m > 0 && n > 0) sum[m > n ? m - n : n - m] += product;
    }
  }
}

Column times_power_of_y(Column column, std::size_t power) {
  for (; power > 0; --power) add_product(column, std::exchange(column, {}), {Gaussian(0), Gaussian(1)});
  return column;
}

Column slope_of(const Column& column) {
  Column slope(column.size() + 1);
  for (std::size_t n = column.size(); n-- > 1;)
    slope[n - 1] = slope[n + 1] + column[n] * Gaussian(2 * static_cast<long>(n));
  slope[0] = slope[0] * Gaussian(Rational(1, 2));
  slope.pop_back();
  return slope;
}

/// The polynomial p of a degree that makes |along + a p|^2 + |normal + b p'|^2 least in the mean, given a^2
/// and b^2, and the columns times a and b. Without a, it lacks T_0.
Column least_squares(const Rational& along_square, const Column& along, const Rational& normal_square,
                     const Column& normal, std::size_t degree) {
  const Matrix<Rational> slopes = OrthogonalFamily::chebyshev().first_derivative(degree);
  Matrix<Rational> means(degree + 1, degree + 1);
  Matrix<Rational> transposed = means;
  Column with_slopes;
  for (std::size_t m = 0; m <= degree; ++m) {
    with_slopes.push_back(mean_across(normal, m));
    for (std::size_t n = 0; n <= degree; ++n)
      std::tie(means(m, n), transposed(m, n)) = std::pair(chebyshev_product_mean(m, n), slopes(n, m));
  }
  Column right = multiply(transposed, with_slopes);
  Matrix<Rational> gram = means;
  for (std::size_t m = 0; m <= degree; ++m) {
    right[m] = (right[m] + mean_across(along, m)) * Gaussian(-1);
    const Series row =
        transposed.apply(means.apply(Series(&transposed(m, 0), &transposed(m, 0) + degree + 1)));
    for (std::size_t n = 0; n <= degree; ++n)
      gram(m, n) = along_square * means(m, n) + normal_square * row[n];
  }
  if (along_square == 0) gram(0, 0) = 1;
  return multiply(inverse(gram), right);
}

}  // namespace

Enclosure mean_across(const Column& column, std::size_t n) {
  Enclosure sum;
  for (std::size_t m = n % 2; m < column.size(); m += 2)
    sum += column[m] * Gaussian(chebyshev_product_mean(m, n));
  return sum;
}

FieldValues::Waves FieldValues::waves_of(const Jet& jet) const {
  Waves waves;
  for (const auto& [wave, columns] : fields_) {
    Column column;
    add_multiple(column, spec_.symbol(jet, wave), columns[jet.field]);
    for (std::size_t order = 0; order < spec_.profile_order(jet); ++order) column = slope_of(column);
    while (!column.empty() && column.back().is_exactly_zero()) column.pop_back();
    if (!column.empty()) waves.emplace_back(wave, std::move(column));
  }
  return waves;
}

const FieldValues::Waves& FieldValues::product(std::span<const Jet> factors) {
  const auto [known, is_new] = products_.try_emplace({factors.begin(), factors.end()});
  if (!is_new) return known->second;
  if (factors.empty()) return known->second = {{Mode{}, Column{Gaussian(1)}}};
  if (factors.size() == 1) return known->second = waves_of(factors[0]);
  std::map<Mode, Column> sums;
  for (const auto& [p, first] : product(factors.first(1))) {
    for (const auto& [q, others] : product(factors.subspan(1)))
      add_product(sums[add_modes(p, q)], first, others);
  }
  return known->second = {sums.begin(), sums.end()};
}

Column FieldValues::amplitude(std::span<const Jet> factors, const Mode& wave) {
  const std::size_t split = std::min<std::size_t>(factors.size(), 1);
  const Waves& others = product(factors.subspan(split));
  Column sum;
  // As one wave of a pair rises, the other falls.
  auto partner = others.rbegin();
  for (const auto& [p, first] : product(factors.first(split))) {
    const Mode wanted = add_modes(wave, negate_mode(p));
    while (partner != others.rend() && wanted < partner->first) ++partner;
    if (partner != others.rend() && partner->first == wanted) add_product(sum, first, partner->second);
  }
  return sum;
}

Column FieldValues::coefficient(const FieldFormula& formula, const Mode& wave) {
  Column sum(1);
  for (const FieldTerm& term : formula) {
    add_multiple(
        sum, evaluate(term.coefficient, parameters_),
        times_power_of_y(amplitude(term.factors, add_modes(wave, negate_mode(term.wave))), term.power));
  }
  return sum;
}

Column FieldValues::force(std::size_t row, const Mode& wave) const {
  Column sum(1);
  const auto found = spec_.force[row].find(wave);
  for (std::size_t power = 0; found != spec_.force[row].end() && power < found->second.size(); ++power)
    add_multiple(sum, evaluate(found->second[power], parameters_), times_power_of_y({Gaussian(1)}, power));
  return sum;
}

// The weights see no inertia of the unknowns, so neither a rate nor a drift enters. That of the lift does.
void FieldValues::recover_in_box(const Mode& wave, VectorSpectrum& whole) {
  for (const auto& [direction, weights, strength] : eliminate_at(spec_, wave).multipliers) {
    Enclosure push;
    Enclosure forced;
    for (std::size_t row = 0; row < weights.size(); ++row) {
      if (weights[row].is_zero()) continue;
      push += coefficient(spec_.balance(row), wave)[0] * weights[row];
      forced += force(row, wave)[0] * weights[row];
    }
    const Enclosure divisor = evaluate(-strength, parameters_);
    add_along(whole, wave, direction, (push + forced) / divisor);
    if (!forced.is_exactly_zero()) add_along(forced_, wave, direction, forced / divisor);
  }
}

void FieldValues::recover_between_walls(std::size_t field, const Mode& wave, VectorSpectrum& whole) {
  // These are by the order in y of the multiplier's term.
  std::array<Rational, 2> squares;
  std::array<Column, 2> balances;
  std::array<Column, 2> forces;
  for (std::size_t row = 0; row < spec_.equations.size(); ++row) {
    for (const FieldTerm& term : spec_.equations[row].rate) {
      const Jet& jet = term.factors[0];
      if (jet.field != field || !spec_.fields[row].has(wave)) continue;
      const Gaussian push = *evaluate(term.coefficient, parameters_).exact() * spec_.symbol(jet, wave);
      const std::size_t order = spec_.profile_order(jet);
      squares.at(order) += push.squared_modulus();
      add_multiple(forces.at(order), push.conjugate(), force(row, wave));
      add_multiple(balances.at(order), push.conjugate(), coefficient(spec_.balance(row), wave));
    }
  }
  if (squares[0] + squares[1] == 0) return;
  const std::optional<PlaceInY> gauge = gauge_of(spec_, field);
  const auto add = [&](const std::array<Column, 2>& sides, VectorSpectrum& spectrum) {
    Column found = least_squares(squares[0], sides[0], squares[1], sides[1], spec_.degrees[field]);
    Enclosure level = gauge ? Enclosure() : mean_across(found);
    for (std::size_t n = 0; n < found.size() && gauge; ++n)
      level += found[n] * Gaussian(*gauge == PlaceInY::lower && n % 2 == 1 ? -1 : 1);
    if (squares[0] == 0) found[0] = found[0] - level;
    add_multiple(spectrum.try_emplace(wave, spec_.fields.size()).first->second[field], Gaussian(1), found);
  };
  add(balances, whole);
  if (std::ranges::all_of(forces, [](const Column& column) {
        return std::ranges::all_of(column, &Enclosure::is_exactly_zero);
      }))
    return;
  add(forces, whole);
  add(forces, forced_);
}

void FieldValues::recover_multipliers() {
  if (std::exchange(has_multipliers_, true) || !spec_.has_multipliers()) return;
  VectorSpectrum whole = fields_;
  for (const Mode& wave : spec_.waves) {
    if (!spec_.has_walls()) recover_in_box(wave, whole);
    for (std::size_t field = 0; field < spec_.fields.size() && spec_.has_walls(); ++field) {
      if (spec_.is_free_multiplier(field) && spec_.fields[field].has(wave))
        recover_between_walls(field, wave, whole);
    }
  }
  fields_ = std::move(whole);
  products_.clear();
}

Enclosure FieldValues::mean(const FlowQuantity& quantity) {
  if (spec_.uses_multiplier(quantity.terms)) recover_multipliers();
  return (mean_across(coefficient(quantity.terms, {})) / evaluate(quantity.denominator, parameters_))
      .real_part();
}

}  // namespace triad
