#include "analysis/branches/following/step_events.hpp"

#include "analysis/results/spectrum.hpp"
#include "analysis/results/values.hpp"

namespace triad {
namespace {

using lapack::Vector;

/// A branch needs a spectrum at each step, so the leading ones must do from a smaller size on.
constexpr std::size_t most_with_whole_spectra = 700;
/// Shares of a step: events are bracketed this closely, and are taken for one within the second.
constexpr double bracket_width = 1e-6;
constexpr double same_share = 1e-3;
constexpr double symmetric_within = 1e-5;

Vector state_at(const newton::Station& station) {
  return {station.point.begin(), station.point.end() - 1};
}

}  // namespace

std::size_t Post::unstable() const {
  return static_cast<std::size_t>(std::ranges::count_if(eigenvalues, is_unstable));
}

StepExaminer::StepExaminer(const ParameterFamily& family, const FloatingModel& model,
                           const FloatEquations& rates, newton::Arc arc, const Budget& budget)
    : family_(family),
      model_(model),
      rates_(rates),
      arc_(std::move(arc)),
      budget_(budget),
      symmetries_(symmetries_of(model, budget)) {}

lapack::Dense StepExaminer::comoving_jacobian(const newton::Station& station,
                                              std::size_t& translations) const {
  Linearisation here = rates_.at(station.point);
  translations = model_.rotations().balance(station.point, model_.metric(), here).tangents.size();
  lapack::Dense square(model_.size(), model_.size());
  for (std::size_t i = 0; i < model_.size(); ++i)
    std::copy_n(&here.jacobian(i, 0), model_.size(), &square(i, 0));
  return model_.metric().balanced(std::move(square));
}

Post StepExaminer::post_at(newton::Station station) const {
  std::size_t translations = 0;
  const lapack::Dense jacobian = comoving_jacobian(station, translations);
  Post post{std::move(station), eigenvalues_of(jacobian, most_with_whole_spectra, budget_)};
  for (; translations > 0; --translations)
    post.eigenvalues.erase(std::ranges::min_element(
        post.eigenvalues, {}, [](std::complex<double> value) { return std::norm(value); }));
  return post;
}

/// By the Illinois method, from the indicator's values of opposite signs at the two ends.
StepExaminer::Zero StepExaminer::locate(const Post& from, const Post& to, const Indicator& indicator,
                                        double first, double last) const {
  struct End {
    newton::Station station;
    double share;
    double value;
  };
  End older{from.station, 0, first};
  End newer{to.station, 1, last};
  double weight = 1;
  newton::Arc arc = arc_;
  for (int count = 0; count < 40 && std::abs(newer.share - older.share) > bracket_width; ++count) {
    const double secant = newer.value / (newer.value - weight * older.value);
    // Not onto the zero itself, where a branch may cross and the corrector fails.
    const double margin = bracket_width / 3 / std::abs(newer.share - older.share);
    const double share = std::lerp(newer.share, older.share, std::clamp(secant, margin, 1 - margin));
    std::optional<newton::Station> station = arc.between(from.station, to.station, share);
    if (!station) break;
    End next{*station, share, indicator(*station)};
    const bool crossed = (next.value > 0) != (newer.value > 0);
    if (crossed) older = std::move(newer);
    weight = crossed ? 1 : weight / 2;
    newer = std::move(next);
  }
  const double way = std::abs(newer.share - older.share) * arc.pace().longest *
                     std::max(std::abs(older.station.tangent.back()), std::abs(newer.station.tangent.back()));
  const double parameter = std::lerp(newer.station.parameter(), older.station.parameter(),
                                     newer.value / (newer.value - older.value));
  return {newer.station, newer.share, parameter,
          std::max(way, std::abs(newer.station.parameter() - older.station.parameter())) +
              10 * arc.pace().accuracy * arc.pace().parameter_size(parameter)};
}

Event StepExaminer::event_at(const Zero& zero, Naming naming) const {
  return {floating_value(zero.parameter),
          naming.kind,
          {},
          {family_.measure(state_at(zero.station), zero.parameter)},
          std::move(naming.reason),
          zero.uncertainty};
}

double StepExaminer::asymmetry(const StateSymmetry& symmetry, const newton::Station& station) const {
  return model_.metric().distance(station.point, symmetry.image(station.point));
}

/// Whether a symmetry of the state reverses the direction that is about to lose or gain stability.
bool StepExaminer::breaks_symmetry(const newton::Station& station) const {
  std::size_t translations = 0;
  const std::optional<lapack::Factors> factors =
      lapack::Factors::of(comoving_jacobian(station, translations));
  if (!factors || translations > 0) return false;
  Vector direction;
  for (std::size_t j = 0; j < model_.size(); ++j)
    direction.push_back(std::sin(static_cast<double>(j * j + 1)));
  for (int step = 0; step < 4; ++step)
    direction = factors->solve(lapack::scaled(direction, 1 / lapack::norm(direction)));
  return std::ranges::any_of(symmetries_, [&](const StateSymmetry& symmetry) {
    return asymmetry(symmetry, station) < symmetric_within &&
           lapack::norm(lapack::moved(direction, 1, symmetry.image(direction))) <
               1e-3 * lapack::norm(direction);
  });
}

/// The real part of the eigenvalue of each rank from the right is continuous, so none has to be tracked.
void StepExaminer::add_crossings(const Post& from, const Post& to, std::optional<double> fold_share,
                                 std::vector<Event>& events) const {
  const std::size_t last = std::max(from.unstable(), to.unstable());
  for (std::size_t rank = std::min(from.unstable(), to.unstable()); rank < last;) {
    Post latest = to;
    const auto growth = [&](const Post& post) {
      return rank < post.eigenvalues.size() ? post.eigenvalues[rank].real() : post.eigenvalues.back().real();
    };
    const Zero zero = locate(
        from, to, [&](const newton::Station& station) { return growth(latest = post_at(station)); },
        growth(from), growth(to));
    // Those that cross with it.
    const std::span<const std::complex<double>> rest =
        std::span(latest.eigenvalues).subspan(std::min(rank, latest.eigenvalues.size() - 1));
    const double blur = same_share * std::abs(growth(from) - growth(to));
    const auto together = static_cast<std::size_t>(std::ranges::count_if(
        rest, [&](std::complex<double> value) { return std::abs(value.real() - rest[0].real()) <= blur; }));
    rank += together;
    if (std::abs(rest[0].imag()) > blur) {
      if (model_.has_dynamics()) events.push_back(event_at(zero, {EventKind::hopf, {}}));
    } else if (together > 1) {
      events.push_back(event_at(zero, other_event("several eigenvalues vanish together")));
    } else if (!fold_share || std::abs(*fold_share - zero.share) > same_share) {
      events.push_back(event_at(
          zero, breaks_symmetry(zero.station)
                    ? Naming{EventKind::pitchfork, {}}
                    : other_event("a real eigenvalue passes zero, and no symmetry shows what is born")));
    }
  }
}

StepEvents StepExaminer::examine(const Post& from, const Post& to) const {
  StepEvents found;
  std::optional<double> fold_share;
  const std::size_t change =
      std::max(from.unstable(), to.unstable()) - std::min(from.unstable(), to.unstable());
  const auto slope = [](const newton::Station& station) { return station.tangent.back(); };
  if ((slope(from.station) > 0) != (slope(to.station) > 0)) {
    const Zero zero = locate(from, to, slope, slope(from.station), slope(to.station));
    found.apex = zero.station;
    found.apex_uncertainty = zero.uncertainty;
    // Past a joint, the branch is the mirror image of itself.
    const auto is_gained = [&](const StateSymmetry& symmetry) {
      const double apart = std::max(asymmetry(symmetry, from.station), asymmetry(symmetry, to.station));
      // The corrector may fail before it is close, so a step across the symmetric states counts too.
      const Vector before = lapack::moved(from.station.point, -1, symmetry.image(from.station.point));
      const Vector after = lapack::moved(to.station.point, -1, symmetry.image(to.station.point));
      const newton::Metric& metric = model_.metric();
      const bool crosses = change % 2 == 0 &&
                           metric.dot(before, after) < -0.999 * metric.length(before) * metric.length(after);
      return apart > symmetric_within && (crosses || asymmetry(symmetry, zero.station) < apart / 30);
    };
    const bool gains_symmetry = std::ranges::any_of(symmetries_, is_gained);
    found.joins = gains_symmetry || change % 2 == 0;
    found.events.push_back(event_at(
        zero, gains_symmetry ? Naming{EventKind::pitchfork, {}}
              : found.joins  ? other_event("the branch turns back, and no single eigenvalue passes zero")
                             : Naming{EventKind::fold, {}}));
    if (found.joins || change == 1) return found;
    fold_share = zero.share;
  }
  add_crossings(from, to, fold_share, found.events);
  return found;
}

}  // namespace triad
