#include "flows/grid.hpp"
#include "flows/pressure.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

void check_against_grid(const std::string& text, const Mode& counts,
                        const std::function<Vector3(const Position&)>& force) {
  const RandomState state(parse_problem("flow = periodic\nviscosity = 1/7\n" + text), 6);
  const Domain domain = state.velocity().domain();
  const GridResidual residual(state, 1.0 / 7, force, grid_of(domain, counts));
  for (const Mode& wave : state.formulation.flow.value().spec.waves) {
    std::array<double, 4> k{};
    for (std::size_t axis = 0; axis < 4; ++axis) k.at(axis) = wave.at(axis) * domain.wavenumbers.at(axis);
    // These span the plane across k.
    for (const std::array<double, 3>& across :
         {std::array{k[2], -k[1], 0.0}, {k[3], 0.0, -k[1]}, {0.0, k[3], -k[2]}}) {
      CHECK(residual.against([&](const Position& p) {
        const std::complex<double> phase = std::polar(1.0, k[0] * p.t + k[1] * p.x + k[2] * p.y + k[3] * p.z);
        return Vector3{across[0] * phase, across[1] * phase, across[2] * phase};
      }) < 1e-9);
    }
  }
}

TEST_CASE("correction: derivatives carry +iq, so periodic equations match products on a grid") {
  check_against_grid(
      "force = [sin(y), cos(x/2), sin(x/2 + 3z)]\nwavenumbers = [1/2, 1, 3]\n[truncation]\nmax = [1, 1, 1]",
      {1, 4, 4, 4}, [](const Position& p) {
        return Vector3{std::sin(p.y), std::cos(p.x / 2), std::sin(p.x / 2 + 3 * p.z)};
      });
  check_against_grid("force = [sin(y) cos(2t), 0]\nfrequency = 2\n[truncation]\nradius2 = 4\nharmonics = 1",
                     {4, 7, 7, 1},
                     [](const Position& p) { return Vector3{std::sin(p.y) * std::cos(2 * p.t)}; });
  check_against_grid(
      "force = [i exp(i y), 0]\n[truncation]\nmax = [1, 2]", {1, 4, 7, 1},
      [](const Position& p) { return Vector3{std::complex(0.0, 1.0) * std::polar(1.0, p.y)}; });
}

TEST_CASE("symmetric subspaces keep their symmetry and their equations") {
  const std::string text =
      "force = [sin(y), 0, 0]\n[truncation]\nmax = [2, 1, 1]\n[[symmetry]]\nflip = [-1, -1, 1]\nshift = "
      "[1/4, 0, 1/2]";
  check_against_grid(text, {1, 7, 4, 4}, [](const Position& p) { return Vector3{std::sin(p.y)}; });
  const Field u = RandomState(parse_problem("flow = periodic\nviscosity = 1\n" + text), 7).velocity();
  const Vector3 here = u.velocity({0.3, 1.1, 2.3});
  const Vector3 there = u.velocity({-0.3 + std::numbers::pi / 2, -1.1, 2.3 + std::numbers::pi});
  CHECK(std::abs(here[0]) > 0.01);
  CHECK(std::abs(here[0] + there[0]) + std::abs(here[1] + there[1]) + std::abs(here[2] - there[2]) < 1e-12);
}

TEST_CASE("the nonlinear term conserves energy") {
  for (const char* text :
       {"flow = periodic\nviscosity = 0\n[truncation]\nmax = [1, 1, 1]",
        "flow = channel\nweight = uniform\nviscosity = 0\n[truncation]\nmax = [1, 1]\ndegree = [3, 5, 4]"}) {
    const RandomState state(parse_problem(text), 8);
    const Field u = state.velocity();
    const Field rate = state.rate();
    double power = 0;
    double size = 0;
    for (const auto& [at, weight] : grid_of(u.domain(), {1, 3, 11, 3})) {
      for (std::size_t c = 0; c < 3; ++c) {
        const double product = (u.velocity(at).at(c) * rate.velocity(at).at(c)).real();
        power += weight * product;
        size += weight * std::abs(product);
      }
    }
    CHECK(std::abs(power) < 1e-13 * size);
  }
}

std::map<Mode, Gaussian> exact_pressure(const Solution& solution) {
  std::map<Mode, Gaussian> found;
  for (const Coefficient& coefficient : solution.pressure)
    found[coefficient.k] = coefficient.value.exact.value();
  return found;
}

TEST_CASE("correction: the pressure has a minus sign, as the Taylor-Green vortex shows") {
  const Result result =
      solve(parse_problem("flow = periodic\nviscosity = 1/2\nforce = [sin(x) cos(y), -cos(x) "
                          "sin(y)]\n[truncation]\nmodes = [[1, 1], [1, -1]]"));
  REQUIRE(result.solutions.size() == 1);
  // p = (cos 2x + cos 2y)/4, wholly on modes outside the truncation.
  const Gaussian eighth = fraction(1, 8);
  CHECK(exact_pressure(result.solutions[0]) == std::map<Mode, Gaussian>{{{0, -2, 0, 0}, eighth},
                                                                        {{0, 0, -2, 0}, eighth},
                                                                        {{0, 0, 2, 0}, eighth},
                                                                        {{0, 2, 0, 0}, eighth}});
  CHECK(result.solutions[0].energy.value().exact == Gaussian(fraction(1, 4)));
  CHECK(result.solutions[0].dissipation.value().exact == Gaussian(fraction(1, 2)));
}

TEST_CASE("an ABC flow is a solution, with Bernoulli's pressure") {
  const std::string abc =
      "flow = periodic\nviscosity = 1\nforce = [sin(z) + 3cos(y), 2sin(x) + cos(z), 3sin(y) + "
      "2cos(x)]\n[truncation]\n";
  const Result result = solve(parse_problem(abc + "radius2 = 1"));
  REQUIRE(result.solutions.size() == 1);
  const Field u(result.domain, result.solutions[0]);
  const Position at{0.4, 1.7, 2.9};
  const Vector3 v = u.velocity(at);
  CHECK(v[1].real() == near(2 * std::sin(0.4) + std::cos(2.9)));
  CHECK(u.pressure(at).real() == near(7 - (std::norm(v[0]) + std::norm(v[1]) + std::norm(v[2])) / 2));
  // It stays a solution where its modes have triads.
  const PolynomialSystem larger = equations(parse_problem(abc + "radius2 = 3"));
  std::vector<Gaussian> point(larger.unknowns.size());
  for (std::size_t j = 0; j < result.unknowns.size(); ++j)
    point[larger.index_of(result.unknowns[j])] = result.solutions[0].values[j].exact.value();
  for (const Polynomial& polynomial : larger.polynomials) CHECK(polynomial.evaluate(point).is_zero());
}

TEST_CASE("a gradient force goes into the pressure, and a mean force has no solution") {
  const Result gradient =
      solve(parse_problem("flow = periodic\nviscosity = 1\nforce = [cos(x), 0]\n[truncation]\nradius2 = 1"));
  CHECK(gradient.solutions.at(0).coefficients.empty());
  CHECK(Field(gradient.domain, gradient.solutions[0]).pressure({0.3}).real() == near(std::sin(0.3)));
  const Result mean = solve(
      parse_problem("flow = periodic\nviscosity = 1\nforce = [sin(y)^2, 0]\n[truncation]\nmax = [1, 2]"));
  CHECK(mean.status == Status::none);
  CHECK(mean.completeness == Completeness::proved);
}

TEST_CASE("problems that do not hold together are refused") {
  const auto made = [](const std::string& text) {
    return equations(parse_problem("flow = periodic\nviscosity = 1\n" + text));
  };
  CHECK_REFUSED(made("force = [sin(y/2), 0]\n[truncation]\nmax = [1, 1]"),
                "problem:3: the force does not fit the box");
  CHECK_REFUSED(made("force = [y, 0]\n[truncation]\nmax = [1, 1]"), "not periodic");
  CHECK_REFUSED(made("force = [sin(z), 0]\n[truncation]\nmax = [1, 1]"), "depends on z");
  CHECK_REFUSED(made("force = [cos(y), 0]\n[truncation]\nmax = [1, 1]\n[[symmetry]]\nflip = [-1, -1]"),
                "the force breaks this symmetry");
  CHECK_REFUSED(made("[truncation]\nmodes = [[1, 1]]\n[[symmetry]]\nflip = [1, -1]"),
                "the truncation breaks this symmetry");
  CHECK_REFUSED(made("force = [0, 0]\n[truncation]\nmax = [1, 1, 1]"), "'max' needs 2 entries");
  CHECK_REFUSED(made("lengths = [1, 2]\n[truncation]\nmax = [1, 1]"), "multiple of pi");
  CHECK_REFUSED(made("weight = uniform\n[truncation]\nmax = [1, 1]"), "does not apply");
  CHECK_REFUSED(made("[truncation]\nmax = [1000, 1000, 1000]"), "limit");
  CHECK_REFUSED(made("[truncation]\nmax = [8, 8, 8]"), "million terms");
}

TEST_CASE("dropped force modes get a warning") {
  const Result result = solve(parse_problem(
      "flow = periodic\nviscosity = 1\nforce = [sin(y) + sin(3y), 0]\n[truncation]\nmax = [0, 1]"));
  CHECK(result.warnings.at(0) == Holding("(0, 0, 3, 0)"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
