// Equations that the user types, in a periodic box or between walls.

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "flows/elimination.hpp"
#include "flows/typed/typed.hpp"
#include "flows/walls/walls.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

FlowField& field_named(const std::string& name, const std::string& key, const Problem& problem,
                       FlowSpec& spec) {
  const auto found = std::ranges::find(spec.fields, name, &FlowField::name);
  if (found != spec.fields.end()) return *found;
  throw InputError(
      fmt::format("'{}' names '{}', which is no field{}", key, excerpt(name), suggest(name, problem.fields)),
      problem.where(key));
}

void declare_fields(const Problem& problem, FlowSpec& spec) {
  if (problem.fields.empty() || problem.fields.size() > bounds::fields)
    throw InputError(fmt::format("'fields' needs from 1 to {} names", bounds::fields),
                     problem.where("fields"));
  if (problem.equations.size() != problem.fields.size()) {
    throw InputError(fmt::format("'equations' needs one for each field: {}, not {}", problem.fields.size(),
                                 problem.equations.size()),
                     problem.where("equations"));
  }
  const auto refuse_derivative = [](const std::string& name, const Location& where) {
    if (is_derivative_name(name))
      throw InputError(fmt::format("'{}' is a derivative here, so it cannot be a name", name), where);
  };
  for (const auto& [name, value] : problem.parameters) refuse_derivative(name, value.where());
  for (const std::string& name : problem.fields) {
    refuse_derivative(name, problem.where("fields"));
    spec.fields.push_back({name});
  }
  for (const std::string& name : problem.zero_mean) {
    FlowField& field = field_named(name, "zero_mean", problem, spec);
    field.has_mean = field.is_centred = spec.has_walls();
  }
  for (const auto& [name, modes] : problem.truncation.field_modes) {
    std::set<Mode>& waves = field_named(name, "modes", problem, spec).waves.emplace();
    for (const std::vector<int>& listed : modes) {
      Mode wave{};
      for (std::size_t j = 0; j < listed.size(); ++j) wave.at(spec.periodic_axes[j]) = listed[j];
      waves.insert({wave, negate_mode(wave)});
    }
  }
  for (const FlowField& field : spec.fields) {
    if (!field.waves && !problem.truncation.field_modes.empty())
      throw InputError(fmt::format("[truncation.modes] has no list for the field '{}'", field.name),
                       problem.where("modes"));
  }
}

/// A coefficient acts only if the modes of its factors can take its own back into the truncation.
bool acts_within_truncation(const FlowSpec& spec, const FlowField& tested, const FieldTerm& term) {
  constexpr std::size_t most_tried = 10'000;  // Past these it is taken to act.
  const Mode highest = spec.reach();
  const std::set<Mode> kept(spec.waves.begin(), spec.waves.end());
  std::set<std::pair<std::size_t, Mode>> tried;
  const std::function<bool(const Mode&, std::size_t)> returns_from = [&](const Mode& sum, std::size_t used) {
    if (used == term.factors.size()) return tested.has(sum) && kept.contains(sum);
    const auto steps = static_cast<int>(term.factors.size() - used + 1);
    const auto is_in_reach = [&](int k, int most) { return std::abs(k) <= steps * most; };
    if (!std::ranges::equal(sum, highest, is_in_reach) || !tried.emplace(used, sum).second) return false;
    if (tried.size() > most_tried) return true;

    return std::ranges::any_of(spec.waves, [&](const Mode& wave) {
      return spec.fields[term.factors[used].field].has(wave) && returns_from(add_modes(sum, wave), used + 1);
    });
  };
  return returns_from(term.wave, 0);
}

void sort_out_coefficients(FlowSpec& spec) {
  for (std::size_t number = 0; number < spec.equations.size(); ++number) {
    const FieldTerm* dropped = nullptr;
    for (const FieldTerm& term : spec.equations[number].rate) {
      if (term.wave == Mode{}) continue;
      if (acts_within_truncation(spec, spec.fields[number], term)) {
        spec.coefficient_waves.insert(term.wave);
      } else if (dropped == nullptr || dropped->wave < term.wave) {
        dropped = &term;
      }
    }
    if (dropped == nullptr) continue;
    const bool is_too_fast = dropped->wave[time_axis] > (std::ssize(dropped->factors) + 1) * spec.harmonics;
    spec.drops_force = true;
    spec.warnings.push_back(
        fmt::format("the truncation drops the mode k = {} of a coefficient in equation {}; {} to keep it",
                    write_mode(dropped->wave), number + 1, is_too_fast ? "raise 'harmonics'" : "enlarge it"));
  }
}

void add_box_lift(FlowSpec& spec) {
  for (const Mode& wave : spec.waves) {
    if (std::ranges::none_of(spec.force, [&](const ForceComponent& force) { return force.contains(wave); }))
      continue;
    if (std::optional<Shape> shape = forced_shape(spec, wave))
      spec.lift.shapes.emplace(wave, std::move(*shape));
  }
}

/// A list of degrees may leave out the multipliers, which then have the highest.
void assign_degrees(const Problem& problem, FlowSpec& spec) {
  const std::vector<int>& given = problem.truncation.degree;
  if (given.size() == 1 || given.size() == spec.fields.size()) return;
  if (std::ssize(given) + std::ranges::count(spec.fields, FlowField::Role::multiplier, &FlowField::role) !=
      std::ssize(spec.fields)) {
    throw InputError(fmt::format("'degree' needs one number, or one for each field: {}, not {}",
                                 spec.fields.size(), given.size()),
                     problem.where("degree"));
  }
  auto next = given.begin();
  for (std::size_t field = 0; field < spec.fields.size(); ++field)
    spec.degrees[field] = static_cast<std::size_t>(
        spec.fields[field].role == FlowField::Role::multiplier ? std::ranges::max(given) : *next++);
}

void describe_walls(const Problem& problem, FlowSpec& spec) {
  assign_degrees(problem, spec);
  complete_conditions(spec, problem.where("walls"));
  pair_equations(spec);
  add_test_conditions(spec);
  if (!problem.weight && !has_dirichlet_conditions(spec)) spec.weight = Weight::uniform;
  add_wall_lift(spec);
}

void describe_pde(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  declare_fields(problem, spec);
  read_typed_equations(problem, evaluator, spec);
  for (const std::string& name : doubtful_complex_fields(problem)) {
    spec.warnings.push_back(fmt::format(
        "'{}' stands in abs, so it is taken to be complex; for a real field, write the square without abs",
        name));
  }
  if (problem.travelling && !spec.has_time)
    throw InputError("no equation has dt, so nothing can travel", problem.where("travelling"));
  sort_out_coefficients(spec);
  spec.has_walls() ? describe_walls(problem, spec) : add_box_lift(spec);
  const auto is_driven = [](const WallCondition& condition) { return !condition.waves.empty(); };
  if (spec.lift.shapes.empty() && std::ranges::none_of(spec.wall_conditions, is_driven))
    spec.lift.amplitude = {};
}

std::vector<Element> pde_elements(const FlowSpec& spec, Profiles& profiles, const Mode& wave) {
  return spec.has_walls() ? wall_elements(spec, profiles, wave) : eliminate_at(spec, wave).elements;
}

}  // namespace

FlowKind pde_kind() {
  return {.word = "pde",
          .title = "Typed equations",
          .keys = {"fields", "equations", "zero_mean", "quantities", "signs", "wavenumbers", "lengths",
                   "frequency", "travelling", "harmonics", "max", "radius2", "modes", "symmetry", "walls",
                   "weight", "degree"},
          .fewest_dimensions = 1,
          .most_dimensions = 3,
          .describe = describe_pde,
          .elements = pde_elements,
          .check = [](Discretisation& flow) { require_determined_means(flow); },
          .restate = in_real_fields};
}

}  // namespace triad
