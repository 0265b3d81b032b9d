#include "triad/conics.hpp"

#include <fmt/format.h>

#include "results/values.hpp"
#include "triad/operators.hpp"
#include "triad/options.hpp"

namespace triad {
namespace {

/// `if_zero` or `otherwise`, or both names if the enclosure cannot tell.
std::string by_vanishing(const Enclosure& number, const std::string& if_zero, const std::string& otherwise) {
  if (number.is_exactly_zero()) return if_zero;
  return number.ball(64).contains_zero() ? otherwise + " or " + if_zero : otherwise;
}

/// Classifies a X^2 + b XY + c Y^2 + g.(X, Y), which is the conic moved so that the solution is the origin.
std::string conic_type(const Gaussian& a, const Gaussian& b, const Gaussian& c, const Enclosure& gx,
                       const Enclosure& gy) {
  const Enclosure slope = gx * gx.conjugate() + gy * gy.conjugate();
  if (a.is_zero() && b.is_zero() && c.is_zero()) return by_vanishing(slope, "whole plane", "line");
  const Enclosure determinant = gx * gx * c + gx * gy * -b + gy * gy * a;
  const Gaussian discriminant = b * b - a * c * 4;
  if (discriminant.is_zero())
    return by_vanishing(determinant, by_vanishing(slope, "double line", "parallel lines"), "parabola");
  if (!a.is_real() || !b.is_real() || !c.is_real())
    return by_vanishing(determinant, "crossing lines", "complex conic");
  return sgn(discriminant.re()) > 0 ? by_vanishing(determinant, "crossing lines", "hyperbola")
                                    : by_vanishing(determinant, "point", "ellipse");
}

}  // namespace

PlaneSection plane_section(const PolynomialSystem& system, const Solution& solution, const std::string& first,
                           const std::string& second) {
  static_cast<void>(operators(system));  // Refuses what is not a system of quadrics.
  const std::size_t x = system.index_of(first);
  const std::size_t y = system.index_of(second);
  if (x == y) throw InputError("a plane needs two different unknowns");
  if (solution.values.size() != system.unknowns.size())
    throw InputError("the solution does not belong to these equations");
  if (solution.speed &&
      std::ranges::any_of(*solution.speed, [](const Value& speed) { return speed.number != 0.0; })) {
    throw InputError(
        "a travelling state is not a root of the steady equations, so their conics do not meet at it");
  }
  Point point;
  std::ranges::transform(solution.values, std::back_inserter(point), to_enclosure);
  Point others = point;
  others[x] = others[y] = Enclosure();

  PlaneSection section{{first, second}, {solution.values[x], solution.values[y]}, {}, {}};
  ValueWriter writer(SolveOptions().digits);
  for (std::size_t m = 0; m < system.polynomials.size(); ++m) {
    const Polynomial& equation = system.polynomials[m];
    const Gaussian a = equation.coefficient(Monomial::of(x, 2));
    const Gaussian b = equation.coefficient(Monomial::of(x) * Monomial::of(y));
    const Gaussian c = equation.coefficient(Monomial::of(y, 2));
    const Polynomial along_x = equation.derivative(x);
    const Polynomial along_y = equation.derivative(y);
    section.equations.push_back(system.polynomials.size() == system.unknowns.size()
                                    ? fmt::format("{} ({})", m + 1, system.unknowns[m])
                                    : std::to_string(m + 1));
    section.conics.push_back(
        {{writer.value(a), writer.value(b), writer.value(c), writer.value(evaluate(along_x, others)),
          writer.value(evaluate(along_y, others)), writer.value(evaluate(equation, others))},
         conic_type(a, b, c, evaluate(along_x, point), evaluate(along_y, point))});
  }
  return section;
}

}  // namespace triad
