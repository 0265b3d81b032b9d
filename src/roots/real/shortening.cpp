#include "roots/real/shortening.hpp"

#include <cmath>

#include "linear/lapack.hpp"
#include "proof/packing.hpp"

namespace triad::sos {
namespace {

/// Stands for no rounding at all.
constexpr unsigned all_digits = 0;

/// Only a large identity is rounded. The error grows with its squares, and must be smaller at a root.
std::vector<unsigned> digits_to_try(const Identity& identity) {
  constexpr std::size_t large_order = 80;
  double trace = 0;
  bool is_large = false;
  for (const Squares& squares : identity.squares) {
    trace += Dense(squares.table.rows).squaredNorm();
    is_large = is_large || squares.table.monomials.size() >= large_order;
  }
  const double error = identity.centre.empty() ? 3e-2 : 2e-3;
  const double digits = std::max(std::ceil(std::log2(trace / error) / 6), 3.0);
  if (!is_large) return {all_digits};
  if (!(digits < most_packed_digits)) return {most_packed_digits, all_digits};
  return {static_cast<unsigned>(digits), most_packed_digits, all_digits};
}

Identity shortened_identity(Identity identity, unsigned digits) {
  if (digits == all_digits) return identity;
  for (Squares& squares : identity.squares)
    squares.table.rows = shortened(std::move(squares.table.rows), digits);
  // These are few, and larger.
  for (Multiples& multiples : identity.multiples)
    multiples.table.rows = shortened(std::move(multiples.table.rows), most_packed_digits);
  return identity;
}

}  // namespace

std::optional<CheckedRegion> shorten_and_check(const Checker& checker, const Region& region,
                                               Identity& identity) {
  for (const unsigned digits : digits_to_try(identity)) {
    try {
      Identity shorter = shortened_identity(identity, digits);
      CheckedRegion holds = checker.check(region, shorter);
      identity = std::move(shorter);
      return holds;
    } catch (const Refuted&) {
      // More digits may do.
    }
  }
  return std::nullopt;
}

}  // namespace triad::sos
