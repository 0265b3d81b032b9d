#pragma once

#include <optional>

#include "roots/real/interior/normal_equations.hpp"

namespace triad::sos {

/// A point of the primal-dual method, in Nesterov-Todd scaling. With R a scaling and D the diagonal matrix of
/// its spectrum, the Gram matrix of a block is R'DR, and R (localised moments) R' is driven towards D.
struct Iterate {
  std::vector<Dense> scalings;
  std::vector<Vector> spectra;
  std::vector<Dense> multipliers;  ///< Per block, one row for each of its ideal.
  Vector moments;
  double shift = 1e-14;
  unsigned steps = 0;
};

/// Polynomials per block: the squares of the first, and the second times the ideal, add up to about -q.
struct Decomposition {
  std::vector<Dense> squared;
  std::vector<Dense> multipliers;
};

/// Looks for positive definite Gram matrices on the faces that add up to zero with multiples of the
/// equations. Since the known roots are left out of the faces, such matrices have room to spare, from which
/// any q that vanishes at the roots can be taken. So the method stops at its first feasible point, and never
/// has to converge.
class InteriorPoint {
 public:
  /// `target` has the coefficients of q. The relaxation must outlive this.
  InteriorPoint(const Relaxation& relaxation, Vector target, bool has_roots);

  [[nodiscard]] Iterate start() const;
  /// Moves the iterate, unless a decomposition is in reach. Throws `lapack::Breakdown` if it cannot.
  [[nodiscard]] std::optional<Decomposition> step(Iterate& iterate, const Budget& budget);
  /// Whether the iterate shows that there is no decomposition, or none that doubles can hold.
  [[nodiscard]] bool is_hopeless(const Iterate& iterate) const;

 private:
  const Relaxation& relaxation_;
  Vector target_;
  bool has_roots_;
  lapack::PanelCholesky storage_;
};

}  // namespace triad::sos
