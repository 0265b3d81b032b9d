#include "models/homotopy.hpp"

#include <set>

#include "algebra/linear_algebra.hpp"
#include "flows/galerkin.hpp"

namespace triad {
namespace {

using lapack::Dense;
using lapack::Vector;

/// rates(x) + strength(s) * matrix * x, with s as the last variable.
class WithLinearTerm final : public System {
 public:
  /// The strength, and its derivative.
  using Strength = std::pair<double, double> (*)(double);

  WithLinearTerm(const System& rates, const Dense& matrix, Strength strength)
      : rates_(rates), strength_(strength) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      for (std::size_t j = 0; j < matrix.columns(); ++j) {
        if (matrix(i, j) != 0) entries_.push_back({i, j, matrix(i, j)});
      }
    }
  }

  [[nodiscard]] Vector values(const Vector& point) const override {
    Vector sums = rates_.values({point.begin(), point.end() - 1});
    const double strength = strength_(point.back()).first;
    for (const auto& [row, column, value] : entries_) sums[row] += strength * value * point[column];
    return sums;
  }

  [[nodiscard]] Linearisation at(const Vector& point) const override {
    const std::size_t count = point.size() - 1;
    Linearisation inner = rates_.at({point.begin(), point.end() - 1});
    Linearisation whole{std::move(inner.values), Dense(count, count + 1)};
    for (std::size_t i = 0; i < count; ++i) std::copy_n(&inner.jacobian(i, 0), count, &whole.jacobian(i, 0));
    const auto [strength, slope] = strength_(point.back());
    for (const auto& [row, column, value] : entries_) {
      whole.values[row] += strength * value * point[column];
      whole.jacobian(row, column) += strength * value;
      whole.jacobian(row, count) += slope * value * point[column];
    }
    return whole;
  }

 private:
  struct Entry {
    std::size_t row;
    std::size_t column;
    double value;
  };

  const System& rates_;
  Strength strength_;
  std::vector<Entry> entries_;
};

Vector with_parameter(Vector state, double parameter) {
  state.push_back(parameter);
  return state;
}

/// The root of the model where a step of a curve passes this parameter.
newton::Landing land(const FloatingModel& model, const System& rates, const newton::Station& from,
                     const newton::Station& to, double parameter, const Budget& budget) {
  Vector guess = newton::Arc::crossing(from, to, parameter);
  guess.pop_back();
  return newton::descend(MovingFrame(rates, model.rotations(), model.metric()), std::move(guess),
                         model.metric(), budget);
}

/// It enters only the Galerkin equations of the new unknowns, so that the others stay those of the smaller
/// truncation. Its rate is somewhat below that at which the new unknowns change.
Dense damping_of_new(const FloatingModel& model, const System& rates, const Embedded& state) {
  const Dense jacobian = model.metric().balanced(rates.at(state.point).jacobian);
  double rate = 0;
  const auto count = static_cast<double>(std::ranges::count(state.is_new, 1));
  for (std::size_t i = 0; i < model.size(); ++i)
    rate += state.is_new[i] * lapack::norm(lapack::row(jacobian, i)) / count;
  Dense matrix(model.size(), model.size());
  for (const auto& [block, mass] : mass_blocks(*model.flow())) {
    const Matrix<Rational> inverted = inverse(mass);
    for (std::size_t j = 0; j < block.size(); ++j) {
      for (std::size_t i = 0; i < block.size() && state.is_new[block[j]] != 0; ++i)
        matrix(block[i], block[j]) = -rate / 5 * to_double(inverted(i, j) * mass(j, j));
    }
  }
  return matrix;
}

}  // namespace

std::vector<char> new_names(const std::vector<std::string>& smaller, const std::vector<std::string>& larger) {
  const std::set<std::string> known(smaller.begin(), smaller.end());
  std::vector<char> is_new;
  is_new.reserve(larger.size());
  for (const std::string& name : larger) is_new.push_back(known.contains(name) ? 0 : 1);
  return is_new;
}

newton::Landing release_new_modes(const FloatingModel& model, const System& rates, const Embedded& state,
                                  const Budget& budget) {
  constexpr int most_steps = 80;
  if (std::ranges::count(state.is_new, 1) == 0) return model.converge(state.point, budget);
  // The strength is (1 - s)/s, short of its pole.
  constexpr double first = 1e-3;
  const WithLinearTerm damped(rates, damping_of_new(model, rates, state),
                              [](double s) { return std::pair(1 / s - 1, -1 / (s * s)); });
  const MovingFrame equations(damped, model.rotations(), model.metric());
  newton::Arc arc(equations, model.metric(), {[](double /*s*/) { return 1.0; }, 0.3, 1e-5}, budget);
  newton::Landing landing;
  std::optional<newton::Station> here = arc.start(with_parameter(state.point, first), 1);
  for (int step = 0; here && here->parameter() > first / 2 && step < most_steps; ++step) {
    std::optional<newton::Station> next = arc.advance(*here);
    if (next && next->parameter() >= 1) {
      landing = land(model, rates, *here, *next, 1, budget);
      break;
    }
    here = std::move(next);
  }
  landing.jacobians += arc.jacobians();
  return landing;
}

newton::Landing carry(const FloatingModel& model, const Embedded& state, const Budget& budget) {
  constexpr double small_change = 0.05;
  constexpr double largest_change = 0.6;
  newton::Landing direct = model.converge(state.point, budget);
  const double change = direct.found() ? model.distance(state.point, direct.point) : largest_change;
  if (change < small_change) return direct;
  newton::Landing released = release_new_modes(model, *model.rates(), state, budget);
  return released.found() || change >= largest_change ? released : direct;
}

StartOutcome follow_damping(const FloatingModel& model, const System& rates, const Dense& damping,
                            const Vector& state, double side, const Budget& budget) {
  constexpr int most_steps = 200;
  // The parameter is the logarithm of the factor on the damping.
  constexpr double lowest = -1;
  constexpr double highest = 2.5;
  const WithLinearTerm scaled(rates, damping, [](double s) { return std::pair(std::expm1(s), std::exp(s)); });
  const MovingFrame equations(scaled, model.rotations(), model.metric());
  const newton::Metric& metric = model.metric();
  newton::Arc arc(equations, metric, {[](double /*s*/) { return 1.5; }, 0.25, 1e-5}, budget);
  StartOutcome finds;
  Vector lengths{metric.length(state)};
  std::optional<newton::Station> here = arc.start(with_parameter(state, 0), side);
  for (int step = 0; here && here->parameter() > lowest && here->parameter() < highest && step < most_steps;
       ++step) {
    std::optional<newton::Station> next = arc.advance(*here);
    if (next && step > 0 && (here->parameter() < 0) != (next->parameter() < 0)) {
      newton::Landing landing = land(model, rates, *here, *next, 0, budget);
      finds.jacobians += landing.jacobians;
      // The branch has closed, or retraces itself as a symmetric copy.
      const double length = metric.length(landing.point);
      const auto is_same = [&](double known) { return std::abs(known - length) < 1e-8 * length; };
      if (landing.found() && std::ranges::any_of(lengths, is_same)) break;
      lengths.push_back(length);
      if (landing.found()) finds.landings.push_back(std::move(landing));
    }
    here = std::move(next);
  }
  finds.jacobians += arc.jacobians();
  return finds;
}

}  // namespace triad
