#include <algorithm>
#include <numbers>

#include "nonlinear/tolerances.hpp"
#include "symmetry/moving_frame.hpp"

namespace triad {
namespace {

Slice slice_for(const Rotations& rotations, const Metric& metric, const Vector& state) {
  const auto amplitude = [&](const RotatingPair& pair) {
    return std::hypot(state[pair.cosine], state[pair.sine]) * metric.weights[pair.cosine];
  };
  Slice slice{{}, rotations.pairs(), {}};
  std::vector<RationalVector> spanned;
  while (!slice.zeros.empty()) {
    const double largest = amplitude(std::ranges::max(slice.zeros, {}, amplitude));
    if (!(largest > tolerance::vanishing_pair * metric.size(state))) break;
    const auto pivot = std::ranges::find_if(slice.zeros, [&](const RotatingPair& pair) {
      return amplitude(pair) >= tolerance::pivot_share * largest;
    });
    spanned.push_back(slice.pivots.emplace_back(*pivot).rates);
    slice.zeros.erase(pivot);
    const auto followers =
        std::stable_partition(slice.zeros.begin(), slice.zeros.end(),
                              [&](const RotatingPair& pair) { return !coordinates_in(spanned, pair.rates); });
    slice.followers.insert(slice.followers.end(), followers, slice.zeros.end());
    slice.zeros.erase(followers, slice.zeros.end());
  }
  return slice;
}

std::vector<Vector> in_doubles(const std::vector<RationalVector>& lists, double factor) {
  std::vector<Vector> rounded;
  for (const RationalVector& list : lists) {
    Vector& numbers = rounded.emplace_back();
    for (const Rational& number : list) numbers.push_back(factor * to_double(number));
  }
  return rounded;
}

}  // namespace

PhaseFixer::PhaseFixer(const Rotations& rotations, const Metric& metric, const Vector& state)
    : slice_(slice_for(rotations, metric, state)),
      weights_(in_doubles(slice_.weights(), 1)),
      residual_angles_(in_doubles(slice_.residual_turns(), std::numbers::pi)) {}

Vector PhaseFixer::angles_of(const Vector& state) const {
  Vector of_pivots;
  for (const RotatingPair& pivot : slice_.pivots)
    of_pivots.push_back(std::atan2(state[pivot.sine], state[pivot.cosine]));
  Vector angles;
  for (const Vector& weights : weights_) angles.push_back(weights.dot(of_pivots));
  return angles;
}

Vector PhaseFixer::fixed(const Vector& state) const {
  return slice_.turned(state, angles_of(state), turn_pair);
}

Vector PhaseFixer::aligned(const Vector& state, const Vector& target, const Metric& metric) const {
  const Vector angles = angles_of(state) - angles_of(target);
  std::vector<Vector> translates;
  translates.reserve(residual_angles_.size());
  for (const Vector& residual : residual_angles_)
    translates.push_back(slice_.turned(state, Vector(angles + residual), turn_pair));
  return *std::ranges::min_element(
      translates, {}, [&](const Vector& translate) { return metric.distance(target, translate); });
}

}  // namespace triad
