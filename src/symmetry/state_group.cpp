#include "symmetry/state_group.hpp"

#include <Eigen/Cholesky>
#include <numbers>

#include "support/partition.hpp"

namespace triad {
namespace {

double common_period(const Rotations& rotations, std::size_t direction) {
  Rational unit;
  for (const RotatingPair& pair : rotations.pairs()) {
    const Rational& rate = pair.rates[direction];
    unit = fraction(gcd(unit.get_num(), rate.get_num()), lcm(unit.get_den(), rate.get_den()));
  }
  return unit == 0 ? 0 : 2 * std::numbers::pi / to_double(unit);
}

/// One pair's part in the product of a shifted state with a target: size * cos(rates . shift - phase).
struct Overlap {
  double size;
  double phase;
  Eigen::Vector3d rates;
};

double overlap_at(std::span<const Overlap> overlaps, const Eigen::Vector3d& shift) {
  double sum = 0;
  for (const auto& [size, phase, rates] : overlaps) sum += size * std::cos(rates.dot(shift) - phase);
  return sum;
}

/// Climbs to the nearest summit. The curvature is taken as at a perfect match, so no step overshoots.
Eigen::Vector3d summit_near(std::span<const Overlap> overlaps, Eigen::Vector3d shift) {
  Eigen::Matrix3d curvature = Eigen::Matrix3d::Zero();
  for (const auto& [size, phase, rates] : overlaps) curvature += size * rates * rates.transpose();
  curvature.diagonal().array() += 1e-12 * curvature.trace();
  const Eigen::LDLT<Eigen::Matrix3d> factors(curvature);
  for (int step = 0; step < 6; ++step) {
    Eigen::Vector3d slope = Eigen::Vector3d::Zero();
    for (const auto& [size, phase, rates] : overlaps)
      slope -= size * std::sin(rates.dot(shift) - phase) * rates;
    shift += factors.solve(slope);
  }
  return shift;
}

}  // namespace

StateGroup::StateGroup(std::vector<StateSymmetry> symmetries, Rotations rotations, Metric metric)
    : symmetries_(std::move(symmetries)),
      rotations_(std::move(rotations)),
      metric_(std::move(metric)),
      invariant_of_(metric_.weights.size()) {
  for (std::size_t d = 0; d < rotations_.directions().size(); ++d)
    periods_.push_back(common_period(rotations_, d));
  Partition mixed(invariant_of_.size());
  for (const RotatingPair& pair : rotations_.pairs()) mixed.unite(pair.cosine, pair.sine);
  for (const StateSymmetry& symmetry : symmetries_) {
    for (std::size_t j = 0; j < symmetry.action.size(); ++j) mixed.unite(j, symmetry.action[j].unknown);
  }
  for (const Indices& members : mixed.sets()) {
    // Unknowns that are exchanged must be measured alike.
    metric_.weights(members).setConstant(metric_.weights(members).mean());
    for (const std::size_t j : members) invariant_of_[j] = invariants_;
    ++invariants_;
  }
}

std::size_t StateGroup::order_of(const Indices& generators) const {
  std::vector<SignedPermutation> actions;
  for (const std::size_t k : generators) actions.push_back(symmetries_[k].action);
  return generated_group(actions, invariant_of_.size(), symmetries_.size()).value_or(symmetries_).size();
}

Vector StateGroup::moved(const Motion& motion, const Vector& state) const {
  return rotations_.shifted(symmetries_[motion.symmetry].image(state), motion.shift);
}

Vector StateGroup::moved_back(const Motion& motion, const Vector& state) const {
  const Vector image = rotations_.shifted(state, -motion.shift);
  const SignedPermutation& action = symmetries_[motion.symmetry].action;
  Vector source(state.size());
  for (std::size_t j = 0; j < action.size(); ++j)
    source[j] = (action[j].negated ? -1 : 1) * image[action[j].unknown];
  return source;
}

Vector StateGroup::invariants(const Vector& state) const {
  Vector squares(invariants_);
  for (std::size_t j = 0; j < invariant_of_.size(); ++j)
    squares[invariant_of_[j]] += std::pow(metric_.weights[j] * state[j], 2);
  return squares.cwiseSqrt();
}

Vector StateGroup::without_drift(const Vector& state, Vector rates) const {
  rotations_.balance(state, metric_, rates);
  return rates;
}

Vector StateGroup::best_shift(const Vector& state, const Vector& target) const {
  constexpr double negligible = 1e-20;
  constexpr double telling = 1e-3;
  const double whole = metric_.length(state) * metric_.length(target);
  std::vector<Overlap> overlaps;
  for (std::size_t p = 0; p < rotations_.pairs().size(); ++p) {
    const std::size_t cosine = rotations_.pairs()[p].cosine;
    const std::size_t sine = rotations_.pairs()[p].sine;
    const std::complex<double> product =
        std::complex(state[cosine], state[sine]) * std::complex(target[cosine], -target[sine]);
    Overlap overlap{std::pow(metric_.weights[cosine], 2) * std::abs(product), std::arg(product),
                    Eigen::Vector3d::Zero()};
    for (std::size_t d = 0; d < periods_.size(); ++d) overlap.rates[d] = rotations_.rates(d)[p];
    if (overlap.size > negligible * whole) overlaps.push_back(overlap);
  }
  if (overlaps.empty()) return Vector(periods_.size());

  // The large pairs are tried on a grid, with four points to the shortest of their waves.
  std::ranges::sort(overlaps, std::greater(), &Overlap::size);
  const std::span<const Overlap> large(
      overlaps.begin(), std::ranges::find_if(overlaps, [&](const Overlap& overlap) {
        return overlap.size < telling * overlaps[0].size ||
               &overlap == overlaps.data() + std::min<std::size_t>(overlaps.size(), 32);
      }));
  std::vector<Eigen::Vector3d> shifts{Eigen::Vector3d::Zero()};
  for (std::size_t d = 0; d < periods_.size(); ++d) {
    double fastest = 0;
    for (const Overlap& overlap : large) fastest = std::max(fastest, std::abs(overlap.rates[d]));
    const long points = std::min(std::lround(2 * fastest * periods_[d] / std::numbers::pi), 64L);
    const std::size_t before = shifts.size();
    for (std::size_t k = 0; points > 0 && k < before * static_cast<std::size_t>(points - 1); ++k)
      shifts.emplace_back(shifts[k] + periods_[d] / static_cast<double>(points) * Eigen::Vector3d::Unit(d));
  }
  // A state with one strong wave has several summits of nearly one height.
  constexpr std::size_t most_summits = 4;
  std::vector<std::pair<double, std::size_t>> depths;
  for (std::size_t k = 0; k < shifts.size(); ++k) depths.emplace_back(-overlap_at(large, shifts[k]), k);
  std::ranges::sort(depths);
  Eigen::Vector3d best = shifts[depths[0].second];
  double highest = -std::numeric_limits<double>::infinity();
  for (const auto& [depth, k] : std::span(depths).first(std::min(depths.size(), most_summits))) {
    const Eigen::Vector3d summit = summit_near(large, shifts[k]);
    if (const double height = overlap_at(overlaps, summit); height > highest + 1e-14 * whole)
      std::tie(highest, best) = std::pair(height, summit);
  }
  return summit_near(overlaps, best).head(periods_.size());
}

StateGroup::Match StateGroup::match(std::size_t symmetry, const Vector& state, const Vector& target) const {
  const Vector image = symmetries_[symmetry].image(state);
  Motion motion{symmetry, best_shift(image, target)};
  const double distance = metric_.length(rotations_.shifted(image, motion.shift) - target);
  return {std::move(motion), distance};
}

StateGroup::Match StateGroup::nearest(const Vector& state, const Vector& target, double margin) const {
  Match best = match(0, state, target);
  for (std::size_t symmetry = 1; symmetry < symmetries_.size() && best.distance > margin; ++symmetry) {
    if (Match other = match(symmetry, state, target); other.distance < best.distance - margin)
      best = std::move(other);
  }
  return best;
}

double StateGroup::distance(const Vector& state, const Vector& target, double far) const {
  const double size = metric_.size(target);
  const double least = (invariants(state) - invariants(target)).norm() / size;
  return least > far ? least : nearest(state, target, 0).distance / size;
}

std::size_t StateGroup::copies(const Vector& state, double within) const {
  std::size_t keeping = 1;
  for (std::size_t symmetry = 1; symmetry < symmetries_.size(); ++symmetry)
    keeping += match(symmetry, state, state).distance < within * metric_.size(state) ? 1 : 0;
  return symmetries_.size() / keeping;
}

}  // namespace triad
