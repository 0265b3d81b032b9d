#include "roots/real/attempt.hpp"

#include <cmath>

#include <random>

#include "nonlinear/newton.hpp"

namespace triad::sos {
namespace {

/// Before this step the moments say little of where a root might be.
constexpr unsigned first_telling_step = 3;
/// Points nearer than this, in the frame, are taken for the same root.
constexpr double same_root = 1e-6;
/// A double root is reached to the square root of the rounding error.
constexpr NewtonOptions candidate_accuracy{1e-7, 40};
constexpr double candidate_residual = 1e-12;

/// Each is divided by the sum of its coefficients' moduli, as least squares need.
PolynomialMap equations_of(const Setting& setting) {
  std::vector<Polynomial> equations;
  for (const Dense& form : setting.equations) {
    if (!form.allFinite()) throw lapack::Breakdown();
    equations.push_back(polynomial_of(form / std::max(form.lpNorm<1>(), std::numeric_limits<double>::min())));
  }
  return PolynomialMap(std::move(equations));
}

/// Points with the given means of zz', each of its principal parts taken with a random sign.
std::vector<Vector> draw_points(const Dense& mean, const Classes& classes, std::size_t count,
                                std::mt19937_64& random) {
  // Equal eigenvalues of different classes must not mix, so each class is diagonalised alone.
  std::vector<Vector> parts;
  for (unsigned own_class = 0; own_class <= std::ranges::max(classes); ++own_class) {
    Dense spread(mean.rows(), mean.rows());
    for (std::size_t a = 0; a < mean.rows(); ++a) {
      for (std::size_t b = 0; b < mean.rows() && classes[a] == own_class; ++b)
        spread(a, b) = mean(a, b) - mean(0, a) * mean(0, b);
    }
    const auto [values, vectors] = lapack::eigensystem(spread);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] > 0) parts.emplace_back(std::sqrt(values[k]) * vectors.row(k).tail(values.size() - 1));
    }
  }
  std::vector<Vector> points(count, mean.row(0).tail(mean.rows() - 1));
  for (Vector& point : points) {
    for (const Vector& part : parts) point += (random() % 2 == 0 ? 1 : -1) * part;
  }
  return points;
}

bool is_new_inside(const Setting& setting, const std::vector<Vector>& others, const Vector& point) {
  const auto is_same = [&](const Vector& root) { return (root - point).norm() < same_root; };
  return std::ranges::all_of(setting.constraints,
                             [&](const Dense& form) { return value_at(form, point) > 0; }) &&
         std::ranges::none_of(setting.roots, is_same) && std::ranges::none_of(others, is_same);
}

}  // namespace

Attempt::Attempt(Setting setting, const std::vector<Dense>& state)
    : setting_(std::move(setting)),
      equations_(equations_of(setting_)),
      solver_(setting_.frame.size() > 0 ? first_order_solver(setting_) : interior_point_solver(setting_)) {
  const auto is_like = [](const Dense& a, const Dense& b) {
    return a.rows() == b.rows() && a.columns() == b.columns();
  };
  if (!state.empty() && std::ranges::equal(state, solver_->state(), is_like)) solver_->restore(state);
}

std::optional<Outcome> Attempt::advance(const Budget& budget) {
  try {
    if (std::optional<Identity> identity = solver_->step(budget)) return success(std::move(*identity));
    if (solver_->is_hopeless()) return failure(true);
  } catch (const lapack::Breakdown&) {
    return failure(true);
  }
  if (solver_->steps() < first_telling_step) return std::nullopt;
  Outcome early = failure(false);
  return early.new_roots.empty() ? std::nullopt : std::optional(std::move(early));
}

Outcome Attempt::success(Identity identity) const {
  if (!setting_.roots.empty()) {
    identity.centre = setting_.roots[0].list();
    identity.mirrors = mirrors_of(setting_);
  }
  return {std::move(identity), {}, {}, {}};
}

Outcome Attempt::failure(bool thorough) const {
  Outcome outcome{std::nullopt, {}, solver_->obstacle(thorough), solver_->frame()};
  if (!outcome.obstacle.mean.allFinite()) return {};
  std::mt19937_64 random(setting_.seed + solver_->steps());
  // A few hundredths of the cost of a step.
  const std::size_t draws = (thorough ? 32 : 2) + setting_.classes.size() / 16;
  for (const Vector& start : draw_points(outcome.obstacle.mean, setting_.classes, draws, random)) {
    // Plain steps go far, and damped ones also reach singular roots. Either gives candidates, to be
    // certified.
    const bool is_plain = random() % 2 == 0 && setting_.equations.size() == start.size();
    const NewtonMethod method{
        .globalisation = is_plain ? Globalisation::trust_region : Globalisation::levenberg_marquardt,
        .options = candidate_accuracy,
        .damping = 1,
        .residual_tolerance = candidate_residual};
    const NewtonResult root = newton(equations_, start, {Vector(start.size(), 1)}, method, {});
    if (root.found() && is_new_inside(setting_, outcome.new_roots, root.point))
      outcome.new_roots.push_back(root.point);
  }
  return outcome;
}

}  // namespace triad::sos
