#include <numbers>

#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("diagrams");

Bifurcations switched(const Problem& problem, const ParameterRange& range) {
  return bifurcations(problem, range, {}, {.switches = true});
}

TEST_CASE("switching follows a branch that is born and its own offspring, and one of each set of copies") {
  // x^2 = p is born at 0. From it y^2 = (p - 1)/2 is born at 1.
  const Problem problem = with_p({"x", "y"}, {"p*x - x^3", "(x^2 - 1)*y - 2*y^3"});
  for (const char* start : {"-1/2", "1/2", "2"}) {
    const Bifurcations found = switched(started_at(problem, "p", start), {"p", -1, 3});
    check_events(found, {{0, EventKind::pitchfork}, {1, EventKind::pitchfork}}, 1e-8);
    REQUIRE(found.curves.size() == 3);
    std::map<std::size_t, double> ends;
    for (std::size_t k = 0; k < 3; ++k) ends[found.branches[k].copies] = found.curves[k].back().measure;
    CHECK(ends.at(1) == near(0));
    CHECK(ends.at(2) == near(std::sqrt(3), 1e-9));
    CHECK(ends.at(4) == near(2, 1e-9));
    for (const Event& event : found.events) CHECK(event.branches.size() == 2);
    CHECK(found.warnings.empty());
  }
}

TEST_CASE("a branch that crosses is one curve, and the parent of a saved state is found too") {
  const Bifurcations crossing = switched(with_p({"x"}, {"x*(p - x)"}), {"p", -1, 2});
  check_events(crossing, {{0, EventKind::transcritical}}, 1e-6);
  CHECK(crossing.curves.size() == 2);

  const Problem problem = with_p({"x"}, {"p*x - x^3"});
  const Result saved = solve(problem);
  const auto arm = static_cast<std::size_t>(
      std::ranges::max_element(saved.solutions, {},
                               [](const Solution& state) { return state.values[0].real(); }) -
      saved.solutions.begin());
  const Bifurcations found = follow_branches(problem, {"p", -1, 2}, saved, {&arm, 1}, {}, {.switches = true});
  check_events(found, {{0, EventKind::pitchfork}}, 1e-8);
  REQUIRE(found.curves.size() == 2);
  CHECK(found.curves[1].front().parameter == -1);
}

TEST_CASE("an end of the range has its own stability, though an event lies in the last step") {
  const Bifurcations found = switched(with_p({"x"}, {"x*(p - x^2)"}), {"p", fraction(-1, 10'000), 2});
  for (const Curve& curve : found.curves) CHECK(curve.front().unstable == 0);
}

TEST_CASE("where two eigenvalues vanish together, each kind of branch that the symmetry allows is followed") {
  // The symmetry of a square has states on the axes, with x^2 = p, and on the diagonals, with 3x^2 = p.
  const Bifurcations square = switched(
      started_at(with_p({"x", "y"}, {"x*(p - x^2 - 2*y^2)", "y*(p - y^2 - 2*x^2)"}), "p", -1), {"p", -1, 3});
  REQUIRE(square.curves.size() == 3);
  const auto [less, more] = std::minmax({square.curves[1].back().measure, square.curves[2].back().measure});
  CHECK(less == near(std::sqrt(2), 1e-9));
  CHECK(more == near(std::sqrt(3), 1e-9));
  CHECK(square.branches[1].copies == 4);
  CHECK(square.events.at(0).branches.size() == 3);

  // Without a symmetry the directions are sampled: x = p, y = p/2, and both.
  const Bifurcations plain =
      switched(started_at(with_p({"x", "y"}, {"x*(p - x)", "y*(p - 2*y)"}), "p", -1), {"p", -1, 3});
  CHECK(plain.curves.size() == 4);
  CHECK(plain.events.size() == 1);
}

TEST_CASE("a travelling wave is followed from its Hopf point, and told from steady states") {
  // The mean is held at zero, so the wave is the only branch.
  const Problem problem = parse_problem(R"(
    flow = "pde"
    fields = ["u"]
    equations = ["dt(u) = p*u + dx(u, 2) + 2*dx(u) - u^3"]
    zero_mean = ["u"]
    parameters.p = 0.5
    truncation.max = [1])");
  const Bifurcations found = switched(problem, {"p", 0, 3});
  check_events(found, {{1, EventKind::hopf}}, 1e-8);
  CHECK(found.events[0].frequency.value() == near(2, 1e-8));
  CHECK(found.events[0].criticality == Criticality::supercritical);
  REQUIRE(found.curves.size() == 2);
  CHECK(found.branches[1].kind == BranchKind::travelling);
  // u = a cos(x + 2t) has 3a^2/4 = p - 1, and the energy a^2/4.
  CHECK(found.curves[1].back().measure == near(2.0 / 3, 1e-9));
}

TEST_CASE("the flame's diagram has its cells, its wave, and each branch once") {
  Problem problem = started_at(example("large/flame-length"), "L", 5);
  problem.truncation.max = {10};
  const Bifurcations found = switched(problem, {"L", 5, 14});
  // Kevrekidis, Nicolaenko and Scovel (1990) have the values of L^2 / pi^2.
  const auto length = [](double alpha) { return std::numbers::pi * std::sqrt(alpha); };
  check_events(found,
               {{length(4), EventKind::pitchfork},
                {length(13.005), EventKind::pitchfork},
                {length(16), EventKind::pitchfork},
                {length(16.140), EventKind::pitchfork},
                {length(17.399), EventKind::hopf}},
               2e-3);
  CHECK(count_of(found, BranchKind::steady) == 3);
  CHECK(count_of(found, BranchKind::travelling) == 1);
  CHECK(found.events[0].value.real() == near(2 * std::numbers::pi, 1e-9));
}

TEST_CASE("the flame's diagram does not depend on where it starts" * doctest::test_suite("slow")) {
  const auto from = [](int length) {
    return switched(started_at(example("large/flame-length"), "L", length), {"L", 5, 30});
  };
  const Bifurcations first = from(5);
  Events expected;
  for (const Event& event : first.events) expected.emplace_back(event.value.real(), event.kind);
  const Bifurcations second = from(22);
  check_events(second, expected, 1e-4);
  CHECK(second.curves.size() == first.curves.size());
}

TEST_CASE("the start moves into the range, and off a singular state") {
  const Problem problem = with_p({"x"}, {"p*x - x^3"});
  for (const char* start : {"0", "7"}) {
    const Bifurcations found = switched(started_at(problem, "p", start), {"p", -1, 3});
    CHECK(found.curves.size() == 2);
    CHECK(found.warnings.at(0) == Holding("so the branches start from"));
  }
}

TEST_CASE("events name their branches by every route, and each state of a stored diagram can be taken") {
  const Problem problem = with_p({"x"}, {"(p - x^2)*(x - 3)"});
  for (const Method method : {Method::exact, Method::numerical}) {
    const Bifurcations found = parse_bifurcations(to_json(bifurcations(problem, {"p", -1, 16}, by(method))));
    check_events(found, {{0, EventKind::fold}, {9, EventKind::transcritical}}, 1e-9);
    for (const Event& event : found.events) CHECK(event.branches.size() == 2);
    CHECK(state_at_event(problem, found, 1).result.solutions.at(0).values[0].real() == near(3));
    for (const std::size_t branch : found.events[0].branches) {
      for (const Rational& value : {fraction(1, 1'000'000), Rational(2), Rational(16)}) {
        const BranchState state = state_on_branch(problem, found, branch, value);
        CHECK(std::abs(state.result.solutions.at(0).values[0].real()) ==
              near(std::sqrt(to_double(value)), 1e-9));
      }
      CHECK_REFUSED(state_on_branch(problem, found, branch, -1), "reaches from p = 0 to 16");
    }
    CHECK_REFUSED(state_at_event(problem, found, 2), "there is no event 3");
    CHECK_REFUSED(state_at_event(with_p({"x"}, {"p - x^2 + 1"}), found, 0), "do not solve this problem");
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
