// The interior-point method as a `Solver`: what it is asked for, and what its iterates say.

#include <cmath>

#include "roots/real/interior/interior_point.hpp"
#include "roots/real/relaxation/solver.hpp"

namespace triad::sos {
namespace {

/// The coefficients of the checker's q.
Vector target_of(const Setting& setting, const Relaxation& relaxation) {
  Vector target(relaxation.size());
  const std::vector<Dense> squares = squares_of_target(setting);
  for (const Block& block : relaxation.blocks()) {
    if (!block.constraints.empty()) continue;
    const Dense rows = natural_rows(squares, block.monomials) * natural_sizes(block.monomials).asDiagonal();
    block.add_coefficients(lapack::transposed_times(rows, rows), target);
  }
  return target;
}

/// The symmetric matrix with these values at the entries of the monomials, shared among them or repeated.
Dense as_matrix(const Block& block, const Vector& values, std::size_t size, bool shared) {
  Dense matrix(size, size);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto [a, b] = block.monomials[k];
    matrix(a, b) = matrix(b, a) = shared && a != b ? values[k] / 2 : values[k];
  }
  return matrix;
}

/// A constraint acts only through linear forms that vanish at every image of the root. So none holds back
/// false roots that stray along the root's own direction in a class, and the cure is to part the images.
/// Returns the linear form that does, for the class in which they stray furthest.
Dense parting_plane(const Setting& setting, const Block& block, const Dense& products) {
  const Vector z = homogeneous(setting.roots[0]);
  Dense plane;
  double furthest = 0;
  for (const std::vector<std::size_t>& mirror : mirrors_of(setting)) {
    Vector along(z.size());
    for (const std::size_t j : mirror) along[j + 1] = z[j + 1];
    const double length = along.norm();
    along /= length;
    Vector excess;
    for (const auto& [a, b] : block.monomials)
      excess.push_back(b == 0 ? -length * length : (a == b ? 1 : 2) * along[a] * along[b]);
    const double mean = excess.dot(products * excess);
    if (!(mean > furthest)) continue;
    furthest = mean;
    plane = Dense(z.size(), z.size());
    for (std::size_t j = 1; j < z.size(); ++j) plane(0, j) = plane(j, 0) = along[j];
  }
  return plane;
}

class InteriorSolver : public Solver {
 public:
  explicit InteriorSolver(const Setting& setting)
      : setting_(setting),
        relaxation_(setting),
        method_(relaxation_, target_of(setting, relaxation_), !setting.roots.empty()),
        iterate_(method_.start()) {}

  std::optional<Identity> step(const Budget& budget) override {
    const std::optional<Decomposition> parts = method_.step(iterate_, budget);
    if (!parts) return std::nullopt;
    Identity identity;
    for (std::size_t b = 0; b < parts->squared.size(); ++b) {
      const Block& block = relaxation_.blocks()[b];
      identity.squares.push_back({block.constraints, {block.monomials, parts->squared[b].plain()}});
      if (block.consequences.empty()) continue;
      identity.multiples.push_back(
          {block.consequences,
           {block.monomials, lapack::transposed_times(block.mixture, parts->multipliers[b]).plain()}});
    }
    return identity;
  }

  [[nodiscard]] unsigned steps() const override { return iterate_.steps; }
  [[nodiscard]] bool is_hopeless() const override { return method_.is_hopeless(iterate_); }

  /// Reads the moments as those of a measure on false roots. A known root adds only to the moment of 1, by
  /// any amount, so that is set to the least that the other moments allow.
  [[nodiscard]] Obstacle obstacle(bool thorough) const override {
    const Block& block = relaxation_.blocks()[0];
    const std::size_t size = setting_.classes.size();
    const Dense products = block.localised(iterate_.moments);
    const Vector first = products.row(0);
    double mass = (iterate_.scalings[0] * first).cwiseAbs2().cwiseQuotient(iterate_.spectra[0]).sum();
    if (setting_.roots.empty()) mass = std::max(mass, first[0]);
    Obstacle found;
    found.mean = as_matrix(block, first, size, false) / mass;
    if (!setting_.roots.empty())
      found.mean += (1 - first[0] / mass) * invariants_of(setting_.roots[0], setting_.classes);
    if (!thorough || !found.mean.allFinite()) return found;
    if (setting_.roots.empty()) {
      const Dense spread = products - first * first.transpose() / mass;
      found.widest = as_matrix(block, lapack::eigensystem(spread).vectors.row(first.size() - 1), size, true);
    } else {
      found.widest = parting_plane(setting_, block, products);
    }
    return found;
  }

  [[nodiscard]] std::vector<Dense> state() const override {
    std::vector<Dense> parts{Vector{iterate_.shift, static_cast<double>(iterate_.steps)}.transpose(),
                             iterate_.moments.transpose()};
    for (std::size_t b = 0; b < iterate_.scalings.size(); ++b)
      parts.insert(parts.end(),
                   {iterate_.scalings[b], iterate_.spectra[b].transpose(), iterate_.multipliers[b]});
    return parts;
  }

  void restore(const std::vector<Dense>& state) override {
    iterate_ = {{}, {}, {}, state[1].transpose(), state[0](0, 0), static_cast<unsigned>(state[0](0, 1))};
    for (std::size_t k = 2; k < state.size(); k += 3) {
      iterate_.scalings.push_back(state[k]);
      iterate_.spectra.emplace_back(state[k + 1].transpose());
      iterate_.multipliers.push_back(state[k + 2]);
    }
  }

 private:
  const Setting& setting_;
  Relaxation relaxation_;
  InteriorPoint method_;
  Iterate iterate_;
};

}  // namespace

std::unique_ptr<Solver> interior_point_solver(const Setting& setting) {
  return std::make_unique<InteriorSolver>(setting);
}

}  // namespace triad::sos
