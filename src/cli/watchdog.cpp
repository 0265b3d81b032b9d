#include "watchdog.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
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

/// This does not allocate, since memory may be short.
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
  // A closed terminal and a batch system's warning are stops too, unless nohup ignores them. They come again.
  for (const int number : {SIGHUP, SIGXCPU}) {
    if (std::signal(number, [](int /*number*/) {
          signals_received = std::max(signals_received.load(), 1);
        }) == SIG_IGN)
      static_cast<void>(std::signal(number, SIG_IGN));
  }
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // A quota is then a write error like any other.
}

void Watchdog::note_progress() {
  last_progress_ = std::chrono::steady_clock::now() - start_;
}

void Watchdog::watch(const std::stop_token& finished) {
  constexpr Seconds grace{1.5};
  // A busy machine must not cost what a run has found.
  constexpr Seconds grace_for_work{30};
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
    if (signals_received > 1) give_up("triad: stopped: interrupted\n");
    if (has_answer_) continue;
    const Seconds last_progress = last_progress_;
    const bool has_work = last_progress > Seconds(0);
    const auto is_overdue = [&](Seconds stop) {
      return elapsed > (has_work ? std::max(stop, last_progress) + grace_for_work : stop + grace);
    };
    if (signals_received > 0 && is_overdue(interrupted_at)) give_up("triad: stopped: interrupted\n");
    if (time_ && is_overdue(*time_)) give_up("triad: stopped: the time limit was reached\n");
    if (memory_bytes_ &&
        resident_bytes() > *memory_bytes_ + (has_work ? *memory_bytes_ / 2 : 0) + memory_grace)
      give_up("triad: stopped: the memory limit was reached\n");
  }
}

}  // namespace triad::cli
