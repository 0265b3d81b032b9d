#pragma once

#include "flows/sampled/samples.hpp"
#include "linear/lapack.hpp"

namespace triad {

/// The derivatives of a flow's rates in doubles. They cost about as much as they have entries, times the
/// number of nodes.
class SampledJacobian {
 public:
  using Complex = std::complex<double>;

  SampledJacobian(const SampleLayout& layout, const SampleTables<Complex>& tables);
  [[nodiscard]] Dense at(const StateSamples<Complex>& state, std::span<const Complex> coefficients) const;

  /// One field of a share, in one slot.
  struct Piece {
    std::size_t unknown;
    std::size_t slot;
    Complex scale;
    std::size_t profile;  ///< Where it starts in `profiles_`.
  };

 private:
  const SampleLayout& layout_;
  const SampleTables<Complex>& tables_;
  std::vector<double> profiles_;
  std::vector<std::vector<Piece>> pieces_;  ///< By wave.
  std::vector<Dense> tests_;                ///< By tested wave.
};

}  // namespace triad
