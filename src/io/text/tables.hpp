#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "triad/newton.hpp"
#include "triad/orbits.hpp"
#include "triad/sweep.hpp"

// The tables that text and reports share.
namespace triad {

/// The first row has the headings.
using Table = std::vector<std::vector<std::string>>;

/// Aligns the columns.
[[nodiscard]] std::string write_table(const Table& table);

/// Adds a column to a table that has a row for each item, unless every cell would hold the `usual` text.
template <class Items, class Cell>
void add_column(Table& table, const Items& items, const std::string& heading, const std::string& usual,
                const Cell& cell) {
  std::vector<std::string> cells(items.size());
  std::ranges::transform(items, cells.begin(), std::cref(cell));
  if (std::ranges::count(cells, usual) == std::ssize(cells)) return;
  table[0].push_back(heading);
  for (std::size_t k = 0; k < cells.size(); ++k) table[k + 1].push_back(std::move(cells[k]));
}

/// Whether no eigenvalue is unstable, or neutral without a family to explain it.
[[nodiscard]] bool is_stable(const Solution& solution);
/// Returns the positions of each state's symmetric copies.
[[nodiscard]] std::vector<std::vector<std::size_t>> states_of(const Result& result);
/// One row per state, with the values of its first copy, marked where another's differ. Columns that would
/// say nothing are left out.
[[nodiscard]] Table solutions_table(const Result& result);
/// One row per unknown, and a column for each of the solutions at these positions.
[[nodiscard]] Table values_table(const Result& result, const std::vector<std::size_t>& positions);

[[nodiscard]] Table steps_table(const Sweep& sweep);
[[nodiscard]] Table events_table(const Bifurcations& bifurcations, bool with_branches = true);
[[nodiscard]] Table branches_table(const Bifurcations& diagram);
/// These two need a second parameter.
[[nodiscard]] Table loci_table(const Bifurcations& diagram);
[[nodiscard]] Table special_table(const Bifurcations& diagram);
[[nodiscard]] Table levels_table(const RefinedSolution& state);
[[nodiscard]] Table survivors_table(const Refinement& refinement);
/// The last value of each quantity, and its mean and its range over the second half of the run.
[[nodiscard]] Table series_table(const TimeSeries& series);
[[nodiscard]] Table orbits_table(const Orbits& orbits);

/// Writes at most `most` significant digits, and no more than the error leaves right to a unit in the last.
[[nodiscard]] std::string estimate_text(double value, double error, int most);
/// Counts from 1, and shortens runs: "2-5, 9".
[[nodiscard]] std::string numbers_text(std::span<const std::size_t> positions);
[[nodiscard]] std::string complex_text(std::complex<double> number);
/// Writes, say, "Solution 2 (and its copies 3-5)".
[[nodiscard]] std::string state_title(std::span<const std::size_t> copies);

}  // namespace triad
