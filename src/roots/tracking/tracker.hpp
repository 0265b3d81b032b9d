#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>

#include "roots/tracking/lanes.hpp"
#include "roots/tracking/paths.hpp"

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

/// Tracks one path per lane, in step, refilling a lane when its path ends.
///
/// Points are unit vectors in projective space, so divergence is just a small last coordinate. Time is
/// u = -log s: a path to a regular root comes to rest, and one to a singular end decays at a steady rate,
/// so both take long steps and no end game is needed. A step is Runge-Kutta 4, then two Newton corrections,
/// and is accepted only if the second is far smaller than the first, which keeps it on its own path.
///
/// Spectral systems also have roots whose coordinates are graded over many orders of magnitude. Measured as a
/// whole, those cannot be told from infinity, so from care 1 on each coordinate has its own scale.
template <class Real>
class Tracker {
 public:
  explicit Tracker(PathQueue& queue)
      : queue_(queue),
        solver_(queue.homotopy),
        unknowns_(queue.homotopy.unknowns),
        graded_(queue.settings.care > 0),
        strictness_(std::pow(8.0, std::max(queue.settings.care, 1U) - 1)),
        last_time_(graded_ ? 40.0 + 20.0 * queue.settings.care : 25),
        smallest_scale_(graded_ ? std::pow(graded_infinity, 1 + std::min(queue.settings.care, 2U))
                                : plain_infinity) {
    for (Vector* vector : {&x_, &velocity_, &trial_, &slope_, &sum_, &correction_, &patch_})
      vector->resize(unknowns_ + 1);
    sizes_ = weights_ = std::vector<Rough>(unknowns_ + 1);
  }

  void run() {
    for (std::size_t lane = 0; lane < Real::width; ++lane) refill(lane);
    for (unsigned round = 1; std::ranges::any_of(paths_, &Path::busy); ++round) {
      if (round % 64 == 0) queue_.budget.check();
      step();
    }
  }

 private:
  using Value = Lanes<Real>;
  using Rough = typename Value::Rough;
  using Vector = std::vector<Value>;

  static constexpr double rounding_noise = 1e-9;  ///< A shorter correction says nothing about convergence.
  static constexpr double zero_guard = 1e-9;  ///< It is added to an error or a speed before dividing by it.
  static constexpr double resting_speed = 1e-5;         ///< A slower path has reached its root.
  static constexpr double shortest_early_step = 1e-11;  ///< Early on, a path stalls only at so short a step.
  static constexpr double shortest_late_step = 1e-2;    ///< Later, a regular path needs none this short.
  /// A path has diverged when its scale is below the first, or with graded scales below a power of the
  /// second.
  static constexpr double plain_infinity = 1e-7;
  static constexpr double graded_infinity = 1e-10;

  struct Path {
    bool busy = false;
    std::size_t number = 0;
    double time = 0;
    double step = 0;  ///< Zero at first: that step only finds the velocity.
    unsigned steps = 0;

    [[nodiscard]] bool accepts(double excess) const {
      return busy && (excess <= 1 || (step == 0 && std::isfinite(excess)));
    }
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

  static void add_scaled(Vector& result, const Vector& base, const Rough& scale, const Vector& direction) {
    const Real factor{scale.high};
    for (std::size_t j = 0; j < result.size(); ++j) {
      result[j] = {base[j].re + factor * direction[j].re, base[j].im + factor * direction[j].im};
    }
  }

  [[nodiscard]] Rough squared_norm(const Vector& vector) const {
    Rough square;
    for (std::size_t j = 0; j <= unknowns_; ++j) square = square + vector[j].squared_size() * weights_[j];
    return square;
  }

  /// Sets each coordinate's squared size, and its weight in norms.
  void measure() {
    const Rough scale = x_[unknowns_].squared_size();
    for (std::size_t j = 0; j <= unknowns_; ++j) {
      sizes_[j] = graded_ ? x_[j].squared_size() + scale * scale : Rough::all(1);
      weights_[j] =
          graded_ ? (sizes_[j] * Rough::all(static_cast<double>(unknowns_))).reciprocal() : sizes_[j];
    }
  }

  void solve(const Vector& x, const Real& s, const Vector& chart) {
    for (std::size_t j = 0; j <= unknowns_; ++j)
      patch_[j] = {{chart[j].re.high * weights_[j].high}, {chart[j].im.high * weights_[j].high}};
    solver_.solve(x, s, patch_, graded_ ? &sizes_ : nullptr, correction_, slope_);
  }

  void step() {
    Rough h;
    Real s_middle;
    Real s_end;
    for (std::size_t lane = 0; lane < Real::width; ++lane) {
      h.set_lane(lane, paths_[lane].step);
      s_middle.set_lane(lane, std::exp(-paths_[lane].time - paths_[lane].step / 2));
      s_end.set_lane(lane, std::exp(-paths_[lane].time - paths_[lane].step));
    }
    measure();
    add_scaled(sum_, x_, {h.high / 6}, velocity_);
    add_scaled(trial_, x_, {h.high / 2}, velocity_);
    std::array<Rough, 2> corrections;
    // One loop for both, so that the solver is inlined once.
    for (std::size_t stage = 0; stage < 5; ++stage) {
      const bool corrects = stage >= 3;
      solve(corrects ? sum_ : trial_, stage < 2 ? s_middle : s_end, corrects ? sum_ : x_);
      if (corrects) {
        add_scaled(sum_, sum_, Rough::all(1), correction_);
        corrections[stage - 3] = squared_norm(correction_);
      } else {
        add_scaled(sum_, sum_, {h.high / (stage < 2 ? 3.0 : 6.0)}, slope_);
        add_scaled(trial_, x_, {h.high / (stage == 0 ? 2.0 : 1.0)}, slope_);
      }
    }
    Rough length;
    for (const Value& value : sum_) length = length + value.squared_size();
    const Rough speed = squared_norm(slope_);
    Real shrink;
    typename Real::Mask accepted{};
    std::array<double, Real::width> excess{};
    for (std::size_t lane = 0; lane < Real::width; ++lane) {
      excess[lane] = excess_of(std::sqrt(corrections[0].high[lane]), std::sqrt(corrections[1].high[lane]),
                               speed.high[lane]);
      accepted[lane] = paths_[lane].accepts(excess[lane]) ? -1 : 0;
      shrink.set_lane(lane, 1 / std::sqrt(length.high[lane]));
    }
    for (std::size_t j = 0; j <= unknowns_; ++j) {
      Value{sum_[j].re * shrink, sum_[j].im * shrink}.swap_where(accepted, x_[j]);
      Value{slope_[j].re * shrink, slope_[j].im * shrink}.swap_where(accepted, velocity_[j]);
    }
    for (std::size_t lane = 0; lane < Real::width; ++lane) {
      if (paths_[lane].busy) control_step(lane, excess[lane], std::sqrt(speed.high[lane]));
    }
  }

  /// A step's error over what is allowed, from the lengths of its corrections. Infinite if anything
  /// overflowed.
  [[nodiscard]] double excess_of(double first, double second, double speed) const {
    const double allowed_error = 2e-2 / strictness_;
    const double allowed_contraction = 0.15 / std::sqrt(strictness_);
    if (!std::isfinite(first + second + speed)) return std::numeric_limits<double>::infinity();
    return std::max(first / allowed_error, first < rounding_noise ? 0 : second / first / allowed_contraction);
  }

  void control_step(std::size_t lane, double excess, double speed) {
    Path& path = paths_[lane];
    const bool accepted = path.accepts(excess);
    if (accepted) path.time += path.step;
    constexpr double longest_step = 3;
    const double growth = std::clamp(0.7 * std::pow(excess + zero_guard, -0.2), 0.2, 2.5);
    path.step = path.step == 0 && accepted ? std::min(0.5, 0.1 / (speed + zero_guard))
                                           : std::min(path.step * growth, longest_step);

    const double scale = std::sqrt(std::norm(x_[unknowns_].lane(lane)));
    if (accepted && path.time > 3 && speed < resting_speed * (graded_ ? 1 : scale))
      return finish(lane, PathEnd::settled);
    if (path.time > 3 && scale < smallest_scale_) return finish(lane, PathEnd::infinite);
    const double shortest_step = path.time > 8 ? shortest_late_step / strictness_ : shortest_early_step;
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
  LaneSolver<Real> solver_;
  std::size_t unknowns_;
  bool graded_;
  double strictness_;
  double last_time_;
  double smallest_scale_;  ///< A path whose homogenising coordinate falls below this has diverged.
  std::array<Path, Real::width> paths_{};
  Vector x_;
  Vector velocity_;
  Vector trial_;
  Vector slope_;
  Vector sum_;
  Vector correction_;
  Vector patch_;
  std::vector<Rough> sizes_;
  std::vector<Rough> weights_;
};

}  // namespace triad
