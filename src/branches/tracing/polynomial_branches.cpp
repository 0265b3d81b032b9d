#include "branches/tracing/polynomial_branches.hpp"

#include <cmath>
#include <numbers>

#include "flows/galerkin.hpp"
#include "nonlinear/stability.hpp"
#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

std::vector<Polynomial> curve_equations(std::vector<Polynomial> equations, const Formulation& symbolic,
                                        const Slice& slice) {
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

/// Of the eigenvalues within reach of i * frequency: those clearly to the right, and those clearly to the
/// left.
std::pair<int, int> clear_counts(const Spectrum& spectrum, double frequency, double reach) {
  std::pair<int, int> counts;
  for (const std::complex<double> value : spectrum.values) {
    if (std::abs(value - std::complex(0.0, frequency)) <= reach && std::abs(value.real()) > spectrum.noise)
      ++(value.real() > 0 ? counts.first : counts.second);
  }
  return counts;
}

}  // namespace

std::size_t Spectrum::unstable() const {
  return static_cast<std::size_t>(std::ranges::count_if(values, is_unstable));
}

std::vector<std::complex<double>> Spectrum::crossing_to(const Spectrum& other) const {
  std::vector<std::complex<double>> crossing;
  for (const auto& [from, to] : {std::pair(this, &other), std::pair(&other, this)}) {
    for (const std::complex<double> value : from->values) {
      const auto gap = [&](std::complex<double> next) { return std::norm(next - value); };
      if (is_unstable(value) != is_unstable(std::ranges::min(to->values, {}, gap))) crossing.push_back(value);
    }
  }
  if (crossing.empty() && unstable() != other.unstable())
    crossing.push_back(
        std::ranges::min(values, {}, [](std::complex<double> z) { return std::abs(z.real()); }));
  return crossing;
}

bool Spectrum::clearly_differs(const Spectrum& other, double frequency) const {
  const double reach =
      frequency > 0 ? tolerance::steady_frequency * frequency : std::numeric_limits<double>::infinity();
  const auto [right, left] = clear_counts(*this, frequency, reach);
  const auto [other_right, other_left] = clear_counts(other, frequency, reach);
  return (right - other_right) * (left - other_left) < 0;
}

CurveSystem::CurveSystem(const ParameterFamily& family, Slice slice, Scales scales)
    : slice_(std::move(slice)),
      count_(family.unknowns()),
      scales_(std::move(scales)),
      width_(to_double(family.range().high - family.range().low)),
      turns_(slice_.residual_turns()),
      equations_(curve_equations(centred_rates(family, scales_.centre), family.symbolic(), slice_)),
      time_sign_(static_cast<double>(family.time_sign())) {}

CurveSystem::Vector CurveSystem::state(const Vector& point) const {
  Vector state;
  for (std::size_t j = 0; j < count_; ++j) state.push_back(point[j] + to_double(scales_.centre[j]));
  return state;
}

CurveSystem::Vector CurveSystem::point_of(Vector state, double parameter) const {
  for (std::size_t j = 0; j < count_; ++j) state[j] -= to_double(scales_.centre[j]);
  state.push_back(parameter);
  state.resize(state.size() + slice_.pivots.size());
  const Linearisation still = equations_.floats().at(state);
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
  for (std::size_t j = 0; j < count_; ++j) square += std::pow(point[j] * scales_.norms[j] / scales_.usual, 2);
  return std::sqrt(square);
}

double CurveSystem::parameter_size(double value) const {
  return 1 / (1 / width_ + tolerance::decade_weight / (std::abs(value) + scales_.parameter_floor));
}

CurveSystem::Vector CurveSystem::sizes(const Vector& point) const {
  Vector result(point.size(), std::hypot(scales_.usual * relative_size(point), scales_.floor));
  for (std::size_t j = 0; j < count_; ++j) result[j] /= scales_.norms[j];
  result[count_] = parameter_size(parameter(point));
  return result;
}

double CurveSystem::cosine(const Vector& at, const Vector& a, const Vector& b) const {
  const Vector size = sizes(at);
  double sum = 0;
  for (std::size_t j = 0; j < a.size(); ++j) sum += a[j] / size[j] * (b[j] / size[j]);
  return sum;
}

double CurveSystem::distance(const Vector& a, const Vector& b) const {
  const Vector gap = dense::moved(a, -1, b);
  return std::sqrt(cosine(a, gap, gap));
}

double CurveSystem::state_distance(const Vector& a, const Vector& b) const {
  const auto rotate = [](double& cosine_part, double& sine_part, const Rational& half_turns) {
    turn_pair(cosine_part, sine_part, std::numbers::pi * to_double(half_turns));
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
  const Vector size = sizes(point);
  for (std::size_t j = 0; j < point.size(); ++j) matrix(point.size() - 1, j) = heading[j] / size[j] / size[j];
  return matrix;
}

bool CurveSystem::is_regular(const Vector& point) const {
  // A derivative along the state that is tiny for its equation shows up as a large inverse.
  Vector along_parameter(point.size());
  const Vector size = sizes(point);
  along_parameter[count_] = size[count_];
  Matrix<double> matrix = bordered(equations_.floats().at(point), point, along_parameter);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) *= size[j];
    const double length = dense::norm({&matrix(i, 0), matrix.columns()});
    if (!std::isnormal(length)) return false;
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) /= length;
  }
  return dense::singular_triples(matrix)[0].value > tolerance::regular;
}

std::vector<dense::SingularTriple> CurveSystem::scaled_triples(const Vector& point,
                                                               const Vector& heading) const {
  const Vector size = sizes(point);
  Vector magnitudes = equations_.floats().magnitudes(point, size);
  magnitudes.push_back(std::sqrt(cosine(point, heading, heading)));
  Matrix<double> matrix = bordered(equations_.floats().at(point), point, heading);
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j) matrix(i, j) *= size[j] / magnitudes[i];
  }
  return dense::singular_triples(matrix);
}

CurveSystem::Vector CurveSystem::weakest_direction(const Vector& point) const {
  Vector along_parameter(point.size());
  along_parameter[count_] = 1;
  Vector direction = scaled_triples(point, along_parameter)[0].right;
  std::ranges::transform(direction, sizes(point), direction.begin(), std::multiplies());
  direction[count_] = 0;
  return direction;
}

std::vector<CurveSystem::Vector> CurveSystem::nearly_null(const Vector& point, const Vector& heading) const {
  std::vector<Vector> combinations;
  for (dense::SingularTriple& triple : scaled_triples(point, heading)) {
    if (triple.value > tolerance::nearly_null || combinations.size() == tolerance::most_null_directions)
      break;
    triple.left.pop_back();
    combinations.push_back(std::move(triple.left));
  }
  return combinations;
}

CurveSystem::Vector CurveSystem::tangent(const Vector& point, const Vector& heading) const {
  Vector last(point.size());
  last.back() = 1;
  const Vector direction = dense::solve(bordered(equations_.floats().at(point), point, heading), last);
  return dense::moved(Vector(point.size()), 1 / std::sqrt(cosine(point, direction, direction)), direction);
}

std::optional<CurveSystem::Vector> CurveSystem::correct(Vector guess, const Vector& heading) const {
  for (int step = 0; step < tolerance::most_corrections; ++step) {
    Linearisation here = equations_.floats().at(guess);
    if (dense::norm(here.values) == 0) return guess;
    const Matrix<double> matrix = bordered(here, guess, heading);
    here.values.push_back(0);
    const Vector next = dense::moved(guess, -1, dense::solve(matrix, here.values));
    const double change = distance(guess, next);
    if (!(change < 1)) return std::nullopt;
    guess = next;
    if (change < tolerance::corrected) return guess;
  }
  return std::nullopt;
}

std::optional<CurveSystem::Vector> CurveSystem::correct_at(Vector guess, double value) const {
  Vector along_parameter(guess.size());
  along_parameter[count_] = parameter_size(value);
  guess[count_] = value;
  std::optional<Vector> point = correct(std::move(guess), along_parameter);
  if (point) (*point)[count_] = value;
  return point;
}

CurveSystem::Vector CurveSystem::middle(const Vector& a, const Vector& b) const {
  const Vector chord = dense::moved(b, -1, a);
  Vector guess = dense::moved(a, 0.5, chord);
  if (distance(a, b) <= tolerance::straight_chord) return guess;
  const std::optional<Vector> corrected = correct(guess, chord);
  return corrected && distance(guess, *corrected) < tolerance::largest_correction * distance(a, b)
             ? *corrected
             : guess;
}

std::pair<CurveSystem::Vector, CurveSystem::Vector> CurveSystem::bisect(
    Vector a, Vector b, double resolution, const std::function<bool(const Vector&)>& passed) const {
  for (int halving = 0; halving < std::numeric_limits<double>::digits && distance(a, b) > resolution;
       ++halving) {
    Vector half = middle(a, b);
    (passed(half) ? b : a) = std::move(half);
  }
  return {std::move(a), std::move(b)};
}

Spectrum CurveSystem::spectrum(const Vector& point) const {
  const Matrix<double> whole = equations_.floats().at(point).jacobian;
  const Vector size = sizes(point);
  const Vector magnitudes = equations_.floats().magnitudes(point, size);
  Spectrum result;
  Matrix<double> jacobian(count_, count_);
  for (std::size_t i = 0; i < count_; ++i) {
    for (std::size_t j = 0; j < count_; ++j) jacobian(i, j) = time_sign_ * whole(i, j) * size[j] / size[i];
    result.noise = std::max(result.noise, tolerance::eigenvalue_noise * magnitudes[i] / size[i]);
  }
  result.values = eigenvalues_of(jacobian);
  std::ranges::sort(result.values, {}, [](std::complex<double> value) { return std::norm(value); });
  result.values.erase(result.values.begin(),
                      result.values.begin() + static_cast<std::ptrdiff_t>(slice_.pivots.size()));
  return result;
}

}  // namespace triad
