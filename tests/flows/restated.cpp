#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("flows");

Problem one_dimensional(const std::string& fields, const std::string& equations,
                        const std::string& rest = "") {
  return parse_problem("flow = pde\nfields = [" + fields + "]\nequations = [" + equations +
                       "]\ntruncation.max = [2]\n" + rest);
}

void check_same_equations(const Problem& a, const Problem& b) {
  CHECK(unknown_names(a) == unknown_names(b));
  CHECK(equations(a).polynomials == equations(b).polynomials);
}

TEST_CASE("a named formula is substituted") {
  const Result result = solve(fault_problem("named-formula"));
  REQUIRE(result.solutions.size() == 2);
  CHECK(result.solutions[1].values[0].real() == near(std::sqrt(2.0 / 3)));

  const std::string rest = "zero_mean = [c]\n";
  const Problem plain = one_dimensional("c", "'dt(c) = lap(c^3 - c - lap(c))'", rest);
  check_same_equations(one_dimensional("mu, c", "'c^3 - c - lap(c) = mu', 'dt(c) = lap(mu)'", rest), plain);
  check_same_equations(
      one_dimensional("c, mu, f", "'dt(c) = lap(mu)', 'mu = f - lap(c)', 'f = c^3 - c'", rest), plain);
  check_same_equations(one_dimensional("c", "'dt(c) = lap(mu)'", rest + "parameters.mu = 'c^3 - c - lap(c)'"),
                       plain);
}

TEST_CASE("a complex field is its two real parts") {
  const Result cavity = solve(fault_problem("complex-field"));
  REQUIRE(cavity.solutions.size() == 1);
  CHECK(cavity.domain.fields == std::vector<std::string>{"A_re", "A_im"});
  CHECK(cavity.solutions[0].values[0].exact == Gaussian(1));
  CHECK(cavity.solutions[0].values[1].exact == Gaussian(0));

  const Problem parts = one_dimensional("A_re, A_im, n",
                                        "'dt(A_re) = -dx(A_im, 2) + A_re - n*A_re + cos(x)', 'dt(A_im) = "
                                        "dx(A_re, 2) - A_im - n*A_im + sin(x)', "
                                        "'dt(n) = A_re^2 + A_im^2 - n'");
  const std::string density = ", 'dt(n) = abs(A)^2 - n'";
  check_same_equations(one_dimensional("A, n", "'dt(A) = i*dx(A, 2) + conj(A) - n*A + exp(i*x)'" + density),
                       parts);
  check_same_equations(
      one_dimensional("A, n", "'i*dt(A) + dx(A, 2) = i*(conj(A) - n*A + exp(i*x))'" + density), parts);
  // Only conj shows that this one is complex.
  CHECK(unknown_names(one_dimensional("A", "'dt(A) = 1 - conj(A)'")).size() == 10);
  CHECK_REFUSED(equations(one_dimensional("A", "'dt(A) = i*A'", "parameters.A_im = 1")), "cannot be a name");
}

TEST_CASE("a field stays complex at a value where its imaginary coefficients vanish") {
  const Problem problem = one_dimensional("A", "'dt(A) = 1 - (1 + i*p)*A + lap(A)'", "parameters.p = 0");
  for (const SweepStep& step : sweep(problem, {"p", -1, 1}, 3).steps)
    CHECK(step.result.solutions.at(0).energy.value().exact ==
          Gaussian(Rational(1 / (2 + 2 * step.value * step.value))));
}

TEST_CASE("a wavenumber that enters only squared is not rounded") {
  Problem problem = fault_problem("root-rounded-early");
  const std::vector<Polynomial> rates = equations(problem).polynomials;
  for (std::size_t j = 0; j < rates.size(); ++j) CHECK(rates[j].coefficient(Monomial::of(j)) == 1);
  problem.wavenumbers.clear();
  problem.lengths = {"4*pi", "4*pi/sqrt(3)"};
  CHECK(equations(problem).polynomials == rates);
}

TEST_CASE("a symbolic length or frequency gives the equations of each of its values") {
  const auto check = [](Problem problem) {
    const PolynomialSystem symbolic = equations(problem, {{"p"}});
    problem.set("p", 3);
    const std::vector<Polynomial> fixed = equations(problem).polynomials;
    std::vector<Polynomial> images;
    while (images.size() < fixed.size()) images.push_back(Polynomial::variable(images.size()));
    images.emplace_back(3);
    // The symbolic ones have their denominator multiplied out.
    const Gaussian factor =
        symbolic.polynomials[1].substitute(images).terms()[0].coefficient / fixed[1].terms()[0].coefficient;
    for (std::size_t j = 0; j < fixed.size(); ++j)
      CHECK(symbolic.polynomials[j].substitute(images) == fixed[j] * factor);
  };
  check(one_dimensional("u", "'dt(u) + u*dx(u) = dx(u, 2) - u + dx(cos(x/p))'",
                        "lengths = ['2*pi*p']\nparameters.p = 1"));
  check(one_dimensional("u", "'dt(u) = dx(u, 3) - u^2 + sin(p*x)'", "wavenumbers = [p]\nparameters.p = 1"));
  check(one_dimensional("u", "'dt(u) = -u^2 + cos(p*t)'",
                        "truncation.harmonics = 1\nfrequency = p\nparameters.p = 1"));
  Problem pulsed = example("womersley");
  pulsed.parameters = {{"p", 1}};
  pulsed.frequency = "2/p";
  pulsed.force[0] = "cos(2*t/p)";
  check(pulsed);
  pulsed.wavenumbers = {"p"};
  CHECK_REFUSED(equations(pulsed, {{"p"}}), "because the basis would");
}

TEST_CASE("whether a mean is conserved is settled without multiplying out") {
  CHECK_REFUSED(unknown_names(fault_problem("conserved-mean")), "conserve");
  CHECK(unknown_names(fault_problem("high-power")).size() == 25);
  CHECK_REFUSED(unknown_names(one_dimensional("u", "'dt(u) = dx(u^9) + lap(u)'")), "conserve");
  CHECK_REFUSED(unknown_names(one_dimensional("u, v", "'dt(u) = v - u^3', 'dt(v) = u^3 - v'")), "conserve");
  CHECK(unknown_names(one_dimensional("u", "'dt(u) = lap(u) + u*cos(2*x)'")).size() == 5);
}

TEST_CASE("the pressure of typed equations is recovered at any size in floating point") {
  const SteadyState state = linear_stability(fault_problem("zero-pressure"));
  CHECK(Field(state.domain, state.solution).value(2, {0.3, 1}).real() == near(-std::cos(0.3)));
}

TEST_CASE("an equation of a system with '=' is a constraint") {
  // On the constraints, dC/dt = C^2 - 7 C + 6.
  Problem problem = fault_problem("conserved-total");
  const Result result = solve(problem);
  REQUIRE(result.solutions.size() == 2);
  for (const Solution& state : result.solutions) {
    const Stability stability = state.stability.value();
    REQUIRE(stability.eigenvalues.size() == 1);
    CHECK(stability.eigenvalues[0].real() == near(2 * state.values[2].real() - 7));
    CHECK(stability.unstable == (state.values[2].exact == Gaussian(6) ? 1 : 0));
  }
  problem.equations[0] = "A*C = 2";
  CHECK(solve(problem).warnings.at(0) == Holding("no stability"));
  const Result circle = solve(system_of({"x", "y"}, {"x^2 + y^2 = 2", "x = y"}));
  REQUIRE(circle.solutions.size() == 2);
  CHECK_FALSE(circle.solutions[0].stability);
}

TEST_CASE("a bare coordinate does not stretch with the box") {
  const Problem problem = one_dimensional("u", "'dt(u) = dx(u, 2) + u*dx(u + 4*x) - u^3'",
                                          "lengths = ['2*pi*L']\nzero_mean = [u]\nparameters.L = 0.8");
  // The growth rate of the first mode is 4 - 1/L^2.
  const Bifurcations found = follow_branch(problem, {"L", fraction(3, 10), fraction(9, 10)},
                                           solve(problem, {.method = Method::search, .starts = 1}), 0);
  CHECK(found.events.at(0).value.real() == near(0.5, 1e-6));
}

TEST_CASE("a factor with a root stays a factor") {
  Problem problem = system_of({"x"}, {"(x - sqrt(2))^2*(sqrt(3)*x - 1)"});
  problem.round = 12;
  const Result result = solve(problem);
  REQUIRE(result.solutions.size() == 2);
  CHECK(result.solutions[1].multiplicity == 2);
}

TEST_CASE("what a formula or abs would change in silence is said") {
  CHECK_REFUSED(equations(one_dimensional("c, mu", "'dt(c) = -mu', 'mu = c^3 - c'", "zero_mean = [mu]")),
                "names a formula");
  CHECK(linear_stability(one_dimensional("h", "'dt(h) = -h - abs(dx(h))^2'")).warnings.at(0) ==
        Holding("taken to be complex"));
  const std::string second = "'dt(A) = A - abs(A)^2*A'";
  CHECK(unknown_names(one_dimensional("n, A", "'dt(n) = real(n*A) - n', " + second)).size() == 15);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
