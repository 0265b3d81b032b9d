#include "flows/kind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "expression/lexer.hpp"
#include "flows/spec.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

void check_names(const Problem& problem) {
  constexpr std::size_t longest_name = 200;
  std::set<std::string> seen;
  const auto check = [&](const std::string& name, const Location& where) {
    if (!is_name(name) || name.size() > longest_name) {
      throw InputError(fmt::format("'{}' cannot be a name: use a letter, then up to {} letters, digits and "
                                   "'_', and perhaps an index as in u[1]",
                                   excerpt(name), longest_name - 1),
                       where);
    }
    if (!seen.insert(name).second)
      throw InputError(fmt::format("the name '{}' is declared twice", name), where);
    if (seen.size() > bounds::unknowns) {
      throw InputError(fmt::format("there are more names than the limit of {}", bounds::unknowns), where);
    }
  };
  for (const std::string& name : problem.variables) check(name, problem.where("variables"));
  for (const std::string& name : problem.fields) check(name, problem.where("fields"));
  for (const auto& [name, value] : problem.parameters) check(name, value.where());
  seen.clear();  // Formulas cannot use a quantity, so it may have the name of anything else.
  for (const auto& [name, value] : problem.quantities) check(name, value.where());
}

}  // namespace

bool FlowKind::takes(std::string_view key) const {
  return std::ranges::find(keys, key) != keys.end();
}

const BuiltInQuantity* FlowKind::quantity(std::string_view name) const {
  const auto found = std::ranges::find(quantities, name, &BuiltInQuantity::name);
  return found != quantities.end() ? &*found : nullptr;
}

const std::vector<FlowKind>& flow_kinds() {
  static const std::vector<FlowKind> kinds{model_kind(), periodic_kind(), channel_kind(), system_kind(),
                                           pde_kind()};
  return kinds;
}

const FlowKind& kind_of(Flow flow) {
  const auto number = static_cast<std::size_t>(flow);
  if (number >= flow_kinds().size()) throw InputError("there is no such flow");
  return flow_kinds()[number];
}

void check_keys(const Problem& problem) {
  const FlowKind& kind = kind_of(problem.flow);
  const auto allow = [&](const std::string& key, bool present) {
    if (!present || kind.takes(key)) return;
    throw InputError(fmt::format("'{}' does not apply to flow = \"{}\"", key, kind.word), problem.where(key));
  };
  const Truncation& truncation = problem.truncation;
  allow("force", !problem.force.empty());
  allow("viscosity", problem.viscosity.has_value());
  allow("wavenumbers", !problem.wavenumbers.empty());
  allow("lengths", !problem.lengths.empty());
  allow("frequency", problem.frequency.has_value());
  allow("travelling", problem.travelling);
  allow("harmonics", truncation.harmonics != 0);
  allow("wall_velocity", problem.wall_velocity.has_value());
  allow("flow_rate", problem.flow_rate.has_value());
  allow("walls", problem.walls.has_value());
  for (const auto& [key, present] :
       {std::pair("weight", problem.weight.has_value()), {"degree", !truncation.degree.empty()}}) {
    if (present && kind.takes("walls") && !problem.walls)
      throw InputError(fmt::format("'{}' does not apply to flow = \"{}\" without 'walls'", key, kind.word),
                       problem.where(key));
    allow(key, present);
  }
  allow("variables", !problem.variables.empty());
  allow("equations", !problem.equations.empty());
  allow("fields", !problem.fields.empty());
  allow("zero_mean", !problem.zero_mean.empty());
  allow("quantities", !problem.quantities.empty());
  allow("signs", std::ranges::any_of(problem.symmetries,
                                     [](const Symmetry& symmetry) { return !symmetry.signs.empty(); }));
  if (!truncation.field_modes.empty() && (!kind.takes("fields") || !truncation.modes.empty()))
    throw InputError(R"(a list of modes for each field needs flow = "pde", and no other list of modes)",
                     problem.where("modes"));
  allow("max", !truncation.max.empty());
  allow("radius2", truncation.radius2.has_value());
  allow("modes", !truncation.modes.empty());
  allow("symmetry", !problem.symmetries.empty());
  if (problem.round && (*problem.round < 1 || *problem.round > bounds::rounding_digits)) {
    throw InputError(fmt::format("'round' must be from 1 to {} digits", bounds::rounding_digits),
                     problem.where("round"));
  }
  check_names(problem);
}

}  // namespace triad
