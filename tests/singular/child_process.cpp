#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "helpers.hpp"
#include "singular/child_process.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("singular");

template <class Call>
std::optional<Limit> limit_of(Call call) {
  try {
    static_cast<void>(call());
  } catch (const LimitError& error) {
    return error.limit();
  }
  return std::nullopt;
}

bool has_no_children() {
  return waitpid(-1, nullptr, WNOHANG) < 0;
}

TEST_CASE("a crash or an exit in the child is a typed error") {
  const auto run = [](const std::function<std::string()>& work) { return ChildProcess(work, {}).result({}); };
  CHECK(run([] { return std::string(1 << 20, 'a'); }).size() == 1 << 20);
  CHECK_THROWS_AS(run([] { return std::to_string(std::raise(SIGSEGV)); }), BackendError);
  CHECK_THROWS_AS(run([]() -> std::string { std::exit(0); }), BackendError);
  CHECK(limit_of([&] { return run([]() -> std::string { throw std::bad_alloc(); }); }) == Limit::memory);
  CHECK(has_no_children());
}

TEST_CASE("limits stop every algorithm and leave no child") {
  const PolynomialSystem hard = equations(case_problem("channel-couette-17"));
  for (const Algorithm algorithm : {Algorithm::singular_std, Algorithm::slimgb, Algorithm::buchberger}) {
    GroebnerOptions options{algorithm};
    options.limits.time = Seconds(0.1);
    CHECK(limit_of([&] { return groebner_basis(hard, options); }) == Limit::time);
  }
  GroebnerOptions starved{Algorithm::slimgb, MonomialOrder::grevlex(), 32003};
  starved.limits.memory_bytes = memory_use(getpid()).resident + (20 << 20);
  CHECK(limit_of([&] { return groebner_basis(hard, starved); }) == Limit::memory);
  CHECK(has_no_children());
}

// GCC 12's address sanitizer can leave its allocator locked in the child of a threaded process.
#ifndef __SANITIZE_ADDRESS__
TEST_CASE("several threads can solve at once") {
  const Problem problem = example("five-mode");
  const std::string expected = to_json(solve(problem, by(Method::exact)));
  std::vector<std::string> found(8);
  {
    std::vector<std::jthread> threads;
    threads.reserve(found.size());
    for (std::string& text : found)
      threads.emplace_back([&] { text = to_json(solve(problem, by(Method::exact))); });
  }
  CHECK(found == std::vector(found.size(), expected));
}
#endif

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
