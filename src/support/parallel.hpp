#pragma once

#include <cstddef>
#include <functional>

#include "support/budget.hpp"

namespace triad {

/// Calls `work(i)` for each i below `count` on the budget's threads, checking the budget before each call.
/// The first exception stops the rest and is rethrown. Want of memory becomes a `LimitError`, so that what
/// is known is kept.
void parallel_for(std::size_t count, const Budget& budget, const std::function<void(std::size_t)>& work);

/// The same, with reports of progress from the calling thread.
void parallel_for(std::size_t count, const Budget& budget, const std::string& stage,
                  const std::function<void(std::size_t)>& work);

/// The same budget, on one thread if the caller is itself one of several in a `parallel_for`.
[[nodiscard]] Budget unless_nested(const Budget& budget);

}  // namespace triad
