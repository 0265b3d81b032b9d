#include "algebra/polynomial_tools.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("algebra");

TEST_CASE("polynomial arithmetic commutes with evaluation") {
  Random random(1);
  for (int round = 0; round < rounds(50); ++round) {
    const Polynomial a = random.polynomial(3, 3, 5, true);
    const Polynomial b = random.polynomial(3, 2, 4, true);
    const std::vector<Gaussian> point = random.point(3, true);
    CHECK((a * b - a).evaluate(point) == a.evaluate(point) * (b.evaluate(point) - 1));
    CHECK((a * b).derivative(1) == a.derivative(1) * b + a * b.derivative(1));
    CHECK(a.substitute(std::vector{b, b, b}).evaluate(point) ==
          a.evaluate(std::vector(3, b.evaluate(point))));
    if (!b.is_zero()) CHECK(exact_quotient(a * b, b) == a);
  }
}

TEST_CASE("the monomial orders are the textbook ones") {
  const auto monomial = [](const char* text) { return poly(text).terms()[0].monomial; };
  CHECK(MonomialOrder::grevlex().less(monomial("x*z"), monomial("y^2")));
  CHECK(MonomialOrder::lex().less(monomial("y^2"), monomial("x*z")));
  CHECK(MonomialOrder::eliminating(1).less(monomial("y^5"), monomial("x")));
  CHECK(MonomialOrder::eliminating(1).less(monomial("x*y"), monomial("x*z^2")));
}

TEST_CASE("numbers print and round exactly") {
  CHECK(Gaussian(fraction(2, 4), -1).to_string() == "1/2-i");
  CHECK(to_double(fraction(1, 10)) == 0.1);
  CHECK(Gaussian(1, 2) / Gaussian(3, -4) == Gaussian(fraction(-1, 5), fraction(2, 5)));
  CHECK_REFUSED(Gaussian(1) / 0, "division by zero");
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
