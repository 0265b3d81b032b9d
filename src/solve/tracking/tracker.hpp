#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>

#include "solve/tracking/lanes.hpp"
#include "solve/tracking/paths.hpp"

namespace triad {

/// Paths that several threads take from.
struct PathQueue {
  const Homotopy& homotopy;
  std::span<const Complex> starts;
  TrackerSettings settings;
  const Budget& budget;
  Endpoints& endpoints;
  std::atomic<std::size_t> next = 0;
};

/// Tracks `Width` paths in step, refilling a lane when its path ends.
///
/// Points are unit vectors in projective space, so divergence is just a small last coordinate. Time is
/// u = -log s: a path to a regular root comes to rest, and one to a singular end decays at a steady rate,
/// so both take long steps and no end game is needed. A step is Runge-Kutta 4, then two Newton corrections,
/// and is accepted only if the second is far smaller than the first, which keeps it on its own path.
///
/// Spectral systems also have roots whose coordinates are graded over many orders of magnitude. Measured as a
/// whole, those cannot be told from infinity, so from care 1 on each coordinate has its own scale.
template <std::size_t Width>
class Tracker {
 public:
  explicit Tracker(PathQueue& queue)
      : queue_(queue),
        solver_(queue.homotopy),
        unknowns_(queue.homotopy.unknowns),
        graded_(queue.settings.care > 0),
        strictness_(std::pow(8.0, std::max(queue.settings.care, 1U) - 1)),
        last_time_(graded_ ? 40.0 + 20.0 * queue.settings.care : 25),
        smallest_scale_(graded_ ? std::pow(1e-10, 1 + std::min(queue.settings.care, 2U)) : 1e-7) {
    for (Vector* vector : {&x_, &velocity_, &trial_, &slope_, &sum_, &correction_, &patch_, &sizes_})
      vector->resize(unknowns_ + 1);
  }

  void run() {
    for (std::size_t lane = 0; lane < Width; ++lane) refill(lane);
    for (unsigned round = 1; std::ranges::any_of(paths_, &Path::busy); ++round) {
      if (round % 64 == 0) queue_.budget.check();
      step();
    }
  }

 private:
  using Value = Lanes<Width>;
  using Real = typename Value::Real;
  using Vector = std::vector<Value>;

  struct Path {
    bool busy = false;
    std::size_t number = 0;
    double time = 0;
    double step = 0;  ///< Zero at first: that step only finds the velocity.
    unsigned steps = 0;
  };

  void refill(std::size_t lane) {
    const std::size_t number = queue_.next++;
    paths_[lane] = {number < queue_.endpoints.ends.size(), number};
    if (!paths_[lane].busy) return;
    const std::span<const Complex> start = queue_.starts.subspan(number * unknowns_, unknowns_);
    double square = 1;
    for (const Complex& coordinate : start) square += std::norm(coordinate);
    for (std::size_t j = 0; j <= unknowns_; ++j) {
      x_[j].set_lane(lane, (j < unknowns_ ? start[j] : 1.0) / std::sqrt(square));
      velocity_[j].set_lane(lane, 0);
    }
  }

  static void add_scaled(Vector& result, const Vector& base, const Real& factor, const Vector& direction) {
    for (std::size_t j = 0; j < result.size(); ++j) {
      result[j] = {base[j].re + factor * direction[j].re, base[j].im + factor * direction[j].im};
    }
  }

  void set_squared_norm(Real& square, const Vector& vector) const {
    square = Real{};
    for (std::size_t j = 0; j <= unknowns_; ++j)
      square += (vector[j].re * vector[j].re + vector[j].im * vector[j].im) * sizes_[j].im;
  }

  /// Sets each coordinate's squared size and, as the imaginary part, its weight in norms.
  void measure() {
    const Real scale = x_[unknowns_].re * x_[unknowns_].re + x_[unknowns_].im * x_[unknowns_].im;
    for (std::size_t j = 0; j <= unknowns_; ++j) {
      const Real size = graded_ ? x_[j].re * x_[j].re + x_[j].im * x_[j].im + scale * scale : Real{} + 1;
      sizes_[j] = {size, 1 / (graded_ ? size * static_cast<double>(unknowns_) : size)};
    }
  }

  void solve(const Vector& x, const Real& s, const Vector& chart) {
    for (std::size_t j = 0; j <= unknowns_; ++j)
      patch_[j] = {chart[j].re * sizes_[j].im, chart[j].im * sizes_[j].im};
    solver_.solve(x, s, patch_, graded_ ? &sizes_ : nullptr, correction_, slope_);
  }

  void step() {
    Real h{};
    Real s_middle{};
    Real s_end{};
    for (std::size_t lane = 0; lane < Width; ++lane) {
      h[lane] = paths_[lane].step;
      s_middle[lane] = std::exp(-paths_[lane].time - paths_[lane].step / 2);
      s_end[lane] = std::exp(-paths_[lane].time - paths_[lane].step);
    }
    measure();
    add_scaled(sum_, x_, h / 6, velocity_);
    add_scaled(trial_, x_, h / 2, velocity_);
    for (int stage = 0; stage < 3; ++stage) {
      solve(trial_, stage < 2 ? s_middle : s_end, x_);
      add_scaled(sum_, sum_, h / (stage < 2 ? 3.0 : 6.0), slope_);
      add_scaled(trial_, x_, h / (stage == 0 ? 2.0 : 1.0), slope_);
    }
    std::array<Value, 2> corrections;
    for (Value& correction : corrections) {
      solve(sum_, s_end, sum_);
      add_scaled(sum_, sum_, Real{} + 1, correction_);
      set_squared_norm(correction.re, correction_);
    }
    Real length{};
    Real speed{};
    for (const Value& value : sum_) length += value.re * value.re + value.im * value.im;
    set_squared_norm(speed, slope_);
    for (std::size_t lane = 0; lane < Width; ++lane) {
      if (!paths_[lane].busy) continue;
      judge(lane, std::sqrt(corrections[0].re[lane]), std::sqrt(corrections[1].re[lane]),
            std::sqrt(length[lane]), std::sqrt(speed[lane]));
    }
  }

  void judge(std::size_t lane, double first, double second, double length, double speed) {
    Path& path = paths_[lane];
    const double allowed_error = 2e-2 / strictness_;
    const double allowed_contraction = 0.15 / std::sqrt(strictness_);
    constexpr double rounding_noise = 1e-9;
    const double excess =
        std::max(first / allowed_error, first < rounding_noise ? 0 : second / first / allowed_contraction);
    const bool finite = std::isfinite(first + second + speed);
    const bool accepted = finite && (excess <= 1 || path.step == 0);
    if (accepted) {
      path.time += path.step;
      for (std::size_t j = 0; j <= unknowns_; ++j) {
        x_[j].set_lane(lane, sum_[j].lane(lane) / length);
        velocity_[j].set_lane(lane, slope_[j].lane(lane) / length);
      }
    }
    constexpr double longest_step = 3;
    const double growth = finite ? std::clamp(0.7 * std::pow(excess + 1e-9, -0.2), 0.2, 2.5) : 0.2;
    path.step = path.step == 0 && accepted ? std::min(0.5, 0.1 / (speed + 1e-9))
                                           : std::min(path.step * growth, longest_step);

    const double scale = std::sqrt(std::norm(x_[unknowns_].lane(lane)));
    if (accepted && path.time > 3 && speed < 1e-5 * (graded_ ? 1 : scale))
      return finish(lane, PathEnd::settled);
    if (path.time > 3 && scale < smallest_scale_) return finish(lane, PathEnd::infinite);
    const double shortest_step = path.time > 8 ? 1e-2 / strictness_ : 1e-11;
    if (path.time > last_time_ || path.step < shortest_step || ++path.steps > 600 * std::sqrt(strictness_))
      finish(lane, PathEnd::doubtful);
  }

  void finish(std::size_t lane, PathEnd end) {
    const std::size_t number = paths_[lane].number;
    for (std::size_t j = 0; j < unknowns_; ++j) {
      queue_.endpoints.points[number * unknowns_ + j] = x_[j].lane(lane) / x_[unknowns_].lane(lane);
    }
    queue_.endpoints.ends[number] = end;
    refill(lane);
  }

  PathQueue& queue_;
  LaneSolver<Width> solver_;
  std::size_t unknowns_;
  bool graded_;
  double strictness_;
  double last_time_;
  double smallest_scale_;  ///< A path whose homogenising coordinate falls below this has diverged.
  std::array<Path, Width> paths_{};
  Vector x_;
  Vector velocity_;
  Vector trial_;
  Vector slope_;
  Vector sum_;
  Vector correction_;
  Vector patch_;
  Vector sizes_;
};

}  // namespace triad
