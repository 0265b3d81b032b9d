#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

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

enum class EventKind { fold, pitchfork, transcritical, hopf, other };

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
};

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
  /// The values of `Bifurcations::unknowns`. Where a flow is discretised again at each value, each is
  /// multiplied
  /// by the norm of its basis field.
  std::vector<double> state;
  /// As in a `Solution`, on a branch that was followed from a saved state of a flow.
  std::optional<double> residual;
};

/// A smooth curve of real states along which the parameter increases. It passes through pitchforks and
/// crossings, and ends where it turns back, leaves the range or runs to infinity.
using Curve = std::vector<CurvePoint>;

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
};

/// The values at which real steady states appear, merge or change stability.
/// `Method::exact` and `eigen` insist on elimination, `automatic` tries it, and the others skip it.
/// At a limit it throws `LimitError`: a `Stopped<Bifurcations>` once the search has begun.
[[nodiscard]] Bifurcations bifurcations(const Problem& problem, const ParameterRange& range,
                                        const SolveOptions& options = {});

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
                                           const SolveOptions& options = {});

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
