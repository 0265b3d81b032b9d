#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "triad/completeness.hpp"
#include "triad/limits.hpp"
#include "triad/polynomial.hpp"

#pragma GCC visibility push(default)

namespace triad {

struct Solvability {
  /// Whether there is a complex solution, that is, 1 is not in the ideal. Always proved.
  bool solvable = false;
  int dimension = -1;
  /// The degree of the solution set; for dimension 0, the number of solutions with multiplicity.
  Integer degree;
  /// The grade of the dimension and the degree: `counted` if the basis over Q was out of reach.
  Completeness completeness = Completeness::proved;
  /// If not solvable: multipliers with sum of certificate[j] * polynomials[j] = 1, checked by expansion.
  std::vector<Polynomial> certificate;
  /// If not solvable: two equations that already contradict each other. If there are none, the paper's
  /// pairwise test passes although no solution exists.
  std::optional<std::pair<std::size_t, std::size_t>> contradictory_pair;
};

/// The system must have no symbolic parameters.
[[nodiscard]] Solvability solvability(const PolynomialSystem& system, const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
