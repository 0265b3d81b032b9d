#include <numbers>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("dynamics");

Solution start_at(const std::vector<double>& values) {
  Solution start;
  for (const double value : values) start.values.push_back({value});
  return start;
}

double last_value(const Simulation& run, std::size_t unknown) {
  return run.final.solutions.at(0).values.at(unknown).real();
}

double last_of(const Simulation& run, const std::string& name) {
  return run.series.values
      .at(static_cast<std::size_t>(std::ranges::find(run.series.names, name) - run.series.names.begin()))
      .back();
}

TEST_CASE("the error of a run follows its tolerance") {
  // A rotation, whose radius obeys a logistic equation.
  const Problem problem = system_of({"x", "y"}, {"x - 3*y - x*(x^2 + y^2)", "y + 3*x - y*(x^2 + y^2)"});
  const double radius = 1 / std::sqrt(1 + 99 * std::exp(-8.0));
  for (const double tolerance : {1e-4, 1e-8, 1e-12}) {
    const Simulation run = simulate(problem, {.time = 4, .tolerance = tolerance}, start_at({0.1, 0}));
    CHECK(std::hypot(last_value(run, 0) - radius * std::cos(12.0),
                     last_value(run, 1) - radius * std::sin(12.0)) < 10 * tolerance);
    CHECK(run.series.times.back() == 4);
  }
}

TEST_CASE("Robertson's stiff reaction takes few steps to its published values") {
  const Simulation run =
      simulate(system_of({"a", "b", "c"}, {"-0.04*a + 1e4*b*c", "0.04*a - 1e4*b*c - 3e7*b^2", "3e7*b^2"}),
               {.time = 40}, start_at({1, 0, 0}));
  CHECK(last_value(run, 0) == near(0.7158270687, 1e-7));
  CHECK(last_value(run, 1) / 9.185534765e-6 == near(1, 1e-5));
  // Explicit steps would number tens of thousands.
  CHECK(run.steps < 3000);
}

TEST_CASE("a tiny disturbance grows at its own rate") {
  CHECK(last_value(simulate(system_of({"x"}, {"x"}), {.time = 70}, start_at({1e-30})), 0) ==
        near(1e-30 * std::exp(70.0), 1e-6));
  const Simulation beside =
      simulate(system_of({"x", "y"}, {"x - 1", "-1000*y"}), {.time = 12}, start_at({1 + 0x1p-20, 0}));
  CHECK((last_value(beside, 0) - 1) / (0x1p-20 * std::exp(12.0)) == near(1, 1e-5));
}

TEST_CASE("a blow-up has its time, and a sharp jump is none") {
  Random random(5);
  for (int round = 0; round < rounds(4); ++round) {
    const long power = random.integer(2, 6);
    const double start = static_cast<double>(random.integer(1, 20)) / 10;
    const Simulation run =
        simulate(system_of({"x"}, {"x^" + std::to_string(power)}), {.time = 1e6}, start_at({start}));
    CHECK(run.blow_up.value() / (std::pow(start, 1 - power) / static_cast<double>(power - 1)) ==
          near(1, 1e-6));
    CHECK(run.warnings.at(0) == Holding("blows up at t = "));
  }
  CHECK(simulate(system_of({"x"}, {"x"}), {.time = 1000}, start_at({1})).warnings.at(0) ==
        Holding("without bound"));
  const Simulation relaxing = simulate(system_of({"x", "y"}, {"y", "1e7*(1 - x^2)*y - x"}),
                                       {.time = 1e7, .tolerance = 1e-6}, start_at({2, 0}));
  CHECK(!relaxing.blow_up);
  CHECK(last_value(relaxing, 0) < -1);
}

TEST_CASE("a steady state stays steady, in a box and between walls") {
  for (const char* name : {"kolmogorov", "large/couette-17"}) {
    const Problem problem = example(name);
    const Result states = solve(problem, {.method = Method::search, .starts = 60});
    const Simulation run = simulate_saved(problem, states, 0, {.time = 30});
    for (std::size_t j = 0; j < states.unknowns.size(); ++j)
      CHECK(last_value(run, j) == near(states.solutions[0].values[j].real(), 1e-11));
  }
}

TEST_CASE("a flow starts from rest as the closed form says, with no residual") {
  // The profile sin(y) is an exact solution, whose amplitude is 1 - exp(-t/5).
  Problem problem = example("kolmogorov");
  problem.truncation.max = {6, 9};
  const Simulation run = simulate(problem, {.time = 3, .interval = 1, .snapshot_interval = 1.5});
  CHECK(run.series.times == std::vector<double>{0, 1, 2, 3});
  CHECK(last_of(run, "energy") == near(std::pow(1 - std::exp(-0.6), 2) / 4, 1e-8));
  CHECK(run.final.solutions[0].residual.value() < 1e-12);
  REQUIRE(run.snapshots.solutions.size() == 3);
  CHECK(Field(run.snapshots.domain, run.snapshots.solutions[1]).velocity({.y = 1})[0].real() ==
        near((1 - std::exp(-0.3)) * std::sin(1.0), 1e-8));
}

TEST_CASE("a channel starts from rest as the series says") {
  const Problem problem = parse_problem(R"(
    flow = "channel"
    viscosity = "1/2"
    force = ["1", "0"]
    wavenumbers = [1]
    truncation = {max = [0], degree = [30, 30]})");
  double rate = 4.0 / 3;
  for (int n = 1; n < 40; n += 2)
    rate -= 128 / std::pow(n * std::numbers::pi, 4) * std::exp(-std::pow(n * std::numbers::pi, 2) / 8);
  const Simulation run = simulate(problem, {.time = 1});
  CHECK(last_of(run, "flow_rate") == near(rate, 1e-7));
  CHECK(run.final.solutions[0].residual.value() < 1e-6);
  CHECK(run.steps < 300);
}

TEST_CASE("a perturbation has the size that is asked for") {
  const Simulation run = simulate(example("large/flame-22"), {.time = 1e-3, .perturb = 0.01});
  CHECK(run.series.values[0][0] == near(0.5e-4));
}

TEST_CASE("a start is put within the constraints") {
  const Simulation run = simulate(system_of({"x", "y"}, {"-y", "y = 2*x"}), {.time = 1}, start_at({1, 0}));
  CHECK(last_value(run, 0) == near(std::exp(-2.0), 1e-8));
  CHECK(run.warnings.at(0) == Holding("constraints"));
}

TEST_CASE("a stopped run goes on from its checkpoint to the very same state") {
  const Scratch folder;
  const Problem problem = example("large/flame-22");
  SimulateOptions options{.time = 20, .tolerance = 1e-5, .perturb = 1, .interval = 2};
  const Simulation whole = simulate(problem, options);
  options.checkpoint = folder / "run.json";
  const std::stop_source stop;
  SimulateOptions stopping = options;
  stopping.limits.stop = stop.get_token();
  stopping.limits.progress = [&](const Progress& progress) {
    if (2 * progress.done > progress.total) stop.request_stop();
  };
  CHECK_THROWS_AS(static_cast<void>(simulate(problem, stopping)), Stopped<Simulation>);
  std::size_t first = 0;
  options.limits.progress = [&](const Progress& progress) { first = first == 0 ? progress.done : first; };
  CHECK(to_json(simulate(problem, options)) == to_json(whole));
  CHECK(first >= 500);
}

TEST_CASE("time stepping refuses what has no rates") {
  CHECK_REFUSED(simulate(example("womersley"), {.time = 1}), "vary in time");
  CHECK_REFUSED(simulate(system_of({"x"}, {"x^2 = 1"}), {.time = 1}), "needs rates");
  CHECK_REFUSED(simulate(example("lorenz"), {.time = -1}), "must be positive");
  CHECK_REFUSED(simulate(example("lorenz"), {.time = 1, .tolerance = 0}), "tolerance");
  CHECK_REFUSED(simulate(example("lorenz"), {.time = 1, .interval = 0}), "interval");
  CHECK_REFUSED(simulate(example("kolmogorov"), {.time = 1, .record = {"u"}}), "no unknown 'u'");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
