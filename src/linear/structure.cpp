// With B the blocks, Z the coarse columns of the identity and E the coarse couplings that B lacks, the
// approximation is B + Z E Z'. By Woodbury's formula its inverse is C - C Z (I + E Z'CZ)^-1 E Z'C, for C =
// 1/B.

#include "linear/structure.hpp"

#include <algorithm>

#include "linear/lapack.hpp"
#include "support/parallel.hpp"
#include "support/registers.hpp"

namespace triad {
namespace {

/// The inverse of one block. It is rounded to single precision, since reading it takes most of the time.
class BlockInverse {
 public:
  BlockInverse() = default;
  explicit BlockInverse(const Dense& inverse) : size_(inverse.rows()) {
    // The units of the unknowns may differ by more than floats can span.
    factors_ = inverse.cwiseAbs().colwise().maxCoeff().transpose().cwiseMax(1e-300);
    columns_ = (inverse * factors_.cwiseInverse().asDiagonal()).cast<float>();
  }

  [[nodiscard]] double operator()(std::size_t i, std::size_t j) const { return columns_(i, j) * factors_[j]; }

  /// Adds the product with the block's entries of a vector to its entries of the sum.
  void add_product(const Indices& block, const Vector& vector, Vector& sum, std::vector<double>& room) const {
    room.assign(size_, 0);
    double* part = room.data();
    const std::size_t size = size_;
    for (std::size_t j = 0; j < size; ++j) {
      const double weight = vector[block[j]] * factors_[j];
      if (weight == 0) continue;
      const float* column = columns_.data() + j * size;
#pragma omp simd
      for (std::size_t i = 0; i < size; ++i) part[i] += weight * column[i];
    }
    for (std::size_t i = 0; i < size; ++i) sum[block[i]] += part[i];
  }

 private:
  std::size_t size_ = 0;
  Vector factors_;
  Eigen::MatrixXf columns_;
};

Dense shifted(Dense matrix, double shift) {
  matrix.diagonal().array() -= shift;
  return matrix;
}

class TwoLevelInverse {
 public:
  TwoLevelInverse(const Structure& structure, std::size_t size, Indices coarse, double shift,
                  const Budget& budget)
      : coupling_(structure.coupling), coarse_(std::move(coarse)), inverses_(blocks().size()) {
    constexpr std::size_t absent = std::numeric_limits<std::size_t>::max();
    std::vector<std::size_t> place(size, absent);
    for (std::size_t k = 0; k < coarse_.size(); ++k) place[coarse_[k]] = k;
    const auto is_coarse = [&](std::size_t j) { return place[j] != absent; };
    // A block that is wholly coarse may be singular by itself, so the identity stands in for it.
    std::vector<char> is_stand_in(size, 1);
    for (std::size_t b = 0; b < blocks().size(); ++b) {
      if (std::ranges::all_of(blocks()[b], is_coarse)) continue;
      inverted_.push_back(b);
      if (std::ranges::any_of(blocks()[b], is_coarse)) partly_coarse_.push_back(b);
      for (const std::size_t j : blocks()[b]) is_stand_in[j] = 0;
    }
    Dense missing;
    parallel_for(inverted_.size() + 1, unless_nested(budget), [&](std::size_t task) {
      if (task == 0) missing = shifted(structure.restricted(coarse_), shift);
      if (task > 0) invert_block(structure, inverted_[task - 1], shift);
    });

    Dense among_coarse(coarse_.size(), coarse_.size());
    for (const std::size_t b : partly_coarse_) {
      const Indices& block = blocks()[b];
      for (std::size_t i = 0; i < block.size(); ++i) {
        for (std::size_t j = 0; j < block.size() && is_coarse(block[i]); ++j) {
          if (!is_coarse(block[j])) continue;
          among_coarse(place[block[i]], place[block[j]]) = inverses_[b](i, j);
          missing(place[block[i]], place[block[j]]) = 0;
        }
      }
    }
    for (std::size_t k = 0; k < coarse_.size(); ++k) {
      if (is_stand_in[coarse_[k]] == 0) continue;
      const double typical = std::max(std::abs(missing(k, k)), missing.row(k).cwiseAbs().mean());
      const double diagonal = typical > 0 ? typical : 1;
      stand_ins_.emplace_back(coarse_[k], among_coarse(k, k) = 1 / diagonal);
      missing(k, k) -= diagonal;
    }
    if (coarse_.empty()) return;
    // If this is singular, the blocks alone must do.
    capacitance_ = lapack::Factors::of(shifted(lapack::times(missing, among_coarse), -1));
    missing_ = std::move(missing);
  }

  Vector operator()(const Vector& right) const {
    Vector solution(right.size());
    add_inverse(inverted_, right, solution);
    if (!capacitance_) return solution;
    const Vector weights = capacitance_->solve(lapack::apply(missing_, Vector(solution(coarse_))));
    Vector correction(right.size());
    correction(coarse_) = -weights;
    add_inverse(partly_coarse_, correction, solution);
    return solution;
  }

 private:
  [[nodiscard]] const std::vector<Indices>& blocks() const { return coupling_->blocks; }

  void invert_block(const Structure& structure, std::size_t b, double shift) {
    const std::optional<lapack::Factors> factors =
        lapack::Factors::of(shifted(structure.restricted(blocks()[b]), shift));
    const std::size_t size = blocks()[b].size();
    inverses_[b] = BlockInverse(factors ? factors->inverse() : Dense(Dense::Identity(size, size)));
  }

  void add_inverse(const Indices& chosen, const Vector& vector, Vector& sum) const {
    std::vector<double> room;
    with_widest_registers(32, [&]<std::size_t>() {
      for (const std::size_t b : chosen) inverses_[b].add_product(blocks()[b], vector, sum, room);
    });
    for (const auto& [j, inverse] : stand_ins_) sum[j] += inverse * vector[j];
  }

  std::shared_ptr<const Coupling> coupling_;
  Indices coarse_;
  std::vector<BlockInverse> inverses_;
  /// These are numbers of blocks.
  Indices inverted_;
  Indices partly_coarse_;
  std::vector<std::pair<std::size_t, double>> stand_ins_;
  Dense missing_;
  std::optional<lapack::Factors> capacitance_;
};

}  // namespace

Indices Coupling::smoothest(std::size_t count) const {
  const std::span<const std::size_t> first =
      std::span(by_smoothness).first(std::min(count, by_smoothness.size()));
  Indices chosen(first.begin(), first.end());
  std::ranges::sort(chosen);
  return chosen;
}

LinearMap two_level_inverse(const Structure& structure, std::size_t size, const Indices& coarse, double shift,
                            const Budget& budget) {
  return [inverse = std::make_shared<const TwoLevelInverse>(structure, size, coarse, shift, budget)](
             const Vector& right) { return (*inverse)(right); };
}

}  // namespace triad
