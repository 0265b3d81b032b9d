#include "helpers.hpp"
#include "singular/backend.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("algebra");

TEST_CASE("Sylvester resultants agree with Singular's") {
  Random random(3);
  for (int round = 0; round < rounds(20); ++round) {
    const std::vector pair{random.polynomial(3, 3, 5, round % 4 == 0) + poly("y^2"),
                           random.polynomial(3, 2, 4) + poly("11y")};
    CHECK(resultant(pair[0], pair[1], 1) == singular_resultant({pair, 3}, 1, {}));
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
    CHECK(quartic_resultant(f, g) == singular_resultant({homogeneous, 4}, 3, {}));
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
