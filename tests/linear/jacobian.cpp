#include "helpers.hpp"
#include "matrix_free.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("linear");

TEST_CASE("a Jacobian does the same with a matrix and without") {
  Random random(2);
  const auto numbers = [&](std::size_t count) {
    Vector drawn(count);
    for (double& entry : drawn) entry = to_double(random.rational()) + 0.01;
    return drawn;
  };
  for (int round = 0; round < rounds(5); ++round) {
    const Dense matrix({numbers(5), numbers(5), numbers(5)}, 5);
    const std::array<Vector, 5> given{numbers(4), numbers(4), numbers(4), numbers(4), numbers(4)};
    Dense expected(4, 4);
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t j = 0; j < 4; ++j) {
        const double entry =
            (i < 3 ? matrix(i, j) : 0) + (i == 3 && j == 1 ? 7 : 0) + given[0][i] * given[1][j];
        expected(i, j) = given[2][i] * entry * given[3][j];
      }
    }
    for (Jacobian jacobian : {Jacobian(matrix), by_products(matrix)}) {
      jacobian.resize(4, 4);
      jacobian.add({{3, 1, 7}});
      jacobian.add_outer(given[0], given[1]);
      jacobian.scale(given[2], given[3]);
      CHECK((Jacobian(jacobian).entries() - expected).norm() < 1e-13 * expected.norm());
      CHECK((jacobian.transposed().entries() - expected.transpose()).norm() < 1e-13 * expected.norm());
      const Vector right = expected * given[4];
      CHECK((expected * std::move(jacobian).inverse().value()(right) - right).norm() < 1e-10 * right.norm());
    }
  }
}

TEST_CASE("a singular Jacobian gives no solution") {
  const Dense matrix({{1, 2}, {2, 4}}, 2);
  CHECK_FALSE(Jacobian(matrix).inverse().has_value());
  CHECK_FALSE(by_products(matrix).inverse().value()({1, 0}).allFinite());
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
