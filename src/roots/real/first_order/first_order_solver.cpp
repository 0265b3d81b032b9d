// It minimises the distance to the cone, among the points that add up to zero. Each step is some dozens of
// iterations in one frame, which the next step first improves.

#include <cmath>

#include "nonlinear/descent.hpp"
#include "roots/real/first_order/preconditioner.hpp"
#include "roots/real/first_order/reading.hpp"

namespace triad::sos {
namespace {

constexpr std::size_t first_iterations = 25;
constexpr std::size_t later_iterations = 60;
constexpr std::size_t remembered_steps = 8;
/// The usual inverse of the curvature along a preconditioned step.
constexpr float step_length = 2.5F;

// The shortfall is `Cone::Excess::worst`. Below 1 the Gram matrices are positive definite.
constexpr double promising_shortfall = 0.8;
constexpr double progress_between_trials = 0.12;
/// Below this, the demand for room is the main hindrance. Doubling the point then halves that demand.
constexpr double near_shortfall = 1.6;
constexpr double lost_shortfall = 4;
constexpr unsigned most_doublings = 5;
/// If at its present pace the shortfall would not be near in so many steps, a cut is cheaper.
constexpr double patience = 3;
constexpr unsigned most_steps = 30;

class FirstOrderSolver : public Solver {
 public:
  explicit FirstOrderSolver(const Setting& setting)
      : setting_(setting),
        quartics_(setting.classes),
        cone_(setting, quartics_, setting.frame),
        point_(Singles::Zero(cone_.size())),
        excess_(point_) {}

  std::optional<Identity> step(const Budget& budget) override {
    if (steps_ > 0) reframe();
    if (steps_ > 1 && shortfall_ < near_shortfall) {
      point_ *= 2;
      ++doublings_;
    }
    std::optional<Identity> found = descend(steps_ == 0 ? first_iterations : later_iterations, budget);
    ++steps_;
    return found;
  }

  [[nodiscard]] unsigned steps() const override { return steps_; }
  [[nodiscard]] bool is_hopeless() const override {
    if (doublings_ >= most_doublings || steps_ >= most_steps) return true;
    if (doublings_ > 0) return shortfall_ > lost_shortfall;
    return steps_ > 1 && shortfall_ - near_shortfall > patience * std::max(before_ - shortfall_, 0.0);
  }
  [[nodiscard]] Obstacle obstacle(bool /*thorough*/) const override {
    return obstacle_from(setting_, cone_, excess_);
  }
  [[nodiscard]] Dense frame() const override { return cone_.frame(); }

  [[nodiscard]] std::vector<Dense> state() const override {
    const Vector numbers{static_cast<double>(steps_), static_cast<double>(doublings_), shortfall_, before_};
    return {Dense(numbers), cone_.frame(), point_.cast<double>(), excess_.cast<double>()};
  }
  void restore(const std::vector<Dense>& state) override {
    const auto count = [&](std::size_t k) {
      return static_cast<unsigned>(std::clamp<double>(state[0](k, 0), 0, most_steps));
    };
    steps_ = count(0);
    doublings_ = count(1);
    shortfall_ = state[0](2, 0);
    before_ = state[0](3, 0);
    cone_ = Cone(setting_, quartics_, state[1]);
    point_ = state[2].cast<float>();
    excess_ = state[3].cast<float>();
  }

 private:
  std::optional<Identity> descend(std::size_t iterations, const Budget& budget) {
    Cone::Excess excess;
    const auto gradient = [&](const Singles& point) {
      point_ = cone_.balanced(point);
      excess = cone_.excess(point_, budget);

      return cone_.through_balance(excess.vector);
    };
    const Preconditioner preconditioner(cone_);
    Descent descent(
        gradient, [&](const Singles& slope) { return preconditioner(step_length * slope); }, point_,
        remembered_steps);
    excess_.setZero();
    for (double goal = promising_shortfall; descent.evaluations() < iterations;) {
      descent.step();
      // The mean over the later iterations shows the false roots with less noise than any one does.
      if (5 * descent.evaluations() > 2 * iterations) excess_ += excess.vector;
      if (excess.worst >= goal) continue;
      const Terms terms = cone_.terms_of(cone_.repaired(point_, budget));
      if (std::optional<Identity> found = identity_from(setting_, cone_, terms)) return found;
      goal = excess.worst - progress_between_trials;
    }
    before_ = std::exchange(shortfall_, excess.worst);
    return std::nullopt;
  }

  void reframe() {
    const Dense further = better_frame(setting_, cone_, point_, excess_);
    Terms terms = terms_through(cone_.terms_of(point_.cast<double>()), further, quartics_);
    cone_ = Cone(setting_, quartics_, lapack::times(cone_.frame(), further));
    point_ = cone_.balanced(cone_.point_of(std::move(terms)).cast<float>());
  }

  const Setting& setting_;
  Quartics quartics_;
  Cone cone_;
  Singles point_;
  Singles excess_;
  unsigned steps_ = 0;
  unsigned doublings_ = 0;
  double shortfall_ = 0;
  double before_ = 0;
};

}  // namespace

std::unique_ptr<Solver> first_order_solver(const Setting& setting) {
  return std::make_unique<FirstOrderSolver>(setting);
}

}  // namespace triad::sos
