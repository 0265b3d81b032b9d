#include "watchdog.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include "program.hpp"

namespace triad::cli {
namespace {

std::atomic<int> signals_received = 0;

/// Without allocating, since memory may be short.
std::size_t resident_bytes() {
  std::array<char, 128> text{};
  const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
  const ssize_t length = read(file, text.data(), text.size() - 1);
  close(file);
  const std::size_t space = std::string_view(text.data()).find(' ');
  if (length <= 0 || space == std::string_view::npos) return 0;
  return std::strtoull(&text.at(space), nullptr, 10) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

[[noreturn]] void give_up(std::string_view message) {
  static_cast<void>(write(STDERR_FILENO, message.data(), message.size()) < 0);
  _exit(limit_reached);
}

}  // namespace

bool was_interrupted() {
  return signals_received > 0;
}

Watchdog::Watchdog(std::optional<Seconds> time, std::optional<std::size_t> memory_bytes)
    : time_(time),
      memory_bytes_(memory_bytes),
      thread_([this](const std::stop_token& finished) { watch(finished); }) {
  for (const int number : {SIGINT, SIGTERM})
    static_cast<void>(std::signal(number, [](int /*number*/) { ++signals_received; }));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // A quota is then a write error like any other.
}

void Watchdog::note_progress() {
  last_progress_ = std::chrono::steady_clock::now() - start_;
}

void Watchdog::watch(const std::stop_token& finished) {
  constexpr Seconds grace{2};
  constexpr Seconds long_grace{10};
  constexpr std::size_t memory_grace = 48 << 20;
  Seconds interrupted_at{0};
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any timer;
  while (!timer.wait_for(lock, finished, std::chrono::milliseconds(10),
                         [&] { return finished.stop_requested(); })) {
    const Seconds elapsed = std::chrono::steady_clock::now() - start_;
    if (signals_received > 0 && interrupt_.request_stop()) interrupted_at = elapsed;
    // Tools such as timeout send one signal twice, so only a later one means impatience.
    if (signals_received > 0 && elapsed < interrupted_at + Seconds(0.2)) signals_received = 1;
    const Seconds last_progress = last_progress_;
    if (signals_received > 1 ||
        (signals_received > 0 && elapsed > std::max(interrupted_at, last_progress) + long_grace))
      give_up("triad: stopped: interrupted\n");
    if (time_ && !has_answer_ &&
        elapsed > (last_progress > *time_ ? last_progress + long_grace : *time_ + grace))
      give_up("triad: stopped: the time limit was reached\n");
    if (memory_bytes_ && resident_bytes() > *memory_bytes_ + memory_grace)
      give_up("triad: stopped: the memory limit was reached\n");
  }
}

}  // namespace triad::cli
