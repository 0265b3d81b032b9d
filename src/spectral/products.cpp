#include "spectral/products.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "triad/error.hpp"

namespace triad {

FourierProducts::FourierProducts(std::vector<Mode> waves, std::size_t most_factors) {
  constexpr std::size_t most_pairs = 50'000'000;
  std::ranges::sort(waves);
  waves_ = {{Mode{}}, std::move(waves)};
  for (std::size_t pairs = 0; waves_.size() < most_factors;) {
    pairs += waves_[1].size() * waves_.back().size();
    if (pairs > most_pairs) {
      throw InputError(
          fmt::format("products of {} factors couple more than the limit of {} million pairs of "
                      "modes: shrink the truncation",
                      most_factors, most_pairs / 1'000'000));
    }
    std::set<Mode> sums;
    for (const Mode& p : waves_[1]) {
      for (const Mode& q : waves_.back()) sums.insert(add_modes(p, q));
    }
    waves_.emplace_back(sums.begin(), sums.end());
  }
}

FourierProducts::Slice FourierProducts::slice(std::size_t factors, const Mode& k) const {
  const std::vector<Mode>& others = waves_[factors - 1];
  Slice pairs;
  // Waves are sorted, so as p rises, k - p falls.
  auto q = static_cast<std::uint32_t>(others.size());
  for (std::uint32_t p = 0; p < waves_[1].size(); ++p) {
    const Mode wanted = add_modes(k, negate_mode(waves_[1][p]));
    while (q > 0 && others[q - 1] > wanted) --q;
    if (q > 0 && others[q - 1] == wanted) pairs.push_back({p, q - 1});
  }
  return pairs;
}

}  // namespace triad
