#include "analysis/search/phase_fixer.hpp"

#include <algorithm>
#include <numbers>

namespace triad {
namespace {

using lapack::Vector;

Slice slice_for(const FloatingModel& model, const Vector& state) {
  constexpr double vanishing_share = 1e-9;
  constexpr double small_share = 1e-2;
  const newton::Metric& metric = model.metric();
  const auto amplitude = [&](const RotatingPair& pair) {
    return std::hypot(state[pair.cosine], state[pair.sine]) * metric.weights[pair.cosine];
  };
  Slice slice{{}, model.rotations().pairs(), {}};
  std::vector<RationalVector> spanned;
  while (!slice.zeros.empty()) {
    const double largest = amplitude(std::ranges::max(slice.zeros, {}, amplitude));
    if (!(largest > vanishing_share * metric.size(state))) break;
    const auto pivot = std::ranges::find_if(
        slice.zeros, [&](const RotatingPair& pair) { return amplitude(pair) >= small_share * largest; });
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

PhaseFixer::PhaseFixer(const FloatingModel& model, const Vector& state)
    : slice_(slice_for(model, state)),
      weights_(in_doubles(slice_.weights(), 1)),
      residual_angles_(in_doubles(slice_.residual_turns(), std::numbers::pi)) {}

Vector PhaseFixer::fixed(const Vector& state) const {
  Vector of_pivots;
  for (const RotatingPair& pivot : slice_.pivots)
    of_pivots.push_back(std::atan2(state[pivot.sine], state[pivot.cosine]));
  Vector angles;
  for (const Vector& weights : weights_) angles.push_back(lapack::dot(weights, of_pivots));
  return slice_.turned(state, angles, turn_pair);
}

bool PhaseFixer::reaches(const Vector& state, const Vector& target, const newton::Metric& metric,
                         double distance) const {
  const Vector in_slice = fixed(state);
  return std::ranges::any_of(residual_angles_, [&](const Vector& angles) {
    return metric.distance(target, slice_.turned(in_slice, angles, turn_pair)) < distance;
  });
}

}  // namespace triad
