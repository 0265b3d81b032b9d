#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

#include "triad/error.hpp"
#include "triad/limits.hpp"

namespace triad {

using Clock = std::chrono::steady_clock;

/// How many times longer work takes in this build than in a plain one. The times after which a route gives
/// way to one of a lower grade are stretched by it, so that both builds take the same routes.
#ifdef TRIAD_SANITIZED
constexpr double build_slowdown = 10;
#else
constexpr double build_slowdown = 1;
#endif

/// The limits of one call, with its clock running. `check` may be called from any thread.
class Budget {
 public:
  Budget() = default;
  explicit Budget(Limits limits);

  /// Throws `LimitError` if time or memory has run out or the caller asked to stop.
  void check() const;
  /// Whether the time has run out.
  [[nodiscard]] bool is_over() const { return deadline_ && Clock::now() >= *deadline_; }
  /// The same limits, with at most `time` of a plain build from now.
  [[nodiscard]] Budget within(Seconds time) const;
  /// A budget without limits, for putting in order what is known after a stop.
  [[nodiscard]] Budget unlimited() const;
  /// The same limits, without progress reports.
  [[nodiscard]] Budget quiet() const;
  /// The same limits, on this many threads.
  [[nodiscard]] Budget with_jobs(std::size_t jobs) const;
  /// What is left, for a call to a public function.
  [[nodiscard]] Limits remaining() const;

  [[nodiscard]] unsigned jobs() const;
  [[nodiscard]] std::optional<std::size_t> memory_bytes() const { return limits_.memory_bytes; }
  void report(const Progress& progress) const;
  void notice(const std::string& text) const { report({text, 0, 0, {}}); }

 private:
  Limits limits_;
  std::optional<Clock::time_point> deadline_;
};

/// Reports the progress of one stage, with the time left estimated from its pace.
class ProgressMeter {
 public:
  ProgressMeter(const Budget& budget, std::string stage, std::size_t total, std::size_t already_done = 0);
  void update(std::size_t done) const;

 private:
  const Budget& budget_;
  std::string stage_;
  std::size_t total_;
  std::size_t first_;
  Clock::time_point start_ = Clock::now();
};

struct MemoryUse {
  std::size_t mapped = 0;
  std::size_t resident = 0;
};

/// The sizes are in bytes, and zero if the process is gone.
[[nodiscard]] MemoryUse memory_use(pid_t process);
[[nodiscard]] LimitError memory_error();

}  // namespace triad
