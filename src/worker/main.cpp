// The program that the library starts for each call to libsingular or mathicgb. It does one task.

#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <malloc.h>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <limits>

#include "support/budget.hpp"
#include "support/descriptor.hpp"
#include "triad/error.hpp"
#include "worker/kernel.hpp"

namespace triad::kernel {
namespace {

/// The worker's end of its socket to the library is its standard input.
const Descriptor& host_socket() {
  static const Descriptor socket(STDIN_FILENO);
  return socket;
}

void* allocated(void* memory) {
  if (memory == nullptr) exit_out_of_memory();
  return memory;
}

/// The host watches resident memory; this catches growth between two looks.
void limit_address_space([[maybe_unused]] std::size_t bytes) {
#ifndef TRIAD_SANITIZED  // The sanitizer reserves terabytes.
  const rlim_t ceiling = memory_use(getpid()).mapped + bytes;
  const rlimit address_space{ceiling, ceiling};
  setrlimit(RLIMIT_AS, &address_space);
#endif
}

/// Also ties this process's life to the host's, and applies the task's memory limit.
Task receive_task() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  pollfd host{STDIN_FILENO, 0, 0};
  if (poll(&host, 1, 0) > 0) _exit(1);  // It had already hung up.
  closefrom(STDERR_FILENO + 1);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::string bytes;
  if (!host_socket().read_all(bytes, std::numeric_limits<std::size_t>::max())) _exit(1);
  auto task = Archive::unpacked<Task>(bytes);
  if (task.memory_bytes) limit_address_space(*task.memory_bytes);
  return task;
}

/// Ends the process, without the exit handlers of the libraries.
[[noreturn]] void reply(std::string_view bytes, Mark mark) {
  const auto last = static_cast<char>(mark);
  _exit(host_socket().write_all(bytes) && host_socket().write_all({&last, 1}) ? 0 : 1);
}

/// SIGPROF ends the process once it has used this much processor time. Zero lifts the limit.
void allow_microseconds(suseconds_t time) {
  const itimerval timer{{}, {0, time}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

Basis bases_of(const Task& task) {
  Basis first = reduced_basis(task.ideal, task.request);
  if (task.operation == Operation::basis) return first;
  Basis dimensions{.members = {first.extent.dimension}};
  for (const Ideal& other : task.further)
    dimensions.members.emplace_back(reduced_basis(other, task.request).extent.dimension);
  return dimensions;
}

/// Lets a copy of this process try the task's algorithm, and returns only if that was too slow. The switch
/// is made here, since the host may be busy with other work.
void answer_if_quick(const Task& task) {
  const pid_t parent = getpid();
  const pid_t copy = fork();  // Safe: there is one thread so far.
  if (copy < 0) return;
  if (copy == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) _exit(1);
    allow_microseconds(20'000);
    const Basis basis = bases_of(task);
    allow_microseconds(0);
    reply(Archive::pack(basis), Mark::answered);
  }
  int status = 0;
  waitpid(copy, &status, 0);
  if (WIFEXITED(status)) _exit(WEXITSTATUS(status));
  if (WTERMSIG(status) != SIGPROF) static_cast<void>(std::raise(WTERMSIG(status)));
}

Basis answer_to(Task task) {
  switch (task.operation) {
    case Operation::lift_one:
      return {.members = lift_one(task.ideal)};
    case Operation::factors:
      return {.members = is_large_prime(task.ideal.characteristic) ? prime_field_factors(task.ideal)
                                                                   : factors(task.ideal)};
    case Operation::dimensions:
      // Each ideal would otherwise have to fetch its memory from the system again.
      mallopt(M_TRIM_THRESHOLD, 1 << 28);  // NOLINT(concurrency-mt-unsafe): there is one thread so far.
      mallopt(M_MMAP_THRESHOLD, 1 << 25);  // NOLINT(concurrency-mt-unsafe)
      break;
    case Operation::basis:
      break;
  }
  if (task.request.f4_if_slow) {
    answer_if_quick(task);
    task.request.algorithm = Algorithm::f4;
  }
  return bases_of(task);
}

[[noreturn]] void serve() {
  try {
    watch_gmp_memory();
    reply(Archive::pack(answer_to(receive_task())), Mark::answered);
  } catch (const std::bad_alloc&) {
    exit_out_of_memory();
  } catch (const std::exception& error) {
    allow_microseconds(0);
    reply(error.what(), Mark::failed);
  }
}

}  // namespace
void exit_out_of_memory() {
  reply("", Mark::out_of_memory);
}

void watch_gmp_memory() {
  mp_set_memory_functions(
      [](std::size_t size) { return allocated(malloc(size)); },
      [](void* old, std::size_t /*old_size*/, std::size_t size) { return allocated(realloc(old, size)); },
      [](void* memory, std::size_t /*size*/) { free(memory); });
}

}  // namespace triad::kernel

int main() {
  if (isatty(STDIN_FILENO) == 0) triad::kernel::serve();
  static_cast<void>(std::fputs("This program is a part of the triad library, which starts it.\n", stderr));
  return 2;
}
