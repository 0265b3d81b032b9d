#include "search/catalogue.hpp"

namespace triad {

FoundState* Catalogue::match(const newton::Landing& landing) {
  const double tolerance = landing.kind == newton::Landing::Kind::simple ? 1e-8 : 1e-4;
  const newton::Metric& metric = model_.metric();
  const double length = metric.length(landing.point);
  const double reach = tolerance * metric.size(landing.point);
  for (auto near = by_length_.lower_bound(length - reach);
       near != by_length_.end() && near->first <= length + reach; ++near) {
    FoundState& find = finds_[near->second];
    for (const StateSymmetry& symmetry : symmetries_) {
      // Fixing the phase by a small pivot magnifies the error.
      const double distance = find.fixer.slice().pivots.empty() ? tolerance : 100 * tolerance;
      const lapack::Vector copy = find.fixer.aligned(symmetry.image(landing.point), find.point, metric);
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
