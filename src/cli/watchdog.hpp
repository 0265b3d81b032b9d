#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <stop_token>
#include <thread>

#include "triad/limits.hpp"

namespace triad::cli {

/// Turns SIGINT and SIGTERM into a request to stop. The library checks its limits between steps, and a single
/// step of GMP or FLINT can be long; if one overruns a limit by much, this ends the program with status 3.
class Watchdog {
 public:
  Watchdog(std::optional<Seconds> time, std::optional<std::size_t> memory_bytes);
  [[nodiscard]] std::stop_token token() const { return interrupt_.get_token(); }

 private:
  void watch(const std::stop_token& finished);

  std::optional<Seconds> time_;
  std::optional<std::size_t> memory_bytes_;
  std::stop_source interrupt_;
  std::jthread thread_;
};

}  // namespace triad::cli
