#include "search/start_runner.hpp"

#include <mutex>

#include "nonlinear/quadratic_table.hpp"
#include "search/residual_descent.hpp"
#include "support/bytes.hpp"
#include "support/cluster_batch.hpp"
#include "support/parallel.hpp"

namespace triad {

static void pass_members(Archive& archive, Expression& formula) {
  std::string text = formula.text();
  archive(text);
  if (archive.is_reading()) formula = text;
}

static void pass_members(Archive& archive, Symmetry& symmetry) {
  auto& [flip, shift, where, signs] = symmetry;
  archive(flip, shift, signs);
}

static void pass_members(Archive& archive, Walls& walls) {
  auto& [at, lower, upper, both] = walls;
  archive(at, lower, upper, both);
}

/// A checkpoint's key holds a hash of these bytes, so their order must stay.
static void pass_members(Archive& archive, Problem& problem) {
  // Naming every member makes the compiler notice a new one.
  auto& [flow, force, viscosity, wavenumbers, lengths, frequency, wall_velocity, weight, travelling,
         variables, equations, round, parameters, truncation, symmetries, locations, fields, zero_mean,
         quantities, flow_rate, walls] = problem;
  auto& [max, radius2, modes, degree, harmonics, field_modes] = truncation;
  archive(flow, force, viscosity, wavenumbers, lengths, frequency, wall_velocity, weight, travelling,
          variables, equations, round, parameters, symmetries, max, radius2, modes, degree, harmonics,
          field_modes, fields, zero_mean, quantities);
  if (archive.is_reading() ? archive.has_more() : flow_rate || walls) archive(flow_rate);
  if (archive.is_reading() ? archive.has_more() : walls.has_value()) archive(walls);
}

static void pass_members(Archive& archive, Start& start) {
  archive(start.kind, start.state.point, start.state.is_new, start.subspace, start.push);
}

static void pass_members(Archive& archive, NewtonResult& root) {
  archive(root.status, root.point);
}

static void pass_members(Archive& archive, StartOutcome& outcome) {
  archive(outcome.roots, outcome.jacobians);
}

namespace {

/// A worker gets many requests on one problem, and setting that up takes longer than some of them.
std::shared_ptr<const StartRunner> runner_for(const std::string& problem, const NewtonOptions& options,
                                              const Budget& budget) {
  static std::mutex mutex;
  static std::shared_ptr<const StartRunner> last;
  const std::scoped_lock lock(mutex);
  if (!last || last->problem_bytes() != problem || last->model().options() != options)
    last = std::make_shared<const StartRunner>(Archive::unpacked<Problem>(problem), options, budget);
  return last;
}

}  // namespace

StartRunner::StartRunner(const Problem& problem, const NewtonOptions& options, const Budget& budget)
    : model_(problem, budget, options),
      problem_bytes_(Archive::pack(problem)),
      symmetries_(model_.symmetries(budget)),
      subspaces_(fixed_subspaces(symmetries_, model_.flow() == nullptr)),
      damping_(model_.damping()),
      rates_(model_.tabled_rates(QuadraticTable::most_unknowns, budget)) {}

NewtonResult StartRunner::from_afar(const Start& start, const Budget& budget) const {
  // Most steps are cut short anyway.
  constexpr double rough_step = 0.03;
  const Metric& metric = model_.metric();
  const MovingFrame frame(*rates_, model_.rotations(), metric);
  const FixedSubspace& subspace = subspaces_.at(start.subspace);
  Vector point = subspace.projected(start.state.point);
  std::size_t jacobians = 0;
  if (start.push.size() > 0) {
    // The response is largest where the equations are nearly singular, and other states lie that way.
    const auto inverse = frame.linearise(point).jacobian.inverse({rough_step, metric.weights, budget});
    const Vector response =
        subspace.projected(inverse ? (*inverse)(subspace.projected(start.push)) : start.push);
    if (const double length = metric.length(response); length > 0)
      point += metric.length(start.push) / length * response;
    ++jacobians;
  }
  NewtonMethod method{Globalisation::trust_region, model_.options()};
  if (start.kind != Start::Kind::random)
    method.options.max_steps = (method.options.max_steps + 5) / (start.kind == Start::Kind::brief ? 3 : 6);
  if (start.kind == Start::Kind::descending) {
    Descended lower = descend_residual(model_, damping_, subspace, point, budget);
    point = std::move(lower.point);
    jacobians += lower.jacobians;
  }
  method.linear_accuracy = rough_step;
  // Newton's method keeps a symmetry, but its long steps make rounding errors grow.
  method.after_step = [&](NewtonResult& result) {
    if (start.subspace > 0) result.point = subspace.projected(result.point);
    return true;
  };
  NewtonResult root = newton(frame, std::move(point), metric, method, budget);
  root.jacobians += jacobians;
  return root;
}

StartOutcome StartRunner::follow(const Start& start, const Budget& budget) const {
  if (start.kind == Start::Kind::more_damping || start.kind == Start::Kind::less_damping) {
    return follow_damping(model_, *rates_, damping_, start.state.point,
                          start.kind == Start::Kind::more_damping ? 1 : -1, budget);
  }
  NewtonResult root = start.kind == Start::Kind::guess ? model_.converge(start.state.point, budget)
                      : start.kind == Start::Kind::carried
                          ? release_new_modes(model_, *rates_, start.state, budget)
                          : from_afar(start, budget);
  StartOutcome outcomes{{}, root.jacobians};
  if (root.found()) outcomes.roots.push_back(std::move(root));
  return outcomes;
}

std::vector<StartOutcome> StartRunner::follow(std::span<const Start> starts, const Budget& budget,
                                              Cluster* cluster) const {
  const lapack::OwnThreads own_threads;
  // Dear starts come together, so they are dealt out in turn.
  const std::size_t shares = cluster != nullptr ? cluster->workers() + 1 : 1;
  std::vector<StartOutcome> outcomes(starts.size());
  const auto follow_own = [&] {
    parallel_for((starts.size() + shares - 1) / shares, budget,
                 [&](std::size_t k) { outcomes[k * shares] = follow(starts[k * shares], budget); });
  };
  const auto request_for = [&](std::size_t worker) {
    std::vector<Start> share;
    for (std::size_t k = worker + 1; k < starts.size(); k += shares) share.push_back(starts[k]);
    return std::string(starts_request) + Archive::pack(problem_bytes_, model_.options(), share);
  };
  const std::vector<std::string> replies = run_batch(cluster, request_for, follow_own, budget);
  for (std::size_t worker = 0; worker < replies.size(); ++worker) {
    auto share = Archive::unpacked<std::vector<StartOutcome>>(replies[worker]);
    for (std::size_t k = worker + 1; k < starts.size(); k += shares)
      outcomes[k] = std::move(share.at(k / shares));
  }
  return outcomes;
}

std::string serve_starts(std::string_view request, const Budget& budget) {
  std::string problem;
  NewtonOptions options;
  std::vector<Start> starts;
  Archive::unpack(request.substr(starts_request.size()), problem, options, starts);
  return Archive::pack(runner_for(problem, options, budget)->follow(starts, budget, nullptr));
}

}  // namespace triad
