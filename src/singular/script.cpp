#include <fmt/format.h>

#include "flows/formulation.hpp"
#include "singular/syntax.hpp"
#include "support/bounds.hpp"
#include "support/text.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

constexpr std::string_view basis_part = R"(
// The reduced Groebner basis, in the graded reverse lexicographic order.
option(redSB);
option(noredThrough);
ideal triad_basis = std(triad_equations);
int triad_k;
print("basis of " + string(size(triad_basis)) + " polynomials");
if (size(string(triad_basis)) < 20000) {
  for (triad_k = 1; triad_k <= size(triad_basis); triad_k++) { print("  " + string(triad_basis[triad_k])); }
}

// The leading monomials tell how many solutions there are.
int triad_dimension = dim(triad_basis);
if (triad_dimension < 0) { print("no solution"); quit; }
if (triad_dimension > 0) { print("infinitely many solutions, of dimension " + string(triad_dimension)); quit; }
)";

/// {0}: the ring's variables; {1}: the names in quotes; {2}: the digits; {3}: which roots to list.
constexpr std::string_view roots_part = R"(
// Find a linear form t that tells the roots apart. The lexicographic basis is then a polynomial in t,
// followed by each unknown, last to first, as a function of t.
ring triad_graded = 0, (triad_t, {0}), dp;
ideal triad_ideal;
poly triad_form;
ring triad_lex = 0, ({0}, triad_t), lp;
ideal triad_shape;
for (int triad_try = 1; 1; triad_try++) {{
  setring triad_graded;
  triad_form = 0;
  for (triad_k = 2; triad_k <= nvars(basering); triad_k++) {{ triad_form = triad_form + number(triad_k)^triad_try * var(triad_k); }}
  triad_ideal = interred(imap(triad_ring, triad_basis) + (triad_t - triad_form));
  attrib(triad_ideal, "isSB", 1);
  setring triad_lex;
  triad_shape = simplify(fglm(triad_graded, triad_ideal), 1);
  if (deg(sqrfree(triad_shape[1], 3)) == vdim(std(lead(triad_shape)))) {{ break; }}
  if (triad_try == 1) {{
    // Some roots may be multiple. The squarefree part of each unknown's own polynomial makes them simple.
    setring triad_ring;
    ideal triad_own = finduni(triad_basis);
    for (triad_k = 1; triad_k <= size(triad_own); triad_k++) {{ triad_own[triad_k] = reduce(sqrfree(triad_own[triad_k], 3), triad_basis); }}
    triad_basis = std(triad_basis + triad_own);
  }}
}}

// The distinct solutions, complex ones included. These digits are numerical; "triad solve" certifies its own.
list triad_names = {1};
int triad_digits = 2 * {2} + 60 + 2 * size(string(triad_shape[1])) div deg(triad_shape[1]);
ring triad_fine = (complex, triad_digits, triad_digits, I), ({0}, triad_t), lp;
ideal triad_shape = imap(triad_lex, triad_shape);
list triad_values = laguerre(triad_shape[1], triad_digits, 1);
number triad_noise = 1 / number(10)^(triad_digits div 2);
number triad_value;
matrix triad_roots[size(triad_values)][nvars(basering) - 1];
int triad_j;
for (triad_k = 1; triad_k <= nrows(triad_roots); triad_k++) {{
  for (triad_j = 1; triad_j <= ncols(triad_roots); triad_j++) {{
    triad_value = number(subst(var(triad_j) - triad_shape[size(triad_shape) + 1 - triad_j], triad_t, triad_values[triad_k]));
    if (repart(triad_value)^2 > triad_noise^2) {{ triad_roots[triad_k, triad_j] = repart(triad_value); }}
    if (impart(triad_value)^2 > triad_noise^2) {{ triad_roots[triad_k, triad_j] = triad_roots[triad_k, triad_j] + I * impart(triad_value); }}
  }}
}}
ring triad_printed = (complex, {2}, {2}, I), ({0}, triad_t), lp;
matrix triad_roots = imap(triad_fine, triad_roots);
int triad_listed;
for (triad_k = 1; triad_k <= nrows(triad_roots); triad_k++) {{
  if ({3}) {{
    triad_listed++;
    print("solution " + string(triad_listed));
    for (triad_j = 1; triad_j <= size(triad_names); triad_j++) {{
      print("  " + triad_names[triad_j] + " = " + string(triad_roots[triad_k, triad_j]));
    }}
  }}
}}
)";

std::string introduction(const Formulation& formulation) {
  std::string text = fmt::format("// Written by triad. Run it with: Singular -q FILE\n//\n// {} in {}.\n",
                                 counted(formulation.system.polynomials.size(), "equation"),
                                 counted(formulation.system.unknowns.size(), "unknown"));
  if (formulation.flow) {
    const bool real = formulation.has_real_unknowns();
    text +=
        "// Each unknown is the amplitude of one basis field. Its name ends with the mode numbers, with m "
        "for minus.\n";
    text += real ? "// A c or an s marks the cosine or the sine part, so real roots are real flows.\n"
                 : "// The force is not real, so the unknowns are the complex coefficients themselves.\n";
  }
  if (!formulation.system.parameters.empty())
    text += "// The parameters are symbolic: the results hold for all but finitely many values.\n";
  for (const std::string& warning : formulation.warnings)
    text += fmt::format("// Note: {}.\n", printable(warning));
  if (!formulation.system.is_real())
    text +=
        "// The variable i stands for the imaginary unit, so each solution comes with its mirror image at "
        "-i.\n";
  return text;
}

}  // namespace

std::string singular_script(const Problem& problem, const EquationOptions& options, int digits) {
  if (digits < 1 || digits > bounds::output_digits) {
    throw InputError(
        fmt::format("the number of digits must be from 1 to the limit of {}", bounds::output_digits));
  }
  const Budget budget(options.limits);
  const Formulation formulation = formulate(problem, budget, options.symbolic);
  for (const std::string& warning : formulation.warnings) budget.notice(warning);
  const PolynomialSystem& system = formulation.system;
  std::string script = introduction(formulation) + "\n" + singular_declarations(system, true);
  script += basis_part;
  script += fmt::format("print(string(vdim(triad_basis){}) + \" solutions, counted with multiplicity\");\n",
                        system.is_real() ? "" : " div 2");
  if (system.parameters.empty()) {
    // Names hold only letters, digits, underscores and brackets, so they are safe between quotes.
    script +=
        fmt::format(roots_part, join(safe_names(system), ", ") + (system.is_real() ? "" : ", i"),
                    '"' + join(system.unknowns, "\", \"") + '"', std::max(digits, 7),
                    system.is_real() ? "1" : "impart(number(triad_roots[triad_k, ncols(triad_roots)])) > 0");
  }
  return script + "quit;\n";
}

}  // namespace triad
