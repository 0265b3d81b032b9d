#include "proof/existence/production.hpp"

#include <set>

#include "support/parallel.hpp"

namespace triad::existence {
namespace {

/// The factor of each product of two jets of h in T(h, h). Where one jet is a derivative of the other, the
/// product is half the derivative of a square, which goes to the factor. That is how advection drops out.
std::map<std::pair<Jet, Jet>, Form> quadratic_terms(const WeakForm& weak) {
  std::map<std::pair<Jet, Jet>, Form> terms;
  for (const auto& [test, source] : weak.excess.by_jets(Role::test)) {
    for (const auto& [change, factor] : source.by_jets(Role::state))
      terms[std::minmax(test, change)] += factor * Polynomial(-1);
  }
  std::map<std::pair<Jet, Jet>, Form> reduced;
  for (const auto& [jets, factor] : terms) {
    std::pair<std::pair<Jet, Jet>, Form> term{jets, factor};
    for (const std::size_t axis : weak.geometry().axes) {
      if (jets.first.along(axis) != jets.second) continue;
      const Form moved = weak.geometry().derivative(factor, axis) * Polynomial(Gaussian(Rational(-1, 2)));
      if (weak.is_bounded(moved)) term = {{jets.first, jets.first}, moved};
    }
    reduced[term.first] += term.second;
  }
  std::erase_if(reduced, [](const auto& term) { return term.second.is_zero(); });
  return reduced;
}

/// A bound on the norm of a symmetric matrix, from the row sums of its eighth power.
double symmetric_norm(Dense& matrix, Dense& square) {
  const double scale = matrix.cwiseAbs().maxCoeff();
  if (!(scale > underflow_margin)) return up(scale * static_cast<double>(matrix.rows()));
  matrix /= scale;
  square.noalias() = matrix.lazyProduct(matrix);
  matrix.noalias() = square.lazyProduct(square);
  square.noalias() = matrix.lazyProduct(matrix);
  // The norm is at least 1 now, so the margin of `up` covers the rounding of these products.
  return up(scale * std::sqrt(std::sqrt(std::sqrt(square.cwiseAbs().rowwise().sum().maxCoeff()))));
}

/// A grid on which to sample functions of a reach, and by how much they can exceed their samples.
std::pair<Mode, double> sampling_of(const Mode& reach) {
  constexpr double most_points = 2e7;
  int steps = 16;
  const auto points = [&] {
    return std::accumulate(reach.begin(), reach.end(), 1.0,
                           [&](double product, int number) { return product * std::max(steps * number, 1); });
  };
  while (steps > 8 && points() > most_points) steps -= 2;
  Mode counts{};
  double excess = 1;
  for (std::size_t axis = 0; axis < reach.size(); ++axis) {
    counts.at(axis) = std::max(steps * reach.at(axis), 1);
    if (reach.at(axis) > 0)
      excess = up(excess / below(Ball::half_turns(fraction(1, steps), ball_bits).real_part()));
  }
  return {counts, excess};
}

}  // namespace

Production::Production(const WeakForm& weak, const Coefficients<double>& state, const Budget& budget)
    : weak_(weak) {
  for (const auto& [jets, factor] : quadratic_terms(weak)) {
    budget.check();
    entries_[jets] = function_of<double>(
        weak, jets.first == jets.second ? factor : factor * Polynomial(Gaussian(Rational(1, 2))), state);
  }
}

LowerNorm Production::lower_norm(double cutoff) const {
  require(cutoff > 1e-30 && cutoff < 1e30, "the cutoff is out of range");
  std::map<std::size_t, std::set<int>> orders;
  for (const auto& [jets, function] : entries_) {
    for (const Jet& jet : {jets.first, jets.second}) orders[weak_.block(jet.field)].insert(order_of(jet));
  }
  LowerNorm lower{cutoff, {}};
  for (const auto& [block, present] : orders) {
    for (const int order : present)
      lower.weights[block][order] = weak_.setting.weights[block] *
                                    whole_power(cutoff, weak_.order({block}) - order) /
                                    static_cast<double>(present.size());
  }
  return lower;
}

std::map<Jet, double> Production::remainders(const LowerNorm& lower, const Mode& reach) const {
  std::map<Jet, double> row_sums;
  for (const auto& [jets, function] : entries_) {
    Tensor<double> rest = function;
    rest.cut(sizes_of(reach, weak_.geometry()));
    rest = rest.resized(function.sizes);
    rest.entries -= function.entries;
    const double size = largest_value(rest, weak_.geometry()) / std::sqrt(weight_of(jets.first, lower)) /
                        std::sqrt(weight_of(jets.second, lower));
    for (const Jet& jet : std::set{jets.first, jets.second}) row_sums[jet] = up(row_sums[jet] + size);
  }
  return row_sums;
}

double Production::remainder(const LowerNorm& lower, const Mode& reach) const {
  double largest = 0;
  for (const auto& [jet, sum] : remainders(lower, reach)) largest = std::max(largest, sum);
  return largest;
}

BoundedProduction Production::bounded(const LowerNorm& lower, const Mode& reach, const Budget& budget) const {
  BoundedProduction result;
  for (const auto& [jets, function] : entries_) {
    Tensor<double> kept = function;
    kept.cut(sizes_of(reach, weak_.geometry()));
    kept.error = 0;
    result.form[{jets.second, jets.first}] = result.form[jets] = std::move(kept);
  }
  std::map<Jet, std::size_t> rows;
  for (const auto& [jet, sum] : remainders(lower, reach)) {
    double& mean = result.form[{jet, jet}].entries[0];
    mean = up(mean + up(sum * weight_of(jet, lower)));
    rows.emplace(jet, rows.size());
  }
  if (rows.empty()) return result;
  require(rows.size() <= 100, "the equations have too many different derivatives");

  // The matrix of the form over that of N, on a fine grid. Terms that only damp move the middle of its
  // spectrum.
  const Mode kept = reach_of(result.form, weak_.geometry());
  const auto [points, excess] = sampling_of(kept);
  const Grid<double> grid = Grid<double>::evenly_spaced(weak_.geometry(), kept, points);
  std::vector<std::tuple<std::size_t, std::size_t, Tensor<double>>> samples;
  std::array<double, 2> diagonal{};
  double error = 0;
  std::size_t count = 1;
  for (const auto& [jets, function] : result.form) {
    if (jets.second < jets.first) continue;
    const Ball product = Ball(std::complex(weight_of(jets.first, lower)), ball_bits) *
                         Ball(std::complex(weight_of(jets.second, lower)), ball_bits);
    Tensor<double> values = (function.entries.size() == 1 ? function : grid.values(function))
                                .times(ball_of(1) / square_root(product));
    if (jets.first == jets.second)
      diagonal = {std::min(diagonal[0], values.entries.minCoeff()),
                  std::max(diagonal[1], values.entries.maxCoeff())};
    error = up(error + 2 * values.error);
    count = std::max<std::size_t>(count, values.entries.size());
    samples.emplace_back(rows.at(jets.first), rows.at(jets.second), std::move(values));
  }
  const double middle = std::min(diagonal[0] + diagonal[1], 0.0) / 2;
  constexpr std::size_t chunks = 64;
  std::vector<double> radii(chunks);
  parallel_for(chunks, budget, [&](std::size_t chunk) {
    Dense matrix(rows.size(), rows.size());
    Dense square = matrix;
    for (std::size_t point = chunk * count / chunks; point < (chunk + 1) * count / chunks; ++point) {
      matrix.setZero();
      for (const auto& [i, j, values] : samples)
        matrix(i, j) = matrix(j, i) =
            values.entries.data()[values.entries.size() == 1 ? 0 : point] - (i == j ? middle : 0);
      radii[chunk] = std::max(radii[chunk], symmetric_norm(matrix, square));
    }
  });
  const double radius = up(excess * (std::ranges::max(radii) + error));
  result.gain = std::max(up(middle + radius), 0.0);
  result.spread = up(std::abs(middle) + radius);
  return result;
}

Mode reach_for(const WeakForm& weak, const BoundedProduction& production, const LowerNorm& lower) {
  return with_integrals(weak, add_modes(with_integrals(weak, lower.low_reach(weak)),
                                        reach_of(production.form, weak.geometry())));
}

BoundedMatrix low_matrix(const WeakForm& weak, const BoundedProduction& production, const LowerNorm& lower,
                         const Coordinates& coordinates, double kappa, const Budget& budget) {
  const std::vector<std::size_t>& low = coordinates.low();
  const double coupling =
      up(production.spread * std::sqrt(coordinates.on_low()) * std::sqrt(coordinates.on_high()));
  // The matrix is symmetric, so a row is found only up to its own box of waves, on a grid that suits that.
  constexpr int boxes = 10;
  const auto box_reach = [&](int box) {
    Mode reach = lower.low_reach(weak);
    for (std::size_t axis = 0; axis < reach.size(); ++axis) {
      if (!weak.geometry().basis.is_polynomial(axis) && low.size() > 100)
        reach.at(axis) = reach.at(axis) * box / boxes;
    }
    return reach;
  };
  std::vector<int> box_of(low.size(), boxes);
  for (int box = boxes - 1; box > 0; --box) {
    const Mode reach = box_reach(box);
    for (std::size_t j = 0; j < low.size(); ++j)
      box_of[j] = larger_reach(reach, coordinates.low_waves()[j]) == reach ? box : box_of[j];
  }
  BoundedMatrix matrix{Dense(low.size(), low.size())};
  Vector errors(low.size());
  const ProgressMeter meter(budget, "bounding low modes", low.size());
  std::size_t done = 0;
  for (const int box : std::set(box_of.begin(), box_of.end())) {
    const Mode reach = box_reach(box);
    const Mode inner = with_integrals(weak, reach);
    const Mode outer = add_modes(inner, reach_of(production.form, weak.geometry()));
    const Operator form(weak, production.form, inner, outer);
    std::vector<std::size_t> rows;
    for (std::size_t j = 0; j < low.size(); ++j) {
      if (box_of[j] == box) rows.push_back(j);
    }
    parallel_for(rows.size(), budget, [&](std::size_t k) {
      const std::size_t j = rows[k];
      Vector mode(coordinates.size());
      mode[low[j]] = 1;
      BoundedVector image = coordinates.values(form.outwards(coordinates.function(mode, reach)));
      const Vector direct = image.entries(low);
      image.entries(low).setZero();
      const BoundedVector returned =
          coordinates.values(form.inwards(coordinates.function(image.entries, with_integrals(weak, outer))));
      for (std::size_t i = 0; i < low.size(); ++i) {
        if (box_of[i] <= box) matrix.entries(j, i) = direct[i] + returned.entries[low[i]] / kappa;
        if (box_of[i] < box) matrix.entries(i, j) = matrix.entries(j, i);
      }
      errors[j] = up(image.error + (returned.error + coupling * image.error) / kappa +
                     epsilon<double> * (direct.norm() + 2 * returned.entries.norm() / kappa));
    });
    meter.update(done += rows.size());
  }
  // An entry may stand twice.
  matrix.error = up(std::sqrt(2.0) * errors.norm());
  return matrix;
}

}  // namespace triad::existence
