#include "roots/roots.hpp"

namespace triad {

std::size_t total_multiplicity(const std::vector<Root>& roots) {
  std::size_t count = 0;
  for (const Root& root : roots) count += root.multiplicity;
  return count;
}

Root mapped_root(const Root& root, const std::vector<Polynomial>& coordinates) {
  return {root.multiplicity, root.real, [coordinates, enclose = root.enclose](Precision precision) {
            return evaluate_all(coordinates, enclose(precision));
          }};
}

void RootSet::merge_record(const RootSet& other) {
  completeness = std::min(completeness, other.completeness);
  method = std::max(method, other.method);
  paths += other.paths;
  hints_at_curves = hints_at_curves || other.hints_at_curves;
  for (const std::uint32_t prime : other.primes) {
    if (std::ranges::find(primes, prime) == primes.end()) primes.push_back(prime);
  }
  warnings.insert(warnings.end(), other.warnings.begin(), other.warnings.end());
  if (!stopped) stopped = other.stopped;
}

}  // namespace triad
