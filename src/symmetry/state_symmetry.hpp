#pragma once

#include <vector>

#include "flows/formulation.hpp"

namespace triad {

/// A signed permutation of the unknowns that is proved to take the rates along with it.
struct StateSymmetry {
  SignedPermutation action;
  /// What it does to a drift.
  Mode flip{1, 1, 1, 1};
  /// For a reflection of a flow: its shift in fractions of the periods, and the signs of the fields.
  std::array<double, 4> shift{};
  std::vector<int> signs{};

  template <class List>
  [[nodiscard]] List image(List state) const {
    const List source = state;
    for (std::size_t j = 0; j < action.size(); ++j)
      state[action[j].unknown] = action[j].negated ? typename List::value_type() - source[j] : source[j];
    return state;
  }
};

/// The reflections and shifts of a flow that need no irrational phase. They form a group, with the identity
/// first.
[[nodiscard]] std::vector<StateSymmetry> symmetries_of_flow(const Discretisation& flow, const Budget& budget);
/// The same for the signed permutations of a `system`. Each state is compared with all its images, so of a
/// large group only a subgroup is taken.
[[nodiscard]] std::vector<StateSymmetry> symmetries_of_system(std::span<const Polynomial> polynomials,
                                                              bool are_rates, const Budget& budget);
/// Those of a flow, or its polynomials' signed permutations, that hold at every value of the symbolic
/// parameters. A few modes can have signs that no reflection explains, so the two together need not be a
/// group.
[[nodiscard]] std::vector<StateSymmetry> symmetries_of(const Formulation& formulation, const Budget& budget);

/// The identity comes first. Returns nothing if the group has more members than `most`.
[[nodiscard]] std::optional<std::vector<StateSymmetry>> generated_group(
    std::span<const SignedPermutation> generators, std::size_t unknowns, std::size_t most);

/// The first and then the second.
[[nodiscard]] SignedPermutation composed(const SignedPermutation& first, const SignedPermutation& second);

}  // namespace triad
