#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <optional>
#include <stop_token>
#include <thread>

#include "triad/limits.hpp"

namespace triad::cli {

/// Whether a `Watchdog` has seen a signal to stop.
[[nodiscard]] bool was_interrupted();

/// Turns SIGINT, SIGTERM, SIGHUP and SIGXCPU into a request to stop. The library checks its limits between
/// steps, and a single step of GMP or FLINT can be long; if one overruns a limit by much, this ends the
/// program with status 3.
class Watchdog {
 public:
  Watchdog(std::optional<Seconds> time, std::optional<std::size_t> memory_bytes);
  [[nodiscard]] std::stop_token token() const { return interrupt_.get_token(); }
  /// A run that has made progress has something to write after a stop, and gets far longer for it.
  void note_progress();
  /// A limit must not cost an answer that only remains to be written.
  void note_answer() { has_answer_ = true; }

 private:
  void watch(const std::stop_token& finished);

  std::optional<Seconds> time_;
  std::optional<std::size_t> memory_bytes_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<Seconds> last_progress_ = Seconds(0);
  std::atomic<bool> has_answer_ = false;
  std::stop_source interrupt_;
  std::jthread thread_;
};

}  // namespace triad::cli
