#include "search/starts.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace triad {
namespace {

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
    std::vector<double> logarithms;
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

Vector balancing_scales(std::span<const Polynomial> rates) {
  std::set<long> octaves;
  for (const Polynomial& rate : rates) {
    std::map<unsigned, double> largest;
    for (const auto& [monomial, coefficient] : rate.terms())
      largest[monomial.degree()] = std::max(largest[monomial.degree()], std::abs(coefficient.to_complex()));
    for (const auto& [high, upper] : largest) {
      for (const auto& [low, lower] : largest) {
        if (low < high && std::isnormal(lower / upper))
          octaves.insert(std::lround(std::log2(lower / upper) / (high - low)));
      }
    }
  }
  Vector scales;
  for (const long octave : octaves) scales.push_back(std::exp2(octave));
  return scales;
}

}  // namespace

std::mt19937_64 generator_for(std::uint64_t seed, std::size_t number) {
  std::seed_seq sequence{seed & 0xFFFFFFFFU, seed >> 32U, std::uint64_t{number}};
  return std::mt19937_64(sequence);
}

RandomStarts::RandomStarts(const FloatingModel& model, std::span<const Jacobian::Entry> damping)
    : model_(model),
      imbalance_(imbalance_of(model)),
      scales_(balancing_scales(model.polynomials())),
      rates_(model.size()) {
  for (const auto& [i, j, value] : damping) rates_[i] += i == j ? std::abs(value) : 0;
  by_rate_.resize(rates_.size());
  std::iota(by_rate_.begin(), by_rate_.end(), 0);
  std::ranges::stable_sort(by_rate_, {}, [&](std::size_t j) { return rates_[j]; });
  std::vector<double> sorted = rates_.list();
  std::erase(sorted, 0.0);
  if (sorted.empty()) return;
  std::ranges::sort(sorted);
  slow_rate_ = sorted.front();
  middling_rate_ = sorted[sorted.size() / 2];
}

Vector RandomStarts::spectrum(double onset, double slope, std::mt19937_64& random) const {
  Vector amplitudes;
  std::normal_distribution<double> normal;
  for (const double rate : rates_) amplitudes.push_back(normal(random) * std::pow(1 + rate / onset, -slope));
  return amplitudes;
}

Vector RandomStarts::blind(const FixedSubspace& subspace, std::mt19937_64& random) const {
  constexpr double share_at_a_scale = 0.4;
  constexpr double share_beyond = 0.2;
  constexpr double furthest_beyond = 30;
  const Metric& metric = model_.metric();
  const FloatingModel::Sizes& sizes = model_.sizes();
  // A mean over images is smaller than they are.
  const double gain =
      std::sqrt(static_cast<double>(rates_.size()) / static_cast<double>(subspace.dimension()));
  if (scales_.size() > 0 && uniform(0, 1, random) < share_at_a_scale) {
    const double scale = scales_[random() % scales_.size()] * log_uniform(0.5, 4, random);
    return gain * scale * spectrum(slow_rate_, uniform(0, 0.3, random), random);
  }
  const double onset = log_uniform(slow_rate_, middling_rate_, random);
  Vector start =
      subspace.projected(spectrum(onset, uniform(0.5, 1.5, random), random).cwiseQuotient(metric.weights));
  // The sizes are those of one smooth direction, and along another the terms may balance far away.
  const bool goes_beyond = !sizes.is_bounded && uniform(0, 1, random) < share_beyond;
  const double length = goes_beyond ? sizes.most * log_uniform(1, furthest_beyond, random)
                                    : log_uniform(sizes.least, sizes.most, random);
  start *= length / metric.length(start);
  std::normal_distribution<double> normal;
  // One tiny coefficient pulls the units far from where the other terms balance.
  if (imbalance_ > 10 && uniform(0, 1, random) < 0.5) {
    const double furthest = log_uniform(1, imbalance_, random);
    for (std::size_t j = 0; j < start.size(); ++j)
      start[j] = normal(random) * log_uniform(1, furthest, random) / metric.weights[j];
    return start;
  }
  const double response = metric.length(sizes.linear_response);
  if (response > 0) start += std::min(1.0, uniform(0, 3, random) * length / response) * sizes.linear_response;
  return start;
}

Vector RandomStarts::few_modes(std::mt19937_64& random) const {
  constexpr std::size_t most_smooth = 52;
  const auto smooth = static_cast<double>(std::min(by_rate_.size() - 1, most_smooth));
  Vector start(by_rate_.size());
  for (std::size_t left = random() % 4 == 0 ? 3 : 2; left > 0; --left) {
    const std::size_t j = by_rate_[static_cast<std::size_t>(smooth * std::pow(uniform(0, 1, random), 1.3))];
    const double sign = random() % 2 == 0 ? 1 : -1;
    start[j] = sign * uniform(0.2, 0.6, random) * model_.sizes().most / model_.metric().weights[j];
  }
  return start;
}

Vector RandomStarts::push_for(const Vector& state, std::mt19937_64& random) const {
  const Metric& metric = model_.metric();
  const Vector push = spectrum(1, 0, random).cwiseQuotient(metric.weights);
  return log_uniform(0.1, 0.5, random) * metric.size(state) / metric.length(push) * push;
}

Vector RandomStarts::like(const Vector& first, const Vector& second, std::mt19937_64& random) const {
  // Half of the starts lie between the two, and the others about the first.
  const double share = uniform(0, 1, random) < 0.5 ? uniform(0, 1, random) : 0;
  const double spread = log_uniform(0.3, 1, random);
  Vector start = uniform(0.7, 1.3, random) * (first + share * (second - first));
  std::normal_distribution<double> normal;
  for (std::size_t j = 0; j < start.size(); ++j)
    start[j] += spread * normal(random) * std::hypot(first[j], second[j]) / std::sqrt(2);
  return start;
}

}  // namespace triad
