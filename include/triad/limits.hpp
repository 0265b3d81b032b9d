#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#pragma GCC visibility push(default)

namespace triad {

using Seconds = std::chrono::duration<double>;

/// A report from a long computation. With `total == 0` it is a notice, and `stage` is its text.
struct Progress {
  std::string stage;
  std::size_t done = 0;
  std::size_t total = 0;
  std::optional<Seconds> remaining;
};

/// What one call may spend. A call that runs out throws `LimitError`.
struct Limits {
  std::optional<Seconds> time;
  std::optional<std::size_t> memory_bytes;  ///< Resident memory of the process, or of one of its children.
  std::stop_token stop;                     ///< Interrupts the call.
  unsigned jobs = 0;                        ///< Threads; 0 means one per core.
  std::function<void(const Progress&)> progress;  ///< Called on the calling thread.
};

}  // namespace triad

#pragma GCC visibility pop
