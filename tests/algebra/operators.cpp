#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("algebra");

Polynomial product_of(std::size_t i, std::size_t j, const Gaussian& value) {
  return Polynomial::term(Monomial::of(i) * Monomial::of(j), value);
}

TEST_CASE("the operators rebuild the polynomials of every flow") {
  for (const char* name :
       {"model-paper-3", "periodic-3d", "periodic-oscillating", "channel-couette-8", "system-nine-mode"}) {
    const PolynomialSystem system = equations(case_problem(name));
    const Operators parts = operators(system);
    std::vector<Polynomial> plain(parts.force.begin(), parts.force.end());
    for (const auto& [m, i, value] : parts.linear) plain[m] += Polynomial::term(Monomial::of(i), value);
    std::vector<Polynomial> symmetric = plain;
    for (const auto& [m, i, j, value] : parts.nonlinear) plain[m] += product_of(i, j, value);
    for (const auto& [m, i, j, value] : parts.symmetric()) symmetric[m] += product_of(i, j, value / 2);
    CHECK(plain == system.polynomials);
    CHECK(symmetric == system.polynomials);
  }
  CHECK_REFUSED(operators(equations(system_of({"x"}, {"x^3"}))), "not a quadric");
}

TEST_CASE("correction: the pressure term of N has p_j q_i") {
  const Result result = solve(case_problem("periodic-3d"));
  const std::vector<Coefficient>& u = result.solutions.at(0).coefficients;
  const auto wavevector = [](const Mode& k) { return Wavevector{k[0], k[1], k[2], k[3]}; };
  const Mode unforced{0, 1, -1, 1};
  std::array<std::complex<double>, 4> balance{};
  for (const Coefficient& a : u) {
    if (a.k == unforced)
      balance.at(a.component) +=
          periodic_linear_operator(wavevector(a.k), fraction(1, 20)).to_complex() * a.value.number;
    for (const Coefficient& b : u) {
      if (Mode{0, a.k[1] + b.k[1], a.k[2] + b.k[2], a.k[3] + b.k[3]} != unforced) continue;
      for (std::size_t m = 1; m <= 3; ++m) {
        balance.at(m) +=
            a.value.number *
            periodic_nonlinear_operator(wavevector(a.k), wavevector(b.k), a.component, b.component, m)
                .to_complex() *
            b.value.number;
      }
    }
  }
  for (const std::complex<double> residual : balance) CHECK(std::abs(residual) < 1e-13);
}

TEST_CASE("correction: each quadric has its own centre, and the centred form expands to the polynomial") {
  Random random(2);
  for (int round = 0; round < rounds(60); ++round) {
    const Polynomial polynomial = random.polynomial(4, 2, 9, round % 3 == 0);
    const Quadric quadric = quadrics({{"a", "b", "c", "d"}, {polynomial}, {}})[0];
    if (!quadric.centred) continue;
    Polynomial expanded = -quadric.centred->radius;
    for (const auto& [m, i, j, value] : quadric.matrix) {
      expanded += (Polynomial::variable(i) + quadric.centred->zeta[i]) * value *
                  (Polynomial::variable(j) + quadric.centred->zeta[j]);
    }
    CHECK(expanded == polynomial * 2);
  }
  const std::vector<Quadric> paper = quadrics(equations(case_problem("model-paper-2")));
  CHECK(paper[2].centred.value().zeta == std::vector<Gaussian>(5));
  CHECK(paper[3].centred.value().zeta[2] == Gaussian(fraction(-1, 2)));
}

TEST_CASE("quadrics have their classical names") {
  const std::vector<std::pair<std::string, std::string>> types{{"x^2 + 2y^2 + z^2 + x - 1", "ellipsoid"},
                                                               {"x*y + z^2 - 1", "hyperboloid"},
                                                               {"x^2 + y^2 - z", "elliptic paraboloid"},
                                                               {"x*y - z", "hyperbolic paraboloid"},
                                                               {"x^2 + y^2 - z^2", "cone"},
                                                               {"x^2 + y^2 - 1", "elliptic cylinder"},
                                                               {"x*y - 1", "hyperbolic cylinder"},
                                                               {"(x + y)^2 - z", "parabolic cylinder"},
                                                               {"x - y", "plane"},
                                                               {"x^2 - 1", "parallel planes"},
                                                               {"x*y", "crossing planes"},
                                                               {"(x - 1)^2", "double plane"},
                                                               {"x^2 + y^2 + z^2", "point"},
                                                               {"x^2 + 1", "empty"},
                                                               {"0", "whole space"}};
  for (const auto& [text, type] : types) CHECK(quadrics({{"x", "y", "z"}, {poly(text)}, {}})[0].type == type);
  CHECK_FALSE(quadrics({{"x", "y", "z"}, {poly("x*y - z")}, {}})[0].centred);
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
