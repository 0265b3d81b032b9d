#pragma once

#include <span>

#include "spectral/space.hpp"

namespace triad {

/// Fields of one wave that follow from a polynomial in y, as a velocity does from a stream function.
struct Potential {
  /// A field has a number times a derivative of the polynomial.
  struct Part {
    Part(std::size_t of_field, std::size_t of_order, const Gaussian& scale)
        : field(of_field), order(of_order), scales{scale, scale * Gaussian::i()} {}

    std::size_t field;
    std::size_t order;
    /// For the real and for the imaginary part of the polynomial.
    std::array<SharedNumber, 2> scales;
  };

  std::vector<Part> trial;
  /// Here a field stands for its equation.
  std::vector<Part> test;
  /// Whether the test must not see a multiplier under the weight. It then has weighted slopes.
  bool is_weighted = false;
};

/// The basis field, without its label, in which the potentials have the polynomials of a member. The test
/// field has those of another. Throws `InputError` if the weight does not suit the test.
[[nodiscard]] Element element_of(const Mode& wave, std::span<const Potential> potentials,
                                 const Profiles::Member& trial, const Profiles::Member& test,
                                 Profiles& profiles);

}  // namespace triad
