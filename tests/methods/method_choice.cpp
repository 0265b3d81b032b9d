#include <numbers>

#include "events.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("methods");

std::string warnings_of(const Result& result) {
  std::string all;
  for (const std::string& warning : result.warnings) all += warning + '\n';
  return all;
}

TEST_CASE("the default searches where a count or a proof is dear, and says what would buy more" *
          doctest::test_suite("slow")) {
  const Result result = solve(fault_problem("solve-stalls"));
  CHECK(result.count.real == 19);
  CHECK(result.method == Method::search);
  CHECK(warnings_of(result) ==
        Holding("--method real can prove the list of real solutions complete, in about"));
}

TEST_CASE("the default proves the real list without tracking where that is cheap" *
          doctest::test_suite("slow")) {
  const Result result = solve(example("large/couette-17"));
  CHECK(result.count.real == 9);
  CHECK(result.real_completeness == Completeness::proved);
  CHECK(result.paths == 0);
}

TEST_CASE("real states are listed beside a set of complex solutions") {
  const Result rest = solve(fault_problem("none-listed"));
  CHECK(rest.status == Status::infinite);
  REQUIRE(rest.solutions.size() == 1);
  CHECK(rest.solutions[0].energy.value().exact == Gaussian(0));
  CHECK(to_text(parse_result(to_json(rest))) == Holding("real list: proved"));

  // The names of its products make these quartics quadratic, which proves the list up to some size.
  const Result quartic =
      solve(system_of({"x", "y"}, {"(x^2 + y^2 + 1)*(x^2 - 4)", "(x^2 + y^2 + 1)*(y - 1)"}));
  CHECK(quartic.status == Status::infinite);
  CHECK(quartic.solutions.size() == 2);
  CHECK((quartic.complete_within || quartic.real_completeness == Completeness::proved));
}

TEST_CASE("a small flow whose equations are too long to write is searched") {
  const Problem problem = fault_problem("high-power");
  const Result result = solve(problem, {.starts = 1});
  CHECK(result.solutions.at(0).stability.value().unstable == 0);
  CHECK(result.solutions[0].energy.value().real() ==
        near(linear_stability(problem).solution.energy.value().real()));
}

TEST_CASE("a proof that leaves a range open also says that it has no outer bound") {
  CHECK(warnings_of(solve(fault_problem("open-range"), by(Method::real))) ==
        Holding("no bound on all real solutions was proved"));
}

TEST_CASE("a root may lie on a cut that was made before it was known") {
  SolveOptions options = by(Method::real);
  options.limits.jobs = 1;
  const Result result = solve(fault_problem("root-on-cut"), options);
  CHECK(result.count.real == solve(fault_problem("root-on-cut"), by(Method::exact)).count.real);
  CHECK(result.open.empty());
}

TEST_CASE("a certificate of a small problem is refused before the equations of a large one are written") {
  Limits limits;
  limits.time = Seconds(60);
  CHECK_REFUSED(verify(example("large/couette-1047"), source_file("tests/stored/certificate-1.json"), limits),
                "another problem");
}

TEST_CASE("a diagram starts from searches where the roots cannot be counted" * doctest::test_suite("slow")) {
  using enum EventKind;
  check_events(bifurcations(fault_problem("bifurcations-stall"), {"r", fraction(1, 2), 50}),
               {{1, pitchfork},
                {5.47736626, pitchfork},
                {9.04645454, fold},
                {9.15143444, transcritical},
                {15.94871167, hopf},
                {16, pitchfork},
                {30.20850111, fold},
                {39.78767789, hopf},
                {43.4796446, hopf},
                {46.19324566, hopf},
                {47.08303861, hopf},
                {47.81580789, hopf}},
               1e-7);
  const Bifurcations flame = bifurcations(fault_problem("flame-scaled"), {"L", 5, 10});
  check_events(flame, {{2 * std::numbers::pi, pitchfork}}, 1e-9);
}

TEST_CASE("three waves that are born together are not said to drift, nor are they born apart") {
  const Bifurcations found =
      bifurcations(fault_problem("false-drift"), {"r", fraction(-1, 2), 1}, by(Method::numerical));
  REQUIRE(found.events.size() == 2);
  CHECK(found.events[1].reason == "several eigenvalues vanish together");
  CHECK(bifurcations(fault_problem("root-rounded-early"), {"r", fraction(-1, 100), 1}).events.size() == 1);
}

TEST_CASE("the size of the box may be the parameter") {
  check_events(bifurcations(fault_problem("box-as-parameter"), {"L", fraction(1, 2), fraction(5, 2)}),
               {{1, EventKind::pitchfork}, {2, EventKind::pitchfork}}, 1e-12);
}

TEST_CASE("a branch is followed where Eigen's iteration for the eigenvalues stalls" *
          doctest::test_suite("slow")) {
  const Result saved = read_result(source_file("tests/faults/eigenvalues-fail.json"));
  const Bifurcations found = follow_branch(fault_problem("eigenvalues-fail"), {"a", 2, 3}, saved, 1);
  REQUIRE_FALSE(found.curves.empty());
  CHECK_FALSE(found.stopped);
}

TEST_CASE("an answer is kept when its certificate cannot be written") {
  const Scratch folder;
  std::filesystem::create_directory(folder / "gone");
  SolveOptions options = by(Method::real);
  options.certificate = folder / "gone/proof.json";
  options.limits.progress = [&](const Progress& /*step*/) { std::filesystem::remove_all(folder / "gone"); };
  std::size_t kept = 0;
  try {
    static_cast<void>(solve(example("kolmogorov"), options));
  } catch (const Unsaved<Result>& unsaved) {
    kept = unsaved.answer().solutions.size();
  }
  CHECK(kept == 3);
}

TEST_CASE("families that are hard to count are searched, however few their paths" *
          doctest::test_suite("slow")) {
  const Problem rolls = parse_problem(
      "flow = pde\nfields = [u]\nequations = ['dt(u) = -4/5*u - 2*dx(u, 2) - dx(u, 4) - "
      "u^3']\ntruncation.max = [3]");
  const Result result = solve(rolls);
  REQUIRE(result.solutions.size() == 2);
  // The first harmonic alone would have the energy r/3.
  CHECK(result.solutions[1].energy.value().real() == near(0.2 / 3, 1e-3));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
