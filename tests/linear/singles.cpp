#include "linear/singles.hpp"
#include "helpers.hpp"
#include "linear/lapack.hpp"
#include "linear/thin_rows.hpp"

namespace triad::test {
namespace {

TEST_SUITE_BEGIN("linear");

SingleDense random_singles(std::size_t rows, std::size_t columns, Random& random) {
  SingleDense matrix(rows, columns);
  for (float& entry : matrix.reshaped()) entry = static_cast<float>(random.integer(-1000, 1000)) / 1000;
  return matrix;
}

TEST_CASE("the negative part of a matrix is that of LAPACK, in registers of every width") {
  Random random(31);
  for (const std::size_t order : {1, 2, 7, 16, 33, 70}) {
    const SingleDense half = random_singles(order, order, random);
    const SingleDense thin = random_singles(order, 2, random);
    // The second has one eigenvalue many times over.
    for (const SingleDense& matrix :
         {SingleDense(half + half.transpose()),
          SingleDense(thin * thin.transpose() - SingleDense::Identity(order, order))}) {
      const auto [values, vectors] = lapack::eigensystem(matrix.cast<double>());
      const Dense expected = vectors.transpose() * values.cwiseMin(0).asDiagonal() * vectors;
      for (const std::size_t bytes : {16, 32, 64}) {
        const Dense factor = negative_factor(matrix, bytes).cast<double>();
        CHECK((expected + factor * factor.transpose()).norm() < 2e-5 * (1 + matrix.norm()));
      }
    }
  }
  CHECK(negative_factor(SingleDense::Identity(5, 5)).cols() == 0);
  CHECK_THROWS_AS(static_cast<void>(negative_factor(SingleDense::Constant(3, 3, NAN))), lapack::Breakdown);
}

TEST_CASE("products with a packed matrix are those with the whole one") {
  const auto pack = [](const SingleDense& matrix) {
    std::vector<float> packed;
    for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) packed.push_back(matrix(i, j) * (i == j ? 1 : std::sqrt(2.0F)));
    }
    return Singles(Singles::Map(packed.data(), static_cast<Eigen::Index>(packed.size())));
  };
  Random random(32);
  for (const auto& [count, order] : {std::pair(0, 3), {1, 1}, {4, 16}, {7, 37}}) {
    const SingleDense v = random_singles(count, order, random);
    const SingleDense z = random_singles(count, order, random);
    const SingleDense half = random_singles(order, order, random);
    const SingleDense symmetric = half + half.transpose();
    for (const std::size_t bytes : {16, 32, 64}) {
      const ThinRows rows(v, bytes);
      Singles packed = pack(symmetric);
      CHECK((rows.times(packed.data()) - v * symmetric).norm() < 1e-4);
      rows.both_ways(z, packed.data());
      CHECK((packed - pack(v.transpose() * z + z.transpose() * v)).norm() < 1e-4);
    }
  }
}

TEST_SUITE_END();

}  // namespace
}  // namespace triad::test
