#include "flows/sampled/tables.hpp"

#include "algebra/linear_algebra.hpp"
#include "flows/galerkin.hpp"

namespace triad {
namespace {

using ProfileSamples = std::vector<std::vector<Box>>;

ProfileSamples sample_profiles(const Discretisation& flow, const Box& nodes, std::size_t highest_order,
                               const Budget& budget) {
  const Precision precision = nodes[0].precision();
  const Matrix<Rational> derivative =
      flow.profiles.family().first_derivative(std::max<std::size_t>(flow.profiles.degree(), 1));
  std::vector<Box> family(derivative.rows(), nodes);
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
    for (std::size_t order = 0; order <= highest_order; ++order, series = derivative.apply(series)) {
      Box& values = samples[id].emplace_back(nodes.size(), Ball(Gaussian(), precision));
      for (std::size_t n = 0; n < series.size(); ++n) {
        if (series[n] == 0) continue;
        const Ball coefficient(Gaussian(series[n]), precision);
        for (std::size_t j = 0; j < nodes.size(); ++j) values[j].add_product(coefficient, family[n][j]);
      }
    }
  }
  return samples;
}

/// The test fields, combined by the inverse of the mass matrix.
std::vector<Box> sample_tests(const Discretisation& flow, const ProfileSamples& profiles, const Box& weights,
                              const Budget& budget) {
  const Precision precision = weights[0].precision();
  const std::size_t nodes = weights.size();
  std::vector<Box> tests(flow.space.unknowns.size(),
                         Box(flow.spec.fields.size() * nodes, Ball(Gaussian(), precision)));
  for (const auto& [block, entries] : mass_blocks(flow)) {
    const Matrix<Rational> inverted = inverse(entries);
    for (std::size_t j = 0; j < block.size(); ++j) {
      budget.check();
      const Unknown& unknown = flow.space.unknowns[block[j]];
      const Shape& shape = flow.space.elements[unknown.element].test;
      for (std::size_t i = 0; i < block.size(); ++i) {
        for (std::size_t field = 0; field < shape.size(); ++field) {
          if (shape[field].scale.is_zero()) continue;
          const Ball scale(shape[field].scale.conjugate() * inverted(i, j) / unknown.factor, precision);
          for (std::size_t node = 0; node < nodes; ++node)
            tests[block[i]][field * nodes + node].add_product(scale, profiles[shape[field].profile][0][node]);
        }
      }
    }
  }
  for (Box& test : tests) {
    for (std::size_t k = 0; k < test.size(); ++k) test[k] *= weights[k % nodes];
  }
  return tests;
}

}  // namespace

Quadrature gauss_rule(Weight weight, std::size_t count, Precision precision) {
  const Ball one(Gaussian(1), precision);
  Quadrature rule{Box(count, one), Box(count, Ball(Gaussian(fraction(1, count)), precision))};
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
  tables.tests = sample_tests(flow, tables.profiles, rule.weights, budget);
  for (std::size_t p = 0; p < layout.waves().size(); ++p) {
    Box& symbols = tables.symbols.emplace_back();
    for (const Jet& jet : layout.jets)
      symbols.emplace_back(flow.spec.symbol(jet, layout.waves()[p]), precision);
    Box& scales = tables.scales.emplace_back();
    for (const SampleLayout::Share& share : layout.shares[p]) {
      for (const Factor& factor : share.shape) scales.emplace_back(factor.scale, precision);
    }
  }
  return tables;
}

}  // namespace triad
