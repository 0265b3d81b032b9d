#include "proof/existence/evaluation.hpp"

#include <set>

#include "support/parallel.hpp"

namespace triad::existence {
namespace {

/// The coefficients of exp(i n x) or of Y^n, by their entries along one axis.
std::map<std::size_t, Ball> expansion_along(const Product& product, std::size_t axis,
                                            const Geometry& geometry) {
  std::map<std::size_t, Ball> entries{{0, ball_of(1)}};
  if (const int n = product.wave.at(axis); n != 0) {
    const Ball scale = square_root(ball_of(Rational(1, 2)));
    const auto sine = 2 * static_cast<std::size_t>(std::abs(n));
    return {{sine - 1, scale}, {sine, scale * Ball(Gaussian(0, n > 0 ? 1 : -1), ball_bits)}};
  }
  for (int done = 0; geometry.basis.is_polynomial(axis) && done < product.power; ++done) {
    std::map<std::size_t, Ball> higher;
    for (const auto& [n, value] : entries) {
      higher[n + 1].add_product(value, legendre_step(n + 1));
      if (n > 0) higher[n - 1].add_product(value, legendre_step(n));
    }
    entries = std::move(higher);
  }
  return entries;
}

/// A real form without jets.
template <class Real>
Tensor<Real> known_function(const Form& form, const Geometry& geometry) {
  std::map<Sizes, Ball> entries;
  Mode reach{};
  for (const auto& [product, coefficient] : form.terms()) {
    const Ball value = geometry.constants(coefficient);
    for (const auto& [x, along_x] : expansion_along(product, tensor_axes[0], geometry)) {
      for (const auto& [z, along_z] : expansion_along(product, tensor_axes[1], geometry)) {
        for (const auto& [y, along_y] : expansion_along(product, tensor_axes[2], geometry)) {
          entries[{x, z, y}].add_product(value, along_x * along_z * along_y);
          reach = larger_reach(reach, reach_of(Sizes{x + 1, z + 1, y + 1}, geometry));
        }
      }
    }
  }
  Tensor<Real> function(sizes_of(reach, geometry));
  for (const auto& [place, value] : entries) {
    const auto [entry, error] = nearest<Real>(value);
    function.line(place[0], place[1])[place[2]] = entry;
    function.error = up(function.error + error);
  }
  return function;
}

bool is_constant(const Sizes& sizes) {
  return sizes == Sizes{1, 1, 1};
}

}  // namespace

template <class Real>
Tensor<Real> function_of(const WeakForm& weak, const Form& form, const Coefficients<double>& state) {
  const Geometry& geometry = weak.geometry();
  Coefficients<Real> precise;
  for (const Tensor<double>& tensor : state) precise.push_back(tensor.converted<Real>());
  std::map<Jet, Tensor<Real>> jets;
  for (const auto& [jet, slope] : form.by_jets(Role::state)) jets.emplace(jet, jet_of(weak, precise, jet));
  std::map<std::vector<Jet>, Form> coefficients;
  for (const auto& [product, coefficient] : form.terms())
    coefficients[product.factors].add({{}, product.wave, product.power}, coefficient);

  Tensor<Real> sum;
  std::map<std::vector<Jet>, Tensor<Real>> products;
  Mode reach{};
  for (const auto& [factors, coefficient] : coefficients) {
    Tensor<Real> known = known_function<Real>(coefficient, geometry);
    if (factors.empty()) {
      sum += known;
    } else if (factors.size() == 1 && is_constant(known.sizes)) {
      sum += jets.at(factors[0]).times(geometry.constants(coefficient.coefficient({})));
    } else {
      Mode whole = reach_of(known.sizes, geometry);
      for (const Jet& jet : factors) whole = add_modes(whole, reach_of(jets.at(jet).sizes, geometry));
      reach = larger_reach(reach, whole);
      products.emplace(factors, std::move(known));
    }
  }
  if (products.empty()) return sum;

  const Grid<Real> grid(geometry, reach, add_modes(reach, reach));
  std::set<Jet> sampled;
  Tensor<Real> values;
  for (const auto& [factors, known] : products) {
    for (const Jet& jet : factors) {
      if (sampled.insert(jet).second) jets.at(jet) = grid.values(jets.at(jet));
    }
    Tensor<Real> term = is_constant(known.sizes)
                            ? jets.at(factors[0]).times(ball_around(known.entries[0], known.error))
                            : jets.at(factors[0]).times(grid.values(known));
    for (const Jet& jet : std::span(factors).subspan(1)) term = term.times(jets.at(jet));
    values += term;
  }
  return sum += grid.coefficients(values, sizes_of(reach, geometry));
}

template Tensor<double> function_of(const WeakForm&, const Form&, const Coefficients<double>&);
template Tensor<long double> function_of(const WeakForm&, const Form&, const Coefficients<double>&);

Sources sources_of(const WeakForm& weak, const Form& form, const Coefficients<double>& state,
                   const Budget& budget) {
  const std::map<Jet, Form> by_test = form.by_jets(Role::test);
  const std::vector<std::pair<Jet, Form>> forms(by_test.begin(), by_test.end());
  Sources sources(forms.size());
  parallel_for(forms.size(), budget, [&](std::size_t j) {
    sources[j] = {forms[j].first, function_of<long double>(weak, forms[j].second, state)};
  });
  return sources;
}

Coefficients<double> functional_of(const WeakForm& weak, const Sources& sources) {
  Coefficients<long double> sum(weak.potentials.size());
  for (const auto& [jet, source] : sources) add_functional(weak, source, jet, sum);
  Coefficients<double> functional;
  for (const Tensor<long double>& tensor : sum) functional.push_back(tensor.converted<double>());
  return functional;
}

Bilinear linearised(const WeakForm& weak, const Form& form, const Coefficients<double>& state,
                    const Budget& budget) {
  Bilinear bilinear;
  for (const auto& [test, source] : form.by_jets(Role::test)) {
    for (const auto& [change, factor] : source.by_jets(Role::state)) {
      budget.check();
      bilinear[{test, change}] = function_of<double>(weak, factor, state);
    }
  }
  return bilinear;
}

Mode reach_of(const Bilinear& bilinear, const Geometry& geometry) {
  Mode reach{};
  for (const auto& [jets, function] : bilinear)
    reach = larger_reach(reach, reach_of(function.sizes, geometry));
  return reach;
}

Operator::Operator(const WeakForm& weak, const Bilinear& bilinear, const Mode& inner, const Mode& outer)
    : weak_(weak),
      inner_(sizes_of(inner, weak.geometry())),
      outer_(sizes_of(outer, weak.geometry())),
      grid_(weak.geometry(), larger_reach(larger_reach(inner, outer), reach_of(bilinear, weak.geometry())),
            add_modes(add_modes(inner, outer), reach_of(bilinear, weak.geometry()))) {
  for (const auto& [jets, function] : bilinear) {
    Entry& entry = entries_[jets.second].emplace_back(
        Entry{jets.first, ball_around(function.entries[0], function.error), {}});
    if (!is_constant(function.sizes)) entry.values.emplace(grid_.values(function));
  }
}

Coefficients<double> Operator::apply(const Coefficients<double>& function, const Sizes& from,
                                     const Sizes& to) const {
  struct Argument {
    Tensor<double> coefficients;
    std::optional<Sampled> sampled;
  };
  std::map<Jet, Argument> arguments;
  Coefficients<double> functional(function.size());
  for (const auto& [second, entries] : entries_) {
    std::vector<std::pair<const Sampled*, const Sampled*>> products;
    for (const auto& [first, constant, factor] : entries) {
      const auto [place, is_new] = arguments.try_emplace(first);
      Argument& argument = place->second;
      if (is_new) (argument.coefficients = jet_of(weak_, function, first)).cut(from);
      if (factor && !argument.sampled) argument.sampled.emplace(grid_.values(argument.coefficients));
      if (factor) products.emplace_back(&*factor, &*argument.sampled);
    }
    Tensor<double> source = products.empty() ? Tensor<double>(to) : grid_.coefficients(sum_of(products), to);
    for (const auto& [first, constant, factor] : entries) {
      if (!factor) source.add_common(constant, arguments.at(first).coefficients);
    }
    add_functional(weak_, source, second, functional);
  }
  return functional;
}

Tensor<double> Operator::sum_of(const std::vector<std::pair<const Sampled*, const Sampled*>>& products) {
  Tensor<double> sum(products[0].first->values.sizes);
  const double rounding = static_cast<double>(products.size()) * epsilon<double>;
  for (const auto& [a, b] : products)
    sum.error = up(sum.error + (a->largest + a->values.error) * b->values.error +
                   b->largest * a->values.error + rounding * a->largest * b->norm);
  // A piece stays in the cache.
  constexpr Eigen::Index piece = 1024;
  for (Eigen::Index start = 0; start < sum.entries.size(); start += piece) {
    const Eigen::Index count = std::min(piece, sum.entries.size() - start);
    for (const auto& [a, b] : products)
      sum.entries.segment(start, count) +=
          a->values.entries.segment(start, count) * b->values.entries.segment(start, count);
  }
  return sum;
}

}  // namespace triad::existence
