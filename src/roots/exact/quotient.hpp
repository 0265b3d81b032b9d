#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "algebra/linear_algebra.hpp"
#include "support/budget.hpp"
#include "triad/polynomial.hpp"

namespace triad {

/// The integer coefficients of a linear form t in the unknowns.
using LinearForm = std::vector<long>;

/// Sums over all roots, with multiplicity: the traces of multiplication operators.
struct Traces {
  RationalVector powers;                    ///< Entry k is the trace of t^k, up to the number of roots.
  std::vector<RationalVector> coordinates;  ///< Each unknown x has those of x t^k, with one fewer.
};

/// The quotient ring of an ideal with finitely many roots, as a vector space whose first basis vector is 1.
/// In a prime field, the rationals that it returns are residues.
class Quotient {
 public:
  Quotient() = default;
  Quotient(const Quotient&) = delete;
  Quotient& operator=(const Quotient&) = delete;
  virtual ~Quotient() = default;

  /// The number of roots with multiplicity.
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// The number of distinct roots: the rank of Hermite's trace form.
  [[nodiscard]] virtual std::size_t distinct_roots() const = 0;
  /// Column k holds the coordinates of t times basis vector k.
  [[nodiscard]] virtual Matrix<Rational> multiplication(const LinearForm& form) const = 0;
  [[nodiscard]] virtual RationalVector coordinates_of(std::size_t unknown) const = 0;
  [[nodiscard]] virtual Traces traces(const LinearForm& form) const = 0;
};

/// The largest quotient that is built; linear algebra on a larger one would not finish.
constexpr std::size_t largest_quotient = 5000;

/// Takes a reduced grevlex basis over Q, or modulo a prime. The budget must outlive the result.
[[nodiscard]] std::unique_ptr<Quotient> make_quotient(std::span<const Polynomial> basis, std::size_t unknowns,
                                                      std::uint32_t characteristic, const Budget& budget);
/// Forms with ever larger coefficients, of which some early one takes a different value at each root.
[[nodiscard]] LinearForm candidate_form(std::size_t unknowns, unsigned attempt);

}  // namespace triad
