// A field as CSV: a header, and then a row for each point of a grid, in any order.

#include <fmt/format.h>

#include <charconv>

#include "io/export/sampling.hpp"
#include "io/input/foreign_field.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// Places may be written with few digits. This is a share of the whole span.
constexpr double same_place = 1e-4;

class CsvColumns {
 public:
  explicit CsvColumns(std::string_view text) {
    for (std::size_t number = 1; !text.empty(); ++number) {
      const std::string_view line = trim(text.substr(0, text.find('\n')));
      text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
      if (line.empty()) continue;
      names_.empty() ? read_names(line) : read_row(line, number);
    }
    if (columns_.empty() || columns_[0].empty()) throw InputError("it has no points");
  }

  [[nodiscard]] const std::vector<double>* find(const std::string& name) const {
    const auto found = std::ranges::find(names_, name);
    return found == names_.end() ? nullptr : &columns_[static_cast<std::size_t>(found - names_.begin())];
  }
  [[nodiscard]] const std::vector<double>& at(const std::string& name) const {
    if (find(name) == nullptr) throw InputError(fmt::format("it has no column '{}'", name));
    return *find(name);
  }

 private:
  void read_names(std::string_view line) {
    // NumPy writes a header as a comment, and spreadsheets quote it.
    for (std::string name : split(line.substr(line.starts_with('#') ? 1 : 0), ',')) {
      std::erase(name, '"');
      names_.emplace_back(trim(name));
    }
    columns_.resize(names_.size());
  }

  void read_row(std::string_view line, std::size_t number) {
    const std::vector<std::string> cells = split(line, ',');
    if (cells.size() != names_.size())
      throw InputError(
          fmt::format("line {} has {} cells, and the header {}", number, cells.size(), names_.size()));
    for (std::size_t j = 0; j < cells.size(); ++j) {
      std::string_view cell = trim(cells[j]);
      if (cell.starts_with('+')) cell.remove_prefix(1);
      double& value = columns_[j].emplace_back();
      const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
      if (error != std::errc() || end != cell.data() + cell.size() || !std::isfinite(value))
        throw InputError(
            fmt::format("line {} has '{}', which is no finite number", number, excerpt(cells[j])));
    }
  }

  std::vector<std::string> names_;
  std::vector<std::vector<double>> columns_;
};

std::vector<double> distinct_places(std::vector<double> places) {
  std::ranges::sort(places);
  const auto are_same = [least = 1e-9 * (places.back() - places[0])](double a, double b) {
    return b - a <= least;
  };
  places.erase(std::unique(places.begin(), places.end(), are_same), places.end());
  return places;
}

/// In the coordinate that runs from -1 to 1.
std::vector<double> places_between_walls(std::vector<double> places, const Domain& domain) {
  for (double& place : places) place = across_walls(domain, place).first;
  if (std::max(-places[0], places.back()) <= 1 + same_place) return places;
  const auto [lower, upper] = span_along(domain, y_axis);
  throw InputError(
      fmt::format("its points lie outside the walls, which are at y = {:g} and {:g}", lower, upper));
}

/// The places as fractions of their period, without the far end if they have it.
std::vector<double> periodic_places(const std::vector<double>& places, const Domain& domain,
                                    std::size_t axis) {
  if (places.size() == 1) return {0};
  const double span = places.back() - places[0];
  const double step = span / static_cast<double>(places.size() - 1);
  for (std::size_t j = 0; j < places.size(); ++j) {
    if (std::abs(places[j] - places[0] - step * static_cast<double>(j)) > same_place * span)
      throw InputError(fmt::format("its points are not evenly spaced along {}", "txyz"[axis]));
  }
  const bool has_both_ends = std::abs(span + step - span_along(domain, axis).second) > same_place * span;
  const double period = has_both_ends ? span : span + step;
  require_like_period(period, domain, axis);
  std::vector<double> fractions(places.size() - (has_both_ends ? 1 : 0));
  for (std::size_t j = 0; j < fractions.size(); ++j)
    fractions[j] = (places[0] + step * static_cast<double>(j)) / period;
  return fractions;
}

}  // namespace

ForeignField parse_grid(std::string_view text, const Domain& domain) {
  const CsvColumns columns(text);
  ForeignField field;
  std::vector<std::size_t> positions;
  std::vector<char> is_repeat;
  std::size_t count = 1;
  for (std::size_t along = 0; along < field.axes.size(); ++along) {
    const std::string name = distinct_from(domain.fields, std::string(1, "xyz"[along]));
    if (std::ranges::count(axes_of(domain), along + 1) == 0) {
      field.axes.at(along).numbers = {0};
      if (columns.find(name) != nullptr && distinct_places(columns.at(name)).size() > 1)
        throw InputError(
            fmt::format("it extends along {}, and the problem is in {}D", name, domain.components));
      continue;
    }
    const std::vector<double>& column = columns.at(name);
    const std::vector<double> places = distinct_places(column);
    const bool has_walls = basis_of(domain).is_polynomial(along + 1);

    const std::size_t kept =
        (field.axes.at(along).places =
             has_walls ? places_between_walls(places, domain) : periodic_places(places, domain, along + 1))
            .size();
    count *= kept;
    if (count > column.size()) throw InputError("its points do not fill a grid");
    positions.resize(column.size());
    is_repeat.resize(column.size());
    for (std::size_t row = 0; row < column.size(); ++row) {
      const auto j =
          static_cast<std::size_t>(std::ranges::upper_bound(places, column[row]) - places.begin() - 1);
      positions[row] = positions[row] * kept + j;
      if (j == kept) is_repeat[row] = 1;
    }
  }
  std::vector<std::size_t> visits(count);
  for (std::size_t row = 0; row < positions.size(); ++row) {
    if (is_repeat[row] == 0) ++visits[positions[row]];
  }
  if (std::ranges::any_of(visits, [](std::size_t times) { return times != 1; }))
    throw InputError("its points do not fill a grid, each once");

  std::vector<std::string> names =
      kind_of(domain.flow).is_fluid ? std::vector<std::string>{"u", "v", "w"} : scalar_names(domain);
  if (kind_of(domain.flow).is_fluid) names.resize(domain.components);
  for (const std::string& name : names) {
    std::vector<std::complex<double>>& values = field.components.emplace_back();
    if (columns.find(name) == nullptr && std::ranges::count(domain.multipliers, name) > 0) continue;
    const std::vector<double>& column = columns.at(name);
    values.resize(count);
    for (std::size_t row = 0; row < positions.size(); ++row) {
      if (is_repeat[row] == 0) values[positions[row]] = column[row];
    }
  }
  return field;
}

}  // namespace triad
