#pragma once

#include "roots/real/first_order/quartics.hpp"
#include "support/budget.hpp"

namespace triad::sos {

/// A sum of the terms that an identity may have, in the coordinates of some frame.
struct Terms {
  /// One per class. Their parts along the ideal are the multiples of the equations.
  std::vector<Dense> grams;
  /// One row per constraint: the natural coefficients of its multiplier.
  Dense multipliers;
  /// Of each product of two constraints.
  Vector factors;
};

/// Such sums in one frame, as points x: the packed Gram matrices, then the multipliers, then the factors.
/// Wanted is a point of the cone that adds up to zero, and has room to spare. In the cone,
/// - a Gram matrix vanishes at the roots, and is positive semidefinite apart from the ideal;
/// - a multiplier is a sum of squares that vanish at the roots, and a factor is not negative.
/// Even the multipliers of the equations must vanish at a simple root, or the sum would have a slope there.
/// Asking for that removes the directions that a nearly singular Jacobian makes slow.
class Cone {
 public:
  /// Orthonormal rows, in which a Gram matrix need not be positive.
  struct Face {
    Dense at_roots;
    Ideal ideal;
    /// Both, as columns.
    SingleDense avoided;

    /// The rows without their parts along these.
    [[nodiscard]] Dense projected(const Dense& rows) const;
    /// The symmetric matrix on the face alone.
    [[nodiscard]] Dense restricted(const Dense& matrix) const;
  };

  /// How a point misses the cone, once every Gram matrix has given up the identity on its face.
  struct Excess {
    /// The point less its projection.
    Singles vector;
    /// The most that an eigenvalue of a Gram matrix falls short of 1.
    float worst = 0;
  };

  /// The frame maps its own coordinates to those of the setting. It need not keep the 1.
  Cone(const Setting& setting, const Quartics& quartics, Dense frame);

  [[nodiscard]] const Quartics& quartics() const { return *quartics_; }
  [[nodiscard]] const Dense& frame() const { return frame_; }
  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  /// As points z of the frame.
  [[nodiscard]] const std::vector<Vector>& roots() const { return roots_; }
  [[nodiscard]] const Pairs& products() const { return products_; }
  [[nodiscard]] std::size_t size() const { return quartics_->entries() + reduced_.size() + products_.size(); }

  /// With the least change of its Gram matrices that makes the sum zero.
  [[nodiscard]] Singles balanced(const Singles& point) const;
  /// The gradient of a function of the balanced point, from its gradient there.
  [[nodiscard]] Singles through_balance(const Singles& gradient) const;
  [[nodiscard]] Excess excess(const Singles& point, const Budget& budget) const;
  /// A point near by that is in the cone, apart from its eigenvalues, and adds up to zero in doubles.
  [[nodiscard]] Vector repaired(const Singles& point, const Budget& budget) const;

  [[nodiscard]] Terms terms_of(const Vector& point) const;
  [[nodiscard]] Vector point_of(Terms terms) const;
  /// The rows of the linear forms whose squares add up to the nearest multiplier in the cone.
  [[nodiscard]] Dense squares_of(const Vector& multiplier) const;

 private:
  /// The quartic A x that a point adds up to, and A' times a quartic.
  template <class Packed>
  [[nodiscard]] Packed sum_of(const Packed& point) const;
  [[nodiscard]] Singles adjoint(const Singles& quartic) const;
  /// The packed Gram matrix, in the invariant class, of the multiples of some constraints.
  template <class Packed>
  [[nodiscard]] Packed weighted(const Packed& point, const Dense& constraints) const;
  [[nodiscard]] float gram_excess(std::size_t c, const Singles& point, Singles& excess) const;
  void multiplier_excess(std::size_t k, const Singles& point, Singles& excess) const;
  void make_vanish(Vector& point) const;
  [[nodiscard]] std::size_t multiplier_start(std::size_t k) const {
    return quartics_->entries() + k * reduced_.columns();
  }

  const Quartics* quartics_;
  Dense frame_;
  std::vector<Vector> roots_;
  std::vector<Face> faces_;
  /// Orthonormal rows: the part of the root in each class.
  Dense root_parts_;

  /// The constraints times `scales_`, and those without their parts along the ideal, which are equal in norm.
  Dense constraints_;
  Dense reduced_;
  Vector scales_;
  Pairs products_;
};

/// The same sum in the coordinates of a further frame.
[[nodiscard]] Terms terms_through(Terms terms, const Dense& frame, const Quartics& quartics);

}  // namespace triad::sos
