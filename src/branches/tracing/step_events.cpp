#include "branches/tracing/step_events.hpp"

#include "nonlinear/stability.hpp"
#include "results/values.hpp"

namespace triad {
namespace {

using lapack::Vector;

/// A branch needs a spectrum at each step, so the leading ones must do from a smaller size on.
constexpr std::size_t most_with_whole_spectra = 700;
/// Events are taken for one within this share of a step.
constexpr double same_share = 1e-3;
/// Rounding alone parts the branches of a pitchfork by 1e-5 or more. Beyond this they may truly be apart.
constexpr double widest_gap = 5e-4;

constexpr const char* several_vanish = "several eigenvalues vanish together";

double slope_at(const newton::Station& station) {
  return station.tangent.back();
}

bool head_alike(const newton::Station& a, const newton::Station& b) {
  return (slope_at(a) > 0) == (slope_at(b) > 0);
}

/// Of a matrix with one eigenvalue near zero, by inverse iteration. The shift keeps it regular.
std::optional<Vector> null_vector(lapack::Dense matrix) {
  const double shift = 1e-14 * lapack::norm(lapack::entries(matrix)) + 1e-100;
  Vector direction;
  for (std::size_t j = 0; j < matrix.rows(); ++j) {
    matrix(j, j) += shift;
    direction.push_back(std::sin(static_cast<double>(j * j + 1)));
  }
  const std::optional<lapack::Factors> factors = lapack::Factors::of(std::move(matrix));
  for (int step = 0; factors && step < 4; ++step) {
    direction = factors->solve(std::move(direction));
    direction = lapack::scaled(direction, 1 / lapack::norm(direction));
  }
  return factors ? std::optional(direction) : std::nullopt;
}

/// Away from any branch of more symmetry, by whether the unstable directions change by an odd number.
Naming name_turn(const Post& from, const newton::Arc::Zero& turn, const Post& to, bool is_odd) {
  const double swing = std::max(std::abs(from.station.parameter() - turn.parameter),
                                std::abs(to.station.parameter() - turn.parameter));
  if (swing <= turn.uncertainty) return other_event("the branch is too steep to tell whether it turns back");
  return is_odd ? Naming{EventKind::fold, {}}
                : other_event("the branch turns back, and no single eigenvalue passes zero");
}

}  // namespace

std::size_t Post::unstable() const {
  return static_cast<std::size_t>(std::ranges::count_if(eigenvalues, is_unstable));
}

double Post::modulus(std::size_t rank) const {
  Vector moduli(rank + 1, std::numeric_limits<double>::infinity());
  for (const std::complex<double> value : eigenvalues) moduli.push_back(std::abs(value));
  std::ranges::sort(moduli);
  return moduli[rank];
}

StepExaminer::StepExaminer(const ParameterFamily& family, const FloatingModel& model, const System& rates,
                           const LastingSymmetries& symmetries, newton::Arc arc, const Budget& budget)
    : family_(family),
      model_(model),
      rates_(rates),
      symmetries_(symmetries),
      arc_(std::move(arc)),
      budget_(budget) {}

/// Without the zero eigenvalues of translations, which would blur one that crosses beside them.
lapack::Dense StepExaminer::jacobian_at(const newton::Station& station) const {
  Linearisation here = MovingFrame(rates_, symmetries_.rotations(), model_.metric()).at(station.point);
  lapack::Dense square(model_.size(), model_.size());
  for (std::size_t i = 0; i < model_.size(); ++i)
    std::copy_n(&here.jacobian(i, 0), model_.size(), &square(i, 0));
  return model_.metric().balanced(std::move(square));
}

Post StepExaminer::post_at(newton::Station station) const {
  const lapack::Dense jacobian = jacobian_at(station);
  return {std::move(station), eigenvalues_of(jacobian, most_with_whole_spectra, budget_)};
}

void StepExaminer::add_event(const Zero& zero, Naming naming, StepEvents& found) const {
  const double scale = arc_.pace().parameter_size(zero.parameter);
  // Where branches cross without a symmetry, rounding moves the crossing by its own square root.
  double uncertainty =
      std::max(zero.uncertainty,
               naming.kind == EventKind::other || naming.kind == EventKind::transcritical ? 1e-6 * scale : 0);
  if (zero.gap > widest_gap) {
    found.is_blurred = true;
    naming = other_event("it could not be located closely, and the branch may be another beyond it");
    uncertainty = std::max(uncertainty, arc_.pace().longest * scale);
  }
  found.events.push_back(
      {floating_value(zero.parameter),
       naming.kind,
       {},
       {family_.measure(std::span(zero.station.point).first(model_.size()), zero.parameter)},
       std::move(naming.reason),
       uncertainty});
}

/// Whether the equation along the left null vector has a term in the square of the amplitude, which clearly
/// outweighs the odd terms and rounding. Then the other branch passes through too.
bool StepExaminer::has_quadratic_term(const Vector& point, const Vector& direction,
                                      const Vector& left_null) const {
  const MovingFrame equations(rates_, symmetries_.rotations(), model_.metric());
  const auto reduced = [&](double amplitude) {
    const Vector values =
        equations.values(lapack::moved(point, amplitude / arc_.length(direction, point), direction));
    return lapack::dot(left_null, values);
  };
  const double centre = reduced(0);
  const auto even_part = [&](double amplitude) {
    return reduced(amplitude) + reduced(-amplitude) - 2 * centre;
  };
  constexpr double amplitude = 4e-3;
  const double even = even_part(amplitude);
  return std::abs(even) > 2 * std::abs(reduced(amplitude) - reduced(-amplitude)) &&
         std::abs(even - 4 * even_part(amplitude / 2)) < std::abs(even) / 100;
}

/// Where one real eigenvalue passes zero and the branch goes on.
Naming StepExaminer::name_branching(const Zero& zero) const {
  const std::string no_symmetry = "a real eigenvalue passes zero, and no symmetry shows what is born";
  const Vector& point = zero.station.point;
  const Vector& weights = model_.metric().weights;
  const lapack::Dense jacobian = jacobian_at(zero.station);
  std::optional<Vector> right = null_vector(jacobian);
  if (!right) return other_event(no_symmetry);
  Vector& direction = *right;
  std::ranges::transform(direction, weights, direction.begin(), std::divides());
  direction.push_back(0);
  if (!symmetries_.reverse(direction, point)) {
    std::optional<Vector> left = null_vector(lapack::transposed(jacobian));
    if (left) std::ranges::transform(*left, weights, left->begin(), std::multiplies());
    return left && has_quadratic_term(point, direction, *left) ? Naming{EventKind::transcritical, {}}
                                                               : other_event(no_symmetry);
  }
  // A mode that has no nonlinear terms of its own has any amplitude at this one value.
  const std::optional<newton::Station> born = newton::Arc(arc_).settle(
      lapack::moved(point, 0.01 / arc_.length(direction, point), direction), direction);
  if (born && std::abs(born->parameter() - zero.parameter) <= zero.uncertainty)
    return other_event("the states at this value do not seem to be isolated");
  return {EventKind::pitchfork, {}};
}

/// The real part of the eigenvalue of each rank from the right is continuous, so none has to be tracked.
void StepExaminer::add_crossings(const Post& from, const Post& to, std::optional<double> turn_share,
                                 StepEvents& found) const {
  const std::size_t last = std::max(from.unstable(), to.unstable());
  for (std::size_t rank = std::min(from.unstable(), to.unstable()); rank < last;) {
    const auto growth = [&](const Post& post) {
      return growth_beyond_rounding(post.eigenvalues[std::min(rank, post.eigenvalues.size() - 1)]);
    };
    // On the other side, a pair may lie on the axis.
    Post unstable_side = growth(to) > 0 ? to : from;
    const auto indicator = [&](const newton::Station& station) {
      const Post post = post_at(station);
      if (growth(post) > 0) unstable_side = post;
      return growth(post);
    };
    const Zero zero = newton::Arc(arc_).locate(from.station, to.station, indicator, growth(from), growth(to));
    // Those that cross with it.
    const std::span<const std::complex<double>> rest =
        std::span(unstable_side.eigenvalues).subspan(std::min(rank, unstable_side.eigenvalues.size() - 1));
    const double blur = same_share * std::abs(growth(from) - growth(to));
    const auto together = static_cast<std::size_t>(std::ranges::count_if(
        rest, [&](std::complex<double> value) { return std::abs(value.real() - rest[0].real()) <= blur; }));
    rank += together;
    if (std::abs(rest[0].imag()) > blur) {
      if (model_.has_dynamics()) add_event(zero, {EventKind::hopf, {}}, found);
    } else if (together > 1) {
      add_event(zero, other_event(several_vanish), found);
    } else if (!turn_share || std::abs(*turn_share - zero.share) > same_share) {
      add_event(zero, name_branching(zero), found);
    }
  }
}

/// Close to a turn, on one side of it. The corrector can fail there, and then the end of the step must do.
StepExaminer::Probe StepExaminer::beside(const Zero& turn, const Post& from, const Post& to,
                                         bool later) const {
  const Post& end = later ? to : from;
  for (const double gap : {0.02, 0.15}) {
    const double share = turn.share + (later ? gap : -gap);
    if (share <= 0 || share >= 1) break;
    const std::optional<newton::Station> station = newton::Arc(arc_).between(from.station, to.station, share);
    if (station && head_alike(*station, end.station)) return {post_at(*station), share};
  }
  return {end, later ? 1.0 : 0.0};
}

/// Nothing if the turn is not seen to lie on a branch of more symmetry.
std::optional<Naming> StepExaminer::name_joint(const newton::Station& from, const Zero& turn,
                                               const newton::Station& to) const {
  const newton::Metric& metric = model_.metric();
  const auto drift_at = [&](const newton::Station& station) {
    const std::array<double, 4> drift =
        symmetries_.rotations().drift(rates_, station.point, metric).value_or(std::array<double, 4>{});
    return Vector(drift.begin(), drift.end());
  };
  // The amplitude of a travelling wave passes zero if its rates change sign and its speed does not.
  if (lapack::dot(drift_at(from), drift_at(to)) > 0 &&
      metric.dot(rates_.values(from.point), rates_.values(to.point)) < 0) {
    const bool early = turn.share < 0.5;
    const Vector far = drift_at(early ? to : from);
    const std::optional<newton::Station> halfway =
        newton::Arc(arc_).between(from, to, (turn.share + (early ? 1 : 0)) / 2);
    if (halfway && lapack::norm(lapack::moved(drift_at(*halfway), -1, far)) < lapack::norm(far) / 4)
      return Naming{EventKind::hopf, {}};
    return other_event("a travelling wave dies out, and its speed may vanish with it");
  }
  if (symmetries_.are_gained(from.point, turn.station.point, to.point))
    return Naming{EventKind::pitchfork, {}};
  return std::nullopt;
}

StepEvents StepExaminer::examine(const Post& from, const Post& to) const {
  StepEvents found;
  if (head_alike(from.station, to.station)) {
    add_crossings(from, to, std::nullopt, found);
    return found;
  }
  const Zero turn = newton::Arc(arc_).locate(from.station, to.station, slope_at, slope_at(from.station),
                                             slope_at(to.station));
  found.apex = turn.station;
  found.apex_uncertainty = turn.uncertainty;
  // Other eigenvalues may cross in the same step, so the turn is judged from close by.
  const Probe before = beside(turn, from, to, false);
  const Probe after = beside(turn, from, to, true);
  add_crossings(from, before.post, std::nullopt, found);
  const auto change =
      std::abs(static_cast<long>(before.post.unstable()) - static_cast<long>(after.post.unstable()));
  const std::optional<Naming> joint =
      change % 2 == 0 ? name_joint(from.station, turn, to.station) : std::nullopt;
  const bool is_multiple = post_at(turn.station).modulus(1) < std::max(from.modulus(1), to.modulus(1)) / 100;
  add_event(
      turn,
      is_multiple ? other_event(several_vanish) : joint.value_or(name_turn(from, turn, to, change % 2 == 1)),
      found);
  found.joins = joint.has_value();
  if (found.joins) return found;
  if (change > 1)
    add_crossings(before.post, after.post, (turn.share - before.share) / (after.share - before.share), found);
  add_crossings(after.post, to, std::nullopt, found);
  return found;
}

}  // namespace triad
