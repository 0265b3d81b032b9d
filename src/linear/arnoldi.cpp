#include "linear/arnoldi.hpp"

#include <random>

#include "linear/lapack.hpp"

namespace triad {

BlockArnoldi::BlockArnoldi(RowMap map, std::size_t size, std::size_t width, std::size_t most_vectors)
    : map_(std::move(map)),
      width_(width),
      basis_(most_vectors + width, size),
      projected_(most_vectors, most_vectors + width) {
  std::mt19937_64 random(size);
  for (std::size_t k = 0; k < width; ++k) {
    Vector start(size);
    for (double& entry : start) entry = std::normal_distribution()(random);
    append(std::move(start));
  }
}

Eigenvalues BlockArnoldi::ritz_values(std::size_t count, const Budget& budget) {
  while (filled_ < count + width_) {
    budget.check();
    const Dense block = map_(basis_.middleRows(filled_ - width_, width_));
    for (std::size_t k = 0; k < width_; ++k) {
      double* weights = &projected_(filled_ - width_, 0);
      std::ranges::copy(append(block.row(k)), weights);
    }
  }
  return lapack::eigenvalues(projected_.topLeftCorner(count, count));
}

Vector BlockArnoldi::append(Vector vector) {
  Vector weights(filled_);
  for (int pass = 0; pass < 2; ++pass) {
    const Vector along = basis_.topRows(filled_) * vector;
    vector -= basis_.topRows(filled_).transpose() * along;
    weights += along;
  }
  weights.push_back(vector.norm());
  if (!(weights.back() > 0)) throw lapack::Breakdown();
  basis_.row(filled_++) = vector / weights.back();
  return weights;
}

}  // namespace triad
