#include "linear/openblas.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <string_view>
#include <thread>
#include <vector>

#include "linear/lapack.hpp"

namespace triad::lapack {
namespace {

constexpr const char* library_name = "libopenblas.so.0";
/// What OpenBLAS maps for each of its threads and each caller, with a stack. If that fails, it tries for
/// ever.
constexpr std::size_t work_space_bytes = std::size_t{140} << 20U;
constexpr std::size_t code_bytes = std::size_t{50} << 20U;

bool is_space_limited() {
  return std::ranges::any_of(std::array{RLIMIT_AS, RLIMIT_DATA}, [](auto resource) {
    rlimit limit{};
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
  });
}

bool has_room(std::size_t bytes) {
  void* const place =
      mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return place != MAP_FAILED && munmap(place, bytes) == 0;
}

void require_room(std::size_t bytes) {
  if (has_room(bytes)) return;
  throw LimitError(Limit::memory,
                   fmt::format("OpenBLAS needs {} MB more address space than the limit on it leaves: "
                               "raise 'ulimit -v' or 'ulimit -d'",
                               bytes >> 20U));
}

std::size_t cores() {
  return std::max(std::thread::hardware_concurrency(), 1U);
}

/// Those that it will have once it is loaded, the caller's included.
std::size_t starting_threads() {
  const char* const setting = std::getenv("OPENBLAS_NUM_THREADS");
  const std::size_t asked = setting != nullptr ? std::strtoul(setting, nullptr, 10) : 0;
  return asked > 0 ? std::min(asked, cores()) : cores();
}

void* open_library() {
  if (void* const loaded = dlopen(library_name, RTLD_LAZY | RTLD_NOLOAD)) return loaded;
  if (is_space_limited()) require_room(code_bytes + starting_threads() * work_space_bytes);
  // Its LAPACK must call its own BLAS, and not a host's, whose integers may be longer. Sanitizers forbid
  // that.
  const bool is_sanitized =
      std::ranges::any_of(std::array{"__asan_init", "__tsan_init", "__msan_init"},
                          [](const char* name) { return dlsym(RTLD_DEFAULT, name) != nullptr; });
  void* const library = dlopen(library_name, RTLD_LAZY | RTLD_LOCAL | (is_sanitized ? 0 : RTLD_DEEPBIND));
  if (library == nullptr)
    throw BackendError(fmt::format("this computation needs OpenBLAS, which cannot be loaded: {}", dlerror()));
  return library;
}

/// The loaded library, and what its callers share.
class Library {
 public:
  Library() {
    bind("cblas_dgemm", routines_.cblas_dgemm);
    bind("cblas_dgemv", routines_.cblas_dgemv);
    bind("cblas_dtrsm", routines_.cblas_dtrsm);
    bind("cblas_dtrsv", routines_.cblas_dtrsv);
    bind("cblas_ssymm", routines_.cblas_ssymm);
    bind("cblas_ssyr2k", routines_.cblas_ssyr2k);
    bind("cblas_ssyrk", routines_.cblas_ssyrk);
    bind("dgelqf_", routines_.dgelqf_);
    bind("dgesvd_", routines_.dgesvd_);

    bind("dgeev_", routines_.dgeev_);
    bind("dgetri_", routines_.dgetri_);
    bind("dgetrf_", routines_.dgetrf_);
    bind("dgetrs_", routines_.dgetrs_);
    bind("dpotrf_", routines_.dpotrf_);
    bind("dsyevd_", routines_.dsyevd_);
    bind("dtrtri_", routines_.dtrtri_);
    decltype(&::openblas_get_parallel) build = nullptr;
    bind("openblas_get_parallel", build);
    uses_openmp_ = build() == OPENBLAS_OPENMP;
    bind(uses_openmp_ ? "omp_get_max_threads" : "openblas_get_num_threads", get_threads_);
    bind(uses_openmp_ ? "omp_set_num_threads" : "openblas_set_num_threads", set_threads_);
    // The serial build has no locks about its work space.
    free_turns_ = build() == OPENBLAS_SEQUENTIAL ? 1 : most_threads();
    if (is_space_limited()) free_turns_ = reserve_work_space(std::min(free_turns_, cores()));
  }

  [[nodiscard]] const OpenBlas& routines() const { return routines_; }

  /// Returns the setting for `end_turn`. That of OpenMP belongs to each thread, so it is changed for each
  /// call.
  int begin_turn() {
    std::unique_lock lock(mutex_);
    turn_ended_.wait(lock, [&] { return free_turns_ > 0; });
    --free_turns_;
    lock.unlock();
    const int setting = uses_openmp_ ? get_threads_() : 0;
    if (uses_openmp_) set_threads_(1);
    return setting;
  }

  void end_turn(int setting) {
    if (uses_openmp_) set_threads_(setting);
    const std::scoped_lock lock(mutex_);
    ++free_turns_;
    turn_ended_.notify_one();
  }

  void hold_threads() {
    const std::scoped_lock lock(mutex_);
    if (uses_openmp_) return;
    if (holders_++ == 0) threads_of_the_host_ = get_threads_();
    set_threads_(1);
  }

  void release_threads() {
    const std::scoped_lock lock(mutex_);
    if (!uses_openmp_ && --holders_ == 0) set_threads_(threads_of_the_host_);
  }

 private:
  template <class Routine>
  void bind(const char* name, Routine*& routine) const {
    routine = reinterpret_cast<Routine*>(dlsym(handle_, name));
    if (routine == nullptr) throw BackendError(fmt::format("the installed OpenBLAS lacks {}", name));
  }

  [[nodiscard]] std::size_t most_threads() const {
    decltype(&::openblas_get_config) describe = nullptr;
    bind("openblas_get_config", describe);
    constexpr std::string_view key = "MAX_THREADS=";
    const std::string_view config = describe();
    const std::size_t place = config.find(key);
    return place == std::string_view::npos
               ? cores()
               : std::max<std::size_t>(
                     std::strtoul(std::string(config.substr(place + key.size())).c_str(), nullptr, 10), 1);
  }

  /// Makes it map the work space of as many callers as there is room for, which it then keeps.
  [[nodiscard]] std::size_t reserve_work_space(std::size_t most) const {
    const auto take = reinterpret_cast<void* (*)(int)>(dlsym(handle_, "blas_memory_alloc"));
    const auto give_back = reinterpret_cast<void (*)(void*)>(dlsym(handle_, "blas_memory_free"));
    require_room(work_space_bytes);
    if (take == nullptr || give_back == nullptr) return 1;
    std::vector<void*> spaces{take(0)};
    // Further ones are a luxury, so they leave most of the room to the computation.
    while (spaces.size() < most && has_room(4 * work_space_bytes)) spaces.push_back(take(0));
    std::ranges::for_each(spaces, give_back);
    return spaces.size();
  }

  void* handle_ = open_library();
  OpenBlas routines_{};
  bool uses_openmp_ = false;
  int (*get_threads_)() = nullptr;
  void (*set_threads_)(int) = nullptr;
  std::mutex mutex_;
  std::condition_variable turn_ended_;
  std::size_t free_turns_ = 1;
  std::size_t holders_ = 0;
  int threads_of_the_host_ = 1;
};

Library& loaded_library() {
  static Library library;
  return library;
}

}  // namespace

Turn::Turn() : OpenBlas(loaded_library().routines()), openmp_threads_(loaded_library().begin_turn()) {}

Turn::~Turn() {
  loaded_library().end_turn(openmp_threads_);
}

OwnThreads::OwnThreads() {
  loaded_library().hold_threads();
}

OwnThreads::~OwnThreads() {
  loaded_library().release_threads();
}

}  // namespace triad::lapack
