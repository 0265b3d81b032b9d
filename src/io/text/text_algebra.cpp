#include <fmt/format.h>

#include "algebra/order.hpp"
#include "algebra/polynomial_tools.hpp"
#include "io/text/tables.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

std::string equation_title(const PolynomialSystem& system, std::size_t m) {
  const bool square = system.polynomials.size() == system.unknowns.size();
  return fmt::format("Equation {}{}", m + 1, square ? " (" + system.unknowns[m] + ")" : "");
}

/// The entries that are not zero.
std::string vector_text(const std::vector<Gaussian>& entries, const std::vector<std::string>& names) {
  std::vector<std::string> parts;
  for (std::size_t j = 0; j < entries.size(); ++j) {
    if (!entries[j].is_zero()) parts.push_back(fmt::format("[{}] = {}", names[j], entries[j].to_string()));
  }
  return parts.empty() ? "0" : join(parts, ", ");
}

std::string entry_text(const Operators::Quadratic& entry, const std::vector<std::string>& names) {
  return fmt::format("[{}, {}] = {}", names[entry.i], names[entry.j], entry.value.to_string());
}

std::string conic_text(const Conic& conic, const std::array<std::string, 2>& names) {
  const std::array<std::string, 6> monomials{
      names[0] + "^2", names[0] + '*' + names[1], names[1] + "^2", names[0], names[1], ""};
  std::string text;
  for (std::size_t j = 0; j < monomials.size(); ++j) {
    const Value& value = conic.coefficients.at(j);
    if (value.exact && value.exact->is_zero()) continue;
    std::string factor = value.number.imag() == 0 ? to_text(value) : '(' + to_text(value) + ')';
    const bool negative = factor.starts_with('-');
    if (negative) factor.erase(0, 1);
    text += text.empty() ? (negative ? "-" : "") : (negative ? " - " : " + ");
    text += monomials.at(j).empty() ? factor
            : factor == "1"         ? monomials.at(j)
                                    : factor + '*' + monomials.at(j);
  }
  return (text.empty() ? "0" : text) + " = 0";
}

}  // namespace

std::string to_text(const PolynomialSystem& basis, const MonomialOrder& order) {
  const std::vector<std::string> names = basis.names();
  std::string text = fmt::format("unknowns: {}\n", join(basis.unknowns, ", "));
  if (!basis.parameters.empty()) text += fmt::format("parameters: {}\n", join(basis.parameters, ", "));
  const bool already_sorted = order == MonomialOrder::grevlex() && basis.parameters.empty();
  for (const Polynomial& member : basis.polynomials) {
    text += already_sorted ? member.to_string(names)
                           : write_terms(terms_in_order(member, order, basis.unknowns.size()), names);
    text += " = 0\n";
  }
  return text;
}

std::string to_text(const Elimination& elimination) {
  const PolynomialSystem& ideal = elimination.ideal;
  std::string text = to_text(ideal, MonomialOrder::grevlex());
  if (ideal.polynomials.empty())
    text += "No polynomial relates these unknowns alone: the elimination ideal is zero.\n";
  if (ideal.polynomials.size() == 1 && ideal.polynomials[0].is_constant()) text += "There is no solution.\n";
  if (!elimination.factorisation) return text;
  text += "irreducible factors:\n";
  for (const auto& [factor, multiplicity] : elimination.factorisation->factors) {
    const std::string written =
        write_terms(terms_in_order(factor, MonomialOrder::grevlex(), 1), ideal.names());
    text += multiplicity == 1 ? fmt::format("  {}\n", written)
                              : fmt::format("  ({})^{}\n", written, multiplicity);
  }
  return text;
}

std::string to_text(const PlaneSection& section) {
  Table table{{"equation", "type", "conic"}};
  for (std::size_t m = 0; m < section.conics.size(); ++m)
    table.push_back(
        {section.equations[m], section.conics[m].type, conic_text(section.conics[m], section.unknowns)});
  return fmt::format("The conics meet at {} = {}, {} = {}.\n\n{}", section.unknowns[0],
                     to_text(section.solution[0]), section.unknowns[1], to_text(section.solution[1]),
                     write_table(table));
}

std::string to_text(const PolynomialSystem& system, const Solvability& solvability) {
  if (solvability.solvable) {
    return fmt::format(
        "Solvable: 1 is not in the ideal, so a complex solution exists.\nDimension {}, degree {}: {}.\n{}",
        solvability.dimension, solvability.degree.get_str(),
        solvability.dimension == 0 ? "that many solutions, with multiplicity" : "infinitely many solutions",
        solvability.completeness == Completeness::proved
            ? ""
            : "These two are counted modulo a prime, not proved over the rationals.\n");
  }
  std::string text =
      "Not solvable: 1 is in the ideal. This certificate was checked by multiplying it out:\n1 =";
  bool first = true;
  for (std::size_t j = 0; j < solvability.certificate.size(); ++j) {
    if (solvability.certificate[j].is_zero()) continue;
    text += fmt::format("{}({}) * ({})\n", std::exchange(first, false) ? " " : "  + ",
                        solvability.certificate[j].to_string(system.unknowns),
                        system.polynomials[j].to_string(system.unknowns));
  }
  if (!solvability.contradictory_pair) {
    return text +
           "The pairwise test passes although no solution exists: every two equations have a common root. It "
           "is only necessary.\n";
  }
  const auto [a, b] = *solvability.contradictory_pair;
  return text + (a == b
                     ? fmt::format("The pairwise test fails too: equation {} has no root.\n", a + 1)
                     : fmt::format("The pairwise test fails too: equations {} and {} have no common root.\n",
                                   a + 1, b + 1));
}

std::string to_text(const PolynomialSystem& system, const Operators& operators) {
  std::vector<std::string> blocks;
  for (std::size_t m = 0; m < operators.force.size(); ++m)
    blocks.push_back(
        fmt::format("{}\n  F = {}\n", equation_title(system, m), operators.force[m].to_string()));
  for (const auto& [m, i, value] : operators.linear)
    blocks[m] += fmt::format("  L[{}] = {}\n", system.unknowns[i], value.to_string());
  for (const Operators::Quadratic& entry : operators.nonlinear)
    blocks[entry.m] += "  N" + entry_text(entry, system.unknowns) + '\n';
  return "Each equation is F + sum L[i] u_i + sum N[i, j] u_i u_j = 0. The symmetric form is N plus its "
         "transpose.\n\n" +
         join(blocks, "");
}

std::string to_text(const PolynomialSystem& system, const std::vector<Quadric>& quadrics) {
  std::string text =
      "Twice each equation is u'Nu + 2 L.u + 2F, which is (u + zeta)'N(u + zeta) - R if it has a centre, at "
      "-zeta.\n";
  for (std::size_t m = 0; m < quadrics.size(); ++m) {
    const Quadric& quadric = quadrics[m];
    text += fmt::format("\n{}: {}, rank {}", equation_title(system, m), quadric.type, quadric.rank);
    if (quadric.signature)
      text += fmt::format(", signature ({}, {})", quadric.signature->positive, quadric.signature->negative);
    std::vector<std::string> entries;
    for (const Operators::Quadratic& entry : quadric.matrix) {
      if (entry.i <= entry.j) entries.push_back(entry_text(entry, system.unknowns));
    }
    text += fmt::format("\n  N: {}\n  L: {}\n  F: {}\n", entries.empty() ? "0" : join(entries, ", "),
                        vector_text(quadric.linear, system.unknowns), quadric.constant.to_string());
    text += quadric.centred
                ? fmt::format("  zeta: {}\n  R: {}\n", vector_text(quadric.centred->zeta, system.unknowns),
                              quadric.centred->radius.to_string())
                : "  no centre: L is not in the range of N\n";
  }
  return text;
}

}  // namespace triad
