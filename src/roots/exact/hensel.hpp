#pragma once

#include <optional>
#include <span>

#include "algebra/flint.hpp"
#include "roots/exact/parametrisation.hpp"

// A parametrisation is packed here as the lower coefficients of its monic f, and then those of x f' mod f for
// each unknown x.
namespace triad {

/// The rationals with these residues, if each is so much shorter than the modulus that chance is unlikely.
[[nodiscard]] std::optional<RationalVector> reconstructed(std::span<const flint::Fmpz> residues,
                                                          const flint::Fmpz& modulus);

/// Up to so many roots are quicker to lift from one prime than to find among all the paths.
[[nodiscard]] std::size_t most_hensel_roots(const Equations& equations);

/// Lifts a parametrisation of simple roots of a square system over Q from one prime to its powers, by
/// Hensel's lemma. That needs no further basis. The result is likely, but unchecked. Nothing if its numbers
/// are too long.
[[nodiscard]] std::optional<RationalVector> hensel_lift(const Equations& equations, const LinearForm& form,
                                                        std::span<const mp_limb_t> packed,
                                                        std::uint32_t prime, const Budget& budget);

}  // namespace triad
