#include "flows/floating/basis.hpp"

#include "flows/floating/chebyshev.hpp"
#include "linear/lapack.hpp"

namespace triad {
namespace {

Discretisation required_real(Discretisation flow) {
  if (!flow.space.real)
    throw InputError("Newton's method here follows real flows, and this force is not real");
  return flow;
}

}  // namespace

FloatingBasis::FloatingBasis(Discretisation flow)
    : flow_(required_real(std::move(flow))),
      strands_(flow_),
      profile_series_(series::of_profiles(flow_.profiles)),
      series_(strands_.tables(profile_series_)),
      mass_(flow_, strands_, series_, integrals(profile_series_.columns() + flow_.spec.highest_power())) {}

Strands::Tables FloatingBasis::integrals(std::size_t length) const {
  const std::size_t own = profile_series_.columns();
  Dense form = series::product_means(std::max(own, length));
  if (flow_.spec.weight == Weight::chebyshev) {
    form = Dense::Identity(form.rows(), form.rows()) / 2;
    form(0, 0) = 1;
  }
  return strands_.tables(lapack::times(profile_series_, form.topLeftCorner(own, length)));
}

Vector FloatingBasis::with_lift(const Vector& unknowns, std::span<const Gaussian> parameters) const {
  Vector amplitudes = unknowns.resized(strands_.unknowns + 1);
  amplitudes.back() = to_double(value_of(flow_.spec, flow_.spec.lift.amplitude, parameters).re());
  return amplitudes;
}

FloatingFields FloatingBasis::fields(const Vector& unknowns, std::span<const Gaussian> parameters) const {
  return {strands_.waves, strands_.expand(&Strands::Strand::trial, series_, with_lift(unknowns, parameters),
                                          profile_series_.columns())};
}

FloatingFields FloatingBasis::bare_fields(const Vector& unknowns) const {
  return {strands_.waves,
          strands_.expand(&Strands::Strand::trial, series_, unknowns, profile_series_.columns())};
}

Vector FloatingBasis::project(const FloatingFields& given) const {
  const FloatingFields lift = fields(Vector());
  const std::size_t length = std::max(given.series.length(), lift.series.length());
  WaveArray excess(lift.waves.size(), strands_.box.fields, length);
  for (std::size_t wave = 0; wave < excess.waves(); ++wave) {
    const std::optional<std::size_t> found = given.find(lift.waves[wave]);
    for (std::size_t field = 0; field < excess.items(); ++field) {
      for (std::size_t n = 0; n < lift.series.length(); ++n)
        excess.add(wave, field, n, -lift.series.at(wave, field, n));
      for (std::size_t n = 0; found && n < given.series.length(); ++n)
        excess.add(wave, field, n, given.series.at(*found, field, n));
    }
  }
  const std::size_t longer = length + flow_.spec.highest_power();
  const Strands::Tables tests = integrals(longer);
  Vector sums(strands_.unknowns);
  for (const InertiaPart& part : inertia_parts(flow_.spec, strands_)) {
    sums += strands_.contract(
        &Strands::Strand::test, tests,
        part.along_walls.apply(series::transformed(excess, part.across_walls(length, longer))));
  }
  return mass_.solve(sums);
}

}  // namespace triad
