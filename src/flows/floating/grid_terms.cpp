#include "flows/floating/grid_terms.hpp"

#include <numeric>

#include "linear/vector.hpp"
#include "support/bounds.hpp"
#include "support/parallel.hpp"
#include "support/registers.hpp"

namespace triad {
namespace {

using GridValues = Eigen::Map<Eigen::ArrayXd>;

template <class List, class Equal = std::ranges::equal_to>
std::size_t position_in(List& known, const typename List::value_type& value, Equal equal = {}) {
  const auto same = std::ranges::find_if(known, [&](const auto& other) { return equal(other, value); });
  if (same != known.end()) return static_cast<std::size_t>(same - known.begin());
  known.push_back(value);
  return known.size() - 1;
}

bool are_same_channel(const NumericFormula& a, const NumericFormula& b) {
  return std::ranges::equal(a, b, [](const NumericTerm& first, const NumericTerm& second) {
    return first.coefficient == second.coefficient && first.factors == second.factors;
  });
}

/// Whether the wave of its coefficient lets a term reach the tested waves at all.
bool reaches(const NumericTerm& term, const Mode& reach, const Mode& tested) {
  for (std::size_t axis = 0; axis < reach.size(); ++axis) {
    if (std::abs(term.wave.at(axis)) > std::ssize(term.factors) * reach.at(axis) + tested.at(axis))
      return false;
  }
  return true;
}

/// Calls `work(first, last)` for one run of nodes per thread, so that they write far from each other.
void for_runs_of_nodes(std::size_t nodes, const Budget& threads,
                       const std::function<void(std::size_t, std::size_t)>& work) {
  const Budget own = unless_nested(threads);
  const std::size_t runs = std::min<std::size_t>(own.jobs(), nodes);
  parallel_for(runs, own, [&](std::size_t run) { work(run * nodes / runs, (run + 1) * nodes / runs); });
}

/// The transforms at one node. They share the threads if the nodes do not.
class NodeWork {
 public:
  NodeWork(std::size_t size, std::size_t inputs, std::size_t outputs, const Budget& threads)
      : size_(size),
        threads_(unless_nested(threads)),
        lanes_(threads_.jobs() > 1 ? std::max(inputs, outputs) : 1),
        inputs_(size * inputs),
        sums_(size * lanes_) {}

  [[nodiscard]] const double* input(std::size_t item) const { return inputs_.data() + item * size_; }

  void load(const WaveGrid& grid, const WaveArray& array, std::size_t node) {
    parallel_for(array.items(), threads_,
                 [&](std::size_t item) { grid.to_grid(array, item, node, inputs_.data() + item * size_); });
  }

  /// Each gain multiplies an input by its array, and adds that to an item of the sums.
  void add_sums(std::span<const GridTerms::Gain> gains, const std::vector<double>& arrays, bool transposed,
                const WaveGrid& grid, WaveArray& sums, std::size_t node) {
    parallel_for(sums.items(), threads_, [&](std::size_t item) {
      double* sum = sums_.data() + item % lanes_ * size_;
      bool is_empty = true;
      for (const auto& [formula, channel, factor, array] : gains) {
        if ((transposed ? channel : formula) != item) continue;
        if (std::exchange(is_empty, false)) std::fill_n(sum, size_, 0.0);
        add_products(sum, factor, &arrays[array * size_], input(transposed ? formula : channel));
      }
      if (!is_empty) grid.add_from_grid(sum, sums, item, node);
    });
  }

 private:
  void add_products(double* sum, double factor, const double* a, const double* b) const {
    with_widest_registers(32, [=, size = size_]<std::size_t>() {
#pragma omp simd
      for (std::size_t j = 0; j < size; ++j) sum[j] += factor * a[j] * b[j];
    });
  }

  std::size_t size_;
  Budget threads_;
  std::size_t lanes_;
  Eigen::ArrayXd inputs_;
  Eigen::ArrayXd sums_;
};

}  // namespace

Mode GridTerms::reach_of(std::span<const NumericFormula> formulas, const Mode& reach) {
  Mode furthest = reach;
  for (const NumericFormula& formula : formulas) {
    for (const NumericTerm& term : formula) {
      for (std::size_t axis = 0; axis < reach.size(); ++axis)
        furthest.at(axis) =
            std::max(furthest.at(axis),
                     static_cast<int>(term.factors.size()) * reach.at(axis) + std::abs(term.wave.at(axis)));
    }
  }
  return furthest;
}

GridTerms::GridTerms(std::span<const NumericFormula> formulas, const Mode& reach, const Mode& tested) {
  std::vector<NumericFormula> coupling(formulas.size());
  for (std::size_t number = 0; number < formulas.size(); ++number) {
    std::ranges::copy_if(
        formulas[number], std::back_inserter(coupling[number]), [&](const NumericTerm& term) {
          return !term.keeps_waves_apart() && !term.factors.empty() && reaches(term, reach, tested);
        });
    add_formula(number, coupling[number]);
  }
  // No wave of a product may alias onto a tested one.
  const Mode furthest = reach_of(coupling, reach);
  for (std::size_t axis = 0; axis < reach.size(); ++axis)
    points_.at(axis) =
        std::max(furthest.at(axis) + tested.at(axis), 2 * std::max(reach.at(axis), tested.at(axis))) + 1;
  if (WaveGrid::count(points_) * static_cast<double>(channels_.size() + arrays_.size()) >
      bounds::grid_numbers)
    throw GridTooLarge();
  points_ = WaveGrid::quick_points(points_);
}

void GridTerms::add_formula(std::size_t number, std::vector<NumericTerm> terms) {
  const auto channels_of = [&](std::span<const Jet> factors) {
    std::vector<std::size_t> channels;
    for (const Jet& jet : factors) channels.push_back(position_in(channels_, {{1, {jet}}}, are_same_channel));
    return channels;
  };
  std::map<std::pair<std::vector<Jet>, std::size_t>, Product> varying;
  std::map<std::vector<Jet>, NumericFormula> by_others;
  for (NumericTerm& term : terms) {
    if (term.wave != Mode{} || term.power > 0) {
      varying[{term.factors, term.power}].coefficient.emplace_back(term.wave, term.coefficient);
      continue;
    }
    const auto roughest = std::ranges::max_element(
        term.factors, {}, [](const Jet& jet) { return std::reduce(jet.orders.begin(), jet.orders.end()); });
    const NumericTerm part{term.coefficient, {*roughest}};
    term.factors.erase(roughest);
    if (part.coefficient != 0.0) by_others[term.factors].push_back(part);
  }
  for (auto& [key, product] : varying)
    add_product(number, 1, {channels_of(key.first), std::move(product.coefficient), key.second});
  for (auto& [others, sum] : by_others) {
    std::ranges::sort(sum, {}, &NumericTerm::factors);
    const double factor = sum[0].coefficient.real();
    for (NumericTerm& term : sum) term.coefficient /= factor;
    Product product{channels_of(others), {}};
    product.channels.push_back(position_in(channels_, sum, are_same_channel));
    add_product(number, factor, product);
  }
}

void GridTerms::add_product(std::size_t formula, double factor, const Product& product) {
  const std::set<std::size_t> distinct(product.channels.begin(), product.channels.end());
  for (const std::size_t channel : distinct) {
    Product others = product;
    others.channels.erase(std::ranges::find(others.channels, channel));
    std::ranges::sort(others.channels);
    const std::size_t array = position_in(arrays_, others);
    gains_.push_back({formula, channel,
                      factor * static_cast<double>(std::ranges::count(product.channels, channel)), array});
    if (channel == *distinct.begin()) summands_.push_back({formula, channel, factor, array});
  }
}

void GridTerms::add_values(const WaveGrid& from, const Vector& places, const WaveArray& channels,
                           const WaveGrid& to, WaveArray& sums, Slopes* slopes, const Budget& threads) const {
  const std::size_t size = from.size();
  if (slopes != nullptr) slopes->resize(channels.length());
  for_runs_of_nodes(channels.length(), threads, [&](std::size_t first, std::size_t last) {
    NodeWork work(size, channels.items(), sums.items(), threads);
    // It keeps its memory, since clearing that takes as long as a product.
    thread_local std::vector<double> unkept;
    for (std::size_t node = first; node < last; ++node) {
      work.load(from, channels, node);
      std::vector<double>& arrays = slopes != nullptr ? (*slopes)[node] : unkept;
      arrays.resize(arrays_.size() * size);
      for (std::size_t a = 0; a < arrays_.size(); ++a) {
        if (slopes == nullptr && std::ranges::count(summands_, a, &Gain::array) == 0) continue;
        GridValues array(&arrays[a * size], size);
        std::span<const std::size_t> factors = arrays_[a].channels;
        if (arrays_[a].coefficient.empty() && !factors.empty()) {
          std::copy_n(work.input(factors[0]), size, array.data());
          factors = factors.subspan(1);
        } else {
          array.setConstant(arrays_[a].coefficient.empty() ? 1 : 0);
        }
        for (const auto& [wave, amplitude] : arrays_[a].coefficient)
          from.add_wave(wave, amplitude * std::pow(places[node], arrays_[a].power), array.data());
        for (const std::size_t channel : factors)
          array *= Eigen::Map<const Eigen::ArrayXd>(work.input(channel), size);
      }
      work.add_sums(summands_, arrays, false, to, sums, node);
    }
  });
}

void GridTerms::add_change(const WaveGrid& grid, const Slopes& slopes, const WaveArray& changes,
                           WaveArray& sums, bool transposed, const Budget& threads) const {
  for_runs_of_nodes(changes.length(), threads, [&](std::size_t first, std::size_t last) {
    NodeWork work(grid.size(), changes.items(), sums.items(), threads);
    for (std::size_t node = first; node < last; ++node) {
      work.load(grid, changes, node);
      work.add_sums(gains_, slopes[node], transposed, grid, sums, node);
    }
  });
}

}  // namespace triad
