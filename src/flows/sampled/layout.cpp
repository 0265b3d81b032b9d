#include "flows/sampled/layout.hpp"

#include <algorithm>
#include <numeric>

namespace triad {
namespace {

template <class Value>
std::size_t number_among(std::vector<Value>& known, const Value& value) {
  const auto number = static_cast<std::size_t>(std::ranges::find(known, value) - known.begin());
  if (number == known.size()) known.push_back(value);
  return number;
}

int spatial_order(const FieldTerm& term) {
  return std::accumulate(term.factors[0].orders.begin() + 1, term.factors[0].orders.end(), 0);
}

bool is_damping(const FieldTerm& term, const FieldFormula& formula) {
  const auto may_damp = [](const FieldTerm& other) {
    return other.factors.size() == 1 && other.wave == Mode{} && other.factors[0].orders[time_axis] == 0 &&
           spatial_order(other) % 2 == 0;
  };
  return may_damp(term) && std::ranges::none_of(formula, [&](const FieldTerm& other) {
           return may_damp(other) && spatial_order(other) > spatial_order(term);
         });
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
      for (Factor& factor : shape) factor.scale *= share.factor;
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

}  // namespace

SampleLayout::SampleLayout(const Discretisation& flow)
    : unknowns(flow.space.unknowns.size()),
      fields(flow.spec.fields.size()),
      nodes((flow.spec.degree() + 1) * flow.profiles.degree() / 2 + 1),
      fourier(flow.occupied_waves(), flow.spec.degree()) {
  Patterns patterns;
  ProductNumbers numbers{{{}, 0}};
  for (std::size_t equation = 0; equation < fields; ++equation) {
    const FieldFormula formula = flow.spec.balance(equation);
    for (const FieldTerm& term : formula) {
      std::vector<std::size_t> factors;
      for (const Jet& jet : term.factors) factors.push_back(number_among(jets, jet));
      std::vector<SampleLayout::Factorisation> factorisations;
      for (std::size_t k = 0; k < factors.size(); ++k)
        factorisations.push_back(singled_out(factors, k, numbers, *this));
      terms.push_back({equation, term.coefficient, number_among(patterns, {factors.size(), term.wave}),
                       std::move(factorisations), is_damping(term, formula)});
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

}  // namespace triad
