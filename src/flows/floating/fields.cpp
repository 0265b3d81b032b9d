#include "flows/floating/fields.hpp"

#include <numeric>
#include "flows/floating/chebyshev.hpp"

namespace triad {

std::optional<std::size_t> FloatingFields::find(const Mode& wave) const {
  const auto found = std::ranges::lower_bound(waves, wave);
  return found != waves.end() && *found == wave
             ? std::optional(static_cast<std::size_t>(found - waves.begin()))
             : std::nullopt;
}

Mode FloatingFields::reach() const {
  Mode highest{};
  for (const Mode& wave : waves)
    std::ranges::transform(highest, wave, highest.begin(),
                           [](int most, int k) { return std::max(most, std::abs(k)); });
  return highest;
}

double FloatingFields::largest_coefficient() const {
  double largest = 0;
  for (const double part : series.parts()) largest = std::max(largest, std::abs(part));
  return largest;
}

FloatingFields operator+(const FloatingFields& a, const FloatingFields& b) {
  FloatingFields sum;
  std::ranges::set_union(a.waves, b.waves, std::back_inserter(sum.waves));
  sum.series = {sum.waves.size(), a.series.items(), std::max(a.series.length(), b.series.length())};
  for (const FloatingFields* part : {&a, &b}) {
    for (std::size_t wave = 0; wave < part->waves.size(); ++wave) {
      const std::size_t own = sum.find(part->waves[wave]).value();
      for (std::size_t field = 0; field < sum.series.items(); ++field) {
        for (std::size_t n = 0; n < part->series.length(); ++n)
          sum.series.add(own, field, n, part->series.at(wave, field, n));
      }
    }
  }
  return sum;
}

FloatingFields fields_from(const WaveBox& box, std::span<const Coefficient> coefficients) {
  // A series of a higher degree is no guess of ours, and would only fill the memory.
  constexpr int highest_degree = 4096;
  std::set<Mode> waves;
  int degree = 0;
  for (const auto& [k, component, value] : coefficients) {
    if (component < 1 || std::cmp_greater(component, box.fields) || box.basis.degree_of(k) < 0 ||
        box.basis.degree_of(k) > highest_degree)
      throw InputError("the guess belongs to another kind of flow");
    degree = std::max(degree, box.basis.degree_of(k));
    if (box.half.holds(k)) waves.insert(box.basis.wave_of(k));
  }
  FloatingFields fields{{waves.begin(), waves.end()},
                        {waves.size(), box.fields, static_cast<std::size_t>(degree) + 1}};
  for (const auto& [k, component, value] : coefficients) {
    if (!box.half.holds(k)) continue;
    fields.series.add(fields.find(box.basis.wave_of(k)).value(), static_cast<std::size_t>(component - 1),
                      static_cast<std::size_t>(box.basis.degree_of(k)), value.number);
  }
  return fields;
}

std::vector<Mode> waves_within(const Mode& reach, HalfSpace half) {
  std::vector<Mode> waves(1);
  for (std::size_t axis = 0; axis < reach.size(); ++axis) {
    std::vector<Mode> longer;
    for (Mode wave : waves) {
      for (wave.at(axis) = axis == half.axis ? 0 : -reach.at(axis); wave.at(axis) <= reach.at(axis);
           ++wave.at(axis))
        longer.push_back(wave);
    }
    waves = std::move(longer);
  }
  return waves;
}

WaveArray slots_at(const WaveBox& box, const FloatingFields& fields, std::size_t orders,
                   const Vector& places) {
  const std::size_t length = fields.series.length();
  WaveArray slots(fields.waves.size(), orders * box.fields, places.size());
  Dense table = series::chebyshev_values(length, places);
  for (std::size_t order = 0; order < orders;
       ++order, table = series::product(series::derivative(length), table)) {
    const WaveArray values = series::transformed(fields.series, table);
    for (std::size_t wave = 0; wave < slots.waves(); ++wave)
      std::copy_n(values.column(wave, 0), 2 * box.fields * places.size(),
                  slots.column(wave, box.slot(0, order)));
  }
  return slots;
}

Dense mean_squares(const WaveBox& box, const FloatingFields& fields, std::size_t order) {
  const std::size_t length = fields.series.length();
  Dense form = series::product_means(length);
  for (std::size_t k = 0; k < order; ++k)
    form = series::product(series::product(series::derivative(length), form),
                           series::derivative(length).transpose());
  const WaveArray duals = series::transformed(fields.series, form);
  Dense squares(fields.waves.size(), duals.items());
  for (std::size_t wave = 0; wave < squares.rows(); ++wave) {
    for (std::size_t field = 0; field < squares.columns(); ++field) {
      const double* dual = duals.column(wave, field);
      squares(wave, field) =
          box.half.multiplicity(fields.waves[wave]) *
          std::inner_product(dual, dual + 2 * length, fields.series.column(wave, field), 0.0);
    }
  }
  return squares;
}

Vector squared_gradients(const WaveBox& box, const FloatingFields& fields) {
  Vector squares = mean_squares(box, fields).rowwise().sum();
  for (std::size_t wave = 0; wave < squares.size(); ++wave)
    squares[wave] *= box.squared_wavenumber(fields.waves[wave]);
  return squares + mean_squares(box, fields, 1).rowwise().sum();
}

}  // namespace triad
