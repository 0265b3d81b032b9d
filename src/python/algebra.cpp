#include "python/options.hpp"
#include "python/records.hpp"

namespace triad::python {
namespace {

py::object factors_of(const Elimination& elimination) {
  const auto names = std::make_shared<const std::vector<std::string>>(elimination.ideal.names());
  py::list factors;
  if (!elimination.factorisation) return factors;
  for (const auto& [polynomial, multiplicity] : elimination.factorisation->factors)
    factors.append(py::make_tuple(NamedPolynomial{polynomial, names}, multiplicity));
  return factors;
}

/// Variables are matched by their positions.
const Polynomial& beside(const NamedPolynomial& f, const NamedPolynomial& g) {
  if (*f.names != *g.names)
    throw InputError("the two polynomials must have the same variables, in the same order");
  return g.polynomial;
}

void add_algebraic_results(py::module_& module) {
  record<Factorisation::Factor>(module, "Factor", "An irreducible factor, in the variables of the ideal.",
                                [](auto& its) {
                                  its.member("polynomial", &Factorisation::Factor::polynomial)
                                      .member("multiplicity", &Factorisation::Factor::multiplicity);
                                });
  record<Factorisation>(module, "Factorisation",
                        "The factors of a polynomial, up to one without the kept unknown.",
                        [](auto& its) { its.member("factors", &Factorisation::factors); });
  record<Elimination>(
      module, "Elimination",
      "The polynomials of an ideal that have only the kept unknowns. A single one is factored "
      "too.",
      [](auto& its) {
        its.member("ideal", &Elimination::ideal)
            .member("factorisation", &Elimination::factorisation)
            .computed("factors", "list[tuple[Polynomial, int]]", factors_of);
      });
  record<OfSystem<Solvability>>(
      module, "Solvability",
      "Whether there is a complex solution. If not, the certificate has the multipliers that "
      "combine the equations to 1.",
      [](auto& its) {
        its.member("solvable", &Solvability::solvable)
            .member("dimension", &Solvability::dimension)
            .member("degree", &Solvability::degree)
            .member("completeness", &Solvability::completeness)
            .member("certificate", &Solvability::certificate)
            .member("contradictory_pair", &Solvability::contradictory_pair)
            .member("system", &OfSystem<Solvability>::system);
      });
  record<Operators::Linear>(module, "LinearTerm", "Equation m has value * u_i.", [](auto& its) {
    its.member("m", &Operators::Linear::m)
        .member("i", &Operators::Linear::i)
        .member("value", &Operators::Linear::value);
  });
  record<Operators::Quadratic>(module, "QuadraticTerm", "Equation m has value * u_i * u_j.", [](auto& its) {
    its.member("m", &Operators::Quadratic::m)
        .member("i", &Operators::Quadratic::i)
        .member("j", &Operators::Quadratic::j)
        .member("value", &Operators::Quadratic::value);
  });
  record<OfSystem<Operators>>(module, "Operators",
                              "The constant, linear and quadratic terms of a system, without zeros.",
                              [](auto& its) {
                                its.member("force", &Operators::force)
                                    .member("linear", &Operators::linear)
                                    .member("nonlinear", &Operators::nonlinear)
                                    .member("system", &OfSystem<Operators>::system);
                              });
  record<Quadric::Signature>(module, "Signature", "The numbers of positive and of negative eigenvalues.",
                             [](auto& its) {
                               its.member("positive", &Quadric::Signature::positive)
                                   .member("negative", &Quadric::Signature::negative);
                             });
  record<Quadric::Centred>(module, "Centred", "A quadric as (u + zeta)'N(u + zeta) - radius.", [](auto& its) {
    its.member("zeta", &Quadric::Centred::zeta).member("radius", &Quadric::Centred::radius);
  });
  record<Quadric>(module, "Quadric",
                  "Twice an equation, as u'Nu + 2 L.u + 2F, and the type of its real zeros.", [](auto& its) {
                    its.member("matrix", &Quadric::matrix)
                        .member("linear", &Quadric::linear)
                        .member("constant", &Quadric::constant)
                        .member("rank", &Quadric::rank)
                        .member("signature", &Quadric::signature)
                        .member("centred", &Quadric::centred)
                        .member("type", &Quadric::type);
                  });
  record<Quadrics>(module, "Quadrics", "A quadric for each equation of the system.", [](auto& its) {
    its.member("quadrics", &Quadrics::quadrics).member("system", &Quadrics::system);
  });
  record<Conic>(
      module, "Conic", "The coefficients of X^2, XY, Y^2, X, Y and 1, and the type of the curve.",
      [](auto& its) { its.member("coefficients", &Conic::coefficients).member("type", &Conic::type); });
  record<PlaneSection>(module, "PlaneSection",
                       "Each equation in the plane of two unknowns, with the others held at a solution.",
                       [](auto& its) {
                         its.member("unknowns", &PlaneSection::unknowns)
                             .member("solution", &PlaneSection::solution)
                             .member("equations", &PlaneSection::equations)
                             .member("conics", &PlaneSection::conics);
                       });
}

std::size_t position_of(const NamedPolynomial& polynomial, const std::string& variable) {
  return PolynomialSystem{*polynomial.names, {}, {}}.index_of(variable);
}

}  // namespace

void add_algebra(py::module_& module) {
  add_algebraic_results(module);
  define(module, "equations",
         "The Galerkin equations, exactly. The parameters in `symbolic` keep their names.",
         {job({"problem"}, [](const EquationOptions& options, const Problem& problem) {
           return equations(problem, options);
         })});
  define(module, "write_equations", "The equations as text, or as the input of another program.",
         {job({"system", "format"}, [](const NoOptions&, const PolynomialSystem& system,
                                       const Format& format) { return write_equations(system, format); })});
  define(module, "format_warnings", "What `write_equations` has to change, for a format without comments.",
         {job({"system", "format"}, [](const NoOptions&, const PolynomialSystem& system,
                                       const Format& format) { return format_warnings(system, format); })});
  define(module, "singular_script", "A script for Singular that solves the problem.",
         {job({"problem"}, [](const ScriptKeywords& options, const Problem& problem) {
           return singular_script(problem, options.equations, options.digits);
         })});
  define(module, "groebner_basis",
         "The reduced Groebner basis. A number as the order eliminates so many unknowns.",
         {job({"system"}, [](const GroebnerOptions& options, const PolynomialSystem& system) {
           return groebner_basis(system, options);
         })});
  define(module, "eliminate", "Eliminates all unknowns but some.",
         {job({"system", "keep"},
              [](const GroebnerOptions& options, const PolynomialSystem& system,
                 const std::vector<std::string>& keep) { return eliminate(system, keep, options); })});
  define(module, "solvability", "Decides whether there is a complex solution.",
         {job({"system"}, [](const Limits& options, const PolynomialSystem& system) {
           return OfSystem<Solvability>{solvability(system, options), system};
         })});
  define(module, "resultant",
         "Sylvester's resultant of two polynomials of one system, in the variable of this name.",
         {job({"f", "g", "variable"}, [](const Limits& options, const NamedPolynomial& f,
                                         const NamedPolynomial& g, const std::string& variable) {
           return NamedPolynomial{resultant(f.polynomial, beside(f, g), position_of(f, variable), options),
                                  f.names};
         })});
  define(module, "quartic_resultant",
         "The paper's R_w of two quadratic polynomials. It vanishes at every common root.",
         {job({"f", "g"}, [](const Limits& options, const NamedPolynomial& f, const NamedPolynomial& g) {
           return NamedPolynomial{quartic_resultant(f.polynomial, beside(f, g), options), f.names};
         })});
  define(module, "quartic_resultant_at", "The value of R_w at a candidate. Anything but zero rules it out.",
         {job({"f", "g", "candidate"}, [](const NoOptions&, const NamedPolynomial& f,
                                          const NamedPolynomial& g, const std::vector<Gaussian>& candidate) {
           return quartic_resultant_at(f.polynomial, beside(f, g), candidate);
         })});
  define(module, "operators", "Splits quadratic equations by degree.",
         {job({"system"}, [](const NoOptions&, const PolynomialSystem& system) {
           return OfSystem<Operators>{operators(system), system};
         })});
  define(module, "quadrics", "Classifies each quadratic equation.",
         {job({"system"}, [](const Limits& options, const PolynomialSystem& system) {
           return Quadrics{quadrics(system, options), system};
         })});
  define(module, "plane_section", "Cuts each equation with the plane of two unknowns through a solution.",
         {job({"system", "solution", "first", "second"},
              [](const NoOptions&, const PolynomialSystem& system, const Solution& solution,
                 const std::string& first,
                 const std::string& second) { return plane_section(system, solution, first, second); })});
}

}  // namespace triad::python
