#include "nonlinear/quadratic_table.hpp"

#include <algorithm>
#include <mutex>

#include "support/parallel.hpp"

namespace triad::newton {

QuadraticTable::QuadraticTable(const System& quadratic, const Metric& metric, const Budget& budget)
    : at_rest_(quadratic.at(Vector(metric.weights.size()))), rows_(metric.weights.size()) {
  const auto size_of = [&](const Product& product) {
    return std::abs(product.coefficient) / metric.weights[product.first] / metric.weights[product.second];
  };
  std::mutex mutex;
  parallel_for(rows_.size(), budget, [&](std::size_t k) {
    Vector point(rows_.size());
    point[k] = 1e9 * metric.floor / metric.weights[k];  // So large that the difference loses no digit.
    const Dense change = lapack::moved(quadratic.at(point).jacobian, -1, at_rest_.jacobian);
    const std::scoped_lock lock(mutex);
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      for (std::uint32_t j = 0; j <= k; ++j) {
        if (change(i, j) != 0)
          rows_[i].push_back({change(i, j) / point[k] / (j == k ? 2 : 1), j, static_cast<std::uint32_t>(k)});
      }
    }
  });
  for (std::vector<Product>& row : rows_) {
    const double largest = row.empty() ? 0 : size_of(std::ranges::max(row, {}, size_of));
    std::erase_if(row, [&](const Product& product) { return size_of(product) < 1e-13 * largest; });
    // Neighbours then add to different entries, and need not wait for each other.
    std::ranges::sort(row, {}, [](const Product& product) {
      return std::pair(product.second - product.first, product.first);
    });
    row.shrink_to_fit();
  }
}

Vector QuadraticTable::values(const Vector& point) const {
  Vector sums = at_rest_.values;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    double sum = lapack::dot(lapack::row(at_rest_.jacobian, i), point);
    const Product* products = rows_[i].data();
#pragma omp simd reduction(+ : sum)
    for (std::size_t k = 0; k < rows_[i].size(); ++k)
      sum += products[k].coefficient * point[products[k].first] * point[products[k].second];
    sums[i] += sum;
  }
  return sums;
}

Linearisation QuadraticTable::at(const Vector& point) const {
  Linearisation here = at_rest_;
  const double* x = point.data();
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    double* slopes = &here.jacobian(i, 0);
    for (const auto [coefficient, first, second] : rows_[i]) {
      slopes[first] += coefficient * x[second];
      slopes[second] += coefficient * x[first];
    }
    // For a quadratic, the trapezoidal rule from rest is exact.
    const double* resting = &at_rest_.jacobian(i, 0);
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::size_t j = 0; j < rows_.size(); ++j) sum += (resting[j] + slopes[j]) * x[j];
    here.values[i] += sum / 2;
  }
  return here;
}

}  // namespace triad::newton
