// A field as CSV, VTK and NumPy. Names from a problem file hold only letters, digits, underscores and
// brackets, so none needs quoting or can start a spreadsheet formula.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/export/sampling.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// A field on a grid, with x running fastest.
class GridTable {
 public:
  /// A scalar or a vector.
  struct Quantity {
    std::string name;
    std::vector<std::string> columns;
    std::vector<std::vector<double>> values;  ///< Each column has a list.
  };

  GridTable(const Field& field, const Grid& grid) : field_(field) {
    for (std::size_t k = 0; const std::size_t axis : axes_of(field.domain()))
      add_axis(axis - 1, grid.points.at(k++));
    const GridSampler sampler(field, axes_, grid.time);
    if (!kind_of(field.domain().flow).is_fluid) {
      const std::vector<std::string> names = scalar_names(field.domain());
      for (std::size_t f = 0; f < names.size(); ++f) {
        if (field.has_value(f))
          add(names[f], {names[f]}, [&](std::size_t /*c*/) { return sampler.values(f); });
      }
      return;
    }
    add("velocity", {"u", "v", "w"}, [&](std::size_t c) { return sampler.values(c); });
    add("vorticity", {"vorticity_x", "vorticity_y", "vorticity_z"},
        [&](std::size_t c) { return sampler.vorticity(c); });
    if (field.has_pressure()) add("pressure", {"p"}, [&](std::size_t /*c*/) { return sampler.pressure(); });
  }

  [[nodiscard]] std::array<std::size_t, 3> counts() const {
    return {axes_[0].size(), axes_[1].size(), axes_[2].size()};
  }
  [[nodiscard]] std::array<double, 3> origin() const { return {axes_[0][0], axes_[1][0], axes_[2][0]}; }
  [[nodiscard]] const std::array<double, 3>& spacing() const { return spacing_; }
  [[nodiscard]] std::size_t points() const { return axes_[0].size() * axes_[1].size() * axes_[2].size(); }
  [[nodiscard]] const std::vector<Quantity>& quantities() const { return quantities_; }

  /// The coordinates, and then the columns of each quantity.
  [[nodiscard]] std::vector<std::string> header() const {
    std::vector<std::string> names{"x", "y", "z"};
    for (std::string& name : names) name = distinct_from(field_.domain().fields, name);
    for (const Quantity& quantity : quantities_)
      std::ranges::copy(quantity.columns, std::back_inserter(names));
    return names;
  }

  [[nodiscard]] std::vector<double> row(std::size_t point) const {
    const auto [nx, ny, nz] = counts();
    std::vector<double> cells{axes_[0][point % nx], axes_[1][point / nx % ny], axes_[2][point / nx / ny]};
    for (const Quantity& quantity : quantities_) {
      for (const std::vector<double>& column : quantity.values) cells.push_back(column[point]);
    }
    return cells;
  }

 private:
  void add_axis(std::size_t c, std::size_t count) {
    if (count < 2 || count > most_grid_points / points()) {
      throw InputError(
          fmt::format("a grid needs 2 or more points along each direction, and has a limit of {} in all",
                      most_grid_points));
    }
    const auto [first, last] = span_along(field_.domain(), c + 1);
    spacing_.at(c) = (last - first) / static_cast<double>(count - 1);
    axes_.at(c).resize(count);
    for (std::size_t j = 0; j < count; ++j) axes_.at(c)[j] = first + spacing_.at(c) * static_cast<double>(j);
  }

  template <class Sample>
  void add(const std::string& name, const std::vector<std::string>& columns, Sample sample) {
    Quantity real{name, columns, {}};
    Quantity imaginary{name + "_im", columns, {}};
    for (std::size_t c = 0; c < columns.size(); ++c) {
      imaginary.columns[c] += "_im";
      std::vector<double>& real_parts = real.values.emplace_back();
      std::vector<double>& imaginary_parts = imaginary.values.emplace_back();
      for (const std::complex<double> value : sample(c)) {
        real_parts.push_back(value.real());
        if (!field_.is_real()) imaginary_parts.push_back(value.imag());
      }
    }
    quantities_.push_back(std::move(real));
    if (!field_.is_real()) quantities_.push_back(std::move(imaginary));
  }

  const Field& field_;
  GridSampler::Axes axes_{{{0.0}, {0.0}, {0.0}}};
  std::array<double, 3> spacing_{1, 1, 1};
  std::vector<Quantity> quantities_;
};

/// VTK takes this one word for a missing array, unless a letter of it is escaped.
std::string vtk_name(const std::string& name) {
  return name == "NULL_ARRAY" ? "%4EULL_ARRAY" : name;
}

}  // namespace

std::string to_vtk(const Field& field, const Grid& grid) {
  const GridTable table(field, grid);
  std::string text = fmt::format(
      "# vtk DataFile Version 3.0\nWritten by triad\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {}\n"
      "ORIGIN {}\nSPACING {}\nPOINT_DATA {}\n",
      fmt::join(table.counts(), " "), fmt::join(table.origin(), " "), fmt::join(table.spacing(), " "),
      table.points());
  for (const GridTable::Quantity& quantity : table.quantities()) {
    // Readers load only the first array of each kind by default, but every array of a FIELD.
    const std::size_t width = quantity.columns.size();
    const std::string name = vtk_name(quantity.name);
    if (&quantity != table.quantities().data()) {
      text += fmt::format("FIELD {0} 1\n{0} {1} {2} double\n", name, width, table.points());
    } else {
      text += width == 3 ? fmt::format("VECTORS {} double\n", name)
                         : fmt::format("SCALARS {} double 1\nLOOKUP_TABLE default\n", name);
    }
    for (std::size_t point = 0; point < table.points(); ++point) {
      for (std::size_t c = 0; c < width; ++c)
        fmt::format_to(std::back_inserter(text), "{}{}", quantity.values[c][point],
                       c + 1 == width ? '\n' : ' ');
    }
  }
  return text;
}

std::string to_csv(const Field& field, const Grid& grid) {
  const GridTable table(field, grid);
  std::string text = join(table.header(), ",") + '\n';
  for (std::size_t point = 0; point < table.points(); ++point)
    fmt::format_to(std::back_inserter(text), "{}\n", fmt::join(table.row(point), ","));
  return text;
}

std::string to_npy(const Field& field, const Grid& grid) {
  const GridTable table(field, grid);
  std::vector<std::size_t> shape;
  for (const std::size_t axis : axes_of(field.domain()))
    shape.insert(shape.begin(), table.counts().at(axis - 1));
  std::string header = fmt::format("{{'descr': [('{}', '<f8')], 'fortran_order': False, 'shape': ({},), }}",
                                   join(table.header(), "', '<f8'), ('"), fmt::join(shape, ", "));
  // Version 3 has names in UTF-8, and version 1 is read by more programs. The data start at a multiple of 64.
  const bool is_ascii =
      std::ranges::all_of(header, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
  std::string bytes = std::string("\x93NUMPY") + (is_ascii ? '\1' : '\3') + '\0';
  header.append(63 - (bytes.size() + (is_ascii ? 2 : 4) + header.size()) % 64, ' ').push_back('\n');
  if (is_ascii) append_bytes(bytes, static_cast<std::uint16_t>(header.size()), std::endian::little);
  if (!is_ascii) append_bytes(bytes, static_cast<std::uint32_t>(header.size()), std::endian::little);
  bytes += header;
  for (std::size_t point = 0; point < table.points(); ++point) {
    for (const double cell : table.row(point)) append_bytes(bytes, cell, std::endian::little);
  }
  return bytes;
}

}  // namespace triad
