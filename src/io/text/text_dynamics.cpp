#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text/tables.hpp"
#include "io/text/words.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

std::string closure_text(const Relative& relative, const Result& starts) {
  std::vector<std::string> parts;
  for (std::size_t j = 0; j < relative.order.size(); ++j) {
    if (relative.order[j] != j || relative.flip[j] < 0)
      parts.push_back(fmt::format("{} to {}{}", starts.unknowns.at(relative.order[j]),
                                  relative.flip[j] < 0 ? "-" : "", starts.unknowns.at(j)));
  }
  for (std::size_t d = 0; d < relative.shift.size(); ++d) {
    const char axis = std::string_view("txyz").at(axes_of(starts.domain).at(d));
    if (relative.flip.at(d) < 0) {
      parts.push_back(fmt::format("flip {}", axis));
    } else if (std::abs(relative.shift[d]) > 1e-6) {
      parts.push_back(fmt::format("shift {} by {:.6g}", axis, relative.shift[d]));
    }
  }
  return parts.empty() ? "change of signs" : excerpt(join(parts, ", "));
}

/// The largest but for those of shifts.
std::string leading_text(const Orbit& orbit) {
  const auto leading =
      std::ranges::find_if(orbit.multipliers, [](std::complex<double> value) { return value != 1.0; });
  if (leading == orbit.multipliers.end()) return "";
  const int digits = orbit.uncertainty < 1e-7 * orbit.closing_time() ? 6 : 3;
  if (leading->imag() == 0) return fmt::format("{:.{}g}", leading->real(), digits);
  return fmt::format("{0:.{2}g} + {1:.{2}g}i", leading->real(), leading->imag(), digits);
}

}  // namespace

std::string answer_sentence(const Simulation& simulation) {
  return fmt::format("{} t = {:.10g} in {}, in floating point, with a tolerance of {:g}.",
                     simulation.blow_up ? "The state ran to infinity at about" : "Integrated to",
                     simulation.series.times.back(), counted(simulation.steps, "step"), simulation.tolerance);
}

std::string answer_sentence(const Orbits& orbits) {
  std::size_t copies = 0;
  for (const Orbit& orbit : orbits.orbits) copies += orbit.copies;
  const std::string bound =
      orbits.max_period ? fmt::format(" within a time of {:g}", *orbits.max_period) : "";
  if (copies == 0) return fmt::format("No orbit{} was found.", bound);
  return fmt::format("{}{}{}, in floating point.", counted(orbits.orbits.size(), "orbit"), bound,
                     copies > orbits.orbits.size() ? fmt::format(", or {} with their copies", copies) : "");
}

std::string grade_sentence(const Orbits& orbits) {
  return "Completeness: unproved; orbits may be missing." +
         (orbits.search ? ' ' + search_sentence(*orbits.search, "orbit") : "");
}

Table series_table(const TimeSeries& series) {
  Table table{{"quantity", "last", "second half: mean", "least", "most"}};
  const std::vector<double>& times = series.times;
  const auto first =
      static_cast<std::size_t>(std::ranges::upper_bound(times, times.back() / 2) - times.begin()) - 1;
  for (std::size_t k = 0; k < series.names.size(); ++k) {
    const std::vector<double>& values = series.values[k];
    double mean = first + 1 == times.size() ? values.back() : 0;
    for (std::size_t j = first + 1; j < times.size(); ++j)
      mean += (values[j - 1] + values[j]) / 2 * (times[j] - times[j - 1]) / (times.back() - times[first]);
    const auto [least, most] = std::ranges::minmax(std::span(values).subspan(first));
    table.push_back({printable(series.names[k]), fmt::format("{:.8g}", values.back()),
                     fmt::format("{:.4g}", mean), fmt::format("{:.4g}", least), fmt::format("{:.4g}", most)});
  }
  return table;
}

Table orbits_table(const Orbits& orbits) {
  constexpr std::size_t most_means = 4;
  Table table{{"#"}};
  while (table.size() <= orbits.orbits.size()) table.push_back({std::to_string(table.size())});
  const auto column = [&](const std::string& heading, const std::string& usual,
                          const std::function<std::string(const Orbit&)>& cell) {
    add_column(table, orbits.orbits, heading, usual, cell);
  };
  column("period", "", [](const Orbit& orbit) {
    return orbit.period ? estimate_text(*orbit.period, orbit.uncertainty, 12) : "";
  });
  column("relative time", "", [](const Orbit& orbit) {
    return orbit.relative ? estimate_text(orbit.relative->time, orbit.uncertainty, 12) : "";
  });
  column("closes after", "", [&](const Orbit& orbit) {
    return orbit.relative ? closure_text(*orbit.relative, orbits.starts) : "";
  });
  column("copies", "1", [](const Orbit& orbit) { return std::to_string(orbit.copies); });
  column("unstable", "", [](const Orbit& orbit) { return std::to_string(orbit.unstable); });
  column("leading multiplier", "", leading_text);
  const std::vector<std::string> names =
      orbits.orbits.empty() ? std::vector<std::string>() : orbits.orbits[0].path.names;
  for (std::size_t k = 0; k < std::min(names.size(), most_means); ++k) {
    if (names[k].ends_with("_wall_shear")) continue;
    column("mean " + printable(names[k]), "", [&](const Orbit& orbit) {
      const auto [least, most] = std::ranges::minmax(orbit.path.values.at(k));
      double largest = 0;
      for (const std::vector<double>& values : orbit.path.values)
        largest = std::max(largest, std::ranges::max(values) - std::ranges::min(values));
      return estimate_text(
          orbit.means.at(names[k]),
          (most - least) * (1e-8 + orbit.uncertainty / orbit.closing_time()) + 1e-12 * largest, 6);
    });
  }
  column("residual", "",
         [](const Orbit& orbit) { return orbit.residual ? fmt::format("{:.1e}", *orbit.residual) : ""; });
  column("hits", "0", [](const Orbit& orbit) { return std::to_string(orbit.hits); });
  return table;
}

std::string to_text(const Simulation& simulation) {
  return fmt::format("{}\n{}\n\n{}",
                     problem_sentence(simulation.final.domain, simulation.final.unknowns.size()),
                     answer_sentence(simulation), write_table(series_table(simulation.series)));
}

std::string to_text(const Orbits& orbits) {
  return fmt::format("{}\n{}\n{}\n{}", problem_sentence(orbits.starts.domain, orbits.starts.unknowns.size()),
                     answer_sentence(orbits), grade_sentence(orbits),
                     orbits.orbits.empty() ? "" : '\n' + write_table(orbits_table(orbits)));
}

}  // namespace triad
