#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("studies");

TEST_CASE("the recurrence continues the paper's solution") {
  const Problem problem = example("model");
  const std::vector<Coefficient> extended = extend(problem, solve(problem).solutions.at(0), 5);
  CHECK(extended.at(4).value.exact == Gaussian(fraction(25, 2304)));  // (2/18 + 1/16)/16
  CHECK(extended.at(5).value.exact ==
        solve(case_problem("model-paper-4"), by(Method::exact)).solutions.at(0).values.at(8).exact.value() *
                fraction(2, 25) +
            fraction(1, 900));
}

TEST_CASE("the recurrence keeps the digits of an irrational solution") {
  const Problem problem = parse_problem("flow = model\nforce = 2 + exp(i x)\n[truncation]\nmax = 1");
  SolveOptions options;
  options.digits = 40;
  const Result result = solve(problem, options);
  const auto root =
      std::ranges::find_if(result.solutions, [](const Solution& s) { return s.values[1].real() > 1; });
  // u_0 = sqrt(2), u_1 = 1/(2 u_0 - 1), and u_2 = u_1^2/(4 - 2 u_0) = (26 + 17 sqrt(2))/196.
  CHECK(extend(problem, *root, 2).at(2).value.re_digits == Holding("0.25531444163440110117157504240594"));
}

TEST_CASE("where there is no recurrence, the reason is given") {
  const Problem real = case_problem("model-real-3");
  CHECK_REFUSED(extend(real, solve(real).solutions.at(0), 5), "both signs");
  const Problem four = case_problem("model-paper-4");
  CHECK_REFUSED(extend(four, solve(four).solutions.at(3), 6), "other side");
  const Problem resonant = parse_problem("flow = model\nforce = 4 + exp(i x)\n[truncation]\nmax = 1");
  const Result result = solve(resonant);
  const auto mean_two = std::ranges::find_if(
      result.solutions, [](const Solution& s) { return s.values[1].exact == Gaussian(2); });
  CHECK_REFUSED(extend(resonant, *mean_two, 3), "|k| = 2");
}

TEST_CASE("the conics of the paper's figure cross at the solution") {
  const Problem problem = case_problem("model-paper-4");
  const PlaneSection section =
      plane_section(equations(problem), solve(problem).solutions.at(0), "u_1", "u_2");
  std::vector<std::string> types;
  const Gaussian y = fraction(1, 4);
  for (const Conic& conic : std::span(section.conics).subspan(5)) {
    types.push_back(conic.type);
    const auto c = [&](std::size_t j) { return conic.coefficients.at(j).exact.value(); };
    CHECK((c(0) + c(1) * y + c(2) * y * y + c(3) + c(4) * y + c(5)).is_zero());
  }
  CHECK(types == std::vector<std::string>{"line", "parabola", "hyperbola", "parabola"});
  CHECK(to_svg(section) == Holding("hyperbola"));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
