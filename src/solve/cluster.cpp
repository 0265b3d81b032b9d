#include "triad/cluster.hpp"

#include "solve/real/scheduler.hpp"
#include "solve/tracking/paths.hpp"

namespace triad {

std::string serve_paths(std::string_view request) {
  return request.starts_with(sos::attempts_request) ? sos::serve_attempts(request) : serve_tracking(request);
}

}  // namespace triad
