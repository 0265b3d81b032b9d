#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("states");

std::vector<double> energies_of(const Result& result, std::size_t family_dimension) {
  std::vector<double> energies;
  for (const Solution& solution : result.solutions) {
    if (solution.family_dimension == family_dimension) energies.push_back(solution.energy.value().real());
  }
  return energies;
}

/// The wavy state of examples/kolmogorov.toml.
constexpr double wavy_energy = 0.1382993161855;

TEST_CASE("a circle is listed once, and its neutral direction is not unstable") {
  const Result result = solve(case_problem("family-kolmogorov"));
  REQUIRE(energies_of(result, 1).size() == 1);
  CHECK(result.solutions[0].stability.value().unstable == 0);
  CHECK(result.solutions[0].stability.value().neutral == 1);
}

TEST_CASE("families on which the first mode vanishes are found") {
  // In a box twice as long the same state has only even modes, and the odd ones make a second family.
  const Result result =
      solve(parse_problem("flow = periodic\nviscosity = 1/5\nforce = [sin(y)/5, 0]\nwavenumbers = [1/4, 1]\n"
                          "[truncation]\nmodes = [[0, 1], [1, 0], [2, 0], [2, 1], [2, -1]]"));
  CHECK(result.status == Status::families);
  REQUIRE(energies_of(result, 1).size() == 1);
  CHECK(energies_of(result, 1)[0] == near(wavy_energy));
}

TEST_CASE("an oblique translation is found") {
  // Kolmogorov flow turned by 45 degrees, and with lengths shorter by sqrt(2).
  const Result result =
      solve(parse_problem("flow = periodic\nviscosity = 1/5\nforce = [2 sin(x + y)/5, -2 sin(x + "
                          "y)/5]\nwavenumbers = [1/2, 1/2]\n"
                          "[truncation]\nmodes = [[2, 2], [1, -1], [3, 1], [1, 3]]"));
  REQUIRE(energies_of(result, 1).size() == 1);
  CHECK(energies_of(result, 1)[0] == near(2 * wavy_energy));
}

TEST_CASE("a travelling state drifts with its speed") {
  const Result result = solve(example("travelling-wave"));
  const Solution& wave = result.solutions.at(0);
  CHECK(wave.speed.value()[0].exact == Gaussian(fraction(11, 480)));
  const Field field(result.domain, wave);
  CHECK(field.velocity({1 + 11.0 / 48, 2, 0, 10})[1].real() == near(field.velocity({1, 2})[1].real()));
  CHECK(linear_stability(example("travelling-wave"), wave).solution.speed.value()[0].real() ==
        near(11.0 / 480));
}

TEST_CASE("a family is listed once, whatever harmonics can stand in for its speed") {
  const Problem problem = read_problem(source_file("tests/faults/drift-and-harmonics.toml"));
  const Result result = solve(problem, by(Method::counted));
  CHECK(result.completeness == Completeness::counted);
  REQUIRE(energies_of(result, 1).size() == 1);
  CHECK(energies_of(result, 1)[0] == near(wavy_energy));
  CHECK(result.solutions[0].speed.value()[0].exact == Gaussian(0));
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0] == Holding("nothing in these equations sets the frequency"));
}

TEST_CASE("the warning comes exactly where a travelling family branches off") {
  Problem problem = read_problem(source_file("tests/faults/drift-threshold.toml"));
  CHECK(solve(problem).warnings.at(0) == Holding("branch point"));
  problem.travelling = false;  // The eigenvalues are not 0, so no steady family does.
  CHECK(solve(problem).warnings.empty());
  problem.travelling = true;
  problem.viscosity = Expression("nu + 1e-30");
  CHECK(solve(problem).warnings.empty());
}

TEST_CASE("the model problem with a constant force has circles of solutions") {
  // With u = a + b cos(x): a = 1/2 and a^2 + b^2/2 = f.
  const Result result = solve(parse_problem("flow = model\nforce = 9/4\n[truncation]\nmax = 1"));
  CHECK(energies_of(result, 0).size() == 2);
  const auto circle = std::ranges::find(result.solutions, 1, &Solution::family_dimension);
  REQUIRE(energies_of(result, 1).size() == 1);
  CHECK(circle->values[1].exact == Gaussian(2));
  CHECK(result.warnings.empty());
  CHECK(solve(parse_problem("flow = model\nforce = 1/4\n[truncation]\nmax = 1")).warnings.at(0) ==
        Holding("branch point"));
}

TEST_CASE("a set that is infinite for another reason has a dimension and no points") {
  const Result result =
      solve(parse_problem("flow = periodic\nviscosity = 0\nforce = [0, 0]\n[truncation]\nradius2 = 1"));
  CHECK(result.status == Status::infinite);
  CHECK(result.dimension == 4);
  CHECK(result.solutions.empty());
}

TEST_CASE("copies under a discrete symmetry share a group") {
  CHECK(to_text(solve(example("lorenz96"))) ==
        Holding("1 single state; 1 state, 2 copies; 1 state, 4 copies"));
  const Result unequal = solve(system_of({"x"}, {"x^2 - 1"}));  // One is stable and the other not.
  CHECK(unequal.solutions.at(0).group != unequal.solutions.at(1).group);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
