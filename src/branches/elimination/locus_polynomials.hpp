#pragma once

#include <span>

#include "flows/formulation.hpp"
#include "triad/sweep.hpp"

namespace triad {

/// Gives each locus of one kind its polynomial, where exactly one factor of the eliminant vanishes on its
/// points. The equations have the two parameters as symbols. Throws `LimitError` at the budget's limits.
void add_locus_polynomials(const Formulation& symbolic, bool of_hopf_points, std::span<Locus> loci,
                           const Budget& budget);

}  // namespace triad
