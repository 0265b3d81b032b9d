#include <fmt/format.h>

#include "python/records.hpp"

namespace triad::python {
namespace {

using Names = std::vector<std::string>;

/// A variable without a name is called by its number: x0, x1 and so on.
Names names_of(const Polynomial& polynomial, Names names) {
  for (const Term& term : polynomial.terms()) {
    for (const Power& power : term.monomial.powers()) {
      while (names.size() <= power.variable) names.push_back(fmt::format("x{}", names.size()));
    }
  }
  return names;
}

Member names_of_a_polynomial() {
  return {"names", Convert<Names>::read_as(), "",
          [](const void* object, py::handle /*owner*/) {
            const auto& [polynomial, names] = *static_cast<const NamedPolynomial*>(object);
            return to_python(names_of(polynomial, *names));
          },
          [](void* object, py::handle value) {
            static_cast<NamedPolynomial*>(object)->names =
                std::make_shared<const Names>(from_python<Names>(value));
          }};
}

/// It maps each monomial, as its pairs of a variable's number and an exponent, to its coefficient.
Member terms_of_a_polynomial() {
  using Pair = std::array<std::uint32_t, 2>;
  const auto get = [](const void* object, py::handle /*owner*/) {
    py::dict terms;
    for (const auto& [monomial, coefficient] :
         static_cast<const NamedPolynomial*>(object)->polynomial.terms()) {
      py::list powers;
      for (const auto [variable, exponent] : monomial.powers())
        powers.append(to_python(Pair{variable, exponent}));
      terms[py::tuple(powers)] = to_python(coefficient);
    }
    return terms;
  };
  const auto set = [](void* object, py::handle values) {
    std::vector<Term> terms;
    for (const py::handle key : values) {
      std::vector<Power> powers;
      for (const auto [variable, exponent] : from_python<std::vector<Pair>>(key))
        powers.push_back({variable, exponent});
      terms.push_back({Monomial(std::move(powers)), from_python<Gaussian>(values[key])});
    }
    static_cast<NamedPolynomial*>(object)->polynomial = Polynomial(std::move(terms));
  };
  return {"terms", "dict[tuple[tuple[int, int], ...], Fraction | Gaussian]", "", get, set};
}

Member polynomials_of_a_system() {
  const auto get = [](const void* object, py::handle /*owner*/) {
    const auto& system = *static_cast<const PolynomialSystem*>(object);
    const auto names = std::make_shared<const Names>(system.names());
    py::list list;
    for (const Polynomial& polynomial : system.polynomials) list.append(NamedPolynomial{polynomial, names});
    return list;
  };
  const auto set = [](void* object, py::handle values) {
    static_cast<PolynomialSystem*>(object)->polynomials = from_python<std::vector<Polynomial>>(values);
  };
  return {"polynomials", "list[Polynomial]", "", get, set};
}

}  // namespace

void add_polynomials(py::module_& module) {
  const py::handle type = record<NamedPolynomial>(
      module, "Polynomial",
      "An exact polynomial. Each key of `terms` lists the pairs of a variable's position in "
      "`names` and its exponent.",
      [](auto& its) { its.add(names_of_a_polynomial()).add(terms_of_a_polynomial()); });
  define(type, "to_string", "The polynomial as text, perhaps with other names for its variables.",
         {job({"self", "names"},
              [](const NoOptions&, const NamedPolynomial& self, const std::optional<Names>& names) {
                return self.polynomial.to_string(names_of(self.polynomial, names.value_or(*self.names)));
              })});
  define(type, "evaluate", "The exact value at a point, which has a number for each variable.",
         {job({"self", "point"},
              [](const NoOptions&, const NamedPolynomial& self, const std::vector<Gaussian>& point) {
                return self.polynomial.evaluate(point);
              })});
  define(type, "derivative", "The derivative by the variable at this position.",
         {job({"self", "variable"},
              [](const NoOptions&, const NamedPolynomial& self, const std::size_t& variable) {
                return NamedPolynomial{self.polynomial.derivative(variable), self.names};
              })});
  record<PolynomialSystem>(
      module, "PolynomialSystem",
      "Polynomials that are each set to zero. Their variables are the unknowns, and then the "
      "symbolic parameters.",
      [](auto& its) {
        its.member("unknowns", &PolynomialSystem::unknowns)
            .member("parameters", &PolynomialSystem::parameters)
            .member("characteristic", &PolynomialSystem::characteristic)
            .add(polynomials_of_a_system());
      });
}

}  // namespace triad::python
