#pragma once

#include <cstddef>

/// Every threshold of branch following. None of them bears on a proved result. Lengths are those of
/// `CurveSystem`: relative to the size of the state and to the local size of the parameter.
namespace triad::tolerance {

// Sizes.

/// States are measured against themselves down to this share of a small seed, so zero can be crossed.
constexpr double floor_share = 0.2;
/// Events crowd where the parameter is small, so a relative change in it counts as this much length.
constexpr double decade_weight = 0.2;
/// Seeds from a wide range overstate the sizes near its events; beyond this many natural units they are
/// ignored.
constexpr double most_units = 10;
/// An unknown whose seeds spread over less than this share of their size is measured from among them.
constexpr double clustered = 0.5;
/// The pull of the seeds on the natural units: enough to settle those that the coefficients leave free.
constexpr double unit_prior = 1e-6;

// Steps.

/// Events that cancel within one step are missed, and the time grows as the step shrinks.
constexpr double longest_arc = 0.01;
/// No simple share of the longest, so that steps do not land on events at round values.
constexpr double first_arc = longest_arc / 7;
/// Below this a step is mostly the corrector's error, and the branch has stalled.
constexpr double shortest_arc = 1e-9;
/// A turn is approached until the step is this short, so that it is the only one in its step.
constexpr double turning_arc = 1e-3;
/// A step that the corrector moves by more of its length, or that turns further, may have changed branch.
constexpr double largest_correction = 0.1;
constexpr double smallest_cosine = 0.97;
/// A tangent whose parameter part is smaller has no direction beyond rounding.
constexpr double level_tangent = 1e-13;
/// Newton's method converges quadratically, so after a change this small the point is right to rounding.
constexpr double corrected = 1e-10;
constexpr int most_corrections = 8;
/// A chord this short is straight to rounding, and near a crossing Newton's method would only add noise.
constexpr double straight_chord = 1e-6;
/// A smaller singular value leaves too few digits for a tangent.
constexpr double regular = 1e-9;
/// Branches are followed this far past the ends of the range, to see events that lie on them.
constexpr double overshoot = 1e-6;
/// Bisection ends here. It is also the error assumed of a regular point that was not polished.
constexpr double resolution = 1e-9;
/// The parameter is stationary at a turn, so this coarse a bracket gives it to the resolution.
constexpr double turn_resolution = 3e-6;
/// Well above the error of two points of one branch, and below the gap between branches a step from a
/// crossing.
constexpr double same_state = 1e-6;
/// A singular state belongs to the branches that pass this near: the root of `same_state`, as at a fold.
constexpr double through_state = 1e-3;
/// Far enough along a new branch for it to be regular, and within a step of its birth.
constexpr double switching_arc = 3e-3;
/// Bounds on the work for a curve that never ends, or on which every step shows events.
constexpr std::size_t most_points = 50'000;
constexpr std::size_t most_branches = 5000;
constexpr int most_spectra_per_step = 300;

// Infinity.

/// A state runs to infinity if it grows by this factor, from beyond the usual size, at a settled parameter.
constexpr double escape_growth = 100;
/// The parameter has settled if it moves less than this meanwhile.
constexpr double settled_creep = 1e-7;
/// Or less than this, if the equations are by then singular to rounding.
constexpr double slow_creep = 1e-3;

// Events.

/// The rounding error of an eigenvalue, as a share of the terms of the Jacobian.
constexpr double eigenvalue_noise = 1e-14;
/// A crossing eigenvalue is complex if its imaginary part is this many times its real part.
constexpr double oscillation_ratio = 1e3;
/// A pair that crosses keeps its frequency to this share nearby; one about to turn real does not.
constexpr double steady_frequency = 0.1;
/// Singular values below this may vanish at the event, and up to so many are tried.
constexpr double nearly_null = 1e-3;
constexpr std::size_t most_null_directions = 6;
/// Polishing that moves further has found another event.
constexpr double polishing_reach = 1e-3;
/// The reduced equation is expanded to this order. If it still vanishes, the states may not be isolated.
constexpr std::size_t highest_order = 8;
/// The amplitude at which a family is looked for. A symmetry that breaks it at order 10 still shows.
constexpr double family_amplitude = 1e-3;
/// An event that resists polishing is bracketed from this distance outwards, until the signs are clear.
constexpr double first_probe = 1e-4;
/// Such an event is degenerate, so its state is known no better than a step, and its value than this.
constexpr double degenerate_state = longest_arc;
constexpr double degenerate_value = 1e-6;
/// The rounding of a polished number to a double, and of what is computed from it.
constexpr double rounding = 1e-15;
/// Measures that agree to this share are drawn as one state.
constexpr double same_measure = 1e-6;

// Polishing.

/// Polishing starts this far off, so that it converges fast only to a simple root.
constexpr double polishing_offset = 1e-8;
/// It must reach this error in so many steps. At a multiple root, a step gains a bit at most.
constexpr double polished = 1e-40;
constexpr int most_polishing_steps = 20;
/// The radius given to a polished point: a wide margin on its last step.
constexpr double polished_radius = 1e-34;
/// A multiple root is approached from this far, for so many steps. Its error is taken to be the way over
/// which the residual last fell by the gain, which overstates it up to multiplicity 20.
constexpr double approaching_offset = longest_arc;
constexpr int approaching_steps = 60;
constexpr double approaching_gain = 1e6;
/// Near a multiple root a full step can overshoot wildly.
constexpr double longest_polishing_step = 3 * longest_arc;
/// Keeps steps finite where an eigenvector is not unique; just above the rounding of the Jacobian.
constexpr double damping = 1e-14;

// Seeds.

/// Branches born where several eigenvalues vanish are sought by a solve within this distance on each side.
constexpr double neighbourhood = 1e-2;
/// Evenly spaced seeds pass over the small values of a wide range. Those get seeds in at least this ratio, at
/// most so many on each side of zero, down to this share of the parameter's natural unit.
constexpr double seed_ratio = 3;
constexpr int most_small_seeds = 10;
constexpr double smallest_seed = 0.02;
/// Events nearer than this share of their value leave no room for a regular seed between them.
constexpr double narrowest_stretch = 1e-6;

// Order.

/// Branches are sorted by their ends and their middle states, rounded to these so that noise cannot swap
/// them.
constexpr double sorted_ends = 1e-5;
constexpr double sorted_states = 1e-4;

}  // namespace triad::tolerance
