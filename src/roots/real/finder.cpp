#include "roots/real/finder.hpp"

#include <cmath>

namespace triad::sos {
namespace {

/// Relative distances: within the first, points are one root; within the second, doubtful heights are one.
constexpr double same_point = 1e-9;
constexpr double same_height = 1e-3;
/// Rounding leaves this much in a class where a root vanishes.
constexpr double vanishing_share = 1e-12;

Vector without_noise(Vector point, const Classes& classes) {
  Vector squares(std::ranges::max(classes) + 1);
  for (std::size_t j = 0; j < point.size(); ++j) squares[classes[j + 1]] += point[j] * point[j];
  const double noise = vanishing_share * point.norm();
  for (std::size_t j = 0; j < point.size(); ++j) {
    if (std::sqrt(squares[classes[j + 1]]) < noise) point[j] = 0;
  }
  return point;
}

}  // namespace

Finder::Finder(const Restated& restated, const Equations& equations, const Geometry& geometry)
    : geometry_(geometry), names_(std::span(restated.images()).subspan(equations.unknowns)) {
  const Scaling scaling(equations);
  for (std::size_t j = 0; j < equations.unknowns; ++j) units_.push_back(to_double(scaling.unit(j)));
  if (equations.is_square()) store_.emplace(equations, scaling, true);
}

Vector Finder::point_of(const Vector& unknowns) const {
  constexpr Precision precision = 64;
  Box exact;
  for (const double value : unknowns) exact.emplace_back(std::complex(value), precision);
  Vector all = unknowns;
  for (const Polynomial& name : names_)
    all.push_back(evaluate(name, exact, precision).approximation().real());
  return geometry_.from_original(all);
}

bool Finder::is_known(const Vector& point) const {
  return std::ranges::any_of(
      points_, [&](const Vector& known) { return (known - point).norm() <= same_point * point.norm(); });
}

bool Finder::add(const std::vector<Vector>& points, const Budget& budget) {
  const std::size_t before = points_.size() + doubtful_heights_.size();
  for (const Vector& point : points) {
    const double height = point.squaredNorm();
    const auto is_near = [&](double other) { return std::abs(other - height) <= same_height * height; };
    if (is_known(point)) continue;
    const bool doubted = std::ranges::any_of(doubtful_heights_, is_near);
    ComplexVector scaled;
    for (const double coordinate : unknowns_of(point))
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
  const ComplexVector centres = store_->centres();
  points_.clear();
  for (std::size_t k = 0; k < store_->size(); ++k) {
    Vector x = units_;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] *= centres[k * x.size() + j].real();
    if (store_->roots()[k].real) points_.push_back(without_noise(point_of(x), geometry_.classes()));
  }
}

std::vector<Root> Finder::roots() const {
  std::vector<Root> real;
  if (store_) std::ranges::copy_if(store_->roots(), std::back_inserter(real), &Root::real);
  return real;
}

}  // namespace triad::sos
