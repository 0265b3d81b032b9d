#include <cmath>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

Result searched(const Problem& problem) {
  SolveOptions options = by(Method::search);
  options.starts = 100;
  return solve(problem, options);
}

TEST_CASE("one branch of Couette flow is followed through its fold") {
  const Problem problem = example("large/couette-17");
  SolveOptions options;
  options.plotted = "wall_shear";
  const Bifurcations diagram = follow_branch(problem, {"Re", 150, 200}, searched(problem), 4, options);
  CHECK(diagram.completeness == Completeness::unproved);
  const Event& fold = diagram.events.at(0);
  CHECK(fold.kind == EventKind::fold);
  CHECK(std::abs(fold.value.real() - 173.241947) < 1e-6);
  CHECK(fold.uncertainty < 1e-5);
  REQUIRE(diagram.curves.size() == 2);
  CHECK(diagram.curves[0].back().measure == near(4.1787364794, 1e-9));
  CHECK(diagram.curves[1].back().measure == near(2.1927406704, 1e-9));
  CHECK(to_html(problem, diagram) == Holding("wall_shear"));
}

TEST_CASE("the events of a followed branch have their closed forms, within their uncertainty") {
  Problem problem = case_problem("periodic-five-mode");
  problem.set("R", 10);
  const Bifurcations laminar = follow_branch(problem, {"R", 1, 25}, solve(problem), 0);
  REQUIRE(laminar.events.size() == 1);
  CHECK(laminar.events[0].kind == EventKind::pitchfork);
  CHECK(std::abs(laminar.events[0].value.real() - 10 * std::sqrt(3)) <= laminar.events[0].uncertainty);

  problem.set("R", 50);
  const Result states = solve(problem);
  const Bifurcations middle = follow_branch(problem, {"R", 1, 100}, states, 0);
  CHECK(middle.events.at(0).kind == EventKind::pitchfork);
  CHECK(std::abs(middle.events[0].value.real() - 10 * std::sqrt(3)) <= middle.events[0].uncertainty);
  // This branch joins the other by a symmetry of the five modes that no reflection of the box has.
  const Bifurcations outer = follow_branch(problem, {"R", 1, 100}, states, 2);
  REQUIRE(outer.events.size() == 2);
  CHECK(outer.events[0].kind == EventKind::pitchfork);
  CHECK(std::abs(outer.events[0].value.real() - 160 * std::sqrt(3) / 9) <= outer.events[0].uncertainty);
  CHECK(outer.events[1].kind == EventKind::hopf);
  CHECK(std::abs(outer.events[1].value.real() - 64.6400295963289) <= outer.events[1].uncertainty);
}

TEST_CASE("a closed branch is followed once, and a crossing without symmetry is not named") {
  Problem problem = system_of({"x"}, {"1 - p^2 - (x - 3)^2"});
  problem.parameters = {{"p", 0}};
  const Bifurcations circle = follow_branch(problem, {"p", -2, 2}, solve(problem), 0);
  REQUIRE(circle.events.size() == 2);
  CHECK(circle.events[0].value.real() == near(-1, 1e-8));
  CHECK(circle.events[1].kind == EventKind::fold);

  problem.equations = {"(x - 1)*(p - x)"};
  const Bifurcations crossing = follow_branch(problem, {"p", -2, 2}, solve(problem), 1);
  REQUIRE(crossing.events.size() == 1);
  CHECK(crossing.events[0].kind == EventKind::transcritical);
  CHECK(crossing.events[0].value.real() == near(1, 1e-6));
  CHECK_REFUSED(follow_branch(problem, {"p", 1, 2}, solve(problem), 0), "outside the range");
  CHECK_REFUSED(follow_branch(problem, {"p", -1, 2}, solve(problem), 2), "no solution 3");
  CHECK_REFUSED(follow_branch(problem, {"p", -1, 2}, solve(example("kolmogorov")), 0), "saved states are of");
}

TEST_CASE("a travelling wave is followed to where it is born" * doctest::test_suite("slow")) {
  Problem problem = case_problem("family-drifting");
  problem.parameters = {{"nu", "1/5"}};
  problem.viscosity = "nu";
  const Result states = solve(problem);
  const ParameterRange range{"nu", fraction(1, 6), 1};
  const Bifurcations whole = bifurcations(problem, range);
  const Bifurcations followed =
      follow_branch(problem, range, states, states.solutions.at(0).family_dimension == 1 ? 0 : 1);
  const Event& birth = followed.events.at(0);
  CHECK(birth.kind == EventKind::hopf);
  CHECK(std::abs(birth.value.real() - whole.events.at(0).value.real()) <= birth.uncertainty);
  CHECK(birth.uncertainty < 1e-2);
}

TEST_CASE("a diagram plots the quantity or the unknown that is named") {
  SolveOptions options;
  options.plotted = "dissipation";
  const ParameterRange range{"nu", fraction(1, 5), 1};
  // On the laminar branch it is nu/2, and the pitchfork is at the root of 6/25.
  CHECK(bifurcations(example("kolmogorov"), range, options).events.at(0).measures.at(0) ==
        near(std::sqrt(6) / 10, 1e-9));
  options.plotted = "us_0_1";
  CHECK(bifurcations(example("kolmogorov"), range, options).events.at(0).measures.at(0) == near(1, 1e-9));
  options.plotted = "wall_shear";
  CHECK_REFUSED(bifurcations(example("kolmogorov"), range, options), "no quantity");
}

TEST_CASE("refinement keeps the upper branch, and goes on from what it saved") {
  const Problem problem = example("large/couette-17");
  RefineOptions options;
  options.unknowns = 60;
  const Refinement first = refine_saved(problem, searched(problem), options);
  CHECK(first.survivors.solutions.size() == 3);
  options.unknowns = 90;
  options.solution = 0;
  const Refinement second = refine_saved(problem, parse_result(to_json(first)), options);
  REQUIRE(second.states.size() == 1);
  CHECK(second.states[0].levels.at(0).unknowns == first.survivors.unknowns.size());
  CHECK(second.states[0].survivor == 0);
  CHECK(to_text(second) == Holding("3 real states in floating point"));
  CHECK(second.survivors.solutions.at(0).walls.value().shear.real() > 1.9);  // The lower branch is below 1.6.
}

TEST_CASE("refinement merges two entries that are one state") {
  const Problem problem = example("five-mode");
  Result saved = solve(problem);
  saved.solutions = {saved.solutions.back(), saved.solutions.back()};
  ++saved.solutions[1].group;
  RefineOptions options;
  options.unknowns = 12;
  const Refinement refinement = refine_saved(problem, saved, options);
  CHECK(refinement.survivors.solutions.size() == 1);
  CHECK(refinement.states.at(1).merged_with == 0);
}

TEST_CASE("refinement refuses states that were saved at another value") {
  Problem problem = example("five-mode");
  const Result saved = solve(problem);
  problem.set("R", fraction(5001, 100));
  CHECK_REFUSED(refine_saved(problem, saved), "does not solve this problem");
}

TEST_CASE("modes that a state cannot excite do not show that it has converged") {
  // The first state has the multiples of 3, and the second the odd ones among them.
  for (const std::string rate : {"-9*u + u^2 + 9 + 9*cos(3*x)", "-u - u^3 + 5*cos(3*x)"}) {
    const Problem problem = parse_problem("flow = 'pde'\nfields = ['u']\nequations = ['dt(u) = lap(u) " +
                                          rate + "']\ntruncation.modes = [[0], [3]]");
    RefineOptions options;
    options.solution = 0;
    options.tolerance = 1e-4;
    options.unknowns = rate.find("u^2") != std::string::npos ? 11 : 15;
    CHECK(refine(problem, options).states.at(0).fate == Fate::unsettled);
    options.unknowns = 70;
    CHECK(refine(problem, options).states.at(0).fate == Fate::converged);
  }
}

TEST_CASE("a tiny coefficient hides no state from the search") {
  for (const std::string tiny : {"1e-4", "1e-7*y"})
    CHECK(searched(system_of({"x", "y"}, {"x - x^3/100 + " + tiny, "y - y^3"})).solutions.size() == 9);
}

TEST_CASE("both branches of Couette flow reach their resolved values" * doctest::test_suite("slow")) {
  const Problem problem = example("large/couette-17");
  const Refinement refinement = refine_saved(problem, searched(problem));
  const Result& survivors = refinement.survivors;
  REQUIRE(survivors.solutions.size() == 3);
  CHECK(survivors.unknowns.size() >= 1000);
  CHECK(survivors.solutions[0].walls.value().shear.real() == near(2.3323583, 3e-3));
  CHECK(survivors.solutions[1].walls.value().shear.real() == near(1.5617274, 1e-4));
  CHECK(refinement.states.at(1).fate == Fate::converged);
  const Bifurcations diagram = follow_branch(problem, {"Re", 160, 200}, survivors, 1);
  CHECK(diagram.events.at(0).kind == EventKind::fold);
  CHECK(std::abs(diagram.events.at(0).value.real() - 163.5) < 0.1);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
