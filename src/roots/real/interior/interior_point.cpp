#include "roots/real/interior/interior_point.hpp"

#include <cmath>

namespace triad::sos {
namespace {

constexpr unsigned most_interior_steps = 40;
constexpr std::size_t most_correctors = 16;
/// A full step along a direction with this much room ends well inside the cone.
constexpr double ample_room = 1.01;
/// The share of the way to the boundary that a step goes.
constexpr double boldness = 0.9;
/// The linear solves are this accurate, relative to the residual that they are to remove.
constexpr double direction_accuracy = 1e-2;
constexpr double polishing_accuracy = 1e-6;
/// Well within what the checker allows.
constexpr double largest_residual = 1e-2;
/// Below this residual, relative to the Gram matrices, rounding would hide the room to spare.
constexpr double least_room = 1e-13;

using Blockwise = std::vector<Dense>;

/// Gram matrices in scaled coordinates, with the multipliers.
struct Primal {
  Blockwise grams;
  Blockwise multipliers;
};

struct Direction {
  Primal primal;
  Blockwise localised;  ///< Scaled.
  Vector moments;
  /// How far each side can go.
  double primal_room = 0;
  double dual_room = 0;

  [[nodiscard]] double reach() const { return std::min(primal_room, 1.0) + std::min(dual_room, 1.0); }
};

Blockwise all_moved(Blockwise base, double factor, const Blockwise& step) {
  for (std::size_t b = 0; b < base.size(); ++b) base[b] += factor * step[b];
  return base;
}

Primal primal_moved(const Primal& base, double factor, const Primal& step) {
  return {all_moved(base.grams, factor, step.grams), all_moved(base.multipliers, factor, step.multipliers)};
}

Blockwise diagonals(const Iterate& iterate) {
  Blockwise matrices;
  for (const Vector& spectrum : iterate.spectra) matrices.emplace_back(spectrum.asDiagonal());
  return matrices;
}

double scalar_product(const Blockwise& a, const Blockwise& b) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) sum += a[k].cwiseProduct(b[k]).sum();
  return sum;
}

/// The upper Cholesky factors, if all matrices are positive definite.
std::optional<Blockwise> factors_of(const Blockwise& matrices) {
  Blockwise factors;
  for (const Dense& matrix : matrices) {
    std::optional<Dense> factor = lapack::cholesky(matrix);
    if (!factor) return std::nullopt;
    factors.push_back(std::move(*factor));
  }
  return factors;
}

/// How far the identity can move along a direction and stay positive definite.
double room_along(const Blockwise& direction) {
  double fastest = std::numeric_limits<double>::min();
  for (const Dense& matrix : direction) {
    if (matrix.rows() > 0) fastest = std::max(fastest, -lapack::smallest_eigenvalue(matrix));
  }
  return 1 / fastest;
}

/// The same from the diagonal matrices of an iterate.
double room_along(const Iterate& iterate, Blockwise direction) {
  for (std::size_t b = 0; b < direction.size(); ++b) {
    const Vector weights = iterate.spectra[b].cwiseSqrt().cwiseInverse();
    direction[b] = weights.asDiagonal() * direction[b] * weights.asDiagonal();
  }
  return room_along(direction);
}

Vector coefficients_of(const Relaxation& relaxation, const Iterate& iterate, const Primal& primal) {
  Vector coefficients(relaxation.size());
  for (std::size_t b = 0; b < primal.grams.size(); ++b) {
    const Block& block = relaxation.blocks()[b];
    block.add_coefficients(through(primal.grams[b], iterate.scalings[b]) +
                               lapack::transposed_times(block.ideal, primal.multipliers[b]),
                           coefficients);
  }
  return coefficients;
}

/// Made exactly symmetric: terms cancel in it, and a factorisation would read only one triangle.
Dense scaled_moments(const Dense& localised, const Dense& scaling) {
  const Dense scaled = lapack::times_transposed(lapack::times(scaling, localised), scaling);
  return (scaled + scaled.transpose()) / 2;
}

/// The linearised problem at one iterate.
class Linearised {
 public:
  Linearised(const Relaxation& relaxation, const Iterate& iterate, const NormalEquations& normal)
      : relaxation_(relaxation),
        iterate_(iterate),
        normal_(normal),
        here_{diagonals(iterate), iterate.multipliers},
        charged_(response_to(iterate.moments)),
        residual_(coefficients_of(relaxation, iterate, here_).norm()) {}

  [[nodiscard]] const Primal& here() const { return here_; }

  /// The nearest point, in the local norm, whose coefficients add up to minus the target.
  [[nodiscard]] Primal projected(const Primal& point, const Vector& target, double accuracy) const {
    const Vector excess = coefficients_of(relaxation_, iterate_, point) + target;
    return primal_moved(point, -1, response_to(normal_.solve(excess, accuracy * excess.norm())));
  }

  /// The same, to rounding. Beside another root the moments are huge and the penalty on them is noisy, but
  /// that noise is a multiple of the equations, which the next pass removes.
  [[nodiscard]] Primal polished(Primal point, const Vector& target) const {
    constexpr int passes = 3;
    for (int pass = 0; pass < passes; ++pass) point = projected(point, target, polishing_accuracy);
    return point;
  }

  /// Removes both residuals, with the changes of each Gram matrix and its scaled moments adding up to `sums`.
  [[nodiscard]] Direction direction(const Blockwise& sums) const {
    // The change of the primal side if the moments stayed as they are.
    const Primal fixed{all_moved(all_moved(sums, 1, here_.grams), -1, charged_.grams),
                       all_moved(charged_.multipliers, -2, charged_.multipliers)};
    Direction result;
    result.moments = normal_.solve(coefficients_of(relaxation_, iterate_, primal_moved(fixed, 1, here_)),
                                   direction_accuracy * residual_);
    result.primal = primal_moved(fixed, -1, response_to(result.moments));
    result.localised = all_moved(sums, -1, result.primal.grams);
    result.primal_room = room_along(iterate_, result.primal.grams);
    result.dual_room = room_along(iterate_, result.localised);
    return result;
  }

 private:
  [[nodiscard]] Primal response_to(const Vector& moments) const {
    Primal response;
    for (std::size_t b = 0; b < here_.grams.size(); ++b) {
      const Dense localised = relaxation_.blocks()[b].localised(moments);
      response.grams.push_back(scaled_moments(localised, iterate_.scalings[b]));
      response.multipliers.push_back(normal_.charge(b, localised));
    }
    return response;
  }

  const Relaxation& relaxation_;
  const Iterate& iterate_;
  const NormalEquations& normal_;
  Primal here_;
  Primal charged_;
  double residual_;
};

/// Mehrotra's right-hand side: aims at `gap` on the central path, less the predictor's second-order term.
Blockwise corrected_sums(const Iterate& iterate, const Direction& predictor, double gap) {
  Blockwise sums;
  for (std::size_t b = 0; b < iterate.spectra.size(); ++b) {
    const Vector& spectrum = iterate.spectra[b];
    const Dense product = lapack::times(predictor.primal.grams[b], predictor.localised[b]);
    Dense& sum = sums.emplace_back(spectrum.size(), spectrum.size());
    for (std::size_t i = 0; i < spectrum.size(); ++i) {
      for (std::size_t j = 0; j < spectrum.size(); ++j)
        sum(i, j) = -(product(i, j) + product(j, i)) / (spectrum[i] + spectrum[j]);
      sum(i, i) += gap / spectrum[i] - spectrum[i];
    }
  }
  return sums;
}

/// A predictor, then correctors that each allow for the second-order term of the last. With the matrix
/// factored they cost little, and they halve the number of steps.
Direction best_direction(const Linearised& problem, const Iterate& iterate) {
  const Blockwise& grams = problem.here().grams;
  Direction best = problem.direction(all_moved(grams, -2, grams));
  double order = 0;
  for (const Vector& spectrum : iterate.spectra) order += static_cast<double>(spectrum.size());
  const double gap = scalar_product(grams, grams);
  const double predicted =
      scalar_product(all_moved(grams, std::min(best.primal_room, 1.0), best.primal.grams),
                     all_moved(grams, std::min(best.dual_room, 1.0), best.localised));
  const double aim = gap / order * std::pow(predicted / gap, 3);
  const std::size_t correctors = std::min<std::size_t>(2 + iterate.moments.size() / 400, most_correctors);
  for (std::size_t count = 0; count < correctors && best.primal_room < ample_room; ++count) {
    Direction next = problem.direction(corrected_sums(iterate, best, aim));
    if (count > 0 && next.reach() < best.reach()) break;
    best = std::move(next);
  }
  return best;
}

/// Scales each block anew, so that its Gram matrix and its moments are again one diagonal matrix.
void rescale(const Blockwise& grams, const Blockwise& localised, Iterate& iterate) {
  const std::optional<Blockwise> factors = factors_of(grams);
  if (!factors) throw lapack::Breakdown();
  for (std::size_t b = 0; b < grams.size(); ++b) {
    const auto [values, vectors] = lapack::eigensystem(scaled_moments(localised[b], (*factors)[b]));
    if (!(values.array() > 0).all()) throw lapack::Breakdown();
    iterate.spectra[b] = values.cwiseSqrt();
    const Dense turned = iterate.spectra[b].cwiseSqrt().cwiseInverse().asDiagonal() * vectors;
    iterate.scalings[b] = lapack::times(lapack::times(turned, (*factors)[b]), iterate.scalings[b]);
  }
}

/// From a point that adds up to about zero, if it is positive definite: takes half the room for the target.
std::optional<Decomposition> decompose(const Relaxation& relaxation, const Iterate& iterate,
                                       const Linearised& problem, Primal point, const Vector& target) {
  if (!factors_of(point.grams)) return std::nullopt;
  const Vector zero(target.size());
  point = problem.projected(point, zero, polishing_accuracy);
  std::optional<Blockwise> factors = factors_of(point.grams);
  if (!factors) return std::nullopt;
  const Primal nothing = primal_moved(point, -1, point);
  const Primal share = problem.projected(nothing, target, polishing_accuracy);
  Blockwise relative;
  for (std::size_t b = 0; b < factors->size(); ++b)
    relative.push_back(through(share.grams[b], lapack::triangular_inverse((*factors)[b])));
  const double taken = std::min(room_along(relative) / 2, 1.0);
  point = problem.polished(primal_moved(share, 1 / taken, point), target);
  factors = factors_of(point.grams);
  const double residual = (coefficients_of(relaxation, iterate, point) + target).norm();
  if (!factors || !(residual < largest_residual)) return std::nullopt;
  Decomposition result{{}, std::move(point.multipliers)};
  for (std::size_t b = 0; b < factors->size(); ++b)
    result.squared.push_back(lapack::times((*factors)[b], iterate.scalings[b]));
  return result;
}

}  // namespace

InteriorPoint::InteriorPoint(const Relaxation& relaxation, Vector target, bool has_roots)
    : relaxation_(relaxation),
      target_(std::move(target)),
      has_roots_(has_roots),
      storage_(relaxation.size()) {}

Iterate InteriorPoint::start() const {
  Iterate iterate;
  iterate.moments = Vector(relaxation_.size());
  for (const Block& block : relaxation_.blocks()) {
    iterate.scalings.push_back(block.face);
    iterate.spectra.emplace_back(block.face.rows(), 1);
    iterate.multipliers.emplace_back(block.ideal.rows(), block.monomials.size());
  }
  return iterate;
}

std::optional<Decomposition> InteriorPoint::step(Iterate& iterate, const Budget& budget) {
  ++iterate.steps;
  const NormalEquations normal(relaxation_, iterate.scalings, has_roots_, storage_, iterate.shift, budget);
  const Linearised problem(relaxation_, iterate, normal);
  const Primal& here = problem.here();
  const Direction move = best_direction(problem, iterate);
  if (auto found = decompose(relaxation_, iterate, problem, primal_moved(here, 1, move.primal), target_))
    return found;
  const double dual_step = std::min(1.0, boldness * move.dual_room);
  Primal next = primal_moved(here, std::min(1.0, boldness * move.primal_room), move.primal);
  rescale(next.grams, all_moved(here.grams, dual_step, move.localised), iterate);
  iterate.multipliers = std::move(next.multipliers);
  iterate.moments += dual_step * move.moments;
  return std::nullopt;
}

bool InteriorPoint::is_hopeless(const Iterate& iterate) const {
  const Primal here{diagonals(iterate), iterate.multipliers};
  Blockwise localised;
  double size = 0;
  for (std::size_t b = 0; b < here.grams.size(); ++b) {
    localised.push_back(
        scaled_moments(relaxation_.blocks()[b].localised(iterate.moments), iterate.scalings[b]));
    size = std::max(size, through(here.grams[b], iterate.scalings[b]).norm());
  }
  return iterate.steps >= most_interior_steps || scalar_product(here.grams, here.grams) < least_room ||
         factors_of(localised).has_value() ||
         !(coefficients_of(relaxation_, iterate, here).norm() > least_room * size);
}

}  // namespace triad::sos
