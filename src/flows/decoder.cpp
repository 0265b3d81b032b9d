#include "flows/decoder.hpp"

namespace triad {

Rational chebyshev_product_mean(std::size_t m, std::size_t n) {
  if ((m + n) % 2 == 1) return 0;
  const auto mean = [](std::size_t k) { return fraction(1, 1 - static_cast<long>(k * k)); };
  return (mean(m + n) + mean(m > n ? m - n : n - m)) / 2;
}

Column multiply(const Matrix<Rational>& matrix, const Column& column) {
  Column product(matrix.rows());
  for (std::size_t j = 0; j < column.size(); ++j) {
    if (column[j].is_exactly_zero()) continue;
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
      if (matrix(i, j) != 0) product[i] += column[j] * Gaussian(matrix(i, j));
    }
  }
  return product;
}

void add_multiple(Column& target, const Enclosure& factor, const Column& source) {
  if (target.size() < source.size()) target.resize(source.size());
  for (std::size_t n = 0; n < source.size(); ++n) {
    if (!source[n].is_exactly_zero()) target[n] += factor * source[n];
  }
}

Decoder::Decoder(const Discretisation& flow)
    : flow_(flow), derivative_(OrthogonalFamily::chebyshev().first_derivative(flow.profiles.degree())) {
  const OrthogonalFamily& family = flow.profiles.family();
  Matrix<Rational> to_chebyshev(flow.profiles.degree() + 1, flow.profiles.degree() + 1);
  for (std::size_t n = 0; n < to_chebyshev.columns(); ++n) {
    Series single(n + 1);
    single[n] = 1;
    if (family.lambda() != 0) single = OrthogonalFamily::chebyshev().from_powers(family.to_powers(single));
    for (std::size_t k = 0; k <= n; ++k) to_chebyshev(k, n) = single[k];
  }
  for (Profiles::Id id = 0; id < flow.profiles.size(); ++id) {
    chebyshev_profiles_.push_back(to_chebyshev.apply(flow.profiles.series(id)));
  }
}

VectorSpectrum Decoder::fields(std::span<const Enclosure> unknowns, const Enclosure& lift) const {
  VectorSpectrum spectrum;
  const auto add = [&](const Mode& wave, const Shape& shape, const Enclosure& amplitude) {
    if (amplitude.is_exactly_zero()) return;
    std::vector<Column>& columns =
        spectrum.try_emplace(wave, flow_.spec.fields.size(), Column(flow_.profiles.degree() + 1))
            .first->second;
    for (const Factor& factor : shape) {
      const Enclosure scaled = amplitude * *factor.scale;
      const Series& profile = chebyshev_profiles_[factor.profile];
      Column& column = columns[factor.field];
      for (std::size_t n = 0; n < profile.size(); ++n) {
        if (profile[n] != 0) column[n] += scaled * Gaussian(profile[n]);
      }
    }
  };
  for (const auto& [wave, shape] : flow_.spec.lift.shapes) add(wave, shape, lift);
  for (std::size_t e = 0; e < flow_.space.elements.size(); ++e) {
    Enclosure amplitude;
    for (const Share& share : flow_.space.shares[e]) amplitude += unknowns[share.unknown] * *share.factor;
    add(flow_.space.elements[e].wave, flow_.space.elements[e].trial, amplitude);
  }
  return spectrum;
}

Enclosure Decoder::mean_square(const Column& column) {
  // T_m T_n is half of T_(m+n) + T_|m-n|, and only the even T_k have a mean.
  Column halves(2 * column.size());
  for (std::size_t m = 0; m < column.size(); ++m) {
    if (column[m].is_exactly_zero()) continue;
    const Enclosure conjugate = column[m].conjugate();
    for (std::size_t n = m; n < column.size(); n += 2) {
      Enclosure product = conjugate * column[n];
      if (n > m) product += Enclosure(product);
      halves[m + n] += product;
      halves[n - m] += product;
    }
  }
  Enclosure sum;
  for (std::size_t k = 0; k < halves.size(); k += 2)
    sum += halves[k] * Gaussian(chebyshev_product_mean(k, 0) / 2);
  return sum.real_part();
}

Enclosure Decoder::energy(const VectorSpectrum& fields) const {
  Enclosure sum;
  for (const auto& [wave, columns] : fields) {
    for (std::size_t field = 0; field < flow_.spec.fields.size(); ++field) {
      if (flow_.spec.fields[field].role != FlowField::Role::multiplier) sum += mean_square(columns[field]);
    }
  }
  return sum * Gaussian(Rational(1, 2));
}

Enclosure Decoder::squared_gradient(const VectorSpectrum& velocity) const {
  Enclosure sum;
  for (const auto& [wave, components] : velocity) {
    for (const Column& column : components) {
      sum += mean_square(column) * Gaussian(flow_.spec.squared_wavenumber(wave));
      sum += mean_square(multiply(derivative_, column));
    }
  }
  return sum;
}

std::vector<std::string> quantity_names(const FlowSpec& spec) {
  std::vector<std::string> names{"energy"};
  if (spec.kind().is_fluid) names.emplace_back("dissipation");
  for (const BuiltInQuantity& quantity : spec.kind().quantities) names.emplace_back(quantity.name);
  for (const FlowQuantity& quantity : spec.quantities) names.push_back(quantity.name);
  return names;
}

}  // namespace triad
