#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "triad/groebner.hpp"

/// Calls into libsingular's kernel. They may run only inside a `ChildProcess`, and do not free what they
/// allocate, because the process ends with the call.
namespace triad::kernel {

/// Polynomials over Q or a prime field. Variables from `variables` on are parameters of the field.
struct Ideal {
  std::vector<Polynomial> generators;
  std::size_t variables = 0;
  std::size_t parameters = 0;
  std::uint32_t characteristic = 0;
  /// The last variable stands for i, and is ordered below all others. A basis in such an order is, apart
  /// from i^2 + 1, the basis over Q(i).
  bool imaginary_unit = false;
};

/// What the leading monomials of a basis say of the solutions.
struct Extent {
  int dimension = -1;  ///< -1 if there are none.
  Integer degree;      ///< For dimension 0, their number with multiplicity.
};

/// Of the grevlex basis as it was found, also if its members are not wanted.
struct Shape {
  std::size_t members = 0;
  std::size_t terms = 0;
};

struct Basis {
  Extent extent;
  std::vector<Polynomial> members;
  Shape shape;
};

struct Request {
  Algorithm algorithm = Algorithm::singular_std;
  MonomialOrder order = MonomialOrder::grevlex();
  bool wants_members = true;
  /// Only F4 can use more than one.
  unsigned threads = 1;
  /// Whether F4 takes over if the algorithm does not answer at once.
  bool f4_if_slow = false;
};

[[nodiscard]] Basis reduced_basis(const Ideal& source, const Request& request);
/// Multipliers that combine the generators to 1, which must be in the ideal.
[[nodiscard]] std::vector<Polynomial> lift_one(const Ideal& source);
/// The resultant of the first two generators.
[[nodiscard]] Polynomial resultant(const Ideal& source, std::size_t variable);
/// The irreducible factors of the first generator.
[[nodiscard]] Factorisation factorise(const Ideal& source);

}  // namespace triad::kernel
