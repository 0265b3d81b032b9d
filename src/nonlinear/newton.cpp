#include "nonlinear/newton.hpp"

#include <algorithm>
#include <utility>

#include "linear/lapack.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

class NewtonIteration {
 public:
  NewtonIteration(const System& system, Vector guess, const Metric& metric, const NewtonMethod& method,
                  const Budget& budget)
      : system_(system),
        metric_(metric),
        method_(method),
        budget_(budget),
        result_{Status::failed, std::move(guess)} {}

  NewtonResult run() {
    const double largest = uses(Globalisation::line_search) ? std::numeric_limits<double>::infinity()
                                                            : tolerance::runaway * metric_.size(point());
    const std::size_t most = method_.options.max_steps;
    // Steps that keep shrinking are worth finishing.
    while (result_.jacobians < (result_.correction < tolerance::shrinking * previous_ ? 2 * most : most) &&
           metric_.size(point()) < largest) {
      const bool goes_on = step();
      if ((method_.after_step && !method_.after_step(result_)) || !goes_on) break;
    }
    if (!uses(Globalisation::none)) result_.inverse = nullptr;
    return std::move(result_);
  }

 private:
  using Status = NewtonResult::Status;

  [[nodiscard]] bool uses(Globalisation globalisation) const {
    return method_.globalisation == globalisation;
  }
  Vector& point() { return result_.point; }
  bool end(Status status) {
    result_.status = status;
    return false;
  }

  /// A Krylov solve that stalls gives no numbers.
  Vector solve(const Vector& values) {
    Vector step = result_.inverse(values);
    result_.has_stalled = is_iterative_ && step.hasNaN() && values.allFinite();
    return step;
  }

  /// Returns whether to take another.
  bool step() {
    budget_.check();
    const double size = metric_.size(point());
    Linearisation here = system_.linearise(point());
    ++result_.jacobians;
    result_.residual = here.values.norm();
    const bool holds = holds_to_rounding(here, size);
    // At a double root the values round to zero, and the next step would seem to have converged.
    if (holds && result_.correction > tolerance::fast_contraction * previous_ && previous_ > 0)
      return end(Status::singular);
    if (uses(Globalisation::trust_region) && result_.inverse) adjust_radius(here.values, size);
    is_iterative_ = here.jacobian.structure() != nullptr;
    invert(std::move(here.jacobian), size);
    if (!result_.inverse) return end(holds ? Status::singular : Status::failed);
    const Vector step = solve(here.values);
    const double correction = metric_.length(step) / size;

    if (correction < method_.options.tolerance && result_.residual <= method_.residual_tolerance) {
      point() -= step;
      result_.correction = correction;
      return end(Status::converged);
    }
    if (holds && !(correction < tolerance::fast_contraction * result_.correction))
      return end(Status::singular);
    previous_ = std::exchange(result_.correction, correction);
    if (!std::isfinite(correction) || (uses(Globalisation::none) && correction > method_.longest_step))
      return false;
    if (uses(Globalisation::none) || uses(Globalisation::line_search)) return descend(step);
    const double share = std::min(1.0, radius_ / correction);
    taken_ = share * correction;
    left_ = (1 - share) * step;
    point() -= share * step;
    return true;
  }

  /// Whether each value is no more than rounding the point would cause.
  [[nodiscard]] bool holds_to_rounding(const Linearisation& here, double size) const {
    const bool may_be_near = result_.correction < tolerance::near_root;
    if (!may_be_near || uses(Globalisation::none) || uses(Globalisation::levenberg_marquardt)) return false;
    const Vector allowed =
        tolerance::rounding_residual * size * here.jacobian.row_sizes(metric_.weights.cwiseInverse());
    return (here.values.array().abs() <= allowed.array()).all();
  }

  /// The linear model's error grows as the square of the step. The radius makes it as long as the step.
  void adjust_radius(const Vector& values, double size) {
    const double error = metric_.length(result_.inverse(values) - left_) / size;
    radius_ = std::clamp(taken_ * taken_ / error, tolerance::least_radius, method_.longest_step);
  }

  void invert(Jacobian jacobian, double size) {
    result_.inverse = nullptr;
    if (!uses(Globalisation::levenberg_marquardt)) {
      result_.inverse =
          std::move(jacobian).inverse({method_.linear_accuracy, metric_.weights, budget_}).value_or(nullptr);
      return;
    }
    const Vector sizes = size * metric_.weights.cwiseInverse();
    jacobian.scale(Vector(jacobian.rows(), 1), sizes);
    result_.inverse = [sizes, matrix = std::move(jacobian).entries(),
                       damping = tolerance::least_damping +
                                 method_.damping * result_.residual](const Vector& values) -> Vector {
      return lapack::least_squares(matrix, values, damping).cwiseProduct(sizes);
    };
  }

  /// The residual is measured by the step that it asks for, which no scaling of the equations changes: this
  /// is Deuflhard's natural monotonicity test.
  bool descend(const Vector& step) {
    const bool searches = uses(Globalisation::line_search);
    const double length = metric_.length(step);
    double share = 1;
    Vector next = solve(system_.values(point() - step));
    while (searches && !(metric_.length(next) < (1 - share / 10) * length)) {
      share /= 2;
      if (share < tolerance::smallest_share)
        return end(result_.correction < tolerance::singular_step ? Status::singular : Status::failed);
      next = solve(system_.values(point() - share * step));
    }
    point() -= share * step;
    const double contraction = metric_.length(next) / length;
    if (result_.jacobians == 1) result_.contraction = contraction;
    if (!searches)
      return take_chord_steps(std::move(next), tolerance::corrector_contraction * length,
                              tolerance::corrector_contraction, method_.options.tolerance);
    // Going on, a double root's values would round to zero, as if the steps had converged.
    if (result_.correction < tolerance::singular_step / 10 && contraction > tolerance::simple_contraction)
      return end(Status::singular);
    return share < 1 ||
           take_chord_steps(std::move(next), tolerance::simple_contraction * length,
                            2 * tolerance::simple_contraction,
                            (is_iterative_ ? 1 : tolerance::chord_share) * method_.options.tolerance);
  }

  /// A new Jacobian costs as much as dozens of values, so the last one serves for as long as it contracts
  /// well.
  bool take_chord_steps(Vector step, double allowed, double contraction, double converged) {
    for (; metric_.length(step) < allowed; step = solve(system_.values(point()))) {
      budget_.check();
      allowed = contraction * metric_.length(step);
      point() -= step;
      result_.correction = metric_.length(step) / metric_.size(point());
      if (result_.correction < converged) return end(Status::converged);
    }
    return true;
  }

  const System& system_;
  const Metric& metric_;
  const NewtonMethod& method_;
  const Budget& budget_;
  NewtonResult result_;
  /// Chord steps are then no longer so cheap that they go beyond the tolerance.
  bool is_iterative_ = false;
  double previous_ = 0;
  double radius_ = method_.longest_step;
  /// The length of the part of the last step that was taken, and the rest of that step.
  double taken_ = 0;
  Vector left_;
};

}  // namespace

NewtonResult newton(const System& system, Vector guess, const Metric& metric, const NewtonMethod& method,
                    const Budget& budget) {
  return NewtonIteration(system, std::move(guess), metric, method, budget).run();
}

}  // namespace triad
