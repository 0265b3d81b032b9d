#include "flows/force.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "algebra/polynomial_tools.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

constexpr std::string_view axis_letters = "txyz";

std::string_view subject_in(const FlowSpec& spec) {
  return spec.kind().takes("force") ? "the force" : "a term";
}

}  // namespace

Mode mode_of(const Frequency& frequency, const FlowSpec& spec, const Expression& formula) {
  const std::string_view subject = subject_in(spec);
  Mode mode{};
  for (std::size_t axis = 0; axis < mode.size(); ++axis) {
    if (frequency.at(axis) == 0) continue;
    const char letter = axis_letters[axis];
    if (spec.basis.is_polynomial(axis)) {
      throw formula_error(fmt::format("{} {} must be a polynomial in y, without sin, cos or exp of y",
                                      spec.has_typed_walls() ? "between walls" : "in a channel", subject),
                          formula);
    }
    if (spec.wavenumbers.at(axis) == 0)
      throw formula_error(fmt::format("{} depends on {}, which this flow does not have", subject, letter),
                          formula);
    const Rational& k = frequency.at(axis);
    if (k.get_den() != 1) {
      throw formula_error(fmt::format("{} does not fit the box: its {} in {} is {} times the box's "
                                      "own, which is no whole number; change {}",
                                      subject, axis == time_axis ? "frequency" : "wavenumber", letter,
                                      excerpt(Rational(abs(k)).get_str()),
                                      !spec.kind().takes("lengths") ? "the force"
                                      : axis == time_axis           ? "'frequency'"
                                                                    : "'wavenumbers' or 'lengths'"),
                          formula);
    }
    if (abs(k) > bounds::wavenumber) {
      throw formula_error(
          fmt::format("{} has a mode number over the limit of {}", subject, bounds::wavenumber), formula);
    }
    mode.at(axis) = static_cast<int>(k.get_num().get_si());
  }
  return mode;
}

void require_periodic(const WaveSum& value, const Evaluator& evaluator, const FlowSpec& spec,
                      const Expression& formula) {
  for (std::size_t axis = 0; axis < axis_letters.size(); ++axis) {
    if (spec.basis.is_polynomial(axis)) continue;
    if (!value.uses(evaluator.coordinate(axis), evaluator.coordinate(axis) + 1)) continue;
    throw formula_error(fmt::format("{} is not periodic: {} may appear only inside sin, cos or exp",
                                    subject_in(spec), axis_letters[axis]),
                        formula);
  }
}

namespace {

ForceComponent force_component(const WaveSum& value, const Evaluator& evaluator, const FlowSpec& spec,
                               const Expression& formula) {
  require_periodic(value, evaluator, spec, formula);
  ForceComponent component;
  for (const auto& [frequency, polynomial] : value.waves) {
    if (polynomial.degree_in(evaluator.coordinate(y_axis)) > bounds::wall_normal_degree) {
      throw formula_error(fmt::format("the degree in y is over the limit of {}", bounds::wall_normal_degree),
                          formula);
    }
    component.emplace(mode_of(frequency, spec, formula),
                      coefficients_in(polynomial, evaluator.coordinate(y_axis)));
  }
  return component;
}

void clear_denominators(std::span<WaveSum> values, FlowSpec& spec, const Location& where) {
  for (const WaveSum& value : values) spec.denominator = common_multiple(spec.denominator, value.denominator);
  if (!spec.denominator.is_real()) throw InputError("a symbolic denominator must be real", where);
  for (WaveSum& value : values) {
    const Polynomial factor = exact_quotient(spec.denominator, value.denominator).value();
    for (auto& [frequency, polynomial] : value.waves) polynomial = polynomial * factor;
  }
}

}  // namespace

std::vector<Polynomial> resolve_force(const Problem& problem, std::vector<WaveSum> constants,
                                      Evaluator& evaluator, FlowSpec& spec) {
  std::vector<Polynomial> numerators(constants.size());
  std::vector<WaveSum> values = std::move(constants);
  for (const Expression& formula : problem.force) values.push_back(evaluator.evaluate(formula, Scope::force));
  clear_denominators(values, spec, problem.where("force"));
  for (std::size_t j = 0; j < numerators.size(); ++j) numerators[j] = values[j].numerator();
  spec.force.resize(spec.fields.size());
  for (std::size_t c = 0; c < problem.force.size(); ++c)
    spec.force[c] = force_component(values[numerators.size() + c], evaluator, spec, problem.force[c]);
  return numerators;
}

void warn_of_dropped_force(FlowSpec& spec) {
  const std::set<Mode> kept(spec.waves.begin(), spec.waves.end());
  std::set<Mode> dropped;
  for (std::size_t c = 0; c < spec.force.size(); ++c) {
    std::size_t degree = 0;
    for (const auto& [wave, powers] : spec.force[c]) {
      const bool is_mean = spec.kind().mean == MeanMode::never && spatial_square(wave) == 0 &&
                           std::abs(wave[time_axis]) <= spec.harmonics;
      if (!(kept.contains(wave) && spec.fields[c].has(wave)) && !is_mean)
        dropped.insert(std::max(wave, negate_mode(wave)));
      degree = std::max(degree, powers.size() - 1);
    }
    if (degree == 0 || degree <= spec.degree_of(c)) continue;
    spec.drops_force = true;
    spec.warnings.push_back(
        fmt::format("component {} of the force has degree {} in y, and the truncation drops its modes "
                    "above degree {}",
                    c + 1, degree, spec.degree_of(c)));
  }
  if (dropped.empty()) return;
  spec.drops_force = true;
  std::vector<std::string> names;
  std::ranges::transform(dropped, std::back_inserter(names), write_mode);
  const bool in_time = std::abs(dropped.rbegin()->front()) > spec.harmonics;
  const bool is_held_mean = spatial_square(*dropped.rbegin()) == 0 && spec.kind().takes("zero_mean");
  spec.warnings.push_back(fmt::format("the truncation drops the force's modes k = {}; {} to keep them",
                                      excerpt(join(names, ", ")),
                                      in_time        ? "raise 'harmonics'"
                                      : is_held_mean ? "give the field a mean"
                                                     : "enlarge it"));
}

Force imaginary_excess(const Force& force) {
  Force excess = force;
  for (std::size_t c = 0; c < force.size(); ++c) {
    for (const auto& [wave, powers] : force[c]) {
      std::vector<Polynomial>& mirror = excess[c][negate_mode(wave)];
      mirror.resize(std::max(mirror.size(), powers.size()));
      for (std::size_t power = 0; power < powers.size(); ++power) mirror[power] -= conjugated(powers[power]);
    }
    std::erase_if(excess[c],
                  [](const auto& entry) { return std::ranges::all_of(entry.second, &Polynomial::is_zero); });
  }
  return excess;
}

}  // namespace triad
