#include "roots/tracking/paths.hpp"

#include "roots/tracking/tracker.hpp"
#include "support/bytes.hpp"
#include "support/cluster_batch.hpp"
#include "support/parallel.hpp"
#include "support/registers.hpp"

namespace triad {
namespace {

template <template <std::size_t> class Real>
void drain_in(PathQueue& queue) {
  if (queue.settings.most_lanes < 2) return Tracker<Real<1>>(queue).run();
  with_widest_registers(queue.settings.most_lanes * sizeof(double),
                        [&]<std::size_t Bytes> { Tracker<Real<Bytes / sizeof(double)>>(queue).run(); });
}

void drain_paths(PathQueue& queue) {
  queue.settings.precise ? drain_in<Twofold>(queue) : drain_in<Plain>(queue);
}

Endpoints track_here(const Homotopy& homotopy, std::span<const Complex> starts,
                     const TrackerSettings& settings, const Budget& budget) {
  const std::size_t count = starts.size() / homotopy.unknowns;
  Endpoints endpoints{ComplexVector(starts.size()), std::vector<PathEnd>(count)};
  PathQueue queue{homotopy, starts, settings, budget, endpoints};
  constexpr std::size_t paths_worth_a_thread = 16;
  parallel_for(std::min<std::size_t>(budget.jobs(), 1 + count / paths_worth_a_thread), budget,
               [&](std::size_t) { drain_paths(queue); });
  return endpoints;
}

}  // namespace

static void pass_members(Archive& archive, Homotopy& homotopy) {
  auto& [unknowns, gamma, monomials, jacobian_monomials, values, jacobian] = homotopy;
  archive(unknowns, gamma, monomials, jacobian_monomials, values, jacobian);
}

std::string serve_tracking(std::string_view request, const Budget& budget) {
  Homotopy homotopy;
  ComplexVector starts;
  TrackerSettings settings;
  Archive::unpack(request, homotopy, starts, settings);
  const Endpoints endpoints = track_here(homotopy, starts, settings, budget);
  return Archive::pack(endpoints.points, endpoints.ends);
}

Endpoints track_paths(const Homotopy& homotopy, std::span<const Complex> starts,
                      const TrackerSettings& settings, const Budget& budget, Cluster* cluster) {
  if (cluster == nullptr) return track_here(homotopy, starts, settings, budget);
  const std::size_t shares = cluster->workers() + 1;
  const auto share = [&](std::size_t number) {
    const auto boundary = [&](std::size_t k) {
      return k * (starts.size() / homotopy.unknowns) / shares * homotopy.unknowns;
    };
    return starts.subspan(boundary(number), boundary(number + 1) - boundary(number));
  };
  Endpoints endpoints;
  const auto request_for = [&](std::size_t worker) {
    return Archive::pack(homotopy, ComplexVector(share(worker + 1).begin(), share(worker + 1).end()),
                         settings);
  };
  for (const std::string& reply : run_batch(
           cluster, request_for, [&] { endpoints = track_here(homotopy, share(0), settings, budget); },
           budget)) {
    Endpoints more;
    Archive::unpack(reply, more.points, more.ends);
    std::ranges::copy(more.points, std::back_inserter(endpoints.points));
    std::ranges::copy(more.ends, std::back_inserter(endpoints.ends));
  }
  return endpoints;
}

}  // namespace triad
