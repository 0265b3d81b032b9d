#pragma once

#include "linear/thin_rows.hpp"
#include "roots/real/first_order/cone.hpp"

namespace triad::sos {

/// The multiples of the equations are free, so moving them should cost nothing. In the plain norm they are
/// most of a point, and the slowest part: some large multiples add up to a small quartic. This lengthens a
/// step along the ideal by about 1/(k + `least_share`), where k is the share of it that shows in the quartic.
class Preconditioner {
 public:
  /// The cone must outlive it.
  explicit Preconditioner(const Cone& cone);

  /// Symmetric and positive definite.
  [[nodiscard]] Singles operator()(Singles gradient) const;

 private:
  /// For each class, the Z of F'Z + Z'F, where F is the basis of the ideal. They stand side by side.
  [[nodiscard]] Singles multipliers_in(const Singles& packed) const;
  void multiply_out(const Singles& multipliers, Singles& packed) const;

  struct Part {
    ThinRows products;
    SingleDense ideal;
    SingleDense at_roots;
    std::size_t start = 0;
  };

  const Quartics* quartics_;
  std::vector<Part> parts_;
  std::size_t size_ = 0;
};

}  // namespace triad::sos
