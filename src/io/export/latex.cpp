#include "io/export/latex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>

#include "singular/syntax.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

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

/// Character by character; nothing if LaTeX lacks one of them.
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

/// A Greek letter for its name, and subscripts for the numbers in x1 or us_1_m1.
std::optional<std::string> latex_name(const std::string& name, bool has_usual_shape) {
  if (std::ranges::count(greek_letters(), '\\' + name) > 0) return '\\' + name;
  if (!has_usual_shape || !is_digit(static_cast<char32_t>(name.back()))) return latex_spelling(name);
  const std::vector<std::string> parts = split(name, '_');
  if (parts.size() == 1) return fmt::format("{}_{{{}}}", name[0], name.substr(1));
  std::string indices = join(std::span(parts).subspan(1), ",");
  std::ranges::replace(indices, 'm', '-');
  return fmt::format("\\mathit{{{}}}_{{{}}}", parts[0], indices);
}

/// Equal for names that look alike on the page.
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

}  // namespace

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

}  // namespace triad
