#include "roots/tracking/homotopy.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace triad {
namespace {

/// Calls `visit(row, system, monomial, coefficient)` for each homogenised term. System 0 is the target.
template <class Visit>
void for_each_homogeneous_term(std::span<const Polynomial> start, std::span<const Polynomial> target,
                               Visit visit) {
  for (std::uint32_t row = 0; row < target.size(); ++row) {
    const unsigned degree = std::max(start[row].degree(), target[row].degree());
    for (const std::uint32_t system : {0U, 1U}) {
      for (const auto& [monomial, coefficient] : (system == 0 ? target : start)[row].terms())
        visit(row, system, monomial * Monomial::of(target.size(), degree - monomial.degree()), coefficient);
    }
  }
}

/// Returns the number of a monomial. A new one is added to the homotopy, after its parent.
std::uint32_t monomial_number(const Monomial& monomial, std::map<Monomial, std::uint32_t>& numbers,
                              Homotopy& homotopy) {
  if (const auto known = numbers.find(monomial); known != numbers.end()) return known->second;
  const std::uint32_t variable = monomial.powers().back().variable;
  const std::uint32_t parent = monomial_number(monomial / Monomial::of(variable), numbers, homotopy);
  homotopy.monomials.push_back({parent, variable});
  return numbers[monomial] = static_cast<std::uint32_t>(homotopy.monomials.size() - 1);
}

void add_entries(std::vector<Homotopy::Entry>& entries, std::uint32_t output, std::uint32_t source,
                 const Gaussian& coefficient) {
  for (const Rational* part : {&coefficient.re(), &coefficient.im()}) {
    const double nearest = to_double(*part);
    if (nearest != 0)
      entries.push_back({output, source, nearest, std::isfinite(nearest) ? to_double(*part - nearest) : 0});
    ++source;
  }
}

}  // namespace

Homotopy compile_homotopy(std::span<const Polynomial> start, std::span<const Polynomial> target,
                          Complex gamma) {
  Homotopy homotopy{target.size(), gamma, {Homotopy::Product()}};
  std::map<Monomial, std::uint32_t> numbers{{Monomial(), 0}};
  const auto number = [&](const Monomial& monomial) { return monomial_number(monomial, numbers, homotopy); };
  const auto width = static_cast<std::uint32_t>(homotopy.unknowns + 1);
  for_each_homogeneous_term(
      start, target, [&](auto row, auto system, const auto& monomial, const auto& factor) {
        for (const auto [variable, exponent] : monomial.powers()) {
          const std::uint32_t source = 4 * number(monomial / Monomial::of(variable)) + 2 * system;
          add_entries(homotopy.jacobian, row * width + variable, source, factor * Gaussian(exponent));
        }
      });
  homotopy.jacobian_monomials = homotopy.monomials.size();
  for_each_homogeneous_term(start, target,
                            [&](auto row, auto system, const auto& monomial, const auto& factor) {
                              add_entries(homotopy.values, 2 * row + system, 2 * number(monomial), factor);
                            });
  std::ranges::stable_sort(homotopy.jacobian, {}, &Homotopy::Entry::output);
  return homotopy;
}

}  // namespace triad
