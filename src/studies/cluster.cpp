#include "triad/cluster.hpp"

#include "roots/real/scheduler.hpp"
#include "roots/tracking/paths.hpp"
#include "search/start_runner.hpp"
#include "support/cluster_batch.hpp"

namespace triad {

std::string serve_paths(std::string_view request, const std::stop_token& stop) {
  return answer_batch(request, stop, [](std::string_view work, const Budget& budget) {
    if (work.starts_with(starts_request)) return serve_starts(work, budget);
    return work.starts_with(sos::attempts_request) ? sos::serve_attempts(work, budget)
                                                   : serve_tracking(work, budget);
  });
}

std::string serve_paths(std::string_view request) {
  return serve_paths(request, {});
}

}  // namespace triad
