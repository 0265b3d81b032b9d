#pragma once

#include <numbers>

#include "linear/singles.hpp"
#include "roots/real/relaxation/setting.hpp"

namespace triad::sos {

/// The invariant quartics as symmetric tensors, with the Frobenius norm, and the Gram matrices that give
/// them. The map B' from Gram matrices to quartics then has B'B = I, whatever the frame. Gram matrices are in
/// natural coefficients, one per class. Their lower triangles are packed into one vector, of the same norm.
class Quartics {
 public:
  struct Block {
    Pairs monomials;
    /// Its place in a packed vector.
    std::size_t start = 0;

    [[nodiscard]] std::size_t order() const { return monomials.size(); }
    [[nodiscard]] std::size_t entries() const { return order() * (order() + 1) / 2; }

    /// Sets only the lower triangle.
    template <class Square, class Packed>
    [[nodiscard]] Square lower(const Packed& packed) const {
      Square matrix(order(), order());
      for (std::size_t i = 0, at = start; i < order(); at += ++i) {
        matrix.row(i).head(i) = packed.segment(at, i) * (1 / std::numbers::sqrt2_v<typename Packed::Scalar>);
        matrix(i, i) = packed[at + i];
      }
      return matrix;
    }
    [[nodiscard]] Dense whole(const Vector& packed) const {
      return lower<Dense>(packed).selfadjointView<Eigen::Lower>();
    }
    template <class Square, class Packed>
    void pack(const Square& matrix, Packed& packed) const {
      for (std::size_t i = 0, at = start; i < order(); at += ++i) {
        packed.segment(at, i) = matrix.row(i).head(i) * std::numbers::sqrt2_v<typename Packed::Scalar>;
        packed[at + i] = matrix(i, i);
      }
    }
  };

  explicit Quartics(const Classes& classes);

  /// The first is that of the invariant class.
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  [[nodiscard]] std::size_t entries() const { return moment_of_.size(); }
  [[nodiscard]] std::size_t moments() const { return moments_; }

  /// Adds B' times the first entries of a packed vector.
  template <class Packed>
  void add_quartic(const Packed& packed, Packed& quartic) const {
    const auto* const weights = weights_for(packed);
    for (std::size_t e = 0; e < std::min<std::size_t>(packed.size(), entries()); ++e)
      quartic[moment_of_[e]] += weights[e] * packed[e];
  }
  /// Sets the first entries to B times a quartic.
  template <class Packed>
  void spread(const Packed& quartic, Packed& packed) const {
    const auto* const weights = weights_for(packed);
    for (std::size_t e = 0; e < entries(); ++e) packed[e] = weights[e] * quartic[moment_of_[e]];
  }

  /// The invariant form with these natural coefficients.
  [[nodiscard]] Dense form_of(const Vector& coefficients) const;
  /// The sum over j of M(aj, bj), for one matrix M per class.
  [[nodiscard]] Dense partial_trace(const std::vector<Dense>& matrices) const;

 private:
  [[nodiscard]] const double* weights_for(const Vector& /*packed*/) const { return weights_.data(); }
  [[nodiscard]] const float* weights_for(const Singles& /*packed*/) const { return single_weights_.data(); }

  std::size_t size_;
  std::vector<Block> blocks_;
  std::vector<std::uint32_t> moment_of_;
  std::size_t moments_ = 0;
  Vector weights_;
  Singles single_weights_;
};

/// Rows of natural coefficients, times this, are the same polynomials in the coordinates of a frame.
[[nodiscard]] Dense change_of_frame(const Dense& frame, const Pairs& monomials);

}  // namespace triad::sos
