#pragma once

#include "linear/lapack.hpp"
#include "triad/polynomial.hpp"

// Polynomials of degree at most 2 in doubles, each as the symmetric matrix A of z'Az with z = (1, y).
namespace triad::sos {

[[nodiscard]] Dense matrix_of(const Polynomial& polynomial, std::size_t unknowns);
/// Without the row and the column of the 1.
[[nodiscard]] Dense quadratic_part(const Dense& form);
/// The same polynomial in the coordinates y of a frame, which maps (1, y) to (1, x).
[[nodiscard]] Dense through(const Dense& form, const Dense& frame);
/// (1, y).
[[nodiscard]] Vector homogeneous(const Vector& point);
/// The point that a frame maps y to.
[[nodiscard]] Vector mapped(const Dense& frame, const Vector& point);
[[nodiscard]] double value_at(const Dense& form, const Vector& point);
/// The product of two linear forms.
[[nodiscard]] Dense product_form(const Vector& a, const Vector& b);
/// The multiple whose entries have norm 1, unless all are zero.
[[nodiscard]] Dense unit_form(Dense form);

/// This is the inverse of `matrix_of`.
[[nodiscard]] Polynomial polynomial_of(const Dense& form);

/// For each entry of z, bit g is set if generator g of the sign symmetries reverses it.
using Classes = std::vector<unsigned>;

/// Without the entries that a symmetry changes.
[[nodiscard]] Dense invariant_part(Dense matrix, const Classes& classes);
/// zz' without the entries that a symmetry changes. Its scalar product with an invariant form is the value.
[[nodiscard]] Dense invariants_of(const Vector& point, const Classes& classes);
/// The class of a polynomial whose terms all have the same.
[[nodiscard]] unsigned class_of(const Dense& form, const Classes& classes);

}  // namespace triad::sos
