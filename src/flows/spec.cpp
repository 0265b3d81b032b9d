#include "flows/spec.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "algebra/polynomial_tools.hpp"
#include "expression/evaluator.hpp"
#include "flows/force.hpp"
#include "flows/truncation.hpp"
#include "support/bounds.hpp"

namespace triad {
namespace {

void resolve_box(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  if (!problem.wavenumbers.empty() && !problem.lengths.empty()) {
    throw InputError("give 'wavenumbers' or 'lengths', not both", problem.where("lengths"));
  }
  for (std::size_t j = 0; j < spec.periodic_axes.size(); ++j) {
    const std::size_t axis = spec.periodic_axes[j];
    const Expression wavenumber = problem.wavenumbers.empty() ? Expression(1) : problem.wavenumbers[j];
    spec.wavenumbers.at(axis) = problem.lengths.empty()
                                    ? evaluator.set_wavenumber(axis, wavenumber, "a wavenumber")
                                    : evaluator.set_length(axis, problem.lengths[j]);
  }
  if (spec.flow == Flow::model) return;
  spec.wavenumbers[time_axis] =
      evaluator.set_wavenumber(time_axis, problem.frequency.value_or(1), "the frequency");
}

void resolve_coefficients(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  WaveSum viscosity;
  if (spec.flow != Flow::model) {
    if (!problem.viscosity) throw InputError("the key 'viscosity' is missing", problem.where(""));
    viscosity = evaluator.evaluate(*problem.viscosity, Scope::real_constant);
    const std::optional<Gaussian> value = viscosity.constant();
    if (value && sgn(value->re()) < 0)
      throw formula_error("the viscosity must not be negative", *problem.viscosity);
  }
  std::vector<WaveSum> values{viscosity,
                              evaluator.evaluate(problem.wall_velocity.value_or(0), Scope::real_constant)};
  for (const Expression& formula : problem.force) values.push_back(evaluator.evaluate(formula, Scope::force));
  for (const WaveSum& value : values) spec.denominator = common_multiple(spec.denominator, value.denominator);
  if (!spec.denominator.is_real())
    throw InputError("a symbolic denominator must be real", problem.where("force"));
  for (WaveSum& value : values) {
    const Polynomial factor = exact_quotient(spec.denominator, value.denominator).value();
    for (auto& [frequency, polynomial] : value.waves) polynomial = polynomial * factor;
  }
  spec.viscosity = values[0].numerator();
  spec.wall_velocity = values[1].numerator();
  spec.force.resize(spec.components);
  for (std::size_t c = 0; c < problem.force.size(); ++c) {
    spec.force[c] = force_component(values[2 + c], evaluator, spec, problem.force[c]);
  }
}

Reflection resolve_symmetry(const Symmetry& symmetry, Evaluator& evaluator, const FlowSpec& spec) {
  const auto fail = [&](const std::string& cause) { return InputError(cause, symmetry.where); };
  if (symmetry.flip.empty() && symmetry.shift.empty()) throw fail("a symmetry needs 'flip', 'shift' or both");
  for (const std::size_t length : {symmetry.flip.size(), symmetry.shift.size()}) {
    if (length == 0 || length == spec.components) continue;
    throw fail(fmt::format("'flip' and 'shift' need one entry per space direction: {}, not {}",
                           spec.components, length));
  }
  Reflection reflection;
  reflection.where = symmetry.where;
  for (std::size_t c = 0; c < symmetry.flip.size(); ++c) {
    if (symmetry.flip[c] != 1 && symmetry.flip[c] != -1) throw fail("each entry of 'flip' must be 1 or -1");
    reflection.flip.at(c + 1) = symmetry.flip[c];
  }
  for (std::size_t c = 0; c < symmetry.shift.size(); ++c) {
    if (evaluator.uses_pi(symmetry.shift[c]))
      throw fail("a shift is a fraction of the period, without pi: half a period is 1/2");
    reflection.shift.at(c + 1) = evaluator.rational(symmetry.shift[c], "a shift");
  }
  if (spec.has_walls() && reflection.shift[y_axis] != 0) {
    throw fail("the walls break this symmetry: set the second entry of 'shift', along y, to 0");
  }
  if (!spec.wall_velocity.is_zero() && reflection.flip[1] != reflection.flip[y_axis]) {
    throw fail(
        "the moving walls break this symmetry: flip x and y together or neither, or set 'wall_velocity' to "
        "0");
  }
  const std::set<Mode> kept(spec.waves.begin(), spec.waves.end());
  for (const Mode& wave : spec.waves) {
    if (kept.contains(reflection.image(wave))) continue;
    throw fail(fmt::format(
        "the truncation breaks this symmetry: it has the mode k = {}, so add its image {} to 'modes'",
        write_mode(wave), write_mode(reflection.image(wave))));
  }
  require_symmetric_force(spec, reflection);
  return reflection;
}

}  // namespace

Rational FlowSpec::squared_wavenumber(const Mode& wave) const {
  Rational sum;
  for (const std::size_t axis : periodic_axes) sum += wavenumber(wave, axis) * wavenumber(wave, axis);
  return sum;
}

std::size_t FlowSpec::force_length() const {
  std::size_t length = 1;
  for (const ForceComponent& component : force) {
    for (const auto& [wave, powers] : component) length = std::max(length, powers.size());
  }
  return length;
}

FlowSpec resolve_flow(const Problem& problem, const std::vector<std::string>& symbolic) {
  check_keys(problem);
  FlowSpec spec;
  spec.flow = problem.flow;
  spec.weight = problem.weight.value_or(Weight::chebyshev);
  resolve_truncation(problem, spec);
  Evaluator evaluator(problem, symbolic);
  resolve_box(problem, evaluator, spec);
  resolve_coefficients(problem, evaluator, spec);
  if (problem.symmetries.size() > bounds::symmetries) {
    throw InputError(fmt::format("there are more symmetries than the limit of {}", bounds::symmetries),
                     problem.where("symmetry"));
  }
  for (const Symmetry& symmetry : problem.symmetries)
    spec.symmetries.push_back(resolve_symmetry(symmetry, evaluator, spec));
  warn_of_dropped_force(spec);
  std::ranges::move(evaluator.warnings(), std::back_inserter(spec.warnings));
  return spec;
}

}  // namespace triad
