#include <numbers>

#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("branches");

TEST_CASE("the wavenumber of a built-in flow can vary" * doctest::test_suite("slow")) {
  Problem problem = example("kolmogorov");
  problem.parameters.emplace("k", "1/2");
  problem.wavenumbers = {"k", 1};
  // The laminar flow u = sin(y) loses stability in these modes where 2 nu^2 (1 + k^2)^2 = 1 - k^2.
  const double a = 2.0 / 25;
  const double critical = std::sqrt((std::sqrt(8 * a + 1) - 2 * a - 1) / (2 * a));
  const ParameterRange range{"k", fraction(1, 3), fraction(6, 5)};
  const Bifurcations whole = bifurcations(problem, range);
  check_events(whole, {{critical, EventKind::pitchfork}}, 1e-6);
  CHECK(whole.curves.size() == 3);
  const Result states = solve(problem);
  check_events(follow_branch(problem, range, states, 0), {{critical, EventKind::pitchfork}}, 1e-6);
  const Sweep swept = sweep(problem, range, 3);
  for (const auto& branches : swept.steps[0].branches) CHECK(branches.size() == 1);
  CHECK(whole.curves[0].front().measure ==
        near(swept.steps[0].result.solutions.at(0).energy.value().real(), 1e-8));
  CHECK_REFUSED(bifurcations(problem, range, by(Method::exact)), "rational in k");
}

TEST_CASE("a branch of Couette flow along its wavenumber ends on a state of that box" *
          doctest::test_suite("slow")) {
  Problem problem = case_problem("channel-couette-12");
  problem.parameters.emplace("alpha", 1);
  problem.wavenumbers[0] = "alpha";
  const SolveOptions search{.method = Method::search, .starts = 100};
  const Result saved = solve(problem, search);
  const Bifurcations branch = follow_branch(problem, {"alpha", 1, fraction(21, 20)}, saved, 0);
  CHECK(branch.curves.at(0).front().measure == near(saved.solutions[0].energy.value().real(), 1e-9));
  problem.set("alpha", fraction(21, 20));
  CHECK(std::ranges::any_of(solve(problem, search).solutions, [&](const Solution& state) {
    return state.energy.value().real() == near(branch.curves[0].back().measure, 1e-9);
  }));
}

TEST_CASE("a parameter can stand in a root, a sine, or a length under dt" * doctest::test_suite("slow")) {
  Problem problem = with_p({"x"}, {"(sqrt(p) - 3/2)*x - x^3"});
  CHECK_REFUSED(bifurcations(problem, {"p", 1, 3}), "round");
  problem.round = 6;
  check_events(bifurcations(problem, {"p", 1, 3}), {{2.25, EventKind::pitchfork}}, 1e-6);
  CHECK(bifurcations(problem, {"p", 0, 1}).warnings.size() == 1);  // It tells of the rounding alone.
  problem.equations = {"sin(p) - x^2"};
  check_events(bifurcations(problem, {"p", 1, 4}), {{std::numbers::pi, EventKind::fold}}, 1e-6);
  problem.equations = {"x^p - 2"};
  CHECK_REFUSED(bifurcations(problem, {"p", 1, 4}), "exponent");

  const Problem layer = parse_problem(
      "flow = pde\nfields = [u]\nequations = ['dt(u - lap(u)) = lap(u) + u - u^3']\nlengths = "
      "['2*pi*L']\nparameters.L = 2\n"
      "truncation.max = [1]\nsymmetry = [{flip = [-1], signs = [-1]}]");
  check_events(bifurcations(layer, {"L", fraction(1, 2), 3}), {{1, EventKind::pitchfork}}, 1e-6);
}

TEST_CASE("a curve keeps its states, and its steps obey the options") {
  const Problem problem = with_p({"x", "y"}, {"p - x^2", "x*p - y"});
  const ParameterRange range{"p", -1, 2};
  SolveOptions longer;
  longer.continuation.max_step = 0.1;
  const Bifurcations usual = bifurcations(problem, range);
  for (const Bifurcations& found :
       {usual, bifurcations(problem, range, longer), follow_branch(problem, range, solve(problem), 0)}) {
    CHECK(found.unknowns == problem.variables);
    REQUIRE(found.curves.size() == 2);
    CHECK(found.curves[0].size() <= usual.curves[0].size());
    for (const CurvePoint& point : found.curves[0]) {
      CHECK(std::abs(point.state.at(0) * point.state[0] - point.parameter) < 1e-9);
      CHECK(std::abs(point.state.at(1) - point.state[0] * point.parameter) < 1e-9);
    }
  }
  CHECK(3 * bifurcations(problem, range, longer).curves[0].size() < usual.curves[0].size());
  longer.continuation.max_points = 2;
  CHECK(follow_branch(problem, range, solve(problem), 0, longer).warnings.at(0) ==
        Holding("could not be followed"));
  longer.continuation.max_step = 0;
  CHECK_REFUSED(bifurcations(problem, range, longer), "steps along a branch");
  CHECK_REFUSED(linear_stability(system_of({"x"}, {"100 - x - x^3"}), {}, {}, {.max_steps = 1}),
                "did not converge");
}

TEST_CASE("the digits of a box change no event" * doctest::test_suite("slow")) {
  Problem problem = example("kolmogorov");
  problem.wavenumbers.clear();
  problem.lengths = {"L", "2*pi"};
  problem.parameters.emplace("L", "12.566370614359172953850");
  for (const int digits : {8, 20}) {
    problem.round = digits;
    const Bifurcations found = bifurcations(problem, {"L", 6, 13});
    check_events(found, {{2 * std::numbers::pi / 0.8682772004325933, EventKind::pitchfork}}, 1e-5);
    CHECK(found.curves.size() == 3);
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
