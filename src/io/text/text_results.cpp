#include <fmt/format.h>

#include <algorithm>

#include "io/text/tables.hpp"
#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// The unknowns of the solutions, as many side by side as fit. Long lists of flows show one copy of each
/// state.
std::string values_text(const Result& result) {
  constexpr std::size_t few_solutions = 8;
  constexpr std::size_t page_width = 100;
  const bool every = result.solutions.size() <= few_solutions || !kind_of(result.domain.flow).has_fields();
  std::string text;
  std::vector<std::size_t> shown;
  std::vector<std::size_t> positions;
  for (const std::vector<std::size_t>& copies : states_of(result))
    positions.insert(positions.end(), copies.begin(), every ? copies.end() : copies.begin() + 1);
  std::ranges::sort(positions);
  for (const std::size_t k : positions) {
    shown.push_back(k);
    const std::vector<std::string> lines = split(write_table(values_table(result, shown)), '\n');
    if (shown.size() == 1 || std::ranges::max(lines, {}, &std::string::size).size() <= page_width) continue;
    shown.pop_back();
    text += '\n' + write_table(values_table(result, shown));
    shown = {k};
  }
  return text + '\n' + write_table(values_table(result, shown));
}

std::string summary_text(const Result& result) {
  return fmt::format("{}\n{}\n{}\n", problem_sentence(result.domain, result.unknowns.size()),
                     answer_sentence(result), grade_sentence(result));
}

std::string range_text(const ParameterRange& range) {
  return fmt::format("{} from {:.10g} to {:.10g}", range.name, to_double(range.low), to_double(range.high));
}

}  // namespace

std::string to_text(const Result& result) {
  std::string text = summary_text(result);
  if (result.solutions.empty()) return text;
  const Table table = solutions_table(result);
  if (table[0].size() > 1) text += '\n' + write_table(table);
  constexpr std::size_t most_printed_unknowns = 50;
  if (result.search && result.unknowns.size() > most_printed_unknowns)
    return text + "\n--json gives the unknowns.\n";
  return text + values_text(result);
}

std::string to_text(const SteadyState& state, std::size_t eigenvalues) {
  return to_text(std::span(&state, 1), eigenvalues);
}

std::string to_text(std::span<const SteadyState> states, std::size_t eigenvalues) {
  const Result result = result_of(states);
  std::string text =
      fmt::format("{}\n{} by Newton's method, in floating point; the last correction was {:.0e}.\n\n{}",
                  problem_sentence(result.domain, result.unknowns.size()),
                  states.size() == 1 ? "A steady state" : counted(states.size(), "steady state"),
                  std::ranges::max_element(states, {}, &SteadyState::correction)->correction,
                  write_table(solutions_table(result)));
  if (!kind_of(result.domain.flow).has_fields()) text += values_text(result);
  for (const Solution& solution : result.solutions) {
    const Stability stability = solution.stability.value_or(Stability());
    const std::vector<std::complex<double>>& all = stability.eigenvalues;
    const std::size_t shown = std::min(eigenvalues, all.size());
    text += fmt::format("\nThe leading {} of {}{}:\n", shown,
                        counted(stability.leading_only ? result.unknowns.size() : all.size(), "eigenvalue"),
                        states.size() > 1 ? fmt::format(" of state {}", solution.group) : "");
    for (std::size_t j = 0; j < shown; ++j) text += "  " + complex_text(all[j]) + '\n';
  }
  return text;
}

std::string to_text(const Refinement& refinement) {
  std::string text = summary_text(refinement.start);
  text += refinement.states.empty()
              ? "No real solution is listed, so there is none to follow.\n"
              : "Larger truncations are solved in floating point, and are not certified.\n";
  for (const RefinedSolution& state : refinement.states) {
    text += fmt::format("\n{} is {}.\n{}", state_title(state.solutions),
                        fate_sentence(state, refinement.tolerance), write_table(levels_table(state)));
  }
  if (refinement.survivors.unknowns.empty()) return text;
  text += '\n' + survivors_sentence(refinement) + '\n';
  return refinement.survivors.solutions.empty() ? text
                                                : text + '\n' + write_table(survivors_table(refinement));
}

std::string to_text(const Bifurcations& bifurcations) {
  std::string text = fmt::format("{} for {}.\n{}\n", counted(bifurcations.events.size(), "event"),
                                 range_text(bifurcations.range), grade_sentence(bifurcations));
  const auto is_periodic = [](const BranchLabel& label) { return label.kind == BranchKind::periodic; };
  const bool shows_curves = (bifurcations.followed_unknowns > 0 && !bifurcations.curves.empty()) ||
                            std::ranges::any_of(bifurcations.branches, is_periodic);
  if (!bifurcations.events.empty()) text += '\n' + write_table(events_table(bifurcations, shows_curves));
  if (shows_curves) text += '\n' + write_table(branches_table(bifurcations));
  if (!bifurcations.second) return text;
  text += fmt::format("\n{} on {} {}, for {}.\n", counted(bifurcations.special.size(), "special point"),
                      bifurcations.loci.size(), bifurcations.loci.size() == 1 ? "locus" : "loci",
                      range_text(*bifurcations.second));
  if (!bifurcations.special.empty()) text += '\n' + write_table(special_table(bifurcations));
  return bifurcations.loci.empty() ? text : text + '\n' + write_table(loci_table(bifurcations));
}

std::string to_text(const Sweep& sweep) {
  std::string text = fmt::format(
      "{} of {}, on {}.\n{}\n\n{}", counted(sweep.steps.size(), "value"), range_text(sweep.diagram.range),
      counted(sweep.diagram.curves.size(), "branch"), grade_sentence(sweep), write_table(steps_table(sweep)));
  if (!sweep.diagram.curves.empty()) text += '\n' + write_table(branches_table(sweep.diagram));
  if (!sweep.diagram.events.empty()) text += '\n' + write_table(events_table(sweep.diagram));
  return text;
}

std::string to_text(std::span<const Coefficient> coefficients) {
  Table table{{"k", "coefficient"}};
  for (const auto& [k, component, value] : coefficients)
    table.push_back({std::to_string(k[1]), value.exact ? value.exact->to_string() : to_text(value)});
  return write_table(table);
}

}  // namespace triad
