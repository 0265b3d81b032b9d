#include "flows/sampled/layout.hpp"

#include <algorithm>
#include <numeric>

#include "algebra/linear_algebra.hpp"
#include "flows/galerkin.hpp"

namespace triad {
namespace {

template <class Value>
std::size_t number_among(std::vector<Value>& known, const Value& value) {
  const auto number = static_cast<std::size_t>(std::ranges::find(known, value) - known.begin());
  if (number == known.size()) known.push_back(value);
  return number;
}

using ProductNumbers = std::map<std::vector<std::size_t>, std::size_t>;
using Patterns = std::vector<std::pair<std::size_t, Mode>>;

SampleLayout::Factorisation singled_out(std::vector<std::size_t> jets, std::size_t position,
                                        ProductNumbers& products, SampleLayout& layout) {
  const std::size_t jet = jets[position];
  jets.erase(jets.begin() + static_cast<std::ptrdiff_t>(position));
  if (!products.contains(jets)) {
    const SampleLayout::Product product{jets.size(), singled_out(jets, 0, products, layout)};
    products.emplace(jets, layout.products.size());
    layout.products.push_back(product);
  }
  return {jet, products.at(jets)};
}

void add_waves(const Discretisation& flow, const Patterns& patterns, SampleLayout& layout) {
  const Space& space = flow.space;
  const std::map<Mode, std::size_t> numbers = number_modes(layout.waves());
  layout.shares.resize(numbers.size());
  for (std::size_t e = 0; e < space.elements.size(); ++e) {
    for (const Share& share : space.shares[e]) {
      Shape shape = space.elements[e].trial;
      for (Factor& factor : shape) factor.scale = *factor.scale * *share.factor;
      layout.shares[numbers.at(space.elements[e].wave)].push_back({share.unknown, std::move(shape)});
    }
  }
  for (const auto& [wave, shape] : flow.spec.lift.shapes)
    layout.shares[numbers.at(wave)].push_back({layout.unknowns, shape});
  for (std::size_t row = 0; row < layout.unknowns; ++row) {
    const Mode& wave = space.elements[space.unknowns[row].element].wave;
    if (layout.tested.empty() || layout.tested.back().wave != numbers.at(wave)) {
      layout.tested.push_back({numbers.at(wave), row, 0, {}});
      for (const auto& [factors, shift] : patterns)
        layout.tested.back().slices.push_back(
            layout.fourier.slice(factors, add_modes(wave, negate_mode(shift))));
    }
    ++layout.tested.back().rows;
  }
}

using ProfileSamples = std::vector<std::vector<Box>>;

ProfileSamples sample_profiles(const Discretisation& flow, const Box& nodes, std::size_t highest_order,
                               const Budget& budget) {
  const Precision precision = nodes[0].precision();
  std::vector<Box> family(flow.profiles.degree() + 1, nodes);
  for (std::size_t n = 0; n < family.size(); ++n) {
    for (Ball& value : family[n]) {
      arb_struct* y = acb_realref(value.get());
      flow.spec.weight == Weight::uniform ? arb_hypgeom_legendre_p_ui(y, nullptr, n, y, precision)
                                          : arb_chebyshev_t_ui(y, n, y, precision);
    }
  }
  ProfileSamples samples(flow.profiles.size());
  for (Profiles::Id id = 0; id < samples.size(); ++id) {
    budget.check();
    Series series = flow.profiles.series(id);
    for (std::size_t order = 0; order <= highest_order; ++order, series = flow.profiles.slope(series)) {
      Box& values = samples[id].emplace_back(nodes.size(), Ball(Gaussian(), precision));
      for (std::size_t n = 0; n < family.size(); ++n) {
        if (series[n] == 0) continue;
        const Ball coefficient(Gaussian(series[n]), precision);
        for (std::size_t j = 0; j < nodes.size(); ++j) values[j].add_product(coefficient, family[n][j]);
      }
    }
  }
  return samples;
}

/// The test fields, combined by the inverse of the mass matrix.
std::vector<Box> sample_tests(const Discretisation& flow, const SampleLayout& layout,
                              const ProfileSamples& profiles, const Quadrature& rule, const Budget& budget) {
  const Precision precision = rule.weights[0].precision();
  const std::size_t nodes = layout.nodes;
  std::vector<Box> tests(layout.unknowns, Box(layout.balances.size() * nodes, Ball(Gaussian(), precision)));
  for (const auto& [block, entries] : mass_blocks(flow)) {
    const Matrix<Rational> inverted = inverse(entries);
    for (std::size_t j = 0; j < block.size(); ++j) {
      budget.check();
      const Unknown& unknown = flow.space.unknowns[block[j]];
      const Shape& shape = flow.space.elements[unknown.element].test;
      for (std::size_t i = 0; i < block.size(); ++i) {
        for (const Factor& factor : shape) {
          const Ball scale(factor.scale->conjugate() * inverted(i, j) / *unknown.factor, precision);
          for (std::size_t b = 0; b < layout.balances.size(); ++b) {
            for (std::size_t node = 0; node < nodes && layout.balances[b].first == factor.field; ++node)
              tests[block[i]][b * nodes + node].add_product(scale, profiles[factor.profile][0][node]);
          }
        }
      }
    }
  }
  Box weights;
  for (const auto& [equation, power] : layout.balances) {
    for (std::size_t node = 0; node < nodes; ++node) {
      weights.push_back(rule.weights[node]);
      for (std::size_t k = 0; k < power; ++k) weights.back() *= rule.nodes[node];
    }
  }
  for (Box& test : tests) {
    for (std::size_t k = 0; k < test.size(); ++k) test[k] *= weights[k];
  }
  return tests;
}

}  // namespace

SampleLayout::SampleLayout(const Discretisation& flow)
    : unknowns(flow.space.unknowns.size()),
      nodes(flow.exact_nodes()),
      fourier(flow.occupied_waves(), flow.spec.degree()) {
  Patterns patterns;
  ProductNumbers numbers{{{}, 0}};
  for (std::size_t equation = 0; equation < flow.spec.equations.size(); ++equation) {
    balances.emplace_back(equation, 0);
    const FieldFormula formula = flow.spec.balance(equation);
    for (const FieldTerm& term : formula) {
      std::vector<std::size_t> factors;
      for (const Jet& jet : term.factors) factors.push_back(number_among(jets, jet));
      std::vector<SampleLayout::Factorisation> factorisations;
      for (std::size_t k = 0; k < factors.size(); ++k)
        factorisations.push_back(singled_out(factors, k, numbers, *this));
      terms.push_back({number_among(balances, {equation, term.power}), term.coefficient,
                       number_among(patterns, {factors.size(), term.wave}), std::move(factorisations)});
    }
  }
  add_waves(flow, patterns, *this);
  for (const Jet& jet : jets)
    slot_of_jet.push_back(number_among(slots, {jet.field, flow.spec.profile_order(jet)}));
  for (std::size_t factors = 2; factors < flow.spec.degree(); ++factors) {
    for (const Mode& wave : fourier.waves(factors))
      inner_slices[factors].push_back(fourier.slice(factors, wave));
  }
}

Quadrature gauss_rule(Weight weight, std::size_t count, Precision precision) {
  const Ball one(Gaussian(1), precision);
  Quadrature rule{Box(count, one), Box(count, Ball(Gaussian(fraction(1, count)), precision))};
  if (count == 1) rule.nodes[0] = Ball(Gaussian(), precision);
  for (std::size_t j = 0; j < count && count > 1; ++j) {
    if (weight == Weight::chebyshev) {
      rule.nodes[j] = Ball::half_turns(fraction(2 * j + 1, 2 * count), precision).real_part();
      continue;
    }
    arb_hypgeom_legendre_p_ui_root(acb_realref(rule.nodes[j].get()), acb_realref(rule.weights[j].get()),
                                   count, j, precision);
    rule.weights[j] /= one + one;
  }
  return rule;
}

SampleTables<Ball> enclosed_tables(const Discretisation& flow, const SampleLayout& layout,
                                   Precision precision, const Budget& budget) {
  // The recurrences in y widen their balls by up to two bits per degree.
  const Quadrature rule = gauss_rule(flow.spec.weight, layout.nodes,
                                     precision + 2 * static_cast<Precision>(flow.profiles.degree()));
  std::size_t highest_order = 0;
  for (const auto& [field, order] : layout.slots) highest_order = std::max(highest_order, order);
  SampleTables<Ball> tables;
  tables.profiles = sample_profiles(flow, rule.nodes, highest_order, budget);
  tables.tests = sample_tests(flow, layout, tables.profiles, rule, budget);
  for (std::size_t p = 0; p < layout.waves().size(); ++p) {
    Box& symbols = tables.symbols.emplace_back();
    for (const Jet& jet : layout.jets)
      symbols.emplace_back(flow.spec.symbol(jet, layout.waves()[p]), precision);
    Box& scales = tables.scales.emplace_back();
    for (const SampleLayout::Share& share : layout.shares[p]) {
      for (const Factor& factor : share.shape) scales.emplace_back(*factor.scale, precision);
    }
  }
  return tables;
}

}  // namespace triad
