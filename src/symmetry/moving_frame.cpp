#include "symmetry/moving_frame.hpp"

#include <algorithm>

namespace triad {

using lapack::Vector;

Rotations::Rotations(const Discretisation& flow)
    : directions_(uniform_directions(flow, true)), pairs_(rotating_pairs(flow)), rates_(directions_.size()) {
  for (const RotatingPair& pair : pairs_) {
    for (std::size_t d = 0; d < rates_.size(); ++d) rates_[d].push_back(to_double(pair.rates[d]));
  }
}

Rotations::Frame Rotations::balance(const Vector& state, const newton::Metric& metric, Vector& rates) const {
  constexpr double negligible_motion = 1e-10;
  Frame frame{{}, Vector(directions_.size())};
  std::vector<Vector> combinations;  // Of the directions, for each tangent.
  for (std::size_t d = 0; d < directions_.size() && !pairs_.empty(); ++d) {
    Vector tangent(rates.size());
    Vector combination(directions_.size());
    combination[d] = 1;
    double fastest = 0;
    for (std::size_t p = 0; p < pairs_.size(); ++p) {
      tangent[pairs_[p].cosine] = rates_[d][p] * state[pairs_[p].sine];
      tangent[pairs_[p].sine] = -rates_[d][p] * state[pairs_[p].cosine];
      fastest = std::max(fastest, std::abs(rates_[d][p]));
    }
    for (std::size_t a = 0; a < frame.tangents.size(); ++a) {
      const double along = metric.dot(frame.tangents[a], tangent);
      tangent = lapack::moved(std::move(tangent), -along, frame.tangents[a]);
      combination = lapack::moved(std::move(combination), -along, combinations[a]);
    }
    const double length = metric.length(tangent);
    if (!(length > negligible_motion * fastest * metric.size(state))) continue;
    const Vector& unit = frame.tangents.emplace_back(lapack::scaled(std::move(tangent), 1 / length));
    combinations.push_back(lapack::scaled(std::move(combination), 1 / length));
    const double speed = -metric.dot(unit, rates);
    rates = lapack::moved(std::move(rates), speed, unit);
    frame.speeds = lapack::moved(std::move(frame.speeds), speed, combinations.back());
  }
  return frame;
}

Rotations::Frame Rotations::balance(const Vector& state, const newton::Metric& metric,
                                    Linearisation& rates) const {
  Frame frame = balance(state, metric, rates.values);
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    for (std::size_t p = 0; p < pairs_.size(); ++p) {
      rates.jacobian(pairs_[p].cosine, pairs_[p].sine) += frame.speeds[d] * rates_[d][p];
      rates.jacobian(pairs_[p].sine, pairs_[p].cosine) -= frame.speeds[d] * rates_[d][p];
    }
  }
  return frame;
}

std::optional<std::array<double, 4>> Rotations::drift(const System& equations, Vector point,
                                                      const newton::Metric& metric) const {
  if (pairs_.empty()) return std::nullopt;
  Vector rates = equations.values(point);
  const double motion = metric.length(rates);
  Vector rest = rates;
  const Frame frame = balance(point, metric, rest);
  // Against the rates of a state that is a little off, since a steady one has none.
  for (std::size_t j = 0; j < rates.size(); ++j) point[j] *= 1.01;
  const double noise = 1e-6 * metric.length(lapack::moved(std::move(rates), -1, equations.values(point)));
  if (motion <= noise || frame.tangents.empty()) return std::nullopt;
  std::array<double, 4> drift{};
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    for (std::size_t axis = 0; axis < drift.size(); ++axis)
      drift.at(axis) += frame.speeds[d] * to_double(directions_[d].at(axis));
  }
  return drift;
}

Vector MovingFrame::values(const Vector& point) const {
  Vector rates = rates_.values(point);
  rotations_.balance(point, metric_, rates);
  return rates;
}

Linearisation MovingFrame::at(const Vector& point) const {
  Linearisation here = rates_.at(point);
  const Rotations::Frame frame = rotations_.balance(point, metric_, here);
  const std::size_t count = here.values.size();
  for (const Vector& tangent : frame.tangents) {
    // The equation along the tangent is met by the drift. In its place, the step must have no part along it.
    Vector replaced(point.size());
    double typical_rate = std::numeric_limits<double>::min();
    for (std::size_t i = 0; i < count; ++i) {
      const double weight = tangent[i] * metric_.weights[i] * metric_.weights[i];
      replaced = lapack::moved(std::move(replaced), weight, lapack::row(here.jacobian, i));
      typical_rate += std::abs(here.jacobian(i, i)) / static_cast<double>(count);
    }
    for (std::size_t j = 0; j < count; ++j)
      replaced[j] += typical_rate * tangent[j] * metric_.weights[j] * metric_.weights[j];
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < point.size(); ++j) here.jacobian(i, j) -= tangent[i] * replaced[j];
    }
  }
  return here;
}

}  // namespace triad
