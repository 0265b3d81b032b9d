#include <fmt/format.h>

#include "branches/tracing/step_events.hpp"
#include "branches/varying_rates.hpp"
#include "diagrams/event_list.hpp"
#include "expression/evaluator.hpp"
#include "models/saved_states.hpp"
#include "support/parallel.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

/// Events that cancel within one step are missed.
constexpr double longest_step = 0.04;
/// Longer steps than these are taken again, in eighths. For a blurred event, shorter ones would only slide
/// from one branch to the other where two truly cross.
constexpr double shortest_for_blur = 2e-3;
constexpr double shortest_for_bounce = 1e-5;
constexpr std::size_t most_steps_per_side = 2000;
constexpr double same_state = 1e-6;

/// The branches through states at one value of the parameter, each to both sides.
class BranchFollower {
 public:
  BranchFollower(const ParameterFamily& family, const FloatingModel& model, const Budget& budget,
                 Bifurcations& diagram)
      : family_(family),
        model_(model),
        budget_(budget),
        diagram_(diagram),
        low_(to_double(family.range().low)),
        high_(to_double(family.range().high)),
        rates_(varying_rates(family, budget)),
        symmetries_(family, model.metric(), budget),
        equations_(*rates_, symmetries_.rotations(), model.metric()),
        arc_(equations_, model.metric(),
             {[this](double value) { return parameter_size(value); }, longest_step, 1e-10, true}, budget),
        examiner_(family, model, *rates_, symmetries_, arc_, budget) {}

  /// Does nothing if a branch has passed through the point.
  void follow(const lapack::Vector& point) {
    if (std::ranges::any_of(passed_,
                            [&](const lapack::Vector& other) { return gap(other, point) < same_state; }))
      return;
    passed_.push_back(point);
    earlier_curves_ = curves();
    points_.clear();
    const auto motions = [&](const Rotations& rotations) {
      lapack::Vector rates(model_.size());
      return rotations.balance(point, model_.metric(), rates).tangents.size();
    };
    if (motions(model_.rotations()) > motions(symmetries_.rotations())) {
      throw InputError(
          fmt::format("only at {} = {:g} are the translates of this state states too, so no single "
                      "branch passes through it: start beside it",
                      family_.range().name, point.back()));
    }
    for (const double side : {-1, 1}) {
      const std::optional<newton::Station> start = arc_.start(point, side);
      if (!start)
        throw InputError("the state is singular, so no single branch passes through it: start beside it");
      std::ranges::reverse(points_);
      if (!follow_side(*start)) break;
    }
  }

  [[nodiscard]] std::vector<Event> events() const { return list_events(std::nullopt, events_, 0); }

  /// The branches, cut where they turn back.
  [[nodiscard]] std::vector<Curve> curves() const {
    std::vector<Curve> curves(1);
    for (const auto& [point, is_apex] : points_) {
      curves.back().push_back(point);
      if (is_apex) curves.push_back({point});
    }
    std::erase_if(curves, [](const Curve& curve) { return curve.size() < 2; });
    for (Curve& curve : curves) {
      if (curve.front().parameter > curve.back().parameter) std::ranges::reverse(curve);
      if (!curve.front().unstable) curve.front().unstable = curve[1].unstable;
      if (!curve.back().unstable) curve.back().unstable = curve[curve.size() - 2].unstable;
    }
    curves.insert(curves.begin(), earlier_curves_.begin(), earlier_curves_.end());
    return curves;
  }

 private:
  /// From the nearest translate of a point to a target.
  [[nodiscard]] double gap(const lapack::Vector& point, const lapack::Vector& target) const {
    return arc_.length(lapack::moved(symmetries_.aligned(point, target), -1, target), target);
  }

  [[nodiscard]] bool is_inside(double value) const { return value >= low_ && value <= high_; }

  [[nodiscard]] double parameter_size(double value) const {
    const double width = high_ - low_;
    return std::min(width, std::abs(value) + width / 20);
  }

  [[nodiscard]] CurvePoint drawn(const newton::Station& station, const Post* post) const {
    const double value = station.parameter();
    CurvePoint point{value, family_.measure(std::span(station.point).first(model_.size()), value), {}};
    if (post != nullptr && model_.has_dynamics()) point.unstable = post->unstable();
    point.measure_uncertainty = 1e-5 * std::abs(point.measure);
    return point;
  }

  [[nodiscard]] std::string place_of(const Post& post) const {
    return fmt::format("{} = {:.6g}", family_.range().name, post.station.parameter());
  }

  void warn(const std::string& cause, const Post& post) {
    const std::string warning = cause + " " + place_of(post);
    if (std::ranges::count(diagram_.warnings, warning) == 0) diagram_.warnings.push_back(warning);
  }

  enum class Outlook { open, ended, closed, stuck, running_away };

  /// Whether a large state has doubled while the parameter stood all but still. Further out, rounding would
  /// decide the signs of the slope and of the eigenvalues.
  bool runs_away(const newton::Station& next, const newton::Station& start) {
    const newton::Metric& metric = model_.metric();
    const double size = metric.size(next.point);
    const double growth = size / metric.size(milestone_);
    if (growth > 1 && growth < 2) return false;
    const double way = std::abs(next.parameter() - std::exchange(milestone_, next.point).back());
    const double usual = std::max(model_.sizes().most, metric.size(start.point));
    return size > 1e6 * usual ||
           (growth >= 2 && size > 10 * usual && way < 1e-4 * parameter_size(next.parameter()));
  }

  /// Where a step passes a value of the parameter.
  [[nodiscard]] newton::Station passage_in(const newton::Station& here, const newton::Station& next,
                                           double end) const {
    const auto excess = [&](const newton::Station& station) { return station.parameter() - end; };
    newton::Arc arc = arc_;
    newton::Station last = arc.locate(here, next, excess, excess(here), excess(next)).station;
    last.point.back() = end;
    // This fails if the state at the end is singular.
    if (const std::optional<newton::Station> exact = arc.start(last.point, last.tangent.back()))
      last = *exact;
    last.point.back() = end;
    return last;
  }

  /// Where a step passes through the start or a translate of it, if it does.
  [[nodiscard]] std::optional<newton::Station> return_in(const newton::Station& here,
                                                         const newton::Station& next,
                                                         const newton::Station& start) const {
    const auto lead = [&](const newton::Station& station) {
      return arc_.lead(start, symmetries_.aligned(station.point, start.point));
    };
    if (here.point == start.point || gap(here.point, start.point) > 3 * longest_step || lead(here) >= 0 ||
        lead(next) < 0)
      return std::nullopt;
    const newton::Station abreast =
        newton::Arc(arc_).locate(here, next, lead, lead(here), lead(next)).station;
    return gap(abreast.point, start.point) < same_state ? std::optional(abreast) : std::nullopt;
  }

  /// Adds the next station. A step out of the range, or past the start, is cut there.
  Outlook step(const newton::Station& start, std::vector<newton::Station>& stations) {
    const newton::Station here = stations.back();
    if (here.parameter() == (here.tangent.back() > 0 ? high_ : low_)) return Outlook::ended;
    const std::optional<newton::Station> next = arc_.advance(here);
    if (!next || ++steps_ > most_steps_per_side) return Outlook::stuck;
    if (!is_inside(next->parameter())) {
      stations.push_back(passage_in(here, *next, std::clamp(next->parameter(), low_, high_)));
      return Outlook::ended;
    }
    if (const std::optional<newton::Station> again = return_in(here, *next, start)) {
      stations.push_back(*again);
      return Outlook::closed;
    }
    if (runs_away(*next, start)) return Outlook::running_away;
    stations.push_back(*next);
    return Outlook::open;
  }

  /// Steps come one by one, and spectra several at a time. `last` moves on as far as the steps are kept.
  Outlook follow_stretch(const newton::Station& start, Post& last) {
    std::vector<newton::Station> stations{last.station};
    Outlook outlook = Outlook::open;
    while (outlook == Outlook::open && stations.size() <= 2 * budget_.jobs()) outlook = step(start, stations);
    std::vector<Post> posts{last};
    posts.resize(stations.size());
    std::vector<StepEvents> found(stations.size() - 1);
    std::vector<CurvePoint> reached(found.size());
    parallel_for(found.size(), budget_, [&](std::size_t k) {
      posts[k + 1] = examiner_.post_at(stations[k + 1]);
      reached[k] = drawn(stations[k + 1], &posts[k + 1]);
    });
    parallel_for(found.size(), budget_,
                 [&](std::size_t k) { found[k] = examiner_.examine(posts[k], posts[k + 1]); });
    for (std::size_t k = 0; k < found.size(); ++k) {
      const double length =
          arc_.length(lapack::moved(stations[k + 1].point, -1, last.station.point), last.station.point);
      // An eigenvalue that was due to pass zero and did not may belong to another branch now.
      const double way = std::abs(stations[k + 1].parameter() - last.station.parameter());
      const bool bounces = found[k].events.empty() && last.modulus(0) < decline_ * way;
      if ((found[k].is_blurred && length > shortest_for_blur) || (bounces && length > shortest_for_bounce)) {
        arc_.slow_down(length / 8, 12);
        milestone_ = last.station.point;
        return Outlook::open;
      }
      if (bounces) warn("the branch comes close to a singular state, and may be another beyond", last);
      keep(found[k]);
      const double own = start.parameter();
      if (last.station.parameter() != own &&
          (last.station.parameter() - own) * (stations[k + 1].parameter() - own) <= 0)
        passed_.push_back(passage_in(last.station, stations[k + 1], own).point);
      if (found[k].joins) return Outlook::ended;
      points_.emplace_back(reached[k], false);
      decline_ = found[k].events.empty() && way > 0 ? (last.modulus(0) - posts[k + 1].modulus(0)) / way : 0;
      last = posts[k + 1];
    }
    return outlook;
  }

  /// Returns false if the branch has closed on itself.
  bool follow_side(const newton::Station& start) {
    steps_ = 0;
    decline_ = 0;
    milestone_ = start.point;
    Post last = examiner_.post_at(start);
    if (points_.empty()) points_.emplace_back(drawn(start, &last), false);
    Outlook outlook = Outlook::open;
    while (outlook == Outlook::open) {
      outlook = follow_stretch(start, last);
      budget_.report(
          {"following the branch, at " + place_of(last) + ", steps", points_.size(), points_.size(), {}});
    }
    if (outlook == Outlook::stuck) warn("the branch could not be followed beyond", last);
    if (outlook == Outlook::running_away) warn("the state seems to run to infinity near", last);
    return outlook != Outlook::closed;
  }

  void keep(const StepEvents& found) {
    for (const Event& event : found.events) {
      if (is_inside(event.value.real())) events_.push_back({event});
    }
    if (found.apex)
      points_.emplace_back(drawn(*found.apex, nullptr), true).first.parameter_uncertainty =
          found.apex_uncertainty;
  }

  const ParameterFamily& family_;
  const FloatingModel& model_;
  const Budget& budget_;
  Bifurcations& diagram_;
  double low_;
  double high_;
  std::unique_ptr<const System> rates_;
  LastingSymmetries symmetries_;
  MovingFrame equations_;
  newton::Arc arc_;
  StepExaminer examiner_;
  /// In order along the branch, each with whether it turns there.
  std::vector<std::pair<CurvePoint, bool>> points_;
  std::vector<Curve> earlier_curves_;
  /// The states at the starting value that the branches have passed through.
  std::vector<lapack::Vector> passed_;
  std::vector<FollowedEvent> events_;
  std::size_t steps_ = 0;
  /// How fast the eigenvalue nearest zero came nearer in the last step. It is against the parameter, in which
  /// that is linear right up to a pitchfork.
  double decline_ = 0;
  /// The last point at which the state shrank, or had doubled.
  lapack::Vector milestone_;
};

/// A saved state at the problem's own value of the parameter, which follows the unknowns.
lapack::Vector starting_point(const ParameterFamily& family, const FloatingModel& model, SavedStates& saved,
                              std::size_t position, std::vector<std::string>& warnings) {
  const ParameterRange& range = family.range();
  const Rational value = Evaluator(family.symbolic().problem).rational(range.name, "the parameter");
  const std::string hint = fmt::format("--set {}=VALUE gives the value at which it was saved", range.name);
  if (value < range.low || value > range.high)
    throw InputError(fmt::format("the state is taken to be at {} = {:g}, which is outside the range; {}",
                                 range.name, to_double(value), hint));
  newton::Landing landing = saved.start_in(model, position, warnings);
  if (!landing.found())
    throw InputError(fmt::format("there is no state near the saved one at {} = {:g}; {}", range.name,
                                 to_double(value), hint));
  landing.point.push_back(to_double(value));
  return std::move(landing.point);
}

}  // namespace

Bifurcations follow_branch(const Problem& problem, const ParameterRange& range, const Result& saved,
                           std::size_t position, const SolveOptions& options) {
  return follow_branches(problem, range, saved, {&position, 1}, options);
}

Bifurcations follow_branches(const Problem& problem, const ParameterRange& range, const Result& saved,
                             std::span<const std::size_t> positions, const SolveOptions& options) {
  const lapack::OwnThreads own_threads;
  const Budget budget(options.limits);
  SavedStates states(restated(problem, {problem.parameter_name(range.name)}), saved, budget);
  for (const std::size_t position : positions) static_cast<void>(real_solution(saved, position));
  const ParameterFamily family(
      saved.unknowns.size() > unknown_names(problem).size() ? states.at_their_truncation() : problem, range,
      options.plotted, budget, LastingSymmetries::wants_equations);
  const FloatingModel model(family.symbolic().problem, budget);
  Bifurcations diagram = family.empty_diagram();
  diagram.followed_unknowns = model.size();
  std::vector<lapack::Vector> starts;
  for (const std::size_t position : positions)
    starts.push_back(starting_point(family, model, states, position, diagram.warnings));
  BranchFollower follower(family, model, budget, diagram);
  const auto finish = [&] {
    diagram.curves = follower.curves();
    diagram.events = follower.events();
    return diagram;
  };
  try {
    for (const lapack::Vector& start : starts) follower.follow(start);
  } catch (const LimitError& error) {
    diagram.stopped = true;
    diagram.warnings.emplace_back("the run stopped early: the events are those found so far");
    throw Stopped(error, finish());
  }
  return finish();
}

}  // namespace triad
