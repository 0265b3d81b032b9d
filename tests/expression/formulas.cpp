#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("expression");

TEST_CASE("numbers are exact") {
  for (const char* text : {"0.05", "5e-2", "1/20", ".05", "5E−2", "20^-1", "20⁻¹", "sqrt(1/400)",
                           "sin(pi/6)/10", "(1/8000)^(1/3)"}) {
    CHECK(parse_number(text) == Gaussian(fraction(1, 20)));
  }
  CHECK(parse_number("-2^2") == -4);
  CHECK(parse_number("2**3^2") == 512);
  CHECK(parse_number("010") == 10);
  CHECK(parse_number("exp(i*π/2)") == Gaussian::i());
}

TEST_CASE("typed forms mean what clean ones do") {
  CHECK(poly("2x² − 3 y(z + 1) × x") == poly("2*x^2 - 3*y*z*x - 3*y*x"));
  CHECK(poly("x/2 + x/2 + 0*y") == poly("x"));
  CHECK(poly("(x + y)(x - y)") == poly("x^2 - y^2"));
  CHECK(poly("x^2y") == poly("y*x*x"));
}

TEST_CASE("ambiguous or wrong formulas name their cause") {
  CHECK_REFUSED(poly("0,05"), "comma");
  CHECK_REFUSED(poly("1/2x"), "ambiguous");
  CHECK_REFUSED(poly("x/2 (y)"), "ambiguous");
  CHECK_REFUSED(poly("1 000"), "operator is missing");
  CHECK_REFUSED(poly("1/x"), "must be a polynomial");
  CHECK_REFUSED(poly("sin(x)"), "polynomials");
  CHECK_REFUSED(poly("(x"), "not closed");
  CHECK_REFUSED(poly("xy"), "did you mean 'x*y'");
  CHECK_REFUSED(poly("X"), "did you mean 'x'");
  CHECK_REFUSED(poly("1/(2 - 2)"), "division by zero");
  CHECK_REFUSED(poly("sqrt(6)*x"), "'round'");
  CHECK_REFUSED(poly("pi"), "'round'");
  CHECK_REFUSED(equations(system_of({"e1"}, {"2e1"})), "ambiguous");
}

TEST_CASE("dates and times are refused, and arithmetic is not") {
  for (const char* text : {"2024-11-12", "1066-10-14", "2024-1-5", "2024/11/12", "12/31/2024", "31-12-2024",
                           "01/02/24", "12.11.2024", "2024–11–12", "2024-11-12T10:30:00Z", "10:30"}) {
    CHECK_REFUSED(parse_number(text), "date");
  }
  CHECK(parse_number("10-2-3") == 5);
  CHECK(parse_number("2024 - 11 - 12") == 2001);
  CHECK(parse_number("2024-50-12") == 1962);
  CHECK(parse_number("1000/10/4") == 25);
}

TEST_CASE("a name that matches only by letter case gets a warning") {
  Problem problem = system_of({"x", "y"}, {"b*x - 1", "y - B*x"});
  problem.parameters = {{"b", 2}};
  CHECK(solve(problem).warnings.at(0) == Holding("'B' is not declared, and was read as 'b'"));
  problem.parameters.emplace("B", 3);
  CHECK(solve(problem).warnings.empty());
  CHECK(solve(parse_problem("flow = model\nforce = cos(X)\n[truncation]\nmax = 1")).warnings.at(0) ==
        Holding("read as 'x'"));
}

TEST_CASE("input past a limit is refused") {
  CHECK_REFUSED(poly("(x + y)^100000"), "limit");
  CHECK_REFUSED(poly("(x + y + z + 1)^1000"), "limit");
  CHECK_REFUSED(poly("9^9^9^9"), "limit");
  CHECK_REFUSED(poly("1e99999999999999999999"), "limit");
  CHECK_REFUSED(poly(std::string(100000, '(') + "x"), "nested");
  CHECK_REFUSED(poly(std::string(100000, '-') + "x"), "nested");
}

TEST_CASE("round gives irrational constants their digits") {
  Problem problem = system_of({"x"}, {"x - sqrt(6)", "x - pi"});
  problem.round = 6;
  const std::vector<Polynomial> found = equations(problem).polynomials;
  CHECK(found[0].constant_term() == parse_number("-2.44949"));
  CHECK(found[1].constant_term() == parse_number("-3.14159"));
  CHECK(solve(problem).warnings.at(0) == Holding("rounded"));
}

TEST_CASE("declared names outrank built-in ones, and parameters may use each other") {
  Problem problem = system_of({"sin", "i"}, {"sin(i + 1) - pi*b"});
  problem.parameters = {{"pi", "2*b"}, {"b", 3}};
  CHECK(equations(problem).polynomials[0] == poly("x*(y + 1) - 18"));
  CHECK(equations(problem, {{"b"}}).polynomials[0] == poly("x*(y + 1) - 2z^2"));
  problem.set("b", "pi");
  CHECK_REFUSED(equations(problem), "in terms of itself");
}

TEST_CASE("a quoted formula that looks like a date is arithmetic, with a warning") {
  const std::string system = "flow = system\nvariables = [x]\nequations = ['x - a']\nparameters.a = ";
  const Result result = solve(parse_problem(system + "'1/2/2000'"));
  CHECK(result.solutions.at(0).values[0].exact == Gaussian(fraction(1, 4000)));
  CHECK(result.warnings.at(0) == Holding("looks like a date"));
  CHECK_REFUSED(parse_problem(system + "2024-11-12"), "date");
}

TEST_CASE("roots are rounded only once they are multiplied out") {
  const auto value = [](const std::string& formula) {
    Problem problem = system_of({"x"}, {formula});
    problem.round = 4;
    problem.parameters = {{"k", "sqrt(3)/2"}};
    return equations(problem).polynomials[0].constant_term();
  };
  CHECK(value("k^2") == parse_number("3/4"));
  CHECK(value("1/k^4") == parse_number("16/9"));
  CHECK(value("sqrt(2)*sqrt(8)") == 4);
  CHECK(value("(2^(1/3))^3 + (1 + sqrt(5))*(1 - sqrt(5))") == -2);
  CHECK(value("sqrt(2)*sqrt(3) - sqrt(6)") == 0);
  CHECK(value("1/sqrt(3) - sqrt(3)/3 + sqrt(12) - 4*k") == 0);
  CHECK(value("sqrt(k^2 + 1/4)") == 1);
  CHECK(value("sqrt(2)^3") == parse_number("2*1.414"));
  CHECK(value("1/sqrt(2)") == parse_number("1/1.414"));
  CHECK(value("1/(1 + sqrt(2))") == parse_number("1/2.414"));
  CHECK_REFUSED(value("1/(sqrt(2)^2 - 2)"), "division by zero");
}

TEST_CASE("a parameter may be a formula in the variables") {
  Problem problem = system_of({"x", "y"}, {"r*x*free - x", "x - y"});
  problem.parameters = {{"free", "1 - both"}, {"both", "x + y"}, {"r", 2}};
  CHECK(equations(problem).polynomials[0] == poly("2*x*(1 - x - y) - x"));
  CHECK(equations(problem, {{"r"}}).polynomials[0] == poly("z*x*(1 - x - y) - x"));
  problem.parameters.emplace("unused", "x + nothing");
  CHECK_REFUSED(equations(problem), "unknown name 'nothing'");
  problem.set("unused", "x + unused");
  CHECK_REFUSED(equations(problem), "in terms of itself");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
