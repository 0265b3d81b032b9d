#include "branches/tracing/sampled_branches.hpp"

#include "nonlinear/tolerances.hpp"
#include "symmetry/fixed_frame.hpp"

namespace triad {
namespace {

TracingRules sampling_rules(const ContinuationOptions& options, double usual_size, const Metric& metric,
                            std::span<const Seed> seeds) {
  for (const Seed& seed : seeds) usual_size = std::max(usual_size, metric.size(seed.state));
  const StepControl steps{.longest = options.max_step.value_or(tolerance::longest_sampled_arc),
                          .shortest = options.min_step.value_or(tolerance::shortest_sampled_arc),
                          .accuracy = options.tolerance,
                          .exact_tangents = true};
  return {steps, options.max_points.value_or(2000), 5 * usual_size, 2, tolerance::sampled_creep, false};
}

/// Returns the right and left null vectors of a nearly singular matrix, by inverse iteration. The shift keeps
/// it regular.
std::optional<std::pair<Vector, Vector>> null_vectors(Jacobian matrix) {
  const double shift = tolerance::least_damping * matrix.row_sizes(Vector(matrix.rows(), 1)).norm() + 1e-100;
  Vector left;
  std::vector<Jacobian::Entry> diagonal;
  for (std::size_t j = 0; j < matrix.rows(); ++j) {
    diagonal.push_back({j, j, shift});
    left.push_back(std::sin(static_cast<double>(j * j + 1)));
  }
  matrix.add(std::move(diagonal));
  const std::optional<Jacobian::Product> backward = matrix.transposed().inverse();
  const std::optional<Jacobian::Product> forward = std::move(matrix).inverse();
  if (!forward || !backward) return std::nullopt;
  for (int step = 0; step < 2; ++step) left = (*backward)((*forward)(left).normalized()).normalized();
  return std::pair<Vector, Vector>((*forward)(left).normalized(), left);
}

/// The turn is away from any branch of more symmetry.
Naming name_plain_turn(const BranchSystem& system, const Turn& turn) {
  const auto least_at = [&, &apex = turn.zero](double share) {
    const Vector guess = apex.point + share * tolerance::transversal_within * apex.tangent;
    return system.spectrum(system.curve().correct(guess, apex.tangent).value_or(apex).point).modulus(0);
  };
  // At a plain fold the eigenvalue is linear in the arclength. It is cubic where a double branch passes too.
  if (least_at(1) > 5 * least_at(0.5)) return name_singular_state(LocalShape::degenerate);
  const double swing = std::max(std::abs(turn.from.parameter() - turn.zero.value),
                                std::abs(turn.to.parameter() - turn.zero.value));
  if (swing <= turn.zero.uncertainty)
    return other_event("the branch is too steep to tell whether it turns back");
  return turn.change % 2 == 1 ? name_singular_state(LocalShape::one_branch)
                              : other_event("the branch turns back, and no single eigenvalue passes zero");
}

}  // namespace

SampledBranches::SampledBranches(const FamilyModel& model, std::span<const Seed> seeds,
                                 const ContinuationOptions& options, bool switches)
    : BranchSystem(sampling_rules(options, model.model().sizes().most, model.metric(), seeds)),
      model_(model),
      switches_(switches),
      rates_(model.varying()),
      symmetries_(model.family(), metric_, model.budget()),
      frame_(*rates_, symmetries_.rotations(), metric_),
      curve_(frame_, model.curve_metric(metric_), rules().steps, model.budget()) {}

double SampledBranches::state_distance(const Vector& a, const Vector& b) const {
  if (switches_) return model_.group().distance(state_of(b), state_of(a), 4 * rules().steps.longest);
  return metric_.distance(a, symmetries_.aligned(b, a));
}

Vector SampledBranches::point_of(const Vector& state, double parameter) const {
  Vector point = state;
  point.push_back(parameter);
  return point;
}

BranchLabel SampledBranches::label(const Vector& point) const {
  return {rotations().drift(*rates_, point, metric_) ? BranchKind::travelling : BranchKind::steady,
          switches_ ? model_.group().copies(state_of(point), tolerance::symmetric_within) : 1};
}

Spectrum SampledBranches::spectrum(const Vector& point) const {
  return {
      eigenvalues_of(metric_.balanced(frame_.linearise(point).jacobian), along_branches, model_.budget())};
}

BranchEvent SampledBranches::event_at(const Continuation::Zero& zero, Naming naming) const {
  const double scale = metric().parameter_size(zero.value);
  BranchEvent event{.place = {point_of(state_of(zero.point), zero.value), zero.uncertainty, zero.gap},
                    .is_blurred = zero.gap > tolerance::widest_gap};
  event.naming = event.is_blurred
                     ? other_event("it could not be located closely, and the branch may be another beyond it")
                     : std::move(naming);
  const EventKind kind = event.naming.kind;
  const double least = event.is_blurred ? rules().steps.longest
                       : kind == EventKind::other || kind == EventKind::transcritical
                           ? tolerance::unpolished_crossing
                           : 0;
  event.place.parameter_error = std::max(zero.uncertainty, least * scale);
  event.is_second_hand = kind == EventKind::other;
  event.hides_branches = kind != EventKind::fold && kind != EventKind::hopf;
  return event;
}

/// Whether the equation along the left null vector has a term in the square of the amplitude, which clearly
/// outweighs the odd terms and rounding. Then the other branch passes through too.
bool SampledBranches::has_quadratic_term(const Vector& point, const Vector& direction,
                                         const Vector& left_null) const {
  const auto reduced = [&](double amplitude) {
    return left_null.dot(frame_.values(point + amplitude / metric().length(direction, point) * direction));
  };
  const double centre = reduced(0);
  const auto even_part = [&](double size) { return reduced(size) + reduced(-size) - 2 * centre; };
  constexpr double amplitude = 4e-3;
  const double even = even_part(amplitude);
  return std::abs(even) > 2 * std::abs(reduced(amplitude) - reduced(-amplitude)) &&
         std::abs(even - 4 * even_part(amplitude / 2)) < std::abs(even) / 100;
}

/// Whether the eigenvalue passes zero at a finite rate. Where branches touch or end in a cusp it does not,
/// and neither does one that is mere rounding.
bool SampledBranches::is_transversal(const Crossing& crossing, const Vector& direction,
                                     const Vector& left_null) const {
  const Vector& point = crossing.zero.point;
  const Vector step =
      tolerance::transversal_within / metric().length(crossing.heading, point) * crossing.heading;
  // The damping of a moving frame would add a term of second order, which is large in a stiff problem.
  const FixedFrame frame(rotations(), metric_, point, 0);
  Vector rates;
  for (const double share : {-1.0, -0.5, 0.5, 1.0}) {
    const std::optional<ArcPoint> near = curve_.correct(point + share * step, step);
    if (!near) return false;
    rates.push_back(left_null.dot(frame.linearise(*rates_, near->point).jacobian.times(direction)) / share);
  }
  return rates.maxCoeff() - rates.minCoeff() < std::abs(rates.mean()) / 4;
}

/// One real eigenvalue passes zero here, and the branch goes on.
Naming SampledBranches::name_branching(const Crossing& crossing) const {
  const std::string no_symmetry = "a real eigenvalue passes zero, and no symmetry shows what is born";
  const Continuation::Zero& zero = crossing.zero;
  const auto null = null_vectors(metric_.balanced(frame_.linearise(zero.point).jacobian));
  if (!null) return other_event(no_symmetry);
  const Vector direction = point_of(null->first.cwiseQuotient(metric_.weights), 0);
  const Vector left_null = null->second.cwiseProduct(metric_.weights);
  if (!is_transversal(crossing, direction, left_null))
    return other_event("a real eigenvalue changes sign, and is not seen to pass zero at a finite rate");
  if (!symmetries_.reverse(direction, zero.point))
    return has_quadratic_term(zero.point, direction, left_null) ? name_singular_state(LocalShape::crossing, 2)
                                                                : other_event(no_symmetry);
  // A mode that has no nonlinear terms of its own has any amplitude at this one value. Others may need far
  // more than the state's own size to show theirs, as rolls do beside a small difference of temperature.
  bool is_isolated = false;
  for (const double size : {1, 10, 100}) {
    const std::optional<ArcPoint> born = curve_.correct(
        zero.point + size * tolerance::longest_arc / metric().length(direction, zero.point) * direction,
        direction);
    is_isolated = born ? std::abs(born->parameter() - zero.value) > zero.uncertainty : size == 1;
    if (is_isolated) break;
  }
  return name_singular_state(is_isolated ? LocalShape::crossing : LocalShape::not_isolated, 3);
}

std::optional<BranchEvent> SampledBranches::classify(const Crossing& crossing) const {
  const bool oscillates = crossing.frequency > 0;
  if (oscillates && !model_.model().has_dynamics()) return std::nullopt;
  BranchEvent event =
      event_at(crossing.zero, oscillates           ? Naming{EventKind::hopf, {}}
                              : crossing.count > 1 ? name_singular_state(LocalShape::several_null_directions)
                                                   : name_branching(crossing));
  event.oscillatory = oscillates;
  if (switches_ && !event.is_blurred) switch_at(crossing, event);
  return event;
}

/// Returns nothing if the turn is not seen to lie on a branch of more symmetry.
std::optional<Naming> SampledBranches::name_joint(const Turn& turn) const {
  const auto& [from, zero, to, change] = turn;
  const auto drift_at = [&](const ArcPoint& here) {
    return Vector(rotations().drift(*rates_, here.point, metric_).value_or(std::array<double, 4>{}));
  };
  // The amplitude of a travelling wave passes zero if its rates change sign and its speed does not.
  if (drift_at(from).dot(drift_at(to)) > 0 &&
      metric_.dot(rates_->values(from.point), rates_->values(to.point)) < 0) {
    const bool early = zero.share < 0.5;
    const Vector far = drift_at(early ? to : from);
    const std::optional<ArcPoint> halfway = curve_.between(from, to, (zero.share + (early ? 1 : 0)) / 2);
    if (halfway && (drift_at(*halfway) - far).norm() < far.norm() / 4) return Naming{EventKind::hopf, {}};
    return other_event("a travelling wave dies out, and its speed may vanish with it");
  }
  if (symmetries_.are_gained(from.point, zero.point, to.point))
    return name_singular_state(LocalShape::crossing, 3);
  return std::nullopt;
}

std::optional<BranchEvent> SampledBranches::classify(const Turn& turn) const {
  const std::optional<Naming> joint = turn.change % 2 == 0 ? name_joint(turn) : std::nullopt;
  const bool is_multiple = spectrum(turn.zero.point).modulus(1) <
                           std::max(turn.from.spectrum.modulus(1), turn.to.spectrum.modulus(1)) / 100;
  BranchEvent event =
      event_at(turn.zero, is_multiple ? name_singular_state(LocalShape::several_null_directions)
                          : joint     ? *joint
                                      : name_plain_turn(*this, turn));
  event.joins = joint.has_value();
  event.is_second_hand = event.naming.kind != EventKind::fold;
  if (switches_ && event.is_second_hand) find_joined_branch(event);
  return event;
}

}  // namespace triad
