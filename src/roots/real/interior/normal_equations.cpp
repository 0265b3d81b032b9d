#include "roots/real/interior/normal_equations.hpp"

namespace triad::sos {
namespace {

/// Against the typical scaling. A larger penalty costs digits, and a smaller one lets false roots through.
constexpr double relative_penalty = 1e4;
constexpr double largest_shift = 1e-6;
constexpr int most_refinements = 8;

}  // namespace

NormalEquations::NormalEquations(const Relaxation& relaxation, const std::vector<Dense>& scalings,
                                 bool has_roots, lapack::PanelCholesky& storage, double& shift,
                                 const Budget& budget)
    : relaxation_(relaxation), scalings_(scalings), factor_(storage) {
  const std::vector<Block>& blocks = relaxation.blocks();
  double squares = 0;
  double count = 0;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    kernels_.push_back({lapack::transposed_times(scalings[b], scalings[b]), {}, {}});
    squares += scalings[b].squaredNorm();
    count += static_cast<double>(scalings[b].rows());
  }
  const double typical = count > 0 ? squares / count : 1;
  penalty_ = relative_penalty * typical;
  anchor_ = has_roots ? typical * typical : 0;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (blocks[b].ideal.rows() == 0) continue;
    kernels_[b].p = penalty_ * lapack::transposed_times(blocks[b].ideal, blocks[b].ideal);
    kernels_[b].v = kernels_[b].w + typical * lapack::transposed_times(blocks[b].rest, blocks[b].rest);
  }
  for (; shift <= largest_shift; shift *= 100) {
    relaxation.assemble(kernels_, storage, budget);
    storage.column(0)[0] += anchor_;
    for (std::size_t moment = 0; moment < relaxation.size(); ++moment) {
      double& diagonal = storage.column(moment)[0];
      diagonal = diagonal == 0 ? 1 : diagonal * (1 + shift);
    }
    if (storage.factor(budget)) return;
  }
  throw lapack::Breakdown();
}

Dense NormalEquations::charge(std::size_t block, const Dense& localised) const {
  const Dense& ideal = relaxation_.blocks()[block].ideal;
  if (ideal.rows() == 0) return ideal;
  return penalty_ * lapack::times(lapack::times(ideal, localised), kernels_[block].v);
}

/// Through the scalings rather than their squares, which keeps the digits that the factor has lost.
Vector NormalEquations::apply(const Vector& moments) const {
  Vector image(moments.size());
  image[0] = anchor_ * moments[0];
  for (std::size_t b = 0; b < kernels_.size(); ++b) {
    const Block& block = relaxation_.blocks()[b];
    const Dense localised = block.localised(moments);
    const Dense scaled = lapack::times_transposed(lapack::times(scalings_[b], localised), scalings_[b]);
    block.add_coefficients(
        through(scaled, scalings_[b]) + lapack::transposed_times(block.ideal, charge(b, localised)), image);
  }
  return image;
}

Vector NormalEquations::solve(const Vector& right, double tolerance) const {
  Vector solution(right.size());
  Vector residual = right;
  Vector direction(right.size());
  Vector best = solution;
  double least = std::numeric_limits<double>::infinity();
  double previous = 1;
  for (int step = 0; step < most_refinements && least > tolerance; ++step) {
    const Vector guess = factor_.solve(residual.list());
    const double alignment = guess.dot(residual);
    direction = guess + alignment / std::exchange(previous, alignment) * direction;
    const Vector image = apply(direction);
    const double length = alignment / direction.dot(image);
    if (!(length > 0)) break;
    solution += length * direction;
    residual -= length * image;
    if (residual.norm() < least) {
      least = residual.norm();
      best = solution;
    }
  }
  return best;
}

}  // namespace triad::sos
