#include "symmetry/translations.hpp"

#include <algorithm>

namespace triad {
namespace {

RationalVector wavevector_of(const FlowSpec& spec, const Mode& wave) {
  return {spec.wavenumber(wave, 0), spec.wavenumber(wave, 1), spec.wavenumber(wave, 2),
          spec.wavenumber(wave, 3)};
}

RationalVector rates_of(const RationalVector& wavevector, const std::vector<Translation>& directions) {
  RationalVector rates;
  for (const Translation& direction : directions)
    rates.push_back(dot(wavevector, {direction.begin(), direction.end()}));
  return rates;
}

std::optional<RationalVector> rates_in_pivots(const Slice& slice, const RotatingPair& pair) {
  std::vector<RationalVector> known;
  for (const RotatingPair& pivot : slice.pivots) known.push_back(pivot.rates);
  return coordinates_in(known, pair.rates);
}

void add_slices(Slice slice, std::span<const RotatingPair> rest, std::vector<Slice>& slices) {
  for (; !rest.empty(); rest = rest.subspan(1)) {
    if (rates_in_pivots(slice, rest[0])) {
      slice.followers.push_back(rest[0]);
      continue;
    }
    Slice with_pivot = slice;
    with_pivot.pivots.push_back(rest[0]);
    add_slices(std::move(with_pivot), rest.subspan(1), slices);
    slice.zeros.push_back(rest[0]);
  }
  slices.push_back(std::move(slice));
}

}  // namespace

std::vector<Translation> uniform_directions(const Discretisation& flow, bool with_time) {
  const FlowSpec& spec = flow.spec;
  std::vector<RationalVector> conditions;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    const bool flipped = std::ranges::any_of(
        spec.symmetries, [&](const Reflection& reflection) { return reflection.flip.at(axis) < 0; });
    const bool absent =
        axis == time_axis ? !with_time || spec.harmonics == 0 : spec.wavenumbers.at(axis) == 0;
    if (flipped || absent) conditions.emplace_back(4).at(axis) = 1;
  }
  for (std::size_t e = 0; e < flow.forcing.size(); ++e) {
    if (!flow.forcing[e].is_zero()) conditions.push_back(wavevector_of(spec, flow.space.elements[e].wave));
  }
  for (const auto& [wave, shape] : spec.lift.shapes) conditions.push_back(wavevector_of(spec, wave));
  for (const Mode& wave : spec.coefficient_waves) conditions.push_back(wavevector_of(spec, wave));
  std::vector<Translation> directions;
  for (const RationalVector& free : null_space(matrix_of_rows(conditions, 4)))
    directions.push_back({free[0], free[1], free[2], free[3]});
  return directions;
}

void turn_pair(double& cosine, double& sine, double angle) {
  const std::complex<double> turned = std::complex(cosine, -sine) * std::polar(1.0, angle);
  cosine = turned.real();
  sine = -turned.imag();
}

std::vector<RotatingPair> rotating_pairs(const Discretisation& flow) {
  const std::vector<Translation> directions = uniform_directions(flow, true);
  if (directions.empty()) return {};
  std::map<Rational, std::vector<RotatingPair>> by_square;
  for (const auto& [cosine, sine] : flow.cosine_sine_pairs()) {
    const Mode& wave = flow.space.elements[flow.space.unknowns[cosine].element].wave;
    RationalVector rates = rates_of(wavevector_of(flow.spec, wave), directions);
    const Rational square = dot(rates, rates);
    if (square != 0) by_square[square].push_back({cosine, sine, wave, std::move(rates)});
  }
  // Pivots that turn slowly leave the fewest copies of each family in a slice.
  std::vector<RotatingPair> pairs;
  for (auto& [square, alike] : by_square) std::ranges::move(alike, std::back_inserter(pairs));
  return pairs;
}

std::vector<RationalVector> Slice::weights() const {
  std::vector<RationalVector> all;
  for (const std::vector<RotatingPair>* list : {&pivots, &followers}) {
    for (const RotatingPair& pair : *list) all.push_back(rates_in_pivots(*this, pair).value());
  }
  return all;
}

std::vector<RationalVector> Slice::residual_turns() const {
  const std::vector<RationalVector> of_each = weights();
  Integer period = 1;
  for (const RationalVector& list : of_each) {
    for (const Rational& weight : list) period = lcm(period, weight.get_den());
  }
  std::vector<RationalVector> all;
  for (RationalVector turns(pivots.size());;) {
    RationalVector& of_pairs = all.emplace_back();
    for (const RationalVector& weight : of_each) of_pairs.push_back(dot(weight, turns));
    auto digit = turns.begin();
    for (; digit != turns.end() && ++*digit == 2 * period; ++digit) *digit = 0;
    if (digit == turns.end()) return all;
  }
}

std::vector<Slice> slices_of(const std::vector<RotatingPair>& pairs) {
  std::vector<Slice> slices;
  add_slices({}, pairs, slices);
  std::ranges::reverse(slices);  // The smallest systems first.
  return slices;
}

Slice slice_of(const std::vector<RotatingPair>& pairs, std::span<const double> state) {
  Slice slice;
  for (const RotatingPair& pair : pairs) {
    (rates_in_pivots(slice, pair) ? slice.followers
     : state[pair.cosine] != 0    ? slice.pivots
                                  : slice.zeros)
        .push_back(pair);
  }
  return slice;
}

bool turns_alone(const Discretisation& flow, const std::vector<Translation>& directions, const Slice& slice,
                 const RotatingPair& pair) {
  if (directions.empty()) return false;
  std::vector<RationalVector> held;
  held.reserve(slice.pivots.size());
  for (const RotatingPair& pivot : slice.pivots)
    held.push_back(rates_of(wavevector_of(flow.spec, pivot.wave), directions));
  return !coordinates_in(held, rates_of(wavevector_of(flow.spec, pair.wave), directions));
}

std::vector<Translation> moving_directions(const Discretisation& flow,
                                           const std::vector<Translation>& directions, const Slice& slice) {
  std::vector<RationalVector> gram;
  gram.reserve(directions.size());
  for (const Translation& direction : directions)
    gram.push_back(rates_of({direction.begin(), direction.end()}, directions));
  std::vector<RationalVector> chosen;
  std::vector<Translation> moving;
  for (const RotatingPair& pivot : slice.pivots) {
    // The orthogonal projection of the pivot's wavevector onto the directions.
    const RationalVector weights =
        coordinates_in(gram, rates_of(wavevector_of(flow.spec, pivot.wave), directions)).value();
    if (coordinates_in(chosen, weights)) continue;
    chosen.push_back(weights);
    Translation& projection = moving.emplace_back();
    for (std::size_t d = 0; d < directions.size(); ++d) {
      for (std::size_t axis = 0; axis < projection.size(); ++axis)
        projection.at(axis) += weights[d] * directions[d].at(axis);
    }
  }
  return moving;
}

}  // namespace triad
