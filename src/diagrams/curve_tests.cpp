#include "diagrams/curve_tests.hpp"

#include <random>

#include "algebra/modular.hpp"
#include "algebra/polynomial_tools.hpp"

namespace triad {
namespace {

constexpr Seconds time_for_a_batch{0.3};
constexpr double largest_batch = 16;

/// A random hyperplane misses isolated roots and meets every curve of roots. With one unknown less and no
/// roots, this basis costs a fraction of a count.
std::vector<Polynomial> cut_by_hyperplane(const std::vector<Polynomial>& equations, std::size_t unknowns,
                                          std::uint32_t prime, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto coefficient = [&] { return static_cast<long>(1 + random() % (prime - 1)); };
  std::vector<Polynomial> images = identity_images(unknowns);
  images.back() = coefficient();
  for (std::size_t j = 0; j + 1 < images.size(); ++j) images.back() += images[j] * coefficient();
  std::vector<Polynomial> cut = substitute_all(equations, images);
  cut.push_back(Polynomial::variable(unknowns - 1));
  return cut;
}

std::vector<Polynomial> made_monic(std::vector<Polynomial> polynomials) {
  std::erase_if(polynomials, [](const Polynomial& polynomial) { return polynomial.is_zero(); });
  for (Polynomial& polynomial : polynomials)
    polynomial = polynomial * (Gaussian(1) / polynomial.terms()[0].coefficient);
  return polynomials;
}

}  // namespace

void CurveTests::start(std::vector<std::vector<Polynomial>> systems) {
  std::vector<std::vector<Polynomial>> cuts;
  std::vector<Generators> ideals;
  cuts.reserve(systems.size());
  for (const std::vector<Polynomial>& system : systems) {
    const std::uint32_t prime = PrimeSequence(system, seed_).next();
    ideals.push_back({cuts.emplace_back(cut_by_hyperplane(system, family_.unknowns(), prime, seed_)),
                      family_.unknowns(), 0, prime});
  }
  batches_.push_back({std::move(systems), std::make_unique<DimensionsJob>(ideals, budget_), {}});
}

std::vector<std::vector<Polynomial>> CurveTests::take_expected() {
  std::vector<std::vector<Polynomial>> systems;
  std::vector<Polynomial> images = identity_images(family_.unknowns() + 1);
  for (; !expected_.empty() && systems.size() < batch_size_; expected_.pop_front()) {
    images.back() = Gaussian(expected_.front());
    systems.push_back(made_monic(substitute_all(family_.symbolic().system.polynomials, images)));
  }
  return systems;
}

void CurveTests::begin(const Rational& value, const Equations& equations) {
  if (const auto own = std::ranges::find(expected_, value); own != expected_.end())
    expected_.erase(expected_.begin(), own + 1);
  // A test serves only if it is of these very equations.
  const std::vector<Polynomial> system = made_monic(equations.polynomials);
  for (; !batches_.empty(); batches_.pop_front()) {
    const std::vector<std::vector<Polynomial>>& systems = batches_.front().systems;
    place_ = static_cast<std::size_t>(std::ranges::find(systems, system) - systems.begin());
    if (place_ < systems.size()) break;
  }
  if (batches_.empty()) {
    place_ = 0;
    std::vector<std::vector<Polynomial>> systems =
        budget_.jobs() > 1 || batch_size_ == 1 ? std::vector<std::vector<Polynomial>>() : take_expected();
    systems.insert(systems.begin(), system);
    start(std::move(systems));
  }
  if (batches_.size() == 1 && !expected_.empty() && budget_.jobs() > 1) start(take_expected());
}

bool CurveTests::finds_curve() {
  Batch& batch = batches_.front();
  if (batch.job) {
    batch.dimensions = batch.job->result(budget_);
    const Seconds each =
        std::max(batch.job->processor_time(), Seconds(0.01)) / static_cast<double>(batch.systems.size());
    batch_size_ = static_cast<std::size_t>(std::clamp(time_for_a_batch / each, 1.0, largest_batch));
    batch.job.reset();
  }
  return batch.dimensions.at(place_) >= 0;
}

}  // namespace triad
