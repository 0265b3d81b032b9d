#include "roots/real/relaxation/attempt.hpp"

#include <cmath>
#include <map>
#include <random>

#include "nonlinear/newton.hpp"

namespace triad::sos {
namespace {

/// Before this step the moments say little of where a root might be.
constexpr unsigned first_telling_step = 3;
/// Points nearer than this, in the frame, are taken for the same root.
constexpr double same_root = 1e-6;
/// A double root is reached to the square root of the rounding error.
constexpr NewtonOptions candidate_accuracy{1e-7, 40};
constexpr double candidate_residual = 1e-12;

/// The classes, other than the invariant one, in which the centre does not vanish.
std::vector<std::vector<std::size_t>> mirrors_of(const Setting& setting) {
  std::map<unsigned, std::vector<std::size_t>> members;
  for (std::size_t j = 0; j + 1 < setting.classes.size(); ++j) members[setting.classes[j + 1]].push_back(j);
  std::vector<std::vector<std::size_t>> mirrors;
  for (const auto& [own_class, set] : members) {
    if (own_class != 0 && std::ranges::any_of(set, [&](std::size_t j) { return setting.roots[0][j] != 0; }))
      mirrors.push_back(set);
  }
  return mirrors;
}

/// The coefficients of the checker's q.
Vector target_of(const Setting& setting, const Relaxation& relaxation) {
  Vector target(relaxation.size());
  const auto add = [&](const Product& monomial, double value) {
    if (value != 0) target[relaxation.moment_of(monomial)] += value;
  };
  if (setting.roots.empty()) {
    add({}, 1);
    return target;
  }
  const Vector z = homogeneous(setting.roots[0]);
  for (std::size_t j = 1; j < z.size(); ++j) {
    add(Product({j, j}), 1);
    add(Product({0, j}), setting.classes[j] == 0 ? -2 * z[j] : 0);
    add({}, z[j] * z[j]);
  }
  for (const std::vector<std::size_t>& mirror : mirrors_of(setting)) {
    double square = 0;
    for (const std::size_t j : mirror) square += z[j + 1] * z[j + 1];
    std::vector<std::pair<Product, double>> projection;
    for (const std::size_t i : mirror) {
      for (const std::size_t j : mirror)
        projection.emplace_back(Product({i + 1, j + 1}), z[i + 1] * z[j + 1] / square);
    }
    for (const auto& [monomial, coefficient] : projection) {
      add(monomial, -3 * coefficient);
      for (const auto& [other, factor] : projection) add(monomial * other, coefficient * factor / square);
    }
  }
  return target;
}

Identity identity_of(const Setting& setting, const Relaxation& relaxation, const Decomposition& parts) {
  Identity identity;
  if (!setting.roots.empty()) {
    identity.centre = setting.roots[0].list();
    identity.mirrors = mirrors_of(setting);
  }
  for (std::size_t b = 0; b < parts.squared.size(); ++b) {
    const Block& block = relaxation.blocks()[b];
    identity.squares.push_back({block.constraints, {block.monomials, parts.squared[b].plain()}});
    if (block.consequences.empty()) continue;
    identity.multiples.push_back(
        {block.consequences,
         {block.monomials, lapack::transposed_times(block.mixture, parts.multipliers[b]).plain()}});
  }
  return identity;
}

/// Each is divided by the sum of its coefficients' moduli, as least squares need.
PolynomialMap equations_of(const Setting& setting) {
  std::vector<Polynomial> equations;
  for (const Dense& form : setting.equations) {
    if (!form.allFinite()) throw lapack::Breakdown();
    equations.push_back(polynomial_of(form / std::max(form.lpNorm<1>(), std::numeric_limits<double>::min())));
  }
  return PolynomialMap(std::move(equations));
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

/// Points with the given means of zz', each of its principal parts taken with a random sign.
std::vector<Vector> draw_points(const Dense& mean, const Classes& classes, std::size_t count,
                                std::mt19937_64& random) {
  // Equal eigenvalues of different classes must not mix, so each class is diagonalised alone.
  std::vector<Vector> parts;
  for (unsigned own_class = 0; own_class <= std::ranges::max(classes); ++own_class) {
    Dense spread(mean.rows(), mean.rows());
    for (std::size_t a = 0; a < mean.rows(); ++a) {
      for (std::size_t b = 0; b < mean.rows() && classes[a] == own_class; ++b)
        spread(a, b) = mean(a, b) - mean(0, a) * mean(0, b);
    }
    const auto [values, vectors] = lapack::eigensystem(spread);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (values[k] > 0) parts.emplace_back(std::sqrt(values[k]) * vectors.row(k).tail(values.size() - 1));
    }
  }
  std::vector<Vector> points(count, mean.row(0).tail(mean.rows() - 1));
  for (Vector& point : points) {
    for (const Vector& part : parts) point += (random() % 2 == 0 ? 1 : -1) * part;
  }
  return points;
}

bool is_new_inside(const Setting& setting, const std::vector<Vector>& others, const Vector& point) {
  const auto is_same = [&](const Vector& root) { return (root - point).norm() < same_root; };
  return std::ranges::all_of(setting.constraints,
                             [&](const Dense& form) { return value_at(form, point) > 0; }) &&
         std::ranges::none_of(setting.roots, is_same) && std::ranges::none_of(others, is_same);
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

}  // namespace

Attempt::Attempt(Setting setting, std::optional<Iterate> iterate)
    : setting_(std::move(setting)),
      equations_(equations_of(setting_)),
      relaxation_(setting_),
      method_(relaxation_, target_of(setting_, relaxation_), !setting_.roots.empty()),
      iterate_(iterate ? std::move(*iterate) : method_.start()) {}

std::optional<Outcome> Attempt::advance(Clock::time_point pause, const Budget& budget) {
  do {
    try {
      if (const std::optional<Decomposition> parts = method_.step(iterate_, budget))
        return Outcome{identity_of(setting_, relaxation_, *parts), {}, {}, {}};
      if (method_.is_hopeless(iterate_)) return obstacle(true);
    } catch (const lapack::Breakdown&) {
      return obstacle(true);
    }
    if (iterate_.steps < first_telling_step) continue;
    if (Outcome early = obstacle(false); !early.new_roots.empty()) return early;
  } while (Clock::now() < pause);
  return std::nullopt;
}

/// Reads the moments as those of a measure on false roots. A known root adds only to the moment of 1, by
/// any amount, so that is set to the least that the other moments allow.
Outcome Attempt::obstacle(bool thorough) const {
  const Block& block = relaxation_.blocks()[0];
  const std::size_t size = setting_.classes.size();
  const Dense products = block.localised(iterate_.moments);
  const Vector first = products.row(0);
  double mass = (iterate_.scalings[0] * first).cwiseAbs2().cwiseQuotient(iterate_.spectra[0]).sum();
  if (setting_.roots.empty()) mass = std::max(mass, first[0]);
  Outcome outcome;
  outcome.mean = as_matrix(block, first, size, false) / mass;
  if (!setting_.roots.empty())
    outcome.mean += (1 - first[0] / mass) * invariants_of(setting_.roots[0], setting_.classes);
  if (!std::isfinite(outcome.mean.norm())) return {};

  std::mt19937_64 random(setting_.seed + iterate_.steps);

  // A few hundredths of the cost of a step.
  const std::size_t draws = (thorough ? 32 : 2) + relaxation_.size() / 256;
  for (const Vector& start : draw_points(outcome.mean, setting_.classes, draws, random)) {
    // Plain steps go far, and damped ones also reach singular roots. Either gives candidates, to be
    // certified.
    const bool is_plain = random() % 2 == 0 && setting_.equations.size() == start.size();
    const NewtonMethod method{
        .globalisation = is_plain ? Globalisation::trust_region : Globalisation::levenberg_marquardt,
        .options = candidate_accuracy,
        .damping = 1,
        .residual_tolerance = candidate_residual};
    const NewtonResult root = newton(equations_, start, {Vector(start.size(), 1)}, method, {});
    if (root.found() && is_new_inside(setting_, outcome.new_roots, root.point))
      outcome.new_roots.push_back(root.point);
  }
  if (!thorough) return outcome;
  if (!setting_.roots.empty()) {
    outcome.widest = parting_plane(setting_, block, products);
    return outcome;
  }
  const Dense spread = products - first * first.transpose() / mass;
  outcome.widest = as_matrix(block, lapack::eigensystem(spread).vectors.row(first.size() - 1), size, true);
  return outcome;
}

}  // namespace triad::sos
