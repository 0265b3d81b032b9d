#include "models/homotopy.hpp"

#include <set>

#include "algebra/linear_algebra.hpp"
#include "flows/galerkin.hpp"
#include "nonlinear/continuation.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

/// rates(x) + strength(s) * matrix * x, with s as the last variable.
class WithLinearTerm final : public System {
 public:
  /// The strength, and its derivative.
  using Strength = std::pair<double, double> (*)(double);

  WithLinearTerm(const System& rates, std::vector<Jacobian::Entry> matrix, Strength strength)
      : rates_(rates), strength_(strength), entries_(std::move(matrix)) {}

  [[nodiscard]] Vector values(const Vector& point) const override {
    Vector sums = rates_.values(point.head(point.size() - 1));
    const double strength = strength_(point.back()).first;
    for (const auto& [row, column, value] : entries_) sums[row] += strength * value * point[column];
    return sums;
  }

  [[nodiscard]] Linearisation linearise(const Vector& point) const override {
    const std::size_t count = point.size() - 1;
    Linearisation whole = rates_.linearise(point.head(count));
    const auto [strength, slope] = strength_(point.back());
    std::vector<Jacobian::Entry> added = entries_;
    Vector term(count);
    for (auto& [row, column, value] : added) {
      term[row] += value * point[column];
      value *= strength;
    }
    whole.values += strength * term;
    whole.jacobian.resize(count, count + 1);
    whole.jacobian.add(std::move(added));
    whole.jacobian.add_outer(slope * term, Vector::Unit(count + 1, count));
    return whole;
  }

 private:
  const System& rates_;
  Strength strength_;
  std::vector<Jacobian::Entry> entries_;
};

/// A curve of states along the strength of a linear term. Only its passages through the model itself need be
/// accurate.
class Homotopy {
 public:
  Homotopy(const FloatingModel& model, const System& rates, std::vector<Jacobian::Entry> matrix,
           WithLinearTerm::Strength strength, double parameter_size, double longest, const Budget& budget)
      : model_(model),
        rates_(rates),
        budget_(budget),
        system_(rates, std::move(matrix), strength),
        frame_(system_, model.rotations(), model.metric()),
        curve_(frame_, {model.metric(), [=](double /*s*/) { return parameter_size; }},
               {longest, tolerance::homotopy_accuracy * longest, tolerance::homotopy_accuracy}, budget) {}

  /// Shows each step to `goes_on`, until that returns false. Returns how many Jacobians the steps took.
  std::size_t follow(Vector state, double parameter, double side, int most_steps,
                     const std::function<bool(const ArcPoint&, const ArcPoint&)>& goes_on) const {
    state.push_back(parameter);
    double length = curve_.control().first();
    std::optional<ArcPoint> here = curve_.start(state, side);
    for (int step = 0; here && step < most_steps; ++step) {
      std::optional<ArcPoint> next = curve_.advance(*here, length);
      if (next && !goes_on(*here, *next)) break;
      here = std::move(next);
    }
    return curve_.jacobians();
  }

  /// Finds the root of the model where a step passes this parameter.
  [[nodiscard]] NewtonResult root_in(const ArcPoint& from, const ArcPoint& to, double parameter) const {
    const double share = (parameter - from.parameter()) / (to.parameter() - from.parameter());
    return model_.converge((from.point + share * (to.point - from.point)).head(model_.size()), budget_,
                           &rates_);
  }

 private:
  const FloatingModel& model_;
  const System& rates_;
  const Budget& budget_;
  WithLinearTerm system_;
  MovingFrame frame_;
  Continuation curve_;
};

/// It enters only the Galerkin equations of the new unknowns, so that the others stay those of the smaller
/// truncation. Its rate is somewhat below that at which the new unknowns change.
std::vector<Jacobian::Entry> damping_of_new(const FloatingModel& model, const System& rates,
                                            const Embedded& state) {
  const Vector lengths = model.metric().balanced(rates.linearise(state.point).jacobian).row_lengths();
  double rate = 0;
  const auto count = static_cast<double>(std::ranges::count(state.is_new, 1));
  for (std::size_t i = 0; i < model.size(); ++i) rate += state.is_new[i] * lengths[i] / count;
  const Mass& mass = model.basis().mass();
  Vector damping(model.size());
  for (std::size_t j = 0; j < model.size(); ++j) damping[j] = -rate / 5 * state.is_new[j] * mass.diagonal(j);
  return mass.inverse_times_diagonal(damping);
}

}  // namespace

std::vector<char> new_names(const std::vector<std::string>& smaller, const std::vector<std::string>& larger) {
  const std::set<std::string> known(smaller.begin(), smaller.end());
  std::vector<char> is_new;
  is_new.reserve(larger.size());
  for (const std::string& name : larger) is_new.push_back(known.contains(name) ? 0 : 1);
  return is_new;
}

NewtonResult release_new_modes(const FloatingModel& model, const System& rates, const Embedded& state,
                               const Budget& budget) {
  constexpr int most_steps = 80;
  if (std::ranges::count(state.is_new, 1) == 0) return model.converge(state.point, budget);
  // The strength is (1 - s)/s, short of its pole.
  constexpr double first = 1e-3;
  const Homotopy homotopy(
      model, rates, damping_of_new(model, rates, state),
      [](double s) { return std::pair(1 / s - 1, -1 / (s * s)); }, 1, 0.3, budget);
  NewtonResult root;
  const std::size_t jacobians =
      homotopy.follow(state.point, first, 1, most_steps, [&](const ArcPoint& from, const ArcPoint& to) {
        if (to.parameter() >= 1) root = homotopy.root_in(from, to, 1);
        return to.parameter() < 1 && to.parameter() > first / 2;
      });
  root.jacobians += jacobians;
  return root;
}

NewtonResult carry(const FloatingModel& model, const Embedded& state, const Budget& budget,
                   bool may_release) {
  constexpr double small_change = 0.05;
  constexpr double largest_change = 0.6;
  NewtonResult direct = model.converge(state.point, budget);
  const double change = direct.found() ? model.distance(state.point, direct.point) : largest_change;
  if (change < small_change || direct.has_stalled) return direct;
  NewtonResult released =
      may_release ? release_new_modes(model, *model.rates(), state, budget) : NewtonResult();
  return released.found() || change >= largest_change ? released : direct;
}

StartOutcome follow_damping(const FloatingModel& model, const System& rates,
                            const std::vector<Jacobian::Entry>& damping, const Vector& state, double side,
                            const Budget& budget) {
  constexpr int most_steps = 200;
  // The parameter is the logarithm of the factor on the damping.
  constexpr double lowest = -1;
  constexpr double highest = 2.5;
  const Homotopy homotopy(
      model, rates, damping, [](double s) { return std::pair(std::expm1(s), std::exp(s)); }, 1.5, 0.25,
      budget);
  StartOutcome outcome;
  Vector lengths{model.metric().length(state)};
  const std::size_t jacobians =
      homotopy.follow(state, 0, side, most_steps, [&](const ArcPoint& from, const ArcPoint& to) {
        if (from.parameter() != 0 && (from.parameter() < 0) != (to.parameter() < 0)) {
          NewtonResult root = homotopy.root_in(from, to, 0);
          outcome.jacobians += root.jacobians;
          // The branch has closed, or retraces itself as a symmetric copy.
          const double length = model.metric().length(root.point);
          if (root.found() && (lengths.array() - length).abs().minCoeff() < tolerance::same_root * length)
            return false;
          lengths.push_back(length);
          if (root.found()) outcome.roots.push_back(std::move(root));
        }
        return to.parameter() > lowest && to.parameter() < highest;
      });
  outcome.jacobians += jacobians;
  return outcome;
}

}  // namespace triad
