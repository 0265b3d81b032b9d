#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("solve");

/// Solves with a stop requested at the first report of progress.
Result interrupted(const Problem& problem, SolveOptions options) {
  std::stop_source stop;
  options.limits.stop = stop.get_token();
  options.limits.progress = [&](const Progress& progress) {
    if (progress.remaining) stop.request_stop();
  };
  try {
    static_cast<void>(solve(problem, options));
  } catch (const Stopped<Result>& stopped) {
    CHECK(stopped.limit() == Limit::interrupt);
    return stopped.partial();
  }
  FAIL("it did not stop");
  return {};
}

TEST_CASE("an interrupted search keeps its roots and resumes") {
  const Scratch scratch;
  const Problem problem = case_problem("periodic-plane-10");
  SolveOptions options = by(Method::numerical);
  options.limits.jobs = 1;
  options.checkpoint = scratch / "run.json";
  const Result partial = interrupted(problem, options);
  CHECK(partial.status == Status::unknown);
  CHECK(partial.completeness == Completeness::unproved);
  CHECK(partial.count.distinct > 0);
  const Result resumed = solve(problem, options);
  CHECK(resumed.count.distinct == 229);
  CHECK(resumed.paths + partial.paths == 1024);
  CHECK_REFUSED(solve(example("kolmogorov"), options), "another problem");
  write_file(*options.checkpoint, "{\"kind\": 3");
  CHECK_REFUSED(solve(problem, options), "damaged");
}

TEST_CASE("a stored checkpoint of format 1 still opens") {
  const Scratch scratch;
  SolveOptions options = by(Method::counted);
  options.checkpoint = scratch / "run.json";
  std::filesystem::copy_file(source_file("tests/stored/checkpoint-1.json"), *options.checkpoint);
  const Result result = solve(case_problem("periodic-five-mode"), options);
  CHECK(result.count.distinct == 9);
  CHECK(result.paths == 0);
}

TEST_CASE("a count that runs out of time leaves the list unproved, and names the option") {
  SolveOptions options = by(Method::counted);
  options.count_time = Seconds(1e-3);
  const Result result = solve(case_problem("channel-couette-12"), options);
  CHECK(result.completeness == Completeness::unproved);
  CHECK(result.count.real == 17);
  CHECK(result.warnings.at(0) == Holding("--count-time"));
  CHECK(to_text(result) == Holding("4 states, 4 copies each"));
}

TEST_CASE("a problem too large to solve says how large, and what would shrink it") {
  Problem problem = case_problem("periodic-plane-10");
  for (const int radius2 : {80, 1000}) {
    problem.truncation.radius2 = radius2;
    CHECK_THROWS_WITH_AS(static_cast<void>(solve(problem)), doctest::Contains("[[symmetry]]"), LimitError);
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
