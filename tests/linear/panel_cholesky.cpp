#include "linear/panel_cholesky.hpp"
#include "helpers.hpp"
#include "linear/lapack.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("linear");

/// The matrix min(i, j), counted from 1, whose inverse is the second difference. `last` is added to its
/// corner.
lapack::PanelCholesky staircase(std::size_t size, double last = 0) {
  lapack::PanelCholesky matrix(size);
  for (std::size_t j = 0; j < size; ++j) std::ranges::fill(matrix.column(j), static_cast<double>(j + 1));
  matrix.column(size - 1)[0] += last;
  return matrix;
}

TEST_CASE("a matrix in panels is solved, to the same digits on any number of threads") {
  const lapack::OwnThreads own_threads;
  const Budget budget(Limits{});
  for (const std::size_t size : {1U, 2U, 65U, 700U}) {
    Random random(1);
    std::vector<double> right(size);
    for (double& entry : right) entry = to_double(random.rational());
    std::vector<std::vector<double>> solutions;
    for (const std::size_t jobs : {1U, 3U}) {
      lapack::PanelCholesky matrix = staircase(size);
      REQUIRE(matrix.factor(budget.with_jobs(jobs)));
      solutions.push_back(matrix.solve(right));
    }
    CHECK(solutions[0] == solutions[1]);
    for (std::size_t j = 0; j < size; ++j) {
      const double expected =
          right[j] - (j > 0 ? right[j - 1] : 0) + (j + 1 < size ? right[j] - right[j + 1] : 0);
      CHECK(solutions[0][j] == near(expected, 1e-9));
    }
  }
}

TEST_CASE("a matrix in panels that is not definite is not factored") {
  for (const std::size_t size : {1U, 700U}) CHECK_FALSE(staircase(size, -1.5).factor(Budget(Limits{})));
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
