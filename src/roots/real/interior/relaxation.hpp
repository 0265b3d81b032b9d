#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "linear/panel_cholesky.hpp"
#include "proof/squares/product.hpp"
#include "roots/real/relaxation/setting.hpp"

namespace triad::sos {

/// The squares of one class under one product of constraints. Polynomials are rows over the monomials.
struct Block {
  std::vector<std::size_t> constraints;
  Pairs monomials;
  /// Each term of the product of constraints has a coefficient, and a moment for each pair of monomials.
  Vector weights;
  std::vector<Matrix<std::uint32_t>> moments;
  /// The polynomials that may be squared: they vanish at the roots, and are independent of the equations.
  Dense face;
  /// A complement of the face.
  Dense rest;
  /// A basis of the span of this class's consequences, which is `mixture` times them.
  Dense ideal;
  Dense mixture;
  std::vector<std::size_t> consequences;

  /// The matrix of the moments of the weight times each pair of monomials, and the adjoint map, which gives
  /// the coefficients of a Gram matrix.
  [[nodiscard]] Dense localised(const Vector& values) const;
  void add_coefficients(const Dense& gram, Vector& coefficients) const;
};

/// The map M -> W M W + P M V on the matrices of a block. All three are symmetric; P and V may be empty.
struct Kernel {
  Dense w;
  Dense p;
  Dense v;
};

/// The degree-4 relaxation of a region. Its moments are the invariant monomials of degree at most 4, with 1
/// first. The first block is that of the invariant squares without a constraint.
class Relaxation {
 public:
  explicit Relaxation(const Setting& setting);

  [[nodiscard]] std::size_t size() const { return keys_.size(); }
  [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
  [[nodiscard]] std::size_t moment_of(const Product& monomial) const;
  /// Writes the matrix of the sum over the blocks of: localise, apply the kernel, and take coefficients.
  void assemble(const std::vector<Kernel>& kernels, lapack::PanelCholesky& matrix,
                const Budget& budget) const;

 private:
  /// An entry of a block in which a moment occurs.
  struct Use {
    std::uint32_t block;
    std::uint16_t i;
    std::uint16_t j;
    double weight;
  };

  void add_blocks(const Setting& setting, const std::vector<std::size_t>& constraints);

  std::vector<std::uint64_t> keys_;
  std::vector<Block> blocks_;
  std::vector<std::vector<Use>> uses_;
};

}  // namespace triad::sos
