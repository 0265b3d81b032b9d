#include <algorithm>

#include "flows/galerkin.hpp"
#include "nonlinear/stability.hpp"
#include "states/same_family.hpp"
#include "support/partition.hpp"

namespace triad {
namespace {

bool holds_pair(const std::vector<std::size_t>& block, const RotatingPair& pair) {
  return std::ranges::binary_search(block, pair.cosine);
}

/// The unknowns that the linearised equations couple. The speeds couple all the pivots.
std::vector<std::vector<std::size_t>> linearised_blocks(const Matrix<Enclosure>& jacobian,
                                                        const Slice& slice) {
  Partition coupled = coupling_of(jacobian);
  for (const RotatingPair& pair : slice.zeros) coupled.unite(pair.cosine, pair.sine);
  for (const RotatingPair& pivot : slice.pivots) {
    for (const std::size_t part : {pivot.cosine, pivot.sine}) coupled.unite(part, slice.pivots[0].cosine);
  }
  return coupled.sets();
}

}  // namespace

BranchPointTest::BranchPointTest(const Formulation& formulation, bool travelling)
    : flow_(formulation.flow.value()),
      jacobian_(formulation, travelling),
      drifts_(travelling ? uniform_directions(flow_, false) : std::vector<Translation>()) {}

/// Whether the block's linearised equations may have a solution, with the phases fixed and the speeds free.
bool BranchPointTest::has_free_direction(const Slice& slice, const Root& root,
                                         const std::vector<std::size_t>& block, Precision precision) const {
  const Point point = root.enclose(precision);
  const Matrix<Enclosure> jacobian = jacobian_.at(point);
  std::vector<std::size_t> moved = block;
  for (const RotatingPair& pivot : slice.pivots) std::erase(moved, pivot.sine);
  const std::vector<Translation> speeds =
      moved.size() < block.size() ? moving_directions(flow_, drifts_, slice) : std::vector<Translation>();
  const std::size_t size = moved.size() + speeds.size();
  flint::AcbMatrix columns(size, block.size());
  for (std::size_t j = 0; j < size; ++j) {
    const Point rates =
        j < moved.size() ? Point() : evaluate_all(translation_rates(flow_, speeds[j - moved.size()]), point);
    for (std::size_t i = 0; i < block.size(); ++i) {
      const Enclosure& entry = j < moved.size() ? jacobian(block[i], moved[j]) : rates[block[i]];
      acb_set(columns.at(j, i), entry.ball(precision).get());
    }
  }
  flint::AcbMatrix rows(block.size(), size);
  flint::AcbMatrix gram(size, size);
  acb_mat_transpose(rows, columns);
  acb_mat_mul(gram, columns, rows, precision);
  Ball determinant;
  acb_mat_det(determinant.get(), gram, precision);
  return determinant.contains_zero();
}

bool BranchPointTest::may_branch_off(const Slice& slice, const Root& root) const {
  if (slice.zeros.empty()) return false;
  constexpr Precision usual_precision = 256;
  const auto is_critical = [&](const std::vector<std::size_t>& block) {
    const auto zero =
        std::ranges::find_if(slice.zeros, [&](const RotatingPair& pair) { return holds_pair(block, pair); });
    if (zero == slice.zeros.end()) return false;
    if (!turns_alone(flow_, drifts_, slice, *zero))
      return has_free_direction(slice, root, block, usual_precision) &&
             has_free_direction(slice, root, block, 8 * usual_precision);
    // A drift that leaves the state as it is shifts this block's eigenvalues along the imaginary axis.
    const Stability stability = certified_stability([&](Precision precision) {
      const Matrix<Enclosure> whole = jacobian_.at(root.enclose(precision));
      Matrix<Enclosure> part(block.size(), block.size());
      for (std::size_t i = 0; i < block.size(); ++i) {
        for (std::size_t j = 0; j < block.size(); ++j) part(i, j) = whole(block[i], block[j]);
      }
      return part;
    });
    return stability.neutral > 0 || !stability.certified;
  };
  return std::ranges::any_of(linearised_blocks(jacobian_.at(root.enclose(usual_precision)), slice),
                             is_critical);
}

}  // namespace triad
