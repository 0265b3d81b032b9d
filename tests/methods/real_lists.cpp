#include <fmt/format.h>

#include <cmath>
#include <map>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("methods");

SolveOptions real_within(const Rational& norm) {
  SolveOptions options = by(Method::real);
  options.max_norm = norm;
  return options;
}

std::string all_warnings(const Result& result) {
  std::string text;
  for (const std::string& warning : result.warnings) text += warning + '\n';
  return text;
}

double size_in(const Solution& solution, Measure measure) {
  if (measure == Measure::dissipation) return solution.dissipation.value_or(Value()).real();
  if (solution.energy) return std::sqrt(2 * solution.energy->real());
  double norm = 0;
  for (const Value& value : solution.values) norm = std::hypot(norm, value.real());
  return norm;
}

/// Checks every claim against the exact route. Returns whether nothing was left open.
bool agrees_with_exact_route(const Problem& problem) {
  const Result exact = solve(problem, by(Method::exact));
  const Result real = solve(problem, by(Method::real));
  const auto is_in = [](const Solution& solution, const Result& result) {
    return std::ranges::any_of(result.solutions, [&](const Solution& other) {
      return std::ranges::equal(solution.values, other.values,
                                [](const Value& a, const Value& b) { return a.real() == near(b.real()); });
    });
  };
  if (exact.status != Status::finite && exact.status != Status::none) return false;
  for (const Solution& solution : real.solutions) CHECK(is_in(solution, exact));
  for (const Solution& solution : exact.solutions) {
    const std::optional<Bound>& bound = real.complete_within;
    if (real.real_completeness == Completeness::proved ||
        (bound && size_in(solution, bound->measure) <= to_double(bound->level)))
      CHECK(is_in(solution, real));
  }
  CHECK(real.count.real <= exact.count.real);
  return real.open.empty() && (real.complete_within || real.real_completeness == Completeness::proved);
}

TEST_CASE("the real list of a random system is that of the exact route, as far as it is claimed") {
  Random random(11);
  const std::vector<std::string> names{"a", "b", "c", "d"};
  for (const auto& [degree, largest, count] : {std::tuple(2, 4, 40), {3, 2, 12}}) {
    int whole = 0;
    for (int round = 0; round < rounds(count); ++round) {
      const long size = random.integer(1, largest);
      Problem problem = system_of({names.begin(), names.begin() + size}, {});
      for (long i = 0; i < size; ++i)
        problem.equations.emplace_back(random.polynomial(size, degree, 3 + round % 8).to_string(names));
      INFO(round);
      whole += agrees_with_exact_route(problem) ? 1 : 0;
    }
    CHECK(2 * whole > rounds(count));
  }
}

TEST_CASE("the units of the unknowns do not matter") {
  // Lorenz's equations have three states, and an energy that bounds them.
  Random random(14);
  for (int round = 0; round < rounds(8); ++round) {
    const auto in_units = [&](const char* name) {
      return fmt::format("(1e{}*{})", random.integer(-5, 5), name);
    };
    const std::array<std::string, 3> unknowns{in_units("x"), in_units("y"), in_units("z")};
    Problem problem = system_of({"x", "y", "z"}, {});
    for (const char* rate : {"10*({1} - {0})", "{0}*(28 - {2}) - {1}", "{0}*{1} - 8*{2}/3"})
      problem.equations.emplace_back(fmt::format(fmt::runtime(rate), unknowns[0], unknowns[1], unknowns[2]));
    INFO(unknowns[0], unknowns[1], unknowns[2]);
    const Result result = solve(problem, by(Method::real));
    CHECK(result.count.real == 3);
    CHECK(result.real_completeness == Completeness::proved);
  }
}

TEST_CASE("the real list of a random flow is that of the exact route") {
  Random random(12);
  for (int round = 0; round < rounds(6); ++round) {
    const std::vector<std::string> flows{
        "flow = periodic\nforce = [sin(y) + {1}*sin(x/2 + y), {1}*sin(x/2)]\nwavenumbers = [1/2, 1]\n"
        "truncation.max = [1, 1]\nviscosity = 1/{0}\n[[symmetry]]\nflip = [-1, -1]",
        "flow = channel\nweight = uniform\nforce = [1, {1}*y*sin(x)]\nwavenumbers = [1]\nviscosity = 1/{0}\n"
        "truncation.max = [1]\ntruncation.degree = [3, 4]",
        "flow = channel\nwall_velocity = 1\nforce = [0, {1}*sin(x)]\nwavenumbers = [1]\nviscosity = 1/{0}\n"
        "truncation.max = [1]\ntruncation.degree = [4, 5]"};
    const long reynolds = random.integer(2, 12);
    const std::string text = fmt::format(fmt::runtime(flows[static_cast<std::size_t>(round) % flows.size()]),
                                         reynolds, fmt::format("({}/7)", random.integer(1, 9)));
    INFO(text);
    CHECK(agrees_with_exact_route(parse_problem(text)));
  }
}

TEST_CASE("an energy balance proves the real list outright, with harmonics too") {
  const Result steady = solve(example("kolmogorov"), by(Method::real));
  CHECK(steady.completeness == Completeness::unproved);
  CHECK(steady.real_completeness == Completeness::proved);
  CHECK_FALSE(steady.complete_within.has_value());
  REQUIRE(steady.count.real == 3);
  CHECK(steady.solutions[0].dissipation.value_or(Value()).real() == near(std::sqrt(6.0) / 60));
  const Result periodic = solve(case_problem("periodic-oscillating"), by(Method::real));
  CHECK(periodic.real_completeness == Completeness::proved);
  CHECK(periodic.count.real == 3);
}

TEST_CASE("a linear problem needs no squares") {
  const Result result = solve(case_problem("channel-oscillating"), by(Method::real));
  CHECK(result.completeness == Completeness::proved);
  CHECK(result.count.real == 1);
}

TEST_CASE("without an outer bound, the one that is chosen is stated everywhere") {
  // The roots are (1, 1) and (1e-9, 1e9).
  const Problem problem = system_of({"x", "y"}, {"x*y - 1", "x + y/1e9 - 1 - 1e-9"});
  const Result result = solve(problem, real_within(100));
  CHECK(result.count.real == 1);
  CHECK(result.real_completeness == Completeness::unproved);
  CHECK(result.complete_within == Bound{Measure::norm, 100});
  const Result chosen = solve(system_of({"x", "y"}, {"x*y - 1", "x*y + x - 2"}), by(Method::real));
  REQUIRE(chosen.complete_within.has_value());
  CHECK(chosen.real_completeness == Completeness::unproved);
  const std::string words = "norm at most " + chosen.complete_within.value_or(Bound()).level.get_str();
  CHECK(to_text(chosen) == Holding(words));
  CHECK(to_html(problem, chosen) == Holding(words));
  CHECK(to_html(problem, chosen) == Holding("The real states by norm"));
  CHECK(parse_result(to_json(chosen)).complete_within == chosen.complete_within);
}

TEST_CASE("a bound keeps exactly the solutions within it, by every method") {
  const Problem problem = system_of({"x", "y"}, {"(x - 3)*(x - 1)", "y - 2*x + 2"});  // Norms 1 and 5.
  for (const Method method : {Method::real, Method::automatic, Method::exact, Method::numerical}) {
    for (const auto& [bound, count] : {std::pair("1 - 1e-40", 0U), {"1", 1}, {"5 - 1e-40", 1}, {"5", 2}}) {
      SolveOptions options = real_within(parse_number(bound).re());
      options.method = method;
      const Result result = solve(problem, options);
      CHECK(result.count.real == count);
      CHECK(result.solutions.size() == count);
      CHECK((result.complete_within == result.listed_within) == (method != Method::numerical));
      if (count < 2) CHECK(result.real_completeness == Completeness::unproved);
    }
  }
  SolveOptions options = real_within(-1);
  CHECK_REFUSED(solve(problem, options), "negative");
  options.max_dissipation = 1;
  CHECK_REFUSED(solve(problem, options), "not both");
  options.max_norm.reset();
  CHECK_REFUSED(solve(problem, options), "--max-norm");
}

TEST_CASE("a multiple root or a curve leaves a range open, and the list is proved below it" *
          doctest::test_suite("slow")) {
  // A double root at (2, 0), and the line x = 2. Each has a simple root at (1/2, 1/2) or (1/2, -1/2).
  for (const char* second : {"y^2 + (x - 2)/6", "(x - 2)*(y - 1/2)"}) {
    const Result result = solve(system_of({"x", "y"}, {"(x - 2)*(x - 1/2)", second}), real_within(3));
    CHECK(result.solutions.at(0).values[0].exact == Gaussian(fraction(1, 2)));
    CHECK(result.real_completeness == Completeness::unproved);
    const Rational reached = result.complete_within.value_or(Bound()).level;
    CHECK((1 < reached && reached < 2));
    REQUIRE_FALSE(result.open.empty());
    CHECK((result.open[0].from < 2 && 2 < result.open.back().to));
    CHECK(to_text(result) == Holding("At least"));
    CHECK(parse_result(to_json(result)).open.size() == result.open.size());
  }
  CHECK(solve(system_of({"x", "y"}, {"x*y - 1", "(x - 1)*(x - 1e-12)"}), by(Method::real)).count.real > 0);
}

TEST_CASE("a family leaves a range open") {
  const Result result = solve(case_problem("family-kolmogorov"), by(Method::real));
  CHECK(result.real_completeness == Completeness::unproved);
  CHECK(all_warnings(result) == Holding("[[symmetry]]"));
  REQUIRE_FALSE(result.open.empty());
  for (const Solution& state : solve(case_problem("family-kolmogorov")).solutions) {
    const double size = size_in(state, Measure::dissipation);
    if (state.family_dimension > 0) CHECK((result.open[0].from < size && size < result.open[0].to));
  }
  CHECK_FALSE(solve(example("travelling-wave"), by(Method::real)).complete_within.has_value());
}

TEST_CASE("a problem beyond the real route is refused with the way on") {
  CHECK_THROWS_WITH_AS(static_cast<void>(solve(system_of({"x"}, {"x^200 - 2"}), by(Method::real))),
                       doctest::Contains("to name its products"), LimitError);
  CHECK_REFUSED(solve(case_problem("model-paper-2"), by(Method::real)), "not real");
  const Problem large = parse_problem("flow = periodic\nviscosity = 1\ntruncation.max = [4, 4, 4]");
  CHECK_THROWS_WITH_AS(static_cast<void>(solve(large, by(Method::real))), doctest::Contains("fewer than 150"),
                       LimitError);
}

TEST_CASE("threads, ranks and a checkpoint give the same real list") {
  Problem problem;
  SUBCASE("by interior points") {
    problem = case_problem("periodic-five-mode");
  }
  SUBCASE("by the first-order solver") {
    problem = case_problem("real-couette-17");
  }
  const Scratch scratch;
  SolveOptions options = by(Method::real);
  options.limits.jobs = 1;
  const std::string alone = to_json(solve(problem, options));
  options.limits.jobs = 3;
  CHECK(to_json(solve(problem, options)) == alone);
  Loopback cluster;
  options.cluster = &cluster;
  options.checkpoint = scratch / "progress.json";
  CHECK(to_json(solve(problem, options)) == alone);
  CHECK(std::exchange(cluster.regions, 0) > 0);
  CHECK(to_json(solve(problem, options)) == alone);
  CHECK(cluster.regions == 0);
}

TEST_CASE("an interrupted proof gives its states and claims nothing") {
  std::stop_source stop;
  SolveOptions options = by(Method::real);
  options.limits.stop = stop.get_token();
  options.limits.progress = [&](const Progress& progress) {
    if (progress.stage.starts_with("proving")) stop.request_stop();
  };
  Result partial;
  try {
    static_cast<void>(solve(example("kolmogorov"), options));
  } catch (const Stopped<Result>& stopped) {
    partial = stopped.partial();
  }
  CHECK(partial.count.real == 3);
  CHECK(partial.real_completeness == Completeness::unproved);
  CHECK_FALSE(partial.complete_within.has_value());
  CHECK(all_warnings(partial) == Holding("stopped"));
}

TEST_CASE("the real route serves sweeps, bifurcations and refinement") {
  const ParameterRange range{"nu", fraction(1, 5), fraction(3, 5)};
  const Sweep swept = sweep(example("kolmogorov"), range, 2, by(Method::real));
  CHECK(swept.steps.at(0).result.count.real == 3);
  CHECK(swept.steps.at(1).result.count.real == 1);
  CHECK(to_text(swept) == Holding("real list: proved at each value"));
  CHECK(to_csv(swept) == Holding(",real_list\n"));
  const Bifurcations found = bifurcations(example("kolmogorov"), range, by(Method::real));
  REQUIRE(found.events.size() == 1);
  CHECK(found.events[0].value.real() == near(std::sqrt(6.0) / 5, 1e-8));
  RefineOptions options;
  options.solve = by(Method::real);
  options.unknowns = 20;
  const Refinement refined = refine(example("kolmogorov"), options);
  CHECK(refined.start.real_completeness == Completeness::proved);
  CHECK(refined.states.size() == 2);
}

TEST_CASE("both sides of the fold of Couette flow are proved" * doctest::test_suite("slow")) {
  SolveOptions options = by(Method::real);
  options.max_dissipation = fraction(7, 200);
  for (const auto& [reynolds, count] : {std::pair("175.2491", 1U), {"175.2492", 9}}) {
    Problem problem = case_problem("real-couette-12");
    problem.set("Re", reynolds);
    const Result result = solve(problem, options);
    CHECK(result.count.real == count);
    CHECK(result.complete_within == result.listed_within);
  }
}

TEST_CASE("false roots along a root's own direction are cut off by parting its images" *
          doctest::test_suite("slow")) {
  const Result result = solve(case_problem("system-nine-mode"), real_within(2));
  CHECK(result.count.real == 9);
  CHECK(result.complete_within == result.listed_within);
}

TEST_CASE("the nine-mode model is proved at Re = 1000" * doctest::test_suite("slow")) {
  Problem problem = case_problem("system-nine-mode");
  problem.set("Re", "1000");
  const Result result = solve(problem, real_within(2));
  CHECK(result.count.real == solve(problem, by(Method::counted)).count.real);
  CHECK(result.complete_within == result.listed_within);
}

TEST_CASE("the first-order solver proves Couette flow with 27 unknowns" * doctest::test_suite("slow")) {
  const Scratch scratch;
  SolveOptions options = by(Method::real);
  options.certificate = scratch / "proof.json";
  CHECK(solve(example("large/couette-27"), options).real_completeness == Completeness::proved);
  CHECK(verify(example("large/couette-27"), scratch / "proof.json").solutions == 21);
}

TEST_CASE("the real list of Swift-Hohenberg's equation is that of path tracking" *
          doctest::test_suite("slow")) {
  const Result result = solve(example("large/swift-hohenberg"), by(Method::real));
  CHECK(result.real_completeness == Completeness::proved);
  CHECK(result.count.real == solve(example("large/swift-hohenberg"), by(Method::numerical)).count.real);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
