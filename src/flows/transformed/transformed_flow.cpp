#include "flows/transformed/transformed_flow.hpp"

#include <numeric>

#include "flows/floating/chebyshev.hpp"
#include "flows/transformed/nodal.hpp"
#include "linear/lapack.hpp"

namespace triad {
namespace {

/// With fewer unknowns, starting a thread takes as long as the transforms.
constexpr std::size_t fewest_with_threads = 3000;

/// The order of a term that may damp, and otherwise -1.
int damping_order(const NumericTerm& term) {
  if (!term.is_linear_on_its_wave()) return -1;
  const Mode& orders = term.factors[0].orders;
  const int order = std::reduce(orders.begin(), orders.end());
  return orders[time_axis] == 0 && order % 2 == 0 ? order : -1;
}

Vector nodal_rates(const NodalEquations& equations, const Vector& point, GridTerms::Slopes* slopes) {
  const NodalBasis& nodal = *equations.nodal;
  const WaveArray slots =
      nodal.strands().expand(&Strands::Strand::trial, nodal.trials,
                             nodal.basis->with_lift(point, equations.parameters), nodal.nodes);
  WaveArray balance = equations.linear.apply(slots);
  equations.products.add_values(equations.grid, nodal.places, equations.channels.apply(slots), equations.grid,
                                balance, slopes, nodal.threads);
  return nodal.basis->mass().solve(equations.force +
                                   nodal.strands().contract(&Strands::Strand::test, nodal.tests, balance));
}

/// Multiplies each wave by the number of waves that it stands for, or divides it by that.
void weigh_by_multiplicity(const Strands& strands, WaveArray& array, bool divides) {
  const std::size_t parts = 2 * array.items() * array.length();
  for (std::size_t wave = 0; wave < array.waves(); ++wave) {
    const double count = strands.box.half.multiplicity(strands.waves[wave]);
    const double factor = divides ? 1 / count : count;
    for (double& part : std::span(array.column(wave, 0), parts)) part *= factor;
  }
}

}  // namespace

NodalBasis::NodalBasis(std::shared_ptr<const FloatingBasis> floating,
                       std::span<const NumericFormula> balances, const Budget& budget)
    : basis(std::move(floating)),
      orders(strands().box.orders_in(balances)),
      threads(budget.unlimited().with_jobs(strands().unknowns >= fewest_with_threads ? budget.jobs() : 1)) {
  const FlowSpec& spec = basis->flow().spec;
  const std::size_t length = basis->profile_series().columns();
  series::Nodes rule(spec.weight, basis->flow().exact_nodes());
  // A symmetry that flips y makes each Galerkin integrand even, once it is summed over the waves.
  if (std::ranges::any_of(spec.symmetries,
                          [](const Reflection& symmetry) { return symmetry.flip[y_axis] < 0; }))
    rule = rule.upper_half();
  nodes = rule.size();
  places = rule.places;

  const Dense chebyshev = series::chebyshev_values(length, rule.places);
  Dense derivatives = basis->profile_series();
  Dense values(derivatives.rows(), orders * nodes);
  for (std::size_t order = 0; order < orders;
       ++order, derivatives = lapack::times(derivatives, series::derivative(length)))
    values.middleCols(order * nodes, nodes) = lapack::times(derivatives, chebyshev);
  trials = strands().tables(values);
  tests = strands().tables(values.leftCols(nodes) * rule.weights.asDiagonal());
}

NodalEquations::NodalEquations(std::shared_ptr<const NodalBasis> at_nodes,
                               std::span<const NumericFormula> balances, std::span<const Gaussian> values)
    : nodal(std::move(at_nodes)),
      parameters(values.begin(), values.end()),
      linear(nodal->strands().box, nodal->strands().waves, balances),
      products(balances, nodal->strands().reach, nodal->strands().reach),
      channels(nodal->strands().box, nodal->strands().waves, products.channels()),
      grid(nodal->strands().waves, nodal->strands().box.half, products.points()),
      force(nodal->strands().unknowns) {
  const Discretisation& flow = nodal->basis->flow();
  for (std::size_t e = 0; e < flow.forcing.size(); ++e) {
    if (flow.forcing[e].is_zero()) continue;
    const Gaussian integral = value_of(flow.spec, flow.forcing[e], parameters);
    for (const Share& share : flow.space.shares[e])
      force[share.unknown] += to_double((share.factor->conjugate() * integral).re());
  }
}

Vector NodalJacobian::times(const Vector& change) const {
  const NodalBasis& nodal = *equations_->nodal;
  const WaveArray slots = nodal.strands().expand(&Strands::Strand::trial, nodal.trials, change, nodal.nodes);
  WaveArray balance = equations_->linear.apply(slots);
  equations_->products.add_change(equations_->grid, slopes_, equations_->channels.apply(slots), balance,
                                  false, nodal.threads);
  return nodal.basis->mass().solve(nodal.strands().contract(&Strands::Strand::test, nodal.tests, balance));
}

Vector NodalJacobian::transposed_times(const Vector& weights) const {
  const NodalBasis& nodal = *equations_->nodal;
  const Strands& strands = nodal.strands();
  WaveArray balance = strands.expand(&Strands::Strand::test, nodal.tests,
                                     nodal.basis->mass().solve(weights, true), nodal.nodes);
  WaveArray slots(strands.waves.size(), nodal.orders * strands.box.fields, nodal.nodes);
  equations_->linear.add_adjoint(balance, slots);
  WaveArray channels(strands.waves.size(), equations_->products.channels().size(), nodal.nodes);
  weigh_by_multiplicity(strands, balance, true);
  equations_->products.add_change(equations_->grid, slopes_, balance, channels, true, nodal.threads);
  weigh_by_multiplicity(strands, channels, false);
  equations_->channels.add_adjoint(channels, slots);
  return strands.contract(&Strands::Strand::trial, nodal.trials, slots);
}

TransformedFlow::TransformedFlow(std::shared_ptr<const FloatingBasis> basis,
                                 std::span<const Gaussian> parameters, const Budget& budget) {
  const std::vector<NumericFormula> balances = quickest_balances(basis->flow().spec, parameters);
  equations_ = std::make_shared<const NodalEquations>(
      std::make_shared<const NodalBasis>(std::move(basis), balances, budget), balances, parameters);
}

TransformedFlow TransformedFlow::at(std::span<const Gaussian> parameters) const {
  return TransformedFlow(std::make_shared<const NodalEquations>(
      equations_->nodal, quickest_balances(equations_->nodal->basis->flow().spec, parameters), parameters));
}

Vector TransformedFlow::values(const Vector& point) const {
  return nodal_rates(*equations_, point, nullptr);
}

Linearisation TransformedFlow::linearise(const Vector& point) const {
  GridTerms::Slopes slopes;
  Vector rates = nodal_rates(*equations_, point, &slopes);
  const auto at_point = std::make_shared<const NodalJacobian>(equations_, std::move(slopes));
  Structure structure{equations_->coupling(),
                      [at_point](const Indices& unknowns) { return at_point->restricted(unknowns); },
                      {}};
  const std::shared_ptr<const FloatingBasis>& basis = equations_->nodal->basis;
  if (basis->flow().profiles.degree() > 0)
    structure.test_of = [basis](const Vector& vector) { return basis->mass().transposed_times(vector); };
  const std::size_t size = rates.size();
  return {std::move(rates),
          {size, size, [at_point](const Vector& change) { return at_point->times(change); },
           [at_point](const Vector& weights) { return at_point->transposed_times(weights); },
           std::move(structure)}};
}

std::vector<Jacobian::Entry> TransformedFlow::damping() const {
  std::vector<NumericFormula> terms =
      numeric_balances(equations_->nodal->basis->flow().spec, equations_->parameters);
  for (NumericFormula& formula : terms) {
    int highest = 0;
    for (const NumericTerm& term : formula) highest = std::max(highest, damping_order(term));
    std::erase_if(formula, [&](const NumericTerm& term) { return damping_order(term) != highest; });
  }
  return TransformedFlow(
             std::make_shared<const NodalEquations>(equations_->nodal, terms, equations_->parameters))
      .linearise(Vector())
      .jacobian.strong_entries();
}

}  // namespace triad
