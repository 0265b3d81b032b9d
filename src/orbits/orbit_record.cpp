#include "orbits/orbit_record.hpp"

#include <numbers>

#include "linear/product_eigenvalues.hpp"
#include "orbits/floquet.hpp"

namespace triad {
namespace {

constexpr int instants_for_residual = 4;
constexpr std::size_t fewest_drawn_points = 96;

/// Those that two tolerances agree on and all that are not stable, without the ones of a system's
/// constraints.
Floquet multipliers_of(const ClosedTrack& closed, const OrbitSolver& solver, const Budget& budget) {
  constexpr double agreement = 1e-3;
  constexpr double loosest = 1e-9;
  const Loop& loop = closed.loop();
  const Dynamics& dynamics = solver.dynamics();
  if (!solver.has_matrices())
    return leading_multipliers(loop, *solver.rough_stepper(loop.nodes[0]), solver.group(), budget);
  const auto all_at = [&](double tolerance) {
    const Stepper stepper(dynamics.rates(), solver.group().metric(), dynamics.implicit_part(loop.nodes[0]),
                          tolerance, budget);
    return all_multipliers(loop, stepper, solver.group());
  };
  const double tolerance = std::min(closed.stepper().tolerance(), loosest);
  Floquet found = all_at(tolerance);
  Eigenvalues& values = found.multipliers;
  const auto outside = static_cast<std::size_t>(std::ranges::count_if(
      values, [](std::complex<double> value) { return std::abs(value) > 1 - agreement; }));
  const std::size_t sure = confirmed(values, all_at(100 * tolerance).multipliers, agreement).size();
  found.is_settled = found.is_settled && sure >= outside;
  values.resize(std::max(sure, outside));
  for (std::size_t left = dynamics.model().constraints(); left > 0; --left) {
    const auto own = std::ranges::find_if(values, [&](std::complex<double> value) {
      return std::abs(std::abs(value) * std::exp(loop.time) - 1) < agreement;
    });
    if (own != values.end()) values.erase(own);
  }
  return found;
}

Eigenvalues over_loops(const Floquet& found, std::size_t loops) {
  Eigenvalues powers(found.trivial, 1);
  for (const std::complex<double> value : found.multipliers) {
    std::complex<double>& power = powers.emplace_back(value);
    for (std::size_t k = 1; k < loops; ++k) power *= value;
  }
  sort_by_modulus(powers);
  return powers;
}

Relative relative_of(const Loop& loop, const FloatingModel& model, const StateGroup& group) {
  const StateSymmetry& symmetry = group.symmetries()[loop.closure.symmetry];
  Relative relative{loop.time};
  if (model.flow() == nullptr) {
    relative.flip.resize(model.size());
    relative.order.resize(model.size());
    for (std::size_t j = 0; j < model.size(); ++j) {
      relative.flip[symmetry.action[j].unknown] = symmetry.action[j].negated ? -1 : 1;
      relative.order[symmetry.action[j].unknown] = j;
    }
    return relative;
  }
  const FlowSpec& spec = model.flow()->spec;
  for (const std::size_t axis : spec.axes()) {
    double along = 0;
    for (std::size_t d = 0; d < loop.closure.shift.size(); ++d)
      along += loop.closure.shift[d] * to_double(group.rotations().directions()[d].at(axis));
    const double wavenumber = to_double(spec.wavenumbers.at(axis));
    const double period = wavenumber > 0 ? 2 * std::numbers::pi / wavenumber : 0;
    relative.flip.push_back(symmetry.flip.at(axis));
    relative.shift.push_back(
        period > 0
            ? std::remainder(symmetry.flip.at(axis) * along + symmetry.shift.at(axis) * period, period) + 0.0
            : 0);
  }
  relative.signs = symmetry.signs;
  return relative;
}

TimeSeries path_of(const ClosedTrack& closed, std::size_t loops, const Recorder& recorder) {
  constexpr std::size_t most_drawn_steps = 400;
  const Track& track = closed.track();
  const std::size_t stride = track.size() / most_drawn_steps + 1;
  const std::size_t parts = fewest_drawn_points / track.size() + 1;
  std::vector<std::pair<double, Vector>> points;
  for (std::size_t k = 0; k < track.steps.size(); k += stride) {
    for (std::size_t part = 0; part < parts; ++part) {
      const double time =
          track.times[k] + track.steps[k].length * static_cast<double>(part) / static_cast<double>(parts);
      points.emplace_back(time, track.at(closed.stepper(), time));
    }
  }
  TimeSeries path = recorder.empty_series();
  const double whole = static_cast<double>(loops) * closed.loop().time;
  for (std::size_t done = 0; done < loops; ++done) {
    for (auto& [time, state] : points) {
      recorder.append(path, time + static_cast<double>(done) * closed.loop().time, state);
      state = closed.group().moved_back(closed.loop().closure, state);
    }
  }
  recorder.append(path, whole, points[0].second);
  return path;
}

}  // namespace

Vector mean_along(const ClosedTrack& closed, std::size_t loops,
                  const std::function<Vector(const Vector&)>& read) {
  const Track& track = closed.track();
  Vector sum(read(track.states[0]).size());
  track.for_mean(closed.stepper(), [&](double /*time*/, double weight, Vector state) {
    for (std::size_t done = 0; done < loops;
         ++done, state = closed.group().moved_back(closed.loop().closure, state))
      sum += weight * read(state);
  });
  return sum / static_cast<double>(loops);
}

OrbitRecord::OrbitRecord(OrbitSolver::Solved solved, const OrbitSolver& solver, const Budget& budget)
    : closed(std::move(solved.closed)) {
  const FloatingModel& model = solver.dynamics().model();
  const Loop& loop = closed.loop();
  const std::optional<std::size_t> turns = closed.turns();
  const std::size_t loops = turns.value_or(1);
  if (turns) orbit.period = static_cast<double>(loops) * loop.time;
  orbit.uncertainty = static_cast<double>(loops) * solved.uncertainty;
  orbit.copies = closed.copies();

  const Floquet floquet = multipliers_of(closed, solver, budget);
  // The error of a multiplier near 1 can be the root of that of the steps.
  const double neutral = std::max(solver.has_matrices() ? 1e-7 : 1e-4, 100 * closed.stepper().tolerance());
  orbit.multipliers = over_loops(floquet, loops);
  orbit.leading_only = orbit.multipliers.size() + model.constraints() < model.size();
  orbit.unstable = static_cast<std::size_t>(std::ranges::count_if(
      floquet.multipliers, [&](std::complex<double> value) { return std::abs(value) > 1 + neutral; }));
  is_isolated = std::ranges::none_of(
      floquet.multipliers, [&](std::complex<double> value) { return std::abs(value - 1.0) < neutral; });
  has_settled_multipliers = floquet.is_settled;
  if (turns != 1) {
    orbit.relative = relative_of(loop, model, solver.group());
    orbit.relative->multipliers = over_loops(floquet, 1);
  }

  const Recorder recorder(model, {});
  orbit.path = path_of(closed, loops, recorder);
  const Vector means = mean_along(closed, turns.value_or(solver.group().order_of({loop.closure.symmetry})),
                                  [&](const Vector& state) { return recorder.read(state); });
  for (std::size_t k = 0; k < means.size(); ++k) orbit.means[orbit.path.names[k]] = means[k];

  start = model.describe_instant(loop.nodes[0], 0);
  for (int instant = 0; instant < instants_for_residual && model.flow() != nullptr; ++instant) {
    std::optional<Residual> own =
        model.residual(model.changing_state(closed.at(loop.time * instant / instants_for_residual)));
    if (own && (!residual || own->total > residual->total)) residual = std::move(own);
  }
  if (residual) orbit.residual = residual->total;
}

}  // namespace triad
