#include "singular/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <limits>
#include <system_error>

namespace triad {
namespace {

/// The last byte of the child's output. Without one, the output is incomplete.
constexpr char returned_mark = 'R';
constexpr char failed_mark = 'F';
constexpr char no_memory_mark = 'M';
constexpr int output_number = 3;

[[noreturn]] void finish_child(std::string_view bytes, char mark) {
  const Descriptor output(output_number);
  _exit(output.write_all(bytes) && output.write_all({&mark, 1}) ? 0 : 1);
}

/// Cuts the child off from the host's files, terminal and signal handlers.
void isolate_child(pid_t parent, int output, std::optional<std::size_t> memory_limit) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  for (int number = 1; number < NSIG; ++number) static_cast<void>(std::signal(number, SIG_DFL));
  // A signal to the whole process group is the host's to handle; it then ends the child.
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) static_cast<void>(std::signal(number, SIG_IGN));
  dup2(output, output_number);
  const int nowhere = open("/dev/null", O_RDWR);
  for (int number = 0; number < output_number; ++number) dup2(nowhere, number);
  closefrom(output_number + 1);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
#ifdef __SANITIZE_ADDRESS__
  memory_limit.reset();  // The sanitizer reserves terabytes of address space.
#endif
  if (!memory_limit) return;
  // The parent watches resident memory; this catches growth between two looks.
  const rlim_t ceiling = memory_use(getpid()).mapped + *memory_limit;
  const rlimit address_space{ceiling, ceiling};
  setrlimit(RLIMIT_AS, &address_space);
}

}  // namespace

void ChildProcess::exit_out_of_memory() {
  finish_child("", no_memory_mark);
}

ChildProcess::ChildProcess(const std::function<std::string()>& work, const Budget& budget, std::string engine)
    : engine_(std::move(engine)), memory_limit_(budget.memory_bytes()) {
  budget.check();
  const pid_t parent = getpid();
  std::array<int, 2> ends{-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) == 0) process_ = fork();
  const Descriptor writing_end(ends[1]);
  output_.emplace(ends[0]);
  if (process_ < 0) {
    if (errno == ENOMEM) throw memory_error();
    throw BackendError("cannot start a process for " + engine_ + ": " +
                       std::generic_category().message(errno));
  }
  if (process_ > 0) {
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    return;
  }
  // Nothing may unwind into the host's frames, or run its exit handlers.
  try {
    isolate_child(parent, ends[1], memory_limit_);
    static_cast<void>(std::atexit([] { _exit(1); }));
    finish_child(work(), returned_mark);
  } catch (const std::bad_alloc&) {
    exit_out_of_memory();
  } catch (const LimitError&) {
    exit_out_of_memory();  // A child of its own can meet no other limit.
  } catch (const std::exception& error) {
    finish_child(error.what(), failed_mark);
  } catch (...) {
    _exit(1);
  }
}

ChildProcess::~ChildProcess() {
  if (status_) return;
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) continue;
}

bool ChildProcess::finished(Seconds patience) {
  if (status_) return true;
  pollfd output{output_->number(), POLLIN, 0};
  poll(&output, 1, static_cast<int>(patience.count() * 1000));
  const auto drain = [&] { return output_->read_all(bytes_, std::numeric_limits<std::size_t>::max()); };
  const bool closed = drain();
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process_, &clock) == 0 && clock_gettime(clock, &used) == 0) {
    processor_time_ = std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec);
  }
  int status = 0;
  const pid_t reaped = waitpid(process_, &status, closed ? 0 : WNOHANG);
  // A host that ignores SIGCHLD leaves no status; the mark on the output decides then.
  if (reaped == process_ || (reaped < 0 && errno == ECHILD)) status_ = status;
  if (status_) drain();
  if (!status_ && memory_limit_ && memory_use(process_).resident > *memory_limit_) throw memory_error();
  return status_.has_value();
}

std::string ChildProcess::result(const Budget& budget) {
  while (!finished(Seconds(0.01))) budget.check();
  const int status = status_.value_or(0);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL) {
    throw LimitError(Limit::memory,
                     engine_ + " was killed, most likely because the machine ran out of memory");
  }
  if (WIFSIGNALED(status))
    throw BackendError(fmt::format("{} crashed with signal {}", engine_, WTERMSIG(status)));
  std::string bytes = std::move(bytes_);
  if (status != 0 || bytes.empty()) {
    throw BackendError(engine_ + " ended without an answer");
  }
  const char mark = bytes.back();
  bytes.pop_back();
  if (mark == no_memory_mark) throw LimitError(Limit::memory, engine_ + " ran out of memory");
  if (mark != returned_mark) throw BackendError(engine_ + " failed: " + bytes);
  return bytes;
}

}  // namespace triad
