#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "triad/orbits.hpp"
#include "triad/polynomial.hpp"
#include "triad/solve.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// Both ends belong to it.
struct ParameterRange {
  std::string name;
  Rational low;
  Rational high;
};

/// The last three happen to periodic orbits.
enum class EventKind { fold, pitchfork, transcritical, hopf, other, cycle_fold, period_doubling, torus };

/// The small orbits of a Hopf point lie where its pair of eigenvalues is stable, or where it is unstable.
enum class Criticality { subcritical, supercritical };

struct CurvePoint {
  double parameter = 0;
  /// This is the value of `Bifurcations::quantity`.
  double measure = 0;
  /// In floating point, where states have a stability.
  std::optional<std::size_t> unstable;
  /// At the two ends of a curve, estimates of the errors. That of the measure is infinite where the state
  /// runs to infinity.
  double parameter_uncertainty = 0;
  double measure_uncertainty = 0;
  /// The values of `Bifurcations::unknowns`; see `Bifurcations::is_normalised`.
  std::vector<double> state;
  /// As in a `Solution`, on a branch that was followed from a saved state of a flow.
  std::optional<double> residual;
  /// An orbit comes back after this time, perhaps shifted. `state` is then one of its instants, and `measure`
  /// the greatest value of the quantity along it.
  std::optional<double> period;
  std::optional<double> least;
  std::optional<double> mean;
};

struct Event {
  /// Certified if it came from elimination; a floating-point value if from following branches.
  Value value;
  EventKind kind = EventKind::other;
  /// From elimination: the irreducible polynomial, in variable 0, of which the value is a root.
  std::optional<Polynomial> minimal_polynomial;
  /// The measure (see `CurvePoint`) of each state that it happens to.
  std::vector<double> measures;
  /// Why the kind is `other`, or what else happens at a fold. Otherwise empty.
  std::string reason;
  /// For a floating-point value, an estimate of its error.
  double uncertainty = 0;
  /// The positions of the curves that pass through it or end in it.
  std::vector<std::size_t> branches;
  /// The states that it happens to, as far as they are isolated and finite.
  std::vector<CurvePoint> states;
  /// At a Hopf point: the angular frequency of the first state's pair, in the frame that moves with the
  /// state.
  std::optional<double> frequency;
  /// It is absent if the pair is repeated, if the cubic term is lost in its error, or if the states differ in
  /// it.
  std::optional<Criticality> criticality;
  /// Of the first orbit that it happens to.
  std::optional<double> period;
};

/// A smooth curve of real states along which the parameter increases. It passes through pitchforks and
/// crossings, and ends where it turns back, leaves the range or runs to infinity.
using Curve = std::vector<CurvePoint>;

enum class BranchKind { steady, travelling, periodic };

struct BranchLabel {
  BranchKind kind = BranchKind::steady;
  /// The curve stands for so many that the discrete symmetries make of it. Translates are not counted.
  std::size_t copies = 1;
};

/// Where one kind of event happens in the plane of two parameters.
struct Locus {
  /// A fold, a pitchfork or a Hopf point.
  EventKind kind = EventKind::fold;
  /// Each has the first parameter and then the second.
  std::vector<std::array<double, 2>> points;
  /// From elimination: the irreducible polynomial in variables 0 and 1 that vanishes on it.
  std::optional<Polynomial> polynomial;
};

/// An `extremum` is one of the first parameter along a locus.
enum class SpecialKind { cusp, bogdanov_takens, bautin, zero_hopf, double_hopf, extremum };

struct SpecialPoint {
  SpecialKind kind = SpecialKind::extremum;
  std::array<double, 2> values{};
  /// Estimates of their errors.
  std::array<double, 2> uncertainties{};
  /// The positions of the loci on which it was found.
  std::vector<std::size_t> loci;
  /// As in a `Solution`, for a flow.
  std::optional<double> residual;
};

/// What a diagram has besides the steady branches and their events (docs/diagrams.md).
struct DiagramOptions {
  /// Follows every branch that leaves a branch point, and theirs, and only one of each set of copies.
  bool switches = false;
  /// Follows the orbits that are born at Hopf points.
  bool orbits = false;
  /// Follows the folds, pitchforks and Hopf points in this parameter too. The range must hold its own value.
  std::optional<ParameterRange> second;
  /// The orbits of so many period doublings in a row are followed too. Each costs twice the last.
  std::size_t doublings = 3;
};

struct Bifurcations {
  ParameterRange range;
  Flow flow = Flow::system;
  /// `proved` if elimination shows that no value is missing, and otherwise `unproved`.
  Completeness completeness = Completeness::unproved;
  /// They are sorted by value, with one per value and kind.
  std::vector<Event> events;
  std::vector<Curve> curves;
  std::vector<std::string> warnings;
  /// Whether a limit ended the run before the whole range was covered.
  bool stopped = false;
  /// What the curves and events measure, as `SolveOptions::plotted` chose it.
  std::string quantity;
  /// From `follow_branch`: the size of the truncation. Otherwise 0.
  std::size_t followed_unknowns = 0;
  std::vector<std::string> unknowns;
  /// There is one for each curve.
  std::vector<BranchLabel> branches;
  /// Whether each unknown of a state is multiplied by the norm of its basis field. That is so where a flow is
  /// discretised again at each value.
  bool is_normalised = false;
  /// The problem at the truncation of the curves, where that may not be its own.
  std::optional<Problem> resized;
  std::optional<ParameterRange> second;
  std::vector<Locus> loci;
  /// They are sorted by their first value.
  std::vector<SpecialPoint> special;
};

/// The values at which real steady states appear, merge or change stability.
/// `Method::exact` and `eigen` insist on elimination, `automatic` tries it, and the others skip it.
/// With `switches`, the branches start from the states that `solve` finds at the problem's own value instead.
/// At a limit it throws `LimitError`: a `Stopped<Bifurcations>` once the search has begun.
[[nodiscard]] Bifurcations bifurcations(const Problem& problem, const ParameterRange& range,
                                        const SolveOptions& options = {}, const DiagramOptions& extent = {});

/// The one branch through a saved state, to both sides and through its folds, in floating point and at any
/// size. The state is taken to be at the problem's own value of the parameter, and is followed at the larger
/// of its truncation and the problem's. Of the options, only `limits`, `plotted`, `newton` and `continuation`
/// apply. At a limit it throws `LimitError`: a `Stopped<Bifurcations>` once the branch has begun.
[[nodiscard]] Bifurcations follow_branch(const Problem& problem, const ParameterRange& range,
                                         const Result& saved, std::size_t position,
                                         const SolveOptions& options = {});
/// The same for the branches through several states. One that passes through two of them is followed once.
[[nodiscard]] Bifurcations follow_branches(const Problem& problem, const ParameterRange& range,
                                           const Result& saved, std::span<const std::size_t> positions,
                                           const SolveOptions& options = {},
                                           const DiagramOptions& extent = {});

/// The same for the branches through saved orbits.
[[nodiscard]] Bifurcations follow_orbits(const Problem& problem, const ParameterRange& range,
                                         const Orbits& saved, std::span<const std::size_t> positions,
                                         const SolveOptions& options = {}, const DiagramOptions& extent = {});

/// A state that was taken from a diagram.
struct BranchState {
  Rational value;
  /// It has one solution, which is of the problem at that value.
  Result result;
  /// For an orbit, of which that is an instant: the time after which it comes back, perhaps shifted.
  std::optional<double> period;
};

/// The first state of an event. These two throw `InputError` if the diagram is not one of this problem.
[[nodiscard]] BranchState state_at_event(const Problem& problem, const Bifurcations& diagram,
                                         std::size_t event, const Limits& limits = {});
[[nodiscard]] BranchState state_on_branch(const Problem& problem, const Bifurcations& diagram,
                                          std::size_t branch, const Rational& value,
                                          const Limits& limits = {});

struct SweepStep {
  Rational value;
  Result result;
  /// Each solution lies on these of `Sweep::diagram.curves`: on several where branches meet.
  std::vector<std::vector<std::size_t>> branches;
};

struct Sweep {
  std::vector<SweepStep> steps;
  /// The branches, and the events as `bifurcations` finds them. Its grade is that of the events.
  Bifurcations diagram;
};

/// All real solutions at `steps` evenly spaced values, both ends included.
/// At a limit it throws `LimitError`: a `Stopped<Sweep>`, with the finished steps, once the search has begun.
[[nodiscard]] Sweep sweep(const Problem& problem, const ParameterRange& range, std::size_t steps,
                          const SolveOptions& options = {});

}  // namespace triad

#pragma GCC visibility pop
