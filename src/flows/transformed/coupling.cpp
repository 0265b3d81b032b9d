// Which unknowns of a flow belong together, and which matter most.

#include <numeric>

#include "flows/transformed/nodal.hpp"

namespace triad {
namespace {

/// Between walls: how far out each unknown lies, where each direction of the truncation has length 1.
Vector remoteness_in_truncation(const FloatingBasis& basis) {
  const Strands& strands = basis.strands();
  const Dense& series = basis.profile_series();
  Vector degrees(series.rows());
  for (std::size_t id = 0; id < series.rows(); ++id) {
    for (std::size_t n = 0; n < series.columns(); ++n)
      degrees[id] = series(id, n) != 0 ? static_cast<double>(n) : degrees[id];
  }
  Vector squares(strands.unknowns);
  for (std::size_t j = 0; j < squares.size(); ++j) {
    const Strands::Part& part = strands.all[strands.strand_of[j]].trial[0];
    const Mode& wave = strands.waves[part.links[0].wave];
    squares[j] = std::pow(
        degrees[strands.lists[part.list][strands.place_in_strand[j]]] / static_cast<double>(series.columns()),
        2);
    for (std::size_t axis = 0; axis < wave.size(); ++axis)
      squares[j] += std::pow(wave.at(axis) / (strands.reach.at(axis) + 1.0), 2);
  }
  return squares;
}

/// In a box: how fast the slowest unknown of each wave decays or, with harmonics, turns.
Vector linear_decay(const FloatingBasis& basis, const WaveOperator& linear) {
  const Strands& strands = basis.strands();
  Vector decay(strands.unknowns);
  for (std::size_t g = 0; g + 1 < strands.group_starts.size(); ++g) {
    const auto group =
        std::span(strands.all)
            .subspan(strands.group_starts[g], strands.group_starts[g + 1] - strands.group_starts[g]);
    double slowest = std::numeric_limits<double>::infinity();
    for (const Strands::Strand& strand : group)
      slowest = std::min(slowest, -pairing(strand.test[0], linear, strand.trial[0]) /
                                      basis.mass().diagonal(strand.unknowns[0]));
    // Without time, the sign of an equation means nothing.
    if (!basis.flow().spec.has_time) slowest = std::abs(slowest);
    slowest += std::abs(strands.box.wavenumbers[time_axis] *
                        strands.waves[group[0].trial[0].links[0].wave][time_axis]);
    for (const Strands::Strand& strand : group) decay(strand.unknowns).setConstant(slowest);
  }
  return decay;
}

}  // namespace

std::shared_ptr<const Coupling> NodalEquations::coupling() const {
  std::call_once(once_, [this] {
    const Strands& strands = nodal->strands();
    const FloatingBasis& basis = *nodal->basis;
    Coupling made;
    for (std::size_t g = 0; g + 1 < strands.group_starts.size(); ++g) {
      const std::size_t first = strands.all[strands.group_starts[g]].unknowns[0];
      // Smaller blocks would cost more to set up than to invert.
      constexpr std::size_t smallest_block = 8;
      if (made.blocks.empty() || made.blocks.back().size() >= smallest_block) made.blocks.emplace_back();
      for (std::size_t j = first; j < strands.all[strands.group_starts[g + 1]].unknowns[0]; ++j)
        made.blocks.back().push_back(j);
    }
    const Vector roughness =
        basis.flow().profiles.degree() > 0 ? remoteness_in_truncation(basis) : linear_decay(basis, linear);
    made.by_smoothness.resize(strands.unknowns);
    std::iota(made.by_smoothness.begin(), made.by_smoothness.end(), 0);
    std::ranges::stable_sort(made.by_smoothness, {}, [&](std::size_t j) { return roughness[j]; });
    coupling_ = std::make_shared<const Coupling>(std::move(made));
  });
  return coupling_;
}

}  // namespace triad
