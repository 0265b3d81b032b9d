#include "spectral/profiles.hpp"

#include <algorithm>

#include "algebra/linear_algebra.hpp"

namespace triad {
namespace {

using Values = std::vector<Gaussian>;

/// What a term, without its coefficient, makes of the family's polynomial of degree n.
Rational value_in(const ProfileConditions::Term& term, const OrthogonalFamily& family, long n) {
  if (term.place == PlaceInY::mean && family.lambda() == 0) return n % 2 == 0 ? fraction(1, 1 - n * n) : 0;
  if (term.place == PlaceInY::mean || term.place == PlaceInY::weighted_mean) return n == 0 ? 1 : 0;
  const auto order = static_cast<long>(term.order);
  Rational value = family.at_wall(static_cast<std::size_t>(n));
  for (long k = 0; k < order; ++k)
    value *= (n - k) * (n + k + 2 * family.lambda()) / (2 * k + 1 + 2 * family.lambda());
  return term.place == PlaceInY::lower && (n + order) % 2 == 1 ? Rational(-value) : value;
}

/// One of the family's polynomials in one of the profiles, with its values in the conditions.
struct Coordinate {
  std::size_t profile;
  std::size_t degree;
  Values values;
  /// The conjugates of those, over its squared norm.
  Values duals;
};

/// By degree. Profiles that are at most linear come first, so that they alone meet what they can.
std::vector<Coordinate> coordinates_of(const ProfileConditions& conditions, const OrthogonalFamily& family) {
  std::vector<Coordinate> coordinates;
  for (std::size_t profile = 0; profile < conditions.degrees.size(); ++profile) {
    for (std::size_t n = 0; n <= conditions.degrees[profile]; ++n) {
      Coordinate& own = coordinates.emplace_back(Coordinate{profile, n, {}, {}});
      const Gaussian norm = family.squared_norm(n);
      for (const std::vector<ProfileConditions::Term>& sum : conditions.sums) {
        Gaussian& value = own.values.emplace_back();
        for (const ProfileConditions::Term& term : sum) {
          if (term.profile == profile)
            value += term.coefficient * value_in(term, family, static_cast<long>(n));
        }
        own.duals.push_back(value.conjugate() / norm);
      }
    }
  }
  std::ranges::stable_sort(coordinates, {}, [&](const Coordinate& own) {
    return std::pair(conditions.degrees[own.profile] > 1, own.degree);
  });
  return coordinates;
}

/// One solution of the system whose right side is the last column.
std::optional<Values> solution_of(Matrix<Gaussian> system) {
  const std::size_t last = system.columns() - 1;
  const std::vector<std::size_t> pivots = reduce_rows(system);
  if (!pivots.empty() && pivots.back() == last) return std::nullopt;
  Values solution(last);
  for (std::size_t row = 0; row < pivots.size(); ++row) solution[pivots[row]] = system(row, last);
  return solution;
}

bool vanishes(const Series& series) {
  return std::ranges::all_of(series, [](const Rational& coefficient) { return coefficient == 0; });
}

}  // namespace

Profiles::Profiles(OrthogonalFamily family, std::size_t degree, std::size_t powers)
    : family_(std::move(family)), degree_(degree) {
  for (Series power{1}; size() < powers; power.insert(power.begin(), 0)) add(family_.from_powers(power));
}

Profiles::Id Profiles::add(Series series) {
  series.resize(std::max(series.size(), degree_ + 1));
  while (norms_.size() < series.size()) norms_.push_back(family_.squared_norm(norms_.size()));
  Profile& profile = profiles_.emplace_back();
  profile.functional.resize(series.size());
  std::array<bool, 2> has_degrees{};
  for (std::size_t n = 0; n < series.size(); ++n) {
    if (series[n] == 0) continue;
    profile.functional[n] = series[n] * norms_[n];
    profile.degree = n;
    has_degrees.at(n % 2) = true;
  }
  profile.has_parity = !(has_degrees[0] && has_degrees[1]);
  profile.series = std::move(series);
  return size() - 1;
}

Series Profiles::slope(const Series& series) const {
  const Rational& lambda = family_.lambda();
  Series slope(series.size());
  std::array<Rational, 2> sums;
  for (std::size_t n = series.size(); n-- > 1;) {
    Rational& sum = sums.at(n % 2);
    if (series[n] != 0) sum += lambda == 0 ? Rational(n * series[n]) : series[n];
    if (sum != 0) slope[n - 1] = sum * (lambda != 0 ? Rational(2 * (lambda + (n - 1))) : n == 1 ? 1 : 2);
  }
  return slope;
}

std::optional<Profiles::Id> Profiles::derivative(Id id, std::size_t order) {
  if (order > degree_of(id)) return std::nullopt;
  for (; order > 0; --order) {
    std::optional<Id>& known = profiles_[id].derivative;
    if (!known) known = add(slope(series(id)));
    id = *known;
  }
  return id;
}

std::optional<Profiles::Id> Profiles::weighted_slope(Id id) {
  std::optional<Id>& known = profiles_[id].weighted_slope;
  if (known) return known;
  const Rational exponent = 2 * family_.lambda() - 1;
  if (exponent == 0) return known = derivative(id, 1);
  const std::optional<Series> layer = family_.over_weight_factor(series(id));
  if (!layer) return std::nullopt;
  Series sum = slope(series(id));
  for (std::size_t n = 0; n < sum.size(); ++n) sum[n] -= exponent * (*layer)[n];
  return known = add(std::move(sum));
}

const std::vector<Profiles::Member>& Profiles::solutions(const ProfileConditions& conditions) {
  for (const auto& [solved, members] : solved_) {
    if (solved == conditions) return members;
  }
  return solved_.emplace_back(conditions, solve(conditions)).second;
}

// Each coordinate is joined by the shortest sum of earlier ones that makes it meet the conditions. That sum
// is orthogonal to all earlier members, and needs only the Gram matrix of the conditions.
std::vector<Profiles::Member> Profiles::solve(const ProfileConditions& conditions) {
  const std::vector<Coordinate> coordinates = coordinates_of(conditions, family_);
  const std::size_t count = conditions.sums.size();
  Matrix<Gaussian> gram(count, count + 1);
  std::vector<Member> members;
  for (const Coordinate& own : coordinates) {
    for (std::size_t i = 0; i < count; ++i) gram(i, count) = -own.values[i];
    const std::optional<Values> weights = solution_of(gram);
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) gram(i, j) += own.values[i] * own.duals[j];
    }
    if (!weights) continue;
    std::vector<std::array<Series, 2>> parts;
    for (const std::size_t degree : conditions.degrees)
      parts.push_back({Series(degree + 1), Series(degree + 1)});
    parts[own.profile][0][own.degree] = 1;
    for (const Coordinate* earlier = coordinates.data(); earlier != &own; ++earlier) {
      Gaussian share;
      for (std::size_t i = 0; i < count; ++i) share += earlier->duals[i] * (*weights)[i];
      parts[earlier->profile][0][earlier->degree] = share.re();
      parts[earlier->profile][1][earlier->degree] = share.im();
    }
    Member& member = members.emplace_back(Member{own.profile, own.degree, {}});
    const auto added = [&](Series& part) {
      return vanishes(part) ? std::nullopt : std::optional(add(std::move(part)));
    };
    for (auto& [real, imaginary] : parts) member.parts.push_back({added(real), added(imaginary)});
  }
  return members;
}

}  // namespace triad
