#include "branches/loci/special_points.hpp"

#include <algorithm>

#include "symmetry/hopf_form.hpp"

namespace triad {
namespace {

/// Tests that rest on differences have this error, as a share of their usual size. One that stays below it at
/// both ends of a step may vanish all along.
constexpr double difference_noise = 1e-6;

bool changes_sign(double first, double last, double noise) {
  return (first > 0) != (last > 0) && std::max(std::abs(first), std::abs(last)) > noise;
}

double second_slope(const ArcPoint& here) {
  return here.tangent[here.tangent.size() - 2];
}

}  // namespace

std::pair<double, double> SpecialFinder::cubic_at(const Vector& point) const {
  const double square = system_.squared_frequency(point);
  const std::optional<HopfForm> form =
      square > 0 && system_.multiplicity() == 1
          ? HopfForm::at(*model_.rates({point.back(), point[point.size() - 2]}), model_.group.rotations(),
                         model_.metric, system_.state_of(point), {0, std::sqrt(square)}, model_.budget)
          : std::nullopt;
  return form ? std::pair(form->cubic.real(), form->cubic_error) : std::pair(0.0, 1.0);
}

LocusSample SpecialFinder::sample(const ArcPoint& here) const {
  const bool has_dynamics = model_.free.symbolic().has_dynamics();
  LocusSample tested{{here, has_dynamics ? system_.spectrum(here.point) : Spectrum{{-1}}},
                     system_.degeneracies(here.point),
                     {}};
  if (!has_dynamics) tested.degeneracies.overlap = 0;
  if (const auto [cubic, error] = cubic_at(here.point); std::abs(cubic) > error) tested.cubic = cubic;
  return tested;
}

FoundSpecial SpecialFinder::special(SpecialKind kind, const Vector& point, double gap, double share) const {
  const Vector sizes = system_.metric().sizes(point);
  // Interpolation over a narrow gap is far better than the gap.
  share = std::max({share, system_.rules().steps.accuracy, gap > tolerance::same_state ? gap : 0});
  return {kind, point, {share * sizes.back(), share * sizes[sizes.size() - 2]}};
}

void SpecialFinder::add_bautin(const ArcPoint& from, double first, const ArcPoint& to, double last,
                               std::vector<FoundSpecial>& found) const {
  if (!changes_sign(first, last, 0) || first * last == 0) return;
  const Continuation::Zero zero = system_.curve().locate(
      from, to, [&](const ArcPoint& here) { return cubic_at(here.point).first; }, first, last);
  // It changes sign at a pole too.
  const auto [cubic, error] = cubic_at(zero.point);
  if (std::abs(cubic) > error + std::min(std::abs(first), std::abs(last)) / 100) return;
  const double slope = std::abs(last - first) / system_.metric().distance(from.point, to.point);
  found.push_back(special(SpecialKind::bautin, zero.estimate, zero.gap, error / slope));
}

/// The cubic term can have a pole where a real eigenvalue vanishes, so the step is parted there.
void SpecialFinder::add_bautins(const LocusSample& from, const LocusSample& to,
                                std::vector<FoundSpecial>& found) const {
  constexpr double margin = 0.01;
  std::vector<double> poles;
  const double length = system_.metric().distance(from.point, to.point);
  for (const FoundSpecial& other : found) {
    if (other.kind == SpecialKind::zero_hopf)
      poles.push_back(system_.metric().distance(from.point, other.point) / length);
  }
  std::ranges::sort(poles);
  const auto tested_at = [&](double share) {
    std::optional<ArcPoint> here =
        share > 0 && share < 1 ? system_.curve().between(from, to, share) : std::nullopt;
    const auto [cubic, error] = here ? cubic_at(here->point) : std::pair(0.0, 1.0);
    return std::pair<ArcPoint, double>(here.value_or(from), std::abs(cubic) > error ? cubic : 0);
  };
  // A sample may lie on the end of the locus, or too near a zero to have a sign.
  std::pair<ArcPoint, double> before =
      from.cubic ? std::pair<ArcPoint, double>(from, *from.cubic) : tested_at(margin);
  for (const double pole : poles) {
    const auto [end, last] = tested_at(pole - margin);
    add_bautin(before.first, before.second, end, last, found);
    before = tested_at(pole + margin);
  }
  if (before.second == 0) return;
  const auto [end, last] = to.cubic ? std::pair<ArcPoint, double>(to, *to.cubic) : tested_at(1 - margin);
  add_bautin(before.first, before.second, end, last, found);
}

void SpecialFinder::add_extremum(const ArcPoint& from, const ArcPoint& to,
                                 std::vector<FoundSpecial>& found) const {
  const double accuracy = system_.rules().steps.accuracy;
  const double noise = std::max(difference_noise, 1e3 * accuracy);
  if (!changes_sign(from.slope(), to.slope(), noise * system_.metric().parameter_size(to.parameter())))
    return;
  const Continuation::Zero zero =
      system_.curve().locate(from, to, &ArcPoint::slope, from.slope(), to.slope());
  // At a cusp both parameters stand still.
  if (std::abs(second_slope(zero)) <
      1e-3 * std::max(std::abs(second_slope(from)), std::abs(second_slope(to))))
    return;
  FoundSpecial& extremum = found.emplace_back(special(SpecialKind::extremum, zero.estimate, 0));
  extremum.uncertainties[0] = std::max(extremum.uncertainties[0], zero.uncertainty);
  extremum.uncertainties[1] = special(SpecialKind::extremum, zero.estimate, zero.gap, noise).uncertainties[1];
}

std::vector<FoundSpecial> SpecialFinder::between(const LocusSample& from, const LocusSample& to) const {
  std::vector<FoundSpecial> found;
  const bool is_hopf = system_.kind() == EventKind::hopf;
  for (const BranchEvent& event : find_events(system_, from, to, false).events)
    found.push_back(special(is_hopf && event.oscillatory ? SpecialKind::double_hopf : SpecialKind::zero_hopf,
                            event.place.point, event.place.state_error));
  if (is_hopf && system_.multiplicity() == 1) add_bautins(from, to, found);

  using Tests = LocusSystem::Degeneracies;
  for (const auto& [kind, test] :
       {std::pair(SpecialKind::cusp, &Tests::quadratic), {SpecialKind::bogdanov_takens, &Tests::overlap}}) {
    const double first = from.degeneracies.*test;
    const double last = to.degeneracies.*test;
    if (!changes_sign(first, last, difference_noise)) continue;
    const auto value = [&, member = test](const ArcPoint& here) {
      return system_.degeneracies(here.point).*member;
    };
    const Continuation::Zero zero = system_.curve().locate(from, to, value, first, last);
    found.push_back(special(kind, zero.estimate, zero.gap));
  }
  add_extremum(from, to, found);
  std::ranges::sort(
      found, {}, [&](const FoundSpecial& one) { return system_.metric().distance(from.point, one.point); });
  return found;
}

std::optional<LocusStart> SpecialFinder::crossing_locus(const FoundSpecial& found) const {
  const bool is_double_zero = found.kind == SpecialKind::bogdanov_takens;
  if (!is_double_zero && found.kind != SpecialKind::zero_hopf && found.kind != SpecialKind::double_hopf)
    return std::nullopt;
  const Vector& point = found.point;
  LocusStart start{EventKind::hopf,
                   system_.state_of(point),
                   {point.back(), point[point.size() - 2]},
                   {0, system_.multiplicity(), system_.rate()}};
  const Eigenvalues others = system_.spectrum(point).values;
  if (system_.kind() != EventKind::hopf || found.kind == SpecialKind::double_hopf) {
    if (is_double_zero) return start;
    const std::vector<CriticalMode> modes = oscillating_modes(others);
    if (!modes.empty()) start.mode = modes[0];
    return modes.empty() ? std::nullopt : std::optional(start);
  }
  if (!is_double_zero) start.mode.count = steady_mode(others).count;
  const std::vector<Vector> null =
      null_space(system_.jacobian(point), start.mode.count, {tolerance::krylov_tangent, {}, model_.budget});
  if (null.empty()) return std::nullopt;
  const bool breaks_symmetry = Isotropy(model_.group, start.state, tolerance::symmetric_within)
                                   .moves(null[0].cwiseQuotient(model_.metric.weights));
  start.kind = breaks_symmetry ? EventKind::pitchfork : EventKind::fold;
  return start;
}

}  // namespace triad
