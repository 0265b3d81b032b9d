#include "states/identity.hpp"

#include <fmt/format.h>

#include "algebra/polynomial_tools.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

std::string formula_identity(const FieldFormula& formula) {
  std::string text = ":";
  for (const auto& [coefficient, factors, wave, power] : formula) {
    text += fingerprint_of(std::vector{coefficient}) + write_mode(wave) + std::string(power, 'y');
    for (const Jet& jet : factors) text += std::to_string(jet.field) + write_mode(jet.orders);
  }
  return text;
}

std::string wall_identity(const FlowSpec& spec) {
  std::string text = fmt::format("|{} {} {}", spec.walls[0].get_str(), spec.walls[1].get_str(),
                                 fmt::join(spec.degrees, " "));
  for (const WallCondition& condition : spec.wall_conditions) {
    text += condition.wall == PlaceInY::lower ? "|lower" : "|upper";
    for (const auto& [jet, value] : condition.jets)
      text += fmt::format(" {} {}{}", value.to_string(), jet.field, write_mode(jet.orders));
    for (const auto& [wave, value] : condition.waves) text += ' ' + value.to_string() + write_mode(wave);
  }
  return text;
}

/// The polynomials do not show all of it: walls, a gradient force or a dropped mode may leave them unchanged.
std::string flow_identity(const FlowSpec& spec) {
  std::string text =
      fmt::format("{} {} {} {} {} {} {} {}", static_cast<int>(spec.flow), static_cast<int>(spec.weight),
                  spec.dimensions, spec.harmonics, spec.degree_of(0), spec.degree_of(1), spec.degree_of(2),
                  fingerprint_of(std::vector{spec.denominator, spec.viscosity, spec.lift.amplitude}));
  for (const Rational& wavenumber : spec.wavenumbers) text += ' ' + wavenumber.get_str();
  for (const Mode& wave : spec.waves) text += write_mode(wave);
  for (const Reflection& symmetry : spec.symmetries) {
    text += ';' + write_mode(symmetry.flip);
    for (const Rational& shift : symmetry.shift) text += ' ' + shift.get_str();
  }
  for (const ForceComponent& component : spec.force) {
    text += '|';
    for (const auto& [wave, powers] : component) text += write_mode(wave) + fingerprint_of(powers);
  }
  if (spec.flow_rate)
    text += fmt::format("|{} {}", spec.lift.is_wall_motion, fingerprint_of(std::vector{*spec.flow_rate}));
  if (!spec.kind().takes("fields")) return text;
  for (std::size_t number = 0; number < spec.fields.size(); ++number) {
    text += '|' + spec.fields[number].name + formula_identity(spec.equations[number].inertia) +
            formula_identity(spec.equations[number].rate);
    for (const Reflection& symmetry : spec.symmetries) text += std::to_string(symmetry.signs[number]);
  }
  for (const auto& [name, terms, denominator] : spec.quantities)
    text += name + formula_identity(terms) + fingerprint_of(std::vector{denominator});
  return spec.has_walls() ? text + wall_identity(spec) : text;
}

/// The hash is of values, not of text, so that a problem may be typed again in another way.
std::string identity_of(const Formulation& formulation, bool travelling) {
  const PolynomialSystem& system = formulation.system;
  return fingerprint(fmt::format("{}\n{}\n{}\n{}\n{}\n{}", fingerprint_of(system.polynomials),
                                 fingerprint_of(std::vector{formulation.denominator}),
                                 join(system.unknowns, ","), join(system.parameters, ","), travelling,
                                 formulation.flow ? flow_identity(formulation.flow->spec) : ""));
}

}  // namespace

std::optional<Checkpoint> open_checkpoint(const SolveOptions& options, const Formulation& formulation,
                                          bool travelling, const Budget& budget) {
  if (!options.checkpoint) return std::nullopt;
  const auto owner_of = [&](const Formulation& one) {
    return CheckpointOwner{fingerprint_of(one.system.polynomials), identity_of(one, travelling)};
  };
  const auto earlier = [&] {
    return owner_of(formulation.problem.round ? with_each_root_rounded(formulation, budget) : formulation);
  };
  return Checkpoint(*options.checkpoint, owner_of(formulation), earlier, budget);
}

std::string newton_key(const NewtonOptions& options) {
  return options == NewtonOptions() ? "" : fmt::format(" {} {}", options.tolerance, options.max_steps);
}

std::string result_key(const Rational& value, const SolveOptions& options,
                       const std::vector<std::string>& warnings) {
  // A later release may have corrected the result, and a longer count may raise its grade.
  return fmt::format(
      "{} {} {} {} {} {} {} {} {} {}{}", value.get_str(), TRIAD_VERSION, options.digits, options.all,
      static_cast<int>(options.method), options.seed, options.count_time.value_or(Seconds(0)).count(),
      options.max_dissipation.value_or(-1).get_str(), options.max_norm.value_or(-1).get_str(),
      fingerprint(join(warnings, ";")),
      (options.starts ? fmt::format(" {}", *options.starts) : "") + newton_key(options.newton));
}

}  // namespace triad
