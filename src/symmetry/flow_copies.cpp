#include "symmetry/flow_copies.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algebra/linear_algebra.hpp"

namespace triad {
namespace {

/// One number that a symmetry must carry over.
struct Feature {
  enum class Of { state, lift, force, term };
  Mode wave;
  Of of;
  /// The field, or the equation.
  std::size_t number;
  int degree_in_y;
  std::vector<Jet> factors;
  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the 0 of the generated comparison for a pointer.
  friend auto operator<=>(const Feature&, const Feature&) = default;
};

using Snapshot = std::map<Feature, std::complex<double>>;

/// Adds the features at a size of about 1.
void add_scaled(const Snapshot& features, Snapshot& snapshot) {
  constexpr double least_scale = 1e-300;  // It keeps features that are all zero from being divided by zero.
  double largest = least_scale;
  for (const auto& [feature, value] : features) largest = std::max(largest, std::abs(value));
  for (const auto& [feature, value] : features) snapshot.emplace(feature, value / largest);
}

Snapshot snapshot_of(const FlowSpec& spec, const Solution& solution) {
  Snapshot state;
  for (const auto& [k, component, value] : solution.coefficients) {
    state[{spec.basis.wave_of(k), Feature::Of::state, static_cast<std::size_t>(component - 1),
           spec.basis.degree_of(k)}] = value.number;
  }
  Snapshot force;
  Snapshot terms;
  for (std::size_t c = 0; c < spec.force.size(); ++c) {
    for (const auto& [wave, powers] : spec.force[c]) {
      for (std::size_t n = 0; n < powers.size(); ++n)
        force[{wave, Feature::Of::force, c, static_cast<int>(n)}] = powers[n].constant_term().to_complex();
    }
    for (const FieldTerm& term : spec.equations[c].rate) {
      if (term.wave != Mode{})
        terms[{term.wave, Feature::Of::term, c, static_cast<int>(term.power), term.factors}] =
            term.coefficient.constant_term().to_complex();
    }
  }
  Snapshot snapshot;
  for (const Snapshot* features : {&state, &force, &terms}) add_scaled(*features, snapshot);
  if (spec.lift.is_wall_motion) snapshot[{{}, Feature::Of::lift, 0, 1}] = 1;
  return snapshot;
}

Snapshot mirrored(const Snapshot& snapshot, const Mirror& mirror) {
  Snapshot image;
  for (const auto& [feature, value] : snapshot) {
    const FieldTerm moved = mirror.image(FieldTerm{1, feature.factors, feature.wave});
    const bool of_field = feature.of == Feature::Of::state || feature.of == Feature::Of::lift;
    const int sign = (of_field ? mirror.signs : mirror.equation_signs)[feature.number] *
                     (feature.degree_in_y % 2 == 1 ? mirror.flip[y_axis] : 1) *
                     sgn(moved.coefficient.constant_term().re());
    image[{moved.wave, feature.of, mirror.fields[feature.number], feature.degree_in_y, moved.factors}] =
        value * static_cast<double>(sign);
  }
  return image;
}

std::complex<double> entry_of(const Snapshot& snapshot, const Snapshot::key_type& key) {
  const auto found = snapshot.find(key);
  return found == snapshot.end() ? 0 : found->second;
}

/// The largest independent waves fix a translation up to whole turns, and each choice of those is tried.
bool are_translates(const Snapshot& a, const Snapshot& b, double tolerance) {
  const auto sizes_match = [&](const Snapshot& from, const Snapshot& to) {
    return std::ranges::all_of(from, [&](const auto& entry) {
      return std::abs(std::abs(entry.second) - std::abs(entry_of(to, entry.first))) < tolerance;
    });
  };
  if (!sizes_match(a, b) || !sizes_match(b, a)) return false;
  std::vector<std::pair<Snapshot::key_type, std::complex<double>>> entries(a.begin(), a.end());
  std::erase_if(entries, [&](const auto& entry) { return std::abs(entry.second) < tolerance; });
  std::ranges::stable_sort(entries, std::greater(), [](const auto& entry) { return std::abs(entry.second); });
  std::vector<RationalVector> pivots;
  std::vector<double> phases;
  std::vector<std::vector<double>> weights;
  Integer period = 1;
  for (const auto& [key, value] : entries) {
    const RationalVector wave(key.wave.begin(), key.wave.end());
    if (!coordinates_in(pivots, wave)) {
      pivots.push_back(wave);
      phases.push_back(std::arg(entry_of(b, key) / value));
    }
    std::vector<double>& rounded = weights.emplace_back();
    const RationalVector exact = coordinates_in(pivots, wave).value();
    for (const Rational& weight : exact) {
      period = lcm(period, weight.get_den());
      rounded.push_back(to_double(weight));
    }
  }
  constexpr double most_choices = 1e5;
  const auto choices = static_cast<std::size_t>(
      std::min(std::pow(period.get_d(), static_cast<double>(pivots.size())), most_choices));
  for (std::size_t choice = 0; choice < choices; ++choice) {
    bool matches = true;
    for (std::size_t e = 0; e < entries.size() && matches; ++e) {
      double phase = 0;
      for (std::size_t j = 0, rest = choice; j < weights[e].size(); ++j, rest /= period.get_ui()) {
        phase +=
            weights[e][j] * (phases[j] + 2 * std::numbers::pi * static_cast<double>(rest % period.get_ui()));
      }
      matches = std::abs(entries[e].second * std::polar(1.0, phase) - entry_of(b, entries[e].first)) <
                10 * tolerance;
    }
    if (matches) return true;
  }
  return false;
}

}  // namespace

bool FlowCopies::operator()(const Solution& a, const Solution& b) const {
  const double energy = a.energy.value().real();
  if (std::abs(energy - b.energy.value().real()) > tolerance_ * std::abs(energy)) return false;
  const Snapshot first = snapshot_of(spec_, a);
  const Snapshot second = snapshot_of(spec_, b);
  return std::ranges::any_of(mirrors_, [&](const Mirror& mirror) {
    return are_translates(mirrored(first, mirror), second, tolerance_);
  });
}

}  // namespace triad
