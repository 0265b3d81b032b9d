#include "analysis/floating/newton.hpp"

#include <fmt/core.h>

#include <cmath>

#include "analysis/families/translations.hpp"
#include "analysis/results/spectrum.hpp"
#include "analysis/results/values.hpp"
#include "flows/formulation.hpp"
#include "flows/galerkin.hpp"
#include "triad/newton.hpp"

namespace triad {
namespace {

InputError no_convergence() {
  return InputError(
      "Newton's method did not converge from this guess: there may be no state near it at this truncation "
      "and these parameters");
}

dense::Vector values_of(const Solution& guess, std::size_t count) {
  if (!guess.values.empty() && guess.values.size() != count) {
    throw InputError(
        fmt::format("the guess has {} values, and the problem {} unknowns", guess.values.size(), count));
  }
  dense::Vector values(count);
  std::ranges::transform(guess.values, values.begin(), &Value::real);
  return values;
}

SteadyState steady_state_of_system(const Problem& problem, const Solution& guess, const Budget& budget) {
  const Formulation formulation = formulate(problem, budget);
  if (!formulation.is_square())
    throw InputError("stability needs one equation, its rate of change, for each variable",
                     problem.where("equations"));
  const FloatSystem system(formulation.system.polynomials);
  const std::optional<NewtonRoot> root =
      damped_newton([&](const dense::Vector& point) { return system.at(point); },
                    values_of(guess, problem.variables.size()), budget);
  if (!root) throw no_convergence();
  SteadyState state{{}, problem.variables, {}, root->correction, formulation.warnings};
  state.solution.real = true;
  state.solution.group = 1;
  std::ranges::transform(root->point, std::back_inserter(state.solution.values), floating_value);
  state.solution.error_bound = std::numeric_limits<double>::infinity();
  state.solution.stability = floating_stability(system.at(root->point).jacobian, 0);
  return state;
}

}  // namespace

std::optional<NewtonRoot> damped_newton(const std::function<Linearisation(const dense::Vector&)>& system,
                                        dense::Vector start, const Budget& budget) {
  constexpr int most_steps = 30;
  constexpr double smallest_share = 1.0 / 64;
  NewtonRoot root{std::move(start)};
  Linearisation here = system(root.point);
  for (int step = 0; step < most_steps; ++step) {
    budget.check();
    const double residual = dense::norm(here.values);
    if (residual == 0) return NewtonRoot{root.point, 0};
    const dense::Vector correction = dense::solve(here.jacobian, here.values);
    root.correction = dense::norm(correction) / std::max(dense::norm(root.point), 1e-6);
    if (!std::isfinite(root.correction)) return std::nullopt;
    if (root.correction < 1e-9) return NewtonRoot{dense::moved(root.point, -1, correction), root.correction};
    for (double share = 1;; share /= 2) {
      // At a singular root, rounding stops the residual from falling before the corrections vanish.
      if (share < smallest_share) return root.correction < 1e-6 ? std::optional(root) : std::nullopt;
      dense::Vector trial = dense::moved(root.point, -share, correction);
      here = system(trial);
      if (!(dense::norm(here.values) < (1 - share / 10) * residual)) continue;
      root.point = std::move(trial);
      break;
    }
  }
  return std::nullopt;
}

FloatingFlow::FloatingFlow(const Problem& problem, const Budget& budget)
    : budget_(budget),
      travelling_(problem.travelling),
      flow_(discretise(problem)),
      sampled_(flow_, budget),
      decoder_(flow_),
      norms_(flow_.norms()) {
  if (!flow_.spec.conditions.empty()) {
    throw InputError("the force has a non-zero mean, so there is no steady state", problem.where("force"));
  }
}

dense::Vector FloatingFlow::unknowns_of(const Solution& guess) const {
  return guess.coefficients.empty() && !guess.energy ? values_of(guess, norms_.size())
                                                     : sampled_.project(guess.coefficients);
}

double FloatingFlow::distance(const dense::Vector& a, const dense::Vector& b) const {
  const auto square = [&](const dense::Vector& state) {
    double sum = 0;
    for (std::size_t j = 0; j < state.size(); ++j) sum += std::pow(state[j] * norms_[j], 2);
    return sum;
  };
  const double walls = std::norm(flow_.spec.lift.amplitude.constant_term().to_complex()) / 3;
  return std::sqrt(square(dense::moved(a, -1, b)) / (std::max(square(a), square(b)) + walls + 1e-300));
}

std::vector<FloatingFlow::Drift> FloatingFlow::drifts_of(const dense::Vector& guess) const {
  std::vector<Drift> drifts;
  std::vector<dense::Vector> tangents;
  for (const Translation& direction : uniform_directions(flow_, true)) {
    FloatSystem rates(translation_rates(flow_, direction));
    dense::Vector tangent = rates.at(guess).values;
    const dense::Vector weights = dense::least_squares(tangents, tangent);
    for (std::size_t j = 0; j < weights.size(); ++j)
      tangent = dense::moved(tangent, -weights[j], tangents[j]);
    if (dense::norm(tangent) <= 1e-9 * dense::norm(guess)) continue;
    tangents.push_back(tangent);
    drifts.push_back({direction, std::move(rates), std::move(tangent)});
  }
  return drifts;
}

/// The speeds follow the unknowns. A row for each keeps the state at right angles to the guess's motion.
Linearisation FloatingFlow::bordered(const dense::Vector& point, const std::vector<Drift>& drifts) const {
  const std::size_t count = norms_.size();
  const dense::Vector state(point.begin(), point.begin() + static_cast<std::ptrdiff_t>(count));
  Linearisation inner = sampled_.at(state);
  if (drifts.empty()) return inner;
  Linearisation whole{std::move(inner.values), Matrix<double>(point.size(), point.size())};
  for (std::size_t i = 0; i < count; ++i) std::copy_n(&inner.jacobian(i, 0), count, &whole.jacobian(i, 0));
  for (std::size_t d = 0; d < drifts.size(); ++d) {
    const Linearisation motion = drifts[d].rates.at(state);
    const double speed = point[count + d];
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t k = 0; k < count; ++k) {
        const double mass = sampled_.mass()(i, k);
        if (mass == 0) continue;
        whole.values[i] += speed * mass * motion.values[k];
        whole.jacobian(i, count + d) += mass * motion.values[k];
        for (std::size_t j = 0; j < count; ++j) whole.jacobian(i, j) += speed * mass * motion.jacobian(k, j);
      }
    }
    whole.values.push_back(dense::dot(drifts[d].tangent, state));
    std::ranges::copy(drifts[d].tangent, &whole.jacobian(count + d, 0));
  }
  return whole;
}

std::optional<FloatingFlow::State> FloatingFlow::converge(const dense::Vector& guess,
                                                          bool with_stability) const {
  const std::size_t count = guess.size();
  const std::vector<Drift> drifts = drifts_of(guess);
  dense::Vector start = guess;
  if (!drifts.empty()) {
    std::vector<dense::Vector> effects;
    effects.reserve(drifts.size());
    for (const Drift& drift : drifts) effects.push_back(sampled_.mass().apply(drift.rates.at(guess).values));
    for (const double weight : dense::least_squares(effects, sampled_.at(guess).values))
      start.push_back(-weight);
  }
  const std::optional<NewtonRoot> root =
      damped_newton([&](const dense::Vector& point) { return bordered(point, drifts); }, start, budget_);
  if (!root) return std::nullopt;

  State state{
      {}, {root->point.begin(), root->point.begin() + static_cast<std::ptrdiff_t>(count)}, root->correction};
  Solution& solution = state.solution;
  solution.real = true;
  solution.group = 1;
  solution.error_bound = std::numeric_limits<double>::infinity();
  solution.family_dimension = drifts_of(state.unknowns).size();
  std::ranges::transform(state.unknowns, std::back_inserter(solution.values), floating_value);
  ValueWriter(0).describe_flow(flow_, decoder_, decoder_.fields(floating_point(state.unknowns)), solution);
  std::array<double, 3> speed{};
  for (std::size_t d = 0; d < drifts.size(); ++d) {
    for (std::size_t c = 0; c < speed.size(); ++c)
      speed.at(c) += root->point[count + d] * to_double(drifts[d].direction.at(c + 1));
  }
  if (travelling_ || dense::norm(speed) > 1e-9)
    solution.speed = {floating_value(speed[0]), floating_value(speed[1]), floating_value(speed[2])};
  if (with_stability) {
    const Matrix<double> whole = bordered(root->point, drifts).jacobian;
    Matrix<double> jacobian(count, count);
    for (std::size_t i = 0; i < count; ++i) std::copy_n(&whole(i, 0), count, &jacobian(i, 0));
    solution.stability =
        floating_stability(dense::solve(sampled_.mass(), jacobian), solution.family_dimension);
  }
  return state;
}

SteadyState linear_stability(const Problem& problem, const Solution& guess, const Limits& limits) {
  const Budget budget(limits);
  if (problem.flow == Flow::system) return steady_state_of_system(problem, guess, budget);
  if (problem.flow == Flow::model)
    throw InputError("the model problem has no time, so its solutions have no stability",
                     problem.where("flow"));
  if (problem.truncation.harmonics > 0)
    throw InputError("stability is for steady states: set 'harmonics' to 0", problem.where("harmonics"));
  const FloatingFlow flow(problem, budget);
  const dense::Vector start = flow.unknowns_of(guess);
  std::optional<FloatingFlow::State> found = flow.converge(start, true);
  if (!found) throw no_convergence();
  const Discretisation& basis = flow.discretisation();
  SteadyState state{
      domain_of(basis.spec), {}, std::move(found->solution), found->correction, basis.spec.warnings};
  constexpr double far = 0.2;
  if (const double moved = flow.distance(start, found->unknowns); dense::norm(start) > 0 && moved > far) {
    state.warnings.push_back(
        fmt::format("the state differs from the guess by {:.0f}%, so it may be another one", 100 * moved));
  }
  std::ranges::transform(basis.space.unknowns, std::back_inserter(state.unknowns), &Unknown::name);
  return state;
}

}  // namespace triad
