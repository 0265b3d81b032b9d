#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "roots/real/attempt.hpp"
#include "roots/real/cost.hpp"
#include "roots/roots.hpp"

namespace triad::sos {

struct Task {
  Setting setting;
  /// Its name in the checkpoint.
  std::string key;
};

/// Takes the outcome of task k, from any thread. The checkpoint keeps it as this leaves it.
using Receiver = std::function<void(std::size_t k, Outcome& outcome)>;

/// Runs an attempt on each task, over the threads and the cluster, and reports progress. The checkpoint keeps
/// the outcomes, and the attempts that are under way. No outcome depends on how work is shared.
void attempt_all(std::vector<Task> tasks, const Receiver& receive, const Cost& cost, const Search& search);

/// What starts a request to another process for a few seconds of attempts, and the answer to one.
constexpr std::string_view attempts_request = "attempts";
[[nodiscard]] std::string serve_attempts(std::string_view request, const Budget& budget);

}  // namespace triad::sos
