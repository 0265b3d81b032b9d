#include "linear/null_space.hpp"

#include <random>

namespace triad {

std::vector<NearlyNull> nearly_null(Jacobian square, const Borders& borders, std::size_t count,
                                    const KrylovSettings& settings) {
  const std::size_t size = square.rows();
  const std::size_t whole = size + borders.rows.size();
  square.resize(whole, whole);
  for (std::size_t k = 0; k < borders.rows.size(); ++k) {
    square.add_outer(borders.columns[k].resized(whole), Vector::Unit(whole, size + k));
    square.add_outer(Vector::Unit(whole, size + k), borders.rows[k].resized(whole));
  }
  const std::optional<Jacobian::Product> inverse = std::move(square).inverse(settings);
  std::vector<NearlyNull> found;
  for (std::size_t k = 0; inverse && k < count; ++k) {
    const Vector solution = (*inverse)(Vector::Unit(whole, size + k));
    if (!solution.allFinite()) return {};
    found.push_back({solution.head(size), solution.tail(whole - size)});
  }
  return found;
}

std::vector<Vector> orthonormal_vectors(std::vector<NearlyNull> found) {
  std::vector<Vector> vectors;
  for (NearlyNull& one : found) vectors.push_back(std::move(one.vector));
  return orthonormal(std::move(vectors));
}

std::vector<Vector> null_space(const Jacobian& square, std::size_t dimension,
                               const KrylovSettings& settings) {
  // Almost any borders make it regular.
  std::mt19937_64 random(square.rows());
  std::vector<Vector> arbitrary(dimension, Vector(square.rows()));
  for (Vector& border : arbitrary) {
    for (double& entry : border) entry = std::normal_distribution()(random);
  }
  arbitrary = orthonormal(std::move(arbitrary));
  std::vector<Vector> vectors =
      orthonormal_vectors(nearly_null(square, {arbitrary, arbitrary}, arbitrary.size(), settings));
  return vectors.size() == dimension ? vectors : std::vector<Vector>();
}

}  // namespace triad
