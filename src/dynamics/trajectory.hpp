#pragma once

#include "dynamics/dynamics.hpp"

namespace triad {

/// One run of time stepping, with its records.
class Trajectory {
 public:
  /// All must outlive it.
  Trajectory(const Dynamics& dynamics, Vector start, const SimulateOptions& options, const Budget& budget);

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] bool is_over() const { return time_ >= options_.time || has_blown_up_; }
  void step();

  /// Tells the runs of one checkpoint apart. It does not depend on their last time.
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] std::string saved() const;
  /// Returns false, having done nothing, if the saved run went beyond this one's end.
  bool restore(const std::string& text);

  /// What is known so far.
  [[nodiscard]] Simulation result() const;

 private:
  /// The time of the next of some evenly spaced records, after so many.
  [[nodiscard]] double due(std::optional<double> interval, std::size_t done) const;
  void anchor_at(const Vector& state);
  void record();

  const Dynamics& dynamics_;
  const SimulateOptions& options_;
  const Budget& budget_;
  Recorder recorder_;
  std::string key_;
  Vector state_;
  /// The state whose implicit part the stepper has.
  Vector anchor_;
  std::optional<Stepper> stepper_;
  double time_ = 0;
  Pace pace_;
  std::size_t steps_ = 0;
  bool has_blown_up_ = false;
  TimeSeries series_;
  std::vector<std::pair<double, std::vector<double>>> snapshots_;
};

}  // namespace triad
