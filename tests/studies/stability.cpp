#include <fstream>
#include <nlohmann/json.hpp>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

TEST_CASE("eigenvalues on or very near the axis are counted rigorously") {
  const auto stability = [](const char* rate) {
    return solve(system_of({"x", "y"}, {std::string(rate) + "*x - y", "x"}))
        .solutions.at(0)
        .stability.value();
  };
  CHECK(stability("1e-30").unstable == 2);
  CHECK(stability("-1e-30").unstable + stability("-1e-30").neutral == 0);
  CHECK(stability("0").neutral == 2);
  CHECK(stability("2").unstable == 2);  // A double, defective eigenvalue.
  CHECK(stability("2").certified);
}

TEST_CASE("Poiseuille flow has Orszag's eigenvalue and no other unstable one") {
  for (const Weight weight : {Weight::chebyshev, Weight::uniform}) {
    Problem problem = example("large/orr-sommerfeld");
    problem.weight = weight;
    const Stability stability = linear_stability(problem).solution.stability.value();
    CHECK(std::abs(stability.eigenvalues[1] - std::complex(0.00373967, -0.23752649)) < 2e-8);
    CHECK(stability.unstable == 2);  // The wave and its conjugate.
    CHECK_FALSE(stability.certified);
  }
}

/// Reached by Newton's method from the stored state, cut to two decimals.
SteadyState lower_branch_of_couette_17() {
  const auto stored =
      nlohmann::json::parse(std::ifstream(source_file("tests/cases/channel-couette-17.json")));
  Solution guess;
  for (const nlohmann::json& row : stored["solutions"][2]["coefficients"]) {
    const auto rough = [&](std::size_t j) { return std::round(100 * row[j].get<double>()) / 100; };
    guess.coefficients.push_back({{row[0], row[1], row[2], row[3]}, row[4], {{rough(5), rough(6)}}});
  }
  return linear_stability(example("large/couette-17"), guess);
}

TEST_CASE("the lower branch of Couette flow has its published eigenvalues and wall shears") {
  const Solution state = lower_branch_of_couette_17().solution;
  CHECK(state.walls.value().shear.real() == near(2.1927406704, 1e-10));
  CHECK(std::abs(state.stability.value().eigenvalues[0] - std::complex(0.093957785, 0.163802735)) < 1e-8);
  Problem larger = example("large/couette-17");
  larger.truncation.max = {1, 2};
  CHECK(linear_stability(larger, state).solution.walls.value().shear.real() == near(1.6460527, 1e-7));
}

TEST_CASE("the floating-point operator agrees with the exact equations") {
  for (const char* name : {"periodic-3d", "channel-forced-chebyshev", "system-lorenz96-regular"}) {
    const Solution exact = solve(case_problem(name)).solutions.at(0);
    const Stability floating = linear_stability(case_problem(name), exact).solution.stability.value();
    CHECK(floating.unstable == exact.stability.value().unstable);
    CHECK(std::abs(floating.eigenvalues[0] - exact.stability.value().eigenvalues[0]) < 1e-10);
  }
}

TEST_CASE("refinement tells a state from an artefact" * doctest::test_suite("slow")) {
  RefineOptions options;
  options.unknowns = 150;
  const Refinement kolmogorov = refine(example("kolmogorov"), options);
  REQUIRE(kolmogorov.states.size() == 2);
  CHECK(kolmogorov.states[0].solutions.size() == 2);
  CHECK(kolmogorov.states[0].fate == Fate::converged);
  // In a steady state the force's power, nu times the mean of u sin(y), is the dissipation.
  const Solution& wavy = kolmogorov.states[0].last;
  CHECK(wavy.dissipation.value().real() == near(wavy.values[1].real() / 10));

  // At 1/nu = 2.98 the smallest truncation is past its pitchfork, at 2.95, and the flow is not, at 3.01.
  Problem early = example("kolmogorov");
  early.wavenumbers = {"0.7", 1};
  early.set("nu", "1/2.98");
  CHECK(refine(early, options).states.at(0).fate == Fate::lost);
  Problem unseen = example("kolmogorov");
  unseen.force[0] = "sin(y)/5 + 1000 sin(30y)";
  CHECK(refine(unseen, options).states.back().fate == Fate::unsettled);
  CHECK_REFUSED(refine(example("lorenz96")), "no truncation");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
