#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "spectral/modes.hpp"

namespace triad {

/// The Fourier combination matrices for products of any number of factors. Such a product is one factor times
/// the product of the others, which lives on more waves than the truncation has.
class FourierProducts {
 public:
  /// An entry of a slice, whose value is 1: the wave of the first factor, and that of the others' product.
  struct Pair {
    std::uint32_t first;
    std::uint32_t others;
  };
  using Slice = std::vector<Pair>;

  /// Throws `InputError` if the products reach too many waves.
  FourierProducts(std::vector<Mode> waves, std::size_t most_factors);

  /// The sorted waves of a product of fewer than the most factors. That of none is a constant.
  [[nodiscard]] const std::vector<Mode>& waves(std::size_t factors) const { return waves_[factors]; }
  /// The pairs that add up to k in a product of this many factors.
  [[nodiscard]] Slice slice(std::size_t factors, const Mode& k) const;

 private:
  std::vector<std::vector<Mode>> waves_;
};

}  // namespace triad
