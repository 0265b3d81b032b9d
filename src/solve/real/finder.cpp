#include "solve/real/finder.hpp"

#include <cmath>
#include <random>

#include "support/parallel.hpp"

namespace triad::sos {
namespace {

/// Relative distances: within the first, points are one root; within the second, doubtful heights are one.
constexpr double same_point = 1e-9;
constexpr double same_height = 1e-3;
/// Rounding leaves this much in a class where a root vanishes.
constexpr double vanishing_share = 1e-12;

Vector random_start(const Geometry& geometry, const Vector& units, double radius, std::mt19937_64& random) {
  std::normal_distribution<double> normal;
  Vector point(units.size());
  for (double& coordinate : point) coordinate = normal(random);
  // The measure may say little of the sizes of the unknowns, and the coefficients more.
  if (random() % 4 == 0) {
    std::ranges::transform(point, units, point.begin(), std::multiplies());
    point = geometry.from_original(point);
  }
  // A root with more symmetry lies in a subspace, which Newton's method never leaves.
  const unsigned kept_sign = random() % 4 == 0 ? random() % (1U << most_generators) : 0;
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (std::popcount(geometry.classes()[j + 1] & kept_sign) % 2 == 1) point[j] = 0;
  }
  const double size = radius * std::pow(30, -std::uniform_real_distribution()(random));
  return lapack::scaled(point, size / std::max(lapack::norm(point), std::numeric_limits<double>::min()));
}

Vector without_noise(Vector point, const Classes& classes) {
  Vector squares(std::ranges::max(classes) + 1);
  for (std::size_t j = 0; j < point.size(); ++j) squares[classes[j + 1]] += point[j] * point[j];
  const double noise = vanishing_share * lapack::norm(point);
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (std::sqrt(squares[classes[j + 1]]) < noise) point[j] = 0;
  }
  return point;
}

}  // namespace

Finder::Finder(const Statement& statement, const Equations& equations, const Geometry& geometry)
    : geometry_(geometry), newton_(geometry.equations(), statement.unknowns) {
  const Scaling scaling(equations);
  for (std::size_t j = 0; j < statement.unknowns; ++j) units_.push_back(to_double(scaling.unit(j)));
  if (equations.is_square()) store_.emplace(equations, scaling, true);
}

void Finder::search(std::size_t starts, double radius, std::uint64_t seed, const Budget& budget) {
  std::vector<std::optional<Vector>> reached(starts);
  parallel_for(starts, budget, [&](std::size_t k) {
    std::mt19937_64 random(seed * starts + k);
    const Vector start = k == 0 ? Vector(units_.size()) : random_start(geometry_, units_, radius, random);
    reached[k] =
        newton_.converge(start, k == 0 ? radius : lapack::norm(start) / 2,
                         k % 8 == 1 ? QuadraticNewton::Steps::damped : QuadraticNewton::Steps::plain);
  });
  std::vector<Vector> points;
  for (std::optional<Vector>& point : reached) {
    if (point) points.push_back(std::move(*point));
  }
  add(points, budget);
}

bool Finder::is_known(const Vector& point) const {
  return std::ranges::any_of(points_, [&](const Vector& known) {
    return lapack::norm(lapack::moved(known, -1, point)) <= same_point * lapack::norm(point);
  });
}

bool Finder::add(const std::vector<Vector>& points, const Budget& budget) {
  const std::size_t before = points_.size() + doubtful_heights_.size();
  for (const Vector& point : points) {
    const double height = lapack::dot(point, point);
    const auto is_near = [&](double other) { return std::abs(other - height) <= same_height * height; };
    if (is_known(point)) continue;
    const bool doubted = std::ranges::any_of(doubtful_heights_, is_near);
    ComplexVector scaled;
    for (const double coordinate : geometry_.to_original(point))
      scaled.emplace_back(coordinate / units_[scaled.size()]);
    if (store_ && store_->absorb(scaled, !doubted, budget) == 0) {
      read_store();
    } else if (!doubted) {
      doubtful_heights_.push_back(height);
    }
  }
  return points_.size() + doubtful_heights_.size() > before;
}

void Finder::read_store() {
  if (!store_) return;
  const ComplexVector centres = store_->centres(false);
  points_.clear();
  for (std::size_t k = 0; k < store_->size(); ++k) {
    Vector x = units_;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] *= centres[k * x.size() + j].real();
    if (store_->roots()[k].real)
      points_.push_back(without_noise(geometry_.from_original(x), geometry_.classes()));
  }
}

std::vector<Root> Finder::roots() const {
  std::vector<Root> real;
  if (store_) std::ranges::copy_if(store_->roots(), std::back_inserter(real), &Root::real);
  return real;
}

}  // namespace triad::sos
