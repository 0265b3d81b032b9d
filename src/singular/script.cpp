#include <fmt/core.h>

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

/// {0}: the names in quotes; {1}: the digits; {2}: the working digits; {3}: the condition for a root to be
/// listed.
constexpr std::string_view roots_part = R"(
// The distinct solutions, complex ones included. These digits are numerical; "triad solve" certifies its own.
list triad_names = {0};
printlevel = -1;
def triad_numbers = solve(triad_basis, {1}, 0, {2}, "nodisplay");
setring triad_numbers;
int triad_listed;
int triad_j;
list triad_root;
for (triad_k = 1; triad_k <= size(SOL); triad_k++) {{
  triad_root = SOL[triad_k];
  if ({3}) {{
    triad_listed++;
    print("solution " + string(triad_listed));
    for (triad_j = 1; triad_j <= size(triad_names); triad_j++) {{
      print("  " + triad_names[triad_j] + " = " + string(triad_root[triad_j]));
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
  std::string script =
      introduction(formulation) + "\nLIB \"solve.lib\";\n\n" + singular_declarations(system, true);
  script += basis_part;
  script += fmt::format("print(string(vdim(triad_basis){}) + \" solutions, counted with multiplicity\");\n",
                        system.is_real() ? "" : " div 2");
  if (system.parameters.empty()) {
    // Names hold only letters, digits and underscores, so they are safe between quotes.
    script +=
        fmt::format(roots_part, '"' + join(system.unknowns, "\", \"") + '"', std::max(digits, 4),
                    2 * digits + 200, system.is_real() ? "1" : "impart(triad_root[size(triad_root)]) > 0");
  }
  return script + "quit;\n";
}

}  // namespace triad
