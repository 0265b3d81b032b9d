#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/budget.hpp"
#include "triad/cluster.hpp"

namespace triad {

/// Sends each worker of the cluster, if there is one, its request with what is left of the budget, does this
/// process's own share, and returns the replies. If any of them fails or meets a limit, that is thrown, but
/// only once every request is answered.
[[nodiscard]] std::vector<std::string> run_batch(
    Cluster* cluster, const std::function<std::string(std::size_t worker)>& request_for,
    const std::function<void()>& own_share, const Budget& budget);

/// The worker's side: unpacks the limits for `serve`, and packs what it returns or throws.
[[nodiscard]] std::string answer_batch(std::string_view message, const std::stop_token& stop,
                                       std::string (*serve)(std::string_view request, const Budget& budget));

}  // namespace triad
