#include <set>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

TEST_CASE("convection has the closed forms of Lorenz's model") {
  const Problem problem = example("convection");
  const Result result = solve(problem);
  REQUIRE(result.solutions.size() == 3);
  CHECK(result.solutions[0].quantities.at("nusselt").exact == Gaussian(1));
  CHECK(result.solutions[1].quantities.at("nusselt").real() == near(41.0 / 14));
  CHECK(result.solutions[1].group == result.solutions[2].group);
  CHECK(parse_result(to_json(result)).solutions[2].quantities.at("nusselt").real() == near(41.0 / 14));

  const Bifurcations found = bifurcations(problem, {"Ra", 1, 300});
  CHECK(found.completeness == Completeness::proved);
  REQUIRE(found.events.size() == 2);
  CHECK(found.events[0].kind == EventKind::pitchfork);
  CHECK(found.events[0].value.exact == Gaussian(8));
  CHECK(found.events[1].kind == EventKind::hopf);
  CHECK(found.events[1].value.exact == Gaussian(fraction(1200, 7)));
}

TEST_CASE("every method finds the rolls of convection") {
  for (const Method method :
       {Method::exact, Method::eigen, Method::counted, Method::numerical, Method::real, Method::search}) {
    SolveOptions options = by(method);
    if (method == Method::search) options.starts = 50;
    const Result result = solve(example("convection"), options);
    REQUIRE(result.solutions.size() == 3);
    CHECK(result.solutions[2].quantities.at("nusselt").real() == near(41.0 / 14));
  }
}

TEST_CASE("a sweep of convection follows the Nusselt number 3 - 16/Ra") {
  SolveOptions options;
  options.plotted = "nusselt";
  const Sweep swept = sweep(example("convection"), {"Ra", 4, 64}, 4, options);
  CHECK(swept.steps.at(0).result.solutions.size() == 1);
  for (const Curve& curve : swept.diagram.curves) {
    for (const CurvePoint& point : curve)
      CHECK((point.measure == near(1) || point.measure == near(3 - 16 / point.parameter, 1e-6)));
  }
  CHECK(swept.steps.at(3).result.solutions.at(2).quantities.at("nusselt").real() == near(3 - 16.0 / 64));
}

TEST_CASE("Kuramoto-Sivashinsky at L = 22 has the published equilibria and travelling waves") {
  SolveOptions options = by(Method::search);
  options.starts = 400;
  const Result result = solve(example("large/flame-22"), options);
  const std::vector<std::pair<double, double>> energies_and_speeds{
      {0, 0}, {0.2609, 0}, {0.4382, 0}, {1.5876, 0}, {0.4649, 0.737}, {0.6048, 0.350}};
  for (const std::pair<double, double>& published : energies_and_speeds) {
    CAPTURE(published.first);
    CHECK(std::ranges::any_of(result.solutions, [&](const Solution& state) {
      return std::abs(state.energy.value().real() - published.first) < 1e-4 &&
             std::abs(std::abs(state.speed.value()[0].real()) - published.second) < 1e-3;
    }));
  }
}

TEST_CASE("refining a coarse flame gives the published equilibria") {
  Problem problem = case_problem("pde-kuramoto-sivashinsky");
  problem.wavenumbers.clear();
  problem.lengths = {22};
  problem.round = 16;
  RefineOptions options;
  options.solve.method = Method::search;
  options.solve.starts = 1000;
  options.unknowns = 24;
  const std::vector<Solution> states = refine(problem, options).survivors.solutions;
  REQUIRE(states.size() == 5);
  // The two-cell state is odd in two positions, a quarter of the cell apart.
  const std::vector<double> published{0, 0.2609, 0.4382, 0.4382, 1.5876};
  for (std::size_t j = 0; j < states.size(); ++j)
    CHECK(std::abs(states[j].energy.value().real() - published[j]) < 1e-4);
}

TEST_CASE("a symmetry keeps the mean of an even constraint at the position of an odd field") {
  const Result result = solve(parse_problem(R"toml(
    flow = "pde"
    fields = ["u", "a", "b"]
    equations = ["dt(u) = lap(a) + dx(b) - u^2 + 4 + cos(x)", "b = dx(u)", "a = u"]
    quantities = {of_u = "u", of_a = "a"}
    truncation.max = [1]
    symmetry = [{flip = [-1], signs = [1, 1, -1]}])toml"));
  REQUIRE_FALSE(result.solutions.empty());
  for (const Solution& state : result.solutions) {
    CHECK(std::abs(state.quantities.at("of_u").real()) > 0.1);
    CHECK(state.quantities.at("of_a").real() == near(state.quantities.at("of_u").real()));
  }
}

TEST_CASE("a search lists a drift once, whether it is written as a speed or by harmonics") {
  // u is 0, or the wave A cos(x + t/3) with 3 A^2/4 = 5.
  const Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["u", "w"]
    equations = ["dt(u) = lap(u) + 6*u + dx(u)/3 - u^3", "dt(w) = -w + cos(t)"]
    travelling = true
    truncation = {harmonics = 1, modes = {u = [[1]], w = [[0]]}})toml");
  const Result result = solve(problem, {.method = Method::search, .starts = 1500});
  REQUIRE(result.solutions.size() == 2);
  CHECK(result.solutions[1].speed.value()[0].real() == near(-1.0 / 3));
  CHECK(result.solutions[1].energy.value().real() == near(5.0 / 3 + 1.0 / 8));
}

TEST_CASE("a coefficient that the truncation cannot feel gets a warning") {
  Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["u"]
    equations = ["dt(u) = (1 + 5*cos(2*t))*u - u^3"]
    truncation.modes = [[0]])toml");
  CHECK(solve(problem).warnings.at(0) == Holding("raise 'harmonics'"));
  problem.truncation.harmonics = 1;
  CHECK(solve(problem).warnings.empty());
}

TEST_CASE("a coefficient that the truncation cannot feel keeps no wave from drifting") {
  // The first is beyond the reach of the modes, and the second falls between them.
  for (const std::string coefficient : {"cos(5*x)", "cos(x)"}) {
    Problem problem = parse_problem(
        "flow = 'pde'\nfields = ['u']\ntravelling = true\ntruncation.modes = [[1]]\n"
        "equations = ['dt(u) + dx(u) = lap(u) + 3*u - u^3 + u*" +
        coefficient + "']");
    const Result result = solve(problem);
    CHECK(result.warnings.at(0) == Holding("drops the mode"));
    REQUIRE(result.solutions.size() == 2);
    CHECK(result.solutions[1].energy.value().real() == near(2.0 / 3));
    CHECK(result.solutions[1].speed.value()[0].real() == near(1));
    problem.equations = {"dt(u) + dx(u) = lap(u) + 3*u - u^3 + u*cos(2*x)"};
    CHECK(solve(problem).warnings.at(0) == Holding("'travelling' has no effect"));
  }
}

TEST_CASE("a multiplier that balances the force stays in place under a travelling wave") {
  const Result result = parse_result(to_json(solve(parse_problem(R"toml(
    flow = "pde"
    fields = ["u", "v", "p"]
    equations = ["dt(u) + dx(p) = lap(u) + sin(x)", "dt(v) + dx(v) + dy(p) = lap(v) + 3*v - v^3", "dx(u) + dy(v) = 0"]
    truncation.modes = [[1, 0]]
    travelling = true)toml"))));
  const Field wave(result.domain, result.solutions.at(1));
  CHECK(wave.value(2, {.x = 0.3, .t = 1}).real() == near(-std::cos(0.3)));
  CHECK(wave.value(1, {.x = 1.3, .t = 1}).real() == near(wave.value(1, {.x = 0.3, .t = 0}).real()));
}

TEST_CASE("a row has only states that the equations treat alike, and marks what differs among them") {
  // The declared symmetry pins cos(y) and lets cos(x) move, so the exchange of x and y is lost.
  const Result result = solve(parse_problem(R"toml(
    flow = "pde"
    fields = ["u"]
    equations = ["dt(u) = lap(u) + u^3"]
    truncation.modes = [[1, 0], [0, 1]]
    quantities = {mean = "u", part = "u*cos(y)"}
    symmetry = [{flip = [1, -1]}])toml"));
  std::map<std::size_t, std::set<std::size_t>> dimensions;
  for (const Solution& state : result.solutions) dimensions[state.group].insert(state.family_dimension);
  CHECK(dimensions.size() == 4);
  for (const auto& group : dimensions) CHECK(group.second.size() == 1);
  // The amplitude of cos(y) alone is the root of 4/3.
  CHECK(to_text(result) == Holding(" 0     -0.577350269189626 (copies differ)"));
}

TEST_CASE("a fault at one value, or in a larger truncation, says where it arose") {
  const Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["u", "p"]
    equations = ["dt(u) = lap(u) + 3*u - u^3 + c*p", "u = 0"]
    parameters.c = 1
    truncation.modes = {u = [[0], [1]], p = [[0]]})toml");
  CHECK_REFUSED(sweep(problem, {"c", 0, 2}, 2), "That is at c = 0");
  CHECK_REFUSED(refine(problem), "every field the modes up to max = [2]");
}

TEST_CASE("equations without dt neither travel nor pair with a field of the other parity") {
  Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["u"]
    equations = ["dx(u, 3) + u*dx(u) + 2*dx(u) = 0"]
    truncation.modes = [[1], [2]]
    travelling = true)toml");
  CHECK_REFUSED(solve(problem), "nothing can travel");
  problem.travelling = false;
  problem.symmetries = {{.flip = {-1}}};
  CHECK_REFUSED(solve(problem), "opposite signs");
}

TEST_CASE("a search finds the plane waves of an unforced Ginzburg-Landau equation") {
  // Their squared amplitude is r - 1, and they drift at c times that.
  const Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["a", "b"]
    equations = ["dt(a) = 2*a + lap(a) - (a^2 + b^2)*(a - b/2)", "dt(b) = 2*b + lap(b) - (a^2 + b^2)*(b + a/2)"]
    truncation.modes = [[1]]
    travelling = true)toml");
  const Result result = solve(problem, {.method = Method::search, .starts = 100});
  REQUIRE(result.solutions.size() == 3);
  CHECK(result.solutions[1].energy.value().real() == near(0.5));
  CHECK(std::abs(result.solutions[1].speed.value()[0].real()) == near(0.5));
}

TEST_CASE("a followed roll of Swift-Hohenberg ends in a pitchfork at r = 0, whatever the range" *
          doctest::test_suite("slow")) {
  const Problem problem = parse_problem(R"toml(
    flow = "pde"
    fields = ["u"]
    equations = ["dt(u) = r*u - u - 2*dx(u, 2) - dx(u, 4) - u^3"]
    parameters.r = "3/10"
    truncation.max = [3]
    symmetry = [{flip = [-1], signs = [-1]}])toml");
  const Result saved = solve(problem);
  for (long high = 1; high <= 12; ++high) {
    CAPTURE(high);
    const Bifurcations found = follow_branch(problem, {"r", -1, fraction(high, 2)}, saved, 1);
    REQUIRE(found.events.size() == 1);
    CHECK(found.events[0].kind == EventKind::pitchfork);
    CHECK(std::abs(found.events[0].value.real()) <= found.events[0].uncertainty);
  }
}

TEST_CASE("exports and reports have each typed field") {
  const Problem problem = example("convection");
  const Result result = solve(problem);
  const Field field(result.domain, result.solutions[1]);
  CHECK(to_csv(field).starts_with("x,y,z,psi,theta\n"));
  const std::string page = to_html(problem, result);
  CHECK(to_vtk(field) == Holding("\nSCALARS psi double 1\n"));
  CHECK(to_vtk(field) == Holding("\nFIELD theta 1\ntheta 1 1089 double\n"));
  for (const std::string name : {"psi", "theta"}) CHECK(page == Holding("<title>" + name + "<"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
