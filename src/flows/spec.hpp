#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <span>
#include "expression/jet.hpp"
#include "expression/rounding.hpp"
#include "flows/kind.hpp"
#include "spectral/modes.hpp"
#include "spectral/space.hpp"
#include "triad/error.hpp"
#include "triad/polynomial.hpp"
#include "triad/problem.hpp"

// Partial differential equations as data. Both the exact generator and the sampled one work from these.

namespace triad {

/// coefficient * exp(i wave.x) * y^power * the product of the factors, which are sorted. Here y runs from -1
/// to 1 between any walls.
struct FieldTerm {
  Polynomial coefficient;  ///< Its variables are the symbolic parameters.
  std::vector<Jet> factors;
  Mode wave{};
  std::size_t power = 0;

  /// Whether it is linear in the fields, with a constant coefficient.
  [[nodiscard]] bool acts_on_each_mode() const { return factors.size() == 1 && wave == Mode{} && power == 0; }
};

/// A sum of terms, no two of which have the same factors, wave and power.
using FieldFormula = std::vector<FieldTerm>;

/// d(inertia)/dt = rate + force. The inertia is linear, with numbers as coefficients. A constraint has none.
struct FieldEquation {
  FieldFormula inertia;
  FieldFormula rate;
  Location where{};
  /// Between typed walls: it is tested against this field of each basis field, times the weight.
  std::size_t tested_field = 0;
  Gaussian test_weight = 1;

  [[nodiscard]] bool is_constraint() const { return inertia.empty(); }
};

/// On a wall, the sum of some jets times numbers is that of some waves times numbers, and times the
/// amplitude of the lift.
struct WallCondition {
  PlaceInY wall = PlaceInY::lower;
  std::map<Jet, Gaussian> jets;
  std::map<Mode, Gaussian> waves;
  Location where{};
};

/// One component of a force: for each Fourier mode, the coefficients of 1, y, y^2 and so on.
/// They are polynomials in the symbolic parameters.
using ForceComponent = std::map<Mode, std::vector<Polynomial>>;
using Force = std::vector<ForceComponent>;

struct FlowField {
  /// A multiplier has no rate and enters only linearly, as a pressure does. It has no energy. A field that is
  /// bound has no rate either, and follows from the others by the constraints.
  enum class Role { multiplier, bound, evolving };
  std::string name;
  Role role = Role::evolving;
  bool has_mean = true;
  /// These are its waves in space, if it has fewer than the flow.
  std::optional<std::set<Mode>> waves{};
  /// Between walls: whether a uniform source holds its mean over the box at zero.
  bool is_centred = false;

  [[nodiscard]] bool has(Mode wave) const {
    wave[time_axis] = 0;
    return (has_mean || wave != Mode{}) && (!waves || waves->contains(wave));
  }
};

/// A formula whose mean is reported.
struct FlowQuantity {
  std::string name;
  FieldFormula terms;
  Polynomial denominator;
};

/// The known part of every state, such as the motion of the walls. The unknowns add to it.
struct Lift {
  Polynomial amplitude;
  /// Their profiles are numbered by the power of y.
  std::map<Mode, Shape> shapes;
  /// Whether it has y e_x, the motion of the walls. That bounds the speed of the states, and can break a
  /// symmetry which the force keeps.
  bool is_wall_motion = false;
};

/// The true wavenumber of an axis over the one in a spec, as polynomials in the symbolic parameters.
struct Stretch {
  Polynomial numerator = 1;
  Polynomial denominator = 1;
};

/// The description of a flow: its problem, checked and with every formula evaluated.
struct FlowSpec {
  Flow flow = Flow::periodic;
  TensorBasis basis;
  Weight weight = Weight::chebyshev;
  std::size_t dimensions = 1;
  std::vector<std::size_t> periodic_axes;
  std::array<Rational, 4> wavenumbers;  ///< The frequency first; zero for an axis that is not periodic.
  /// Where a symbolic parameter enters the box. The terms have these factors already, but for that of time.
  std::array<Stretch, 4> stretches;
  int harmonics = 0;
  /// Between walls: the highest degree in y of each field.
  std::vector<std::size_t> degrees;
  /// Where the walls are, and their conditions if those are typed.
  std::array<Rational, 2> walls{-1, 1};
  std::vector<WallCondition> wall_conditions;
  /// Those of the test fields. There are none unless they differ.
  std::vector<WallCondition> test_conditions;
  std::vector<Mode> waves;  ///< They are closed under negation and symmetry. Long ones come first.
  std::vector<Reflection> symmetries;

  std::vector<FlowField> fields;
  /// Each field has one equation, and one component of the force.
  std::vector<FieldEquation> equations;
  std::vector<FlowQuantity> quantities;
  /// Without time, the inertia only pairs each equation with its field, and states have no stability.
  bool has_time = true;
  /// 1, or -1 if the force stands on the other side of the equations.
  long force_sign = 1;

  /// The rates, and all that follows here, are multiplied by this, which makes them polynomials in the
  /// symbolic parameters.
  Polynomial denominator = 1;
  std::size_t parameters = 0;  ///< How many are symbolic.
  Polynomial viscosity;
  Lift lift;
  /// The flux along x, if it is held fixed. The lift carries all of it.
  std::optional<Polynomial> flow_rate;
  Force force;
  /// The waves of the coefficients that act within the truncation.
  std::set<Mode> coefficient_waves;
  /// Constants that must vanish for any state to exist.
  std::vector<Polynomial> conditions;

  bool drops_force = false;
  std::vector<std::string> warnings;

  [[nodiscard]] const FlowKind& kind() const { return kind_of(flow); }
  [[nodiscard]] bool has_multipliers() const {
    return std::ranges::count(fields, FlowField::Role::multiplier, &FlowField::role) > 0;
  }
  [[nodiscard]] bool has_walls() const { return basis.is_polynomial(y_axis); }
  [[nodiscard]] bool has_typed_walls() const { return has_walls() && kind().takes("walls"); }
  /// The directions in space.
  [[nodiscard]] std::vector<std::size_t> axes() const { return basis.axes(dimensions); }
  /// These are 0 for a field that it lacks, and in a box.
  [[nodiscard]] std::size_t degree_of(std::size_t field) const {
    return field < degrees.size() ? degrees[field] : 0;
  }
  [[nodiscard]] std::size_t highest_degree() const { return degrees.empty() ? 0 : std::ranges::max(degrees); }
  /// The highest power of y in a coefficient of the equations.
  [[nodiscard]] std::size_t highest_power() const;
  [[nodiscard]] bool uses_multiplier(const FieldFormula& formula) const;
  /// Whether it is a multiplier that stands in no constraint, as the pressure of a fluid does.
  [[nodiscard]] bool is_free_multiplier(std::size_t field) const;
  /// Whether its Galerkin equations are rates of change in time.
  [[nodiscard]] bool has_dynamics() const { return has_time && harmonics == 0; }
  /// Whether its force, a coefficient or a wall varies in time.
  [[nodiscard]] bool has_clock() const;
  /// The physical wavenumber of a mode along an axis.
  [[nodiscard]] Rational wavenumber(const Mode& wave, std::size_t axis) const {
    return wavenumbers.at(axis) * wave.at(axis);
  }
  [[nodiscard]] Rational squared_wavenumber(const Mode& wave) const;
  /// What a jet's derivatives along the periodic axes and time multiply a wave by.
  [[nodiscard]] Gaussian symbol(const Jet& jet, const Mode& wave) const;
  /// How often a jet differentiates the profile in y.
  [[nodiscard]] std::size_t profile_order(const Jet& jet) const {
    return static_cast<std::size_t>(basis.degree_of(jet.orders));
  }
  /// The terms of an equation that, with the force, add up to zero in a solution.
  [[nodiscard]] FieldFormula balance(std::size_t equation) const;
  /// The most factors of any term, and at least 1.
  [[nodiscard]] std::size_t degree() const;
  /// The highest mode number along each axis.
  [[nodiscard]] Mode reach() const;
  /// The number of coefficients in y of the force.
  [[nodiscard]] std::size_t force_length() const;
};

/// A constant of a spec, which is over its denominator.
[[nodiscard]] Gaussian value_of(const FlowSpec& spec, const Polynomial& numerator,
                                std::span<const Gaussian> parameters = {});

/// Throws `InputError` for a key that does not apply to the flow, or a bad name or `round`.
void check_keys(const Problem& problem);
/// The same problem in the terms that its kind of flow works in: with real fields, and no named formula among
/// them. Restating it again changes nothing.
[[nodiscard]] Problem restated(const Problem& problem, const std::vector<std::string>& symbolic = {});
/// Resolves the truncation and the box, without the equations.
[[nodiscard]] FlowSpec resolve_box(const Problem& problem, Evaluator& evaluator);
[[nodiscard]] FlowSpec resolve_flow(const Problem& typed, const std::vector<std::string>& symbolic,
                                    Rounding rounding = Rounding::of_coefficients);

/// All the modes up to some numbers, with a degree for each field between walls.
[[nodiscard]] Truncation box_truncation(const FlowSpec& spec, const Mode& reach,
                                        std::span<const std::size_t> degrees);

/// Whether it names its modes one by one.
[[nodiscard]] inline bool is_listed(const Truncation& truncation) {
  return !truncation.modes.empty() || !truncation.field_modes.empty();
}

/// Sets the dimensions, the periodic axes, the degrees and the waves of `spec`, whose flow is known.
/// Throws `InputError` for a truncation that is inconsistent or over the limits, before building it.
void resolve_truncation(const Problem& problem, FlowSpec& spec);

}  // namespace triad
