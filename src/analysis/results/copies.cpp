// Grouping is presentation only, so it compares doubles. It never adds or removes a solution.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algebra/polynomial_tools.hpp"
#include "analysis/solving/states.hpp"
#include "flows/mirror.hpp"

namespace triad {
namespace {

constexpr double same_within = 1e-9;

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
  double largest = 1e-300;
  for (const auto& [feature, value] : features) largest = std::max(largest, std::abs(value));
  for (const auto& [feature, value] : features) snapshot.emplace(feature, value / largest);
}

Snapshot snapshot_of(const FlowSpec& spec, const Solution& solution) {
  Snapshot state;
  for (const auto& [k, component, value] : solution.coefficients) {
    state[{spec.has_walls() ? with_degree(k, 0) : k, Feature::Of::state,
           static_cast<std::size_t>(component - 1), spec.has_walls() ? k[y_axis] : 0}] = value.number;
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
        terms[{term.wave, Feature::Of::term, c, 0, term.factors}] =
            term.coefficient.constant_term().to_complex();
    }
  }
  Snapshot snapshot;
  for (const Snapshot* features : {&state, &force, &terms}) add_scaled(*features, snapshot);
  if (spec.has_walls() && !spec.lift.shapes.empty()) snapshot[{{}, Feature::Of::lift, 0, 1}] = 1;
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
bool are_translates(const Snapshot& a, const Snapshot& b) {
  const auto sizes_match = [](const Snapshot& from, const Snapshot& to) {
    return std::ranges::all_of(from, [&](const auto& entry) {
      return std::abs(std::abs(entry.second) - std::abs(entry_of(to, entry.first))) < same_within;
    });
  };
  if (!sizes_match(a, b) || !sizes_match(b, a)) return false;
  std::vector<std::pair<Snapshot::key_type, std::complex<double>>> entries(a.begin(), a.end());
  std::erase_if(entries, [](const auto& entry) { return std::abs(entry.second) < same_within; });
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
                10 * same_within;
    }
    if (matches) return true;
  }
  return false;
}

/// By a reflection or an exchange of equal axes, and a translation in space and time.
bool are_flow_copies(const FlowSpec& spec, std::span<const Mirror> mirrors, const Solution& a,
                     const Solution& b) {
  const Snapshot first = snapshot_of(spec, a);
  const Snapshot second = snapshot_of(spec, b);
  return std::ranges::any_of(
      mirrors, [&](const Mirror& mirror) { return are_translates(mirrored(first, mirror), second); });
}

/// Looks for a signed permutation of the variables that keeps the equations and maps the solutions.
class PermutationSearch {
 public:
  PermutationSearch(const PolynomialSystem& system, const Solution& a, const Solution& b)
      : system_(system), a_(a.values), b_(b.values), images_(a_.size()), used_(a_.size()) {}

  bool extend(std::size_t j = 0) {
    if (j == a_.size()) return images_ != identity_images(j) && keeps_equations();
    for (std::size_t source = 0; source < a_.size(); ++source) {
      for (const long sign : {1, -1}) {
        if (used_[source] || steps_left_ == 0) continue;
        if (std::abs(b_[j].real() - static_cast<double>(sign) * a_[source].real()) >
            same_within * std::abs(b_[j].real()))
          continue;
        --steps_left_;
        images_[j] = Polynomial::term(Monomial::of(source), sign);
        used_[source] = true;
        if (extend(j + 1)) return true;
        used_[source] = false;
      }
    }
    return false;
  }

 private:
  /// Rates must move with their variables. Other equations need only map to each other, up to sign.
  [[nodiscard]] bool keeps_equations() const {
    const std::vector<Polynomial>& all = system_.polynomials;
    for (std::size_t j = 0; j < all.size(); ++j) {
      const Polynomial image = all[j].substitute(images_);
      const bool kept = all.size() == a_.size()
                            ? image == images_[j].substitute(all)
                            : std::ranges::count(all, image) + std::ranges::count(all, -image) > 0;
      if (!kept) return false;
    }
    return true;
  }

  const PolynomialSystem& system_;
  const std::vector<Value>& a_;
  const std::vector<Value>& b_;
  std::vector<Polynomial> images_;
  std::vector<bool> used_;
  std::size_t steps_left_ = 2000;
};

/// What is proved of two solutions can tell them apart where doubles cannot.
bool are_alike(const Solution& a, const Solution& b) {
  const auto more_unstable = [](const std::optional<Stability>& one, const std::optional<Stability>& other) {
    return one && other && one->certified && other->certified &&
           one->unstable > other->unstable + other->neutral;
  };
  return !more_unstable(a.stability, b.stability) && !more_unstable(b.stability, a.stability);
}

double invariant_of(const Solution& solution) {
  if (solution.energy) return solution.energy->real();
  double sum = 0;
  for (const Value& value : solution.values) sum += std::abs(value.number);
  return sum;
}

}  // namespace

void group_copies(const Formulation& formulation, std::vector<Solution>& solutions, const Budget& budget) {
  constexpr std::size_t most_compared = 1000;
  std::multimap<double, const Solution*> firsts;
  std::vector<Mirror> mirrors;
  std::size_t groups = 0;
  for (Solution& solution : solutions) {
    budget.check();
    const double invariant = invariant_of(solution);
    const bool compared = solution.real && groups < most_compared && std::isfinite(invariant);
    for (auto near = firsts.lower_bound(invariant * (1 - same_within));
         compared && solution.group == 0 && near != firsts.end() &&
         near->first <= invariant * (1 + same_within);
         ++near) {
      if (!are_alike(*near->second, solution)) continue;
      if (formulation.flow && mirrors.empty()) mirrors = mirrors_of(formulation.flow->spec);
      const bool copy = formulation.flow
                            ? are_flow_copies(formulation.flow->spec, mirrors, *near->second, solution)
                            : PermutationSearch(formulation.system, *near->second, solution).extend();
      if (copy) solution.group = near->second->group;
    }
    if (solution.group != 0) continue;
    solution.group = ++groups;
    if (compared) firsts.emplace(invariant, &solution);
  }
}

}  // namespace triad
