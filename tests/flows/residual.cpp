#include <cmath>
#include <numbers>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

double residual_of_only_state(const std::string& text) {
  const Problem problem = parse_problem(text);
  const double exact = solve(problem).solutions.at(0).residual.value();
  CHECK(linear_stability(problem).solution.residual.value() == near(exact, 1e-9));
  return exact;
}

TEST_CASE("the residual of typed equations weighs each wave by its linear terms") {
  // u = cos x leaves cos(2x)/2, where the Laplacian is 4 times as strong.
  CHECK(residual_of_only_state("flow = 'pde'\nfields = ['u']\nzero_mean = ['u']\ntruncation.max = [1]\n"
                               "equations = ['dt(u) = lap(u) + u^2 + cos(x)']") == near(0.25));
}

TEST_CASE("the residual between walls is the dual norm that Stokes' equations give") {
  // Laminar Couette flow leaves over a force that lies outside the truncation.
  const auto of_force = [](const std::string& force) {
    return residual_of_only_state("flow = 'channel'\nviscosity = 1\nwall_velocity = 1\nforce = " + force +
                                  "\ntruncation = {max = [0, 0], degree = 4}");
  };
  CHECK(of_force("['cos(z)', '0', '0']") == near(std::sqrt((1 - std::tanh(1)) / 2)));
  // V = 1 + a cosh y + b y sinh y is clamped at the walls, and (D^2 - 1)^2 V = 1.
  const double b = std::sinh(1) / (1 + std::sinh(1) * std::cosh(1));
  const double a = -b * (1 + 1 / std::tanh(1));
  CHECK(of_force("['0', 'cos(z)', '0']") == near(std::sqrt((1 + a * std::sinh(1) + b * std::exp(-1)) / 2)));
  CHECK(of_force("['-y^2*sin(x)', '2*y*cos(x)', '0']") < 1e-15);
}

TEST_CASE(
    "a flow has one residual, whether it is built in, typed with a pressure, or typed by its stream "
    "function") {
  const auto residual = [](const std::string& text) {
    RefineOptions options;
    options.unknowns = 30;
    const Result refined =
        refine(parse_problem("wavenumbers = ['1/2', 1]\ntruncation.max = [1, 1]\n" + text), options)
            .survivors;
    return std::ranges::max(refined.solutions, {}, &Solution::residual).residual.value();
  };
  const double built_in = residual(
      "flow = 'periodic'\nviscosity = '1/5'\nforce = ['sin(y)/5', 0]\n[[symmetry]]\nflip = [-1, -1]");
  CHECK(built_in > 1e-3);
  CHECK(residual(R"toml(flow = 'pde'
fields = ['u', 'v', 'p']
zero_mean = ['u', 'v']
equations = ['dt(u) + u*dx(u) + v*dy(u) + dx(p) = lap(u)/5 + sin(y)/5', 'dt(v) + u*dx(v) + v*dy(v) + dy(p) = lap(v)/5', 'dx(u) + dy(v) = 0']
symmetry = [{flip = [-1, -1], signs = [-1, -1, 1]}])toml") == near(built_in, 1e-8));
  CHECK(residual(R"toml(flow = 'pde'
fields = ['s']
zero_mean = ['s']
equations = ['dt(lap(s)) + dy(s)*dx(lap(s)) - dx(s)*dy(lap(s)) = lap(lap(s))/5 + cos(y)/5']
symmetry = [{flip = [-1, -1]}])toml") == near(built_in, 1e-8));
}

TEST_CASE("the residual of typed equations does not depend on the units of their fields") {
  const auto in_units = [](const std::string& unit) {
    return residual_of_only_state(
        "flow = 'pde'\nfields = ['u', 'v']\nzero_mean = ['u', 'v']\ntruncation.max = [1]\nparameters.c = " +
        unit + "\nequations = ['dt(u) = lap(u) + cos(x)', 'dt(v) = lap(v) + c*(u^2 + u)']");
  };
  CHECK(in_units("1") == near(0.25));
  CHECK(in_units("0.001") == near(0.25));
}

TEST_CASE("a state from Newton's method has the pressure of the certified one") {
  for (const char* name :
       {"channel-couette-8", "channel-forced-chebyshev", "periodic-3d", "family-drifting"}) {
    CAPTURE(name);
    const Problem problem = case_problem(name);
    const Result certified = solve(problem);
    const Result floating = parse_result(to_json(linear_stability_saved(problem, certified, 0)));
    const Position at{0.3, -0.7, 1.1, 0.4};
    CHECK(Field(floating.domain, floating.solutions.at(0)).pressure(at).real() ==
          near(Field(certified.domain, certified.solutions.at(0)).pressure(at).real(), 1e-11));
  }
}

TEST_CASE("a fixed flow rate holds the state that a pressure gradient drives at that rate") {
  for (const char* name : {"channel-forced-uniform", "channel-forced-chebyshev"}) {
    Problem problem = case_problem(name);
    problem.symmetries.clear();
    problem.truncation = {.max = {3}, .degree = {12}};
    const Problem unpushed = problem;
    problem.force[0] = problem.force[0].text() + " + 1/10";
    const Solution driven = linear_stability(problem).solution;
    problem = unpushed;
    problem.flow_rate = Rational(driven.walls.value().flow_rate.real());
    const Solution held = linear_stability(problem).solution;
    CHECK(held.energy.value().real() == near(driven.energy.value().real(), 1e-10));
    CHECK(held.walls.value().upper_shear.real() == near(driven.walls.value().upper_shear.real(), 1e-9));
  }
}

TEST_CASE("at a fixed flow rate the mean flow cannot decay as a whole") {
  Problem problem = parse_problem(
      "flow = 'channel'\nviscosity = 1\nflow_rate = 'Q'\nwall_velocity = 2\nparameters.Q = '4/3'\n"
      "truncation = {max = [0], degree = 24}");
  const SteadyState state = linear_stability(problem);
  CHECK(state.solution.walls.value().lower_shear.real() == near(4));
  CHECK(state.solution.residual.value() < 1e-14);
  CHECK(state.domain.laminar_flow.value()[0] == std::vector<double>{1, 2, -1});
  // The modes without flux are sin(pi y), and cos(k y) - cos(k) with tan(k) = k.
  CHECK(state.solution.stability.value().eigenvalues.at(0).real() ==
        near(-std::pow(std::numbers::pi, 2), 1e-10));
  CHECK(state.solution.stability.value().eigenvalues.at(1).real() ==
        near(-std::pow(4.493409457909064, 2), 1e-10));
  CHECK(parse_result(to_json(state)).domain.held_flow_rate.value() == near(4.0 / 3));

  SolveOptions options;
  options.plotted = "flow_rate";
  problem.truncation.degree = {4};
  const Curve curve = follow_branch(problem, {"Q", 1, 2}, solve(problem), 0, options).curves.at(0);
  CHECK(curve.back().measure == near(curve.back().parameter));
  problem.symmetries = {{.flip = {-1, -1}}};
  CHECK_REFUSED(linear_stability(problem), "the flow rate breaks this symmetry");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
