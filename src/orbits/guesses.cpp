#include "orbits/guesses.hpp"

#include <numbers>

namespace triad {
namespace {

/// With a smaller miss than this, the trajectory has settled on the orbit.
constexpr double settled_miss = 3e-3;

struct Recurrence {
  double start;
  double time;
  std::size_t symmetry;
  double miss;
  double rank = 0;
};

std::vector<Vector> nodes_along(const std::function<Vector(double)>& path, double time, std::size_t count) {
  std::vector<Vector> nodes;
  for (std::size_t k = 0; k < count; ++k)
    nodes.push_back(path(time * static_cast<double>(k) / static_cast<double>(count)));
  return nodes;
}

/// The time near a sample at which the track, after a symmetry, comes nearest to a state, and how near.
std::pair<double, double> nearest_passage(const Track& track, std::size_t sample, const Vector& state,
                                          std::size_t symmetry, const StateGroup& group) {
  const Metric& metric = group.metric();
  const Motion motion = group.match(symmetry, track.states[sample], state).motion;
  const Vector placed = group.moved(motion, track.states[sample]);
  const Vector heading =
      group.without_drift(placed, group.moved(motion, track.states[sample + 1] - track.states[sample - 1]));
  const double share =
      std::clamp(metric.dot(heading, state - placed) / (metric.dot(heading, heading) + 1e-300), -0.5, 0.5);
  return {track.times[sample] + share * (track.times[sample + 1] - track.times[sample - 1]),
          metric.length(placed + share * heading - state)};
}

void add_recurrences(const Track& track, const Dense& moduli, std::size_t start, const PeriodBound& bound,
                     std::vector<Recurrence>& found) {
  const StateGroup& group = bound.group;
  const auto apart = [&](std::size_t k) { return (moduli.row(k) - moduli.row(start)).norm(); };
  double furthest = 0;
  double before = 0;
  double here = 0;
  for (std::size_t k = start;
       k + 1 < track.size() && track.times[k] - track.times[start] < bound.longest_guess(); ++k) {
    const double next = apart(k + 1);
    furthest = std::max(furthest, here);
    const bool is_near = here < before && here <= next &&
                         here < widest_miss * furthest + (next + before) / 2 - here &&
                         furthest > 1e-4 * group.metric().size(track.states[k]);
    std::optional<Recurrence> best;
    for (std::size_t symmetry = 0; is_near && symmetry < group.symmetries().size(); ++symmetry) {
      if (bound.span(track.times[k] - track.times[start], symmetry) > bound.longest_guess()) continue;
      const auto [end, distance] = nearest_passage(track, k, track.states[start], symmetry, group);
      const double miss = distance / furthest;
      if (miss < (best ? best->miss - settled_miss : widest_miss))
        best = {track.times[start], end - track.times[start], symmetry, miss};
    }
    if (best) found.push_back(*best);
    before = std::exchange(here, next);
  }
}

/// They start at some of the first states of the track.
std::vector<Recurrence> recurrences_in(const Track& track, std::size_t first_states, std::size_t most_starts,
                                       const PeriodBound& bound) {
  const Dense moduli = track.rows_of(std::bind_front(&StateGroup::moduli, &bound.group));
  std::vector<Recurrence> found;
  for (std::size_t start = 0; start < first_states; start += first_states / most_starts + 1)
    add_recurrences(track, moduli, start, bound, found);
  return found;
}

std::vector<Loop> best_loops(std::vector<Recurrence> found, const Track& track, const Stepper& stepper,
                             const PeriodBound& bound, const GuessChoice& choice) {
  // Of a settled trajectory, the shortest recurrence is the orbit, and the others repeat it.
  const auto is_settled = [](const Recurrence& own) { return own.miss < settled_miss; };
  const bool has_settled = 10 * std::ranges::count_if(found, is_settled) > std::ssize(found);
  for (Recurrence& own : found)
    own.rank = has_settled && is_settled(own) ? -1 / own.time : choice.rank(own.time, own.miss);
  std::ranges::stable_sort(found, {}, &Recurrence::rank);

  std::vector<Recurrence> kept;
  std::vector<Loop> loops;
  for (const Recurrence& own : found) {
    const auto covers = [&](const Recurrence& other) {
      const double repeats = std::max(std::round(own.time / other.time), 1.0);
      if (other.miss < settled_miss && own.start > other.start - bound.longest &&
          own.miss < 10 * settled_miss && std::abs(own.time / other.time - repeats) < 0.02 * repeats)
        return true;
      return std::abs(own.time / other.time - 1) < 0.06 && std::abs(own.start - other.start) < own.time;
    };
    if (loops.size() == choice.most) break;
    if (std::ranges::any_of(kept, covers)) continue;
    kept.push_back(own);
    const auto path = [&](double time) { return track.at(stepper, own.start + time); };
    loops.push_back({nodes_along(path, own.time, choice.nodes), own.time,
                     bound.group.match(own.symmetry, path(own.time), path(0)).motion, 1, own.miss});
  }
  return loops;
}

}  // namespace

Loop loop_along(const std::function<Vector(double)>& path, double time, const StateGroup& group,
                std::size_t nodes) {
  Loop loop{nodes_along(path, time, nodes), time, {}};
  loop.closure = group
                     .nearest(path(time), loop.nodes[0],
                              tolerance::symmetric_within * group.metric().size(loop.nodes[0]))
                     .motion;
  return loop;
}

std::vector<Loop> recurrences(const Track& track, const Stepper& stepper, const PeriodBound& bound,
                              const GuessChoice& choice) {
  constexpr std::size_t most_starts = 600;
  return best_loops(recurrences_in(track, track.size(), most_starts, bound), track, stepper, bound, choice);
}

std::vector<Loop> variations(const ClosedTrack& orbit, const PeriodBound& bound, const GuessChoice& choice) {
  constexpr std::size_t most_starts = 60;
  Track longer = orbit.track();
  for (std::size_t k = 1; longer.duration() < orbit.loop().time + bound.longest_guess(); ++k) {
    longer.times.push_back(longer.times[k] + orbit.loop().time);
    longer.states.push_back(bound.group.moved_back(orbit.loop().closure, longer.states[k]));
    longer.steps.push_back(longer.steps[k - 1]);
  }
  std::vector<Recurrence> found = recurrences_in(longer, orbit.track().size(), most_starts, bound);
  std::erase_if(found, [&](const Recurrence& own) {
    return std::abs(std::remainder(own.time, orbit.loop().time)) < 0.03 * orbit.loop().time;
  });
  return best_loops(std::move(found), longer, orbit.stepper(), bound, choice);
}

Loop joined_loops(const ClosedTrack& first, const ClosedTrack& second, std::size_t nodes,
                  std::mt19937_64& random) {
  // The closest of only a few, so that the same two are joined in several ways.
  constexpr int tries = 4;
  const StateGroup& group = first.group();
  double nearest = std::numeric_limits<double>::infinity();
  double leaving = 0;
  double entering = 0;
  for (int attempt = 0; attempt < tries; ++attempt) {
    const std::size_t own = random() % first.track().size();
    Eigen::Index other = 0;
    (second.invariants().rowwise() - first.invariants().row(own)).rowwise().squaredNorm().minCoeff(&other);
    const double distance =
        group.nearest(second.track().states[other], first.track().states[own], 0).distance;
    if (distance < nearest)
      std::tie(nearest, leaving, entering) =
          std::tuple(distance, first.track().times[own], second.track().times[other]);
  }
  const double change = first.loop().time;
  const Motion joint = group.nearest(second.at(entering), first.at(leaving + change), 0).motion;
  const auto path = [&](double time) {
    return time < change ? first.at(leaving + time) : group.moved(joint, second.at(entering + time - change));
  };
  return loop_along(path, change + second.loop().time, group, nodes);
}

Loop loop_of_form(const HopfForm& form, double amplitude, const StateGroup& group, std::size_t nodes) {
  const double frequency = std::max(form.eigenvalue.imag() + form.cubic.imag() * amplitude * amplitude,
                                    form.eigenvalue.imag() / 2);
  const double time = 2 * std::numbers::pi / frequency;
  const auto path = [&](double now) {
    return group.rotations().shifted(form.state(amplitude, frequency * now), -now * form.speeds);
  };
  return {nodes_along(path, time, nodes), time, {0, time * form.speeds}};
}

std::optional<Loop> loop_of_form(const HopfForm& form, const StateGroup& group, std::size_t nodes) {
  const double amplitude = std::sqrt(-form.eigenvalue.real() / form.cubic.real());
  // The part of second order must not outgrow the first.
  if (!form.is_supercritical() ||
      !(amplitude * group.metric().length(form.mean) < 4 * group.metric().length(form.mode.cwiseAbs()) &&
        amplitude > 0))
    return std::nullopt;
  return loop_of_form(form, amplitude, group, nodes);
}

}  // namespace triad
