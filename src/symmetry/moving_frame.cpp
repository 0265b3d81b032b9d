#include "symmetry/moving_frame.hpp"

#include <algorithm>

#include "nonlinear/tolerances.hpp"

namespace triad {

Rotations::Rotations(const Discretisation& flow)
    : directions_(uniform_directions(flow, true)), pairs_(rotating_pairs(flow)), rates_(directions_.size()) {
  for (const RotatingPair& pair : pairs_) {
    for (std::size_t d = 0; d < rates_.size(); ++d) rates_[d].push_back(to_double(pair.rates[d]));
  }
}

Vector Rotations::shifted(Vector state, const Vector& shift) const {
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    double angle = 0;
    for (std::size_t d = 0; d < shift.size(); ++d) angle += shift[d] * rates_[d][p];
    if (angle != 0) turn_pair(state[pairs_[p].cosine], state[pairs_[p].sine], angle);
  }
  return state;
}

Vector Rotations::tangent(const Vector& state, std::size_t direction) const {
  Vector along(state.size());
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    along[pairs_[p].cosine] = rates_[direction][p] * state[pairs_[p].sine];
    along[pairs_[p].sine] = -rates_[direction][p] * state[pairs_[p].cosine];
  }
  return along;
}

Rotations::Frame Rotations::balance(const Vector& state, const Metric& metric, Vector& rates) const {
  Frame frame{{}, Vector(directions_.size())};
  std::vector<Vector> combinations;  // Each tangent is this combination of the directions.
  for (std::size_t d = 0; d < directions_.size() && !pairs_.empty(); ++d) {
    Vector tangent = this->tangent(state, d).resized(rates.size());
    Vector combination = Vector::Unit(directions_.size(), d);
    const double fastest = rates_[d].cwiseAbs().maxCoeff();
    for (std::size_t a = 0; a < frame.tangents.size(); ++a) {
      const double along = metric.dot(frame.tangents[a], tangent);
      tangent -= along * frame.tangents[a];
      combination -= along * combinations[a];
    }
    const double length = metric.length(tangent);
    if (!(length > tolerance::negligible_motion * fastest * metric.size(state))) continue;
    const Vector& unit = frame.tangents.emplace_back(tangent / length);
    combinations.emplace_back(combination / length);
    frame.directions.push_back(d);
    const double speed = -metric.dot(unit, rates);
    rates += speed * unit;
    frame.speeds += speed * combinations.back();
  }
  return frame;
}

Rotations::Frame Rotations::balance(const Vector& state, const Metric& metric, Linearisation& rates) const {
  Frame frame = balance(state, metric, rates.values);
  rates.jacobian.add(turning(frame.speeds));
  return frame;
}

std::vector<Jacobian::Entry> Rotations::turning(const Vector& speeds) const {
  std::vector<Jacobian::Entry> entries;
  for (std::size_t p = 0; p < pairs_.size(); ++p) {
    double rate = 0;
    for (std::size_t d = 0; d < directions_.size(); ++d) rate += speeds[d] * rates_[d][p];
    entries.insert(entries.end(),
                   {{pairs_[p].cosine, pairs_[p].sine, rate}, {pairs_[p].sine, pairs_[p].cosine, -rate}});
  }
  return entries;
}

std::optional<std::array<double, 4>> Rotations::drift(const System& equations, Vector point,
                                                      const Metric& metric) const {
  if (pairs_.empty()) return std::nullopt;
  Vector rates = equations.values(point);
  const double motion = metric.length(rates);
  Vector rest = rates;
  const Frame frame = balance(point, metric, rest);
  // A steady state has no rates, so they are compared with those of a state that is a little off.
  point.head(rates.size()) *= 1.01;
  const double noise = tolerance::negligible_drift * metric.length(rates - equations.values(point));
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

Linearisation MovingFrame::linearise(const Vector& point) const {
  Linearisation here = rates_.linearise(point);
  const Rotations::Frame frame = rotations_.balance(point, metric_, here);
  if (frame.tangents.empty()) return here;
  const Vector& weights = metric_.weights;
  const double typical_rate = here.jacobian.row_sizes(Vector(weights.cwiseInverse()).resized(point.size()))
                                  .cwiseProduct(weights)
                                  .mean() +
                              std::numeric_limits<double>::min();
  for (const Vector& tangent : frame.tangents) {
    // The equation along the tangent is met by the drift. In its place, the step must have no part along it.
    const Vector dual = tangent.cwiseProduct(weights.cwiseAbs2());
    here.jacobian.add_outer(-tangent,
                            here.jacobian.transposed_times(dual) + typical_rate * dual.resized(point.size()));
  }
  return here;
}

}  // namespace triad
