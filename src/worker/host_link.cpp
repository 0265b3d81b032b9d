#include "worker/host_link.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>
#include <limits>

#include "support/budget.hpp"
#include "support/descriptor.hpp"

namespace triad::kernel {
namespace {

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

}  // namespace

Task receive_task() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  pollfd host{STDIN_FILENO, 0, 0};
  if (poll(&host, 1, 0) > 0) _exit(1);  // It had already hung up.
  closefrom(STDERR_FILENO + 1);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  std::string bytes;
  if (!host_socket().read_all(bytes, std::numeric_limits<std::size_t>::max())) _exit(1);
  Task task = read_task(bytes);
  if (task.memory_bytes) limit_address_space(*task.memory_bytes);
  return task;
}

void reply(std::string_view bytes, Mark mark) {
  const auto last = static_cast<char>(mark);
  _exit(host_socket().write_all(bytes) && host_socket().write_all({&last, 1}) ? 0 : 1);
}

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
