#include "dynamics/dynamics.hpp"

#include <fmt/format.h>

#include <random>

#include "flows/decoder.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

Vector mean_part(const Discretisation& flow, Vector state) {
  for (std::size_t j = 0; j < flow.space.unknowns.size(); ++j) {
    if (flow.space.elements[flow.space.unknowns[j].element].wave != Mode{}) state[j] = 0;
  }
  return state;
}

void require_rates(const FloatingModel& model, const Problem& problem) {
  if (model.has_dynamics()) return;
  if (model.flow() != nullptr)
    throw InputError("this problem has no time, so nothing in it moves", problem.where("flow"));
  throw InputError(
      "time stepping needs rates, and constraints that are linear and give the variables at their positions",
      problem.where("equations"));
}

}  // namespace

void check_step_tolerance(double tolerance, double loosest) {
  if (!(tolerance >= 1e-14 && tolerance <= loosest))
    throw InputError(fmt::format("the tolerance of a step must be from 1e-14 to {:g}", loosest));
}

Problem without_harmonics(Problem problem) {
  if (problem.truncation.harmonics == 0) return problem;
  if (resolve_flow(problem, {}).has_clock()) {
    throw InputError(
        "these equations vary in time, which time stepping cannot take: 'triad solve' finds their "
        "periodic states",
        problem.where("harmonics"));
  }
  problem.truncation.harmonics = 0;
  problem.frequency.reset();
  return problem;
}

std::shared_ptr<const ImplicitPart> implicit_part_of(const System& rates, const Discretisation* flow,
                                                     const Metric& metric, const Vector& state) {
  if (flow == nullptr) return nullptr;
  return std::make_shared<const ImplicitPart>(
      rates.linearise(mean_part(*flow, state)).jacobian.strong_entries(), metric.weights);
}

std::shared_ptr<const System> quickest_rates(const FloatingModel& model, const Budget& budget) {
  if (model.transformed() && model.size() > Dynamics::most_with_matrix) return model.transformed();
  return model.tabled_rates(Dynamics::most_with_matrix, budget);
}

Dynamics::Dynamics(const Problem& problem, const Budget& budget)
    : problem_(without_harmonics(problem)), model_(problem_, budget) {
  require_rates(model_, problem);
  rates_ = quickest_rates(model_, budget);
}

std::shared_ptr<const ImplicitPart> Dynamics::implicit_part(const Vector& state) const {
  return model_.transformed() ? implicit_part_of(*model_.transformed(), model_.flow(), metric(), state)
                              : nullptr;
}

bool Dynamics::have_like_means(const Vector& a, const Vector& b) const {
  constexpr double alike = 0.2;
  return model_.flow() == nullptr ||
         metric().length(mean_part(*model_.flow(), a - b)) < alike * metric().size(a);
}

double Dynamics::norm_of(const Vector& change) const {
  if (model_.flow() == nullptr) return change.norm();
  return std::sqrt(2 * FloatingState{model_.flow()->spec, model_.basis().bare_fields(change)}.quantity(
                           "energy", Budget()));
}

Vector Dynamics::disturbance(double norm, std::mt19937_64& random) const {
  Vector change(model_.size());
  for (double& entry : change) entry = std::normal_distribution()(random);
  change.array() /= metric().weights.array();
  if (model_.flow() != nullptr) {
    Vector rates(change.size());
    for (const auto& [i, j, value] : model_.damping()) rates[i] += i == j ? std::abs(value) : 0;
    Vector sorted = rates;
    std::ranges::sort(sorted);
    // So many unknowns keep about their full size.
    constexpr std::size_t smooth = 8;
    const double slow = sorted[std::min(smooth, change.size() / 2)];
    if (slow > 0) change.array() /= (1 + rates.array() / slow).square();
  }
  change = model_.within_constraints(change) - model_.within_constraints(Vector(change.size()));
  return norm / norm_of(change) * change;
}

Result Dynamics::listed(std::vector<Solution> solutions) const {
  Result result{model_.domain(), model_.names()};
  result.method = Method::numerical;
  result.solutions = std::move(solutions);
  for (std::size_t k = 0; k < result.solutions.size(); ++k) result.solutions[k].group = k + 1;
  return result;
}

Recorder::Recorder(const FloatingModel& model, std::span<const std::string> unknowns) : model_(model) {
  if (model.flow() != nullptr) quantities_ = quantity_names(model.flow()->spec);
  const std::vector<std::string>& names = model.names();
  for (std::size_t j = 0; j < names.size() && model.flow() == nullptr; ++j) unknowns_.push_back(j);
  for (const std::string& name : unknowns) {
    if (std::ranges::count(quantities_, name) > 0) continue;
    const auto position = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
    if (position == names.size())
      throw InputError(
          fmt::format("there is no unknown '{}' to record{}", excerpt(name), suggest(name, names)));
    if (std::ranges::count(unknowns_, position) == 0) unknowns_.push_back(position);
  }
}

Vector Recorder::read(const Vector& state) const {
  Vector values(quantities_.size() + unknowns_.size());
  values.tail(unknowns_.size()) = state(unknowns_);
  if (quantities_.empty()) return values;
  const FloatingState whole{model_.flow()->spec, model_.basis().fields(state)};
  for (std::size_t k = 0; k < quantities_.size(); ++k) values[k] = whole.quantity(quantities_[k], Budget());
  return values;
}

TimeSeries Recorder::empty_series() const {
  TimeSeries series{{}, quantities_, {}};
  for (const std::size_t j : unknowns_) series.names.push_back(model_.names()[j]);
  series.values.resize(series.names.size());
  return series;
}

void Recorder::append(TimeSeries& series, double time, const Vector& state) const {
  const Vector values = read(state);
  series.times.push_back(time);
  for (std::size_t k = 0; k < values.size(); ++k) series.values[k].push_back(values[k]);
}

}  // namespace triad
