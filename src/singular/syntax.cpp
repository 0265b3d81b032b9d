#include "singular/syntax.hpp"

#include <fmt/format.h>

#include <set>

#include "support/text.hpp"

namespace triad {
namespace {

bool is_safe_name(const std::string& name) {
  static const std::set<std::string> usual{"nu", "mu", "Re", "Ra", "Pr", "alpha", "omega", "rho"};
  if (name.empty() || !is_ascii_letter(static_cast<char32_t>(name[0])) || name == "i" || name == "I")
    return false;
  if (usual.contains(name) || name.find_first_not_of("0123456789", 1) == std::string::npos) return true;
  // The shape of our own unknowns, such as us_1_m1 or p4c_1_0_t1.
  const std::size_t bar = name.find('_');
  return bar != std::string::npos && std::string_view("abptuw").find(name[0]) != std::string_view::npos &&
         name.find_first_not_of("0123456789cs", 1) == bar &&
         name.find_first_not_of("0123456789_mt", bar) == std::string::npos &&
         is_digit(static_cast<char32_t>(name.back()));
}

}  // namespace

std::vector<std::string> safe_names(const PolynomialSystem& system) {
  std::vector<std::string> names = system.names();
  std::set<std::string> taken;
  for (std::size_t j = 0; j < names.size(); ++j) {
    std::string& name = names[j];
    if (!is_safe_name(name)) {
      std::erase_if(name, [](char c) {
        return !is_ascii_letter(static_cast<char32_t>(c)) && !is_digit(static_cast<char32_t>(c));
      });
      constexpr std::size_t longest = 60;
      name = "v_" + (name.empty() ? std::to_string(j + 1) : name.substr(0, longest));
    }
    while (!taken.insert(name).second) name += fmt::format("_{}", j + 1);
  }
  return names;
}

std::vector<std::string> export_notes(const PolynomialSystem& system, const std::vector<std::string>& names,
                                      Parameters parameters) {
  const std::vector<std::string> originals = system.names();
  std::vector<std::string> notes;
  for (std::size_t j = 0; j < names.size(); ++j) {
    const std::string original = printable(originals[j]);
    if (names[j] != originals[j]) notes.push_back(fmt::format("{} stands for {}", names[j], original));
    if (j >= system.unknowns.size() && parameters == Parameters::as_unknowns)
      notes.push_back(fmt::format("the parameter {} is written as one more unknown", original));
  }
  return notes;
}

std::string comment_lines(const std::vector<std::string>& notes, std::string_view marker) {
  std::string lines;
  for (const std::string& note : notes) lines += fmt::format("{} {}.\n", marker, note);
  return lines;
}

std::string singular_declarations(const PolynomialSystem& system, bool unit_as_variable) {
  const std::vector<std::string> names = safe_names(system);
  const auto split_at = names.begin() + static_cast<std::ptrdiff_t>(system.unknowns.size());
  std::vector<std::string> variables(names.begin(), split_at);
  std::vector<std::string> field{"0"};
  field.insert(field.end(), split_at, names.end());
  std::vector<std::string> polynomials;
  for (const Polynomial& polynomial : system.polynomials) polynomials.push_back(polynomial.to_string(names));
  if (polynomials.empty()) polynomials.emplace_back("0");

  const bool has_minimal_polynomial = !system.is_real() && !unit_as_variable && system.parameters.empty();
  if (!system.is_real()) (has_minimal_polynomial ? field : variables).emplace_back("i");
  if (!system.is_real() && !has_minimal_polynomial) polynomials.emplace_back("i^2 + 1");
  std::vector<std::string> notes = export_notes(system, names, Parameters::kept);
  if (!system.is_real() && !has_minimal_polynomial && !unit_as_variable)
    notes.emplace_back("the imaginary unit i is written as one more unknown, with the equation i^2 + 1");
  return fmt::format("{}ring triad_ring = {}, ({}), dp;\n{}short = 0;\nideal triad_equations =\n  {};\n",
                     comment_lines(notes, "//"), field.size() == 1 ? "0" : "(" + join(field, ", ") + ")",
                     join(variables, ", "), has_minimal_polynomial ? "minpoly = i^2 + 1;\n" : "",
                     join(polynomials, ",\n  "));
}

}  // namespace triad
