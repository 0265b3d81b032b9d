#include <sys/wait.h>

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
  const auto run = [](const std::string& script) {
    return ChildProcess({"/bin/sh", "-c", script}, std::string(1 << 20, 'a'), {}, "it").result({});
  };
  CHECK(run("request=$(cat); printf %sA $request >&0") == std::string(1 << 20, 'a'));
  CHECK_THROWS_WITH_AS(run("kill -SEGV $$"), "it crashed with signal 11", BackendError);
  CHECK_THROWS_WITH_AS(run("exit 0"), "it ended without an answer", BackendError);
  CHECK_THROWS_WITH_AS(run("cat; printf whyF >&0"), "it failed: why", BackendError);
  CHECK(limit_of([&] { return run("cat; printf M >&0"); }) == Limit::memory);
  CHECK_THROWS_AS(ChildProcess({"/no/such/program"}, "", {}, "it"), BackendError);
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

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
