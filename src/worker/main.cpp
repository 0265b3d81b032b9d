// The program that the library starts for each call to libsingular or mathicgb. It does one task.

#include <sys/prctl.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

#include "triad/error.hpp"
#include "worker/host_link.hpp"
#include "worker/kernel.hpp"

namespace triad::kernel {
namespace {

/// SIGPROF ends the process once it has used this much processor time. Zero lifts the limit.
void allow_microseconds(suseconds_t time) {
  const itimerval timer{{}, {0, time}};
  setitimer(ITIMER_PROF, &timer, nullptr);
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
    const Basis basis = reduced_basis(task.ideal, task.request);
    allow_microseconds(0);
    reply(write_answer(basis), Mark::answered);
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
    case Operation::basis:
      break;
  }
  if (task.request.f4_if_slow) {
    answer_if_quick(task);
    task.request.algorithm = Algorithm::f4;
  }
  return reduced_basis(task.ideal, task.request);
}

[[noreturn]] void serve() {
  try {
    watch_gmp_memory();
    reply(write_answer(answer_to(receive_task())), Mark::answered);
  } catch (const std::bad_alloc&) {
    exit_out_of_memory();
  } catch (const std::exception& error) {
    allow_microseconds(0);
    reply(error.what(), Mark::failed);
  }
}

}  // namespace
}  // namespace triad::kernel

int main() {
  if (isatty(STDIN_FILENO) == 0) triad::kernel::serve();
  static_cast<void>(std::fputs("This program is a part of the triad library, which starts it.\n", stderr));
  return 2;
}
