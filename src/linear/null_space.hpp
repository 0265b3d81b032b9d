#pragma once

#include <vector>

#include "linear/jacobian.hpp"

// Null vectors of a square operator of any size, from the regular one that borders make of it (Govaerts,
// Numerical Methods for Bifurcations of Dynamical Equilibria, chapter 3).
namespace triad {

/// The columns should be near the left null space, and the rows near the right one.
struct Borders {
  std::vector<Vector> columns;
  std::vector<Vector> rows;

  [[nodiscard]] Borders transposed() const { return {rows, columns}; }
};

/// The operator takes the vector to minus the columns times the defects, so those vanish where it is
/// singular.
struct NearlyNull {
  Vector vector;
  Vector defects;
};

/// The k-th vector has the product 1 with the k-th row, and 0 with the others. There are none if the solve
/// fails.
[[nodiscard]] std::vector<NearlyNull> nearly_null(Jacobian square, const Borders& borders, std::size_t count,
                                                  const KrylovSettings& settings);

[[nodiscard]] std::vector<Vector> orthonormal_vectors(std::vector<NearlyNull> found);

/// An orthonormal basis of a null space of this dimension, or nothing. It needs no transposed products.
[[nodiscard]] std::vector<Vector> null_space(const Jacobian& square, std::size_t dimension,
                                             const KrylovSettings& settings);

/// Each keeps its sense. Those that add less than a share of themselves to the ones before are left out.
template <class Column>
[[nodiscard]] std::vector<Column> orthonormal(std::vector<Column> vectors, double dependent = 1e-7) {
  std::vector<Column> basis;
  for (Column& vector : vectors) {
    const double length = vector.norm();
    for (int pass = 0; pass < 2; ++pass) {
      for (const Column& known : basis) vector -= known.dot(vector) * known;
    }
    if (vector.norm() > dependent * length) basis.emplace_back(vector.normalized());
  }
  return basis;
}

}  // namespace triad
