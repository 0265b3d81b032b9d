#pragma once

#include <optional>
#include <vector>

#include "roots/exact/parametrisation.hpp"
#include "singular/backend.hpp"

namespace triad {

struct Lifted {
  /// The extent that the primes agree on; `roots` is empty unless the dimension is 0.
  int dimension = 0;
  std::size_t with_multiplicity = 0;
  /// Whether the simple roots are among `roots`.
  bool has_simple_roots = true;
  std::vector<Root> roots;
  std::vector<std::uint32_t> primes;
  /// Of the longest coefficient of a polynomial whose roots these are.
  std::size_t longest_bits = 0;
};

/// A count that came before.
struct EarlierCount {
  Extent extent;
  /// If it has left a reduced basis of real equations, that saves one prime.
  std::vector<Polynomial> members{};
  std::uint32_t prime = 0;
};

/// Parametrises the roots modulo one prime after another, lifts the result to Q, and checks it by exact
/// substitution. Every root returned is therefore a root; only the multiplicities rest on the primes.
/// The simple roots cost by far the most. Unless they suit `hensel_lift`, `find_simple` is told once how many
/// there are, and if it has that many certified by other means, they are left out.
/// The primes that agree must outnumber all others by two, and an `earlier` count is one of those if it
/// differs.
[[nodiscard]] Lifted lift_roots(const Equations& equations,
                                const std::function<bool(std::size_t)>& find_simple, std::uint64_t seed,
                                const Budget& budget, const std::optional<EarlierCount>& earlier = {});

/// The same from a reduced basis of `over_rationals(equations)`, which needs no further run of libsingular.
/// It gives nothing if some root is multiple. Otherwise the checked roots are as many as the basis counts,
/// which proves the list.
[[nodiscard]] std::optional<std::vector<Root>> lift_simple_roots(const Equations& equations,
                                                                 const Basis& basis, const Budget& budget);

}  // namespace triad
