#include "branches/tracing/examiner.hpp"

#include <cmath>

#include "nonlinear/tolerances.hpp"

namespace triad {
namespace {

// In these systems the variables of a point come first, and those of vectors follow.

/// The derivative along the vector whose entries are the variables from `first` on.
Polynomial along_vector(const Polynomial& equation, std::size_t entries, std::size_t first) {
  Polynomial sum;
  for (std::size_t j = 0; j < entries; ++j) sum += equation.derivative(j) * Polynomial::variable(first + j);
  return sum;
}

/// With a tangent, whose parameter entry the caller holds at zero.
PreciseSystem fold_system(std::vector<Polynomial> equations) {
  const std::size_t size = equations.size() + 1;
  for (std::size_t i = 0; i + 1 < size; ++i) equations.push_back(along_vector(equations[i], size, size));
  return PreciseSystem(std::move(equations));
}

/// With left null vectors of the derivatives along all variables.
PreciseSystem branch_point_system(std::vector<Polynomial> equations, std::size_t corank) {
  const std::size_t rows = equations.size();
  for (std::size_t k = 0; k < corank; ++k) {
    for (std::size_t j = 0; j <= rows; ++j) {
      Polynomial sum;
      for (std::size_t i = 0; i < rows; ++i)
        sum += equations[i].derivative(j) * Polynomial::variable(rows + 1 + k * rows + i);
      equations.push_back(std::move(sum));
    }
  }
  return PreciseSystem(std::move(equations));
}

/// With the two parts of an eigenvector of the first `rates` equations, and then its frequency.
PreciseSystem hopf_system(std::vector<Polynomial> equations, std::size_t rates) {
  const std::size_t re = equations.size() + 1;
  const std::size_t im = re + rates;
  const Polynomial frequency = Polynomial::variable(im + rates);
  for (std::size_t i = 0; i < rates; ++i) {
    equations.push_back(along_vector(equations[i], rates, re) + frequency * Polynomial::variable(im + i));
    equations.push_back(along_vector(equations[i], rates, im) - frequency * Polynomial::variable(re + i));
  }
  return PreciseSystem(std::move(equations));
}

std::size_t largest_entry(const dense::Vector& vector) {
  const auto size = [](double entry) { return std::abs(entry); };
  return static_cast<std::size_t>(std::ranges::max_element(vector, {}, size) - vector.begin());
}

/// Entries on which the vectors are independent, so that holding those makes them unique.
std::vector<std::size_t> pivot_entries(std::vector<dense::Vector> vectors) {
  std::vector<std::size_t> pivots;
  for (std::size_t k = 0; k < vectors.size(); ++k) {
    const std::size_t pivot = pivots.emplace_back(largest_entry(vectors[k]));
    for (std::size_t l = k + 1; l < vectors.size(); ++l)
      vectors[l] = dense::moved(vectors[l], -vectors[l][pivot] / vectors[k][pivot], vectors[k]);
  }
  return pivots;
}

}  // namespace

std::optional<Box> Examiner::polish(const PreciseSystem& equations, const Start& start) const {
  const std::size_t size = system_.equations().equations().size() + 1;
  std::optional<Box> place = equations.polish(start.values, start.sizes);
  if (!place) return std::nullopt;
  place->resize(size);
  const Vector point(start.values.begin(), start.values.begin() + std::ssize(*place));
  if (system_.distance(point, rounded(*place)) > tolerance::polishing_reach) return std::nullopt;
  // Where the equations are flat, or their roots are not isolated, another start comes to rest elsewhere.
  const std::optional<Box> again = equations.polish(start.values, start.sizes, -1);
  return again && boxes_overlap(*place, std::span(*again).first(size)) ? place : std::nullopt;
}

Landmark Examiner::landmark_of(const Box& place) const {
  const Ball& value = place[family_.unknowns()];
  return {rounded(place), tolerance::rounding * value.magnitude() + value.radius(), tolerance::rounding};
}

Landmark Examiner::degenerate_landmark(const Vector& point, double spread) const {
  return {point, spread + tolerance::degenerate_value * system_.parameter_size(system_.parameter(point)),
          tolerance::degenerate_state};
}

const PreciseSystem& Examiner::fold_equations() {
  return fold_ ? *fold_ : fold_.emplace(fold_system(system_.equations().equations()));
}

Examiner::Start Examiner::fold_start(const Vector& point) const {
  const Vector sizes = system_.sizes(point);
  const Vector null = system_.weakest_direction(point);
  Vector relative;
  std::ranges::transform(null, sizes, std::back_inserter(relative), std::divides());
  const std::size_t held = largest_entry(relative);
  Start start{point, sizes};
  for (std::size_t j = 0; j < null.size(); ++j)
    start.append(null[j], j == held || j == family_.unknowns() ? 0 : sizes[j]);
  return start;
}

std::optional<Landmark> Examiner::nearest_singular_state(const Vector& point) {
  const Start start = fold_start(point);
  std::vector<Landmark> found;
  for (const double side : {1, -1}) {
    const std::optional<Box> place = fold_equations().approach(start.values, start.sizes, side);
    if (!place) continue;
    Vector state;
    for (std::size_t j = 0; j < point.size(); ++j) state.push_back((*place)[j].approximation().real());
    found.push_back(degenerate_landmark(state, (*place)[family_.unknowns()].radius()));
  }
  if (found.empty()) return std::nullopt;
  // Where the equations are flat to rounding, the two come to rest apart.
  const double value = system_.parameter(found[0].point);
  found[0].parameter_error += found.size() == 2
                                  ? 2 * std::abs(system_.parameter(found[1].point) - value)
                                  : tolerance::approaching_offset * system_.parameter_size(value);
  return found[0];
}

std::optional<Sighting> Examiner::as_fold(const Vector& point) {
  const std::vector<Polynomial>& equations = system_.equations().equations();
  const std::optional<Box> place = polish(fold_equations(), fold_start(point));
  if (!place) return std::nullopt;
  const LocalForm form(equations, *place, family_.unknowns());
  if (form.corank() != 0 || form.nullity() != 1 || !form.multiplicity(2)) return std::nullopt;
  return Sighting{landmark_of(*place), {EventKind::fold, {}}};
}

std::optional<Sighting> Examiner::as_branch_point(const Vector& point, std::span<const Vector> left_null) {
  const std::vector<Polynomial>& equations = system_.equations().equations();
  const std::size_t corank = left_null.size();
  if (!branch_points_.contains(corank))
    branch_points_.emplace(corank, branch_point_system(equations, corank));
  const Vector magnitudes = system_.equations().floats().magnitudes(point, system_.sizes(point));
  const std::vector<std::size_t> held = pivot_entries({left_null.begin(), left_null.end()});
  Start start{point, system_.sizes(point)};
  for (const Vector& left : left_null) {
    for (std::size_t i = 0; i < equations.size(); ++i)
      start.append(left[i] / magnitudes[i], std::ranges::count(held, i) > 0 ? 0 : 1 / magnitudes[i]);
  }
  const std::optional<Box> place = polish(branch_points_.at(corank), start);
  if (!place) return std::nullopt;
  const LocalForm form(equations, *place, family_.unknowns());
  // On a surface of states, or where the corank is higher, these equations have no isolated root.
  if (form.corank() != corank || (corank == 1 && form.node_sign() <= 0)) return std::nullopt;

  Sighting found{landmark_of(*place), other_event("several eigenvalues vanish together")};
  const auto drifts = [&](const auto& direction) {
    return !std::ranges::all_of(std::span(direction.second).subspan(family_.unknowns() + 1),
                                &Ball::contains_zero);
  };
  // Where a family has shrunk to a point, any speed fits it, whether its states drift or not.
  const bool has_shrunk = std::ranges::any_of(system_.slice().pivots, [&](const RotatingPair& pivot) {
    return (*place)[pivot.cosine].contains_zero();
  });
  if (!family_.travelling() && !has_shrunk && std::ranges::any_of(form.null_directions(), drifts)) {
    found.naming = other_event("the states that are born drift");
  } else if (form.nullity() == 1) {
    const std::optional<std::size_t> multiplicity = form.multiplicity(tolerance::highest_order);
    found.naming = multiplicity ? form.name_crossing(*multiplicity)
                                : other_event("the states at this value do not seem to be isolated");
    if (multiplicity) found.tangents = form.tangents();
  } else {
    if (form.nullity() == corank && bears_family(form, *place)) found.naming = {EventKind::pitchfork, {}};
    found.hides_branches = true;
  }
  return found;
}

/// Whether there are states in an arbitrary null direction and in its opposite, on one side of the value.
bool Examiner::bears_family(const LocalForm& form, const Box& place) const {
  std::vector<int> sides;
  for (const double amplitude : {tolerance::family_amplitude, -tolerance::family_amplitude}) {
    Vector guess = rounded(place);
    Vector sizes = system_.sizes(guess);
    for (const auto& [variable, direction] : form.null_directions()) {
      const Vector step = rounded(direction);
      const double share = 1 + std::sin(static_cast<double>(variable + 1)) / 2;
      guess = dense::moved(guess, amplitude * share / std::sqrt(system_.cosine(guess, step, step)), step);
      sizes[variable] = 0;
    }
    const std::optional<Box> state = system_.equations().polish(guess, sizes);
    sides.push_back(state ? sign_of((*state)[family_.unknowns()] - place[family_.unknowns()]) : 0);
  }
  return sides[0] * sides[1] > 0;
}

std::optional<Landmark> Examiner::bracket(const Vector& point, const Vector& heading,
                                          double frequency) const {
  const double length = std::sqrt(system_.cosine(point, heading, heading));
  for (double arc = tolerance::first_probe; arc < 10 * tolerance::longest_arc; arc *= 3) {
    double spread = 0;
    std::vector<Spectrum> spectra;
    for (const double side : {-arc, arc}) {
      const std::optional<Vector> probe =
          system_.correct(dense::moved(point, side / length, heading), heading);
      if (!probe) continue;
      spread = std::max(spread, std::abs(system_.parameter(*probe) - system_.parameter(point)));
      spectra.push_back(system_.spectrum(*probe));
    }
    if (spectra.size() < 2) continue;
    if (spectra[0].clearly_differs(spectra[1], frequency)) return degenerate_landmark(point, spread);
  }
  return std::nullopt;
}

std::optional<Sighting> Examiner::as_simple_event(const Vector& point, const Vector& heading) {
  const std::vector<Vector> left_null = system_.nearly_null(point, heading);
  for (std::size_t corank = left_null.size(); corank > 0; --corank) {
    if (std::optional<Sighting> found = as_branch_point(point, std::span(left_null).first(corank)))
      return found;
  }
  return as_fold(point);
}

std::optional<Sighting> Examiner::steady(const Vector& point, const Vector& heading, bool turns) {
  if (std::optional<Sighting> found = as_simple_event(point, heading)) return found;
  if (!turns && !bracket(point, heading, 0)) return std::nullopt;
  // A step may have passed from one branch to another that is close, well before they meet, if they ever do.
  const std::optional<Landmark> place = nearest_singular_state(point);
  if (!place) return std::nullopt;
  if (std::optional<Sighting> found = as_simple_event(place->point, heading)) return found;
  return Sighting{*place, other_event("it is too degenerate to be named in floating point"), false, {}, true};
}

std::optional<Sighting> Examiner::oscillatory(const Vector& point, const Vector& heading, double frequency) {
  const std::size_t count = family_.unknowns();
  if (!hopf_) hopf_ = hopf_system(system_.equations().equations(), count);
  const Vector scales = system_.sizes(point);
  const Matrix<double> jacobian = system_.equations().floats().at(point).jacobian;
  Matrix<double> shifted(2 * count, 2 * count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < count; ++j)
      shifted(i, j) = shifted(count + i, count + j) = jacobian(i, j) * scales[j] / scales[i];
    shifted(i, count + i) = frequency;
    shifted(count + i, i) = -frequency;
  }
  const Vector entries = dense::singular_triples(shifted)[0].right;
  const std::size_t held = largest_entry(entries) % count;
  Start start{point, scales};
  for (std::size_t j = 0; j < 2 * count; ++j)
    start.append(entries[j] * scales[j % count], j % count == held ? 0 : scales[j % count]);
  start.append(frequency, frequency);
  if (const std::optional<Box> place = polish(*hopf_, start))
    return Sighting{landmark_of(*place), {EventKind::hopf, {}}, true};
  const std::optional<Landmark> rough = bracket(point, heading, frequency);
  if (!rough) return std::nullopt;
  return Sighting{*rough, {EventKind::hopf, {}}, true};
}

}  // namespace triad
