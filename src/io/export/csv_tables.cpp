#include <fmt/format.h>

#include <algorithm>

#include "io/export/sampling.hpp"
#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

std::string sweep_header(const Sweep& sweep, bool has_real_grades) {
  std::vector<std::string> columns{sweep.diagram.range.name};
  if (!sweep.steps.empty()) std::ranges::copy(sweep.steps[0].result.unknowns, std::back_inserter(columns));
  std::vector<std::string> ours{"branch", "solution",    "multiplicity", "family_dimension", "unstable",
                                "energy", "dissipation", "wall_shear",   "completeness"};
  const std::size_t unknowns_end = columns.size();
  for (const SweepStep& step : sweep.steps) {
    if (columns.size() > unknowns_end || step.result.solutions.empty()) continue;
    for (const auto& [name, value] : step.result.solutions[0].quantities)
      columns.push_back(std::ranges::count(columns, name) > 0 ? "quantities." + name : name);
  }
  const auto distinct = [&](const std::string& column) { return distinct_from(columns, column); };
  std::ranges::transform(ours, ours.begin(), distinct);
  if (has_real_grades) columns.push_back(distinct("real_list"));
  columns.insert(columns.begin() + 1, ours.begin(), ours.end());
  return join(columns, ",");
}

}  // namespace

std::string to_csv(const TimeSeries& series) {
  std::string text = distinct_from(series.names, "t") + ',' + join(series.names, ",");
  for (std::size_t j = 0; j < series.times.size(); ++j) {
    text += fmt::format("\n{}", series.times[j]);
    for (const std::vector<double>& values : series.values) text += fmt::format(",{}", values[j]);
  }
  return text + '\n';
}

std::string to_csv(const Bifurcations& bifurcations) {
  // More columns than this suit no table.
  constexpr std::size_t most_listed_unknowns = 100;
  const bool has_states = bifurcations.unknowns.size() <= most_listed_unknowns;
  std::vector columns{bifurcations.range.name};
  if (has_states) std::ranges::copy(bifurcations.unknowns, std::back_inserter(columns));
  std::vector<std::string> ours;
  for (const char* column :
       {"branch", "kind", "copies", "measure", "unstable", "residual", "period", "least", "mean"})
    ours.push_back(distinct_from(columns, column));
  columns.insert(columns.begin() + 1, ours.begin(), ours.end());

  std::string text = join(columns, ",");
  const auto cell = [](const auto& value) { return value ? fmt::format(",{}", *value) : ","; };
  for (std::size_t k = 0; k < bifurcations.curves.size(); ++k) {
    const BranchLabel label = label_of(bifurcations, k);
    for (const CurvePoint& point : bifurcations.curves[k]) {
      text += fmt::format("\n{},{},{},{},{}", point.parameter, k + 1, word(branch_words, label.kind),
                          label.copies, point.measure) +
              cell(point.unstable) + cell(point.residual) + cell(point.period) + cell(point.least) +
              cell(point.mean);
      for (std::size_t j = 0; has_states && j < bifurcations.unknowns.size(); ++j)
        text += j < point.state.size() ? fmt::format(",{}", point.state[j]) : ",";
    }
  }
  return text + '\n';
}

std::string to_csv(const Sweep& sweep) {
  const bool has_real_grades = real_grade_sentence(sweep).has_value();
  std::string text = sweep_header(sweep, has_real_grades);
  const auto cell = [](const std::optional<Value>& value) {
    return value ? fmt::format("{}", value->real()) : "";
  };
  for (const SweepStep& step : sweep.steps) {
    for (std::size_t k = 0; k < step.branches.size(); ++k) {
      const Solution& solution = step.result.solutions[k];
      std::string rest = fmt::format(
          "{},{},{},{},{},{},{},{}", k + 1, solution.multiplicity, solution.family_dimension,
          solution.stability ? std::to_string(solution.stability->unstable) : "", cell(solution.energy),
          cell(solution.dissipation), solution.walls ? cell(solution.walls->shear) : "",
          word(grade_words, step.result.completeness));
      for (const Value& value : solution.values) rest += ',' + cell(value);
      for (const auto& [name, value] : solution.quantities) rest += ',' + cell(value);
      if (has_real_grades) rest += ',' + real_grade_text(step.result);
      // A state where branches meet has a row on each of them.
      for (const std::size_t branch : step.branches[k])
        text += fmt::format("\n{},{},{}", to_double(step.value), branch + 1, rest);
      if (step.branches[k].empty() && solution.real)
        text += fmt::format("\n{},,{}", to_double(step.value), rest);
    }
  }
  return text + '\n';
}

}  // namespace triad
