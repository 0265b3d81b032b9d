#pragma once

#include "proof/existence/certificate.hpp"
#include "support/budget.hpp"
#include "triad/verify.hpp"

namespace triad {

/// What a certificate says of its state, once it is checked.
[[nodiscard]] ExistenceProof claim_of(const existence::WeakForm& weak,
                                      const existence::Coefficients<double>& state,
                                      const existence::Certificate& certificate, const Budget& budget);

}  // namespace triad
