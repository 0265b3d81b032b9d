// This turns certified roots into the public result.

#include "results/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "flows/pressure.hpp"
#include "nonlinear/stability.hpp"
#include "results/floating.hpp"
#include "results/values.hpp"
#include "support/parallel.hpp"
#include "symmetry/drift.hpp"

namespace triad {
namespace {

/// The bits of the longest coefficient.
Precision coefficient_bits(const PolynomialSystem& system) {
  std::size_t bits = 0;
  for (const Polynomial& polynomial : system.polynomials) {
    for (const Term& term : polynomial.terms()) {
      for (const Rational* part : {&term.coefficient.re(), &term.coefficient.im()})
        bits = std::max(
            {bits, mpz_sizeinbase(part->get_num_mpz_t(), 2), mpz_sizeinbase(part->get_den_mpz_t(), 2)});
    }
  }
  return static_cast<Precision>(bits);
}

/// It takes products of every two coefficients.
bool has_cheap_pressure(const Discretisation& flow) {
  return flow.space.active.size() * (flow.profiles.degree() + 1) * flow.spec.dimensions <= 300;
}

class Describer {
 public:
  Describer(const Formulation& formulation, bool travelling, int digits, bool any_real, bool searched)
      : formulation_(formulation),
        count_(formulation.system.unknowns.size()),
        travelling_(travelling),
        digits_(digits),
        first_precision_(std::max<Precision>(128, bits_for_digits(digits) + 32)),
        precision_for_zeros_(4 * first_precision_ +
                             2 * std::max<Precision>(coefficient_bits(formulation.system) - 64, 0)) {
    const bool in_full = (!searched && formulation.is_written()) || is_described_in_full(formulation);
    if (!in_full) precision_for_zeros_ = 0;
    if (formulation.flow) {
      decoder_.emplace(*formulation.flow);
      if (formulation.flow->spec.kind().is_fluid && (in_full || has_cheap_pressure(*formulation.flow)))
        pressure_.emplace(*formulation.flow, digits);
    }
    // Only linear or decoupled problems are solved at a size where a dense Jacobian is too large.
    constexpr std::size_t most_unknowns = 2000;
    if (any_real && in_full && formulation.has_dynamics() && count_ <= most_unknowns)
      jacobian_.emplace(formulation, travelling);
  }

  /// A copy takes its stability from its `original`. In a `hurry`, there is no pressure, and the stability is
  /// in floating point.
  [[nodiscard]] Solution describe(const Root& root, const Solution* original, bool hurry,
                                  const Budget& budget) const {
    for (Precision precision = first_precision_;; precision *= 2) {
      budget.check();
      const Point point = padded(root, precision);
      const auto seems_zero = [&](const Enclosure& value) {
        return value.exact() == nullptr && value.ball(precision).contains_zero();
      };
      if (!hurry && precision < precision_for_zeros_ && std::ranges::any_of(point, seems_zero)) continue;
      ValueWriter writer(digits_);
      Solution solution = decode(root, point, precision, hurry, writer);
      if (!writer.accurate()) continue;
      solution.hits = root.hits;
      if (root.stability) solution.stability = *root.stability;
      if (original != nullptr) {
        solution.stability = original->stability;
      } else if (solution.real && jacobian_) {
        // The bits that the values lost to cancellation are lost to the Jacobian too.
        const auto jacobian = [&](Precision bits) {
          return jacobian_->at(bits <= first_precision_ ? point
                                                        : padded(root, bits + precision - first_precision_));
        };
        Stability stability = hurry ? estimated_stability(jacobian(0)) : certified_stability(jacobian);
        drop_constraints(stability, formulation_.constraints);
        solution.stability = std::move(stability);
      }
      return solution;
    }
  }

 private:
  /// The unknowns and three speeds.
  [[nodiscard]] Point padded(const Root& root, Precision precision) const {
    Point point = root.enclose(precision);
    point.resize(count_ + 3);
    return point;
  }

  [[nodiscard]] Solution decode(const Root& root, const Point& point, Precision precision, bool hurry,
                                ValueWriter& writer) const {
    Solution solution;
    solution.real = root.real && formulation_.has_real_unknowns();
    solution.multiplicity = root.multiplicity;
    for (std::size_t j = 0; j < count_; ++j) solution.values.push_back(writer.value(point[j]));
    if (travelling_)
      solution.speed = {writer.value(point[count_]), writer.value(point[count_ + 1]),
                        writer.value(point[count_ + 2])};
    if (decoder_ && formulation_.flow) {
      const VectorSpectrum velocity = decoder_->fields(point);
      writer.describe_flow(*formulation_.flow, *decoder_, velocity, solution);
      if (const std::optional<Residual> residual =
              solution.real
                  ? floating_state(formulation_.flow->spec, solution).residual(0, Budget().with_jobs(1))
                  : std::nullopt)
        solution.residual = residual->total;
      if (formulation_.flow->spec.kind().is_fluid) solution.lacks_pressure = !pressure_ || hurry;
      if (pressure_ && !hurry)
        writer.describe_pressure(pressure_->pressure(velocity, std::span(point).last(3), precision + 64),
                                 solution);
    }
    solution.error_bound = writer.error_bound();
    return solution;
  }

  const Formulation& formulation_;
  std::size_t count_;
  bool travelling_;
  int digits_;
  Precision first_precision_;
  /// An unknown that seems to vanish may only be far smaller than the others, as long coefficients can make
  /// it.
  Precision precision_for_zeros_;
  std::optional<Decoder> decoder_;
  std::optional<PressureSolver> pressure_;
  std::optional<DriftJacobian> jacobian_;
};

/// The solutions of the listed roots, first those that are no copies. After a stop there is a moment for
/// everything. Then states are described in a hurry, and further copies are left out.
std::vector<std::optional<Solution>> describe_all(const Describer& describer, const RootSet& found,
                                                  std::span<const std::size_t> listed,
                                                  const Budget& reporting) {
  constexpr Seconds moment{0.4};
  const Clock::time_point start = Clock::now();
  const Budget budget = found.stopped ? reporting.unlimited() : reporting;
  std::vector<std::optional<Solution>> solutions(listed.size());
  std::vector<std::size_t> originals(listed.size());
  std::array<std::vector<std::size_t>, 2> passes;
  for (std::size_t k = 0; k < listed.size(); ++k) {
    originals[k] = k > 0 && found.roots[listed[k]].is_copy ? originals[k - 1] : k;
    passes.at(originals[k] == k ? 0 : 1).push_back(k);
  }
  const std::size_t batch = 64 * std::size_t{budget.jobs()};
  const ProgressMeter meter(reporting, "describing solutions", listed.size());
  std::size_t done = 0;
  for (const std::vector<std::size_t>& pass : passes) {
    for (std::size_t first = 0; first < pass.size(); first += batch) {
      meter.update(done);
      const std::size_t count = std::min(batch, pass.size() - first);
      parallel_for(count, budget, [&](std::size_t offset) {
        const std::size_t k = pass[first + offset];
        const bool hurry = found.stopped && Clock::now() - start > moment * build_slowdown;
        const Solution* original = originals[k] == k ? nullptr : &solutions[originals[k]].value();
        if (!hurry || original == nullptr)
          solutions[k] = describer.describe(found.roots[listed[k]], original, hurry, budget);
      });
      done += count;
    }
  }
  return solutions;
}

std::vector<double> key_in_doubles(const Solution& solution) {
  std::vector<double> key{solution.real ? 0.0 : 1.0, solution.energy ? solution.energy->real() : 0};
  for (const Value& value : solution.values)
    key.insert(key.end(), {value.number.real(), value.number.imag()});
  return key;
}

std::vector<Rational> key_in_bits(const Root& root, Precision bits) {
  for (Precision precision = 2 * bits;; precision *= 2) {
    std::vector<Rational> key;
    bool accurate = true;
    for (const Ball& value : to_box(root.enclose(precision), precision)) {
      for (const Ball& part : {value.real_part(), value.imaginary_part()}) {
        flint::Arf rounded;
        if (!part.contains_zero())
          arf_set_round(rounded, arb_midref(acb_realref(part.get())), bits, ARF_RND_NEAR);
        accurate = accurate &&
                   (part.contains_zero() ? mag_cmp_2exp_si(arb_radref(acb_realref(part.get())), -bits) < 0
                                         : part.is_accurate(bits + 32));
        key.push_back(to_rational(rounded));
      }
    }
    if (accurate) return key;
  }
}

/// Returns the runs of positions whose keys are equal.
template <class KeyOf>
std::vector<std::span<std::size_t>> sort_leaving_ties(std::span<std::size_t> positions, KeyOf key_of) {
  std::vector<std::pair<decltype(key_of(0)), std::size_t>> keyed;
  for (const std::size_t position : positions) keyed.emplace_back(key_of(position), position);
  std::ranges::sort(keyed);
  std::vector<std::span<std::size_t>> ties;
  for (std::size_t first = 0, end = 0; first < keyed.size(); first = end) {
    for (; end < keyed.size() && keyed[end].first == keyed[first].first; ++end)
      positions[end] = keyed[end].second;
    if (end > first + 1) ties.push_back(positions.subspan(first, end - first));
  }
  return ties;
}

void break_ties(std::span<std::size_t> tied, std::span<const Root* const> roots, Precision bits,
                const Budget& budget) {
  const auto key_of = [&](std::size_t k) {
    budget.check();
    return key_in_bits(*roots[k], bits);
  };
  for (const std::span<std::size_t> still : sort_leaving_ties(tied, key_of))
    break_ties(still, roots, 2 * bits, budget);
}

/// Returns the positions of the solutions: real ones first, by energy and then by their unknowns. The order
/// depends neither on the route nor on the digits asked for, since correctly rounded values do not, as balls
/// do. They are compared as doubles, and then to ever more bits while they all agree, which distinct roots
/// cannot do for ever.
std::vector<std::size_t> listing_order(std::span<const Solution> solutions,
                                       std::span<const Root* const> roots, const Budget& budget) {
  std::vector<std::size_t> order(solutions.size());
  std::iota(order.begin(), order.end(), 0);
  for (const std::span<std::size_t> tied :
       sort_leaving_ties(order, [&](std::size_t k) { return key_in_doubles(solutions[k]); }))
    break_ties(tied, roots, 128, budget);
  return order;
}

}  // namespace

Result describe(const Formulation& formulation, bool travelling, const States& states, const Search& search) {
  const RootSet& found = states.found;
  Result result;
  if (formulation.flow) result.domain = domain_of(formulation.flow->spec);
  result.unknowns = formulation.system.unknowns;
  result.status = states.status;
  result.completeness = found.completeness;
  result.dimension = std::max(found.dimension.value_or(0), 0);
  result.warnings = formulation.warnings;
  for (const std::string& warning : found.warnings) {
    if (std::ranges::count(result.warnings, warning) == 0) result.warnings.push_back(warning);
  }
  result.method = found.method;
  result.digits = search.options.digits;
  result.seed = search.options.seed;
  result.paths = found.paths;
  result.primes = found.primes;
  result.real_completeness = states.real.complete ? Completeness::proved : found.completeness;
  result.complete_within = states.real.complete_within;
  result.listed_within = states.real.listed_within;
  result.open = states.real.open;
  result.search = states.search;

  const bool lists_all = search.options.all || (formulation.flow && !formulation.flow->real_force);
  std::vector<std::size_t> listed;
  for (std::size_t k = 0; k < found.roots.size(); ++k) {
    const bool real = found.roots[k].real && formulation.has_real_unknowns();
    result.count.real += real ? 1 : 0;
    // After a stop there is time only for what matters most.
    constexpr std::size_t most_after_a_stop = 100;
    if (real || (lists_all && (!found.stopped || listed.size() < most_after_a_stop))) listed.push_back(k);
  }
  if (states.slices.empty()) {
    result.count.distinct = found.roots.size() + states.real.left_out.distinct;
    result.count.with_multiplicity = found.with_multiplicity() + states.real.left_out.with_multiplicity;
  }

  if (listed.empty()) return result;

  const Budget budget = found.stopped ? search.budget.unlimited() : search.budget;
  const Describer describer(formulation, travelling, search.options.digits, result.count.real > 0,
                            states.search.has_value());
  std::vector<std::optional<Solution>> described = describe_all(describer, found, listed, search.budget);
  std::vector<Solution> solutions;
  std::vector<const Root*> roots;
  for (std::size_t k = 0; k < listed.size(); ++k) {
    std::optional<Solution>& solution = described[k];
    if (!solution) continue;
    if (!states.slices.empty()) solution->family_dimension = states.slices[listed[k]]->pivots.size();
    solutions.push_back(std::move(*solution));
    roots.push_back(&found.roots[listed[k]]);
  }
  if (const std::size_t left_out = listed.size() - solutions.size(); left_out > 0) {
    for (std::size_t* count : {&result.count.real, &result.count.distinct, &result.count.with_multiplicity})
      *count -= std::min(*count, left_out);
    result.warnings.push_back(fmt::format(
        "the run stopped early, so each state is listed, but {} of their symmetric copies are not",
        left_out));
  }
  for (const std::size_t k : listing_order(solutions, roots, budget))
    result.solutions.push_back(std::move(solutions[k]));
  group_copies(formulation, result.solutions, budget);

  return result;
}

}  // namespace triad
