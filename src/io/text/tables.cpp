#include "io/text/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

std::size_t display_width(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80; }));
}

std::string joined_parts(const std::string& re, const std::string& im) {
  if (im == "0") return re;
  if (re == "0") return im + 'i';
  return im.starts_with('-') ? fmt::format("{} - {}i", re, im.substr(1)) : fmt::format("{} + {}i", re, im);
}

std::string stability_text(const Solution& solution) {
  if (!solution.stability) return "";
  const Stability& stability = *solution.stability;
  std::string text = std::to_string(stability.unstable);
  if (stability.neutral > solution.family_dimension)
    text += fmt::format(" (+{} neutral)", stability.neutral - solution.family_dimension);
  if (stability.leading_only) return text + " (of the leading)";
  return text + (stability.certified ? "" : " (not certified)");
}

/// Writes one number, or a vector in brackets.
std::string values_text(const std::vector<Value>& values) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Value& value : values) texts.push_back(to_text(value));
  return values.size() > 1 ? "(" + join(texts, ", ") + ")" : join(texts, "");
}

bool differ(const std::vector<Value>& first, const std::vector<Value>& second) {
  constexpr double rounding = 1e-12;  // Copies may differ by this share, beyond their error bounds.
  return !std::ranges::equal(first, second, [](const Value& a, const Value& b) {
    return std::abs(a.number - b.number) <= a.error + b.error + rounding * std::abs(a.number);
  });
}

}  // namespace

std::string numbers_text(std::span<const std::size_t> positions) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < positions.size(); first = ++last) {
    while (last + 1 < positions.size() && positions[last + 1] == positions[last] + 1) ++last;
    runs.push_back(last == first ? std::to_string(positions[first] + 1)
                                 : fmt::format("{}-{}", positions[first] + 1, positions[last] + 1));
  }
  return join(runs, ", ");
}

std::string estimate_text(double value, double error, int most) {
  if (std::abs(value) <= error) return error == 0 ? "0" : "~0";
  const double supported = std::floor(std::log10(std::abs(value))) + 1 - std::ceil(std::log10(2 * error));
  const int digits = static_cast<int>(std::clamp<double>(supported, 1, most));
  return fmt::format("{}{:.{}g}", supported < 1 ? "~" : "", value, digits);
}

std::string complex_text(std::complex<double> number) {
  return joined_parts(fmt::format("{:.10g}", number.real() + 0.0),
                      fmt::format("{:.10g}", number.imag() + 0.0));
}

std::string to_text(const Value& value) {
  constexpr std::size_t longest_fraction = 24;
  if (value.exact) {
    std::string exact = value.exact->to_string();
    if (exact.size() <= std::max(longest_fraction, value.re_digits.size() + value.im_digits.size()))
      return exact;
  }
  if (value.re_digits.empty()) return complex_text(value.number);
  if (value.re_digits == "0" && value.im_digits == "0") return "~0";  // Not proved to vanish.
  return joined_parts(value.re_digits, value.im_digits);
}

std::string write_table(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const std::vector<std::string>& row : table) {
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], display_width(row[j]));
  }
  std::string text;
  for (const std::vector<std::string>& row : table) {
    for (std::size_t j = 0; j < row.size(); ++j)
      text += "  " + row[j] + std::string(widths[j] - display_width(row[j]), ' ');
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

bool is_stable(const Solution& solution) {
  const std::optional<Stability>& stability = solution.stability;
  return stability && stability->unstable == 0 && stability->neutral <= solution.family_dimension;
}

std::vector<std::vector<std::size_t>> states_of(const Result& result) {
  std::vector<std::vector<std::size_t>> states;
  std::map<std::size_t, std::size_t> state_of_group;
  for (std::size_t k = 0; k < result.solutions.size(); ++k) {
    const std::size_t group = result.solutions[k].group;
    const std::size_t state =
        group == 0 ? states.size() : state_of_group.emplace(group, states.size()).first->second;
    if (state == states.size()) states.emplace_back();
    states[state].push_back(k);
  }
  return states;
}

Table solutions_table(const Result& result) {
  const std::vector<std::vector<std::size_t>> states = states_of(result);
  using Copies = std::vector<std::size_t>;
  Table table{{"#"}};
  for (const Copies& copies : states) table.push_back({std::to_string(copies[0] + 1)});
  add_column(table, states, "copies", "1",
             [](const Copies& copies) { return std::to_string(copies.size()); });
  if (states.size() < result.solutions.size()) add_column(table, states, "numbers", "", numbers_text);
  const auto column = [&](const std::string& heading, const std::string& usual,
                          const std::function<std::string(const Solution&)>& cell) {
    add_column(table, states, heading, usual,
               [&](const Copies& copies) { return cell(result.solutions[copies[0]]); });
  };
  // A symmetry can change these quantities.
  using Values = std::vector<Value>;
  const auto varying_column = [&](const std::string& heading,
                                  const std::function<Values(const Solution&)>& read) {
    add_column(table, states, heading, "", [&](const Copies& copies) {
      const Values first = read(result.solutions[copies[0]]);
      const bool varies = std::ranges::any_of(
          copies, [&](std::size_t k) { return differ(first, read(result.solutions[k])); });
      return values_text(first) + (varies ? " (copies differ)" : "");
    });
  };
  const auto optional_text = [](const std::optional<Value>& value) { return value ? to_text(*value) : ""; };
  column("real", "yes", [](const Solution& s) { return s.real ? "yes" : "no"; });
  column("multiplicity", "1", [](const Solution& s) { return std::to_string(s.multiplicity); });
  column("family dimension", "0", [](const Solution& s) { return std::to_string(s.family_dimension); });
  column("energy", "", [&](const Solution& s) { return optional_text(s.energy); });
  column("dissipation", "", [&](const Solution& s) { return optional_text(s.dissipation); });
  varying_column("wall shear", [](const Solution& s) { return s.walls ? Values{s.walls->shear} : Values(); });
  varying_column("flow rate",
                 [](const Solution& s) { return s.walls ? Values{s.walls->flow_rate} : Values(); });
  const std::map<std::string, Value> none;
  for (const auto& quantity : result.solutions.empty() ? none : result.solutions[0].quantities) {
    const bool is_taken = std::ranges::count(table[0], quantity.first) > 0;
    varying_column((is_taken ? "quantities." : "") + printable(quantity.first), [&](const Solution& s) {
      const auto found = s.quantities.find(quantity.first);
      return found == s.quantities.end() ? Values() : Values{found->second};
    });
  }
  varying_column("speed", [](const Solution& s) {
    return s.speed ? Values(s.speed->begin(), s.speed->end()) : Values();
  });
  // The lists of small models are read for themselves, and every state of those has a large one.
  column("residual", "", [](const Solution& s) {
    return s.residual && std::isinf(s.error_bound) ? fmt::format("{:.1e}", *s.residual) : "";
  });
  column("unstable", "", stability_text);
  column("hits", "0", [](const Solution& s) { return std::to_string(s.hits); });
  return table;
}

Table values_table(const Result& result, const std::vector<std::size_t>& positions) {
  Table table{{"unknown"}};
  for (const std::string& name : result.unknowns) table.push_back({printable(name)});
  for (const std::size_t k : positions) {
    table[0].push_back(fmt::format("#{}", k + 1));
    for (std::size_t j = 0; j < result.unknowns.size(); ++j)
      table[j + 1].push_back(to_text(result.solutions[k].values.at(j)));
  }
  return table;
}

Table steps_table(const Sweep& sweep) {
  Table table{{sweep.diagram.range.name, "real", "stable", "completeness", "branches"}};
  for (const SweepStep& step : sweep.steps) {
    const Result& result = step.result;
    const auto stable = std::ranges::count_if(result.solutions, is_stable);
    std::vector<std::size_t> numbers;
    for (const std::vector<std::size_t>& through : step.branches)
      numbers.insert(numbers.end(), through.begin(), through.end());
    std::ranges::sort(numbers);
    std::string branches;
    for (const std::size_t number : numbers) branches += fmt::format("{} ", number + 1);
    table.push_back({fmt::format("{:.8g}", to_double(step.value)),
                     result.status == Status::infinite && result.method < Method::real
                         ? "not isolated"
                         : std::to_string(result.count.real),
                     !result.solutions.empty() && result.solutions[0].stability ? std::to_string(stable) : "",
                     real_grade_text(result), excerpt(branches)});
  }
  return table;
}

Table levels_table(const RefinedSolution& state) {
  const bool walls = state.levels.front().wall_shear.has_value();
  const int digits = state.last.residual.value_or(1) < 1e-5 ? 13 : 8;
  Table table{{"unknowns", "truncation", "energy"}};
  if (walls) table[0].emplace_back("wall shear");
  table[0].insert(table[0].end(), {"residual", "change"});
  for (const RefinementLevel& level : state.levels) {
    table.push_back({std::to_string(level.unknowns), truncation_text(level.truncation),
                     level.found ? fmt::format("{:.{}g}", level.energy, digits) : "not found"});
    if (level.wall_shear) table.back().push_back(fmt::format("{:.{}g}", *level.wall_shear, digits));
    if (level.found) table.back().push_back(level.residual ? fmt::format("{:.1e}", *level.residual) : "");
    if (level.found && table.size() > 2) table.back().push_back(fmt::format("{:.1e}", level.change));
  }
  return table;
}

Table survivors_table(const Refinement& refinement) {
  Table table = solutions_table(refinement.survivors);
  table[0].insert(table[0].begin() + 1, {"from", "fate"});
  for (const RefinedSolution& state : refinement.states) {
    if (!state.survivor) continue;
    std::vector<std::string>& row = table.at(*state.survivor + 1);
    row.insert(row.begin() + 1, {std::to_string(state.solutions[0] + 1), word(fate_words, state.fate)});
  }
  return table;
}

std::string state_title(std::span<const std::size_t> copies) {
  std::string title = fmt::format("Solution {}", copies[0] + 1);
  if (copies.size() == 1) return title;
  return fmt::format("{} (and its cop{} {})", title, copies.size() > 2 ? "ies" : "y",
                     numbers_text(copies.subspan(1)));
}

}  // namespace triad
