#include "singular/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <limits>
#include <system_error>

#include "singular/task.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// Starts a program apart from the host's terminal and signal settings. Returns 0, or the number of the
/// error.
int spawn(std::vector<std::string>& command, int input, pid_t& process) {
  std::vector<char*> arguments(command.size() + 1);
  for (std::size_t j = 0; j < command.size(); ++j) arguments[j] = command[j].data();

  posix_spawn_file_actions_t files{};
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  for (const int number : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, number, "/dev/null", O_WRONLY, 0);

  posix_spawnattr_t attributes{};
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  // A signal to the whole process group is the host's to handle; it then ends the child.
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, number);
  posix_spawnattr_setsigmask(&attributes, &signals);

  const int error = posix_spawn(&process, arguments[0], &files, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

/// A child that has died raises no SIGPIPE here; its status tells what happened.
void send_request(int socket, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t sent = send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) break;
    if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
  shutdown(socket, SHUT_WR);
}

}  // namespace

ChildProcess::ChildProcess(std::vector<std::string> command, std::string_view request, const Budget& budget,
                           std::string engine)
    : engine_(std::move(engine)), memory_limit_(budget.memory_bytes()) {
  budget.check();
  std::array<int, 2> ends{-1, -1};
  int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0 ? 0 : errno;
  socket_.emplace(ends[0]);
  if (const Descriptor far_end(ends[1]); error == 0) error = spawn(command, ends[1], process_);
  if (error == ENOMEM) throw memory_error();
  if (error != 0) {
    throw BackendError(fmt::format("cannot start {}, which runs {}: {}", printable(command[0]), engine_,
                                   std::generic_category().message(error)));
  }
  send_request(ends[0], request);
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
}

ChildProcess::~ChildProcess() {
  if (status_) return;
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) continue;
}

bool ChildProcess::finished(Seconds patience) {
  if (status_) return true;
  pollfd output{socket_->number(), POLLIN, 0};
  poll(&output, 1, static_cast<int>(patience.count() * 1000));
  const auto drain = [&] { return socket_->read_all(bytes_, std::numeric_limits<std::size_t>::max()); };
  const bool closed = drain();
  clockid_t clock{};
  timespec used{};
  if (clock_getcpuclockid(process_, &clock) == 0 && clock_gettime(clock, &used) == 0) {
    processor_time_ =
        (std::chrono::seconds(used.tv_sec) + std::chrono::nanoseconds(used.tv_nsec)) / build_slowdown;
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
  constexpr int loader_failure = 127;
  if (WEXITSTATUS(status) == loader_failure) throw BackendError(engine_ + " could not be loaded");
  if (status != 0 || bytes.empty()) throw BackendError(engine_ + " ended without an answer");
  const auto mark = static_cast<kernel::Mark>(bytes.back());
  bytes.pop_back();
  if (mark == kernel::Mark::out_of_memory) throw LimitError(Limit::memory, engine_ + " ran out of memory");
  if (mark != kernel::Mark::answered) throw BackendError(engine_ + " failed: " + bytes);
  return bytes;
}

}  // namespace triad
