#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "triad/solve.hpp"

// Time stepping in floating point (docs/time.md). Nothing here is certified.
#pragma GCC visibility push(default)

namespace triad {

/// Quantities along a trajectory.
struct TimeSeries {
  std::vector<double> times;
  /// The quantities of a flow and any unknowns that were asked for, or the variables of a `system`.
  std::vector<std::string> names;
  /// For each name, its value at each time.
  std::vector<std::vector<double>> values;
};

struct SimulateOptions {
  /// The run goes from 0 to this time.
  double time = 0;
  /// The error allowed in a step, as a share of the state.
  double tolerance = 1e-8;
  /// The norm of a smooth random change of the start: its root mean square, or Euclid's for a `system`.
  double perturb = 0;
  std::uint64_t seed = 0;
  /// The time between entries of the series. By default they are at the steps, up to 10,000 of them.
  std::optional<double> interval;
  /// The time between snapshots. By default there are none.
  std::optional<double> snapshot_interval;
  /// Unknowns of a flow that get a series too.
  std::vector<std::string> record;
  /// Whether a brief search fills `Simulation::steady`.
  bool lists_steady_states = false;
  /// A file in which progress is kept. A run with the same start goes on from it, also to a later time.
  std::optional<std::filesystem::path> checkpoint;
  Limits limits;
};

struct Simulation {
  TimeSeries series;
  /// It has one solution: the last state, with its `time`.
  Result final;
  Result snapshots;
  /// The steady and travelling states that are known, for comparison.
  Result steady;
  /// Set if the state ran to infinity, at about this time. The last state is from before it.
  std::optional<double> blow_up;
  /// Whether a limit ended the run early.
  bool stopped = false;
  std::size_t steps = 0;
  double tolerance = 0;
  std::vector<std::string> warnings;
};

/// Integrates from a guess, which is read as `linear_stability` reads it. The default is rest.
/// At a limit it throws `LimitError`: a `Stopped<Simulation>` once the steps have begun.
[[nodiscard]] Simulation simulate(const Problem& problem, const SimulateOptions& options,
                                  const Solution& start = {});
/// The same from one state of a result, at the larger of its truncation and the problem's.
[[nodiscard]] Simulation simulate_saved(const Problem& problem, const Result& saved, std::size_t position,
                                        const SimulateOptions& options);
/// Reads the files that `read_states` reads, but leaves a field or an instant as it is.
[[nodiscard]] Result read_instants(const Problem& problem, const std::filesystem::path& file,
                                   const Limits& limits = {});

}  // namespace triad

#pragma GCC visibility pop
