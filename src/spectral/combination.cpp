#include "triad/combination.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "spectral/modes.hpp"
#include "triad/error.hpp"
#include "triad/orthogonal.hpp"

namespace triad {
namespace {

std::pair<std::size_t, std::size_t> position(const CombinationMatrix::Entry& entry) {
  return {entry.p, entry.q};
}

void sort_slice(CombinationMatrix::Slice& slice) {
  if (!std::ranges::is_sorted(slice, {}, position)) std::ranges::sort(slice, {}, position);
}

}  // namespace

CombinationMatrix::CombinationMatrix(std::vector<Slice> slices) : slices_(std::move(slices)) {
  for (Slice& slice : slices_) sort_slice(slice);
}

CombinationMatrix CombinationMatrix::fourier(std::span<const Mode> factors, std::span<const Mode> products) {
  const std::map<Mode, std::size_t> product_numbers = number_modes(products);
  std::vector<Slice> slices(products.size());
  for (std::size_t p = 0; p < factors.size(); ++p) {
    for (std::size_t q = 0; q < factors.size(); ++q) {
      const auto k = product_numbers.find(add_modes(factors[p], factors[q]));
      if (k != product_numbers.end()) slices[k->second].push_back({p, q, 1});
    }
  }
  return CombinationMatrix(std::move(slices));
}

std::size_t CombinationMatrix::nonzeros() const {
  std::size_t count = 0;
  for (const Slice& slice : slices_) count += slice.size();
  return count;
}

Rational CombinationMatrix::at(std::size_t p, std::size_t q, std::size_t k) const {
  if (k >= slices_.size()) return 0;
  const auto found = std::ranges::lower_bound(slices_[k], std::pair(p, q), {}, position);
  return found != slices_[k].end() && found->p == p && found->q == q ? found->value : Rational(0);
}

std::vector<Gaussian> CombinationMatrix::multiply(std::span<const Gaussian> f,
                                                  std::span<const Gaussian> g) const {
  std::vector<Gaussian> product(slices_.size());
  for (std::size_t k = 0; k < slices_.size(); ++k) {
    for (const auto& [p, q, value] : slices_[k]) {
      if (p < f.size() && q < g.size()) product[k] += f[p] * g[q] * value;
    }
  }
  return product;
}

CombinationMatrix::Slice promote(const CombinationMatrix::Slice& slice, const Mode& k,
                                 std::span<const Mode> modes) {
  const std::map<Mode, std::size_t> numbers = number_modes(modes);
  CombinationMatrix::Slice promoted;
  for (const auto& [p, q, value] : slice) {
    if (p >= modes.size()) throw InputError("the slice does not belong to these modes");
    const auto moved = numbers.find(add_modes(modes[p], k));
    if (moved != numbers.end()) promoted.push_back({moved->second, q, value});
  }
  sort_slice(promoted);
  return promoted;
}

CompositeCombination::CompositeCombination(std::vector<Mode> factors, std::vector<Mode> products,
                                           CombinationMatrix wall_normal)
    : factors_(std::move(factors)),
      products_(std::move(products)),
      fourier_(CombinationMatrix::fourier(factors_, products_)),
      wall_normal_(std::move(wall_normal)) {}

Rational CompositeCombination::at(const Mode& p, const Mode& q, const Mode& k) const {
  // An absent mode or a negative degree gets a number past the end, where all entries are zero.
  const auto number = [](const std::vector<Mode>& modes, const Mode& mode) {
    return static_cast<std::size_t>(std::ranges::find(modes, with_degree(mode, 0)) - modes.begin());
  };
  const auto degree = [](const Mode& mode) { return static_cast<std::size_t>(mode[y_axis]); };
  return fourier_.at(number(factors_, p), number(factors_, q), number(products_, k)) *
         wall_normal_.at(degree(p), degree(q), degree(k));
}

std::string write_mode(const Mode& k) {
  return fmt::format("({}, {}, {}, {})", k[0], k[1], k[2], k[3]);
}

std::map<Mode, std::size_t> number_modes(std::span<const Mode> modes) {
  std::map<Mode, std::size_t> numbers;
  for (std::size_t j = 0; j < modes.size(); ++j) numbers.emplace(modes[j], j);
  return numbers;
}

}  // namespace triad
