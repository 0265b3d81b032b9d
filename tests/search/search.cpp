#include <fmt/format.h>
#include <numbers>

#include "helpers.hpp"
#include "search/start_runner.hpp"
#include "support/text.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("search");

SolveOptions searching(std::size_t starts) {
  SolveOptions options = by(Method::search);
  options.starts = starts;
  return options;
}

TEST_CASE("a descent of the residual leads from two modes to a state far from the laminar one") {
  Problem problem = example("large/kolmogorov-40");
  problem.truncation.radius2 = 160;
  const StartRunner runner(problem, {}, Budget());
  const FloatingModel& model = runner.model();
  Solution guess;
  // The velocity is (cos 2y, cos x).
  for (const int side : {-1, 1}) {
    guess.coefficients.push_back({{0, 0, 2 * side, 0}, 1, {0.5}});
    guess.coefficients.push_back({{0, side, 0, 0}, 2, {0.5}});
  }
  const Start start{Start::Kind::descending, {model.unknowns_of(guess), {}}};
  const std::vector<NewtonResult> roots = runner.follow({&start, 1}, Budget(), nullptr).at(0).roots;
  CHECK(model.certifiable_rates(Budget())->values(roots.at(0).point).norm() < 1e-8);
  CHECK(model.describe(roots[0].point).dissipation.value().real() < 1.25 / 10);
}

/// Lorenz's model of 1996, whose state with all values F is steady.
Problem lorenz_ring(int size, const char* force) {
  Problem problem = system_of({}, {});
  for (int j = 0; j < size; ++j) {
    problem.variables.push_back(fmt::format("x{}", j));
    problem.equations.emplace_back(fmt::format("(x{} - x{})*x{} - x{} + {}", (j + 1) % size,
                                               (j + size - 2) % size, (j + size - 1) % size, j, force));
  }
  return problem;
}

TEST_CASE("a search gives the real solutions of the complete routes, and claims no more") {
  for (const char* name :
       {"periodic-kolmogorov", "periodic-five-mode", "periodic-3d", "periodic-oscillating", "model-real-3",
        "channel-couette-8", "channel-poiseuille", "system-lorenz96-regular", "family-kolmogorov",
        "family-drifting", "family-channel-wave"}) {
    CAPTURE(name);
    const Result complete = solve(case_problem(name));
    const Result found = solve(case_problem(name), searching(300));
    CHECK(found.completeness == Completeness::unproved);
    CHECK(found.real_completeness == Completeness::unproved);
    CHECK(found.status == complete.status);
    CHECK(found.search.value().starts == 300);
    REQUIRE(found.solutions.size() == complete.solutions.size());
    for (std::size_t k = 0; k < found.solutions.size(); ++k) {
      const Solution& own = found.solutions[k];
      const Solution& other = complete.solutions[k];
      CHECK(own.hits > 0);
      CHECK(own.group == other.group);
      CHECK(own.family_dimension == other.family_dimension);
      CHECK(own.stability.value_or(Stability()).unstable == other.stability.value_or(Stability()).unstable);
      if (own.energy) CHECK(own.energy->real() == near(other.energy.value().real(), 1e-14));
      if (own.speed)
        CHECK(std::abs((*own.speed)[0].real()) == near(std::abs(other.speed.value()[0].real()), 1e-14));
      for (std::size_t j = 0; j < own.values.size() && own.family_dimension == 0; ++j)
        CHECK(own.values[j].real() == near(other.values[j].real(), 1e-14));
    }
  }
}

TEST_CASE("a search certifies as many digits as are asked for") {
  SolveOptions options = searching(20);
  options.digits = 60;
  const Result result = solve(system_of({"x", "y"}, {"x^2 - 2", "3*y - 1"}), options);
  REQUIRE(result.solutions.size() == 2);
  CHECK(result.solutions[1].values[0].re_digits ==
        "1.41421356237309504880168872420969807856967187537694807317668");
}

TEST_CASE("a travelling wave is not listed as steady, and a steady family has a speed of exactly zero") {
  Problem drifting = case_problem("family-drifting");
  drifting.travelling = false;
  const Result steady = solve(drifting, searching(200));
  CHECK(steady.solutions.size() == 1);
  CHECK(join(steady.warnings, ";") == Holding("travelling = true"));
  Problem resting = case_problem("family-kolmogorov");
  resting.travelling = true;
  const Solution wavy = solve(resting, searching(200)).solutions.at(0);
  CHECK(wavy.family_dimension == 1);
  CHECK(wavy.speed.value()[0].exact == Gaussian());
}

TEST_CASE("multiple roots and curves of roots are reported, not listed") {
  const Result result =
      solve(system_of({"x", "y"}, {"(x - 3)*(x^2 + y^2 - 2)", "(y - 5)*(x^2 + y^2 - 2)"}), searching(200));
  REQUIRE(result.solutions.size() == 1);
  CHECK(result.solutions[0].values[1].exact == Gaussian(5));
  CHECK(join(result.warnings, ";") == Holding("no simple root could be certified"));
  CHECK_REFUSED(solve(system_of({"x", "y"}, {"x*y - 1"}), searching(5)), "as many equations");
  CHECK_REFUSED(solve(example("model"), searching(5)), "not real");
  CHECK_REFUSED(solve(example("kolmogorov"), searching(0)), "at least one start");
}

TEST_CASE("threads, ranks and a resumed checkpoint give the same search") {
  const Problem problem = case_problem("channel-couette-12");
  const Scratch scratch;
  SolveOptions options = searching(150);
  options.limits.jobs = 1;
  const std::string alone = to_json(solve(problem, options));
  CHECK(to_json(parse_result(alone)) == alone);
  options.limits.jobs = 3;
  Loopback cluster;
  options.cluster = &cluster;
  CHECK(to_json(solve(problem, options)) == alone);
  CHECK_FALSE(cluster.replies.empty());

  std::stop_source stop;
  SolveOptions stopping = options;
  options.checkpoint = stopping.checkpoint = scratch / "progress.json";
  stopping.limits.stop = stop.get_token();
  stopping.limits.progress = [&](const Progress& progress) {
    if (progress.done > 60) stop.request_stop();
  };
  Result partial;
  try {
    static_cast<void>(solve(problem, stopping));
  } catch (const Stopped<Result>& stopped) {
    partial = stopped.partial();
  }
  CHECK(partial.search.value().end == SearchEnd::limit);
  CHECK(partial.count.real > 1);
  std::size_t first_report = 0;
  options.limits.progress = [&](const Progress& progress) {
    first_report = first_report > 0 ? first_report : progress.done;
  };
  CHECK(to_json(solve(problem, options)) == alone);
  CHECK(first_report > partial.search.value().starts);
}

TEST_CASE("auto searches where it cannot count") {
  SolveOptions options;
  Problem couette = case_problem("search-couette-169");
  couette.truncation.max = {2, 5};
  options.starts = 1;
  const Result large = solve(couette, options);
  CHECK(large.method == Method::search);
  CHECK(large.solutions.at(0).energy.value().exact == Gaussian(fraction(1, 6)));
  CHECK(large.solutions.at(0).stability.value().unstable == 0);
  CHECK(large.solutions.at(0).lacks_pressure);
  CHECK_THROWS_AS(static_cast<void>(solve(couette, by(Method::numerical))), LimitError);

  options.starts = 5;
  const Result ring = solve(lorenz_ring(120, "1/3"), options);
  CHECK(ring.status == Status::finite);
  CHECK(ring.solutions.at(0).values.at(7).exact == Gaussian(fraction(1, 3)));
}

TEST_CASE("a flow's laminar state is listed even if it is singular or the run is stopped") {
  Problem critical = example("kolmogorov");
  critical.viscosity = 0;
  critical.force = {"0", "0"};
  for (const Method method : {Method::search, Method::real}) {
    SolveOptions options = searching(10);
    options.method = method;
    options.max_norm = 1;
    const Result result = solve(critical, options);
    CHECK(result.solutions.at(0).energy.value().exact == Gaussian());
    CHECK(join(result.warnings, ";") == Holding("singular"));
  }
  std::stop_source stop;
  SolveOptions options = by(Method::numerical);
  options.limits.stop = stop.get_token();
  options.limits.progress = [&](const Progress& /*progress*/) { stop.request_stop(); };
  std::size_t real = 0;
  try {
    static_cast<void>(solve(example("large/couette-27"), options));
  } catch (const Stopped<Result>& stopped) {
    real = stopped.partial().count.real;
  }
  CHECK(real == 1);
}

TEST_CASE("a laminar state is listed even if doubles cannot certify it and its fractions are long") {
  const Problem problem = parse_problem(R"toml(
    flow = "periodic"
    viscosity = "1/100000"
    force = ["sin(2*pi*x)*cos(2*pi*y)", "-cos(2*pi*x)*sin(2*pi*y)"]
    lengths = [1, 1]
    truncation.max = [2, 2]
    round = 16)toml");
  const double amplitude = 1e5 / (8 * std::numbers::pi * std::numbers::pi);
  CHECK(solve(problem, searching(1)).solutions.at(0).energy.value().real() ==
        near(amplitude * amplitude / 4));
}

TEST_CASE("a search of 59 unknowns finds the states of 35,600 plain starts" * doctest::test_suite("slow")) {
  const Result result = solve(case_problem("search-couette-59"));
  CHECK(result.search.value().end == SearchEnd::saturated);
  for (const double dissipation : {0.0025, 0.00305866624245, 0.0037296723328, 0.00446053166473,
                                   0.00460804978517, 0.0063551277435, 0.00947156916085}) {
    CHECK(std::ranges::any_of(result.solutions, [&](const Solution& s) {
      return std::abs(s.dissipation.value().real() - dissipation) < 1e-13;
    }));
  }
  SolveOptions bounded = searching(200);
  bounded.max_dissipation = fraction(4, 1000);
  CHECK(solve(case_problem("search-couette-59"), bounded).count.real == 7);
}

TEST_CASE("a search certifies a root among a thousand unknowns" * doctest::test_suite("slow")) {
  const Result result = solve(lorenz_ring(1000, "1/2"), searching(2));
  CHECK(result.solutions.at(0).values.at(999).exact == Gaussian(fraction(1, 2)));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
