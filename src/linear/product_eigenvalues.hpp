#pragma once

#include "linear/eigenvalues.hpp"

namespace triad {

/// Sorts by decreasing modulus, and then by decreasing imaginary part.
void sort_by_modulus(Eigenvalues& values);

/// The eigenvalues of the product of square matrices, of which the first acts first, in that order. The
/// product is not formed, so each is as accurate against its own size as the factors allow.
[[nodiscard]] Eigenvalues product_eigenvalues(std::span<const Dense> factors);

}  // namespace triad
