#include <fmt/format.h>
#include <numbers>
#include <set>

#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("diagrams");

constexpr double oscillator_period = 2 * std::numbers::pi / 1.1;

Bifurcations with_orbits(const Problem& problem, const ParameterRange& range) {
  return bifurcations(problem, range, {}, {.switches = true, .orbits = true});
}

TEST_CASE("a Hopf point has its frequency and its criticality, by every route") {
  for (const Method method : {Method::exact, Method::numerical}) {
    const Event hopf =
        events_of(bifurcations(example("lorenz"), {"r", 2, 30}, by(method)), EventKind::hopf).at(0);
    CHECK(hopf.frequency.value() == near(std::sqrt(8.0 / 3 * (10 + 470.0 / 19)), 1e-10));
    CHECK(hopf.criticality == Criticality::subcritical);
  }
  // The polynomials are the rates times p + 2.
  const Event slowed = bifurcations(oscillator("(p - s)/(p + 2)"), {"p", -1, 1}).events.at(0);
  CHECK(slowed.frequency.value() == near(1.1, 1e-10));
  CHECK(slowed.criticality == Criticality::supercritical);
  CHECK(!bifurcations(oscillator("p - s^2"), {"p", -1, 1}).events.at(0).criticality);
}

TEST_CASE("the orbits of a subcritical Hopf point turn at their fold, and any of them can be taken") {
  // They have p + s - s^2 = 0, where s is the square of their radius.
  const Problem problem = oscillator("p + s - s^2");
  const Bifurcations found = with_orbits(problem, {"p", -1, 2});
  check_events(found, {{-0.25, EventKind::cycle_fold}, {0, EventKind::hopf}}, 1e-8);
  CHECK(found.events[0].period.value() == near(oscillator_period, 1e-8));
  CHECK(found.events[0].branches == std::vector<std::size_t>{1, 2});
  CHECK(found.events[1].branches == std::vector<std::size_t>{0, 1});
  CHECK(found.warnings.empty());
  REQUIRE(count_of(found, BranchKind::periodic) == 2);
  for (const std::size_t k : {1, 2}) {
    for (const CurvePoint& point : found.curves[k]) {
      CHECK(std::abs(point.parameter + std::pow(point.measure, 2) - std::pow(point.measure, 4)) < 1e-6);
      CHECK(point.unstable == 2 - k);
    }
  }
  const BranchState orbit = state_on_branch(problem, parse_bifurcations(to_json(found)), 2, fraction(3, 4));
  const std::vector<Value>& start = orbit.result.solutions.at(0).values;
  CHECK(std::hypot(start[0].real(), start[1].real()) == near(std::sqrt(1.5), 1e-7));
  CHECK(orbit.period.value() == near(oscillator_period, 1e-8));
}

TEST_CASE("orbits that join two Hopf points are followed once") {
  SolveOptions options;
  options.plotted = "x";
  const Bifurcations found =
      bifurcations(oscillator("p*(2 - p) - s"), {"p", -1, 3}, options, {.orbits = true});
  check_events(found, {{0, EventKind::hopf}, {2, EventKind::hopf}}, 1e-9);
  CHECK(found.completeness == Completeness::unproved);
  REQUIRE(count_of(found, BranchKind::periodic) == 1);
  for (const Event& event : found.events) CHECK(event.branches.back() == found.curves.size() - 1);
  for (const CurvePoint& point : std::span(found.curves.back()).subspan(1, found.curves.back().size() - 2)) {
    CHECK(point.measure == near(std::sqrt(point.parameter * (2 - point.parameter)), 1e-5));
    CHECK(point.least.value() == near(-point.measure, 1e-5));
    CHECK(point.mean.value() == near(0, 1e-4));
  }
}

TEST_CASE("a second oscillator that an orbit drives makes a torus") {
  const Problem problem =
      with_p({"x", "y", "u", "v"}, {"(p - x^2 - y^2)*x - 1.1*y", "(p - x^2 - y^2)*y + 1.1*x",
                                    "(x^2 + y^2 - 1/2)*u - 0.3*v", "(x^2 + y^2 - 1/2)*v + 0.3*u"});
  const Bifurcations found = with_orbits(problem, {"p", -1, 1});
  check_events(found, {{0, EventKind::hopf}, {0.5, EventKind::torus}}, 1e-7);
  CHECK(found.events[1].period.value() == near(oscillator_period, 1e-8));
}

TEST_CASE("a homoclinic end is no event, whichever way time runs") {
  for (const char* damping : {"p - x/2 + x^2 - x*y", "p - x/2 + x^2 + x*y"}) {
    const Bifurcations found =
        bifurcations(with_p({"x", "y"}, {"y", damping}), {"p", -1, 1}, {}, {.orbits = true});
    check_events(found, {{0, EventKind::hopf}, {1.0 / 16, EventKind::fold}}, 1e-9);
    CHECK(found.warnings.at(0) == Holding("grow without bound"));
  }
}

TEST_CASE("an orbit without matrices keeps its stability down to its Hopf point" *
          doctest::test_suite("slow")) {
  Problem problem = oscillator("p + s - s^2");
  for (int k = 0; k < 100; ++k) {
    const std::string name = "w" + std::to_string(k);
    problem.variables.push_back(name);
    problem.equations.emplace_back("x*y/10 - (1 + " + std::to_string(k) + "/50)*" + name);
  }
  problem.set("p", fraction(-1, 2));
  // The ranges put the steps differently about the fold.
  for (const ParameterRange& range :
       {ParameterRange{"p", fraction(-3, 5), fraction(1, 10)}, {"p", -3, fraction(1, 50)}}) {
    const Bifurcations found = bifurcations(problem, range, {}, {.orbits = true});
    check_events(found, {{-0.25, EventKind::cycle_fold}, {0, EventKind::hopf}}, 1e-3);
    REQUIRE(found.curves.size() == 3);
    for (const CurvePoint& point : std::span(found.curves[1]).subspan(2)) CHECK(point.unstable == 1);
  }
}

TEST_SUITE_END();
TEST_SUITE_BEGIN("slow");

TEST_CASE("canards lead to the large orbits of FitzHugh and Nagumo") {
  const Problem problem = with_p({"v", "w"}, {"v - v^3/3 - w + p", "(v + 0.7 - 0.8*w)/12.5"});
  const Bifurcations found = bifurcations(problem, {"p", 0, 2}, {}, {.orbits = true});
  CHECK(found.warnings.empty());
  const std::vector<Event> folds = events_of(found, EventKind::cycle_fold);
  REQUIRE(folds.size() == 2);
  CHECK(found.events.size() == 4);
  // The equations are symmetric about p = 7/8, where SciPy's integration has this period.
  CHECK(folds[0].value.real() + folds[1].value.real() == near(1.75, 1e-6));
  CHECK(state_on_branch(problem, found, folds[0].branches.back(), fraction(7, 8)).period.value() ==
        near(36.42, 2e-4));
}

TEST_CASE("an orbit that breaks its symmetry is followed, also just beside a fold") {
  const Problem circuit =
      with_p({"x", "y", "z"}, {"(-(0.5 + p)*x + 0.5*y - 0.328578*x^3 + 0.933578*(y - x)^3)/0.6",
                               "0.5*x + 0.1*y - z - 0.933578*(y - x)^3", "y"});
  const ParameterRange range{"p", fraction(-9, 10), fraction(-2, 5)};
  const Bifurcations found = bifurcations(started_at(circuit, "p", range.low), range, {},
                                          {.switches = true, .orbits = true, .doublings = 0});
  // These are from AUTO-07p's demo tor.
  for (const auto& [value, kind] : Events{{-0.584335, EventKind::cycle_fold},
                                          {-0.587029, EventKind::other},
                                          {-0.591650, EventKind::torus},
                                          {-0.614955, EventKind::period_doubling},
                                          {-0.728877, EventKind::cycle_fold},
                                          {-0.832514, EventKind::cycle_fold},
                                          {-0.832438, EventKind::other}}) {
    const auto is_there = [at = value](const Event& event) {
      return std::abs(event.value.real() - at) < 1e-6;
    };
    CHECK(std::ranges::count_if(events_of(found, kind), is_there) == 1);
  }
}

TEST_CASE("a ring of three oscillators has the three kinds of orbit that its symmetry demands") {
  std::vector<std::string> names;
  std::vector<Expression> rates;
  for (const auto& [own, next, last] : {std::array{'0', '1', '2'}, {'1', '2', '0'}, {'2', '0', '1'}}) {
    for (const auto& [part, turn] : {std::pair('x', "- y"), {'y', "+ x"}}) {
      names.push_back({part, own});
      rates.emplace_back(fmt::format("{0}{1}*(p - x{1}^2 - y{1}^2) {4}{1} - ({0}{2} + {0}{3} - 2*{0}{1})/10",
                                     part, own, next, last, turn));
    }
  }
  const Bifurcations found =
      with_orbits(started_at(with_p(names, rates), "p", -1), {"p", -1, fraction(-1, 10)});
  std::multiset<std::size_t> copies;
  for (const BranchLabel& label : found.branches) copies.insert(label.copies);
  CHECK(copies == std::multiset<std::size_t>{1, 2, 3, 3});
}

TEST_CASE("a uniform orbit of a flow has no shift") {
  const Problem problem = parse_problem(R"toml(flow = "pde"
      fields = ["u", "v"]
      equations = ["dt(u) = 2 - (B + 1)*u + u^2*v + dx(u, 2)/5", "dt(v) = B*u - u^2*v + dx(v, 2)/10"]
      parameters.B = 4
      truncation.max = 6)toml");
  const Bifurcations found = with_orbits(problem, {"B", 4, fraction(26, 5)});
  CHECK(found.warnings.empty());
  CHECK(found.curves.back().back().parameter == near(5.2, 1e-12));
}

TEST_CASE("Rossler's orbit doubles its period again and again") {
  const Problem problem = example("rossler");
  const Bifurcations found = with_orbits(problem, {"a", fraction(1, 1000), fraction(1, 5)});
  const std::vector<Event> doublings = events_of(found, EventKind::period_doubling);
  REQUIRE(doublings.size() >= 3);
  // AUTO-07p gives these, with 200 intervals of four points.
  const std::array<std::pair<double, double>, 3> expected{
      {{0.1096389365, 6.04813183}, {0.1429972502, 11.96478218}, {0.1520484743, 23.85983687}}};
  for (std::size_t k = 0; k < expected.size(); ++k) {
    CHECK(std::abs(doublings[k].value.real() - expected.at(k).first) < 1e-7);
    CHECK(doublings[k].period.value() == near(expected.at(k).second, 1e-6));
    CHECK(doublings[k].branches.size() == 2);
  }
  const Curve& first = found.curves.at(events_of(found, EventKind::hopf).at(0).branches.back());
  CHECK(first.back().period.value() == near(5.8810884555, 1e-8));

  // Just after its birth, a doubled orbit is still told from its parent.
  const BranchState young =
      state_on_branch(problem, found, doublings[0].branches[1], parse_number("0.10965").re());
  Problem there = problem;
  there.set("a", young.value);
  const Orbits again =
      refine_orbits(there, {.orbits = {Orbit{.period = young.period}}, .starts = young.result});
  CHECK(again.orbits.at(0).period.value() == near(2 * expected[0].second, 1e-4));

  // The same doubling lies on the branch of the saved orbit, in another parameter.
  const Orbits saved = find_orbits(problem, {.max_period = 6, .starts = 20});
  const std::size_t shortest = 0;
  const Bifurcations along = follow_orbits(problem, {"c", 2, 6}, saved, {&shortest, 1});
  CHECK(std::abs(along.events.at(0).value.real() - 2.83244) < 1e-5);
}

TEST_CASE("the orbits of the nine-mode model fold where Moehlis, Faisst and Eckhardt say") {
  const Bifurcations found = bifurcations(example("large/nine-mode"), {"Re", 150, 400}, {},
                                          {.switches = true, .orbits = true, .doublings = 0});
  // The rounded coefficients move it by 0.01, as they do the fold of the steady states.
  const Event fold = events_of(found, EventKind::cycle_fold).at(0);
  CHECK(std::abs(fold.value.real() - 186.99) < 0.015);
  CHECK(std::abs(fold.period.value() - 46.80) < 0.01);
}

TEST_CASE("Lorenz's orbits end at the homoclinic one") {
  const Bifurcations found = with_orbits(example("lorenz"), {"r", 0, 30});
  check_events(found, {{1, EventKind::pitchfork}, {470.0 / 19, EventKind::hopf}}, 1e-7);
  REQUIRE(count_of(found, BranchKind::periodic) == 1);
  CHECK(found.branches.back().copies == 2);
  CHECK(std::abs(found.curves.back().front().parameter - 13.926557) < 1e-3);
  CHECK(found.warnings.at(0) == Holding("grow without bound"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
