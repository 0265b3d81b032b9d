// Channelflow's binary .ff format. docs/formats.md has its layout.

#include <bit>
#include <numbers>

#include "io/export/sampling.hpp"
#include "io/input/foreign_field.hpp"

namespace triad {
namespace {

class BigEndianReader {
 public:
  explicit BigEndianReader(std::string_view bytes) : unread_(bytes) {}

  template <class Number>
  Number next() {
    std::array<char, sizeof(Number)> parts{};
    if (unread_.size() < parts.size()) throw InputError("it is cut short");
    std::ranges::copy(unread_.substr(0, parts.size()), parts.begin());
    unread_.remove_prefix(parts.size());
    if (std::endian::native != std::endian::big) std::ranges::reverse(parts);
    return std::bit_cast<Number>(parts);
  }
  double finite() {
    const auto number = next<double>();
    if (!std::isfinite(number)) throw InputError("it holds a number that is not finite");
    return number;
  }
  [[nodiscard]] std::size_t left() const { return unread_.size(); }

 private:
  std::string_view unread_;
};

struct ChannelflowHeader {
  std::array<int, 3> points{};
  bool has_waves = false;
  bool has_degrees = false;
  /// A padded spectrum is stored without the third of the waves that would alias.
  bool is_padded = false;
};

ChannelflowHeader read_header(BigEndianReader& reader, const Domain& domain) {
  for (int part = 0; part < 3; ++part) reader.next<std::int32_t>();  // The version.
  ChannelflowHeader header;
  for (int& count : header.points) count = reader.next<std::int32_t>();
  const auto components = reader.next<std::int32_t>();
  const std::string states{reader.next<char>(), reader.next<char>()};
  if (std::ranges::min(header.points) < 1 || header.points[1] < 2 ||
      states.find_first_not_of("PS") != std::string::npos)
    throw InputError("it is no field of Channelflow");
  if (components != 3) throw InputError("it is no velocity, which has three components");
  header.has_waves = states[0] == 'S';
  header.has_degrees = states[1] == 'S';
  require_like_period(reader.finite(), domain, 1);
  if (const double width = reader.finite(); domain.components == 3) require_like_period(width, domain, 3);
  const double lower = reader.finite();
  if (const double upper = reader.finite(); std::abs(upper - lower - 2) > 1e-6)
    throw InputError("its walls are not 2 apart, as the problem's are");
  header.is_padded = reader.next<char>() != '0';
  const auto [nx, ny, nz] = header.points;
  // Even a padded spectrum has over a byte for each point.
  if (1.0 * nx * ny * nz > static_cast<double>(reader.left())) throw InputError("it is cut short");
  return header;
}

std::array<ForeignField::Axis, 3> axes_of(const ChannelflowHeader& header) {
  const auto [nx, ny, nz] = header.points;
  std::array<ForeignField::Axis, 3> axes;
  auto& [x, y, z] = axes;
  for (int j = 0; j < ny; ++j)
    header.has_degrees ? y.numbers.push_back(j)
                       : y.places.push_back(std::cos(std::numbers::pi * j / (ny - 1)));
  if (!header.has_waves) {
    for (int j = 0; j < nx; ++j) x.places.push_back(1.0 * j / nx);
    for (int j = 0; j < nz; ++j) z.places.push_back(1.0 * j / nz);
    return axes;
  }
  for (int j = 0; j < nx; ++j) {
    if (const int k = j <= nx / 2 ? j : j - nx; !header.is_padded || std::abs(k) <= 2 * (nx / 6))
      x.numbers.push_back(k);
  }
  for (int k = 0; k <= (header.is_padded ? nz / 3 : nz / 2); ++k) z.numbers.push_back(k);
  return axes;
}

}  // namespace

ForeignField parse_channelflow(std::string_view bytes, const Domain& domain) {
  if (!kind_of(domain.flow).exports_to_channelflow)
    throw InputError("a Channelflow file holds a flow between walls, and the problem is not one");
  BigEndianReader reader(bytes);
  const ChannelflowHeader header = read_header(reader, domain);
  ForeignField field{axes_of(header), {}, true};
  const auto& [x, y, z] = field.axes;
  for (std::size_t c = 0; c < 3; ++c) {
    std::vector<std::complex<double>>& values = field.components.emplace_back(x.size() * y.size() * z.size());
    for (std::size_t row = 0; row < y.size() * x.size(); ++row) {
      for (std::size_t k = 0; k < z.size(); ++k) {
        const double re = reader.finite();
        values[(row % x.size() * y.size() + row / x.size()) * z.size() + k] = {
            re, header.has_waves ? reader.finite() : 0};
      }
      // A row of values has room for its Fourier transform.
      for (std::size_t k = z.size(); k < z.size() / 2 * 2 + 2 && !header.has_waves; ++k)
        reader.next<double>();
    }
  }
  if (reader.left() > 0) throw InputError("it is longer than its header says");
  field.components.resize(domain.components);
  return field;
}

}  // namespace triad
