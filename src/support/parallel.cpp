#include "support/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace triad {

namespace {

thread_local bool shares_the_cores = false;

}  // namespace

Budget unless_nested(const Budget& budget) {
  return shares_the_cores ? budget.with_jobs(1) : budget;
}

void parallel_for(std::size_t count, const Budget& budget, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  std::exception_ptr failure;
  std::once_flag first_failure;
  const auto fail = [&](const std::exception_ptr& error) {
    std::call_once(first_failure, [&] { failure = error; });
    next = count;
  };
  const std::size_t threads = std::min<std::size_t>(budget.jobs(), count);
  const auto drain = [&] {
    const bool shared_before = std::exchange(shares_the_cores, shares_the_cores || threads > 1);
    try {
      for (std::size_t i = next++; i < count; i = next++) {
        budget.check();
        work(i);
      }
    } catch (const std::bad_alloc&) {
      fail(std::make_exception_ptr(LimitError(Limit::memory, "out of memory")));
    } catch (...) {
      fail(std::current_exception());
    }
    shares_the_cores = shared_before;
  };
  {
    std::vector<std::jthread> helpers;
    try {
      for (std::size_t i = 1; i < threads; ++i) helpers.emplace_back(drain);
    } catch (const std::system_error&) {
      // A limit allows no more threads, so the others do the work.
    }
    drain();
  }
  if (failure) std::rethrow_exception(failure);
}

void parallel_for(std::size_t count, const Budget& budget, const std::string& stage,
                  const std::function<void(std::size_t)>& work) {
  const ProgressMeter meter(budget, stage, count);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<std::size_t> done = 0;
  parallel_for(count, budget, [&](std::size_t i) {
    work(i);
    const std::size_t finished = ++done;
    if (std::this_thread::get_id() == caller) meter.update(finished);
  });
}

}  // namespace triad
