#include "linear/gmres.hpp"

#include <algorithm>

#include "linear/lapack.hpp"

namespace triad {
namespace {

constexpr std::size_t most_directions = 500;
constexpr std::size_t most_stored_numbers = 150'000'000;
/// A solve has stalled if a whole set of new directions leaves more than this share of the residual.
constexpr double stalled_share = 0.3;

}  // namespace

RecyclingGmres::RecyclingGmres(LinearMap times, std::size_t size, Budget budget)
    : times_(std::move(times)),
      budget_(std::move(budget)),
      capacity_(std::min({size, most_directions, most_stored_numbers / (2 * size)})),
      directions_(capacity_, size),
      images_(capacity_, size),
      triangle_(capacity_, capacity_) {}

bool RecyclingGmres::extend(const Vector& direction) {
  Vector image = times_(direction);
  const double length = image.norm();
  Vector along = lapack::remove_parts_along(images_, filled_, image);
  // Only heavy cancellation spoils the first pass.
  if (image.norm() < length / 100) along += lapack::remove_parts_along(images_, filled_, image);
  along.push_back(image.norm());
  if (!(along.back() > 1e-14 * length)) return false;
  triangle_.col(filled_).head(filled_ + 1) = along;
  directions_.row(filled_) = direction;
  images_.row(filled_++) = image / along.back();
  return true;
}

Vector RecyclingGmres::combination(const Vector& weights) const {
  const Vector of_directions =
      triangle_.topLeftCorner(filled_, filled_).triangularView<Eigen::Upper>().solve(weights);
  return directions_.topRows(filled_).transpose() * of_directions;
}

std::optional<Vector> RecyclingGmres::solve(const Vector& right, double accuracy) {
  const double aim = accuracy * right.norm();
  if (!std::isfinite(aim)) return std::nullopt;
  Vector solution(right.size());
  for (Vector residual = right;; residual = right - times_(solution)) {
    const bool is_fresh = filled_ == 0;
    const double first = residual.norm();
    Vector weights = lapack::remove_parts_along(images_, filled_, residual);
    double before = std::numeric_limits<double>::infinity();
    for (double length = residual.norm(); length > aim && filled_ < capacity_; length = residual.norm()) {
      budget_.check();
      // The residual is the better direction, unless it has hardly changed.
      if (!extend(length < 0.9 * before ? Vector(residual / length) : Vector(images_.row(filled_ - 1))))
        break;
      weights.push_back(images_.row(filled_ - 1).dot(residual));
      residual -= weights.back() * images_.row(filled_ - 1).transpose();
      before = length;
    }
    solution += combination(weights);
    if (residual.norm() <= aim) return solution;
    filled_ = 0;
    if (is_fresh && !((right - times_(solution)).norm() < stalled_share * first)) return std::nullopt;
  }
}

}  // namespace triad
