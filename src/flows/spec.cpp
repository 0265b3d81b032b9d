#include "flows/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "algebra/polynomial_tools.hpp"
#include "expression/evaluator.hpp"
#include "flows/force.hpp"
#include "flows/mirror.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

void resolve_wavenumbers(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  if (!problem.wavenumbers.empty() && !problem.lengths.empty()) {
    throw InputError("give 'wavenumbers' or 'lengths', not both", problem.where("lengths"));
  }
  for (std::size_t j = 0; j < spec.periodic_axes.size(); ++j) {
    const std::size_t axis = spec.periodic_axes[j];
    const Expression wavenumber = problem.wavenumbers.empty() ? Expression(1) : problem.wavenumbers[j];
    spec.wavenumbers.at(axis) = problem.lengths.empty() ? evaluator.set_axis(axis, wavenumber)
                                                        : evaluator.set_axis(axis, problem.lengths[j], true);
  }
  if (!spec.kind().takes("frequency")) return;
  spec.wavenumbers[time_axis] = evaluator.set_axis(time_axis, problem.frequency.value_or(1));
}

void resolve_stretches(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  for (std::size_t axis = spec.harmonics > 0 ? 0 : 1; axis < spec.stretches.size(); ++axis) {
    const WaveSum stretch = evaluator.stretch(axis);
    if (stretch.constant()) continue;
    if (axis != time_axis && !spec.kind().takes("fields")) {
      throw InputError(
          "a parameter in a length or a wavenumber cannot vary or stay symbolic in this flow, because the "
          "basis "
          "would; it can in typed equations",
          problem.where(problem.lengths.empty() ? "wavenumbers" : "lengths"));
    }
    spec.stretches.at(axis) = {evaluator.in_parameters(stretch.numerator()),
                               evaluator.in_parameters(stretch.denominator)};
  }
  spec.denominator = spec.stretches[time_axis].denominator;
}

void resolve_walls(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  const std::vector<Expression>& places = problem.walls->at;
  if (places.size() != 2)
    throw InputError("'walls.at' needs the two values of y, as in [0, 1]",
                     problem.where(places.empty() ? "walls" : "at"));
  for (const std::size_t side : {0, 1})
    spec.walls.at(side) = evaluator.rational(places[side], "the place of a wall");
  if (spec.walls[0] >= spec.walls[1])
    throw InputError("'walls.at' needs the lower wall first, and the upper one above it",
                     problem.where("at"));
  evaluator.set_bounded_axis(y_axis);
}

Reflection resolve_symmetry(const Symmetry& symmetry, Evaluator& evaluator, const FlowSpec& spec) {
  const auto fail = [&](const std::string& cause) { return InputError(cause, symmetry.where); };
  if (symmetry.flip.empty() && symmetry.shift.empty()) throw fail("a symmetry needs 'flip', 'shift' or both");
  for (const std::size_t length : {symmetry.flip.size(), symmetry.shift.size()}) {
    if (length == 0 || length == spec.dimensions) continue;
    throw fail(fmt::format("'flip' and 'shift' need one entry per space direction: {}, not {}",
                           spec.dimensions, length));
  }
  Reflection reflection;
  reflection.where = symmetry.where;
  for (std::size_t c = 0; c < symmetry.flip.size(); ++c) {
    if (symmetry.flip[c] != 1 && symmetry.flip[c] != -1) throw fail("each entry of 'flip' must be 1 or -1");
    reflection.flip.at(spec.axes()[c]) = symmetry.flip[c];
  }
  for (std::size_t c = 0; c < symmetry.shift.size(); ++c) {
    if (evaluator.uses_pi(symmetry.shift[c]))
      throw fail("a shift is a fraction of the period, without pi: half a period is 1/2");
    reflection.shift.at(spec.axes()[c]) = evaluator.rational(symmetry.shift[c], "a shift");
  }
  reflection.signs = symmetry.signs;
  for (std::size_t field = 0; field < spec.fields.size() && symmetry.signs.empty(); ++field)
    reflection.signs.push_back(spec.kind().is_fluid ? reflection.flip.at(field + 1) : 1);
  if (reflection.signs.size() != spec.fields.size() ||
      std::ranges::any_of(reflection.signs, [](int sign) { return sign != 1 && sign != -1; }))
    throw fail(
        fmt::format("'signs' needs 1 or -1 for each field, of which there are {}", spec.fields.size()));
  if (const std::optional<std::string> cause = broken_by(spec, reflection)) throw fail(*cause);
  return reflection;
}

}  // namespace

Rational FlowSpec::squared_wavenumber(const Mode& wave) const {
  Rational sum;
  for (const std::size_t axis : periodic_axes) sum += wavenumber(wave, axis) * wavenumber(wave, axis);
  return sum;
}

Gaussian FlowSpec::symbol(const Jet& jet, const Mode& wave) const {
  Gaussian product = 1;
  for (std::size_t axis = 0; axis < wave.size(); ++axis) {
    if (jet.orders.at(axis) == 0 || basis.is_polynomial(axis)) continue;
    product *= pow(Gaussian(0, wavenumber(wave, axis)), static_cast<unsigned>(jet.orders.at(axis)));
  }
  return product;
}

FieldFormula FlowSpec::balance(std::size_t equation) const {
  FieldFormula terms = equations[equation].rate;
  if (!has_time || harmonics == 0) return terms;
  const Stretch& pace = stretches[time_axis];
  const Polynomial factor = exact_quotient(denominator, pace.denominator).value() * pace.numerator;
  for (const FieldTerm& term : equations[equation].inertia)
    terms.push_back({-term.coefficient * factor, {term.factors[0].along(time_axis)}, {}, term.power});
  return terms;
}

std::size_t FlowSpec::degree() const {
  std::size_t highest = 1;
  for (const FieldEquation& equation : equations) {
    for (const FieldTerm& term : equation.rate) highest = std::max(highest, term.factors.size());
  }
  return highest;
}

std::size_t FlowSpec::highest_power() const {
  std::size_t highest = 0;
  for (const FieldEquation& equation : equations) {
    for (const FieldFormula* formula : {&equation.inertia, &equation.rate}) {
      for (const FieldTerm& term : *formula) highest = std::max(highest, term.power);
    }
  }
  return highest;
}

bool FlowSpec::uses_multiplier(const FieldFormula& formula) const {
  const auto is_multiplier = [&](const Jet& jet) {
    return fields[jet.field].role == FlowField::Role::multiplier;
  };
  return std::ranges::any_of(
      formula, [&](const FieldTerm& term) { return std::ranges::any_of(term.factors, is_multiplier); });
}

bool FlowSpec::is_free_multiplier(std::size_t field) const {
  const auto has_it = [&](const FieldTerm& term) { return term.factors[0].field == field; };
  return fields[field].role == FlowField::Role::multiplier &&
         std::ranges::none_of(equations, [&](const FieldEquation& equation) {
           return equation.is_constraint() && std::ranges::any_of(equation.rate, has_it);
         });
}

Mode FlowSpec::reach() const {
  Mode highest{};
  for (const Mode& wave : waves) std::ranges::transform(highest, wave, highest.begin(), std::ranges::max);
  return highest;
}

std::size_t FlowSpec::force_length() const {
  std::size_t length = 1;
  for (const ForceComponent& component : force) {
    for (const auto& [wave, powers] : component) length = std::max(length, powers.size());
  }
  return length;
}

Gaussian value_of(const FlowSpec& spec, const Polynomial& numerator, std::span<const Gaussian> parameters) {
  return numerator.is_zero() ? Gaussian()
                             : numerator.evaluate(parameters) / spec.denominator.evaluate(parameters);
}

Problem restated(const Problem& problem, const std::vector<std::string>& symbolic) {
  check_keys(problem);
  const auto restate = kind_of(problem.flow).restate;
  return restate != nullptr ? restate(problem, symbolic) : problem;
}

FlowSpec resolve_box(const Problem& problem, Evaluator& evaluator) {
  FlowSpec spec;
  spec.flow = problem.flow;
  spec.basis = problem.walls ? TensorBasis{AxisBasis::polynomial} : spec.kind().basis;
  spec.weight = problem.weight.value_or(Weight::chebyshev);
  resolve_truncation(problem, spec);
  resolve_wavenumbers(problem, evaluator, spec);
  resolve_stretches(problem, evaluator, spec);
  if (problem.walls) resolve_walls(problem, evaluator, spec);
  return spec;
}

bool FlowSpec::has_clock() const {
  const auto varies = [](const Mode& wave) { return wave[time_axis] != 0; };
  const auto has_varying = [&](const auto& by_wave) {
    return std::ranges::any_of(std::views::keys(by_wave), varies);
  };
  const auto has_varying_term = [&](const FieldEquation& equation) {
    return std::ranges::any_of(equation.rate, varies, &FieldTerm::wave);
  };
  return std::ranges::any_of(force, has_varying) || std::ranges::any_of(equations, has_varying_term) ||
         std::ranges::any_of(wall_conditions, has_varying, &WallCondition::waves);
}

FlowSpec resolve_flow(const Problem& typed, const std::vector<std::string>& symbolic, Rounding rounding) {
  const Problem problem = restated(typed, symbolic);
  Evaluator evaluator(problem, symbolic, rounding);
  FlowSpec spec = resolve_box(problem, evaluator);
  spec.parameters = symbolic.size();
  spec.kind().describe(problem, evaluator, spec);
  if (problem.symmetries.size() > bounds::symmetries) {
    throw InputError(fmt::format("there are more symmetries than the limit of {}", bounds::symmetries),
                     problem.where("symmetry"));
  }
  for (const Symmetry& symmetry : problem.symmetries)
    spec.symmetries.push_back(resolve_symmetry(symmetry, evaluator, spec));
  warn_of_dropped_force(spec);
  if (spec.harmonics > 0 && spec.has_time && !spec.drops_force && !spec.has_clock()) {
    spec.warnings.emplace_back(
        "nothing in these equations sets the frequency, so 'harmonics' finds only orbits that happen to have "
        "it; "
        "'triad orbits' finds those of any period");
  }
  std::ranges::move(evaluator.warnings(), std::back_inserter(spec.warnings));
  return spec;
}

}  // namespace triad
