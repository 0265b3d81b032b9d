#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "algebra/polynomial_tools.hpp"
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
  std::span<const std::string> variables(names);
  std::string field = system.is_real() ? "QQ" : "toField(QQ[i]/(i^2 + 1))";
  const Parameters parameters = system.is_real() ? Parameters::kept : Parameters::as_unknowns;
  if (!system.parameters.empty() && parameters == Parameters::kept) {
    field = fmt::format("frac(QQ[{}])", join(variables.subspan(system.unknowns.size()), ", "));
    variables = variables.first(system.unknowns.size());
  }
  std::vector<std::string> lines;
  for (const Polynomial& polynomial : system.polynomials)
    lines.push_back(polynomial.to_string(names) + (polynomial.is_constant() ? " + 0_triadRing" : ""));
  if (lines.empty()) lines.emplace_back("0_triadRing");
  return fmt::format("{}triadRing = ({})[{}];\ntriadIdeal = ideal(\n  {});\n",
                     comment_lines(export_notes(system, names, parameters), "--"), field,
                     join(variables, ", "), join(lines, ",\n  "));
}

/// The small letters, then the capitals, in the order of Unicode. TeX has no command for those that look
/// Latin.
const std::vector<std::string>& greek_letters() {
  static const std::vector<std::string> letters = split(
      R"(\alpha \beta \gamma \delta \epsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho )"
      R"(\varsigma \sigma \tau \upsilon \phi \chi \psi \omega )"
      R"(A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega)",
      ' ');
  return letters;
}

std::optional<std::string> latex_character(char32_t c) {
  if (c == U'µ') c = U'μ';
  if (c >= U'α' && c <= U'ω') return greek_letters()[c - U'α'];
  if (c >= U'Α' && c <= U'Ω') return greek_letters()[greek_letters().size() / 2 + (c - U'Α')];
  if (c >= U'₀' && c <= U'₉') return fmt::format("{{}}_{}", static_cast<int>(c - U'₀'));
  if (c == '_') return "\\_";
  if (is_ascii_letter(c) || is_digit(c) || c == '[' || c == ']') return std::string(1, static_cast<char>(c));
  return std::nullopt;
}

/// Spells character by character, and gives nothing if LaTeX lacks one of them.
std::optional<std::string> latex_spelling(const std::string& name) {
  std::vector<std::string> characters;
  for (std::size_t position = 0; position < name.size();) {
    const std::optional<std::string> character = latex_character(next_code_point(name, position));
    if (!character) return std::nullopt;
    characters.push_back(*character);
  }
  if (characters.size() == 1) return characters[0];
  for (std::string& character : characters) {
    if (character.size() > 2 && character[0] == '\\') character = fmt::format("{{{}}}", character);
  }
  return "\\mathit{" + join(characters, "") + '}';
}

/// Writes a Greek letter for its name, and subscripts for the numbers in x1 or us_1_m1.
std::optional<std::string> latex_name(const std::string& name, bool has_usual_shape) {
  if (std::ranges::count(greek_letters(), '\\' + name) > 0) return '\\' + name;
  if (!has_usual_shape || !is_digit(static_cast<char32_t>(name.back()))) return latex_spelling(name);
  const std::vector<std::string> parts = split(name, '_');
  if (parts.size() == 1) return fmt::format("{}_{{{}}}", name[0], name.substr(1));
  std::string indices = join(std::span(parts).subspan(1), ",");
  std::ranges::replace(indices, 'm', '-');
  return fmt::format("\\mathit{{{}}}_{{{}}}", parts[0], indices);
}

/// The result is equal for names that look alike on the page.
std::string printed_look(std::string latex) {
  constexpr std::string_view italic = "\\mathit";
  if (latex.starts_with(italic)) latex.erase(0, italic.size());
  std::erase_if(latex, [](char c) { return c == '{' || c == '}'; });
  return latex;
}

std::vector<std::string> latex_names(const PolynomialSystem& system, std::vector<std::string>& notes) {
  std::vector<std::string> names = system.names();
  const std::vector<std::string> safe = safe_names(system);
  std::set<std::string> looks;
  for (std::size_t j = 0; j < names.size(); ++j) {
    const std::optional<std::string> faithful = latex_name(names[j], names[j] == safe[j]);
    std::string latex = faithful.value_or(latex_spelling(safe[j]).value_or(""));
    while (!looks.insert(printed_look(latex)).second) latex += '\'';
    if (latex != faithful) notes.push_back(fmt::format("{} stands for {}", latex, printable(names[j])));
    names[j] = std::move(latex);
  }
  return names;
}

std::string latex_number(const Rational& size) {
  return size.get_den() == 1
             ? size.get_str()
             : fmt::format("\\tfrac{{{}}}{{{}}}", size.get_num().get_str(), size.get_den().get_str());
}

/// Writes an `align*`. A comment explains each name that could not be typeset as it is.
std::string latex_text(const PolynomialSystem& system) {
  std::vector<std::string> notes{"Needs the package amsmath"};
  const std::vector<std::string> names = latex_names(system, notes);
  std::vector<std::string> lines;
  for (const Polynomial& polynomial : system.polynomials) {
    std::string& line = lines.emplace_back(polynomial.is_zero() ? "0 &= 0" : "0 &=");
    std::size_t written = 0;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      std::string product;
      for (const auto [variable, exponent] : monomial.powers()) {
        product += exponent == 1 ? "\\, " + names[variable]
                                 : fmt::format("\\, {{{}}}^{{{}}}", names[variable], exponent);
      }
      for (const auto& [part, rest] :
           {std::pair(coefficient.re(), product), std::pair(coefficient.im(), "\\, \\mathrm{i}" + product)}) {
        if (part == 0) continue;
        constexpr std::size_t terms_per_line = 4;
        if (written > 0 && written % terms_per_line == 0) line += " \\\\\n  &\\quad";
        line += part < 0 ? " - " : written > 0 ? " + " : " ";
        line += abs(part) == 1 && !rest.empty() ? rest.substr(3) : latex_number(abs(part)) + rest;
        ++written;
      }
    }
  }
  return comment_lines(notes, "%") + "{\\allowdisplaybreaks\n\\begin{align*}\n" + join(lines, " \\\\\n") +
         "\n\\end{align*}}\n";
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
