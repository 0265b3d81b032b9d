#include "nonlinear/quadratic_table.hpp"

#include <algorithm>
#include <mutex>

#include "nonlinear/tolerances.hpp"
#include "support/parallel.hpp"

namespace triad {

QuadraticTable::QuadraticTable(const System& quadratic, const Metric& metric, const Budget& budget)
    : constants_(quadratic.values(Vector(metric.weights.size()))),
      linear_(quadratic.linearise(Vector(metric.weights.size())).jacobian.entries()),
      linear_entries_(Jacobian(linear_).strong_entries()),
      rows_(metric.weights.size()) {
  const auto size_of = [&](const Product& product) {
    return std::abs(product.coefficient) / metric.weights[product.first] / metric.weights[product.second];
  };
  std::mutex mutex;
  parallel_for(rows_.size(), budget, [&](std::size_t k) {
    Vector point(rows_.size());
    point[k] = 1e9 * metric.floor / metric.weights[k];  // So large that the difference loses no digit.
    const Dense change = quadratic.linearise(point).jacobian.entries() - linear_;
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
    std::erase_if(row, [&](const Product& product) {
      return size_of(product) < tolerance::rounding_residual * largest;
    });
    // Neighbours then add to different entries, and need not wait for each other.
    std::ranges::sort(row, {}, [](const Product& product) {
      return std::pair(product.second - product.first, product.first);
    });
    row.shrink_to_fit();
  }
}

Vector QuadraticTable::values(const Vector& point) const {
  Vector sums = constants_;
  const double* x = point.data();
  for (const auto& [i, j, value] : linear_entries_) sums[i] += value * x[j];
  for (std::size_t i = 0; i < sums.size(); ++i) {
    // Two sums, so that each addition need not wait for the last.
    std::array<double, 2> parts{};
    const Product* next = rows_[i].data();
    const Product* const end = next + rows_[i].size();
    for (; end - next > 1; next += 2) {
      parts[0] += next[0].coefficient * x[next[0].first] * x[next[0].second];
      parts[1] += next[1].coefficient * x[next[1].first] * x[next[1].second];
    }
    if (next != end) parts[0] += next->coefficient * x[next->first] * x[next->second];
    sums[i] += parts[0] + parts[1];
  }
  return sums;
}

Linearisation QuadraticTable::linearise(const Vector& point) const {
  Dense jacobian = linear_;
  const double* x = point.data();
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    double* slopes = &jacobian(i, 0);
    for (const auto [coefficient, first, second] : rows_[i]) {
      slopes[first] += coefficient * x[second];
      slopes[second] += coefficient * x[first];
    }
  }
  // For a quadratic, the trapezoidal rule from rest is exact.
  Vector sums = constants_ + (linear_ * point + jacobian * point) / 2;
  return {std::move(sums), std::move(jacobian)};
}

}  // namespace triad
