// CSV and VTK. Names from a problem file hold only letters, digits, underscores and brackets, so no cell
// needs quoting or can start a spreadsheet formula.

#include <fmt/format.h>

#include <algorithm>

#include "io/export/sampling.hpp"
#include "io/text/real_words.hpp"
#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/field.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// A field on a grid, with x running fastest.
struct GridSamples {
  struct Quantity {
    std::string name;
    std::vector<std::string> columns;
    std::vector<double> values;  ///< Point after point.
  };

  std::array<std::size_t, 3> counts{1, 1, 1};
  std::array<double, 3> origin{};
  std::array<double, 3> spacing{1, 1, 1};
  std::vector<Position> positions;
  std::vector<Quantity> quantities;

  template <class Evaluate>
  void add(const Field& field, const std::string& name, const std::vector<std::string>& columns,
           Evaluate evaluate) {
    Quantity real{name, columns, {}};
    Quantity imaginary{name + "_im", columns, {}};
    for (std::string& column : imaginary.columns) column += "_im";
    for (const Position& position : positions) {
      const Field::Vector value = evaluate(position);
      for (std::size_t c = 0; c < columns.size(); ++c) {
        real.values.push_back(value.at(c).real());
        if (!field.is_real()) imaginary.values.push_back(value.at(c).imag());
      }
    }
    quantities.push_back(std::move(real));
    if (!field.is_real()) quantities.push_back(std::move(imaginary));
  }
};

GridSamples sample_grid(const Field& field, const Grid& grid) {
  GridSamples samples;
  std::size_t total = 1;
  for (std::size_t c = 0; c < field.domain().components; ++c) {
    const std::size_t count = samples.counts.at(c) = grid.points.at(c);
    if (count < 2 || count > most_grid_points / total) {
      throw InputError(
          fmt::format("a grid needs 2 or more points along each direction, and has a limit of {} in all",
                      most_grid_points));
    }
    total *= count;
    const auto [first, last] = span_along(field.domain(), c + 1);
    samples.origin.at(c) = first;
    samples.spacing.at(c) = (last - first) / static_cast<double>(count - 1);
  }
  for (std::size_t point = 0; point < total; ++point) {
    const auto along = [&](std::size_t c, std::size_t stride) {
      return samples.origin.at(c) +
             samples.spacing.at(c) * static_cast<double>(point / stride % samples.counts.at(c));
    };
    samples.positions.push_back({along(0, 1), along(1, samples.counts[0]),
                                 along(2, samples.counts[0] * samples.counts[1]), grid.time});
  }
  if (!kind_of(field.domain().flow).is_fluid) {
    const std::vector<std::string> names = scalar_names(field.domain());
    for (std::size_t f = 0; f < names.size(); ++f)
      samples.add(field, names[f], {names[f]},
                  [&](const Position& at) { return Field::Vector{field.value(f, at)}; });
    return samples;
  }
  samples.add(field, "velocity", {"u", "v", "w"}, [&](const Position& at) { return field.velocity(at); });
  samples.add(field, "vorticity", {"vorticity_x", "vorticity_y", "vorticity_z"},
              [&](const Position& at) { return field.vorticity(at); });
  if (field.has_pressure())
    samples.add(field, "pressure", {"p"},
                [&](const Position& at) { return Field::Vector{field.pressure(at)}; });
  return samples;
}

/// The user's names stay. A column of ours that has one of them gets a prefix that no name can have.
std::string distinct_from(const std::vector<std::string>& names, const std::string& column) {
  return std::ranges::count(names, column) > 0 ? "triad." + column : column;
}

std::vector<std::string> typed_quantities(const Sweep& sweep) {
  std::vector<std::string> names;
  for (const SweepStep& step : sweep.steps) {
    if (!names.empty() || step.result.solutions.empty()) continue;
    for (const auto& [name, value] : step.result.solutions[0].quantities) names.push_back(name);
  }
  return names;
}

std::string sweep_header(const Sweep& sweep, bool has_real_grades) {
  std::vector<std::string> columns{sweep.diagram.range.name};
  if (!sweep.steps.empty()) std::ranges::copy(sweep.steps[0].result.unknowns, std::back_inserter(columns));
  std::vector<std::string> ours{"branch", "solution",    "multiplicity", "family_dimension", "unstable",
                                "energy", "dissipation", "wall_shear",   "completeness"};
  for (const std::string& name : typed_quantities(sweep))
    columns.push_back(std::ranges::count(columns, name) > 0 ? "quantities." + name : name);
  const auto distinct = [&](const std::string& column) { return distinct_from(columns, column); };
  std::ranges::transform(ours, ours.begin(), distinct);
  if (has_real_grades) columns.push_back(distinct("real_list"));
  columns.insert(columns.begin() + 1, ours.begin(), ours.end());
  return join(columns, ",");
}

}  // namespace

std::string to_vtk(const Field& field, const Grid& grid) {
  const GridSamples samples = sample_grid(field, grid);
  std::string text = fmt::format(
      "# vtk DataFile Version 3.0\nWritten by triad\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {} {} "
      "{}\nORIGIN {} {} {}\n"
      "SPACING {} {} {}\nPOINT_DATA {}\n",
      samples.counts[0], samples.counts[1], samples.counts[2], samples.origin[0], samples.origin[1],
      samples.origin[2], samples.spacing[0], samples.spacing[1], samples.spacing[2],
      samples.positions.size());
  for (const GridSamples::Quantity& quantity : samples.quantities) {
    // Readers load only the first array of each kind by default, but every array of a FIELD.
    const std::size_t width = quantity.columns.size();
    if (&quantity != samples.quantities.data()) {
      text +=
          fmt::format("FIELD {0} 1\n{0} {1} {2} double\n", quantity.name, width, samples.positions.size());
    } else {
      text += width == 3 ? fmt::format("VECTORS {} double\n", quantity.name)
                         : fmt::format("SCALARS {} double 1\nLOOKUP_TABLE default\n", quantity.name);
    }
    for (std::size_t j = 0; j < quantity.values.size(); ++j)
      text += fmt::format("{}{}", quantity.values[j], (j + 1) % width == 0 ? '\n' : ' ');
  }
  return text;
}

std::string to_csv(const Field& field, const Grid& grid) {
  const GridSamples samples = sample_grid(field, grid);
  std::vector<std::string> coordinates{"x", "y", "z"};
  for (std::string& name : coordinates) name = distinct_from(field.domain().fields, name);
  std::string text = join(coordinates, ",");
  for (const GridSamples::Quantity& quantity : samples.quantities) text += ',' + join(quantity.columns, ",");
  for (std::size_t point = 0; point < samples.positions.size(); ++point) {
    const Position& at = samples.positions[point];
    text += fmt::format("\n{},{},{}", at.x, at.y, at.z);
    for (const GridSamples::Quantity& quantity : samples.quantities) {
      for (const double value :
           std::span(quantity.values).subspan(point * quantity.columns.size(), quantity.columns.size()))
        text += fmt::format(",{}", value);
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
