#include "proving/adjoints.hpp"

#include <fmt/format.h>

#include <random>

#include "linear/gmres.hpp"
#include "linear/lapack.hpp"
#include "proof/packing.hpp"
#include "support/parallel.hpp"

namespace triad::proving {
namespace {

using existence::Bilinear;
using existence::Coordinates;
using existence::WeakForm;
using Function = existence::Coefficients<double>;

/// The least eigenvalue that the checker's matrix is to have.
constexpr double spare_eigenvalue = 0.02;
/// What all the adjoints together may leave, from their truncation and from their Krylov solves.
constexpr double truncation_leftover = 0.06;
constexpr double krylov_leftover = 0.04;
constexpr const char* nearly_singular =
    "the linearised equations are singular or nearly so, as at a bifurcation or where a symmetry moves the "
    "state";

/// The functionals l, by rows, on the low modes and then the drifts.
Dense functionals_to_control(const WeakForm& weak, const existence::Split& split, const Budget& budget) {
  Dense matrix = split.matrix(weak, budget).entries;
  if (matrix.size() == 0) return {};
  const lapack::Eigensystem modes = lapack::eigensystem(std::move(matrix));
  const auto count = static_cast<std::size_t>(std::ranges::count_if(
      modes.values, [&](double value) { return value > split.allowance - spare_eigenvalue; }));
  const Vector sizes =
      1.05 * (modes.values.tail(count).array() - split.allowance + 2 * spare_eigenvalue).sqrt();
  return sizes.asDiagonal() * modes.vectors.bottomRows(count);
}

Bilinear cut_at(Bilinear form, const Mode& reach, const existence::Geometry& geometry) {
  for (auto& [jets, function] : form) function.cut(sizes_of(reach, geometry));
  return form;
}

Function cut_at(Function functional, const Mode& reach, const existence::Geometry& geometry) {
  for (existence::Tensor<double>& tensor : functional) tensor.cut(sizes_of(reach, geometry));
  return functional;
}

/// The transposed equations at one truncation, in coordinates that the speeds follow.
class TruncatedTranspose {
 public:
  /// It acts only on the coefficients within a reach.
  TruncatedTranspose(const WeakForm& weak, const Bilinear& derivative, const std::vector<Function>& drifts,
                     const Coordinates& coordinates, const Mode& acting)
      : weak_(weak),
        coordinates_(coordinates),
        acting_(acting),
        speeds_(drifts.size()),
        low_(coordinates.low()),
        transpose_(weak, cut_at(derivative, acting, weak.geometry()), drifts, acting,
                   with_integrals(weak, acting)) {
    for (std::size_t j = 0; j < speeds_; ++j) low_.push_back(coordinates.size() + j);
  }

  [[nodiscard]] std::size_t size() const { return coordinates_.size() + speeds_; }
  [[nodiscard]] const std::vector<std::size_t>& low() const { return low_; }
  [[nodiscard]] Function function(const Vector& point) const { return coordinates_.function(point, acting_); }
  [[nodiscard]] std::span<const double> speeds(const Vector& point) const {
    return std::span(point).last(speeds_);
  }

  [[nodiscard]] Vector times(const Vector& point) const {
    auto [functional, at_speeds] = transpose_(function(point), speeds(point));
    Vector image =
        coordinates_.values(cut_at(std::move(functional), coordinates_.reach(), weak_.geometry())).entries;
    for (const Ball& value : at_speeds) image.push_back(value.approximation().real());
    return image;
  }

  [[nodiscard]] Vector from_low(const Vector& values) const {
    Vector point(size());
    point(low_) = values;
    return point;
  }

 private:
  const WeakForm& weak_;
  const Coordinates& coordinates_;
  Mode acting_;
  std::size_t speeds_;
  std::vector<std::size_t> low_;
  existence::Transpose transpose_;
};

class AdjointSolver {
 public:
  AdjointSolver(const WeakForm& weak, const Function& state, const existence::LowerNorm& lower,
                const Mode& rough_reach, const Budget& budget)
      : weak_(weak),
        lower_(lower),
        budget_(budget),
        derivative_(linearised(weak, weak.norm + weak.excess, state, budget)),
        drifts_(drift_functionals(weak, state, budget)) {
    set_reach({});
    // The block among the low modes is the preconditioner. The others are close to the identity.
    const TruncatedTranspose among_low(weak, cut_at(derivative_, rough_reach, weak.geometry()), drifts_,
                                       *coordinates_, lower.low_reach(weak));
    const std::size_t count = among_low.low().size();
    Dense block(count, count);
    parallel_for(count, budget, "preparing adjoints", [&](std::size_t j) {
      block.row(j) = among_low.times(among_low.from_low(Vector::Unit(count, j)))(among_low.low());
    });
    block.transposeInPlace();
    low_factors_ = lapack::Factors::of(std::move(block));
    existence::require(low_factors_.has_value(), nearly_singular);
  }

  /// Grows each direction until the solution for these values on the low modes leaves little beyond it.
  void resolve(const Vector& values) {
    while (true) {
      RecyclingGmres gmres = make_gmres();
      const Mode& reach = coordinates_->reach();
      const std::array<double, 4> parts = leftover_by_axis(solve(gmres, values, krylov_leftover / 4));
      const double total = Vector(parts).norm();
      if (total <= truncation_leftover) return;
      Mode larger = reach;
      for (const std::size_t axis : weak_.geometry().axes) {
        if (parts.at(axis) > std::max(truncation_leftover / 2, total / 10))
          larger.at(axis) += std::max(2, reach.at(axis) / (parts.at(axis) > 1 ? 3 : 7));
      }
      constexpr std::size_t most_unknowns = 400'000;
      existence::require(
          coordinates_->size() < most_unknowns && std::ranges::max(larger) < 2000,
          fmt::format("the adjoints leave a residual of {:.2g} at {} unknowns, and it must be below {}",
                      total, coordinates_->size(), truncation_leftover));
      set_reach(larger);
    }
  }

  /// Returns the solutions for all rows, with the root of the sum of their squares.
  [[nodiscard]] std::pair<existence::Functions, double> solve_all(const Dense& functionals) const {
    const std::size_t count = functionals.rows();
    std::vector<Vector> rows(count);
    Vector lengths(count);

    // The solves of a batch share their Krylov directions. The batches do not depend on the threads.
    const std::size_t batches = std::clamp<std::size_t>(count / 64 * 2, 2, 16);
    parallel_for(batches, budget_, "solving adjoints, batches", [&](std::size_t batch) {
      RecyclingGmres gmres = make_gmres();
      for (std::size_t i = batch; i < count; i += batches) {
        const Vector adjoint = solve(gmres, functionals.row(i), krylov_leftover / std::sqrt(count));
        lengths[i] = adjoint.norm();
        rows[i] = flattened(weak_, transpose_->function(adjoint), coordinates_->reach());
        for (const double speed : transpose_->speeds(adjoint)) rows[i].push_back(speed);
      }
    });
    // Each digit has six bits, and the equations magnify the rounding.
    const auto digits =
        static_cast<unsigned>(std::clamp(std::ceil(std::log2(1e4 * lengths.norm()) / 6), 3.0, 8.0));
    return {{coordinates_->reach(), sos::shortened(Dense(rows, rows[0].size()).plain(), digits)},
            lengths.norm()};
  }

 private:
  void set_reach(const Mode& reach) {
    transpose_.reset();
    coordinates_.emplace(weak_, reach, lower_, budget_);
    transpose_.emplace(weak_, derivative_, drifts_, *coordinates_, coordinates_->reach());
  }

  [[nodiscard]] Vector preconditioned(Vector point) const {
    point(transpose_->low()) = low_factors_->solve(point(transpose_->low()));
    return point;
  }

  [[nodiscard]] RecyclingGmres make_gmres() const {
    return {[this](const Vector& point) { return transpose_->times(preconditioned(point)); },
            transpose_->size(), budget_};
  }

  [[nodiscard]] Vector solve(RecyclingGmres& gmres, const Vector& values, double leftover) const {
    existence::require(values.size() == transpose_->low().size(),
                       "a mode lies on the cutoff; try a slightly different parameter");
    const std::optional<Vector> found = gmres.solve(transpose_->from_low(values), leftover / values.norm());
    existence::require(found.has_value(), nearly_singular);
    Vector adjoint = preconditioned(*found);
    existence::require(adjoint.norm() < 1e9, nearly_singular);
    return adjoint;
  }

  /// The norms of the image's parts beyond the reach along each axis.
  [[nodiscard]] std::array<double, 4> leftover_by_axis(const Vector& adjoint) const {
    const existence::Geometry& geometry = weak_.geometry();
    const Mode& reach = coordinates_->reach();
    const existence::Transpose whole(
        weak_, derivative_, drifts_, reach,
        add_modes(with_integrals(weak_, reach), reach_of(derivative_, geometry)));
    const Function image = whole(transpose_->function(adjoint), transpose_->speeds(adjoint)).first;
    const Coordinates all(weak_, reach_of(weak_, image), {}, budget_);
    std::array<double, 4> parts{};
    for (const std::size_t axis : geometry.axes) {
      Mode within = all.reach();
      within.at(axis) = reach.at(axis);
      Function beyond = cut_at(image, within, geometry);
      for (std::size_t p = 0; p < beyond.size(); ++p) {
        beyond[p] = beyond[p].resized(image[p].sizes);
        beyond[p].entries -= image[p].entries;
      }
      parts.at(axis) = all.values(beyond).entries.norm();
    }
    return parts;
  }

  const WeakForm& weak_;
  const existence::LowerNorm& lower_;
  const Budget& budget_;
  Bilinear derivative_;
  std::vector<Function> drifts_;
  std::optional<Coordinates> coordinates_;
  std::optional<TruncatedTranspose> transpose_;
  std::optional<lapack::Factors> low_factors_;
};

}  // namespace

double find_adjoints(const WeakForm& weak, const Function& state, const existence::Production& production,
                     existence::Certificate& certificate, const Budget& budget) {
  const existence::Split split(weak, production, certificate, with_integrals(weak, production.reach()),
                               budget);
  const Dense functionals = functionals_to_control(weak, split, budget);
  certificate.adjoints = {};
  if (functionals.rows() == 0) return existence::inverse_from(certificate.margin, 0, 0);
  AdjointSolver solver(weak, state, split.lower, certificate.production_reach, budget);
  // On average, a sum with random signs leaves as much as all its terms do together.
  std::mt19937 random(functionals.rows());
  for (int trial = 0; trial < 2; ++trial) {
    Vector signs(functionals.rows());
    for (double& sign : signs) sign = random() % 2 == 0 ? 1 : -1;
    solver.resolve(functionals.transpose() * signs);
  }
  auto [adjoints, length] = solver.solve_all(functionals);
  certificate.adjoints = std::move(adjoints);
  return existence::inverse_from(certificate.margin, length, truncation_leftover + krylov_leftover);
}

}  // namespace triad::proving
