#include <algorithm>
#include <map>
#include <numeric>

#include "refinement/progress.hpp"

namespace triad {
namespace {

/// The mode numbers `member` + n `spacing`, which one field occupies along one axis.
struct Progression {
  std::size_t axis;
  int member;
  int spacing = 0;

  [[nodiscard]] bool has_one_in(int above, int up_to) const {
    for (int number = above + 1; number <= up_to; ++number) {
      if ((number - member) % spacing == 0) return true;
    }
    return false;
  }
};

/// Products excite no others. Without quadratic terms, that can leave out the even multiples too.
std::vector<Progression> progressions_of(const Solution& state, const FlowSpec& spec) {
  // A coefficient below this fraction of the largest is taken for rounding error.
  constexpr double negligible = 1e-10;
  double largest = 0;
  for (const Coefficient& coefficient : state.coefficients)
    largest = std::max(largest, std::abs(coefficient.value.number));
  std::vector<Progression> all;
  for (std::size_t axis = 0; axis < Mode().size(); ++axis) {
    std::map<int, Progression> by_field;
    for (const auto& [k, component, value] : state.coefficients) {
      if (std::abs(value.number) <= negligible * largest) continue;
      const int number = spec.basis.wave_of(k).at(axis);
      Progression& own =
          by_field.try_emplace(component, Progression{axis, spec.degree() <= 2 ? 0 : number}).first->second;
      own.spacing = std::gcd(own.spacing, number - own.member);
    }
    for (const auto& [component, own] : by_field) {
      if (own.spacing != 0) all.push_back(own);
    }
  }
  return all;
}

Mode reach_of(const Truncation& truncation, const FlowSpec& first) {
  if (truncation.max.empty()) return first.reach();
  Mode reach{truncation.harmonics};
  for (std::size_t j = 0; j < truncation.max.size(); ++j)
    reach.at(first.periodic_axes.at(j)) = truncation.max[j];
  return reach;
}

}  // namespace

bool has_settled(const RefinedSolution& state, const FlowSpec& first, double tolerance) {
  const std::vector<RefinementLevel>& levels = state.levels;
  const Truncation& top = levels.back().truncation;
  const std::vector<Progression> occupied = progressions_of(state.last, first);
  // A state that new modes leave as it is, to rounding, needs no second level to show it.
  constexpr double unchanged = 1e-12;
  for (std::size_t k = levels.size() - 1; k > 0 && levels[k].found && levels[k].change < tolerance; --k) {
    const Truncation& before = levels[k - 1].truncation;
    const auto is_extended = [&](const Progression& own) {
      return own.has_one_in(reach_of(before, first).at(own.axis), reach_of(top, first).at(own.axis));
    };
    const bool is_deeper = top.degree.empty() || top.degree.at(0) > before.degree.at(0);
    if ((k + 1 < levels.size() || levels[k].change < unchanged) && is_deeper &&
        std::ranges::all_of(occupied, is_extended))
      return true;
  }
  return false;
}

}  // namespace triad
