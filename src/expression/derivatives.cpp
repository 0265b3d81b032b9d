// The part of the evaluator that knows fields. Each of their derivatives is a variable of its own.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "expression/evaluator.hpp"
#include "support/bounds.hpp"

namespace triad {

bool is_derivative_name(std::string_view name) {
  return name == "lap" || (name.size() == 2 && name[0] == 'd' &&
                           std::string_view("txyz").find(name[1]) != std::string_view::npos);
}

Polynomial Evaluator::jet_variable(const Jet& jet) {
  const auto number = static_cast<std::size_t>(std::ranges::find(jets_, jet) - jets_.begin());
  if (number == bounds::jets)
    throw InputError(
        fmt::format("the fields have more different derivatives than the limit of {}", bounds::jets));
  if (number == jets_.size()) jets_.push_back(jet);
  return Polynomial::variable(number);
}

WaveSum Evaluator::derivative(const WaveSum& value, std::size_t axis) {
  if (!has_axis(axis)) {
    throw InputError(fmt::format(
        "there is no {0} to differentiate along: the box has as many directions as the truncation",
        std::string_view("txyz")[axis]));
  }
  WaveSum of_waves;
  WaveSum of_coordinate;
  WaveSum of_fields;
  for (const auto& [frequency, polynomial] : value.waves) {
    if (bounded_axis_ == axis && frequency.at(axis) != 0)
      throw InputError("between walls a term must be a polynomial in y, without sin, cos or exp of y");
    std::set<std::size_t> present;
    for (const Term& term : polynomial.terms()) {
      for (const Power power : term.monomial.powers()) {
        if (power.variable < jets_.size()) present.insert(power.variable);
      }
    }
    arithmetic_.spend((present.size() + 1) * polynomial.terms().size());
    of_waves.waves.emplace(
        frequency,
        polynomial * Gaussian(0, frequency.at(axis) * (exact_ ? Rational(1) : rounded_box_.at(axis))));
    of_coordinate.waves.emplace(frequency, polynomial.derivative(coordinate(axis)));
    for (const std::size_t number : present)
      of_fields.waves[frequency] += polynomial.derivative(number) * jet_variable(jets_[number].along(axis));
  }
  of_waves.denominator = of_coordinate.denominator = of_fields.denominator = value.denominator;
  if (exact_) {
    of_waves = arithmetic_.multiply(of_waves, box_.at(axis).value_or(WaveSum()));
  } else if (const WaveSum& factor = stretch_.at(axis); !factor.constant()) {
    // Waves and fields stretch with the box. A bare coordinate is the physical one, and does not.
    of_waves = arithmetic_.multiply(of_waves, factor);
    if (axis != 0) of_fields = arithmetic_.multiply(of_fields, factor);
  }
  return arithmetic_.add(std::move(of_fields),
                         arithmetic_.add(std::move(of_waves), std::move(of_coordinate)));
}

WaveSum Evaluator::differentiate(const std::string& name, WaveSum value, const WaveSum& times) {
  require_not_symbolic(times, "the order of a derivative");
  const Gaussian count = with_roots_rounded(times).constant().value_or(-1);
  if (!count.is_real() || count.re().get_den() != 1 || count.re() < 0 ||
      count.re() > bounds::derivative_order) {
    throw InputError(fmt::format("the order in {}(..., n) must be a whole number from 0 to {}", name,
                                 bounds::derivative_order));
  }
  for (long done = 0; done < count.re(); ++done) {
    if (name != "lap") {
      value = derivative(value, std::string_view("txyz").find(name[1]));
      continue;
    }
    WaveSum sum;
    for (std::size_t axis = 1; axis < box_.size(); ++axis) {
      if (has_axis(axis)) sum = arithmetic_.add(std::move(sum), derivative(derivative(value, axis), axis));
    }
    value = std::move(sum);
  }
  return value;
}

}  // namespace triad
