// The channel: divergence-free fields that vanish on the walls, and their test fields.

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "flows/decoder.hpp"
#include "flows/kinds/navier_stokes.hpp"
#include "spectral/potential.hpp"

namespace triad {
namespace {

/// The polynomials that vanish on both walls with their derivatives below an order.
const std::vector<Profiles::Member>& vanishing(std::size_t order, Profiles& profiles) {
  ProfileConditions conditions{{profiles.degree()}, {}};
  for (std::size_t lower = 0; lower < order; ++lower) {
    for (const PlaceInY wall : {PlaceInY::lower, PlaceInY::upper})
      conditions.sums.push_back({{0, wall, lower}});
  }
  return profiles.solutions(conditions);
}

/// The horizontal velocity is along a direction, and has this derivative of the potential.
Potential horizontal(const Direction& direction, std::size_t order, const Gaussian& towards_walls = 0) {
  Potential potential{{}, {}, true};
  if (direction[0] != 0) potential.trial.emplace_back(0, order, direction[0]);
  if (!towards_walls.is_zero()) potential.trial.emplace_back(1, 0, towards_walls);
  if (direction[2] != 0) potential.trial.emplace_back(2, order, direction[2]);
  potential.test = potential.trial;
  return potential;
}

void add_element(const Mode& wave, const Potential& potential, const Profiles::Member& member,
                 std::string label, Profiles& profiles, std::vector<Element>& elements) {
  elements.emplace_back(element_of(wave, {&potential, 1}, member, member, profiles)).label = std::move(label);
}

/// The highest degree that a horizontal velocity along `direction` may have.
std::size_t degree_along(const FlowSpec& spec, const Direction& direction) {
  if (direction[0] == 0) return spec.degree_of(2);
  return direction[2] == 0 ? spec.degrees[0] : std::min(spec.degrees[0], spec.degree_of(2));
}

/// Horizontal fields across the wavevector, which need no flow towards the walls.
void add_toroidal(const FlowSpec& spec, Profiles& profiles, const Mode& wave, const std::string& label,
                  const Direction& direction, std::vector<Element>& elements) {
  const Potential potential = horizontal(direction, 0);
  const std::size_t highest = degree_along(spec, direction);
  for (const Profiles::Member& member : vanishing(1, profiles)) {
    if (member.degree <= highest)
      add_element(wave, potential, member, label + std::to_string(member.degree), profiles, elements);
  }
}

/// Fields with a stream function V(y): the horizontal velocity is V' along d, and v = -i (k.d) V.
void add_poloidal(const FlowSpec& spec, Profiles& profiles, const Mode& wave, const Direction& k,
                  std::vector<Element>& elements) {
  Potential potential;
  for (const Profiles::Member& member : vanishing(2, profiles)) {
    const std::size_t m = member.degree;
    if (m > spec.degrees[1]) return;
    if (m == 4 || m == spec.degrees[0] + 2 || m == spec.degree_of(2) + 2) {
      // If only one horizontal component may have degree m - 1, it carries the whole divergence.
      Direction d = k;
      for (const std::size_t c : {0, 2}) {
        if (spec.degree_of(c) + 1 < m) d.at(c) = 0;
      }
      if (d == Direction{}) return;
      d = primitive_direction(d);
      potential = horizontal(d, 1, Gaussian(0, -(k[0] * d[0] + k[2] * d[2])));
    }
    add_element(wave, potential, member, "p" + std::to_string(m), profiles, elements);
  }
}

/// Mean flows along x with no flux: the slopes of stream functions. Their tests see no mean pressure
/// gradient.
void add_without_flux(const FlowSpec& spec, Profiles& profiles, const Mode& wave,
                      std::vector<Element>& elements) {
  const Potential potential = horizontal({1, 0, 0}, 1);
  for (const Profiles::Member& member : vanishing(2, profiles)) {
    if (member.degree <= spec.degrees[0] + 1)
      add_element(wave, potential, member, "u" + std::to_string(member.degree - 1), profiles, elements);
  }
}

std::vector<Element> channel_elements(const FlowSpec& spec, Profiles& profiles, const Mode& wave) {
  std::vector<Element> elements;
  const Direction k{spec.wavenumber(wave, 1), 0, spec.wavenumber(wave, 3)};
  if (spatial_square(wave) == 0) {
    spec.flow_rate ? add_without_flux(spec, profiles, wave, elements)
                   : add_toroidal(spec, profiles, wave, "u", {1, 0, 0}, elements);
    add_toroidal(spec, profiles, wave, "w", {0, 0, 1}, elements);
  } else {
    add_toroidal(spec, profiles, wave, "t", primitive_direction({k[2], 0, -k[0]}), elements);
    add_poloidal(spec, profiles, wave, k, elements);
  }
  return elements;
}

/// The walls' own motion is y e_x, and a parabola carries a flow rate that is held.
void describe_channel(const Problem& problem, Evaluator& evaluator, FlowSpec& spec) {
  describe_navier_stokes(problem, evaluator, spec);
  Lift& lift = spec.lift;
  const auto add_along_x = [&](const Gaussian& scale, std::size_t power) {
    lift.shapes[{}].push_back({0, scale, power});
  };
  lift.is_wall_motion = !lift.amplitude.is_zero();
  if (lift.is_wall_motion) add_along_x(1, 1);
  if (!spec.flow_rate || spec.flow_rate->is_zero()) return;
  if (!lift.is_wall_motion) lift.amplitude = *spec.flow_rate;
  const std::optional<Polynomial> ratio = exact_quotient(*spec.flow_rate, lift.amplitude);
  if (!ratio || !ratio->is_constant())
    throw InputError("a parameter cannot stay symbolic in the ratio of 'flow_rate' to 'wall_velocity'",
                     problem.where("flow_rate"));
  const Gaussian peak = ratio->constant_term() * Gaussian(fraction(3, 4));
  add_along_x(peak, 0);
  add_along_x(-peak, 2);
}

/// A field across its wave moves along x unless the wave lies along x, and likewise for z.
bool channel_has_component(char label, const Mode& wave, std::size_t component) {
  return label == "upw"[component] || (label == 't' && component != 1 && wave.at(3 - component) != 0);
}

void warn_if_only_mean_flow(Discretisation& flow) {
  const auto varies = [](const Element& element) { return spatial_square(element.wave) > 0; };
  if (spatial_square(flow.spec.waves.back()) == 0 || std::ranges::any_of(flow.space.elements, varies)) return;
  flow.spec.warnings.emplace_back(
      "at this degree only the mean flow is kept: waves need 'degree' 4 in y and 3 along the walls");
}

/// Applies a linear functional, given by its value at each T_n, to the mean velocity along x.
Enclosure of_mean_profile(const VectorSpectrum& velocity, Rational (*at_degree)(std::size_t)) {
  Enclosure sum;
  const auto mean = velocity.find({});
  for (std::size_t n = 0; mean != velocity.end() && n < mean->second[0].size(); ++n)
    sum += mean->second[0][n] * Gaussian(at_degree(n));
  return sum;
}

/// The slope of T_n is n^2 at y = 1, and has the parity of n - 1.
template <int wall>
Enclosure shear_at(const VectorSpectrum& velocity) {
  return of_mean_profile(velocity, [](std::size_t n) -> Rational {
    return Rational(n * n) * (n % 2 == 0 && wall < 0 ? -1 : 1);
  });
}

Enclosure mean_shear(const VectorSpectrum& velocity) {
  return (shear_at<-1>(velocity) + shear_at<1>(velocity)) * Gaussian(Rational(1, 2));
}

Enclosure flow_rate(const VectorSpectrum& velocity) {
  return of_mean_profile(velocity,
                         [](std::size_t n) -> Rational { return 2 * chebyshev_product_mean(n, 0); });
}

}  // namespace

FlowKind channel_kind() {
  FlowKind kind = periodic_kind();
  kind.word = "channel";
  kind.title = "Channel flow";
  kind.keys.insert(kind.keys.end(), {"wall_velocity", "weight", "degree", "flow_rate"});
  kind.mean = MeanMode::if_given;
  kind.basis.y = AxisBasis::polynomial;
  kind.quantities = {{"wall_shear", mean_shear},
                     {"lower_wall_shear", shear_at<-1>},
                     {"upper_wall_shear", shear_at<1>},
                     {"flow_rate", flow_rate}};
  kind.names_fix_basis = false;  // The direction of a poloidal field depends on the degrees.
  kind.exports_to_channelflow = true;
  kind.check = warn_if_only_mean_flow;
  kind.has_component = channel_has_component;
  kind.describe = describe_channel;
  kind.elements = channel_elements;
  return kind;
}

}  // namespace triad
