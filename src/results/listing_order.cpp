// Correctly rounded values do not depend on the route, as balls do. They are compared as doubles, and then to
// ever more bits while they all agree, which distinct roots cannot do for ever.

#include "results/listing_order.hpp"

#include <algorithm>
#include <numeric>

namespace triad {
namespace {

std::vector<double> key_in_doubles(const Solution& solution) {
  std::vector<double> key{solution.real ? 0.0 : 1.0, solution.energy ? solution.energy->real() : 0};
  for (const Value& value : solution.values)
    key.insert(key.end(), {value.number.real(), value.number.imag()});
  return key;
}

std::vector<Rational> key_in_bits(const Root& root, Precision bits) {
  for (Precision precision = 2 * bits;; precision *= 2) {
    std::vector<Rational> key;
    bool accurate = true;
    for (const Ball& value : to_box(root.enclose(precision), precision)) {
      for (const Ball& part : {value.real_part(), value.imaginary_part()}) {
        flint::Arf rounded;
        if (!part.contains_zero())
          arf_set_round(rounded, arb_midref(acb_realref(part.get())), bits, ARF_RND_NEAR);
        accurate = accurate &&
                   (part.contains_zero() ? mag_cmp_2exp_si(arb_radref(acb_realref(part.get())), -bits) < 0
                                         : part.is_accurate(bits + 32));
        key.push_back(to_rational(rounded));
      }
    }
    if (accurate) return key;
  }
}

/// Returns the runs of positions whose keys are equal.
template <class KeyOf>
std::vector<std::span<std::size_t>> sort_leaving_ties(std::span<std::size_t> positions, KeyOf key_of) {
  std::vector<std::pair<decltype(key_of(0)), std::size_t>> keyed;
  for (const std::size_t position : positions) keyed.emplace_back(key_of(position), position);
  std::ranges::sort(keyed);
  std::vector<std::span<std::size_t>> ties;
  for (std::size_t first = 0, end = 0; first < keyed.size(); first = end) {
    for (; end < keyed.size() && keyed[end].first == keyed[first].first; ++end)
      positions[end] = keyed[end].second;
    if (end > first + 1) ties.push_back(positions.subspan(first, end - first));
  }
  return ties;
}

void break_ties(std::span<std::size_t> tied, std::span<const Root* const> roots, Precision bits,
                const Budget& budget) {
  const auto key_of = [&](std::size_t k) {
    budget.check();
    return key_in_bits(*roots[k], bits);
  };
  for (const std::span<std::size_t> still : sort_leaving_ties(tied, key_of))
    break_ties(still, roots, 2 * bits, budget);
}

}  // namespace

std::vector<std::size_t> listing_order(std::span<const Solution> solutions,
                                       std::span<const Root* const> roots, const Budget& budget) {
  std::vector<std::size_t> order(solutions.size());
  std::iota(order.begin(), order.end(), 0);
  for (const std::span<std::size_t> tied :
       sort_leaving_ties(order, [&](std::size_t k) { return key_in_doubles(solutions[k]); }))
    break_ties(tied, roots, 128, budget);
  return order;
}

}  // namespace triad
