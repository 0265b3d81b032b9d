#include "analysis/search/starts.hpp"

#include <algorithm>

namespace triad {
namespace {

using lapack::Vector;

double uniform(double low, double high, std::mt19937_64& random) {
  return std::uniform_real_distribution(low, high)(random);
}

double log_uniform(double low, double high, std::mt19937_64& random) {
  return low * std::pow(high / low, uniform(0, 1, random));
}

/// The largest ratio of two terms of an equation, where each unknown is at its unit. It is 1 for a flow.
double imbalance_of(const FloatingModel& model) {
  double widest = 0;
  for (const Polynomial& rate : model.polynomials()) {
    Vector logarithms;
    for (const auto& [monomial, coefficient] : rate.terms()) {
      double& size = logarithms.emplace_back(std::log(std::abs(coefficient.to_complex())));
      for (const auto [variable, exponent] : monomial.powers())
        size -= exponent * std::log(model.metric().weights[variable]);
    }
    if (!logarithms.empty())
      widest = std::max(widest, std::ranges::max(logarithms) - std::ranges::min(logarithms));
  }
  return std::min(std::exp(widest), 1e12);
}

}  // namespace

RandomStarts::RandomStarts(const FloatingModel& model, const lapack::Dense& damping)
    : model_(model), imbalance_(imbalance_of(model)) {
  for (std::size_t j = 0; j < model.size(); ++j) rates_.push_back(std::abs(damping(j, j)));
  Vector sorted = rates_;
  std::erase(sorted, 0.0);
  if (sorted.empty()) return;
  std::ranges::sort(sorted);
  slow_rate_ = sorted.front();
  middling_rate_ = sorted[sorted.size() / 2];
}

Vector RandomStarts::blind(std::mt19937_64& random) const {
  const newton::Metric& metric = model_.metric();
  const FloatingModel::Sizes& sizes = model_.sizes();
  // The amplitudes fall as a power of the damping, from a rate at which it sets in.
  const double onset = log_uniform(slow_rate_, middling_rate_, random);
  const double slope = uniform(0.5, 1.5, random);
  Vector start;
  std::normal_distribution<double> normal;
  for (std::size_t j = 0; j < rates_.size(); ++j)
    start.push_back(normal(random) * std::pow(1 + rates_[j] / onset, -slope) / metric.weights[j]);
  const double length = log_uniform(sizes.least, sizes.most, random);
  start = lapack::scaled(start, length / metric.length(start));
  // One tiny coefficient pulls the units far from where the other terms balance.
  if (imbalance_ > 10 && uniform(0, 1, random) < 0.5) {
    const double furthest = log_uniform(1, imbalance_, random);
    for (std::size_t j = 0; j < start.size(); ++j)
      start[j] = normal(random) * log_uniform(1, furthest, random) / metric.weights[j];
    return start;
  }
  const double response = metric.length(sizes.linear_response);
  return response > 0 ? lapack::moved(start, std::min(1.0, uniform(0, 3, random) * length / response),
                                      sizes.linear_response)
                      : start;
}

Vector RandomStarts::like(const Vector& first, const Vector& second, std::mt19937_64& random) const {
  // Half of the starts lie between the two, and the others about the first.
  const double share = uniform(0, 1, random) < 0.5 ? uniform(0, 1, random) : 0;
  const double spread = log_uniform(0.3, 1, random);
  Vector start = lapack::scaled(lapack::moved(first, share, lapack::moved(second, -1, first)),
                                uniform(0.7, 1.3, random));
  std::normal_distribution<double> normal;
  for (std::size_t j = 0; j < start.size(); ++j)
    start[j] += spread * normal(random) * std::hypot(first[j], second[j]) / std::sqrt(2);
  return start;
}

}  // namespace triad
