#include "orbits/track.hpp"

namespace triad {

Track Track::from(const Stepper& stepper, Vector start, double duration, std::size_t most_steps,
                  const std::function<bool(const Track&)>& goes_on) {
  constexpr double shortest_share = 1e-13;
  Track track{{0}, {start}, {}};
  Pace pace;
  while (track.duration() < duration && track.size() <= most_steps && (!goes_on || goes_on(track))) {
    const double room = duration - track.duration();
    const std::optional<Step> step = stepper.advance(start, pace, room, shortest_share * track.duration());
    if (!step) break;
    track.times.push_back(step->length == room ? duration : track.duration() + step->length);
    track.states.push_back(start);
    track.steps.push_back(*step);
  }
  return track;
}

std::optional<Track> Track::around(const Stepper& stepper, const Loop& loop) {
  const double duration = loop.time / static_cast<double>(loop.nodes.size());
  Track whole{{0}, {Vector()}, {}};
  for (const Vector& node : loop.nodes) {
    Track segment = from(stepper, node, duration, most_steps_of_a_segment);
    if (segment.duration() < duration) return std::nullopt;
    const double start = whole.duration();
    whole.states.back() = node;
    for (std::size_t k = 1; k < segment.size(); ++k) {
      whole.times.push_back(start + segment.times[k]);
      whole.states.push_back(std::move(segment.states[k]));
      whole.steps.push_back(segment.steps[k - 1]);
    }
  }
  return whole;
}

Vector Track::at(const Stepper& stepper, double time) const {
  if (time <= 0 || time >= duration()) return time <= 0 ? states.front() : states.back();
  const auto before = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin()) - 1;
  const double length = time - times[before];
  if (length == 0) return states[before];
  const Step step = stepper.shortened(steps[before], length);
  return stepper.repeat(states[before], {&step, 1});
}

void Track::for_mean(const Stepper& stepper,
                     const std::function<void(double, double, const Vector&)>& visit) const {
  // Lobatto's rule on four points of each step.
  const double inner = (1 - 1 / std::sqrt(5.0)) / 2;
  for (std::size_t k = 0; k < size(); ++k) {
    const double before = k > 0 ? steps[k - 1].length : 0;
    const double after = k < steps.size() ? steps[k].length : 0;
    visit(times[k], (before + after) / 12 / duration(), states[k]);
    for (const double time : {times[k] + inner * after, times[k] + (1 - inner) * after}) {
      if (after > 0) visit(time, 5 * after / 12 / duration(), at(stepper, time));
    }
  }
}

Dense Track::rows_of(const std::function<Vector(const Vector&)>& read) const {
  Dense rows(size(), read(states[0]).size());
  for (std::size_t k = 0; k < size(); ++k) rows.row(k) = read(states[k]);
  return rows;
}

Loop on_slow_nodes(const Loop& loop, const Stepper& stepper, const Metric& metric) {
  constexpr double fast = 20;
  const auto speeds_of = [&](const Loop& one) {
    Vector speeds;
    for (const Vector& node : one.nodes) speeds.push_back(metric.length(stepper.rates().values(node)));
    std::ranges::sort(speeds);
    return speeds;
  };
  const Vector speeds = speeds_of(loop);
  Loop best = loop;
  double fastest = speeds.back();
  for (const double share : {0.5, 0.23, 0.77}) {
    if (fastest <= fast * speeds[speeds.size() / 2]) break;
    Loop later = loop;
    for (Vector& node : later.nodes) {
      std::optional<Passage> passage = stepper.pass(
          node, share * loop.time / static_cast<double>(loop.nodes.size()), most_steps_of_a_segment);
      if (!passage) return best;
      node = std::move(passage->end);
    }
    if (const double own = speeds_of(later).back(); own < fastest)
      std::tie(fastest, best) = std::pair(own, std::move(later));
  }
  return best;
}

}  // namespace triad
