#include <fmt/format.h>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("diagrams");

TEST_CASE("a sweep sees a curve of roots at one value, though every isolated root is there too") {
  // Where x is 0, the other equations vanish if r is 3, and cannot otherwise.
  Problem problem = system_of({"x"}, {"x*(x - 1)"});
  for (int k = 1; k <= 6; ++k) {
    problem.variables.push_back(fmt::format("y{}", k));
    problem.equations.emplace_back(k < 4 ? fmt::format("x*y{0}^2 - x*{0} + (r - 3)*(1 - x)", k)
                                         : fmt::format("y{0}^3 - y{1} - {0} + x", k, k - 1));
  }
  problem.parameters =
      parse_problem("flow = system\nvariables = [x]\nequations = [x - r]\nparameters.r = 1").parameters;
  for (const unsigned jobs : {1U, 2U}) {
    SolveOptions options = by(Method::counted);
    options.limits.jobs = jobs;
    const Sweep swept = sweep(problem, {"r", -1, 5}, 7, options);
    for (const SweepStep& step : swept.steps) {
      CHECK(step.result.status == (step.value == 3 ? Status::infinite : Status::finite));
      if (step.value != 3) CHECK(step.result.count.distinct == 216);
    }
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
