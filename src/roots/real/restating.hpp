#pragma once

#include <optional>

#include "proof/squares/proof.hpp"
#include "roots/roots.hpp"

// Other forms of a statement, in which a proof is possible or easier.
namespace triad::sos {

/// Names for enough products to make the equations quadratic, with units of 1. Nothing if there would be
/// `too_many` unknowns in all.
[[nodiscard]] std::optional<Restatement> with_named_products(const Statement& statement,
                                                             std::size_t too_many);

/// Sets the units so that the coefficients are as near to one another as may be, whatever units the problem
/// is in, and so that the largest of some points has a size near 1.
void balance_units(const Statement& statement, const std::vector<std::vector<double>>& points,
                   Restatement& restatement);

/// By what factor the measure weighs one unknown more than another, once they are in these units.
[[nodiscard]] double imbalance_of(const Statement& statement, const std::vector<Rational>& units);

}  // namespace triad::sos
