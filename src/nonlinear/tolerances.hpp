#pragma once

#include <cstddef>

/// The thresholds of Newton's method, of following branches, and of comparing states in doubles. None bears
/// on a proved result. Those that users can set are in `NewtonOptions` and `ContinuationOptions`. Lengths are
/// relative: to the size of the state, and to the local size of the parameter.
namespace triad::tolerance {

// Newton's method.

/// A value is taken for rounding below this share of what the state's size could make of it.
constexpr double rounding_residual = 1e-13;
/// That is tested once a step is this short. Then the root is singular unless the steps contract this fast.
constexpr double near_root = 1e-2;
constexpr double fast_contraction = 0.1;
/// A double root is reached to the square root of the rounding error, and old factors contract by a quarter
/// there.
constexpr double singular_step = 1e-6;
constexpr double simple_contraction = 0.2;
/// Steps with an old Jacobian converge only linearly, so they must get below this share of the tolerance.
constexpr double chord_share = 1e-4;
/// A line search gives up below this share of a step.
constexpr double smallest_share = 1.0 / 64;
/// Shorter steps would creep along the folds of the equations, which long ones cross.
constexpr double least_radius = 0.1;
/// A point that grows by this factor is given up, and steps that shrink by this one are not.
constexpr double runaway = 30;
constexpr double shrinking = 0.7;
/// This keeps least squares finite where a solution is not unique. It is just above the rounding of the
/// Jacobian.
constexpr double least_damping = 1e-14;
/// Krylov solves give a step to the first share of itself. The tangent of a curve needs the second.
constexpr double krylov_step = 1e-3;
constexpr double krylov_tangent = 1e-7;

// Continuation.

/// The corrector keeps a Jacobian while it contracts by the first, and the steps aim at the second.
constexpr double corrector_contraction = 0.6;
constexpr double aimed_contraction = 0.15;
/// The corrector may always move a guess this far.
constexpr double longest_correction = 0.1;
/// A curve that only leads to other states is followed this roughly.
constexpr double homotopy_accuracy = 1e-5;
/// A derivative along the parameter is a difference over this share of its size.
constexpr double parameter_difference = 1e-5;
/// The zero of a test function is bracketed to this share of a step.
constexpr double bracket_share = 1e-6;
/// A curve has left a singular point once the parameter has moved this much. The way is trebled so often to
/// find that, with so many Jacobians each time.
constexpr double clear_departure = 3e-7;
constexpr int growths_for_leaving = 10;
constexpr std::size_t jacobians_for_leaving = 8;

// States.

/// Two simple roots this close are one, and so are two singular ones within the second.
constexpr double same_root = 1e-8;
constexpr double same_singular_root = 1e-4;
/// A translation moves a state if it does so by this share, and a state drifts if its rates are this large.
constexpr double negligible_motion = 1e-10;
constexpr double negligible_drift = 1e-6;
/// A pair of a state vanishes below the first share of its size, and fixes a phase above the second of the
/// largest.
constexpr double vanishing_pair = 1e-9;
constexpr double pivot_share = 1e-2;
/// Two refined states have met within this, and two listed ones are copies within the second.
constexpr double refined_states_meet = 1e-7;
constexpr double listed_copies = 1e-9;
/// A saved state solves a problem within the first, or up to the second where constants are rounded.
constexpr double saved_residual = 1e-8;
constexpr double loosest_saved_residual = 1e-3;
/// Rest is measured as if it were this share of the smallest size that matters.
constexpr double rest_share = 1e-6;
/// A state has a symmetry if its image lies this near.
constexpr double symmetric_within = 1e-5;
/// An eigenvalue is neutral within this share of the largest, and a pair within this share of its frequency.
constexpr double neutral_eigenvalue = 1e-13;
constexpr double conservative_pair = 1e-12;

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

/// These are the longest steps where events are polished, and where they are named from eigenvalues.
constexpr double longest_arc = 0.01;
constexpr double longest_sampled_arc = 0.04;
/// Below these a step is mostly rounding, and the branch has stalled.
constexpr double shortest_arc = 1e-9;
constexpr double shortest_sampled_arc = 4e-7;
/// A step whose event is blurred is taken again in eighths, down to the first length. Shorter ones would only
/// slide from one branch to the other where two truly cross. A step that may have bounced off a zero goes
/// down to the second.
constexpr double shortest_for_blur = 2e-3;
constexpr double shortest_for_bounce = 1e-5;
/// A turn is approached until the step is this short, so that it is the only one in its step.
constexpr double turning_arc = 1e-3;
/// A tangent whose parameter part is smaller has no direction beyond rounding.
constexpr double level_tangent = 1e-13;
/// A smaller singular value leaves too few digits for a tangent.
constexpr double regular = 1e-9;
/// Branches are followed this far past the ends of the range, to see events that lie on them.
constexpr double overshoot = 1e-6;
/// This is the error assumed of a regular point that was not polished.
constexpr double resolution = 1e-9;
/// The parameter is stationary at a turn, so the state there is known only this well.
constexpr double turn_resolution = 3e-6;
/// Well above the error of two points of one branch, and below the gap between branches a step from a
/// crossing.
constexpr double same_state = 1e-6;
/// A singular state belongs to the branches that pass this near: the root of `same_state`, as at a fold.
constexpr double through_state = 1e-3;
/// Far enough along a new branch for it to be regular, and within a step of its birth.
constexpr double switching_arc = 3e-3;
/// Where one branch meets another, its own view of the point is rough: it may be off by this much in the
/// parameter, and by the second in the state.
constexpr double meeting_value = 1e-5;
constexpr double meeting_state = 0.02;
/// A state that was located at such a point has a symmetry if its image lies this near.
constexpr double roughly_symmetric = 1e-3;
/// This bounds the work where every step shows events.
constexpr std::size_t most_branches = 5000;

// Infinity.

/// A state runs to infinity if it grows by this factor, from beyond the usual size, at a settled parameter.
constexpr double escape_growth = 100;
/// The parameter has settled if it moves less than this meanwhile.
constexpr double settled_creep = 1e-7;
/// Or less than this, if the equations are by then singular to rounding.
constexpr double slow_creep = 1e-3;
/// Where events are not polished, rounding would make false ones. So a state is left when it doubles within
/// this.
constexpr double sampled_creep = 1e-4;
/// A growing branch is left once it swings by less than this from turn to turn.
constexpr double settled_swing = 1e-3;

// Events.

/// The rounding error of an eigenvalue, as a share of the terms of the Jacobian.
constexpr double eigenvalue_noise = 1e-14;
/// A step is halved at most so often to part crossings that cancel, and less often where spectra are dear.
constexpr int most_halvings = 300;
constexpr int most_sampled_halvings = 4;
/// A crossing eigenvalue is complex if its imaginary part is this many times its real part.
constexpr double oscillation_ratio = 1e3;
/// Eigenvalues cross together within this share of a step, unless polishing can tell them apart.
constexpr double same_share = 1e-3;
/// Rounding alone parts the branches of a pitchfork by 1e-5 or more. Beyond this they may truly be apart.
constexpr double widest_gap = 5e-4;
/// Where branches cross without a symmetry, rounding moves the crossing by about its own square root.
constexpr double unpolished_crossing = 1e-6;
/// An eigenvalue must be linear in the arclength over this distance on each side, for its event to get a
/// kind.
constexpr double transversal_within = 4e-4;
/// The measure of a state that was not polished is taken to be known to this share.
constexpr double unpolished_measure = 1e-5;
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
constexpr std::size_t most_polishing_steps = 20;
/// The radius given to a polished point: a wide margin on its last step.
constexpr double polished_radius = 1e-34;
/// A multiple root is approached from this far, for so many steps. Its error is taken to be the way over
/// which the residual last fell by the gain, which overstates it up to multiplicity 20.
constexpr double approaching_offset = longest_arc;
constexpr std::size_t approaching_steps = 60;
constexpr double approaching_gain = 1e6;
/// Near a multiple root a full step can overshoot wildly.
constexpr double longest_polishing_step = 3 * longest_arc;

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
