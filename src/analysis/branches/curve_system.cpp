#include "analysis/branches/curve_system.hpp"

#include <cmath>
#include <numbers>

#include "analysis/spectrum.hpp"
#include "flows/galerkin.hpp"

namespace triad {
namespace {

std::vector<Polynomial> curve_equations(const Formulation& symbolic, const Slice& slice) {
  std::vector<Polynomial> equations = symbolic.system.polynomials;
  if (!symbolic.flow || slice.pivots.empty()) return equations;
  const std::size_t count = equations.size();
  std::size_t speed = count + 1;
  for (const Translation& direction :
       moving_directions(*symbolic.flow, uniform_directions(*symbolic.flow, true), slice)) {
    const std::vector<Polynomial> rates = translation_rates(*symbolic.flow, direction);
    for (std::size_t j = 0; j < count; ++j)
      equations[j] += rates[j] * Polynomial::variable(speed) * symbolic.denominator;
    ++speed;
  }
  for (const RotatingPair& pivot : slice.pivots) equations.push_back(Polynomial::variable(pivot.sine));
  return equations;
}

}  // namespace

CurveSystem::CurveSystem(const ParameterFamily& family, Slice slice, Vector norms, double floor)
    : family_(family),
      slice_(std::move(slice)),
      count_(family.unknowns()),
      floor_(floor),
      norms_(std::move(norms)),
      turns_(slice_.residual_turns()),
      system_(curve_equations(family.symbolic(), slice_)),
      time_sign_(sgn(family.symbolic()
                         .denominator.evaluate(std::vector<Gaussian>(count_ + 1, family.range().low))
                         .re())) {}

CurveSystem::Vector CurveSystem::point_of(Vector state, double parameter) const {
  state.push_back(parameter);
  state.resize(state.size() + slice_.pivots.size());
  const Linearisation still = system_.at(state);
  std::vector<Vector> effects(slice_.pivots.size());
  for (std::size_t d = 0; d < effects.size(); ++d) {
    for (std::size_t i = 0; i < still.values.size(); ++i)
      effects[d].push_back(-still.jacobian(i, count_ + 1 + d));
  }
  std::ranges::copy(dense::least_squares(effects, still.values),
                    state.begin() + static_cast<std::ptrdiff_t>(count_ + 1));
  return state;
}

double CurveSystem::relative_size(const Vector& point) const {
  double square = 0;
  for (std::size_t j = 0; j < count_; ++j) square += std::pow(point[j] * norms_[j], 2);
  return std::sqrt(square) / floor_;
}

CurveSystem::Vector CurveSystem::weights(const Vector& point) const {
  const double size = floor_ * std::hypot(relative_size(point), 1.0);
  Vector result(point.size(), 1 / size);
  for (std::size_t j = 0; j < count_; ++j) result[j] *= norms_[j];
  // A range of one sign may span decades, with its events crowded at the small end.
  const ParameterRange& range = family_.range();
  const double width = to_double(range.high - range.low);
  result[count_] = 1 / width + (sgn(range.low) * sgn(range.high) > 0 ? 0.2 / std::abs(parameter(point)) : 0);
  return result;
}

double CurveSystem::cosine(const Vector& at, const Vector& a, const Vector& b) const {
  const Vector weight = weights(at);
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] * b[j] * weight[j] * weight[j];
  return sum;
}

double CurveSystem::distance(const Vector& a, const Vector& b) const {
  const Vector gap = dense::moved(a, -1, b);
  return std::sqrt(cosine(a, gap, gap));
}

double CurveSystem::state_distance(const Vector& a, const Vector& b) const {
  const auto rotate = [](double& cosine_part, double& sine_part, const Rational& half_turns) {
    const std::complex<double> turned =
        std::complex(cosine_part, -sine_part) * std::polar(1.0, std::numbers::pi * to_double(half_turns));
    cosine_part = turned.real();
    sine_part = -turned.imag();
  };
  Vector other = a;
  std::copy_n(b.begin(), count_, other.begin());
  double nearest = std::numeric_limits<double>::infinity();
  for (const RationalVector& turns : turns_)
    nearest = std::min(nearest, distance(a, slice_.turned(other, turns, rotate)));
  return nearest;
}

Matrix<double> CurveSystem::bordered(const Linearisation& here, const Vector& point,
                                     const Vector& heading) const {
  Matrix<double> matrix(point.size(), point.size());
  std::copy_n(&here.jacobian(0, 0), here.values.size() * point.size(), &matrix(0, 0));
  const Vector weight = weights(point);
  for (std::size_t j = 0; j < point.size(); ++j)
    matrix(point.size() - 1, j) = heading[j] * weight[j] * weight[j];
  return matrix;
}

bool CurveSystem::is_regular(const Vector& point) const {
  // A derivative along the state that is tiny for its equation shows up as a large inverse.
  Vector along_parameter(point.size());
  const Vector weight = weights(point);
  along_parameter[count_] = 1 / weight[count_];
  Matrix<double> matrix = bordered(system_.at(point), point, along_parameter);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) /= weight[j];
    const double size = dense::norm({&matrix(i, 0), matrix.columns()}) + 1e-300;
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) /= size;
  }
  return dense::singular_triples(matrix)[0].value > 1e-9;
}

CurveSystem::Vector CurveSystem::tangent(const Vector& point, const Vector& heading) const {
  Vector last(point.size());
  last.back() = 1;
  const Vector direction = dense::solve(bordered(system_.at(point), point, heading), last);
  return dense::moved(Vector(point.size()), 1 / std::sqrt(cosine(point, direction, direction)), direction);
}

std::optional<CurveSystem::Vector> CurveSystem::correct(Vector guess, const Vector& heading) const {
  constexpr int most_steps = 8;
  for (int step = 0; step < most_steps; ++step) {
    Linearisation here = system_.at(guess);
    if (dense::norm(here.values) == 0) return guess;
    const Matrix<double> matrix = bordered(here, guess, heading);
    here.values.push_back(0);
    const Vector next = dense::moved(guess, -1, dense::solve(matrix, here.values));
    const double change = distance(guess, next);
    if (!(change < 1)) return std::nullopt;
    guess = next;
    if (change < 1e-10) return guess;
  }
  return std::nullopt;
}

std::pair<CurveSystem::Vector, CurveSystem::Vector> CurveSystem::bisect(
    Vector a, Vector b, double resolution, const std::function<bool(const Vector&)>& passed) const {
  // So short a chord is straight to rounding, and near a crossing Newton's method would add noise.
  constexpr double straight = 1e-6;
  constexpr int most_halvings = 50;
  for (int halving = 0; halving < most_halvings && distance(a, b) > resolution; ++halving) {
    const Vector chord = dense::moved(b, -1, a);
    Vector middle = dense::moved(a, 0.5, chord);
    if (distance(a, b) > straight) {
      const std::optional<Vector> corrected = correct(middle, chord);
      if (corrected && distance(middle, *corrected) < 0.2 * distance(a, b)) middle = *corrected;
    }
    (passed(middle) ? b : a) = std::move(middle);
  }
  return {std::move(a), std::move(b)};
}

Matrix<double> CurveSystem::rate_jacobian(const Vector& point) const {
  const Matrix<double> whole = system_.at(point).jacobian;
  Matrix<double> jacobian(count_, count_);
  for (std::size_t i = 0; i < count_; ++i) {
    for (std::size_t j = 0; j < count_; ++j)
      jacobian(i, j) = time_sign_ * whole(i, j) * norms_[i] / norms_[j];
  }
  return jacobian;
}

std::vector<std::complex<double>> CurveSystem::moving_eigenvalues(const Vector& point) const {
  std::vector<std::complex<double>> values = eigenvalues_of(rate_jacobian(point));
  std::ranges::sort(values, {}, [](std::complex<double> value) { return std::norm(value); });
  values.erase(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(slice_.pivots.size()));
  return values;
}

std::size_t CurveSystem::index(const Vector& point) const {
  const std::vector<std::complex<double>> values = moving_eigenvalues(point);
  // A conservative system keeps eigenvalues on the axis, and their rounding errors are no events.
  return static_cast<std::size_t>(std::ranges::count_if(
      values, [](std::complex<double> value) { return value.real() > 1e-12 * std::abs(value.imag()); }));
}

EventKind CurveSystem::crossing_kind(const Vector& point) const {
  const std::vector<std::complex<double>> values = moving_eigenvalues(point);
  const std::complex<double> critical =
      std::ranges::min(values, {}, [](std::complex<double> value) { return std::abs(value.real()); });
  if (std::abs(critical.imag()) > 1e3 * std::abs(critical.real()) + 1e-13 * std::abs(values.back()))
    return EventKind::hopf;

  // The quadratic term of the equations reduced to their null space: without one, branches leave in pairs.
  const Matrix<double> jacobian = rate_jacobian(point);
  const std::vector<dense::SingularTriple> triples = dense::singular_triples(jacobian);
  std::size_t nullity = 1;
  while (nullity < count_ && triples[nullity].value < 1e-7 * triples.back().value) ++nullity;
  const double step = 1e-3 * floor_ * std::hypot(relative_size(point), 1.0);
  Vector direction(count_);
  for (std::size_t k = 0; k < nullity; ++k)
    direction = dense::moved(direction, 1 / static_cast<double>(k + 1), triples[k].right);
  const auto slope_at = [&](double shift) {
    Vector shifted = point;
    for (std::size_t j = 0; j < count_; ++j) shifted[j] += shift * direction[j] / norms_[j];
    return rate_jacobian(shifted).apply(direction);
  };
  const Vector curvature = dense::moved(slope_at(step), -1, slope_at(-step));
  const double scale = dense::norm(curvature) + dense::norm(slope_at(step)) + 1e-6 * triples.back().value;
  const bool quadratic = std::any_of(triples.begin(), triples.begin() + static_cast<std::ptrdiff_t>(nullity),
                                     [&](const dense::SingularTriple& triple) {
                                       return std::abs(dense::dot(triple.left, curvature)) > 1e-5 * scale;
                                     });
  if (!slice_.pivots.empty()) return EventKind::other;  // Translations share the null space.
  return !quadratic ? EventKind::pitchfork : nullity == 1 ? EventKind::transcritical : EventKind::other;
}

}  // namespace triad
