#include "orbits/shooting.hpp"

#include "triad/error.hpp"

namespace triad {

namespace {

/// How fast the end of a passage moves on. Stiff rates magnify any error of the state, and a step does not.
Vector motion_after(const Stepper& stepper, const Metric& metric, const Passage& passage) {
  Vector rates = stepper.rates().values(passage.end);
  if (passage.steps.back().implicit_length == 0) return rates;
  const Step step = stepper.shortened(passage.steps.back(), passage.steps.back().length / 8);
  const Vector once = stepper.repeat(passage.end, {&step, 1});
  const Vector twice = stepper.repeat(once, {&step, 1});
  const Vector stepped = (twice - once) / step.length;
  return metric.length(rates - stepped) > metric.length(stepped) / 3 ? stepped : rates;
}

}  // namespace

LoopChart::LoopChart(Loop origin, const System& rates, const StateGroup& group)
    : origin_(std::move(origin)), group_(group) {
  const Metric& metric = group.metric();
  const Vector& first = origin_.nodes[0];
  const auto nodes = static_cast<double>(origin_.nodes.size());
  double size = 0;
  double speed = 0;
  for (const Vector& node : origin_.nodes) {
    size = std::max(size, metric.size(node));
    speed = std::max(speed, metric.length(group.without_drift(node, rates.values(node))));
  }
  extent_ = std::clamp(speed * origin_.time / 2, tolerance::same_root * size, size);
  units_ = extent_ * std::sqrt(nodes) * metric.weights.cwiseInverse();
  time_unit_ = std::min(origin_.time, nodes * extent_ / speed);
  Vector ignored(first.size());
  directions_ = group.rotations().balance(first, metric, ignored).directions;
  for (const std::size_t d : directions_)
    shift_units_.push_back(
        std::min(extent_ * std::sqrt(nodes) / metric.length(group.rotations().tangent(first, d)),
                 group.period_along(d)));
  origin_.closure.shift = origin_.closure.shift.resized(group.rotations().directions().size());
}

LoopChart::LoopChart(const Loop& like, double extent, const StateGroup& group)
    : origin_{std::vector(like.nodes.size(), Vector(like.nodes[0].size())),
              0,
              {like.closure.symmetry, Vector(group.rotations().directions().size())}},
      group_(group),
      extent_(extent),
      units_(extent * std::sqrt(static_cast<double>(like.nodes.size())) *
             group.metric().weights.cwiseInverse()),
      time_unit_(like.time) {
  // A mode comes with errors, which a translation moves even if it does not move the orbit.
  const Eigen::ArrayXd sizes = like.nodes[0].cwiseProduct(group.metric().weights).cwiseAbs();
  const Vector clear = (sizes > tolerance::symmetric_within * extent).select(like.nodes[0], 0);
  Vector ignored(units_.size());
  directions_ = group.rotations().balance(clear, group.metric(), ignored).directions;
  for (const std::size_t d : directions_)
    shift_units_.push_back(std::max(group.period_along(d) / 2, std::abs(like.closure.shift[d])));
}

Loop LoopChart::loop_at(const Vector& point) const {
  Loop loop = origin_;
  for (std::size_t k = 0; k < loop.nodes.size(); ++k)
    loop.nodes[k] += point.segment(k * units_.size(), units_.size()).cwiseProduct(units_);
  loop.time += time_unit_ * point[time_position()];
  for (std::size_t d = 0; d < directions_.size(); ++d)
    loop.closure.shift[directions_[d]] += shift_units_[d] * point[time_position() + 1 + d];
  return loop;
}

Vector LoopChart::point_of(const Loop& loop) const {
  Vector point(size());
  for (std::size_t k = 0; k < loop.nodes.size(); ++k)
    point.segment(k * units_.size(), units_.size()) =
        (loop.nodes[k] - origin_.nodes[k]).cwiseQuotient(units_);
  point[time_position()] = (loop.time - origin_.time) / time_unit_;
  for (std::size_t d = 0; d < directions_.size(); ++d)
    point[time_position() + 1 + d] =
        (loop.closure.shift[directions_[d]] - origin_.closure.shift[directions_[d]]) / shift_units_[d];
  return point;
}

Vector carried_change(const Stepper& stepper, const Metric& metric, const Vector& start,
                      const Passage& passage, const Vector& change) {
  constexpr double difference = 3e-8;
  const double length = metric.length(change);
  if (length == 0) return change;
  const double share = difference * metric.size(start) / length;
  return (stepper.repeat(start + share * change, passage.steps) - passage.end) / share;
}

std::vector<Passage> Shooting::passages(const Stepper& stepper, const Loop& loop) const {
  std::vector<Passage> all;
  for (const Vector& node : loop.nodes) {
    std::optional<Passage> passage =
        loop.time > 0 ? stepper.pass(node, loop.time / static_cast<double>(loop.nodes.size()), most_steps_)
                      : std::nullopt;
    if (!passage) return {};
    all.push_back(std::move(*passage));
  }
  return all;
}

Vector Shooting::gaps(const Loop& loop, std::span<const Passage> passages) const {
  if (passages.empty()) return Vector(chart_.size(), std::nan(""));
  const std::size_t count = chart_.units_.size();
  Vector all(chart_.size());
  for (std::size_t k = 0; k < passages.size(); ++k) {
    const bool is_last = k + 1 == passages.size();
    const Vector end = is_last ? chart_.group_.moved(loop.closure, passages[k].end) : passages[k].end;
    all.segment(k * count, count) = (end - loop.nodes[is_last ? 0 : k + 1]).cwiseQuotient(chart_.units_);
  }
  return all;
}

Vector Shooting::values(const Vector& point) const {
  const Loop loop = chart_.loop_at(point);
  return gaps(loop, passages(stepper_, loop));
}

Vector Shooting::change_with(const Stepper& other, const Vector& point) const {
  const Loop loop = chart_.loop_at(point);
  std::vector<Passage> ways = passages(rough_, loop);
  const Vector before = gaps(loop, ways);
  for (std::size_t k = 0; k < ways.size(); ++k) ways[k].end = other.repeat(loop.nodes[k], ways[k].steps);
  return gaps(loop, ways) - before;
}

Jacobian Shooting::along_nodes(const Loop& loop, std::vector<Passage> passages) const {
  const Vector& units = chart_.units_;
  const std::size_t count = units.size();
  const std::size_t nodes = loop.nodes.size();
  if (!has_matrix_) {
    const auto times = [this, loop, count, nodes, passages = std::move(passages)](const Vector& change) {
      Vector product(chart_.size());
      for (std::size_t k = 0; k < nodes; ++k) {
        Vector end = carried_change(rough_, chart_.group_.metric(), loop.nodes[k], passages[k],
                                    change.segment(k * count, count).cwiseProduct(chart_.units_));
        if (k + 1 == nodes) end = chart_.group_.moved(loop.closure, end);
        product.segment(k * count, count) =
            end.cwiseQuotient(chart_.units_) - change.segment((k + 1) % nodes * count, count);
      }
      return product;
    };
    return {chart_.size(), chart_.size(), times,
            [](const Vector& /*weights*/) -> Vector { throw Error("shooting has no transposed products"); }};
  }
  Dense matrix(chart_.size(), chart_.size());
  for (std::size_t k = 0; k < nodes; ++k) {
    Dense map = rough_.derivative(loop.nodes[k], passages[k].steps);
    for (std::size_t j = 0; j < count && k + 1 == nodes; ++j)
      map.col(j) = chart_.group_.moved(loop.closure, map.col(j));
    matrix.block(k * count, k * count, count, count) =
        units.cwiseInverse().asDiagonal() * map * units.asDiagonal();
    matrix.block(k * count, (k + 1) % nodes * count, count, count).diagonal().array() -= 1;
  }
  return matrix;
}

Linearisation Shooting::linearise(const Vector& point) const {
  const Loop loop = chart_.loop_at(point);
  const std::vector<Passage> ways = passages(rough_, loop);
  const std::size_t size = chart_.size();
  Vector values = &stepper_ == &rough_ || ways.empty() ? gaps(loop, ways) : this->values(point);
  if (values.hasNaN()) return {std::move(values), {size, size, std::identity(), std::identity()}};

  const Vector& units = chart_.units_;
  const Rotations& rotations = chart_.group_.rotations();
  const std::size_t last = loop.nodes.size() - 1;
  const auto part = [&](Vector& vector, std::size_t k) {
    return vector.segment(k * units.size(), units.size());
  };
  Jacobian jacobian = along_nodes(loop, ways);
  const auto border = [&](std::size_t position, const Vector& column, const Vector& motion) {
    jacobian.add_outer(column, Vector::Unit(size, position));
    jacobian.add_outer(Vector::Unit(size, position), motion.normalized());
  };

  Vector later(size);
  Vector onwards(size);
  const Vector closed = chart_.group_.moved(loop.closure, ways[last].end);
  for (std::size_t k = 0; k <= last; ++k) {
    const Vector motion = motion_after(rough_, chart_.group_.metric(), ways[k]);
    const Vector arriving = k == last ? chart_.group_.moved(loop.closure, motion) : motion;
    const std::size_t next = k == last ? 0 : k + 1;
    part(later, k) = arriving.cwiseQuotient(units);
    part(onwards, next) = chart_.group_.without_drift(loop.nodes[next], arriving).cwiseQuotient(units);
  }
  border(chart_.time_position(), chart_.time_unit_ / static_cast<double>(last + 1) * later, onwards);
  for (std::size_t d = 0; d < chart_.directions_.size(); ++d) {
    Vector further(size);
    Vector aside(size);
    part(further, last) =
        chart_.shift_units_[d] * rotations.tangent(closed, chart_.directions_[d]).cwiseQuotient(units);
    for (std::size_t k = 0; k <= last; ++k)
      part(aside, k) = rotations.tangent(loop.nodes[k], chart_.directions_[d]).cwiseQuotient(units);
    border(chart_.time_position() + 1 + d, further, aside);
  }
  return {std::move(values), std::move(jacobian)};
}

}  // namespace triad
