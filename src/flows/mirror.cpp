#include "flows/mirror.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>
#include "flows/wall_conditions.hpp"

namespace triad {
namespace {

/// Beyond these, trying every exchange, and every choice of signs, would take long.
constexpr std::size_t most_exchanged_fields = 4;
constexpr std::size_t most_signed_fields = 10;

/// The sign that takes an equation to its image. With a reflection, terms that vary in space count too.
std::optional<int> equation_sign(const FieldEquation& from, const FieldEquation& to, const Mirror& mirror,
                                 const Reflection* reflection) {
  std::optional<int> sign;
  const auto maps = [&](const FieldFormula& source, const FieldFormula& target) {
    return source.size() == target.size() && std::ranges::all_of(source, [&](const FieldTerm& term) {
             if (reflection == nullptr && term.wave != Mode{}) return true;
             const FieldTerm image = mirror.image(term);
             const auto found = std::ranges::find_if(target, [&](const FieldTerm& other) {
               return other.factors == image.factors && other.wave == image.wave &&
                      other.power == image.power;
             });
             const std::optional<Gaussian> phase =
                 reflection != nullptr ? exact_phase(reflection->turns(term.wave)) : Gaussian(1);
             if (found == target.end() || !phase) return false;
             const Polynomial moved = image.coefficient * *phase;
             if (!sign) sign = moved == found->coefficient ? 1 : -1;
             return moved * *sign == found->coefficient;
           });
  };
  if (!maps(from.rate, to.rate) || !maps(from.inertia, to.inertia)) return std::nullopt;
  return sign.value_or(1);
}

Mirror mirror_in_place(const Mode& flip, std::vector<int> signs) {
  Mirror mirror{{0, 1, 2, 3}, flip, std::vector<std::size_t>(signs.size()), std::move(signs), {}};
  std::iota(mirror.fields.begin(), mirror.fields.end(), 0);
  return mirror;
}

/// The first whose image does not follow from the conditions. With a reflection, right sides count too.
const WallCondition* unmirrored_condition(const FlowSpec& spec, const Mirror& mirror,
                                          const Reflection* reflection) {
  for (const WallCondition& condition : spec.wall_conditions) {
    WallCondition image{(condition.wall == PlaceInY::lower) == (mirror.flip[y_axis] > 0) ? PlaceInY::lower
                                                                                         : PlaceInY::upper};
    for (const auto& [jet, value] : condition.jets) {
      const FieldTerm moved = mirror.image(FieldTerm{value, {jet}});
      image.jets[moved.factors[0]] = moved.coefficient.constant_term();
    }
    for (const auto& [wave, value] : condition.waves) {
      const std::optional<Gaussian> phase =
          reflection != nullptr ? exact_phase(reflection->turns(wave)) : Gaussian();
      if (!phase) return &condition;
      image.waves[mirror.image(wave)] = value * *phase;
    }
    if (!follows_from(image, spec.wall_conditions, reflection != nullptr)) return &condition;
  }
  return nullptr;
}

bool keeps_box(const FlowSpec& spec, const Mode& axes) {
  for (std::size_t axis = 1; axis < axes.size(); ++axis) {
    if (axes.at(axis) == static_cast<int>(axis)) continue;
    if (spec.wavenumbers.at(axis) == 0 || spec.wavenumbers.at(axis) != spec.wavenumbers.at(axes.at(axis)))
      return false;
  }
  return true;
}

void add_with_signs(const FlowSpec& spec, Mirror mirror, std::vector<Mirror>& mirrors) {
  const std::size_t count = spec.fields.size();
  const std::vector<std::size_t> axes = spec.axes();
  const std::size_t signed_fields = std::min(count, most_signed_fields);
  for (unsigned choice = 0; choice < 1U << (spec.dimensions + signed_fields); ++choice) {
    const auto sign = [&](std::size_t bit) { return ((choice >> bit) & 1U) != 0 ? -1 : 1; };
    for (std::size_t k = 0; k < axes.size(); ++k) mirror.flip.at(axes[k]) = sign(k);
    for (std::size_t field = 0; field < signed_fields; ++field)
      mirror.signs[field] = sign(spec.dimensions + field);
    mirror.equation_signs.clear();
    for (std::size_t number = 0; number < count; ++number) {
      const std::optional<int> kept =
          equation_sign(spec.equations[number], spec.equations[mirror.fields[number]], mirror, nullptr);
      if (!kept) break;
      mirror.equation_signs.push_back(*kept);
    }
    if (mirror.equation_signs.size() == count && unmirrored_condition(spec, mirror, nullptr) == nullptr)
      mirrors.push_back(mirror);
  }
}

/// The first mode at which a component of the force differs from its image.
std::optional<Mode> asymmetry_of(const ForceComponent& component, const Reflection& reflection, long sign) {
  for (const auto& [wave, powers] : component) {
    const std::optional<Gaussian> phase = exact_phase(reflection.turns(wave));
    const auto image = component.find(reflection.image(wave));
    if (!phase || image == component.end() || image->second.size() != powers.size()) return wave;
    for (std::size_t power = 0; power < powers.size(); ++power) {
      const long parity = power % 2 == 1 ? reflection.flip[y_axis] : 1;
      if (powers[power] * (*phase * (sign * parity)) != image->second[power]) return wave;
    }
  }
  return std::nullopt;
}

}  // namespace

Mode Mirror::image(const Mode& wave) const {
  Mode moved{};
  for (std::size_t axis = 0; axis < wave.size(); ++axis)
    moved.at(axes.at(axis)) = flip.at(axis) * wave.at(axis);
  return moved;
}

FieldTerm Mirror::image(const FieldTerm& term) const {
  FieldTerm moved{{}, {}, image(term.wave), term.power};
  long sign = term.power % 2 == 1 ? flip[y_axis] : 1;
  for (const Jet& jet : term.factors) {
    Jet& factor = moved.factors.emplace_back(Jet{fields[jet.field]});
    sign *= signs[jet.field];
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      factor.orders.at(axes.at(axis)) = jet.orders.at(axis);
      if (jet.orders.at(axis) % 2 == 1) sign *= flip.at(axis);
    }
  }
  std::ranges::sort(moved.factors);
  moved.coefficient = term.coefficient * sign;
  return moved;
}

std::vector<Mirror> mirrors_of(const FlowSpec& spec) {
  std::vector<Mirror> mirrors;
  Mirror mirror = mirror_in_place({1, 1, 1, 1}, std::vector<int>(spec.fields.size(), 1));
  do {
    if (!keeps_box(spec, mirror.axes) || (spec.flow_rate && mirror.axes[1] != 1)) continue;
    do {
      add_with_signs(spec, mirror, mirrors);
    } while (spec.fields.size() <= most_exchanged_fields &&
             std::next_permutation(mirror.fields.begin(), mirror.fields.end()));
  } while (std::next_permutation(mirror.axes.begin() + 1, mirror.axes.end()));
  return mirrors;
}

std::optional<int> parity_of(const FieldEquation& equation, const Reflection& reflection) {
  return equation_sign(equation, equation, mirror_in_place(reflection.flip, reflection.signs), &reflection);
}

std::optional<std::string> broken_by(const FlowSpec& spec, const Reflection& reflection) {
  if (spec.basis.is_polynomial(y_axis) && reflection.shift[y_axis] != 0)
    return fmt::format("the walls break this symmetry: set the {} entry of 'shift', along y, to 0",
                       spec.dimensions == 1 ? "only" : "second");
  if (const WallCondition* broken =
          unmirrored_condition(spec, mirror_in_place(reflection.flip, reflection.signs), &reflection))
    return fmt::format(
        "the walls break this symmetry: the image of {} is none of the conditions; change 'flip', 'shift' or "
        "'signs'",
        condition_name(spec, *broken));
  if (spec.lift.is_wall_motion && reflection.flip[1] != reflection.flip[y_axis]) {
    return "the moving walls break this symmetry: flip x and y together or neither, or set 'wall_velocity' "
           "to 0";
  }
  if (spec.flow_rate && !spec.flow_rate->is_zero() && reflection.flip[1] < 0)
    return "the flow rate breaks this symmetry: do not flip x, or set 'flow_rate' to 0";
  const std::set<Mode> kept(spec.waves.begin(), spec.waves.end());
  for (const Mode& wave : spec.waves) {
    const Mode image = reflection.image(wave);
    const auto is_closed = [&](const FlowField& field) { return field.has(wave) == field.has(image); };
    if (kept.contains(image) && std::ranges::all_of(spec.fields, is_closed)) continue;
    return fmt::format(
        "the truncation breaks this symmetry: it has the mode k = {}, so add its image {} to 'modes'",
        write_mode(wave), write_mode(reflection.image(wave)));
  }
  for (std::size_t number = 0; number < spec.equations.size(); ++number) {
    const std::optional<int> sign = parity_of(spec.equations[number], reflection);
    if (!sign && !spec.has_time && parity_of({.rate = spec.equations[number].rate}, reflection)) {
      return fmt::format(
          "equation {} and its field '{}' take opposite signs under this symmetry, and without dt they must "
          "agree: reorder the equations, or leave the symmetry out",
          number + 1, spec.fields[number].name);
    }
    if (!sign)
      return fmt::format("equation {} lacks this symmetry: change 'flip', 'shift' or 'signs'", number + 1);
    if (const std::optional<Mode> wave = asymmetry_of(spec.force[number], reflection, *sign)) {
      return fmt::format(
          "the force breaks this symmetry, in {} {} at mode k = {}: change {}, 'flip' or 'shift'",
          spec.kind().takes("force") ? "component" : "equation", number + 1, write_mode(*wave),
          spec.kind().takes("force") ? "'force'" : "'signs'");
    }
  }
  return std::nullopt;
}

}  // namespace triad
