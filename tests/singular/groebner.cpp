#include "algebra/modular.hpp"
#include "algebra/order.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("singular");

std::vector<std::string> basis_text(const PolynomialSystem& system, const GroebnerOptions& options = {}) {
  std::vector<std::string> lines;
  for (const Polynomial& member : groebner_basis(system, options).polynomials)
    lines.push_back(member.to_string(system.names()));
  return lines;
}

constexpr std::array all_algorithms{Algorithm::singular_std, Algorithm::slimgb, Algorithm::buchberger};

TEST_CASE("correction: the paper's bases are those of the force -exp(ix)") {
  for (const Algorithm algorithm : all_algorithms) {
    CHECK(basis_text(equations(case_problem("model-paper-2")), {algorithm}) ==
          std::vector<std::string>{"u_m2", "u_m1", "9*u_0 - 8*u_2 + 2", "9*u_1 - 16*u_2 - 5",
                                   "16*u_2^2 - 8*u_2 + 1"});
    CHECK(basis_text(equations(case_problem("model-paper-3")), {algorithm}) ==
          std::vector<std::string>{"u_m3", "u_m2", "u_m1", "121*u_0 - 324*u_3 + 18", "121*u_1 - 648*u_3 - 85",
                                   "242*u_2 - 729*u_3 - 20", "324*u_3^2 - 36*u_3 + 1"});
  }
}

TEST_CASE("correction: the order does change the basis") {
  const PolynomialSystem system = equations(system_of({"x", "y"}, {"x^2 - y", "y^2 - x*y - 1"}));
  CHECK(basis_text(system) == std::vector<std::string>{"x^2 - y", "x*y - y^2 + 1", "y^3 - y^2 - x - y"});
  CHECK(basis_text(system, {Algorithm::singular_std, MonomialOrder::lex()})[0] == "y^4 - y^3 - 2*y^2 + 1");
}

TEST_CASE("all algorithms agree on random ideals, in every field and order") {
  Random random(11);
  for (int round = 0; round < rounds(54); ++round) {
    const bool complex = round % 3 == 1;
    const std::uint32_t characteristic = round % 3 != 2 ? 0 : round % 2 == 0 ? 32003 : 2147483647;
    const MonomialOrder order =
        std::array{MonomialOrder::grevlex(), MonomialOrder::lex(), MonomialOrder::eliminating(1)}.at(round /
                                                                                                     3 % 3);
    PolynomialSystem system{{"x", "y", "z"}, {}, {}};
    for (long count = random.integer(2, 3); count > 0; --count)
      system.polynomials.push_back(random.polynomial(3, 2, 3, complex));
    const std::vector<std::string> reference =
        basis_text(system, {Algorithm::buchberger, order, characteristic});
    for (const Algorithm algorithm :
         {Algorithm::singular_std, Algorithm::slimgb, Algorithm::plain_buchberger}) {
      CHECK(basis_text(system, {algorithm, order, characteristic}) == reference);
    }
  }
}

TEST_CASE("f4 gives the reference basis of random ideals, in every order") {
  Random random(21);
  for (int round = 0; round < rounds(60); ++round) {
    const std::uint32_t prime = std::array{7U, 32003U, 65521U, 13U}.at(round % 4);
    const MonomialOrder order =
        std::array{MonomialOrder::grevlex(), MonomialOrder::lex(), MonomialOrder::eliminating(1)}.at(round %
                                                                                                     3);
    PolynomialSystem system{{"x", "y", "z", "w"}, {}, {}};
    for (long count = random.integer(2, 5); count > 0; --count)
      system.polynomials.push_back(random.polynomial(4, 2, 3 + round % 3, prime == 13));
    CHECK(basis_text(system, {Algorithm::f4, order, prime}) ==
          basis_text(system, {Algorithm::buchberger, order, prime}));
  }
}

TEST_CASE("f4 takes degenerate ideals, and names the fields that it cannot take") {
  const GroebnerOptions modular{Algorithm::f4, MonomialOrder::grevlex(), 2};
  CHECK(basis_text(equations(system_of({"x"}, {"0", "2*x"})), modular).empty());
  CHECK(basis_text(equations(system_of({"x"}, {"x", "0", "x - 1"})), modular) ==
        std::vector<std::string>{"1"});
  CHECK(basis_text(equations(system_of({"x"}, {"3"})), modular) == std::vector<std::string>{"1"});
  const Problem problem = example("kolmogorov");
  for (const std::uint32_t characteristic : {0U, 65537U})
    CHECK_REFUSED(
        groebner_basis(equations(problem), {Algorithm::f4, MonomialOrder::grevlex(), characteristic}),
        "below 65536");
  CHECK_REFUSED(groebner_basis(equations(problem, {.symbolic = {"nu"}}),
                               {Algorithm::f4, MonomialOrder::grevlex(), 32003}),
                "symbolic");
}

TEST_CASE("degenerate ideals and bad fields") {
  for (const Algorithm algorithm : all_algorithms) {
    CHECK(basis_text(equations(system_of({"x"}, {"0"})), {algorithm, MonomialOrder::lex()}).empty());
    CHECK(basis_text(equations(system_of({"x"}, {"x", "0", "x - 1"})), {algorithm, MonomialOrder::lex()}) ==
          std::vector<std::string>{"1"});
  }
  const PolynomialSystem third = equations(system_of({"x"}, {"x/3 - 1"}));
  CHECK_REFUSED(groebner_basis(third, {Algorithm::slimgb, MonomialOrder::grevlex(), 15}), "prime");
  CHECK_REFUSED(groebner_basis(third, {Algorithm::slimgb, MonomialOrder::grevlex(), 3}),
                "divides a denominator");
}

TEST_CASE("exponents past Singular's default bound do not wrap") {
  const PolynomialSystem chain = equations(system_of({"x", "y", "z"}, {"x - y^300", "y - z^300"}));
  CHECK(basis_text(chain, {Algorithm::singular_std, MonomialOrder::lex()}).at(1) == "-z^90000 + x");
}

TEST_CASE("elimination factors, and keeps parameters symbolic") {
  const Elimination paper = eliminate(equations(case_problem("model-paper-3")), {"u_1"});
  CHECK(paper.factorisation.value().factors.at(0).polynomial == poly("x - 1"));
  CHECK(paper.factorisation.value().factors.at(0).multiplicity == 2);

  // Off the laminar state, the equations of the wavy modes give 6 u^2 = 25 nu^2.
  const Elimination amplitude = eliminate(equations(example("kolmogorov"), {{"nu"}}), {"us_0_1"});
  CHECK(amplitude.ideal.polynomials == std::vector{poly("(x - 1)*(6x^2 - 25y^2)")});
  CHECK(amplitude.factorisation.value().factors.size() == 2);

  const Polynomial x = Polynomial::variable(0);
  const Elimination gaussian =
      eliminate({{"x"}, {pow(x - Gaussian::i(), 2) * (x + Gaussian::i()) * (x * x - 3)}, {}}, {"x"});
  CHECK(gaussian.factorisation.value().factors.size() == 3);

  CHECK(eliminate(equations(system_of({"t", "x", "y"}, {"x - t^2", "y - t^3"})), {"x", "y"})
            .ideal.polynomials == std::vector{poly("x^3 - y^2")});
  CHECK_REFUSED(eliminate(equations(example("kolmogorov")), {"us_01"}), "did you mean 'us_0_1'");
}

TEST_CASE("elimination factors modulo every prime that is allowed") {
  for (const std::uint32_t prime : {32003U, 536870909U, 536870923U, 2147483647U}) {
    CAPTURE(prime);
    const GroebnerOptions options{.characteristic = prime};
    const auto factors_of = [&](const PolynomialSystem& system) {
      std::map<std::string, std::size_t> factors;
      const Factorisation found = eliminate(system, {"x"}, options).factorisation.value();
      for (const auto& [factor, multiplicity] : found.factors)
        factors[factor.to_string(std::vector<std::string>{"x", "a"})] = multiplicity;
      return factors;
    };
    CHECK(factors_of({{"x", "y"}, {poly("(y + 2)^2*(x + 3)"), poly("x - y")}, {}}) ==
          std::map<std::string, std::size_t>{{"x + 2", 2}, {"x + 3", 1}});
    CHECK(factors_of({{"x", "y"}, {poly("(z + 1)*(y + z)^2*(x*z + 3)"), poly("(z^2 + 5)*(x - y)")}, {"a"}})
              .size() == 2);
  }
}

TEST_CASE("with a parameter, a basis modulo a large prime is the image of the one over the rationals") {
  constexpr std::uint32_t prime = 2147483647;
  for (const PolynomialSystem& system :
       {equations(example("kolmogorov"), {.symbolic = {"nu"}}),
        PolynomialSystem{
            {"x", "y"}, {poly("(z + 1)*x^2 + z*y - 1"), poly("(z^2 - 1)*y^2 + x*y - z*x")}, {"a"}}}) {
    for (const MonomialOrder order :
         {MonomialOrder::grevlex(), MonomialOrder::lex(), MonomialOrder::eliminating(1)}) {
      std::vector<Polynomial> expected = groebner_basis(system, {.order = order}).polynomials;
      for (Polynomial& member : expected)
        member =
            member * (Gaussian(1) / terms_in_order(member, order, system.unknowns.size())[0].coefficient);
      CHECK(groebner_basis(system, {.order = order, .characteristic = prime}).polynomials ==
            reduce_modulo(expected, prime));
    }
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
