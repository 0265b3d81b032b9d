#pragma once

#include <cstddef>
#include <span>

#include "triad/limits.hpp"
#include "triad/matrix.hpp"
#include "triad/polynomial.hpp"

#pragma GCC visibility push(default)

namespace triad {

/// w^degree f(v/w), where w is the given variable, which f must not use, and degree is at least that of f.
[[nodiscard]] Polynomial homogenise(const Polynomial& f, std::size_t w, unsigned degree);

/// Rows of the coefficients of f, highest power first, and then those of g.
[[nodiscard]] Matrix<Polynomial> sylvester_matrix(const Polynomial& f, const Polynomial& g,
                                                  std::size_t variable);
/// The determinant of that matrix, which vanishes at every common root.
/// Throws `InputError` if neither polynomial uses the variable.
[[nodiscard]] Polynomial resultant(const Polynomial& f, const Polynomial& g, std::size_t variable,
                                   const Limits& limits = {});

/// The paper's R_w: the resultant in w of twice each polynomial, homogenised to degree 2.
/// It vanishes at every common root, and identically if neither has a constant term.
/// These throw `InputError` for a degree above 2.
[[nodiscard]] Polynomial quartic_resultant(const Polynomial& f, const Polynomial& g,
                                           const Limits& limits = {});
/// Its value at a candidate, without expanding it. Anything but zero rules the candidate out.
[[nodiscard]] Gaussian quartic_resultant_at(const Polynomial& f, const Polynomial& g,
                                            std::span<const Gaussian> candidate);

}  // namespace triad

#pragma GCC visibility pop
