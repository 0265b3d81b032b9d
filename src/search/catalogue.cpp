#include "search/catalogue.hpp"

#include "nonlinear/tolerances.hpp"

namespace triad {

FoundState* Catalogue::match(const NewtonResult& root) {
  const double within =
      root.status == NewtonResult::Status::converged ? tolerance::same_root : tolerance::same_singular_root;
  const Metric& metric = model_.metric();
  const double length = metric.length(root.point);
  const double reach = within * metric.size(root.point);
  for (auto near = by_length_.lower_bound(length - reach);
       near != by_length_.end() && near->first <= length + reach; ++near) {
    FoundState& find = finds_[near->second];
    for (const StateSymmetry& symmetry : symmetries_) {
      // Fixing the phase by a small pivot magnifies the error.
      const double distance = find.fixer.slice().pivots.empty() ? within : 100 * within;
      const Vector copy = find.fixer.aligned(symmetry.image(root.point), find.point, metric);
      if (metric.distance(find.point, copy) < distance) return &find;
    }
  }
  return nullptr;
}

void Catalogue::add(FoundState find) {
  by_length_.emplace(model_.metric().length(find.point), finds_.size());
  finds_.push_back(std::move(find));
}

}  // namespace triad
