// triad_host SETTING PROBLEM: solves the problem in that setting, and prints what test_host.py checks.

#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <iostream>
#include <locale>
#include <sstream>
#include <thread>
#include <triad/triad.hpp>

namespace {

/// Through the worker, FLINT and the writers.
std::string answer(const std::string& file) {
  const triad::Problem problem = triad::read_problem(file);
  const triad::Result result = triad::solve(problem, {.method = triad::Method::exact, .digits = 40});
  return triad::to_json(triad::parse_result(triad::to_json(result))) + triad::to_html(problem, result) +
         triad::to_text(triad::eliminate(triad::equations(problem), {result.unknowns[0]}));
}

/// Blocks that the C library did not hand out, and that abort if anyone else's come back.
namespace own_allocator {

constexpr std::string_view stamp = "the host's block";

void* allocate(std::size_t size) {
  auto* block = static_cast<char*>(std::malloc(size + stamp.size()));
  return block + stamp.copy(block, stamp.size());
}

void release(void* memory, std::size_t /*size*/) {
  char* block = static_cast<char*>(memory) - stamp.size();
  if (std::string_view(block, stamp.size()) != stamp) std::abort();
  std::free(block);
}

void* resize(void* old, std::size_t old_size, std::size_t size) {
  void* memory = std::memcpy(allocate(size), old, std::min(old_size, size));
  release(old, old_size);
  return memory;
}

}  // namespace own_allocator

std::string beside_busy_threads(const std::string& file) {
  pthread_atfork(std::abort, nullptr, nullptr);  // A fork would only hang now and then.
  std::locale::global(std::locale("C.UTF-8"));
  const std::jthread loader([](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      if (void* library = dlopen("libresolv.so.2", RTLD_NOW)) dlclose(library);
      std::ostringstream() << 1.5;
    }
  });
  for (int round = 0; round < 5; ++round) answer(file);
  return answer(file);
}

std::string under_memory_limit(const std::string& file) {
  triad::GroebnerOptions options{triad::Algorithm::buchberger};
  options.limits.memory_bytes = 1 << 20;
  try {
    return triad::to_text(triad::groebner_basis(triad::equations(triad::read_problem(file)), options),
                          options.order);
  } catch (const triad::LimitError& error) {
    return error.what();
  }
}

std::size_t bytes_kept_per_thread(const std::string& file) {
  const auto in_use_after = [&](std::size_t threads) {
    for (; threads > 0; --threads) std::jthread(answer, file).join();
    return mallinfo2().uordblks + mallinfo2().hblkhd;
  };
  constexpr std::size_t threads = 10;
  const std::size_t before = in_use_after(2);
  return (std::max(in_use_after(threads), before) - before) / threads;
}

}  // namespace

int main(int /*argc*/, char** argv) {
  const std::string setting = argv[1];
  const std::string file = argv[2];
  if (setting.starts_with("french")) std::locale::global(std::locale("fr_FR.UTF-8"));
  if (setting == "allocator")
    mp_set_memory_functions(own_allocator::allocate, own_allocator::resize, own_allocator::release);
  if (setting == "daemon") {
    static_cast<void>(std::signal(SIGCHLD, SIG_IGN));
    close(STDIN_FILENO);
    close(STDERR_FILENO);
    std::filesystem::current_path("/");
  }
  if (setting == "threads") {
    std::cout << bytes_kept_per_thread(file);
  } else {
    std::cout << (setting == "busy"           ? beside_busy_threads
                  : setting == "french-limit" ? under_memory_limit
                                              : answer)(file);
  }
}
