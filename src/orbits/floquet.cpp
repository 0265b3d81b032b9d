#include "orbits/floquet.hpp"

#include <Eigen/QR>

#include "linear/arnoldi.hpp"
#include "linear/lapack.hpp"
#include "linear/product_eigenvalues.hpp"
#include "orbits/shooting.hpp"

namespace triad {
namespace {

/// Orthonormal columns along which shifts in time and in these directions move a state, in weighted unknowns.
Eigen::HouseholderQR<Eigen::MatrixXd> trivial_directions(const Vector& state, const Indices& directions,
                                                         const System& rates, const StateGroup& group) {
  Eigen::MatrixXd columns(state.size(), directions.size() + 1);
  for (std::size_t d = 0; d < directions.size(); ++d)
    columns.col(d) = group.rotations().tangent(state, directions[d]);
  columns.col(directions.size()) = rates.values(state);
  return Eigen::HouseholderQR<Eigen::MatrixXd>(group.metric().weights.asDiagonal() * columns);
}

Indices moving_directions_of(const Loop& loop, const StateGroup& group) {
  Vector ignored(loop.nodes[0].size());
  return group.rotations().balance(loop.nodes[0], group.metric(), ignored).directions;
}

}  // namespace

Eigenvalues confirmed(Eigenvalues values, const Eigenvalues& others, double share) {
  const auto is_doubtful = [&](std::complex<double> value) {
    return std::ranges::none_of(others, [&](std::complex<double> other) {
      return std::abs(value - other) < share * std::abs(value);
    });
  };
  values.erase(std::ranges::find_if(values, is_doubtful), values.end());
  return values;
}

Floquet all_multipliers(const Loop& loop, const Stepper& stepper, const StateGroup& group) {
  // A factor of few steps damps no direction so much that it is lost beside the others.
  constexpr std::size_t most_factors = 48;
  const std::optional<Track> track = Track::around(stepper, loop);
  const Indices directions = moving_directions_of(loop, group);
  Floquet found{{}, directions.size() + 1};
  const Vector& weights = group.metric().weights;
  found.is_settled = weights.size() <= found.trivial;
  if (!track || found.is_settled) return found;
  const auto across = [&](const Vector& state) -> Dense {
    return Eigen::MatrixXd(trivial_directions(state, directions, stepper.rates(), group).householderQ())
        .rightCols(weights.size() - found.trivial);
  };
  std::vector<Dense> factors;
  const std::size_t stride = track->steps.size() / most_factors + 1;
  Dense from = across(track->states[0]);
  for (std::size_t k = 0; k < track->steps.size(); k += stride) {
    const std::size_t count = std::min(stride, track->steps.size() - k);
    const bool is_last = k + count == track->steps.size();
    Dense images =
        lapack::times(stepper.derivative(track->states[k], std::span(track->steps).subspan(k, count)),
                      weights.cwiseInverse().asDiagonal() * from);
    for (std::size_t j = 0; j < images.columns() && is_last; ++j)
      images.col(j) = group.moved(loop.closure, images.col(j));
    from = across(track->states[is_last ? 0 : k + count]);
    factors.push_back(lapack::transposed_times(from, weights.asDiagonal() * images));
  }
  found.multipliers = product_eigenvalues(factors);
  found.is_settled = !found.multipliers.empty();
  return found;
}

Floquet leading_multipliers(const Loop& loop, const Stepper& stepper, const StateGroup& group,
                            const Budget& budget) {
  constexpr std::size_t most_vectors = 120;
  constexpr std::size_t stable_ones = 2;
  constexpr double settled = 1e-3;
  const Indices directions = moving_directions_of(loop, group);
  Floquet found{{}, directions.size() + 1};
  std::vector<Passage> passages;
  for (const Vector& node : loop.nodes) {
    std::optional<Passage> passage =
        stepper.pass(node, loop.time / static_cast<double>(loop.nodes.size()), most_steps_of_a_segment);
    if (!passage) return found;
    passages.push_back(std::move(*passage));
  }
  const Vector& weights = group.metric().weights;
  const Eigen::MatrixXd trivial =
      trivial_directions(loop.nodes[0], directions, stepper.rates(), group).householderQ() *
      Eigen::MatrixXd::Identity(weights.size(), found.trivial);
  const auto around = [&](const Dense& row) -> Dense {
    Vector change = row.row(0).transpose().cwiseQuotient(weights);
    for (std::size_t k = 0; k < passages.size(); ++k)
      change = carried_change(stepper, group.metric(), loop.nodes[k], passages[k], change);
    change = group.moved(loop.closure, change).cwiseProduct(weights);
    return (change - trivial * (trivial.transpose() * change)).transpose();
  };
  const std::size_t most = std::min(most_vectors, weights.size() - found.trivial);
  BlockArnoldi arnoldi(around, weights.size(), 1, most);
  Eigenvalues before;
  try {
    for (std::size_t count = 10; count <= most; count += 2 + count / 10) {
      Eigenvalues values = arnoldi.ritz_values(count, budget);
      sort_by_modulus(values);
      found.multipliers = confirmed(values, std::exchange(before, values), settled);
      if (std::ranges::count_if(found.multipliers, [](std::complex<double> value) {
            return std::abs(value) < 1;
          }) >= std::ptrdiff_t{stable_ones})
        break;
    }
  } catch (const lapack::Breakdown&) {
    // Those that had settled by then are all there is.
  }
  found.is_settled = !found.multipliers.empty() && std::abs(found.multipliers.back()) < 1;
  return found;
}

}  // namespace triad
