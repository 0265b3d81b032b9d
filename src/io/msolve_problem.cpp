// msolve's input: a line of variables, a line with the characteristic, then polynomials between commas.

#include "io/source_text.hpp"

namespace triad {

Problem read_msolve_problem(const SourceText& source) {
  Problem problem;
  problem.flow = Flow::system;
  problem.locations[""] = source.at(0);
  std::size_t line = 0;
  const auto next_line = [&]() -> std::string_view {
    while (line < source.lines.size()) {
      const std::string_view whole = source.lines[line++];
      const std::string_view content = trim(whole.substr(0, whole.find('#')));
      if (!content.empty()) return content;
    }
    return {};
  };

  for (const std::string& name : split(next_line(), ',')) {
    if (!trim(name).empty()) problem.variables.emplace_back(trim(name));
  }
  problem.locations["variables"] = source.at(line);
  if (const std::string_view characteristic = next_line(); characteristic != "0") {
    throw InputError(
        "the second line, the characteristic, must be 0: roots are found over the complex numbers",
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
