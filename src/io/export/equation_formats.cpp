#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "algebra/polynomial_tools.hpp"
#include "io/export/latex.hpp"
#include "io/json/json.hpp"
#include "singular/syntax.hpp"
#include "support/text.hpp"
#include "triad/equations.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

std::vector<Polynomial> without_zeros(std::vector<Polynomial> polynomials) {
  std::erase_if(polynomials, [](const Polynomial& polynomial) { return polynomial.is_zero(); });
  return polynomials;
}

/// msolve misreads anything but merged monomials, each after its coefficient, and has no comments.
std::string msolve_text(const PolynomialSystem& system) {
  if (!system.is_real())
    throw InputError(
        "msolve takes only rational coefficients, and these contain i: use singular, phc or macaulay2");
  const std::vector<std::string> names = safe_names(system);
  std::vector<std::string> lines;
  for (const Polynomial& polynomial : without_zeros(system.polynomials)) {
    std::erase(lines.emplace_back(primitive_part(polynomial).to_string(names)), ' ');
  }
  if (lines.empty()) throw InputError("msolve cannot read a system in which every equation is zero");
  return fmt::format("{}\n0\n{}\n", join(names, ","), join(lines, ",\n"));
}

std::string phc_number(const Rational& value) {
  constexpr std::size_t exact_bits = 53;
  if (std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2), mpz_sizeinbase(value.get_den_mpz_t(), 2)) <=
      exact_bits)
    return value.get_str();
  if (!std::isnormal(to_double(value)))
    throw InputError("a coefficient is beyond the range of the doubles that PHCpack reads");
  return fmt::format("{:.16E}", to_double(value));
}

/// PHCpack numbers the variables as they appear, and reads e and i at the start of a name as part of a
/// number.
std::string phc_text(const PolynomialSystem& system) {
  std::vector<std::string> names = safe_names(system);
  std::string mentions;
  for (std::string& name : names) {
    if (std::string_view("eEiIjJ").find(name[0]) != std::string_view::npos) name.insert(0, "v__");
    mentions += fmt::format(" + {0} - {0}", name);
  }
  const std::vector<Polynomial> polynomials = without_zeros(system.polynomials);
  if (polynomials.empty()) throw InputError("PHCpack cannot read a system in which every equation is zero");
  std::string text = fmt::format("{} {}\n{}\n", polynomials.size(), names.size(), mentions);
  for (const Polynomial& polynomial : polynomials) {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const std::string product = monomial.powers().empty() ? "" : '*' + write_monomial(monomial, names);
      for (const auto& [part, unit] : {std::pair(coefficient.re(), ""), std::pair(coefficient.im(), "*i")}) {
        if (part != 0)
          text += fmt::format(" {} {}{}{}", part < 0 ? '-' : '+', phc_number(abs(part)), unit, product);
      }
    }
    text += ";\n";
  }
  const std::string notes = comment_lines(export_notes(system, names, Parameters::as_unknowns), "");
  return notes.empty() ? text : text + '\n' + notes;  // It ignores what follows the system.
}

/// In Macaulay2 an underscore is an operator, and a prime is a letter.
std::string macaulay2_text(const PolynomialSystem& system) {
  std::vector<std::string> names = safe_names(system);
  for (std::string& name : names) std::ranges::replace(name, '_', '\'');
  const std::span<const std::string> all(names);
  std::string field = system.is_real() ? "QQ" : "toField(QQ[i]/(i^2 + 1))";
  std::vector<std::string> variables(names.begin(), names.end());
  const Parameters parameters = system.is_real() ? Parameters::kept : Parameters::as_unknowns;
  if (!system.parameters.empty() && parameters == Parameters::kept) {
    field = fmt::format("frac(QQ[{}])", join(all.subspan(system.unknowns.size()), ", "));
    variables.resize(system.unknowns.size());
  }
  std::vector<std::string> lines;
  for (const Polynomial& polynomial : system.polynomials)
    lines.push_back(polynomial.to_string(names) + (polynomial.is_constant() ? " + 0_triadRing" : ""));
  if (lines.empty()) lines.emplace_back("0_triadRing");
  return fmt::format("{}triadRing = ({})[{}];\ntriadIdeal = ideal(\n  {});\n",
                     comment_lines(export_notes(system, names, parameters), "--"), field,
                     join(variables, ", "), join(lines, ",\n  "));
}

}  // namespace

std::string write_equations(const PolynomialSystem& system, Format format) {
  require_well_formed(system);
  switch (format) {
    case Format::latex:
      return latex_text(system);
    case Format::singular:
      return singular_declarations(system, false);
    case Format::msolve:
      return msolve_text(system);
    case Format::phc:
      return phc_text(system);
    case Format::macaulay2:
      return macaulay2_text(system);
    case Format::json:
      return write_json(system_json(system));
    case Format::text:
      break;
  }
  return to_text(system, MonomialOrder::grevlex());
}

std::vector<std::string> format_warnings(const PolynomialSystem& system, Format format) {
  if (format != Format::msolve) return {};
  return export_notes(system, safe_names(system), Parameters::as_unknowns);
}

}  // namespace triad
