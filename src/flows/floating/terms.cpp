#include "flows/floating/terms.hpp"

#include "support/registers.hpp"

namespace triad {

std::vector<NumericFormula> numeric_balances(const FlowSpec& spec, std::span<const Gaussian> parameters) {
  std::vector<NumericFormula> formulas(spec.equations.size());
  for (std::size_t equation = 0; equation < formulas.size(); ++equation) {
    for (const auto& [coefficient, factors, wave, power] : spec.balance(equation))
      formulas[equation].push_back(
          {value_of(spec, coefficient, parameters).to_complex(), factors, wave, power});
  }
  return formulas;
}

std::vector<NumericFormula> numeric_inertias(const FlowSpec& spec) {
  std::vector<NumericFormula> formulas;
  for (const FieldEquation& equation : spec.equations) {
    NumericFormula& formula = formulas.emplace_back();
    for (const FieldTerm& term : equation.inertia)
      formula.push_back({term.coefficient.constant_term().to_complex(), term.factors, {}, term.power});
  }
  return formulas;
}

std::vector<NumericFormula> quickest_balances(const FlowSpec& spec, std::span<const Gaussian> parameters) {
  std::vector<NumericFormula> balances = numeric_balances(spec, parameters);
  for (std::size_t m = 0; m < spec.dimensions && spec.kind().is_fluid; ++m) {
    std::erase_if(balances[m], [](const NumericTerm& term) { return term.factors.size() == 2; });
    for (std::size_t c = 0; c < spec.dimensions; ++c) {
      if (c == m) continue;
      balances[m].push_back({1, {Jet{c}, Jet{c}.along(m + 1)}});
      balances[m].push_back({-1, {Jet{c}, Jet{m}.along(c + 1)}});
    }
  }
  return balances;
}

WaveBox::WaveBox(const FlowSpec& spec)
    : basis(spec.basis),
      half{spec.periodic_axes.empty() ? 1 : spec.periodic_axes.back()},
      fields(spec.fields.size()) {
  std::ranges::transform(spec.wavenumbers, wavenumbers.begin(), to_double);
}

std::complex<double> WaveBox::symbol(const Jet& jet, const Mode& wave) const {
  std::complex<double> product = 1;
  for (std::size_t axis = 0; axis < wave.size(); ++axis) {
    for (int order = 0; order < jet.orders.at(axis) && !basis.is_polynomial(axis); ++order)
      product = wavenumbers.at(axis) * wave.at(axis) * std::complex(-product.imag(), product.real());
  }
  return product;
}

double WaveBox::squared_wavenumber(const Mode& wave) const {
  double sum = 0;
  for (std::size_t axis = 1; axis < wave.size(); ++axis)
    sum += std::pow(wavenumbers.at(axis) * wave.at(axis), 2);
  return sum;
}

double WaveBox::largest_wavenumber(std::span<const Mode> waves) const {
  double largest = 0;
  for (const Mode& wave : waves) largest = std::max(largest, squared_wavenumber(wave));
  return std::sqrt(largest);
}

std::size_t WaveBox::orders_in(std::span<const NumericFormula> formulas) const {
  int highest = 0;
  for (const NumericFormula& formula : formulas) {
    for (const NumericTerm& term : formula) {
      for (const Jet& jet : term.factors) highest = std::max(highest, basis.degree_of(jet.orders));
    }
  }
  return static_cast<std::size_t>(highest) + 1;
}

WaveOperator::WaveOperator(const WaveBox& box, std::span<const Mode> waves,
                           std::span<const NumericFormula> formulas)
    : formulas_(formulas.size()) {
  std::vector<std::pair<std::size_t, const NumericTerm*>> terms;
  for (std::size_t formula = 0; formula < formulas_; ++formula) {
    for (const NumericTerm& term : formulas[formula]) {
      if (!term.keeps_waves_apart()) continue;
      const Jet& jet = term.factors[0];
      const auto order = static_cast<std::size_t>(box.basis.degree_of(jet.orders));
      const Entry own{formula, jet.field, order, box.slot(jet.field, order)};
      const auto same = std::ranges::find_if(
          entries_, [&](const Entry& other) { return other.formula == formula && other.slot == own.slot; });
      terms.emplace_back(static_cast<std::size_t>(same - entries_.begin()), &term);
      if (same == entries_.end()) entries_.push_back(own);
    }
  }
  factors_.resize(waves.size() * entries_.size());
  for (std::size_t wave = 0; wave < waves.size(); ++wave) {
    for (const auto& [entry, term] : terms)
      factors_[wave * entries_.size() + entry] +=
          quick_product(term->coefficient, box.symbol(term->factors[0], waves[wave]));
  }
}

WaveArray WaveOperator::apply(const WaveArray& slots) const {
  WaveArray values(slots.waves(), formulas_, slots.length());
  // In a box, the loop over the waves must be the inner one to be quick.
  for (std::size_t e = 0; e < entries_.size() && slots.length() == 1; ++e) {
    const double* from = slots.column(0, entries_[e].slot);
    double* to = values.column(0, entries_[e].formula);
    for (std::size_t wave = 0; wave < slots.waves(); ++wave, from += 2 * slots.items(), to += 2 * formulas_)
      add_column(to, factor(wave, e), from, 1);
  }
  if (slots.length() == 1) return values;
  with_widest_registers(32, [&]<std::size_t>() {
    for (std::size_t wave = 0; wave < slots.waves(); ++wave) {
      for (std::size_t e = 0; e < entries_.size(); ++e)
        add_column(values.column(wave, entries_[e].formula), factor(wave, e),
                   slots.column(wave, entries_[e].slot), slots.length());
    }
  });
  return values;
}

void WaveOperator::add_adjoint(const WaveArray& values, WaveArray& slots) const {
  for (std::size_t wave = 0; wave < slots.waves(); ++wave) {
    for (std::size_t e = 0; e < entries_.size(); ++e)
      add_column(slots.column(wave, entries_[e].slot), std::conj(factor(wave, e)),
                 values.column(wave, entries_[e].formula), slots.length());
  }
}

}  // namespace triad
