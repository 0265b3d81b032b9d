#include <cmath>

#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

TEST_CASE("the channel's pressure is the minimiser, although that is no polynomial") {
  // The truncation drops this force, so the fluid rests. Then p'' - k^2 p = div f and p' = f_y on the walls.
  for (const int k : {1, 40}) {
    const std::string wave = "cos(" + std::to_string(k) + " x)";
    const Result result = solve(parse_problem("flow = channel\nviscosity = 1\nforce = [0, (1 + y) " + wave +
                                              "]\n[truncation]\nmax = [0]\ndegree = [2, 2]"));
    const Field field(result.domain, result.solutions.at(0));
    for (const double y : {-1.0, 0.3, 0.95, 1.0}) {
      const double expected =
          (std::cosh(k * y) / std::sinh(k) + std::sinh(k * y) / std::cosh(k)) / k - 1.0 / (k * k);
      CHECK(field.pressure({0.2, y}).real() == near(expected * std::cos(0.2 * k), 1e-14));
    }
  }
}

TEST_CASE("the error bound covers the pressure coefficients that are left out") {
  const Problem problem = example("forced-channel");
  const Solution rough = solve(problem).solutions.at(0);
  SolveOptions options;
  options.digits = 60;
  const Solution fine = solve(problem, options).solutions.at(0);
  CHECK(fine.pressure.size() > rough.pressure.size());
  CHECK(fine.error_bound < 1e-58);
  for (const Coefficient& coefficient : fine.pressure) {
    const auto found = std::ranges::find(rough.pressure, coefficient.k, &Coefficient::k);
    const std::complex<double> listed = found == rough.pressure.end() ? 0 : found->value.number;
    CHECK(std::abs(listed - coefficient.value.number) <= rough.error_bound);
  }
}

TEST_CASE("the pressure that balances a force stays behind a travelling state") {
  // The two forces differ by the gradient of -2 cos(x/2).
  const Result plain = solve(example("travelling-wave"));
  const Result pushed = solve(read_problem(source_file("tests/faults/drift-and-gradient.toml")));
  const Result stored = parse_result(to_json(pushed), "stored");
  const Field without(plain.domain, plain.solutions.at(0));
  for (const Position& at : {Position{0, 0, 0, 137}, Position{1, 2, 0, 0}, Position{4, 1, 0, 50}}) {
    for (const Result* result : {&pushed, &stored}) {
      CHECK(Field(result->domain, result->solutions.at(0)).pressure(at).real() ==
            near(without.pressure(at).real() - 2 * std::cos(at.x / 2)));
    }
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
