#include "helpers.hpp"

// clang-format off
#include "algebra/flint.hpp"
#include <flint/fmpq_mpoly.h>
// clang-format on

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("algebra");

/// FLINT's resultant of two polynomials in up to four variables. It takes i for a fifth.
Polynomial flint_resultant(const std::vector<Polynomial>& pair, slong variable) {
  const std::vector<std::string> names{"x", "y", "z", "w"};
  std::array<const char*, 5> letters{"x", "y", "z", "w", "i"};
  fmpq_mpoly_ctx_t ring;
  fmpq_mpoly_ctx_init(ring, letters.size(), ORD_LEX);
  std::array<fmpq_mpoly_struct, 3> all{};
  for (fmpq_mpoly_struct& one : all) fmpq_mpoly_init(&one, ring);
  for (std::size_t j = 0; j < 2; ++j)
    REQUIRE(fmpq_mpoly_set_str_pretty(&all.at(j), pair[j].to_string(names).c_str(), letters.data(), ring) ==
            0);
  REQUIRE(fmpq_mpoly_resultant(&all[2], all.data(), &all[1], variable, ring) != 0);

  Polynomial sum;
  for (slong k = 0; k < fmpq_mpoly_length(&all[2], ring); ++k) {
    flint::Fmpq coefficient;
    fmpq_mpoly_get_term_coeff_fmpq(coefficient, &all[2], k, ring);
    Polynomial term = Gaussian(flint::to_rational(coefficient));
    for (std::size_t j = 0; j < letters.size(); ++j) {
      const auto exponent =
          static_cast<unsigned>(fmpq_mpoly_get_term_var_exp_ui(&all[2], k, static_cast<slong>(j), ring));
      term = term * pow(j < names.size() ? Polynomial::variable(j) : Polynomial(Gaussian::i()), exponent);
    }
    sum += term;
  }
  for (fmpq_mpoly_struct& one : all) fmpq_mpoly_clear(&one, ring);
  fmpq_mpoly_ctx_clear(ring);
  return sum;
}

TEST_CASE("Sylvester resultants agree with FLINT's") {
  Random random(3);
  for (int round = 0; round < rounds(20); ++round) {
    const std::vector pair{random.polynomial(3, 3, 5, round % 4 == 0) + poly("y^2"),
                           random.polynomial(3, 2, 4) + poly("11y")};
    CHECK(resultant(pair[0], pair[1], 1) == flint_resultant(pair, 1));
  }
  CHECK(resultant(poly("x^2 + y^2 - 1"), poly("x - y"), 0) == poly("2y^2 - 1"));
  CHECK_REFUSED(resultant(poly("x"), poly("y"), 2), "nothing to eliminate");
}

TEST_CASE("correction: R_w is the resultant in w of the equations with u = v/w") {
  Random random(4);
  for (int round = 0; round < rounds(10); ++round) {
    const Polynomial f = random.polynomial(3, 2, 6) + 20;
    const Polynomial g = random.polynomial(3, 2, 6) + 30;
    const std::vector homogeneous{homogenise(f * 2, 3, 2), homogenise(g * 2, 3, 2)};
    CHECK(quartic_resultant(f, g) == flint_resultant(homogeneous, 3));
    const std::vector<Gaussian> point = random.point(3);
    CHECK(quartic_resultant_at(f, g, point) == quartic_resultant(f, g).evaluate(point));
  }
  CHECK(quartic_resultant(poly("x^2 - y"), poly("x*y + z")).is_zero());
}

TEST_CASE("R_w vanishes at the paper's solution and rules out a wrong candidate") {
  const std::vector<Polynomial> all = equations(case_problem("model-paper-3")).polynomials;
  std::vector<Gaussian> point{0, 0, 0, 0, 1, fraction(1, 4), fraction(1, 18)};
  for (const Polynomial& other : all) CHECK(quartic_resultant_at(all[4], other, point).is_zero());
  point[5] = fraction(1, 3);
  CHECK_FALSE(quartic_resultant_at(all[4], all[5], point).is_zero());
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
