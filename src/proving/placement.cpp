#include "proving/placement.hpp"

#include <Eigen/LU>
#include <Eigen/QR>
#include <numbers>

#include "flows/floating/chebyshev.hpp"

namespace triad::proving {
namespace {

using Complex = std::complex<double>;
using existence::Mirror;
using Shift = std::array<double, 4>;

/// Parts of a state below this share of the largest are taken for rounding. It only guides the choice of a
/// space: the checker measures the residual of whatever is chosen.
constexpr double negligible = 1e-7;

Complex phase_of(const Mode& wave, const Shift& shift) {
  return std::polar(1.0, std::inner_product(wave.begin(), wave.end(), shift.begin(), 0.0));
}

struct Entry {
  Mode wave;
  std::size_t field;
  std::size_t degree;
  Complex value;
};

class Spectrum {
 public:
  Spectrum(const FloatingState& state, std::span<const std::size_t> positions)
      : fields_(state.fields), positions_(positions) {
    const double least = negligible * fields_.largest_coefficient();
    for (std::size_t w = 0; w < fields_.waves.size(); ++w) {
      for (std::size_t f = 0; f < positions.size(); ++f) {
        for (std::size_t n = 0; n < fields_.series.length(); ++n) {
          const Complex value = fields_.series.at(w, positions[f], n);
          // What has died away is no state.
          if (std::abs(value) > std::max(least, 1e-13)) entries_.push_back({fields_.waves[w], f, n, value});
        }
      }
    }
    std::ranges::sort(entries_, std::greater(), [](const Entry& entry) { return std::abs(entry.value); });
  }

  /// The largest entries whose waves are independent along some axes, with the matrix of those waves.
  [[nodiscard]] std::pair<std::vector<Entry>, Eigen::MatrixXd> independent(
      const std::vector<std::size_t>& axes) const {
    std::vector<Entry> chosen;
    Eigen::MatrixXd waves(0, axes.size());
    for (const Entry& entry : entries_) {
      if (chosen.size() == axes.size()) break;
      Eigen::MatrixXd more(waves.rows() + 1, waves.cols());
      more.topRows(waves.rows()) = waves;
      for (std::size_t j = 0; j < axes.size(); ++j)
        more(waves.rows(), static_cast<Eigen::Index>(j)) = entry.wave.at(axes[j]);
      if (more.fullPivLu().rank() < more.rows()) continue;
      waves = more;
      chosen.push_back(entry);
    }
    return {chosen, waves};
  }

  /// A further shift along some flipped axes after which a mirror keeps the state.
  [[nodiscard]] std::optional<Shift> shift_for(const Mirror& mirror, const std::vector<std::size_t>& axes,
                                               const Shift& start) const {
    const auto [entries, waves] = independent(axes);
    // Each of these entries gives its wave times the shift, but for half turns.
    Eigen::VectorXd angles(waves.rows());
    for (std::size_t i = 0; i < entries.size(); ++i)
      angles[static_cast<Eigen::Index>(i)] = std::arg(image_of(entries[i], mirror, start) /
                                                      (entries[i].value * phase_of(entries[i].wave, start))) /
                                             2;
    const auto period =
        static_cast<std::size_t>(std::ceil(std::sqrt((waves * waves.transpose()).determinant())));
    const auto choices = static_cast<std::size_t>(std::min(std::pow(period, entries.size()), 1e5));
    const Eigen::MatrixXd inverse = waves.transpose() * (waves * waves.transpose()).inverse();
    for (std::size_t choice = 0; choice < choices; ++choice) {
      Eigen::VectorXd turned = angles;
      std::size_t rest = choice;
      for (double& angle : turned)
        angle += std::numbers::pi * static_cast<double>(std::exchange(rest, rest / period) % period);
      const Eigen::VectorXd steps = inverse * turned;
      Shift shift = start;
      for (std::size_t j = 0; j < axes.size(); ++j) shift.at(axes[j]) += steps[static_cast<Eigen::Index>(j)];
      const auto is_kept = [&](const Entry& entry) {
        return std::abs(image_of(entry, mirror, shift) - entry.value * phase_of(entry.wave, shift)) <
               10 * negligible * std::abs(entries_[0].value);
      };
      if (std::ranges::all_of(entries_, is_kept)) return shift;
    }
    return std::nullopt;
  }

 private:
  /// The same entry of the mirror image of the shifted state.
  [[nodiscard]] Complex image_of(const Entry& entry, const Mirror& mirror, const Shift& shift) const {
    Mode source = entry.wave;
    int sign = mirror.signs[entry.field] * (entry.degree % 2 == 0 ? 1 : mirror.flip[y_axis]);
    for (std::size_t axis = 0; axis < source.size(); ++axis) {
      source.at(axis) *= mirror.flip.at(axis);
      if (mirror.half_shift.at(axis) != 0 && source.at(axis) % 2 != 0) sign = -sign;
    }
    Complex value;
    if (const std::optional<std::size_t> found = fields_.find(source)) {
      value = fields_.series.at(*found, positions_[entry.field], entry.degree);
    } else if (const std::optional<std::size_t> opposite = fields_.find(negate_mode(source))) {
      value = std::conj(fields_.series.at(*opposite, positions_[entry.field], entry.degree));
    }
    return static_cast<double>(sign) * value * phase_of(source, shift);
  }

  const FloatingFields& fields_;
  std::span<const std::size_t> positions_;
  std::vector<Entry> entries_;
};

/// The symmetries of the equations that are reflections with half shifts, as far as ten fields have signs.
std::vector<Mirror> reflections_of(const existence::WeakForm& weak) {
  const std::vector<std::size_t>& axes = weak.geometry().axes;
  const std::size_t fields = weak.equations.fields.size();
  std::vector<Mirror> mirrors;
  for (std::size_t choice = 0;
       choice < std::size_t{1} << (2 * axes.size() + std::min<std::size_t>(fields, 10)); ++choice) {
    std::size_t rest = choice;
    const auto next_bit = [&] { return static_cast<int>(std::exchange(rest, rest / 2) % 2); };
    Mirror mirror;
    for (std::size_t f = 0; f < fields; ++f) mirror.signs.push_back(1 - 2 * next_bit());
    for (const std::size_t axis : axes) mirror.flip.at(axis) = 1 - 2 * next_bit();
    for (const std::size_t axis : axes) mirror.half_shift.at(axis) = next_bit();
    if (weak.geometry().has_walls() && mirror.half_shift[y_axis] != 0) continue;
    if (is_symmetry(mirror, weak)) mirrors.push_back(std::move(mirror));
  }
  return mirrors;
}

/// Takes a Chebyshev series to the Legendre coefficients of a derivative.
Dense to_legendre(std::size_t length, int derivatives, double rate) {
  Dense matrix = series::from_legendre(length).triangularView<Eigen::Lower>().solve(
      Dense::ByRows::Identity(length, length));
  for (std::size_t n = 0; n < length; ++n) matrix.col(n) /= std::sqrt(2 * n + 1);
  for (int done = 0; done < derivatives; ++done)
    matrix = rate * series::product(series::derivative(length), matrix);
  return matrix;
}

/// Adds the real part of a series times a wave.
void add_wave(const Mode& wave, const Eigen::RowVectorXcd& series, existence::Tensor<double>& tensor) {
  const auto entries_of = [](int number) -> std::vector<std::pair<std::size_t, Complex>> {
    const auto sine = 2 * static_cast<std::size_t>(std::abs(number));
    if (number == 0) return {{0, 1}};
    return {{sine - 1, std::sqrt(0.5)}, {sine, Complex(0, std::copysign(std::sqrt(0.5), number))}};
  };
  for (const auto& [x, along_x] : entries_of(wave[1])) {
    for (const auto& [z, along_z] : entries_of(wave[3])) {
      for (const auto& [y, along_y] : entries_of(wave[y_axis])) {
        for (Eigen::Index n = 0; n < series.size(); ++n)
          tensor.line(x, z)[y + n] += (series[n] * along_x * along_z * along_y).real();
      }
    }
  }
}

}  // namespace

Placement place(const existence::Equations& equations, const FloatingState& state) {
  Placement placement{{std::vector<double>(equations.fields.size(), 1), {}, {}, {}}};
  existence::Setting& setting = placement.setting;
  // A list of modes may leave out a mean that the equations conserve. The claim then says so.
  const bool has_uniform_wave = std::ranges::count(state.spec.waves, Mode{}) > 0;
  for (std::size_t f = 0; f < equations.fields.size() && !state.spec.has_walls(); ++f) {
    if (equations.fields[f].has_zero_mean ||
        (has_uniform_wave && state.spec.fields[equations.positions[f]].has({})))
      continue;
    setting.zero_mean.push_back(f);
    try {
      static_cast<void>(existence::WeakForm(equations, setting));
    } catch (const existence::Unproved&) {
      if (std::ranges::count(equations.velocity, f) == 0) setting.zero_mean.pop_back();
    }
  }
  const existence::WeakForm weak(equations, setting);
  const Spectrum spectrum(state, equations.positions);
  std::vector<std::size_t> moving;
  const auto pin = [&](const Mirror& mirror) {
    std::erase_if(moving, [&](std::size_t axis) { return mirror.flip.at(axis) < 0; });
  };
  for (const std::size_t axis : weak.geometry().axes) {
    if (equations.is_uniform_along(axis) && !spectrum.independent({axis}).first.empty())
      moving.push_back(axis);
  }
  std::ranges::for_each(equations.mirrors, pin);
  for (const Mirror& mirror : moving.empty() ? std::vector<Mirror>() : reflections_of(weak)) {
    std::vector<std::size_t> flipped = moving;
    std::erase_if(flipped, [&](std::size_t axis) { return mirror.flip.at(axis) > 0; });
    const std::optional<Shift> shift =
        flipped.empty() ? std::nullopt : spectrum.shift_for(mirror, flipped, placement.shift);
    if (!shift) continue;
    placement.shift = *shift;
    pin(setting.mirrors.emplace_back(mirror));
  }
  existence::require(
      moving.empty() || equations.may_travel,
      "translations move this state and no reflection pins it, so it can only be proved as a wave "
      "whose speed is near zero; set travelling = true");
  // Oblique stripes need one speed, though two axes move them.
  std::vector<std::size_t> free;
  for (const std::size_t axis : moving) {
    free.push_back(axis);
    if (spectrum.independent(free).first.size() < free.size()) free.pop_back();
  }
  for (const std::size_t axis : free) setting.drifts.push_back({axis});
  return placement;
}

existence::Setting with_speeds(const FloatingState& state, existence::Setting setting) {
  if (setting.drifts.empty()) return setting;
  std::vector<std::size_t> positions(state.spec.fields.size());
  std::iota(positions.begin(), positions.end(), 0);
  std::vector<std::size_t> axes;
  std::ranges::transform(setting.drifts, std::back_inserter(axes), &existence::Setting::Drift::axis);
  const auto [entries, waves] = Spectrum(state, positions).independent(axes);
  existence::require(entries.size() == axes.size(), "the state changed as it was resolved");
  const WaveBox box(state.spec);
  Eigen::VectorXd frequencies = Eigen::VectorXd::Zero(waves.rows());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    for (const std::size_t axis : state.spec.periodic_axes)
      frequencies[static_cast<Eigen::Index>(i)] +=
          entries[i].wave.at(axis) * box.wavenumbers.at(axis) * state.speed.at(axis);
  }
  const Eigen::VectorXd turns = waves.fullPivLu().solve(frequencies);
  for (std::size_t j = 0; j < axes.size(); ++j)
    setting.drifts[j].speed = turns[static_cast<Eigen::Index>(j)] / box.wavenumbers.at(axes[j]);
  return setting;
}

existence::Functions in_space(const existence::WeakForm& weak, const FloatingState& state,
                              const Shift& shift) {
  const existence::Geometry& geometry = weak.geometry();
  const FloatingFields& fields = state.fields;
  const WaveBox box(state.spec);
  const std::size_t length = fields.series.length();
  Mode reach = fields.reach();
  if (geometry.has_walls()) reach[y_axis] = static_cast<int>(length) - 1;
  existence::Coefficients<double> function = existence::zero_function(weak, reach);
  for (std::size_t p = 0; p < function.size(); ++p) {
    // The parts with the fewest derivatives in y give the potential. The lift has no share in its highest.
    const existence::Potential& potential = weak.potentials[p];
    const auto order_in_y = [](const existence::Potential::Part& part) { return part.jet.orders[y_axis]; };
    const int fewest = order_in_y(std::ranges::min(potential.parts, {}, order_in_y));
    const Dense conversion = geometry.has_walls() ? to_legendre(length, potential.order - fewest,
                                                                geometry.rate(y_axis).approximation().real())
                                                  : Dense(Dense::Identity(1, 1));
    for (std::size_t w = 0; w < fields.waves.size(); ++w) {
      const Mode& wave = fields.waves[w];
      const double across = std::sqrt(box.squared_wavenumber(with_degree(wave, 0)));
      if (potential.waves ==
          (across == 0 ? existence::Potential::Waves::varying : existence::Potential::Waves::uniform))
        continue;
      Eigen::RowVectorXcd series = Eigen::RowVectorXcd::Zero(static_cast<Eigen::Index>(length));
      double squares = 0;
      for (const existence::Potential::Part& part : potential.parts) {
        if (order_in_y(part) > fewest) continue;
        const Complex factor = box.symbol(part.jet, wave) * (part.sign * std::pow(across, part.power));
        squares += std::norm(factor);
        for (std::size_t n = 0; n < length; ++n)
          series[static_cast<Eigen::Index>(n)] +=
              std::conj(factor) * fields.series.at(w, weak.equations.positions[part.jet.field], n);
      }
      add_wave(
          wave,
          series.lazyProduct(conversion) * (phase_of(wave, shift) * box.half.multiplicity(wave) / squares),
          function[p]);
    }
  }
  const std::vector<double> row = flattened(weak, function, reach);
  return {reach, Dense({row}, row.size()).plain()};
}

}  // namespace triad::proving
