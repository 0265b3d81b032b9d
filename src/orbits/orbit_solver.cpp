#include "orbits/orbit_solver.hpp"

#include "orbits/shooting.hpp"

namespace triad {
namespace {

/// Without matrices, the multipliers come from steps of this tolerance too. With them, ten times as much will
/// do.
constexpr double rough_tolerance = 1e-5;
constexpr std::size_t most_shot_unknowns = 160;
/// A guess is given up after so many steps, or if the last few have hardly lowered its residual.
constexpr std::size_t most_rough_steps = 14;
constexpr std::size_t patience = 3;
/// Steps that adapt make the equations jump by their tolerance, so Newton's method stops at this multiple of
/// it.
constexpr double newton_over_steps = 30;

/// The units of a `system` come from its coefficients, and can hide a variable that swings as widely as any.
/// So a trajectory is run, and such a variable is weighted by its swing.
Metric metric_of_motion(const Dynamics& dynamics, const Budget& budget) {
  constexpr std::size_t probing_steps = 2000;
  constexpr double hidden_below = 0.05;
  Metric metric = dynamics.metric();
  if (dynamics.model().flow() != nullptr || metric.weights.size() > Dynamics::most_with_matrix) return metric;
  std::mt19937_64 random(metric.weights.size());
  const Stepper stepper(dynamics.rates(), dynamics.metric(), nullptr, rough_tolerance, budget);
  const Track track = Track::from(
      stepper, dynamics.model().within_constraints(dynamics.disturbance(1, random)), 1e12, probing_steps);
  if (track.size() < probing_steps) return metric;
  const Dense states(track.states, metric.weights.size());
  const auto swings_of = [&](std::size_t first) -> Vector {
    const auto quarter = states.middleRows(first, probing_steps / 4);
    return (quarter.colwise().maxCoeff() - quarter.colwise().minCoeff())
        .transpose()
        .cwiseProduct(metric.weights);
  };
  const Vector earlier = swings_of(probing_steps / 2);
  const Vector swings = swings_of(3 * probing_steps / 4);
  for (std::size_t j = 0; j < swings.size(); ++j) {
    // A swing that dies out or runs away tells of no orbit.
    const bool lasts = swings[j] > earlier[j] / 2 && swings[j] < 2 * earlier[j] &&
                       swings[j] > tolerance::same_root * metric.size(track.states.back());
    if (lasts && swings[j] < hidden_below * swings.maxCoeff())
      metric.weights[j] *= swings.maxCoeff() / swings[j];
  }
  return metric;
}

double default_tolerance(const FloatingModel& model) {
  if (model.size() > Dynamics::most_with_matrix) return 1e-7;
  return model.flow() != nullptr ? 1e-10 : 1e-12;
}

}  // namespace

OrbitSolver::OrbitSolver(const Dynamics& dynamics, std::optional<double> tolerance, const Budget& budget)
    : dynamics_(dynamics),
      budget_(budget),
      group_(dynamics.model().symmetries(budget), dynamics.model().rotations(),
             metric_of_motion(dynamics, budget)),
      tolerance_(tolerance.value_or(default_tolerance(dynamics.model()))) {}

std::size_t OrbitSolver::nodes() const {
  // GMRES would need as many times more products as there are nodes.
  return has_matrices() ? std::clamp<std::size_t>(most_shot_unknowns / dynamics_.model().size(), 3, 10) : 1;
}

std::shared_ptr<const Stepper> OrbitSolver::stepper(std::shared_ptr<const ImplicitPart> implicit,
                                                    double tolerance) const {
  return std::make_shared<const Stepper>(dynamics_.rates(), group_.metric(), std::move(implicit), tolerance,
                                         budget_);
}

std::shared_ptr<const Stepper> OrbitSolver::rough_stepper(const Vector& state) const {
  return stepper(dynamics_.implicit_part(state),
                 std::max((has_matrices() ? 10 : 1) * rough_tolerance, tolerance_));
}

std::shared_ptr<const Stepper> OrbitSolver::fine_stepper(const Vector& state) const {
  return stepper(dynamics_.implicit_part(state), tolerance_);
}

void OrbitSolver::add_work(const Stepper& stepper) const {
  evaluations_ += stepper.evaluations();
  linearisations_ += stepper.linearisations();
}

double OrbitSolver::work() const {
  const FloatingModel& model = dynamics_.model();
  const auto size = static_cast<double>(model.size());
  const bool has_walls = model.flow() != nullptr && model.flow()->spec.has_walls();
  const double evaluation = !has_matrices() ? (has_walls ? 2.5e-7 : 1e-7) * size
                            : model.flow() == nullptr
                                ? 8e-8 + 1e-8 * size
                                : 4e-7 + size * size * (has_walls ? 1e-10 * size : 2e-9);
  return evaluation * static_cast<double>(evaluations_) +
         (4 * evaluation + 1e-10 * size * size * size) * static_cast<double>(linearisations_);
}

std::optional<ClosedTrack> OrbitSolver::approach(const Loop& given, double longest) const {
  // Near a bifurcation, rough steps would lose an orbit that needs none, or take it for its neighbour.
  if (given.is_saved) {
    const std::shared_ptr<const Stepper> fine = fine_stepper(given.nodes[0]);
    const LoopChart chart(given, fine->rates(), group_);
    const Shooting shooting(chart, *fine, *fine, has_matrices(), most_steps_of_a_segment);
    if (shooting.values(Vector(chart.size())).norm() < rough_tolerance)
      return ClosedTrack::of(given, fine, group_, chart.extent());
  }
  const std::shared_ptr<const Stepper> rough = rough_stepper(given.nodes[0]);
  const Loop guess = on_slow_nodes(given, *rough, group_.metric());
  const auto reach = [&]() -> std::optional<ClosedTrack> {
    const LoopChart chart(guess, rough->rates(), group_);
    const double duration = guess.time / static_cast<double>(guess.nodes.size());
    const std::optional<Passage> first = rough->pass(guess.nodes[0], duration, most_steps_of_a_segment);
    if (!first) return std::nullopt;
    const Shooting shooting(chart, *rough, *rough, has_matrices(), 2000 + 10 * first->steps.size());
    NewtonMethod method{has_matrices() ? Globalisation::levenberg_marquardt : Globalisation::trust_region,
                        {newton_over_steps * rough->tolerance(), most_rough_steps},
                        0.3,
                        0.2};
    method.residual_tolerance = 10 * method.options.tolerance;
    method.linear_accuracy = 0.01;
    std::vector<double> residuals;
    method.after_step = [&](NewtonResult& result) {
      const double time = chart.loop_at(result.point).time;
      residuals.push_back(result.residual);
      const bool has_stalled =
          residuals.size() > patience && result.residual > 0.7 * residuals[residuals.size() - 1 - patience];
      return !has_stalled && time > guess.time / 3 && time < std::min(2 * guess.time, 1.25 * longest);
    };
    const NewtonResult root = newton(shooting, Vector(chart.size()), chart.metric(), method, budget_);
    const Loop loop = chart.loop_at(root.point);
    if (!root.found() || !(loop.time > guess.time / 3)) return std::nullopt;
    std::optional<ClosedTrack> closed = ClosedTrack::of(loop, rough, group_, chart.extent());
    while (std::optional<Loop> shorter = closed ? closed->shorter_loop() : std::nullopt)
      closed = ClosedTrack::of(std::move(*shorter), rough, group_, chart.extent() / 10);
    return closed;
  };
  std::optional<ClosedTrack> closed = reach();
  add_work(*rough);
  return closed;
}

std::optional<OrbitSolver::Solved> OrbitSolver::polish(const ClosedTrack& rough) const {
  const std::shared_ptr<const ImplicitPart> implicit = dynamics_.implicit_part(rough.loop().nodes[0]);
  const std::shared_ptr<const Stepper> slopes =
      stepper(implicit, std::max(tolerance_, rough_tolerance / (has_matrices() ? 100 : 1)));
  const LoopChart chart(on_slow_nodes(rough.loop(), *slopes, group_.metric()), slopes->rates(), group_);
  // The last change of the tolerance tells the error. Without matrices, that from the rough one must do.
  std::vector<double> tolerances{tolerance_};
  if (has_matrices()) tolerances.insert(tolerances.begin(), 10 * tolerance_);
  Vector point(chart.size());
  double uncertainty = 0;
  std::shared_ptr<const Stepper> fine;
  for (const double tolerance : tolerances) {
    fine = stepper(implicit, tolerance);
    const NewtonMethod method{.globalisation = Globalisation::none,
                              .options = {newton_over_steps * tolerance, 4},
                              .longest_step = 0.1};
    const NewtonResult root = newton(Shooting(chart, *fine, *slopes, has_matrices(), most_steps_of_a_segment),
                                     point, chart.metric(), method, budget_);
    add_work(*fine);
    // Near a bifurcation of the orbit, the jumps of the equations are magnified.
    const bool is_noisy =
        root.jacobians >= method.options.max_steps && root.correction < 100 * method.options.tolerance;
    if (!root.found() && !is_noisy) return std::nullopt;
    const double time = chart.loop_at(root.point).time;
    uncertainty =
        std::abs(time - chart.loop_at(point).time) + time * (is_noisy ? root.correction : tolerance);
    point = root.point;
  }
  add_work(*slopes);
  std::optional<ClosedTrack> closed = ClosedTrack::of(chart.loop_at(point), fine, group_, chart.extent());
  if (!closed) return std::nullopt;
  const std::optional<Loop> shorter = closed->shorter_loop();
  if (!shorter) return Solved{std::move(*closed), uncertainty};
  // The rough orbit was too rough to be seen to repeat itself.
  closed = ClosedTrack::of(*shorter, slopes, group_, 0);
  return closed ? polish(*closed) : std::nullopt;
}

}  // namespace triad
