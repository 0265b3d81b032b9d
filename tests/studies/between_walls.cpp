#include <fstream>
#include <numbers>

#include "walls.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

void check_same_states(const Result& typed, const Result& built_in) {
  REQUIRE(typed.solutions.size() == built_in.solutions.size());
  for (std::size_t k = 0; k < typed.solutions.size(); ++k) {
    const Solution& own = typed.solutions[k];
    const Solution& other = built_in.solutions[k];
    CHECK(own.group == other.group);
    CHECK(own.energy->real() == near(other.energy->real()));
    CHECK(own.quantities.at("wall_shear").real() == near(other.walls->shear.real()));
    CHECK(*own.residual == near(*other.residual, 1e-9));
    for (const std::complex<double> value : other.stability->eigenvalues)
      CHECK(std::ranges::any_of(own.stability->eigenvalues,
                                [&](std::complex<double> mine) { return std::abs(mine - value) < 1e-9; }));
  }
}

TEST_CASE(
    "typed Navier-Stokes has the states, eigenvalues and residuals of the channel, under either weight") {
  Problem typed = example("walls/typed-couette");
  Problem channel = example("large/couette-17");
  SolveOptions options = by(Method::search);
  options.starts = 300;
  for (const Weight weight : {Weight::uniform, Weight::chebyshev}) {
    typed.weight = channel.weight = weight;
    const Result found = solve(channel, options);
    CHECK((weight == Weight::chebyshev || found.solutions.size() == 9));
    check_same_states(solve(typed, options), found);
  }
}

TEST_CASE("the typed pressure approaches that of the channel, and is the same exactly and in doubles") {
  Problem typed = layer({"u", "v", "p"},
                        {"dt(u) + u*dx(u) + v*dy(u) + dx(p) = lap(u) + y*sin(x)",
                         "dt(v) + u*dx(v) + v*dy(v) + dy(p) = lap(v)", "dx(u) + dy(v) = 0"},
                        {.at = {-1, 1}, .both = {"u = y", "v = 0"}}, 12, 1);
  const Problem channel = parse_problem(R"toml(flow = "channel"
viscosity = 1
wall_velocity = 1
force = ["y*sin(x)", 0]
truncation = {max = [1], degree = 12})toml");
  SolveOptions options = by(Method::search);
  options.starts = 1;
  const Result certified = solve(typed, options);
  const SteadyState known = linear_stability(channel);
  const auto change = [](const auto& pressure) {
    return (pressure({0.3, 0.7}) - pressure({0.3 + std::numbers::pi, 0.7})).real();
  };
  const auto of_typed = [&](const Solution& state) {
    return change([&](const Position& at) { return Field(certified.domain, state).value(2, at); });
  };
  CHECK(of_typed(certified.solutions.at(0)) == near(of_typed(linear_stability(typed).solution)));
  CHECK(of_typed(certified.solutions[0]) ==
        near(change([&](const Position& at) { return Field(known.domain, known.solution).pressure(at); }),
             1e-7));
}

TEST_CASE(
    "a small model of rigid plates has a proved list, whose rolls refine to the published Nusselt numbers") {
  Problem problem = example("walls/rigid-convection");
  problem.truncation = {.max = {1}, .degree = {5}};
  for (const auto& [rayleigh, nusselt] : std::map<int, double>{{2000, 1.2120374},
                                                               {2500, 1.4744553},
                                                               {3000, 1.6631617},
                                                               {4000, 1.9267745},
                                                               {5000, 2.1117136},
                                                               {10'000, 2.6486641}}) {
    problem.set("Ra", rayleigh);
    const Result listed = solve(problem, by(Method::real));
    CHECK(listed.real_completeness == Completeness::proved);
    CHECK(listed.solutions.size() == 3);
    const Result refined = refine_saved(problem, listed, {.solution = 2, .until = 1e-5}).survivors;
    CHECK(std::abs(refined.solutions.at(0).quantities.at("nusselt").real() - nusselt) < 6e-8);
  }
}

TEST_CASE("conduction is a state of the whole temperature, and its branch finds the onset") {
  const Problem problem = example("walls/free-lid-convection");
  SolveOptions options = by(Method::search);
  options.starts = 1;
  const Bifurcations diagram = follow_branch(problem, {"Ra", 900, 1200}, solve(problem, options), 0);
  REQUIRE(diagram.events.size() == 1);
  CHECK(diagram.events[0].kind == EventKind::pitchfork);
  CHECK(diagram.events[0].value.real() == near(1100.649607, 1e-8));
}

TEST_CASE("the Chafee-Infante equation has two more states after each square") {
  Problem problem = example("walls/chafee-infante");
  problem.truncation.degree = {6};
  for (const auto& [lambda, count] :
       std::vector<std::pair<std::string, std::size_t>>{{"1/2", 1}, {"2", 3}, {"5", 5}, {"12", 7}}) {
    problem.set("lambda", lambda);
    const Result result = solve(problem);
    CHECK(result.real_completeness != Completeness::unproved);
    CHECK(result.count.real == count);
  }
}

TEST_CASE("a grid in y alone is written in the user's coordinates, and read again as a guess") {
  Problem problem = example("walls/chafee-infante");
  problem.truncation.degree = {6};
  const Result listed = solve(problem);
  const std::string grid = to_csv(Field(listed.domain, listed.solutions.back()), {{21, 2, 2}});
  CHECK(std::ranges::count(grid, '\n') == 22);
  CHECK(grid == Holding("\n0,3.14159265359,0,"));
  const std::filesystem::path file = std::filesystem::temp_directory_path() / "triad-grid-in-y.csv";
  std::ofstream(file) << grid;
  CHECK(read_states(problem, file).solutions.at(0).energy->real() ==
        near(listed.solutions.back().energy->real(), 1e-9));
  std::filesystem::remove(file);
}

TEST_CASE("saved states show their truncation, and must have the problem's walls") {
  const Problem problem =
      layer({"u"}, {"dt(u) = lap(u) - u^2"}, {.lower = {"u = 1"}, .upper = {"u = cos(x)"}}, 4, 1);
  SolveOptions options = by(Method::search);
  options.starts = 1;
  const Result first = refine(problem, {.solve = options, .until = 1e-4}).survivors;
  const Refinement second = refine_saved(problem, parse_result(to_json(first)), {.until = 1e-8});
  CHECK(second.states.at(0).levels[0].unknowns == first.unknowns.size());
  CHECK(second.states[0].fate == Fate::converged);
  Problem in_box = problem;
  in_box.walls.reset();
  in_box.truncation = {.max = {1, 1}};
  in_box.wavenumbers.clear();
  CHECK_REFUSED(refine_saved(in_box, first), "the saved states have walls");
}

TEST_SUITE_END();
TEST_SUITE_BEGIN("slow");

TEST_CASE("Carrier's problem has six solutions, and the five bifurcations of Chapman and Farrell") {
  Problem problem = example("walls/carrier");
  const Result listed = solve(problem);
  CHECK(listed.real_completeness == Completeness::proved);
  CHECK(listed.count.real == 6);
  std::vector<double> means;
  const Result refined = refine_saved(problem, listed, {.until = 1e-9}).survivors;
  std::ranges::transform(refined.solutions, std::back_inserter(means),
                         [](const Solution& state) { return state.quantities.at("mean").real(); });
  CHECK(means.size() == 5);
  for (const double known : {-1.660070272, -0.794353024, -0.388060836, 0.080550953, 0.441966813})
    CHECK(std::ranges::any_of(means, [&](double mean) { return std::abs(mean - known) < 1e-9; }));

  problem.truncation.degree = {40};
  const std::vector<std::pair<EventKind, double>> published{{EventKind::pitchfork, 0.15703946},
                                                            {EventKind::fold, 0.17186970},
                                                            {EventKind::pitchfork, 0.23472529},
                                                            {EventKind::fold, 0.28522538},
                                                            {EventKind::pitchfork, 0.46886251}};
  const Bifurcations diagram = bifurcations(problem, {"eps", fraction(3, 20), fraction(1, 2)});
  REQUIRE(diagram.events.size() == published.size());
  for (std::size_t k = 0; k < published.size(); ++k) {
    CHECK(diagram.events[k].kind == published[k].first);
    CHECK(std::abs(diagram.events[k].value.real() - published[k].second) < 2e-8);
  }
}

TEST_CASE("the example of rigid plates has a proved list of conduction and two rolls") {
  const Result listed = solve(example("walls/rigid-convection"));
  CHECK(listed.real_completeness == Completeness::proved);
  CHECK(listed.count.real == 3);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
