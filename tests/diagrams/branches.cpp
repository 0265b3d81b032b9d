#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("diagrams");

TEST_CASE("normal forms have their kinds") {
  const ParameterRange range{"p", -1, 2};
  check_both_routes(with_p({"x"}, {"p - 1/3 - x^2"}), range, {{1.0 / 3, EventKind::fold}});
  check_both_routes(with_p({"x"}, {"p*x - x^2"}), range, {{0, EventKind::transcritical}});
  check_both_routes(with_p({"x"}, {"(p - 1/2)*x - x^3"}), range, {{0.5, EventKind::pitchfork}});
  check_both_routes(with_p({"x", "y"}, {"(p - 1)*x - y", "x"}), range, {{1, EventKind::hopf}});
  check_both_routes(with_p({"x", "y"}, {"p*x + y", "x"}), range,
                    {});  // Opposite real eigenvalues are no Hopf point.
  check_both_routes(with_p({"x"}, {"x^2 + p^2 - 1/4"}), range,
                    {{-0.5, EventKind::fold}, {0.5, EventKind::fold}});
}

TEST_CASE("kinds do not depend on the scales of variables or of time" * doctest::test_suite("slow")) {
  const ParameterRange range{"p", -1, fraction(1, 2)};
  check_both_routes(with_p({"x", "y"}, {"(p - x^2)*(x - 2)", "1e6 - y"}), range, {{0, EventKind::fold}});
  check_both_routes(with_p({"x"}, {"x*(p - 1e6*x)*(2 - 1e6*x)"}), range, {{0, EventKind::transcritical}});
  check_both_routes(with_p({"x"}, {"x*(p - 1e12*x^2)*(4 - 1e12*x^2)"}), range, {{0, EventKind::pitchfork}});
  check_both_routes(with_p({"x"}, {"p - (x - 1e-8)^2"}), range, {{0, EventKind::fold}});
  check_both_routes(with_p({"x", "y", "z"}, {"p*x - y", "x + p*y", "x^2 - 1e7*z"}), range,
                    {{0, EventKind::hopf}});
}

TEST_CASE("near misses are no events") {
  check_both_routes(with_p({"x"}, {"x*(p^2 + 1e-6) - 1"}), {"p", -1, fraction(11, 10)}, {});
  check_events(bifurcations(with_p({"x", "y"}, {"-p^2*x - y", "x - p^2*y"}), {"p", -1, 1}),
               {{0, EventKind::other}}, 1e-9);
}

TEST_CASE("the birth of a circle of solutions is seen without time") {
  check_events(
      bifurcations(parse_problem("flow = model\nforce = F\n[parameters]\nF = 1\n[truncation]\nmax = 1"),
                   {"F", fraction(1, 10), 1}),
      {{0.25, EventKind::pitchfork}}, 1e-8);
}

TEST_CASE("a sweep notices a curve of roots beside the usual isolated ones") {
  const Problem problem =
      with_p({"x", "y", "a", "b", "c"},
             {"x*(x - 1)", "x*(y^2 - 2) + (1 - x)*p", "a^5 - x - y - 3", "b^5 - a - 2", "c^5 - b - 2"});
  const Sweep found = sweep(problem, {"p", 0, 1}, 2, by(Method::counted));
  CHECK(found.steps[0].result.status == Status::infinite);
  CHECK(found.steps[1].result.count.distinct == 250);
}

TEST_CASE("a state that runs to infinity is an event, and the list is then not proved") {
  const Bifurcations found = bifurcations(with_p({"x"}, {"(p - 1/3)*x - 1"}), {"p", -1, 2});
  CHECK(found.completeness == Completeness::unproved);
  check_events(found, {{1.0 / 3, EventKind::other}}, 1e-6);
  for (const char* rate : {"x - (p - 1/3)^3*x^2", "1 - (p - 1/3)*x^4"}) {
    check_events(bifurcations(with_p({"x"}, {rate}), {"p", 0, fraction(9, 10)}),
                 {{1.0 / 3, EventKind::other}}, 1e-15);
  }
}

TEST_CASE("the five-mode model has its two pitchforks and its Hopf point") {
  const Problem problem = example("five-mode");
  const double root = std::sqrt(3);
  check_both_routes(problem, {"R", 1, 100},
                    {{10 * root, EventKind::pitchfork},
                     {160 * root / 9, EventKind::pitchfork},
                     {64.6400296, EventKind::hopf}});
  CHECK(bifurcations(problem, {"R", 1, 20}, by(Method::exact)).events.at(0).minimal_polynomial ==
        poly("x^2 - 300"));
}

TEST_CASE("Lorenz-96 has pitchforks at -3 and -1/2") {
  check_both_routes(example("lorenz96"), {"F", fraction(-7, 2), 0},
                    {{-3, EventKind::pitchfork}, {-0.5, EventKind::pitchfork}});
}

Problem kolmogorov_in_reynolds(int modes) {
  Problem problem = example("kolmogorov");
  problem.parameters = {{"Re", 3}, {"nu", "1/Re"}};
  problem.wavenumbers = {"0.7", 1};
  problem.truncation.max = {1, modes};
  return problem;
}

TEST_CASE("Kolmogorov flow branches where it should, with or without its phase fixed") {
  check_both_routes(kolmogorov_in_reynolds(1), {"Re", 1, 5}, {{2.9506396781, EventKind::pitchfork}});
  Problem free = kolmogorov_in_reynolds(1);
  free.symmetries.clear();
  check_events(bifurcations(free, {"Re", 1, 5}), {{2.9506396781, EventKind::pitchfork}}, 1e-8);
}

TEST_CASE("larger models have their reference bifurcations" * doctest::test_suite("slow")) {
  const SolveOptions numerical = by(Method::numerical);
  for (const auto& [modes, value] : {std::pair(2, 3.0126606372), {3, 3.0115217538}, {4, 3.0115283801}}) {
    check_events(bifurcations(kolmogorov_in_reynolds(modes), {"Re", 1, 5}, numerical),
                 {{value, EventKind::pitchfork}}, 1e-8);
  }
  check_events(bifurcations(example("large/nine-mode"), {"Re", 250, 400}),
               {{308.16, EventKind::fold}, {310.34, EventKind::hopf}}, 0.05);
  check_events(bifurcations(example("large/couette-12"), {"Re", 172, 200}, numerical),
               {{175.2491198, EventKind::fold}}, 1e-6);
}

TEST_CASE("branches do not depend on whether a step lands on a bifurcation" * doctest::test_suite("slow")) {
  const ParameterRange range{"F", -4, 0};
  const Sweep root = sweep(example("lorenz96"), range, 9);
  const Sweep missing = sweep(example("lorenz96"), range, 8);
  REQUIRE(root.diagram.curves.size() == 7);
  REQUIRE(missing.diagram.curves.size() == 7);
  for (std::size_t j = 0; j < 7; ++j)
    CHECK(root.diagram.curves[j].back().parameter == near(missing.diagram.curves[j].back().parameter, 1e-7));
  CHECK(root.steps[0].branches == missing.steps[0].branches);
  const SweepStep& on_pitchfork = root.steps[2];
  for (std::size_t k = 0; k < 3; ++k)
    CHECK(on_pitchfork.branches.at(k).size() == on_pitchfork.result.solutions[k].multiplicity);
}

TEST_CASE("a family of travelling waves is one branch") {
  const Sweep found = sweep(example("travelling-wave"), {"nu", fraction(1, 5), fraction(3, 5)}, 3);
  CHECK(found.diagram.curves.size() == 2);
  CHECK(found.steps[0].branches == found.steps[1].branches);
  CHECK(found.steps[2].result.solutions.size() == 1);
}

TEST_CASE("a sweep reuses roots, agrees with single solves, and resumes" * doctest::test_suite("slow")) {
  const Scratch scratch;
  Problem problem = example("large/plane-10");
  const ParameterRange range{"nu", fraction(1, 20), fraction(1, 10)};
  SolveOptions options;
  options.checkpoint = scratch / "sweep.json";
  std::stop_source stop;
  SolveOptions stopping = options;
  stopping.limits.stop = stop.get_token();
  stopping.limits.progress = [&](const Progress& progress) {
    if (progress.total == 6 && progress.done == 3) stop.request_stop();
  };
  std::string partial;
  try {
    static_cast<void>(sweep(problem, range, 6, stopping));
  } catch (const Stopped<Sweep>& stopped) {
    partial = to_json(stopped.partial());
  }
  CHECK(partial == Holding("3 of 6 values"));
  CHECK(partial == Holding("\"completeness\": \"unproved\""));

  const Sweep found = sweep(problem, range, 6, options);
  SolveOptions unable = options;  // With every value finished, nothing is solved again.
  unable.algorithm = Algorithm::plain_buchberger;
  CHECK(to_json(sweep(problem, range, 6, unable)) == to_json(found));
  CHECK(found.steps[3].result.paths < 512);
  for (const SweepStep& step : found.steps) {
    problem.set("nu", step.value);
    Result single = solve(problem, by(Method::counted));
    single.paths = step.result.paths;
    single.primes = step.result.primes;
    CHECK(to_json(step.result) == to_json(single));
  }
}

TEST_CASE("a bad range names its fault") {
  const Problem problem = example("kolmogorov");
  CHECK_REFUSED(bifurcations(problem, {"nu", 1, 1}), "empty");
  CHECK_REFUSED(bifurcations(problem, {"nu", 2, 1}), "reversed");
  CHECK_REFUSED(bifurcations(problem, {"mu", 1, 2}), "did you mean 'nu'");
  CHECK_REFUSED(sweep(problem, {"nu", -1, 1}, 3), "the viscosity is zero");
  CHECK_REFUSED(sweep(problem, {"nu", -2, -1}, 3), "negative");
  CHECK_REFUSED(sweep(kolmogorov_in_reynolds(1), {"Re", 0, 1}, 3), "divides by zero");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
