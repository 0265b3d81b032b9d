#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("models");

RefineOptions up_to(std::size_t unknowns) {
  RefineOptions options;
  options.unknowns = unknowns;
  return options;
}

Problem two_fields(bool swapped) {
  const std::string first = "'dt(a) = lap(a) - a*b + 3 + cos(x)'";
  const std::string second = "'dt(b) = lap(b) - 2*b + 4'";
  return parse_problem("flow = pde\ntruncation.max = [1]\n" +
                       (swapped ? "fields = [b, a]\nequations = [" + second + ", " + first + "]"
                                : "fields = [a, b]\nequations = [" + first + ", " + second + "]"));
}

TEST_CASE("saved values go by name") {
  const Result saved = solve(fault_problem("order-xy"));
  for (std::size_t k = 0; k < saved.solutions.size(); ++k) {
    const SteadyState state = linear_stability_saved(fault_problem("order-yx"), saved, k);
    CHECK(state.solution.values[0].real() == near(saved.solutions[k].values[1].real()));
    CHECK(state.solution.values[1].real() == near(saved.solutions[k].values[0].real()));
    CHECK(state.warnings.empty());
  }
  CHECK_REFUSED(linear_stability_saved(system_of({"x", "z"}, {"x", "z"}), saved, 0), "other variables");

  // Here b = 2, and a = 3/2 + cos(x)/3.
  const Result fields = solve(two_fields(false));
  const SteadyState swapped = linear_stability_saved(two_fields(true), fields, 0);
  CHECK(swapped.warnings.empty());
  const Refinement refined = refine_saved(two_fields(true), fields, up_to(10));
  CHECK(refined.states.at(0).levels.at(1).change < 1e-12);
  CHECK(Field(refined.survivors.domain, refined.survivors.solutions.at(0)).value(1, {}).real() ==
        near(11.0 / 6));
}

TEST_CASE("every command refuses the states of another problem") {
  const Problem problem = example("kolmogorov");
  for (const char* name : {"five-mode", "poiseuille", "lorenz96", "convection"}) {
    const Result other = solve(example(name));
    CHECK_REFUSED(refine_saved(problem, other), "the saved states are");
    CHECK_REFUSED(linear_stability_saved(problem, other, 0), "the saved states are");
    CHECK_REFUSED(follow_branch(problem, {"nu", fraction(1, 10), 1}, other, 0), "the saved states are");
  }
}

TEST_CASE(
    "states of another truncation must solve the problem there to be refined, and are a guess otherwise") {
  Problem larger = example("kolmogorov");
  larger.truncation.max = {2, 1};
  Problem listed = example("kolmogorov");
  listed.truncation = {.modes = {{0, 1}, {1, 0}, {1, 1}, {1, -1}, {0, 2}}};
  for (Problem source : {larger, listed}) {
    CHECK_FALSE(refine_saved(example("kolmogorov"), solve(source), up_to(20)).states.empty());
    // At the second value the one state is the laminar one, which solves the problem too.
    for (const char* value : {"1/6", "2"}) {
      source.set("nu", value);
      const Result saved = solve(source);
      CHECK_REFUSED(refine_saved(example("kolmogorov"), saved), "does not solve this problem");
      CHECK(linear_stability_saved(example("kolmogorov"), saved, 0).warnings.at(0) ==
            Holding("only as a guess"));
    }
  }
  Problem colder = example("convection");
  colder.set("Ra", 1);
  CHECK_REFUSED(refine_saved(example("convection"), solve(colder)), "does not solve this problem");
}

TEST_CASE("stability carries a state to more modes as refinement does") {
  const Problem small = example("large/couette-17");
  const Result saved = solve(small, {.method = Method::search, .starts = 100});
  RefineOptions options = up_to(27);
  options.solutions = {0, 4};
  const Refinement refined = refine_saved(small, saved, options);
  REQUIRE(refined.states.size() == 2);
  for (const RefinedSolution& state : refined.states) {
    Problem large = small;
    large.truncation = state.levels.back().truncation;
    CHECK(linear_stability_saved(large, saved, state.solutions[0]).solution.energy.value().real() ==
          near(state.levels.back().energy, 1e-9));
  }
  options = up_to(40);
  options.solve.max_dissipation = fraction(1, 200);
  const Refinement laminar = refine_saved(small, saved, options);
  REQUIRE(laminar.states.size() == 1);
  CHECK(laminar.states[0].fate == Fate::converged);
}

TEST_CASE("floating-point states are not called certified, and a verdict agrees with its table") {
  const Problem problem = example("kolmogorov");
  const Refinement first = refine(problem, up_to(40));
  CHECK(to_html(problem, first) == Holding("Each listed solution is certified"));
  const Refinement second = refine_saved(problem, parse_result(to_json(first)), up_to(50));
  CHECK_FALSE(to_html(problem, second) == Holding("Each listed solution is certified"));
  CHECK(second.states.at(0).levels.back().residual.value() < second.tolerance);
  CHECK(to_text(second) == Holding("converged: its residual is at most 0.01"));
}

TEST_CASE("a stopped refinement can be read back, and resumes from its checkpoint") {
  const Problem problem = example("kolmogorov");
  const Result saved = solve(problem);
  const Scratch folder;
  RefineOptions options = up_to(80);
  const std::string whole = to_json(refine_saved(problem, saved, options));
  options.solve.checkpoint = folder / "run.json";
  std::vector<std::size_t> reached;
  std::string resumed;
  while (resumed.empty()) {
    std::stop_source stop;
    options.solve.limits.stop = stop.get_token();
    options.solve.limits.progress = [&](const Progress& /*level*/) { stop.request_stop(); };
    try {
      resumed = to_json(refine_saved(problem, saved, options));
    } catch (const Stopped<Refinement>& stopped) {
      const Result survivors = parse_result(to_json(stopped.partial()));
      REQUIRE((reached.empty() || survivors.unknowns.size() > reached.back()));
      reached.push_back(survivors.unknowns.size());
      CHECK(refine_saved(problem, survivors, up_to(reached.back() + 1)).states.size() == 2);
    }
  }
  CHECK(reached.size() > 2);
  CHECK(resumed == whole);
}

TEST_CASE("several states give each of their branches once") {
  Problem problem = system_of({"x"}, {"(p - x^2)*(x - 5)"});
  problem.parameters = {{"p", 1}};
  const std::vector<std::size_t> all{0, 1, 2};
  const Bifurcations found = follow_branches(problem, {"p", -1, 2}, solve(problem), all);
  CHECK(found.curves.size() == 3);
  REQUIRE(found.events.size() == 1);
  CHECK(found.events[0].kind == EventKind::fold);
}

TEST_CASE("a diagram can show the speed of a wave") {
  const Problem problem = example("travelling-wave");
  const Result saved = solve(problem);
  const std::size_t wave = saved.solutions.at(0).family_dimension > 0 ? 0 : 1;
  const Bifurcations found =
      follow_branch(problem, {"nu", fraction(1, 6), fraction(1, 5)}, saved, wave, {.plotted = "speed"});
  CHECK(found.curves.at(0).back().measure == near(11.0 / 480, 1e-8));
  CHECK_REFUSED(bifurcations(example("kolmogorov"), {"nu", 1, 2}, {.plotted = "speed"}), "travelling");
}

TEST_CASE("the files of a release that rounded each root still open") {
  const Problem problem = read_problem(source_file("tests/stored/rounded.toml"));
  CHECK(verify(problem, source_file("tests/stored/certificate-1-rounded.json")).solutions == 2);
  const Scratch folder;
  std::filesystem::copy_file(source_file("tests/stored/checkpoint-1-rounded.json"), folder / "run.json");
  const Result result = solve(problem, {.method = Method::counted, .checkpoint = folder / "run.json"});
  CHECK(result.solutions.at(1).values[0].real() == near(std::sqrt(2.0)));
}

TEST_CASE("the grade of a list with more symmetry does not pass to the problem") {
  const std::string start =
      "flow = pde\nfields = [u]\ntruncation.max = [2]\nequations = ['dt(u) = dx(u, 2) - u^3 + sin(x)";
  const Result odd = solve(parse_problem(start + "']\nsymmetry = [{flip = [-1], signs = [-1]}]"));
  REQUIRE(odd.real_completeness == Completeness::proved);
  CHECK(refine_saved(parse_problem(start + " + cos(x)']"), odd, up_to(7)).start.real_completeness ==
        Completeness::unproved);
}

TEST_CASE("a lower target leaves the checkpoint of a higher one as it is") {
  const Problem problem = example("kolmogorov");
  const Result saved = solve(problem);
  const Scratch folder;
  std::size_t levels = 0;
  for (const std::size_t target : {80, 20, 80}) {
    RefineOptions options = up_to(target);
    options.solve.checkpoint = folder / "run.json";
    options.solve.limits.progress = [&](const Progress& /*level*/) { ++levels; };
    levels = 0;
    CHECK(refine_saved(problem, saved, options).states.size() == 2);
  }
  CHECK(levels == 0);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
