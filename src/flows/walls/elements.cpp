// The constraints leave some free polynomials, the potentials. The conditions become conditions on those,
// which as a rule do not depend on the wave, so that all waves share their profiles.

#include <fmt/format.h>

#include "algebra/linear_algebra.hpp"
#include "flows/elimination.hpp"
#include "flows/wall_conditions.hpp"
#include "flows/walls/constraints.hpp"
#include "flows/walls/walls.hpp"
#include "spectral/potential.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

using ConditionTerm = ProfileConditions::Term;
using ConditionSum = std::vector<ConditionTerm>;

/// A test for each trial that symmetries treat alike: its namesake, or else one of its parity.
std::vector<const Profiles::Member*> partners(std::span<const Profiles::Member> trials,
                                              std::span<const Profiles::Member> tests) {
  if (trials.size() != tests.size())
    throw InputError("'degree' is too low for conditions that couple these fields: raise it");
  std::vector<const Profiles::Member*> chosen(trials.size());
  std::vector<bool> taken(tests.size());
  for (const int demand : {2, 1, 0}) {
    for (std::size_t m = 0; m < trials.size(); ++m) {
      for (std::size_t k = 0, n = m; k < tests.size() && chosen[m] == nullptr; n = (m + ++k) % tests.size()) {
        const bool is_namesake = tests[n].degree == trials[m].degree && tests[n].leading == trials[m].leading;
        const int likeness = is_namesake ? 2 : (tests[n].degree + trials[m].degree) % 2 == 0 ? 1 : 0;
        if (taken[n] || likeness < demand) continue;
        taken[n] = true;
        chosen[m] = &tests[n];
      }
    }
  }
  return chosen;
}

class WaveBasis {
 public:
  WaveBasis(const FlowSpec& spec, Profiles& profiles, const Mode& wave)
      : spec_(spec), profiles_(profiles), wave_(wave) {
    ConstraintSolutions found = solve_constraints(spec, wave);
    add_multipliers_on_walls();
    std::ranges::move(found.polynomial, std::back_inserter(solutions_));
    require_square();
    sums_ = on_potentials(spec.wall_conditions);
    if (!spec.test_conditions.empty()) test_sums_ = on_potentials(spec.test_conditions);
    // Conditions that no polynomial needs are those that remove the exponentials.
    if (found.exponential == 0 || sums_.size() + found.exponential <= spec.wall_conditions.size()) return;
    throw InputError(fmt::format("at the mode k = {}, the constraints have solutions that are no polynomials "
                                 "in y: give the field its own dt",
                                 write_mode(wave)),
                     std::ranges::find_if(spec.equations, &FieldEquation::is_constraint)->where);
  }

  std::vector<Element> elements() {
    Partition coupled(solutions_.size());
    for (const std::vector<ConditionSum>* sums : {&sums_, &test_sums_}) {
      for (const ConditionSum& sum : *sums) {
        for (const ConditionTerm& term : sum) coupled.unite(sum[0].profile, term.profile);
      }
    }
    std::vector<Element> all;
    for (const std::vector<std::size_t>& group : coupled.sets()) add_elements(group, all);
    return all;
  }

 private:
  [[nodiscard]] bool is_tested(std::size_t row) const {
    return !spec_.equations[row].is_constraint() && spec_.fields[row].has(wave_);
  }
  [[nodiscard]] bool is_multiplier(std::size_t field) const {
    return spec_.fields[field].role == FlowField::Role::multiplier;
  }

  /// Whether the inertia, or the rate, of a tested equation acts on a field of some degree.
  [[nodiscard]] bool is_felt(FieldFormula FieldEquation::*side, std::size_t field, std::size_t degree) const {
    for (std::size_t row = 0; row < spec_.equations.size(); ++row) {
      for (const FieldTerm& term : spec_.equations[row].*side) {
        const Jet& jet = term.factors[0];
        const auto keeps = [&](std::size_t axis) { return jet.orders.at(axis) == 0 || wave_.at(axis) != 0; };
        if (is_tested(row) && jet.field == field && spec_.profile_order(jet) <= degree && keeps(1) &&
            keeps(3))
          return true;
      }
    }
    return false;
  }

  /// The tests see a free multiplier only by its values on the walls, which a linear one can have.
  void add_multipliers_on_walls() {
    for (std::size_t field = 0; field < spec_.fields.size(); ++field) {
      const auto has_it = [&](const WallCondition& condition) { return has_field(condition, field); };
      if (!spec_.is_free_multiplier(field) || !spec_.fields[field].has(wave_) ||
          std::ranges::none_of(spec_.wall_conditions, has_it))
        continue;
      solutions_.push_back({std::vector<OperatorInY>(spec_.fields.size()), field, 0, 1, true});
      solutions_.back().operators[field] = {1};
    }
  }

  /// Each tested equation needs a potential, or a free multiplier to take it up.
  void require_square() const {
    long excess = 0;
    std::optional<std::size_t> last;
    for (std::size_t field = 0; field < spec_.fields.size(); ++field) {
      if (is_tested(field)) last = field;
      excess += is_tested(field) ? 1 : 0;
      excess -= spec_.is_free_multiplier(field) && spec_.fields[field].has(wave_) &&
                        is_felt(&FieldEquation::rate, field, 1)
                    ? 1
                    : 0;
    }
    for (const ConstraintSolution& solution : solutions_) {
      for (std::size_t field = 0; field < spec_.fields.size() && !solution.is_limited; ++field) {
        if (solution.operators[field].empty() || is_multiplier(field)) continue;
        if (--excess < 0) refuse_open(solution.field);
        break;
      }
    }
    if (excess == 0) return;
    throw InputError(fmt::format("at the mode k = {} there are more equations than the constraints leave "
                                 "unknowns; a constraint needs a multiplier",
                                 write_mode(wave_)),
                     spec_.equations[last.value_or(0)].where);
  }

  [[noreturn]] void refuse_open(std::size_t field) const {
    throw InputError(fmt::format("at the mode k = {}, the dt terms do not give the rate of '{}', nor does a "
                                 "constraint give its value",
                                 write_mode(wave_), spec_.fields[field].name),
                     spec_.equations[field].where);
  }

  /// Adds what a multiple of a jet makes of each potential, at a wall or as a mean.
  void add_jet(const Jet& jet, const Gaussian& value, PlaceInY place, ConditionSum& sum) const {
    const Gaussian symbol = value * spec_.symbol(jet, wave_);
    for (std::size_t j = 0; j < solutions_.size() && !symbol.is_zero(); ++j) {
      const OperatorInY& own = solutions_[j].operators[jet.field];
      for (std::size_t r = 0, order = spec_.profile_order(jet);
           r < own.size() && order <= solutions_[j].degree; ++r, ++order) {
        if (own[r].is_zero()) continue;
        const Gaussian coefficient = symbol * own[r];
        if (place == PlaceInY::mean && order > 0) {
          sum.push_back({j, PlaceInY::upper, order - 1, coefficient / 2});
          sum.push_back({j, PlaceInY::lower, order - 1, coefficient / -2});
        } else {
          // A constant is the same on both walls.
          sum.push_back({j, order == solutions_[j].degree ? PlaceInY::lower : place, order, coefficient});
        }
      }
    }
  }

  /// They are in echelon form, and include the means that are held.
  [[nodiscard]] std::vector<ConditionSum> on_potentials(std::span<const WallCondition> conditions) const {
    std::vector<ConditionSum> given;
    for (const WallCondition& condition : conditions) {
      ConditionSum& sum = given.emplace_back();
      for (const auto& [jet, value] : condition.jets) add_jet(jet, value, condition.wall, sum);
    }
    for (std::size_t field = 0; field < spec_.fields.size() && spatial_square(wave_) == 0; ++field) {
      if (spec_.fields[field].is_centred && !spec_.is_free_multiplier(field))
        add_jet({field}, 1, PlaceInY::mean, given.emplace_back());
    }
    const auto key_of = [](const ConditionTerm& term) {
      return std::tuple(term.profile, term.order, term.place);
    };
    std::map<std::tuple<std::size_t, std::size_t, PlaceInY>, std::size_t> columns;
    for (const ConditionSum& sum : given) {
      for (const ConditionTerm& term : sum) columns.emplace(key_of(term), 0);
    }
    for (std::size_t count = 0; auto& [key, column] : columns) column = count++;
    Matrix<Gaussian> matrix(given.size(), columns.size());
    for (std::size_t i = 0; i < given.size(); ++i) {
      for (const ConditionTerm& term : given[i]) matrix(i, columns.at(key_of(term))) += term.coefficient;
    }
    std::vector<ConditionSum> sums(reduce_rows(matrix).size());
    for (std::size_t i = 0; i < sums.size(); ++i) {
      for (const auto& [key, column] : columns) {
        const auto [potential, order, place] = key;
        if (!matrix(i, column).is_zero()) sums[i].push_back({potential, place, order, matrix(i, column)});
      }
    }
    return sums;
  }

  [[nodiscard]] Potential potential_of(const ConstraintSolution& solution) const {
    Potential potential;
    const auto add_parts = [&](std::size_t to, const OperatorInY& sum, const Gaussian& weight,
                               std::vector<Potential::Part>& parts) {
      for (std::size_t r = 0; r < sum.size(); ++r) {
        if (!sum[r].is_zero()) parts.emplace_back(to, r, sum[r] * weight);
      }
    };
    for (std::size_t field = 0; field < spec_.fields.size(); ++field) {
      add_parts(field, solution.operators[field], 1, potential.trial);
      const FieldEquation& equation = spec_.equations[field];
      if (!is_tested(field) || solution.operators[equation.tested_field].empty()) continue;
      add_parts(field, solution.operators[equation.tested_field], equation.test_weight, potential.test);
      potential.is_weighted =
          potential.is_weighted || std::ranges::any_of(equation.rate, [&](const FieldTerm& term) {
            return spec_.is_free_multiplier(term.factors[0].field);
          });
    }
    return potential;
  }

  /// The conditions on a group of potentials, with those numbered from 0.
  [[nodiscard]] ProfileConditions conditions_of(const std::vector<std::size_t>& group,
                                                std::span<const ConditionSum> sums) const {
    ProfileConditions conditions;
    for (const std::size_t j : group) conditions.degrees.push_back(solutions_[j].degree);
    for (const ConditionSum& sum : sums) {
      if (!std::ranges::binary_search(group, sum[0].profile)) continue;
      for (ConditionTerm& term : conditions.sums.emplace_back(sum))
        term.profile =
            static_cast<std::size_t>(std::ranges::lower_bound(group, term.profile) - group.begin());
    }
    return conditions;
  }

  void add_elements(const std::vector<std::size_t>& group, std::vector<Element>& all) {
    std::vector<Potential> potentials;
    potentials.reserve(group.size());
    for (const std::size_t j : group) potentials.push_back(potential_of(solutions_[j]));
    ProfileConditions conditions = conditions_of(group, sums_);
    const std::vector<Profiles::Member>& trials = profiles_.solutions(conditions);
    if (!spec_.test_conditions.empty()) conditions = conditions_of(group, test_sums_);
    // The tests must not see the source that holds a mean.
    for (ConditionSum& sum : conditions.sums) {
      for (ConditionTerm& term : sum) {
        if (term.place == PlaceInY::mean && spec_.weight == Weight::chebyshev)
          term.place = PlaceInY::weighted_mean;
      }
    }
    const std::vector<const Profiles::Member*> tests = partners(trials, profiles_.solutions(conditions));
    for (std::size_t m = 0; m < trials.size(); ++m) {
      Element element = element_of(wave_, potentials, trials[m], *tests[m], profiles_);
      if (!is_unknown(element)) continue;
      const ConstraintSolution& leading = solutions_[group[trials[m].leading]];
      // The number is the degree of the field that names it.
      const bool is_extra = leading.is_limited || trials[m].degree < leading.order;
      element.label = spec_.fields[leading.field].name +
                      (leading.is_limited ? "_k"
                       : is_extra         ? "_j"
                                          : "_") +
                      std::to_string(trials[m].degree - (is_extra ? 0 : leading.order));
      all.push_back(std::move(element));
    }
  }

  /// One of multipliers alone is none, if no equation or no test sees it. Every other needs a rate.
  [[nodiscard]] bool is_unknown(const Element& element) const {
    const auto any_felt = [&](FieldFormula FieldEquation::*side) {
      return std::ranges::any_of(element.trial, [&](const Factor& factor) {
        return is_felt(side, factor.field, profiles_.degree_of(factor.profile));
      });
    };
    if (!element.test.empty() && any_felt(&FieldEquation::inertia)) return true;
    const auto open = std::ranges::find_if(
        element.trial, [&](const Factor& factor) { return !is_multiplier(factor.field); });
    if (open == element.trial.end() &&
        (!any_felt(&FieldEquation::rate) || spec_.is_free_multiplier(element.trial[0].field)))
      return false;
    const std::size_t field = (open != element.trial.end() ? *open : element.trial[0]).field;
    if (spatial_square(wave_) != 0) refuse_open(field);
    throw UndeterminedMean(spec_, field, "no equation gives it or its rate", spec_.equations[field].where);
  }

  const FlowSpec& spec_;
  Profiles& profiles_;
  Mode wave_;
  std::vector<ConstraintSolution> solutions_;
  std::vector<ConditionSum> sums_;
  std::vector<ConditionSum> test_sums_;
};

}  // namespace

std::vector<Element> wall_elements(const FlowSpec& spec, Profiles& profiles, const Mode& wave) {
  return WaveBasis(spec, profiles, wave).elements();
}

}  // namespace triad
