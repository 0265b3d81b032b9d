#include "symmetry/isotropy.hpp"

#include <algorithm>
#include <numbers>
#include <random>

#include "linear/lapack.hpp"
#include "linear/null_space.hpp"

namespace triad {
namespace {

/// Actions on null vectors are known far better than this, and distinct ones differ by far more.
constexpr double same_action = 1e-3;
constexpr std::size_t most_actions = 200;
constexpr std::size_t most_directions = 48;
/// A state is looked at for up to so many repeats along a direction.
constexpr int most_repeats = 24;

bool add_if_new(std::vector<Dense>& known, const Dense& matrix) {
  const bool is_new =
      std::ranges::none_of(known, [&](const Dense& other) { return (other - matrix).norm() < same_action; });
  if (is_new) known.push_back(matrix);
  return is_new;
}

std::vector<Dense> all_products(const std::vector<Dense>& generators, std::size_t size) {
  std::vector<Dense> members{Dense::Identity(size, size)};
  for (std::size_t k = 0; k < members.size() && members.size() < most_actions; ++k) {
    for (const Dense& generator : generators) add_if_new(members, generator.lazyProduct(members[k]));
  }
  return members;
}

/// The projections onto the spaces that some of the actions keep, but for zero, the smallest first.
std::vector<Dense> kept_spaces(const std::vector<Dense>& actions, std::size_t size) {
  const Dense whole = Dense::Identity(size, size);
  std::vector<Dense> spaces{whole};
  for (std::size_t k = 0; k < spaces.size() && spaces.size() < most_actions; ++k) {
    for (const Dense& action : actions) {
      const Dense change = action - whole;
      const auto [values, vectors] =
          lapack::eigensystem(change.transpose().lazyProduct(change) + whole - spaces[k]);
      const auto kept = vectors.topRows((values.array() < same_action).count());
      if (kept.rows() > 0) add_if_new(spaces, kept.transpose().lazyProduct(kept));
    }
  }
  std::ranges::stable_sort(spaces, {}, [](const Dense& space) { return std::lround(space.trace()); });
  return spaces;
}

/// Evenly spread lines in a plane, and random ones in a larger space.
std::vector<Vector> lines_in(const Dense& projection) {
  const auto dimension = static_cast<std::size_t>(std::lround(projection.trace()));
  const Dense basis = lapack::eigensystem(projection).vectors.bottomRows(dimension);
  const std::size_t count = dimension == 1 ? 1 : 3 * dimension;
  std::mt19937_64 random(dimension);
  std::vector<Vector> lines;
  for (std::size_t k = 0; k < count; ++k) {
    Vector shares(dimension, 1);
    const double angle = std::numbers::pi * (static_cast<double>(k) + 0.3) / static_cast<double>(count);
    if (dimension == 2) shares = {std::cos(angle), std::sin(angle)};
    for (std::size_t j = 0; j < dimension && dimension > 2; ++j)
      shares[j] = std::normal_distribution()(random);
    lines.emplace_back(basis.transpose() * shares.normalized());
  }
  return lines;
}

/// The eigenvectors of the simple eigenvalues of a complex matrix, which is given by what it does to both
/// parts.
std::vector<ComplexColumn> simple_eigenvectors(const Dense& parts) {
  std::vector<ComplexColumn> found;
  const std::size_t size = parts.rows();
  // The eigenvalues of the parts are those of the matrix and their conjugates.
  for (const std::complex<double> value : lapack::eigenvalues(parts)) {
    const Eigen::Matrix2d number{{value.real(), -value.imag()}, {value.imag(), value.real()}};
    Dense shifted = parts;
    for (std::size_t j = 0; j < size; j += 2) shifted.block<2, 2>(j, j) -= number;
    const lapack::SingularValues singular = lapack::singular_values(shifted);
    if ((singular.values.array() < same_action).count() == 2)
      found.push_back(paired(singular.right.row(size - 1).transpose()));
  }
  return found;
}

ComplexColumn on_both_parts(const LinearMap& action, const ComplexColumn& vector) {
  ComplexColumn image(vector.size());
  image.real() = action(vector.real());
  image.imag() = action(vector.imag());
  return image;
}

}  // namespace

Isotropy::Isotropy(const StateGroup& group, const Vector& state, double within)
    : group_(group), state_(state.head(group.metric().weights.size())) {
  if (group.has_translations()) find_still_translations(within);
  find_motions(within * group.metric().size(state_));
}

Vector Isotropy::turned(const Vector& vector, const Vector& speeds) const {
  Vector change(vector.size());
  for (const auto& [i, j, value] : group_.rotations().turning(speeds)) change[i] += value * vector[j];
  return change;
}

void Isotropy::find_still_translations(double within) {
  const Rotations& rotations = group_.rotations();
  const Metric& metric = group_.metric();
  const std::size_t count = rotations.directions().size();
  Dense overlaps(count, count);
  for (std::size_t d = 0; d < count; ++d) {
    for (std::size_t e = 0; e < count; ++e)
      overlaps(d, e) = metric.dot(rotations.tangent(state_, d), rotations.tangent(state_, e));
  }
  const Dense combinations = lapack::eigensystem(overlaps).vectors;
  for (std::size_t k = 0; k < count; ++k) {
    Vector rates(rotations.pairs().size());
    for (std::size_t d = 0; d < count; ++d) rates += combinations(k, d) * rotations.rates(d);
    const double fastest = rates.cwiseAbs().maxCoeff();
    Vector uniform = state_;
    for (std::size_t p = 0; p < rates.size(); ++p) {
      if (std::abs(rates[p]) > same_action * fastest)
        uniform[rotations.pairs()[p].cosine] = uniform[rotations.pairs()[p].sine] = 0;
    }
    if (fastest == 0 || metric.distance(state_, uniform) > within) continue;
    state_ = std::move(uniform);
    still_.emplace_back(combinations.row(k).transpose() / fastest);
  }
}

void Isotropy::find_motions(double within) {
  const std::size_t count = group_.rotations().directions().size();
  const auto try_motion = [&](Motion motion) {
    const bool keeps = group_.metric().length(group_.moved(motion, state_) - state_) < within;
    if (keeps) motions_.push_back(std::move(motion));
    return keeps;
  };
  for (std::size_t symmetry = 1; symmetry < group_.symmetries().size(); ++symmetry) {
    if (!try_motion({symmetry, Vector(count)}) && group_.has_translations())
      try_motion(group_.match(symmetry, state_, state_).motion);
  }
  for (std::size_t d = 0; d < count && group_.has_translations(); ++d) {
    if (group_.rotations().tangent(state_, d).isZero(0)) continue;
    int repeats = most_repeats;
    while (repeats > 1 && !try_motion({0, group_.period_along(d) / repeats * Vector::Unit(count, d)}))
      --repeats;
  }
}

std::vector<LinearMap> Isotropy::actions(bool with_translations) const {
  std::vector<LinearMap> all;
  for (const Motion& motion : motions_)
    all.emplace_back([this, &motion](const Vector& vector) { return group_.moved(motion, vector); });
  for (const Vector& speeds : still_) {
    if (with_translations)
      all.emplace_back([this, &speeds](const Vector& vector) { return turned(vector, speeds); });
  }
  return all;
}

bool Isotropy::translates(const Vector& vector) const {
  return std::ranges::any_of(still_, [&](const Vector& speeds) {
    return group_.metric().length(turned(vector, speeds)) > same_action * group_.metric().length(vector);
  });
}

bool Isotropy::moves(const Vector& vector) const {
  return translates(vector) || std::ranges::any_of(motions_, [&](const Motion& motion) {
           return group_.metric().length(group_.moved(motion, vector) - vector) >
                  100 * same_action * group_.metric().length(vector);
         });
}

std::vector<Vector> Isotropy::branching_directions(std::vector<Vector> null_vectors) const {
  const Vector& weights = group_.metric().weights;
  for (Vector& vector : null_vectors) vector.array() *= weights.array();
  const Dense basis(orthonormal(std::move(null_vectors)), weights.size());
  const std::size_t size = basis.rows();
  if (size == 0) return {};

  std::vector<Dense> generators;
  for (const LinearMap& action : actions(false)) {
    Dense matrix(size, size);
    for (std::size_t j = 0; j < size; ++j)
      matrix.col(j) = basis * action(basis.row(j).transpose().cwiseQuotient(weights)).cwiseProduct(weights);
    add_if_new(generators, matrix);
  }
  const std::vector<Dense> members = all_products(generators, size);
  std::vector<Dense> tried;
  std::vector<Vector> directions;
  for (const Dense& space : kept_spaces(members, size)) {
    for (const Vector& line : lines_in(space)) {
      if (directions.size() == most_directions || !add_if_new(tried, line * line.transpose())) continue;
      for (const Dense& member : members)
        add_if_new(tried, Vector(member * line) * Vector(member * line).transpose());
      directions.emplace_back((basis.transpose() * line).cwiseQuotient(weights));
    }
  }
  return directions;
}

std::vector<Isotropy::Oscillation> Isotropy::oscillations(std::vector<ComplexColumn> modes) const {
  const Vector& weights = group_.metric().weights;
  for (ComplexColumn& mode : modes) mode = mode.cwiseProduct(weights);
  const std::vector<ComplexColumn> basis = orthonormal(std::move(modes));
  const auto shares_of = [&](const ComplexColumn& vector) {
    ComplexColumn shares(basis.size());
    for (std::size_t j = 0; j < basis.size(); ++j) shares[j] = basis[j].dot(vector.cwiseProduct(weights));
    return shares;
  };
  const auto mode_of = [&](const ComplexColumn& shares) -> ComplexColumn {
    ComplexColumn sum = ComplexColumn::Zero(weights.rows());
    for (std::size_t j = 0; j < basis.size(); ++j) sum += shares[j] * basis[j];
    return sum.cwiseQuotient(weights);
  };

  std::vector<ComplexColumn> lines;
  if (basis.size() == 1) lines.emplace_back(ComplexColumn::Ones(1));
  for (const LinearMap& action : basis.size() > 1 ? actions(true) : std::vector<LinearMap>()) {
    Dense parts(2 * basis.size(), 2 * basis.size());
    for (std::size_t j = 0; j < parts.columns(); ++j)
      parts.col(j) =
          interleaved(shares_of(on_both_parts(action, mode_of(paired(Vector::Unit(parts.rows(), j))))));
    for (ComplexColumn& line : simple_eigenvectors(parts)) {
      const auto is_same = [&](const ComplexColumn& known) {
        return std::abs(known.dot(line)) > 1 - same_action;
      };
      if (lines.size() < most_directions && std::ranges::none_of(lines, is_same))
        lines.push_back(std::move(line));
    }
  }

  std::vector<Oscillation> found;
  for (const ComplexColumn& line : lines) {
    const ComplexColumn mode = mode_of(line);
    const auto only_shifts = [&](const Vector& speeds) {
      const ComplexColumn change =
          shares_of(on_both_parts([&](const Vector& part) { return turned(part, speeds); }, mode));
      return change.norm() > same_action && std::abs(line.dot(change)) > (1 - same_action) * change.norm();
    };
    found.push_back({mode, std::ranges::any_of(still_, only_shifts)});
  }
  return found;
}

}  // namespace triad
