#include "symmetry/fixed_subspace.hpp"

#include <algorithm>

#include "support/partition.hpp"

namespace triad {

FixedSubspace::FixedSubspace(std::size_t unknowns, std::span<const StateSymmetry* const> symmetries) {
  // Member 2j stands for unknown j, and 2j + 1 for its negative.
  Partition equal(2 * unknowns);
  for (const StateSymmetry* symmetry : symmetries) {
    for (std::size_t member = 0; member < 2 * unknowns; ++member) {
      const auto [image, negated] = symmetry->action[member / 2];
      equal.unite(member, 2 * image + (member + (negated ? 1 : 0)) % 2);
    }
  }
  for (std::size_t j = 0; j < unknowns; ++j) {
    const std::size_t first = equal.find(2 * j);
    leaders_.push_back(first == equal.find(2 * j + 1)
                           ? std::nullopt
                           : std::optional(SignedUnknown{first / 2, first % 2 == 1}));
  }
}

Vector FixedSubspace::projected(const Vector& point) const {
  Vector sums(point.size());
  Vector counts(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (const std::optional<SignedUnknown>& leader = leaders_[j]) {
      sums[leader->unknown] += leader->negated ? -point[j] : point[j];
      ++counts[leader->unknown];
    }
  }
  Vector mean(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (const std::optional<SignedUnknown>& leader = leaders_[j])
      mean[j] = (leader->negated ? -1 : 1) * sums[leader->unknown] / counts[leader->unknown];
  }
  return mean;
}

std::size_t FixedSubspace::dimension() const {
  std::size_t count = 0;
  for (std::size_t j = 0; j < leaders_.size(); ++j) count += leaders_[j] == SignedUnknown{j, false} ? 1 : 0;
  return count;
}

std::vector<FixedSubspace> fixed_subspaces(std::span<const StateSymmetry> group, bool by_pairs) {
  constexpr std::size_t most_paired = 40;
  std::vector<FixedSubspace> subspaces;
  const auto add = [&](const std::vector<const StateSymmetry*>& symmetries) {
    FixedSubspace fixed(group[0].action.size(), symmetries);
    const bool is_new = fixed.dimension() > 0 && std::ranges::count(subspaces, fixed) == 0;
    if (is_new) subspaces.push_back(std::move(fixed));
    return is_new;
  };
  std::vector<const StateSymmetry*> paired;
  for (const StateSymmetry& symmetry : group) {
    if (add({&symmetry}) && by_pairs && paired.size() < most_paired) paired.push_back(&symmetry);
  }
  for (std::size_t a = 0; a < paired.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) add({paired[a], paired[b]});
  }
  return subspaces;
}

}  // namespace triad
