#include "flows/floating/pushes.hpp"

namespace triad {

std::vector<MultiplierTerms> multiplier_terms(const FloatingState& state) {
  const FlowSpec& spec = state.spec;
  std::vector<MultiplierTerms> all;
  if (spec.kind().is_fluid) all.emplace_back();
  for (std::size_t c = 0; c < spec.dimensions && spec.kind().is_fluid; ++c)
    all[0].by_equation.push_back({{1, {Jet().along(c + 1)}}});
  for (std::size_t field = 0; field < spec.fields.size(); ++field) {
    if (spec.has_walls() ? !spec.is_free_multiplier(field)
                         : spec.fields[field].role != FlowField::Role::multiplier)
      continue;
    all.push_back({field, numeric_balances(spec, state.parameters)});
    for (NumericFormula& formula : all.back().by_equation)
      std::erase_if(formula, [&](const NumericTerm& term) { return term.factors[0].field != field; });
  }
  return all;
}

std::vector<WallProblems::Series> equations_at(const WaveArray& moments, std::size_t wave) {
  std::vector<WallProblems::Series> equations(moments.items(), WallProblems::Series(moments.length()));
  for (std::size_t row = 0; row < equations.size(); ++row) {
    for (std::size_t n = 0; n < moments.length(); ++n) equations[row][n] = moments.at(wave, row, n);
  }
  return equations;
}

PushedBalance::PushedBalance(const MultiplierTerms& terms, const WaveBox& box, const Mode& wave,
                             std::vector<WallProblems::Series>& equations)
    : along(equations[0].size()) {
  std::vector<std::complex<double>> direction(equations.size());
  for (std::size_t row = 0; row < equations.size(); ++row) {
    for (const NumericTerm& term : terms.by_equation[row]) {
      const std::complex<double> push = term.coefficient * box.symbol(term.factors[0], wave);
      if (term.factors[0].orders[y_axis] == 0)
        along_push = std::hypot(along_push, std::abs(direction[row] = push));
      if (term.factors[0].orders[y_axis] == 0 || push == 0.0) continue;
      normal_equation = row;
      normal_push = std::abs(push);
      normal = std::exchange(equations[row], WallProblems::Series(along.size()));
      for (std::complex<double>& moment : normal)
        moment = quick_product(std::conj(push) / normal_push, moment);
    }
  }
  if (along_push == 0) return;
  for (std::complex<double>& share : direction) share /= along_push;
  for (std::size_t n = 0; n < along.size(); ++n) {
    for (std::size_t row = 0; row < equations.size(); ++row)
      along[n] += quick_product(std::conj(direction[row]), equations[row][n]);
    for (std::size_t row = 0; row < equations.size(); ++row)
      equations[row][n] -= quick_product(direction[row], along[n]);
  }
}

WallProblems::Series PushedBalance::multiplier(WallProblems& problems) const {
  if (along_push == 0 && normal_push == 0) return {};
  WallProblems::Series series = problems.potential(along_push, along, normal_push, normal);
  for (std::complex<double>& coefficient : series) coefficient = -coefficient;
  return series;
}

}  // namespace triad
