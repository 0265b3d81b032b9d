#pragma once

#include <optional>
#include <vector>

#include "branches/family.hpp"

// Exact questions about sets of states. The variables are the unknowns, the parameter, then any others.
namespace triad {

using Ideal = std::vector<Polynomial>;

[[nodiscard]] Ideal joined(Ideal ideal, const Ideal& more);

/// The coefficients of the characteristic polynomial of the rates' Jacobian, by increasing degree.
[[nodiscard]] std::vector<Polynomial> characteristic_coefficients(const std::vector<Polynomial>& rates,
                                                                  const Budget& budget);
/// These hold if two eigenvalues are the roots of minus the square.
[[nodiscard]] Ideal imaginary_pair_conditions(const std::vector<Polynomial>& characteristic,
                                              const Polynomial& square);

/// The ideal's polynomials in the variables from `first` to `last`, which are numbered from 0.
[[nodiscard]] Ideal projected(const Ideal& ideal, std::size_t variables, std::size_t first, std::size_t last,
                              const Budget& budget);
/// The closure of the part of a set on which `factor` does not vanish, as a grevlex basis.
[[nodiscard]] Ideal saturated(const Ideal& ideal, const Polynomial& factor, std::size_t variables,
                              const Budget& budget);
/// The generator, in variable 0, of the ideal's polynomials in the parameter alone; zero if there are none.
[[nodiscard]] Polynomial eliminant(const Ideal& ideal, std::size_t variables, std::size_t parameter,
                                   const Budget& budget);
/// Nothing if the complex roots are infinitely many.
[[nodiscard]] std::optional<std::vector<Root>> real_roots(const Ideal& ideal, std::size_t variables,
                                                          const Budget& budget);
/// Which of the roots is `member`, if only `count` coordinates of the member, from `first` on, are compared
/// with their first ones. Exactly one must be.
[[nodiscard]] std::size_t position_among(const std::vector<Root>& roots, const Root& member,
                                         std::size_t first, std::size_t count);
/// Whether some member plainly has no real root with the parameter in the range.
[[nodiscard]] bool has_definite_member(const Ideal& ideal, const ParameterFamily& family);

/// The values in the range at which a real state of a curve is not shown to stay bounded. At most values the
/// curve must have finitely many complex states.
[[nodiscard]] std::vector<RealNumber> escape_values(const ParameterFamily& family, const Ideal& curve,
                                                    const Budget& budget);

/// Whether the number of unstable directions is proved to differ on the two sides of a regular state, whose
/// coordinate after the unknowns is the parameter. No eigenvalue may be on the imaginary axis at any value
/// but the state's own and the `others`.
[[nodiscard]] bool changes_stability(const ParameterFamily& family, const Root& state,
                                     const std::vector<RealNumber>& others, const Budget& budget);

}  // namespace triad
