// The channel: divergence-free fields that vanish on the walls, and their test fields.

#include <algorithm>

#include "algebra/polynomial_tools.hpp"
#include "flows/decoder.hpp"
#include "flows/kinds/navier_stokes.hpp"

namespace triad {
namespace {

/// The highest degree that a horizontal velocity along `direction` may have.
std::size_t degree_along(const FlowSpec& spec, const Direction& direction) {
  if (direction[0] == 0) return spec.degrees[2];
  return direction[2] == 0 ? spec.degrees[0] : std::min(spec.degrees[0], spec.degrees[2]);
}

/// Horizontal fields across the wavevector, which need no flow towards the walls.
void add_toroidal(const FlowSpec& spec, const Profiles& profiles, const Mode& wave, const std::string& label,
                  const Direction& direction, std::vector<Element>& elements) {
  const SharedNumber along_x(direction[0]);
  const SharedNumber along_z(direction[2]);
  for (std::size_t m = 2; m <= degree_along(spec, direction); ++m) {
    const Shape shape{Factor{along_x, profiles.no_slip(m)}, Factor{}, Factor{along_z, profiles.no_slip(m)}};
    elements.push_back({wave, label + std::to_string(m), shape, shape});
  }
}

/// Fields with a stream function V(y): the horizontal velocity is V' along d, and v = -i (k.d) V.
void add_poloidal(const FlowSpec& spec, const Profiles& profiles, const Mode& wave, const Direction& k,
                  std::vector<Element>& elements) {
  std::array<SharedNumber, 3> scales;
  for (std::size_t m = 4; m <= spec.degrees[1]; ++m) {
    if (m == 4 || m == spec.degrees[0] + 2 || m == spec.degrees[2] + 2) {
      // If only one horizontal component may have degree m - 1, it carries the whole divergence.
      Direction d = k;
      for (const std::size_t c : {0, 2}) {
        if (spec.degrees.at(c) + 1 < m) d.at(c) = 0;
      }
      if (d == Direction{}) return;
      d = primitive_direction(d);
      scales = {d[0], Gaussian(0, -(k[0] * d[0] + k[2] * d[2])), d[2]};
    }
    const auto shape = [&](Profiles::Id slope) {
      return Shape{Factor{scales[0], slope}, Factor{scales[1], profiles.clamped(m)},
                   Factor{scales[2], slope}};
    };
    elements.push_back({wave, "p" + std::to_string(m), shape(profiles.derivative(profiles.clamped(m))),
                        shape(profiles.weighted_slope(m))});
  }
}

/// Mean flows along x with no flux: the slopes of stream functions. Their tests see no mean pressure
/// gradient.
void add_without_flux(const FlowSpec& spec, const Profiles& profiles, const Mode& wave,
                      std::vector<Element>& elements) {
  const SharedNumber one(1);
  for (std::size_t m = 3; m <= spec.degrees[0]; ++m) {
    elements.push_back({wave,
                        "u" + std::to_string(m),
                        {Factor{one, profiles.derivative(profiles.clamped(m + 1))}, {}, {}},
                        {Factor{one, profiles.weighted_slope(m + 1)}, {}, {}}});
  }
}

std::vector<Element> channel_elements(const FlowSpec& spec, const Profiles& profiles, const Mode& wave) {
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
  const auto add_along_x = [&](const Gaussian& scale, Profiles::Id profile) {
    lift.shapes.emplace(Mode{}, Shape(spec.dimensions))->second[0] = {scale, profile};
  };
  lift.is_wall_motion = !lift.amplitude.is_zero();
  if (lift.is_wall_motion) add_along_x(1, Profiles::linear);
  if (!spec.flow_rate || spec.flow_rate->is_zero()) return;
  if (!lift.is_wall_motion) lift.amplitude = *spec.flow_rate;
  const std::optional<Polynomial> ratio = exact_quotient(*spec.flow_rate, lift.amplitude);
  if (!ratio || !ratio->is_constant())
    throw InputError("a parameter cannot stay symbolic in the ratio of 'flow_rate' to 'wall_velocity'",
                     problem.where("flow_rate"));
  add_along_x(ratio->constant_term() * Gaussian(fraction(3, 4)), Profiles::parabola);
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
  kind.mean = MeanMode::always;
  kind.basis.y = AxisBasis::polynomial;
  kind.quantities = {{"wall_shear", mean_shear},
                     {"lower_wall_shear", shear_at<-1>},
                     {"upper_wall_shear", shear_at<1>},
                     {"flow_rate", flow_rate}};
  kind.names_fix_basis = false;  // The direction of a poloidal field depends on the degrees.
  kind.waits_for_proof = true;   // The published low-order models of shear flow are worth it.
  kind.exports_to_channelflow = true;
  kind.check = warn_if_only_mean_flow;
  kind.has_component = channel_has_component;
  kind.describe = describe_channel;
  kind.elements = channel_elements;
  return kind;
}

}  // namespace triad
