#pragma once

#include "branches/event_kind.hpp"
#include "branches/family.hpp"
#include "linear/eigenvalues.hpp"
#include "nonlinear/continuation.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {

/// The eigenvalues at a point, from the right. Those of translations are left out, or count as damped.
struct Spectrum {
  Eigenvalues values;
  /// This is their rounding error.
  double noise = 0;
  /// Whether one counts as stable only because it is lost in its error.
  bool is_doubtful = false;

  [[nodiscard]] std::size_t unstable() const;
  /// Returns the modulus of the eigenvalue of this rank from zero, or infinity if there are too few.
  [[nodiscard]] double modulus(std::size_t rank) const;
  /// Returns how near a complex eigenvalue is to the imaginary axis, or NaN if there is none.
  [[nodiscard]] double pair_gap() const;
  /// Returns the eigenvalues, of either spectrum, that seem to be on the other side of the axis in the other
  /// one.
  [[nodiscard]] Eigenvalues crossing_to(const Spectrum& other) const;
  /// Whether an eigenvalue of about this frequency, or any for 0, has moved across by more than the noise.
  [[nodiscard]] bool clearly_differs(const Spectrum& other, double frequency) const;
};

struct Sample : ArcPoint {
  Spectrum spectrum;
};

/// A point of a curve, with estimates of its errors.
struct Place {
  Vector point;
  double parameter_error = 0;
  /// This is a length, and infinite if the state runs to infinity.
  double state_error = 0;

  [[nodiscard]] double parameter() const { return point.back(); }
};

/// Eigenvalues that pass the imaginary axis together, at a frequency that is 0 for real ones.
struct Crossing {
  Continuation::Zero zero;
  /// This is the direction of the step. The tangent at the zero can be that of another branch.
  Vector heading;
  double frequency;
  std::size_t count;
};

/// A step in which the parameter turns back, and by how many the unstable directions change just there.
struct Turn {
  const Sample& from;
  Continuation::Zero zero;
  const Sample& to;
  std::size_t change;
};

class BranchSystem;

/// A branch that an event leads to.
struct Birth {
  const BranchSystem* system;
  /// Points near the event, whose tangents lead away from it: one, or one on each side if the branch passes
  /// through.
  std::vector<ArcPoint> starts;
  /// The event, as a point of that system. Without it the first start is just some point of the branch.
  std::optional<Vector> origin;
  /// The number of the branch that it leaves. Near the origin, a distance may not tell the two apart.
  std::optional<std::size_t> parent;
  /// Whether no other branch leaves there, apart from copies.
  bool is_alone = false;
};

struct BranchEvent {
  Place place;
  Naming naming;
  bool oscillatory = false;
  /// These are the directions of the branches through it, if they are known and just two.
  std::vector<Vector> tangents;
  /// Whether branches may be born whose directions are not known.
  bool hides_branches = false;
  /// Whether the branch turns on one of more symmetry. Beyond that it is its own mirror image.
  bool joins = false;
  /// Whether a family has shrunk to a point here. The branch that it joins then has the event.
  bool has_shrunk = false;
  /// Whether it could not be located closely. The step may then have jumped to another branch.
  bool is_blurred = false;
  std::vector<Birth> births;
  /// Whether it may be another branch's event, seen roughly from the side.
  bool is_second_hand = false;
};

/// How the branches of one system are followed.
struct TracingRules {
  StepControl steps;
  std::size_t most_points;
  /// A state runs to infinity if it grows by this factor beyond the usual size, while the parameter moves
  /// less than the creep.
  double usual_size;
  double escape_growth;
  double settled_creep;
  /// If events are polished, a rough zero is enough, and an escape is an event. Otherwise the steps must show
  /// all there is to know, so they are watched more closely, and spectra are found several at a time.
  bool polishes;
  /// The parameter's part of a tangent has no sign below this.
  double level_tangent = tolerance::level_tangent;
};

/// The real states of a parameter family as curves, with what it takes to name their events. A point has the
/// unknowns in coordinates of the system's choice, perhaps further variables, and then the parameter.
class BranchSystem {
 public:
  explicit BranchSystem(const TracingRules& rules) : rules_(rules) {}
  BranchSystem(const BranchSystem&) = delete;
  BranchSystem& operator=(const BranchSystem&) = delete;
  virtual ~BranchSystem() = default;

  [[nodiscard]] const TracingRules& rules() const { return rules_; }
  [[nodiscard]] const CurveMetric& metric() const { return curve().metric(); }
  [[nodiscard]] virtual const Continuation& curve() const = 0;
  [[nodiscard]] virtual Vector point_of(const Vector& state, double parameter) const = 0;
  [[nodiscard]] virtual Vector state_of(const Vector& point) const = 0;
  /// The distance is between the states alone, and up to translations.
  [[nodiscard]] virtual double state_distance(const Vector& a, const Vector& b) const = 0;
  /// Returns false if a point is plainly not on the step between two others. It is quick.
  [[nodiscard]] virtual bool may_lie_between(const Vector& /*from*/, const Vector& to,
                                             const Vector& point) const {
    return state_distance(point, to) <= 3 * rules_.steps.longest;
  }
  /// Returns false if the state is seen not to move smoothly with the parameter.
  [[nodiscard]] virtual bool is_regular(const Vector& /*point*/) const { return true; }
  /// Returns how far ahead the curve seems to cease, where it could not be followed through.
  [[nodiscard]] virtual double way_to_end(const ArcPoint& /*here*/) const {
    return std::numeric_limits<double>::infinity();
  }
  /// Whether a state that has grown much, while the parameter crept, is taken to grow on without bound.
  [[nodiscard]] virtual bool may_run_away(const Vector& /*point*/) const { return true; }
  /// It is asked of a regular point.
  [[nodiscard]] virtual BranchLabel label(const Vector& /*point*/) const { return {}; }
  /// What a diagram keeps of a point. This takes no step, so it serves after a stop too.
  [[nodiscard]] virtual CurvePoint describe(const ParameterFamily& family, const Vector& point,
                                            double value) const {
    const Vector state = state_of(point);
    return {.parameter = value, .measure = family.measure(state, value), .state = state.list()};
  }
  /// It is taken in the frame that drifts with the state.
  [[nodiscard]] virtual Spectrum spectrum(const Vector& point) const = 0;
  /// These return nothing for what proves to be noise.
  [[nodiscard]] virtual std::optional<BranchEvent> classify(const Crossing& crossing) const = 0;
  [[nodiscard]] virtual std::optional<BranchEvent> classify(const Turn& turn) const = 0;

 private:
  TracingRules rules_;
};

/// The branches that leave a point of a system along a line, to both sides. The known branch passes there
/// with this heading.
[[nodiscard]] std::vector<Birth> births_along(const BranchSystem& system, const Vector& origin,
                                              const Vector& direction, const Vector& heading);

/// What happens between two samples that follow each other.
struct StepEvents {
  std::vector<BranchEvent> events;
  /// This is where the branch turns back, if it does, with the event there if one was found.
  std::optional<ArcPoint> apex;
  std::optional<BranchEvent> turn;
};

/// Locates the zeros of the test functions, which are the slope and the real parts of the eigenvalues, and
/// has the system classify them.
[[nodiscard]] StepEvents find_events(const BranchSystem& system, const Sample& from, const Sample& to,
                                     bool turns);

}  // namespace triad
