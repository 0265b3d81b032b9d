#include "spectral/integrals.hpp"

#include <algorithm>

#include "algebra/linear_algebra.hpp"
#include "triad/error.hpp"

namespace triad {
namespace {

Series times_y(const OrthogonalFamily& family, const Series& series) {
  Series powers = family.to_powers(series);
  powers.insert(powers.begin(), 0);
  return family.from_powers(powers);
}

}  // namespace

const CombinationMatrix& ProfileIntegrals::combination() {
  return combination_ ? *combination_ : combination_.emplace(profiles_.family().combination(reach_, reach_));
}

ProfileIntegrals::Id ProfileIntegrals::times_power_of_y(Id id, std::size_t power) {
  for (; power > 0; --power) {
    const auto [known, is_new] = times_y_.try_emplace(id);
    if (is_new) known->second = profiles_.add(times_y(profiles_.family(), profiles_.series(id)));
    id = known->second;
  }
  return id;
}

ProfileIntegrals::Id ProfileIntegrals::product(Id a, Id b) {
  if (a == Profiles::constant || b == Profiles::constant) return std::max(a, b);
  std::vector<Id> factors;
  for (const Id id : {a, b})
    std::ranges::copy(factors_.try_emplace(id, 1, id).first->second, std::back_inserter(factors));
  std::ranges::sort(factors);
  const auto [known, is_new] = products_.try_emplace(factors);
  if (!is_new) return known->second;
  const Series& first = profiles_.series(a);
  const Series& second = profiles_.series(b);
  Series series(profiles_.degree_of(a) + profiles_.degree_of(b) + 1);
  for (std::size_t k = 0; k < series.size(); ++k) {
    for (const auto& [p, q, entry] : combination().slice(k)) {
      if (p < first.size() && q < second.size() && first[p] != 0 && second[q] != 0)
        series[k] += first[p] * second[q] * entry;
    }
  }
  known->second = profiles_.add(std::move(series));
  factors_[known->second] = std::move(factors);
  return known->second;
}

Rational ProfileIntegrals::mean(Id test, Id a) const {
  return dot(profiles_.functional(test), profiles_.series(a));
}

const Gaussian& ProfileIntegrals::mean(Id test, Id a, Id b) {
  if (profiles_.is_odd(test) != (profiles_.is_odd(a) != profiles_.is_odd(b)) && profiles_.has_parity(test) &&
      profiles_.has_parity(a) && profiles_.has_parity(b))
    return zero_;
  constexpr unsigned bits_of_a_number = 21;
  if (profiles_.size() >> bits_of_a_number != 0) throw InputError("the products have too many profiles in y");
  const std::uint64_t pair = std::uint64_t{test} << bits_of_a_number | a;
  const auto [value, is_new] = values_.try_emplace(pair << bits_of_a_number | b);
  if (!is_new) return value->second;
  const auto [matrix, new_test] = by_test_.try_emplace(test, reach_ + 1, reach_ + 1);
  for (std::size_t k = 0; new_test && k <= profiles_.degree_of(test); ++k) {
    const Rational& weight = profiles_.functional(test)[k];
    if (weight == 0) continue;
    for (const auto& [p, q, entry] : combination().slice(k)) matrix->second(q, p) += weight * entry;
  }
  const auto [row, new_pair] = by_test_and_factor_.try_emplace(pair);
  if (new_pair) row->second = matrix->second.apply(profiles_.series(a));
  return value->second = dot(row->second, profiles_.series(b));
}

}  // namespace triad
