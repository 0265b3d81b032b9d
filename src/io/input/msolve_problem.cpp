// msolve's input: a line of variables, a line with the characteristic, then polynomials between commas.

#include <algorithm>

#include "expression/lexer.hpp"
#include "io/input/source_text.hpp"

namespace triad {
namespace {

/// Advances `line` past the next line that has more than a comment, and returns that; empty at the end.
std::string_view next_content(const SourceText& source, std::size_t& line) {
  while (line < source.lines.size()) {
    const std::string_view whole = source.lines[line++];
    const std::string_view content = trim(whole.substr(0, whole.find('#')));
    if (!content.empty()) return content;
  }
  return {};
}

}  // namespace

bool is_msolve_input(const SourceText& source) {
  std::size_t line = 0;
  const std::string_view first = next_content(source, line);
  if (first.find('=') != std::string_view::npos || first.starts_with('[')) return false;  // As TOML starts.
  const std::string_view second = next_content(source, line);
  const std::vector<std::string> names = split(first, ',');
  return lower_case(source.file).ends_with(".ms") ||
         (!second.empty() && second.find_first_not_of("0123456789") == std::string_view::npos) ||
         (second.find('=') == std::string_view::npos &&
          std::ranges::all_of(names, [](const std::string& name) { return is_name(trim(name)); }));
}

Problem read_msolve_problem(const SourceText& source) {
  Problem problem;
  problem.flow = Flow::system;
  problem.locations[""] = source.at(0);
  std::size_t line = 0;
  const auto next_line = [&] { return next_content(source, line); };

  for (const std::string& name : split(next_line(), ',')) {
    if (!trim(name).empty()) problem.variables.emplace_back(trim(name));
  }
  problem.locations["variables"] = source.at(line);
  if (const std::string_view characteristic = next_line(); characteristic != "0") {
    throw InputError(
        "the second line of msolve input, the characteristic, must be 0: roots are found over the complex "
        "numbers",
        source.at(line));
  }
  problem.locations["equations"] = source.at(line);

  std::string pending;
  Location start;
  const auto finish = [&] {
    if (!trim(pending).empty()) problem.equations.emplace_back(pending, start);
    pending.clear();
  };
  for (std::string_view content = next_line(); !content.empty(); content = next_line()) {
    // Without this, a forgotten comma would join two polynomials into a product.
    const bool continued = trim(pending).empty() ||
                           std::string_view("+-*/^(").find(trim(pending).back()) != std::string_view::npos ||
                           std::string_view("+-*/^),").find(content.front()) != std::string_view::npos;
    if (!continued) throw InputError("a comma is missing before this polynomial", source.at(line));
    for (const char c : content) {
      if (pending.empty()) start = source.at(line);
      if (c == ',') {
        finish();
      } else {
        pending += c;
      }
    }
  }
  finish();
  return problem;
}

}  // namespace triad
