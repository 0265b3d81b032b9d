#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "roots/real/relaxation/quadrics.hpp"

// What both solvers know of a region.
namespace triad::sos {

/// A region in its coordinates y, in doubles: all that a search for its identity needs.
struct Setting {
  Classes classes;
  std::vector<Dense> equations;
  std::vector<Dense> consequences;
  std::vector<Dense> constraints;
  /// The known roots in it, which differ only in the signs of whole classes. The first is the centre.
  std::vector<Vector> roots;
  std::uint64_t seed = 0;
  /// The frame in which the first-order solver starts. Without one, the interior-point solver is used.
  Dense frame;
};

/// Monomials z_a z_b.
using Pairs = std::vector<std::array<std::size_t, 2>>;

/// The monomials of at most this degree, by class, each list in increasing order.
[[nodiscard]] std::map<unsigned, Pairs> monomials_by_class(const Classes& classes, std::size_t degree);
/// With these factors the monomials are orthonormal in a product that rotations of z leave unchanged.
/// Coefficients that are divided by them are called natural.
[[nodiscard]] Vector natural_sizes(const Pairs& monomials);
[[nodiscard]] Vector natural_coefficients(const Dense& form, const Pairs& monomials);
/// A row for each form that has any of the monomials.
[[nodiscard]] Dense natural_rows(const std::vector<Dense>& forms, const Pairs& monomials);
/// The number of invariant monomials of degree at most 4.
[[nodiscard]] double moment_count(const Classes& classes);

/// Orthonormal rows for the span of some unit rows, and for its complement.
struct RowSpace {
  RowSpace(const std::vector<Vector>& rows, std::size_t columns);
  Dense basis;
  Dense complement;
  /// The basis is this times the rows.
  Dense mixture;
};

/// The span of the consequences of one class.
struct Ideal {
  std::vector<std::size_t> consequences;
  /// Orthonormal, in natural coefficients. It is `mixture` times the consequences.
  Dense basis;
  Dense mixture;
};
[[nodiscard]] Ideal ideal_of(const std::vector<Dense>& consequences, const Classes& classes,
                             const Pairs& monomials);
/// The values of the monomials, in their natural sizes, as a unit row for each point z where they are not all
/// zero.
[[nodiscard]] std::vector<Vector> values_at(const std::vector<Vector>& points, const Pairs& monomials);

/// The classes, other than the invariant one, in which the centre does not vanish.
[[nodiscard]] std::vector<std::vector<std::size_t>> mirrors_of(const Setting& setting);
/// Polynomials, each of one class, whose squares add up to the checker's q.
[[nodiscard]] std::vector<Dense> squares_of_target(const Setting& setting);

}  // namespace triad::sos
