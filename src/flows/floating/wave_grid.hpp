#pragma once

#include <memory>
#include <span>

#include "flows/floating/wave_array.hpp"

struct fftw_plan_s;

namespace triad {

/// Takes real fields between some waves of a half space and an even grid over the periodic axes and time, by
/// FFTs. Threads may share it.
class WaveGrid {
 public:
  /// The grid must have more points along each axis than twice the highest mode number, or some waves share a
  /// place on it.
  WaveGrid(std::span<const Mode> waves, HalfSpace half, const Mode& points);

  /// The least numbers of points from these on that are quick to transform.
  [[nodiscard]] static Mode quick_points(Mode least);
  [[nodiscard]] static double count(const Mode& points);

  [[nodiscard]] const Mode& points() const { return points_; }
  [[nodiscard]] std::size_t size() const { return 2 * pairs_ * length_; }

  /// These move entry `n` of one item's columns. The values must be aligned as `new` aligns them.
  void to_grid(const WaveArray& array, std::size_t item, std::size_t n, double* values) const;
  void add_from_grid(const double* values, WaveArray& array, std::size_t item, std::size_t n) const;

  /// Adds the real part of amplitude * exp(i wave.x) to the values, for any wave.
  void add_wave(const Mode& wave, std::complex<double> amplitude, double* values) const;

 private:
  struct DestroyPlan {
    void operator()(fftw_plan_s* plan) const;
  };
  using Plan = std::unique_ptr<fftw_plan_s, DestroyPlan>;

  /// The parts of this thread's scratch: waves by their places, the same on the grid of the other axes, and
  /// pairs of rows.
  [[nodiscard]] std::array<std::complex<double>*, 3> scratch_parts() const;

  Mode points_;
  /// The halved axis comes last. A row runs along it.
  std::vector<std::size_t> axes_;
  std::size_t length_;
  std::size_t rows_;
  /// Two real rows make one complex one, whose transform takes less than half the time of theirs. The values
  /// of the two alternate. A last row that is alone has a partner that means nothing.
  std::size_t pairs_;
  /// So many mode numbers along the halved axis hold waves, and only those are transformed across it.
  std::size_t used_ = 1;
  std::size_t row_stride_ = 1;
  std::vector<std::size_t> places_;
  Plan across_to_grid_;
  Plan along_to_grid_;
  Plan along_from_grid_;
  Plan across_from_grid_;
};

}  // namespace triad
