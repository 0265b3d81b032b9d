#include "search/start_runner.hpp"

#include <mutex>

#include "nonlinear/quadratic_table.hpp"
#include "search/problem_bytes.hpp"
#include "support/bytes.hpp"
#include "support/cluster_batch.hpp"
#include "support/parallel.hpp"

namespace triad {
namespace {

std::string write_starts(const std::string& problem, const NewtonOptions& options,
                         std::span<const Start> starts) {
  ByteWriter writer;
  writer.put_text(problem);
  writer.put(options);
  writer.put(starts.size());
  for (const Start& start : starts) {
    writer.put(start.kind);
    writer.put_all(std::span<const double>(start.state.point));
    writer.put_all(std::span(start.state.is_new));
    writer.put(start.subspace);
  }
  return std::string(starts_request) + writer.take();
}

std::string write_finds(std::span<const StartOutcome> all) {
  ByteWriter writer;
  for (const StartOutcome& finds : all) {
    writer.put(finds.jacobians);
    writer.put(finds.roots.size());
    for (const NewtonResult& root : finds.roots) {
      writer.put(root.status);
      writer.put_all(std::span<const double>(root.point));
    }
  }
  return writer.take();
}

StartOutcome read_finds(ByteReader& reader) {
  StartOutcome finds{{}, reader.get<std::size_t>()};
  for (auto left = reader.get<std::size_t>(); left > 0; --left)
    finds.roots.push_back({reader.get<NewtonResult::Status>(), reader.get_all<double>()});
  return finds;
}

std::shared_ptr<const System> fastest_rates(const FloatingModel& model, const Budget& budget) {
  if (model.flow() == nullptr || model.rates()->degree() > 2 || model.size() > QuadraticTable::most_unknowns)
    return model.rates();
  return std::make_shared<const QuadraticTable>(*model.rates(), model.metric(), budget);
}

/// A worker gets many requests on one problem, and setting that up takes longer than some of them.
std::shared_ptr<const StartRunner> runner_for(const std::string& problem, const NewtonOptions& options,
                                              const Budget& budget) {
  static std::mutex mutex;
  static std::shared_ptr<const StartRunner> last;
  const std::scoped_lock lock(mutex);
  if (!last || last->problem_bytes() != problem || last->model().options() != options)
    last = std::make_shared<const StartRunner>(read_problem_bytes(problem), options, budget);
  return last;
}

}  // namespace

StartRunner::StartRunner(const Problem& problem, const NewtonOptions& options, const Budget& budget)
    : model_(problem, budget, options),
      problem_bytes_(write_problem_bytes(problem)),
      symmetries_(model_.flow() != nullptr
                      ? symmetries_of_flow(*model_.flow(), budget)
                      : symmetries_of_system(model_.polynomials(), model_.has_dynamics(), budget)),
      subspaces_(fixed_subspaces(symmetries_, model_.flow() == nullptr)),
      damping_(model_.damping()),
      rates_(fastest_rates(model_, budget)) {}

StartOutcome StartRunner::follow(const Start& start, const Budget& budget) const {
  if (start.kind == Start::Kind::more_damping || start.kind == Start::Kind::less_damping) {
    return follow_damping(model_, *rates_, damping_, start.state.point,
                          start.kind == Start::Kind::more_damping ? 1 : -1, budget);
  }
  NewtonResult root;
  if (start.kind == Start::Kind::guess) root = model_.converge(start.state.point, budget);
  if (start.kind == Start::Kind::carried) root = release_new_modes(model_, *rates_, start.state, budget);
  if (start.kind == Start::Kind::random) {
    // Newton's method keeps a symmetry, but its long steps make rounding errors grow.
    const FixedSubspace& subspace = subspaces_.at(start.subspace);
    NewtonMethod method{Globalisation::trust_region, model_.options()};
    method.after_step = [&](NewtonResult& result) {
      if (start.subspace > 0) result.point = subspace.projected(result.point);
      return true;
    };
    root = newton(MovingFrame(*rates_, model_.rotations(), model_.metric()),
                  subspace.projected(start.state.point), model_.metric(), method, budget);
  }
  StartOutcome finds{{}, root.jacobians};
  if (root.found()) finds.roots.push_back(std::move(root));
  return finds;
}

std::vector<StartOutcome> StartRunner::follow(std::span<const Start> starts, const Budget& budget,
                                              Cluster* cluster) const {
  const lapack::OwnThreads own_threads;
  // Dear starts come together, so they are dealt out in turn.
  const std::size_t shares = cluster != nullptr ? cluster->workers() + 1 : 1;
  std::vector<StartOutcome> finds(starts.size());
  const auto follow_own = [&] {
    parallel_for((starts.size() + shares - 1) / shares, budget,
                 [&](std::size_t k) { finds[k * shares] = follow(starts[k * shares], budget); });
  };
  const auto request_for = [&](std::size_t worker) {
    std::vector<Start> share;
    for (std::size_t k = worker + 1; k < starts.size(); k += shares) share.push_back(starts[k]);
    return write_starts(problem_bytes_, model_.options(), share);
  };
  const std::vector<std::string> replies = run_batch(cluster, request_for, follow_own, budget);
  for (std::size_t worker = 0; worker < replies.size(); ++worker) {
    ByteReader reader(replies[worker]);
    for (std::size_t k = worker + 1; k < starts.size(); k += shares) finds[k] = read_finds(reader);
  }
  return finds;
}

std::string serve_starts(std::string_view request, const Budget& budget) {
  const lapack::OwnThreads own_threads;
  ByteReader reader(request.substr(starts_request.size()));
  const std::string problem = reader.get_text();
  const std::shared_ptr<const StartRunner> runner = runner_for(problem, reader.get<NewtonOptions>(), budget);
  std::vector<Start> starts;
  for (auto left = reader.get<std::size_t>(); left > 0; --left)
    starts.push_back({reader.get<Start::Kind>(),
                      {reader.get_all<double>(), reader.get_all<char>()},
                      reader.get<std::size_t>()});
  return write_finds(runner->follow(starts, budget, nullptr));
}

}  // namespace triad
