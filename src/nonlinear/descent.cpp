#include "nonlinear/descent.hpp"

#include <algorithm>
#include <vector>

namespace triad {

Descent::Descent(Gradient gradient, Metric metric, Singles start, std::size_t memory)
    : gradient_at_(std::move(gradient)),
      metric_(std::move(metric)),
      point_(std::move(start)),
      gradient_(gradient_at_(point_)),
      memory_(memory) {}

Singles Descent::direction() const {
  Singles move = -gradient_;
  std::vector<float> shares(secants_.size());
  for (std::size_t k = secants_.size(); k-- > 0;) {
    shares[k] = secants_[k].move.dot(move) / secants_[k].product;
    move -= shares[k] * secants_[k].change;
  }
  move = metric_(std::move(move));
  for (std::size_t k = 0; k < secants_.size(); ++k)
    move += (shares[k] - secants_[k].change.dot(move) / secants_[k].product) * secants_[k].move;
  return move;
}

void Descent::step() {
  constexpr int most_trials = 6;
  // The step is shortened only if it ends on a slope nearly as steep as the one it began on.
  constexpr float overshoot = 0.9F;
  Singles move = direction();
  float before = gradient_.dot(move);
  for (int trial = 1;; ++trial) {
    Singles next = point_ + move;
    Singles gradient = gradient_at_(next);
    ++evaluations_;
    const float after = gradient.dot(move);
    if (after > -overshoot * before && trial < most_trials) {
      const float share = std::clamp(before / (before - after), 0.1F, 0.5F);
      move *= share;
      before *= share;
      continue;
    }
    if (after > before) secants_.push_back({std::move(move), gradient - gradient_, after - before});
    if (secants_.size() > memory_) secants_.pop_front();
    point_ = std::move(next);
    gradient_ = std::move(gradient);
    return;
  }
}

}  // namespace triad
