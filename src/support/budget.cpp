#include "support/budget.hpp"

#include <fcntl.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>

#include "support/descriptor.hpp"

namespace triad {
namespace {

Clock::time_point after(Seconds time) {
  const Seconds century(3.2e9);  // Longer times would overflow the clock.
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(std::min(time, century));
}

}  // namespace

Budget::Budget(Limits limits) : limits_(std::move(limits)) {
  if (limits_.time) deadline_ = after(*limits_.time);
}

void Budget::check() const {
  if (limits_.stop.stop_requested()) throw LimitError(Limit::interrupt, "interrupted");
  if (!deadline_ && !limits_.memory_bytes) return;
  const Clock::time_point now = Clock::now();
  if (deadline_ && now >= *deadline_) throw LimitError(Limit::time, "the time limit was reached");
  // Asking the kernel costs far more than reading the clock.
  thread_local Clock::time_point next_look;
  if (!limits_.memory_bytes || now < next_look) return;
  if (memory_use(getpid()).resident > *limits_.memory_bytes) throw memory_error();
  next_look = now + std::chrono::milliseconds(5);
}

Budget Budget::within(Seconds time) const {
  Budget shorter = *this;
  shorter.deadline_ = std::min(after(time * build_slowdown), deadline_.value_or(Clock::time_point::max()));
  return shorter;
}

Budget Budget::unlimited() const {
  Budget free;
  free.limits_.jobs = limits_.jobs;
  return free;
}

Budget Budget::quiet() const {
  Budget silent = *this;
  silent.limits_.progress = nullptr;
  return silent;
}

Budget Budget::with_jobs(std::size_t jobs) const {
  Budget shared = *this;
  shared.limits_.jobs = static_cast<unsigned>(std::max<std::size_t>(jobs, 1));
  return shared;
}

Limits Budget::remaining() const {
  Limits left = limits_;
  if (deadline_) left.time = *deadline_ - Clock::now();
  return left;
}

unsigned Budget::jobs() const {
  if (limits_.jobs > 0) return limits_.jobs;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&allowed));
}

void Budget::report(const Progress& progress) const {
  if (limits_.progress) limits_.progress(progress);
}

ProgressMeter::ProgressMeter(const Budget& budget, std::string stage, std::size_t total,
                             std::size_t already_done)
    : budget_(budget), stage_(std::move(stage)), total_(total), first_(already_done) {}

void ProgressMeter::update(std::size_t done) const {
  if (done <= first_) return;
  const Seconds spent = Clock::now() - start_;
  const double share_left = static_cast<double>(total_ - done) / static_cast<double>(done - first_);
  budget_.report({stage_, done, total_, spent * share_left});
}

MemoryUse memory_use(pid_t process) {
  // Without a stream, which would read the numbers by the host's locale.
  const Descriptor file(open(("/proc/" + std::to_string(process) + "/statm").c_str(), O_RDONLY | O_CLOEXEC));
  std::string text;
  if (!file.read_all(text, 1024) || text.empty()) return {};
  const char* end = text.data() + text.size();
  MemoryUse pages;
  const char* space = std::from_chars(text.data(), end, pages.mapped).ptr;
  if (space != end) std::from_chars(space + 1, end, pages.resident);
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return {pages.mapped * page, pages.resident * page};
}

LimitError memory_error() {
  return {Limit::memory, "the memory limit was reached"};
}

}  // namespace triad
