#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("results");

/// The last unknown of the last solution, where x and y are largest.
Value last_value(const std::vector<Expression>& polynomials, Method method) {
  const Result result = solve(system_of({"x", "y", "z"}, polynomials), by(method));
  return result.solutions.at(result.solutions.size() - 1).values.at(2);
}

TEST_CASE("the precision rises until cancellation leaves the digits") {
  for (const Method method : {Method::exact, Method::numerical}) {
    const auto z = [&](const std::string& formula) {
      return last_value({"x^2 - 2", "y^2 - 2", "z - " + formula}, method);
    };
    CHECK(z("1 - 1e200*(x*y - 2)").re_digits == "1.00000000000000");
    CHECK(z("x - 1e2000*(x*y - 2)").re_digits == "1.41421356237310");
    CHECK(z("1e-300*x - 1e200*(x*y - 2)").re_digits == "1.41421356237310e-300");
    CHECK(z("1e500*(x*y - 2)").error < 1e-20);
  }
}

TEST_CASE("the exact route finds rational unknowns that were eliminated") {
  const auto exact = [](const std::vector<Expression>& polynomials) {
    return last_value(polynomials, Method::exact).exact;
  };
  CHECK(exact({"x^2 - 2", "y^2 - 2", "z - x*y"}) == Gaussian(2));
  CHECK(exact({"x^2 - 2", "y^2 - 8", "z - 2*x + y"}) == Gaussian(0));
  CHECK(exact({"x^3 - 2", "y^3 - 4", "3*z - x*y"}) == Gaussian(fraction(2, 3)));
  CHECK(exact({"x^2 + y^2 - 3", "x*y - 1", "z - (x + y)^2"}) == Gaussian(5));
  const std::string tiny = "(1 + 7^-150)";
  CHECK(exact({"x^2 - 2", "y^2 - 2", "2*z - x*y*" + tiny}) == parse_number(tiny));
  CHECK(exact({"x^3 - y - 1", "x*y - 1", "z - x*y*" + tiny + " - x^4 + x"}) == parse_number(tiny) + 1);
  // These are only close to a rational.
  CHECK_FALSE(exact({"x^2 - 2", "y^2 - 2", "z - x*y - 1e-200*x"}));
  CHECK_FALSE(exact({"x^2 - 2", "y^2 - 2 - 1e-200", "z - x*y"}));
  CHECK_FALSE(exact({"x^3 - y - 1", "x*y - 1", "z - x^4 + x - 1e-200*y"}));
}

TEST_CASE("an error bound never underflows") {
  SolveOptions options;
  options.digits = 400;
  Result result = solve(system_of({"x"}, {"x^2 - 2e-60"}), options);
  CHECK(result.solutions.at(0).error_bound > 0);
  CHECK(result.solutions.at(0).error_bound < 1e-300);
  CHECK(solve(system_of({"x"}, {"x^2 - 2e-800"})).solutions.at(0).error_bound > 0);
  result.solutions[0].error_bound = 0;
  CHECK(parse_result(to_json(result), "stored").solutions.at(0).error_bound > 0);
}

TEST_CASE("roots that agree as doubles have one order") {
  const Problem problem = read_problem(source_file("tests/faults/tied-order.toml"));
  const auto column = [&](Method method, int digits) {
    SolveOptions options = by(method);
    options.digits = digits;
    std::vector<std::size_t> unstable;
    Rational last = -100;
    for (const Solution& solution : solve(problem, options).solutions) {
      const Rational x = parse_number(solution.values[0].re_digits).re();
      CHECK(std::exchange(last, x) <= x);
      unstable.push_back(solution.stability.value().unstable);
      CHECK(solution.group == unstable.size());  // No symmetry maps one to another.
    }
    return unstable;
  };
  const std::vector<std::size_t> expected = column(Method::exact, 60);
  CHECK(column(Method::counted, 15) == expected);
  CHECK(column(Method::eigen, 15) == expected);
}

TEST_CASE("the recurrence keeps its digits however far it goes") {
  const Problem problem =
      parse_problem("flow = model\nforce = 2 + exp(i x) - 3 exp(2 i x)\n[truncation]\nmax = 2");
  const auto last = [&](int digits) {
    SolveOptions options = by(Method::exact);
    options.digits = digits;
    const Result result = solve(problem, options);
    const auto root = std::ranges::find_if(result.solutions, [](const Solution& s) {
      return s.values[2].real() > 1 && s.values[0].number == 0.0 && s.values[1].number == 0.0;
    });
    REQUIRE(root != result.solutions.end());
    return extend(problem, *root, 80).back().value;
  };
  const Value value = last(15);
  CHECK(value.number == last(200).number);
  CHECK(value.error < 2e-16 * std::abs(value.number));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
