// How many conditions the equations need, and on which fields.

#include <fmt/format.h>

#include <random>

#include "algebra/linear_algebra.hpp"
#include "algebra/polynomial_tools.hpp"
#include "flows/wall_conditions.hpp"
#include "flows/walls/walls.hpp"

namespace triad {
namespace {

/// Numbers in general position, for wavenumbers, parameters and the values of fields.
class GeneralValues {
 public:
  explicit GeneralValues(const FlowSpec& spec) : spec_(spec) {
    for (Rational& number : symbols_) number = next();
    while (parameters_.size() < spec.parameters) parameters_.emplace_back(next());
  }

  /// That of a jet, without its derivatives in y.
  [[nodiscard]] Rational symbol(const Jet& jet) const {
    Rational product = 1;
    for (std::size_t axis = 0; axis < symbols_.size(); ++axis) {
      for (int k = 0; k < jet.orders.at(axis) && axis != y_axis; ++k) product *= symbols_.at(axis);
    }
    return product;
  }

  /// The order in y of the linearised equations: the degree of their determinant in d/dy. At a wall, only the
  /// linear terms count.
  [[nodiscard]] long order(std::optional<PlaceInY> wall = std::nullopt, bool is_linear = true) {
    std::vector<Entry> entries;
    const Rational y = !wall ? symbols_[y_axis] : *wall == PlaceInY::lower ? -1 : 1;
    for (std::size_t row = 0; row < spec_.equations.size(); ++row) {
      for (const FieldTerm& term : spec_.equations[row].rate) {
        if (!is_linear || term.factors.size() == 1) linearise(term, row, y, 1, entries);
      }
      for (const FieldTerm& term : spec_.equations[row].inertia) {
        if (spec_.has_time) linearise(term, row, y, symbols_[time_axis], entries);
      }
    }
    // So far out, the leading term outweighs the others, whatever the coefficients are.
    constexpr long bits = 4096;
    return (size_at(entries, 2 * bits) - size_at(entries, bits) + bits / 2) / bits;
  }

 private:
  struct Entry {
    std::size_t row;
    Jet jet;
    Rational coefficient;
  };

  Rational next() { return fraction(1 + static_cast<long>(random_() % 100'000), 1009); }

  void linearise(const FieldTerm& term, std::size_t row, const Rational& y, const Rational& scale,
                 std::vector<Entry>& entries) {
    const Gaussian value =
        term.coefficient.evaluate(parameters_) * pow(Gaussian(y), static_cast<unsigned>(term.power));
    Rational product = scale * (value.re() + value.im()) * (term.wave == Mode{} ? Rational(1) : next());
    for (const Jet& jet : term.factors) product *= values_.try_emplace(jet, next()).first->second;
    for (const Jet& jet : term.factors)
      entries.push_back({row, jet, product / values_.at(jet) * symbol(jet)});
  }

  /// The binary logarithm of the determinant, where d/dy is a power of two.
  [[nodiscard]] long size_at(std::span<const Entry> entries, long bits) const {
    Matrix<Rational> matrix(spec_.fields.size(), spec_.fields.size());
    for (const auto& [row, jet, coefficient] : entries)
      matrix(row, jet.field) += coefficient << static_cast<mp_bitcnt_t>(bits * jet.orders[y_axis]);
    const Rational value = determinant(matrix);
    return static_cast<long>(mpz_sizeinbase(value.get_num_mpz_t(), 2)) -
           static_cast<long>(mpz_sizeinbase(value.get_den_mpz_t(), 2));
  }

  const FlowSpec& spec_;
  std::mt19937_64 random_{spec_.fields.size()};
  std::array<Rational, 4> symbols_;
  std::vector<Gaussian> parameters_;
  std::map<Jet, Rational> values_;
};

int highest_order(const FlowSpec& spec, std::size_t field) {
  int highest = 0;
  for (const FieldEquation& equation : spec.equations)
    highest = std::max({highest, order_in_y(equation.rate, field), order_in_y(equation.inertia, field)});
  return highest;
}

bool share_a_constraint(const FlowSpec& spec, std::size_t first, std::size_t second) {
  return std::ranges::any_of(spec.equations, [&](const FieldEquation& equation) {
    return equation.is_constraint() && order_in_y(equation.rate, first) >= 0 &&
           order_in_y(equation.rate, second) >= 0;
  });
}

void require_independent(const FlowSpec& spec, const GeneralValues& values) {
  const std::span<const WallCondition> all = spec.wall_conditions;
  std::vector<WallCondition> on_a_wave;
  for (std::size_t k = 0; k < all.size(); ++k) {
    WallCondition own{all[k].wall};
    for (const auto& [jet, value] : all[k].jets)
      own.jets[Jet{jet.field}.along(y_axis, jet.orders[y_axis])] += value * values.symbol(jet);
    if (follows_from(own, on_a_wave, false)) {
      const bool contradicts =
          follows_from(all[k], all.first(k), false) && !follows_from(all[k], all.first(k), true);
      throw InputError(fmt::format("{} {} the others there: leave one out", condition_name(spec, own),
                                   contradicts ? "contradicts" : "is dependent on"),
                       all[k].where);
    }
    on_a_wave.push_back(std::move(own));
  }
}

/// A derivative that the equation itself gives cannot be prescribed as well.
void require_low_orders(const FlowSpec& spec) {
  for (const WallCondition& condition : spec.wall_conditions) {
    for (const auto& [jet, value] : condition.jets) {
      const int highest = highest_order(spec, jet.field);
      if (jet.orders[y_axis] < std::max(highest, 1) || share_a_constraint(spec, jet.field, jet.field))
        continue;
      throw InputError(fmt::format("{} has a derivative of order {} in y, and needs a lower one than the "
                                   "equations have, which is {}",
                                   condition_name(spec, condition), jet.orders[y_axis], highest),
                       condition.where);
    }
  }
}

/// Its rate of change, if that is another condition: as where dt(u) = v, and u is held.
std::optional<WallCondition> rate_of(const FlowSpec& spec, const WallCondition& condition) {
  const auto varies = [](const auto& wave) { return wave.first[time_axis] != 0; };
  if (!spec.has_time || std::ranges::any_of(condition.waves, varies)) return std::nullopt;
  WallCondition rate{condition.wall, {}, {}, condition.where};
  for (const auto& [jet, value] : condition.jets) {
    const auto equation =
        std::ranges::find_if(spec.equations, [field = jet.field](const FieldEquation& other) {
          return other.inertia.size() == 1 && other.inertia[0].power == 0 &&
                 other.inertia[0].factors[0] == Jet{field};
        });
    if (equation == spec.equations.end() || highest_order(spec, jet.field) == 0 ||
        !spec.force[static_cast<std::size_t>(equation - spec.equations.begin())].empty())
      return std::nullopt;
    for (const FieldTerm& term : equation->rate) {
      const std::optional<std::vector<Gaussian>> ratios =
          ratios_of(std::vector{equation->rate[0].coefficient, term.coefficient});
      if (!term.acts_on_each_mode() || term.factors[0].orders[y_axis] > 0 || !ratios) return std::nullopt;
      const Gaussian factor =
          term.coefficient.terms()[0].coefficient / equation->inertia[0].coefficient.constant_term();
      rate.jets[{term.factors[0].field, add_modes(jet.orders, term.factors[0].orders)}] += value * factor;
    }
  }
  std::erase_if(rate.jets, [](const auto& term) { return term.second.is_zero(); });
  return follows_from(rate, {&condition, 1}, false) ? std::nullopt : std::optional(rate);
}

/// Gives the conditions of one wall to the fields, each of which needs half as many as its order in y.
class Allotment {
 public:
  Allotment(const FlowSpec& spec, PlaceInY wall) : spec_(spec) {
    for (const WallCondition& condition : spec.wall_conditions) {
      if (condition.wall == wall) conditions_.push_back(&condition);
    }
    for (std::size_t field = 0; field < spec.fields.size(); ++field)
      needs_.insert(needs_.end(), static_cast<std::size_t>(highest_order(spec, field) / 2), field);
    served_.resize(conditions_.size());
    for (const bool is_direct : {true, false}) {
      for (std::size_t need = 0; need < needs_.size(); ++need) {
        std::vector<bool> tried(conditions_.size());
        if (!is_met(need)) meet(need, is_direct, tried);
      }
    }
  }

  [[nodiscard]] long needs() const { return std::ssize(needs_); }

  [[nodiscard]] std::optional<std::size_t> wanting_field() const {
    for (std::size_t need = 0; need < needs_.size(); ++need) {
      if (!is_met(need)) return needs_[need];
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<const WallCondition*> spare() const {
    std::vector<const WallCondition*> left;
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      if (!served_[k]) left.push_back(conditions_[k]);
    }
    return left;
  }

 private:
  [[nodiscard]] bool is_met(std::size_t need) const {
    return std::ranges::count(served_, std::optional(need)) > 0;
  }

  /// A stream function can take the conditions of its vorticity, and a pressure that of the flow through the
  /// wall.
  [[nodiscard]] bool stands_in(std::size_t other, std::size_t field) const {
    if (spec_.fields[other].role == FlowField::Role::evolving) return false;
    return share_a_constraint(spec_, other, field) ||
           std::ranges::any_of(spec_.equations, [&](const FieldEquation& equation) {
             return spec_.is_free_multiplier(other) && order_in_y(equation.rate, other) > 0 &&
                    order_in_y(equation.inertia, field) >= 0;
           });
  }

  /// Searches for an augmenting path.
  bool meet(std::size_t need, bool is_direct, std::vector<bool>& tried) {
    const auto serves = [&](const auto& term) {
      return term.first.field == needs_[need] || (!is_direct && stands_in(term.first.field, needs_[need]));
    };
    for (std::size_t k = 0; k < conditions_.size(); ++k) {
      if (tried[k] || std::ranges::none_of(conditions_[k]->jets, serves)) continue;
      tried[k] = true;
      if (served_[k] && !meet(*served_[k], is_direct, tried)) continue;
      served_[k] = need;
      return true;
    }
    return false;
  }

  const FlowSpec& spec_;
  std::vector<const WallCondition*> conditions_;
  std::vector<std::size_t> needs_;
  std::vector<std::optional<std::size_t>> served_;
};

/// A field that an odd order leaves a condition short, or else one of the highest order.
std::size_t likeliest_wanting(const FlowSpec& spec) {
  std::vector<std::tuple<bool, bool, int>> claims;
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    const int order = highest_order(spec, field);
    claims.emplace_back(order > 0 && spec.fields[field].role != FlowField::Role::multiplier, order % 2 == 1,
                        order);
  }
  return static_cast<std::size_t>(std::ranges::max_element(claims) - claims.begin());
}

/// So many `redundant` ones are the rates of others.
void require_right_number(const FlowSpec& spec, GeneralValues& values, long redundant,
                          const Location& where) {
  const long linear = values.order();
  const long most = std::max(linear, values.order(std::nullopt, false));
  long fewest = linear;
  const std::array allotments{Allotment(spec, PlaceInY::lower), Allotment(spec, PlaceInY::upper)};
  for (std::size_t side = 0; side < allotments.size(); ++side) {
    // Where a leading coefficient vanishes on a wall, the equation needs fewer there.
    const long there = values.order(both_walls.at(side));
    fewest = std::min(fewest, there);
    const std::optional<std::size_t> field = allotments.at(side).wanting_field();
    if (!field || there < linear || 2 * allotments.at(side).needs() > most) continue;
    const int order = highest_order(spec, *field);
    throw InputError(fmt::format("too few conditions for '{}' on {}: the equations are of order {} in y for "
                                 "it, so it needs {} on each wall",
                                 spec.fields[*field].name, wall_name(both_walls.at(side)), order, order / 2),
                     where);
  }
  const long given = std::ssize(spec.wall_conditions) - redundant;
  const std::size_t fuller = allotments[0].spare().size() > allotments[1].spare().size() ? 0 : 1;
  const auto count = [&](long needed) {
    return fmt::format("the equations take {} on both walls together, and have {}", needed, given);
  };
  if (given > most) {
    const std::vector<const WallCondition*> spare = allotments.at(fuller).spare();
    const WallCondition& last = spare.empty() ? spec.wall_conditions.back() : *spare.back();
    throw InputError(
        fmt::format("too many conditions: {}; {} is one too many", count(most), condition_name(spec, last)),
        last.where);
  }
  if (given >= fewest) return;
  const auto on_lower = std::ranges::count(spec.wall_conditions, PlaceInY::lower, &WallCondition::wall);
  throw InputError(fmt::format("too few conditions: {}; '{}' may need one on {}", count(fewest),
                               spec.fields[likeliest_wanting(spec)].name,
                               wall_name(2 * on_lower > given ? PlaceInY::upper : PlaceInY::lower)),
                   where);
}

}  // namespace

int order_in_y(const FieldFormula& formula, std::size_t field) {
  int highest = -1;
  for (const FieldTerm& term : formula) {
    for (const Jet& jet : term.factors)
      highest = jet.field == field ? std::max(highest, jet.orders[y_axis]) : highest;
  }
  return highest;
}

void complete_conditions(FlowSpec& spec, const Location& where) {
  GeneralValues values(spec);
  require_independent(spec, values);
  require_low_orders(spec);
  std::vector<WallCondition> rates;
  for (const WallCondition& condition : spec.wall_conditions) {
    if (std::optional<WallCondition> rate = rate_of(spec, condition);
        rate && !follows_from(*rate, rates, false))
      rates.push_back(std::move(*rate));
  }
  const auto is_given = [&](const WallCondition& rate) {
    return follows_from(rate, spec.wall_conditions, true);
  };
  require_right_number(spec, values, std::ranges::count_if(rates, is_given), where);
  // Without these, a field that no condition holds would have motions of its own at the walls.
  for (WallCondition& rate : rates) {
    if (!is_given(rate)) spec.wall_conditions.push_back(std::move(rate));
  }
}

}  // namespace triad
