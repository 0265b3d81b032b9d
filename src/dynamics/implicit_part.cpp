#include "dynamics/implicit_part.hpp"

#include <Eigen/LU>

#include "support/partition.hpp"

namespace triad {
namespace {

/// A coupling below this share of the diagonal is rounding, and would only join blocks.
constexpr double least_coupling = 1e-12;
/// The kept inverses have at most so many entries, unless one step needs more.
constexpr std::size_t most_kept_entries = 40'000'000;
constexpr std::size_t inverses_of_a_step = 10;

}  // namespace

ImplicitPart::ImplicitPart(std::span<const Jacobian::Entry> entries, const Vector& weights)
    : matrix_(weights.rows(), weights.rows()), place_in_block_(weights.size()), block_sizes_(weights.rows()) {
  Vector diagonal(weights.size());
  for (const auto& [i, j, value] : entries) diagonal[i] += i == j ? std::abs(value) : 0;
  Partition coupled(weights.size());
  std::vector<Eigen::Triplet<double>> kept;
  for (const auto& [i, j, value] : entries) {
    if (std::abs(value) * weights[i] < least_coupling * std::min(diagonal[i], diagonal[j]) * weights[j])
      continue;
    kept.emplace_back(static_cast<int>(i), static_cast<int>(j), value);
    coupled.unite(i, j);
  }
  matrix_.setFromTriplets(kept.begin(), kept.end());
  blocks_ = coupled.sets();
  for (const Indices& block : blocks_) {
    for (std::size_t place = 0; place < block.size(); ++place) {
      place_in_block_[block[place]] = place;
      block_sizes_[block[place]] = static_cast<int>(block.size());
    }
  }
}

std::shared_ptr<const ImplicitPart::Sparse> ImplicitPart::inverse(double length) const {
  const std::scoped_lock lock(mutex_);
  if (const auto known = inverses_.find(length); known != inverses_.end()) return known->second;
  auto made = std::make_shared<Sparse>(matrix_.rows(), matrix_.cols());
  made->reserve(block_sizes_);
  for (const Indices& block : blocks_) {
    Eigen::MatrixXd part = Eigen::MatrixXd::Identity(block.size(), block.size());
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (Sparse::InnerIterator entry(matrix_, block[i]); entry; ++entry)
        part(i, place_in_block_[entry.col()]) -= length * entry.value();
    }
    part = part.inverse().eval();
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (std::size_t j = 0; j < block.size(); ++j) made->insert(block[i], block[j]) = part(i, j);
    }
  }
  made->makeCompressed();
  if (inverses_.size() >= std::max(2 * inverses_of_a_step, most_kept_entries / made->nonZeros()))
    inverses_.clear();
  return inverses_[length] = std::move(made);
}

}  // namespace triad
