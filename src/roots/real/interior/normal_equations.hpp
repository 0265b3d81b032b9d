#pragma once

#include "roots/real/interior/relaxation.hpp"

namespace triad::sos {

/// The linear system of one interior-point step, for a change of the moments.
///
/// The moments of multiples of the equations must vanish. Eliminating those conditions would cost more than
/// the factorisation itself, so they are penalised, and the multipliers follow from what is left of them.
/// That loosens only the moments: the identity, which is all that is kept, holds whatever the penalty.
class NormalEquations {
 public:
  /// The rows of each scaling span the face of its block. `storage` is overwritten, and must outlive this.
  /// `shift` is the share added to the diagonal, and is raised until the matrix can be factored.
  NormalEquations(const Relaxation& relaxation, const std::vector<Dense>& scalings, bool has_roots,
                  lapack::PanelCholesky& storage, double& shift, const Budget& budget);

  /// To a residual of this norm, by conjugate gradients where the factor alone falls short.
  [[nodiscard]] Vector solve(const Vector& right, double tolerance) const;
  /// What the penalty charges to the multipliers of a block, given its localised moments.
  [[nodiscard]] Dense charge(std::size_t block, const Dense& localised) const;

 private:
  [[nodiscard]] Vector apply(const Vector& moments) const;

  const Relaxation& relaxation_;
  const std::vector<Dense>& scalings_;
  const lapack::PanelCholesky& factor_;
  std::vector<Kernel> kernels_;
  double penalty_ = 0;
  /// The moments of a known root change nothing, so the moment of 1 is held in place by this weight.
  double anchor_ = 0;
};

}  // namespace triad::sos
