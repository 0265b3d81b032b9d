#include "orbits/closed_track.hpp"

#include <array>

namespace triad {

ClosedTrack::ClosedTrack(Loop loop, Track track, std::shared_ptr<const Stepper> stepper,
                         const StateGroup& group)
    : loop_(std::move(loop)),
      track_(std::move(track)),
      invariants_(track_.rows_of(std::bind_front(&StateGroup::invariants, &group))),
      spacings_(track_.size()),
      order_(group.order_of({loop_.closure.symmetry})),
      stepper_(std::move(stepper)),
      group_(&group) {
  double way = 0;
  double size = 0;
  for (std::size_t k = 1; k < track_.size(); ++k) {
    const Vector& state = track_.states[k];
    const double step = group.has_translations()
                            ? track_.steps[k - 1].length * group.metric().length(group.without_drift(
                                                               state, stepper_->rates().values(state)))
                            : group.metric().length(state - track_.states[k - 1]);
    spacings_[k - 1] = std::max(spacings_[k - 1], step);
    spacings_[k] = step;
    way += step;
    size = std::max(size, group.metric().size(state));
  }
  mean_speed_ = way / loop_.time;
  extent_ = way < tolerance::same_state * size ? 0 : std::min(way / 2, size);
}

std::optional<ClosedTrack> ClosedTrack::of(Loop loop, std::shared_ptr<const Stepper> stepper,
                                           const StateGroup& group, double extent) {
  // Newton's method also ends on steady and travelling states, which close after any time.
  constexpr double collapsed = 0.03;
  std::optional<Track> track = Track::around(*stepper, loop);
  if (!track) return std::nullopt;
  ClosedTrack closed(std::move(loop), std::move(*track), std::move(stepper), group);
  return closed.extent_ > collapsed * extent ? std::optional(std::move(closed)) : std::nullopt;
}

double ClosedTrack::resolution() const {
  return std::clamp(300 * stepper_->tolerance(), tolerance::same_state, 3e-3) * extent_;
}

Vector ClosedTrack::at(double time) const {
  const double loops = std::floor(time / loop_.time);
  Vector state = track_.at(*stepper_, time - loops * loop_.time);
  // After as many loops as the symmetry's order, only a shift is left.
  const auto order = static_cast<double>(order_);
  const double cycles = std::floor(loops / order);
  const auto after = [&](Vector moving, double count) {
    for (long k = 0; k < std::lround(count); ++k) moving = group_->moved_back(loop_.closure, moving);
    return moving;
  };
  if (cycles != 0 && group_->has_translations()) {
    const Motion cycle = group_->match(0, state, after(state, order)).motion;
    state = group_->rotations().shifted(state, cycles * cycle.shift);
  }
  return after(std::move(state), loops - cycles * order);
}

std::optional<double> ClosedTrack::passage_near(std::size_t sample, const Vector& state, std::size_t symmetry,
                                                double within) const {
  const Metric& metric = group_->metric();
  const double earliest = track_.times[sample > 0 ? sample - 1 : 0];
  const double latest = track_.times[std::min(sample + 1, track_.size() - 1)];
  double time = track_.times[sample];
  double before = 4 * spacings_[sample] + 2 * within;
  for (;;) {
    const Vector own = track_.at(*stepper_, time);
    const auto [motion, distance] = group_->match(symmetry, own, state);
    if (distance <= within) return time;
    if (!(distance < before / 2)) return std::nullopt;
    before = distance;
    const Vector placed = group_->moved(motion, own);
    const Vector heading = group_->without_drift(placed, stepper_->rates().values(placed));
    time = std::clamp(time + metric.dot(heading, state - placed) / metric.dot(heading, heading), earliest,
                      latest);
  }
}

bool ClosedTrack::runs_beside(const ClosedTrack& other, double lead, std::size_t symmetry,
                              double within) const {
  // Long orbits pass close to each other, so one state is not enough. Later ones can lag a little.
  constexpr int probes = 8;
  constexpr double lag = 10;
  // A probe that falls into a fast jump can lag by any distance.
  int misses = 0;
  for (int probe = 0; probe < probes && misses < 2; ++probe) {
    const double share = (probe + 0.4) / probes;
    const Vector own = at(lead + share * loop_.time);
    const double distance = group_->match(symmetry, own, other.at(share * other.loop_.time)).distance;
    if (distance <= lag * within) continue;
    misses += group_->metric().length(stepper_->rates().values(own)) > 10 * mean_speed_ ? 1 : 2;
  }
  return misses < 2;
}

bool ClosedTrack::follows(const ClosedTrack& other, std::size_t symmetry, double within) const {
  // A passage is not found at a sharp turn, so several are looked for.
  for (const double share : {0.0, 0.19, 0.62}) {
    const Vector state = other.at(share * other.loop_.time);
    const Vector invariants = group_->invariants(state);
    for (std::size_t k = 0; k < track_.size(); ++k) {
      if ((invariants_.row(k).transpose() - invariants).norm() > spacings_[k] + within) continue;
      const std::optional<double> time = passage_near(k, state, symmetry, within);
      if (time && runs_beside(other, *time - share * loop_.time, symmetry, within)) return true;
    }
  }
  return false;
}

bool ClosedTrack::holds(const ClosedTrack& other) const {
  const double within = std::max(resolution(), other.resolution());
  if (std::abs(loop_.time - other.loop_.time) > within / std::max(extent_, other.extent_) * loop_.time / 3)
    return false;
  for (std::size_t symmetry = 0; symmetry < group_->symmetries().size(); ++symmetry) {
    if (follows(other, symmetry, within)) return true;
  }
  return false;
}

std::optional<Loop> ClosedTrack::shorter_loop() const {
  constexpr int probes = 6;
  for (const int repeats : {2, 3, 5, 7, 11, 13, 17, 19, 23}) {
    const double time = loop_.time / repeats;
    const Vector end = track_.at(*stepper_, time);
    if ((group_->invariants(end) - invariants_.row(0).transpose()).norm() > resolution()) continue;
    const StateGroup::Match back = group_->nearest(end, loop_.nodes[0], resolution());
    bool repeats_itself = back.distance <= 2 * resolution();
    for (int probe = 1; probe <= probes && repeats_itself; ++probe) {
      const double from = (loop_.time - time) * probe / probes;
      repeats_itself = group_->metric().length(group_->moved(back.motion, track_.at(*stepper_, from + time)) -
                                               track_.at(*stepper_, from)) <= 3 * resolution();
    }
    if (!repeats_itself) continue;
    Loop shorter{{}, time, back.motion};
    for (std::size_t k = 0; k < loop_.nodes.size(); ++k)
      shorter.nodes.push_back(
          track_.at(*stepper_, time * static_cast<double>(k) / static_cast<double>(loop_.nodes.size())));
    return shorter;
  }
  return std::nullopt;
}

std::optional<std::size_t> ClosedTrack::turns() const {
  const std::size_t most = group_->has_translations() ? 12 : order_;
  Vector state = loop_.nodes[0];
  for (std::size_t count = 1; count <= most; ++count) {
    state = group_->moved(loop_.closure, state);
    if (group_->metric().length(state - loop_.nodes[0]) <= resolution()) return count;
  }
  return std::nullopt;
}

std::size_t ClosedTrack::copies() const {
  Indices keeping{loop_.closure.symmetry};
  for (std::size_t symmetry = 1; symmetry < group_->symmetries().size(); ++symmetry) {
    if (follows(*this, symmetry, resolution())) keeping.push_back(symmetry);
  }
  return group_->symmetries().size() / group_->order_of(keeping);
}

}  // namespace triad
