#include "branches/free_problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.hpp"

namespace triad {
namespace {

std::vector<std::string> names_in(std::span<const ParameterRange> ranges) {
  std::vector<std::string> names;
  for (const ParameterRange& range : ranges) names.push_back(range.name);
  return names;
}

/// Keeps the parameters as symbols if it can. Otherwise they must leave the unknowns as they are.
Formulation formulate_along(const Problem& problem, std::span<const ParameterRange> ranges,
                            const Budget& budget, Inspection inspect) {
  // Only a family that is merely followed asks whether its equations are wanted.
  const std::size_t most_unknowns = inspect != nullptr ? bounds::floating_unknowns : bounds::unknowns;
  try {
    return formulate(problem, budget, names_in(ranges), inspect, Rounding::of_coefficients, most_unknowns);
  } catch (const InputError& refusal) {
    Problem inside = restated(problem, names_in(ranges));
    for (const ParameterRange& range : ranges) inside.set(range.name, ordinary_value(range));
    try {
      return formulate(inside, budget, {}, inspect, Rounding::of_coefficients, most_unknowns);
    } catch (const InputError& error) {
      throw std::string_view(error.what()) == refusal.what()
          ? refusal
          : with_context(refusal,
                         fmt::format("Nor can it take each value of the range in turn: {}", error.what()));
    }
  }
}

}  // namespace

Rational ordinary_value(const ParameterRange& range) {
  return range.low + (range.high - range.low) * fraction(4322, 10'007);
}

FreeProblem::FreeProblem(const Problem& problem, std::vector<ParameterRange> ranges, const Budget& budget,
                         Inspection inspect)
    : ranges_(std::move(ranges)),
      symbolic_(formulate_along(problem, ranges_, budget, inspect)),
      problem_(is_rational() ? symbolic_.problem : restated(problem, names_in(ranges_))) {}

void FreeProblem::use_at(const RationalVector& values, const std::function<void(const Problem&)>& use) const {
  Problem fixed = problem_;
  for (std::size_t k = 0; k < values.size(); ++k) fixed.set(ranges_[k].name, values[k]);
  try {
    use(fixed);
  } catch (const InputError& error) {
    std::vector<std::string> places;
    for (std::size_t k = 0; k < values.size(); ++k)
      places.push_back(fmt::format("{} = {:g}", ranges_[k].name, to_double(values[k])));
    throw with_context(error, fmt::format("That is at {}, which is in the range.", join(places, " and ")));
  }
}

Rediscretised FreeProblem::rediscretised(const RationalVector& values) const {
  Rediscretised result;
  use_at(values, [&](Problem fixed) {
    // Rounding to fewer digits than doubles have would make the rates jump as the value moves.
    if (fixed.round) fixed.round = std::max(*fixed.round, 20);
    result.formulation =
        formulate(fixed, Budget(), {}, never_write, Rounding::of_coefficients, bounds::floating_unknowns);
    if (result.formulation.system.unknowns != symbolic_.system.unknowns)
      throw InputError(
          fmt::format("the unknowns change with {}, so it cannot vary", join(names_in(ranges_), " or ")));
  });
  const std::optional<Discretisation>& flow = result.formulation.flow;
  result.units = flow ? Vector(flow->norms()) : Vector(symbolic_.system.unknowns.size(), 1);
  return result;
}

Vector FreeProblem::units(const RationalVector& values) const {
  Vector norms(symbolic_.system.unknowns.size(), 1);
  // A basis depends on the digits of its box, and `rediscretised` has more of those.
  if (is_normalised()) use_at(values, [&](const Problem& fixed) { norms = discretise(fixed).norms(); });
  return norms;
}

RatesAt FreeProblem::rates(const Budget& budget) const {
  if (is_rational()) {
    Vector ordinary;
    for (const ParameterRange& range : ranges_) ordinary.push_back(to_double(ordinary_value(range)));
    return symbolic_.flow ? rates_of_flow(*symbolic_.flow, ordinary, budget) : rates_of_system(symbolic_);
  }
  const auto at_or_at_end = [this](const Vector& given) {
    RationalVector values(given.begin(), given.end());
    try {
      return rediscretised(values);
    } catch (const InputError&) {
      // Steps look beyond the range, where the problem may not exist.
      for (std::size_t k = 0; k < values.size(); ++k)
        values[k] = std::clamp(values[k], ranges_[k].low, ranges_[k].high);
      return rediscretised(values);
    }
  };
  return rediscretised_rates(at_or_at_end, budget);
}

}  // namespace triad
