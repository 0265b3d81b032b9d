#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "roots/real/cost.hpp"
#include "roots/real/relaxation/attempt.hpp"
#include "roots/roots.hpp"

namespace triad::sos {

/// Runs an attempt on each setting, over the threads and the cluster, in slices of a few seconds. Between
/// slices it reports progress and keeps outcomes in the checkpoint. No outcome depends on how work is shared.
/// If it throws `LimitError`, the outcomes that are set are good.
void attempt_all(std::vector<Setting> settings, std::vector<std::optional<Outcome>>& outcomes,
                 const Cost& cost, const Search& search);

/// What starts a request to another process for a slice of attempts, and the answer to one.
constexpr std::string_view attempts_request = "attempts";
[[nodiscard]] std::string serve_attempts(std::string_view request, const Budget& budget);

}  // namespace triad::sos
