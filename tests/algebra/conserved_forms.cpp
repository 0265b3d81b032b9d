#include "algebra/conserved_forms.hpp"
#include "helpers.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("algebra");

TEST_CASE("plane flow conserves energy and enstrophy, and channel flow energy") {
  for (const auto& [name, least] : {std::pair("periodic-plane-10", 2U), {"channel-couette-12", 1U}}) {
    const PolynomialSystem system = equations(case_problem(name));
    const auto basis = conserving_multipliers(system.polynomials, system.unknowns.size());
    CHECK(basis.size() >= least);
    for (const std::vector<Polynomial>& multipliers : basis) {
      Polynomial sum;
      for (std::size_t i = 0; i < multipliers.size(); ++i) sum += multipliers[i] * system.polynomials[i];
      CHECK(sum.degree() == 2);
    }
  }
}

TEST_CASE("a form is conserved only if it is so for every value of a parameter") {
  const auto basis = conserving_multipliers(std::vector{poly("z*y^2 - x"), poly("1 - z*x*y")}, 2);
  REQUIRE(basis.size() == 1);
  CHECK(basis[0] == std::vector{poly("x"), poly("y")});
  CHECK(conserving_multipliers(std::vector{poly("z*y^2 - x"), poly("1 - x*y")}, 2).empty());
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
