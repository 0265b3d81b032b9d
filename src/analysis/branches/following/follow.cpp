#include <fmt/format.h>

#include "analysis/branches/following/step_events.hpp"
#include "analysis/branches/following/varying_rates.hpp"
#include "analysis/floating/homotopy.hpp"
#include "analysis/floating/ladder.hpp"
#include "analysis/floating/saved_state.hpp"
#include "expression/evaluator.hpp"
#include "support/parallel.hpp"
#include "triad/equations.hpp"

namespace triad {
namespace {

/// Events that cancel within one step are missed.
constexpr double longest_step = 0.04;
constexpr std::size_t most_steps_per_side = 2000;

/// One branch, to both sides of a state.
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
        equations_(*rates_, model.rotations(), model.metric()),
        arc_(equations_, model.metric(),
             {[width = high_ - low_](double value) { return std::min(width, std::abs(value) + width / 20); },
              longest_step, 1e-10},
             budget),
        examiner_(family, model, *rates_, arc_, budget) {}

  void follow(const lapack::Vector& point) {
    for (const double side : {-1, 1}) {
      const std::optional<newton::Station> start = arc_.start(point, side);
      if (!start)
        throw InputError("the state is singular, so no single branch passes through it: start beside it");
      std::ranges::reverse(points_);
      if (!follow_side(*start)) break;
    }
  }

  /// The branch, cut where it turns back.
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
    return curves;
  }

 private:
  [[nodiscard]] bool is_inside(double value) const { return value >= low_ && value <= high_; }

  [[nodiscard]] CurvePoint drawn(const newton::Station& station, const Post* post) const {
    const double value = station.parameter();
    CurvePoint point{value, family_.measure(std::span(station.point).first(model_.size()), value), {}};
    if (post != nullptr && model_.has_dynamics()) point.unstable = post->unstable();
    point.measure_uncertainty = 1e-5 * std::abs(point.measure);
    return point;
  }

  enum class Outlook { open, ended, closed };

  /// Adds the next station. A step out of the range, or past the start, is cut there.
  Outlook step(const newton::Station& start, std::vector<newton::Station>& stations) {
    const newton::Station here = stations.back();
    const std::optional<newton::Station> next = arc_.advance(here);
    if (!next || ++steps_ > most_steps_per_side ||
        model_.metric().size(next->point) > 1e6 * model_.metric().size(start.point)) {
      diagram_.warnings.push_back(fmt::format("the branch could not be followed beyond {} = {:.6g}",
                                              family_.range().name, here.parameter()));
      return Outlook::ended;
    }
    const double side = next->parameter() > here.parameter() ? 1 : -1;
    const auto cut_at = [&](double value) {
      return newton::Arc(arc_).start(newton::Arc::crossing(here, *next, value), side);
    };
    if (!is_inside(next->parameter())) {
      const double end = std::clamp(next->parameter(), low_, high_);
      if (here.parameter() == end) return Outlook::ended;
      // With a turn in the step, the end of the range is not where the chord meets it.
      const std::optional<newton::Station> last = cut_at(end);
      if (last) stations.emplace_back(*last).point.back() = end;
      return Outlook::ended;
    }
    if (steps_ > 1 && side * start.tangent.back() > 0 &&
        (here.parameter() < start.parameter()) != (next->parameter() < start.parameter())) {
      const std::optional<newton::Station> again = cut_at(start.parameter());
      const newton::Metric& metric = model_.metric();
      if (again && std::abs(metric.size(again->point) / metric.size(start.point) - 1) < 1e-8) {
        stations.push_back(*again);
        return Outlook::closed;
      }
    }
    stations.push_back(*next);
    return Outlook::open;
  }

  /// Returns false if the branch has closed on itself. Steps come one by one, and spectra several at a time.
  bool follow_side(const newton::Station& start) {
    steps_ = 0;
    std::vector<Post> posts{examiner_.post_at(start)};
    if (points_.empty()) points_.emplace_back(drawn(start, posts.data()), false);
    Outlook outlook = Outlook::open;
    while (outlook == Outlook::open) {
      std::vector<newton::Station> stations{posts.back().station};
      while (outlook == Outlook::open && stations.size() <= 2 * budget_.jobs())
        outlook = step(start, stations);
      posts = {posts.back()};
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
        keep(found[k]);
        if (found[k].joins) return true;
        points_.emplace_back(reached[k], false);
      }
      budget_.report({fmt::format("following the branch, at {} = {:.6g}, steps", family_.range().name,
                                  stations.back().parameter()),
                      points_.size(),
                      points_.size(),
                      {}});
    }
    return outlook != Outlook::closed;
  }

  void keep(const StepEvents& found) {
    std::ranges::copy_if(found.events, std::back_inserter(diagram_.events),
                         [&](const Event& event) { return is_inside(event.value.real()); });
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
  std::unique_ptr<const FloatEquations> rates_;
  ModuloTranslations equations_;
  newton::Arc arc_;
  StepExaminer examiner_;
  /// In order along the branch, each with whether it turns there.
  std::vector<std::pair<CurvePoint, bool>> points_;
  std::size_t steps_ = 0;
};

/// The saved state at the problem's own value of the parameter, which follows the unknowns.
lapack::Vector starting_point(const Problem& problem, const ParameterRange& range, const FloatingModel& model,
                              const Result& saved, const Solution& state, const Budget& budget,
                              std::vector<std::string>& warnings) {
  const Rational value = Evaluator(problem).rational(range.name, "the parameter");
  const std::string hint = fmt::format("--set {}=VALUE gives the value at which it was saved", range.name);
  if (value < range.low || value > range.high)
    throw InputError(fmt::format("the state is taken to be at {} = {:g}, which is outside the range; {}",
                                 range.name, to_double(value), hint));
  const lapack::Vector guess = model.unknowns_of(state);
  newton::Landing landing = carry(model, {guess, new_names(saved.unknowns, model.names())}, budget);
  if (!landing.found())
    throw InputError(fmt::format("there is no state near the saved one at {} = {:g}; {}", range.name,
                                 to_double(value), hint));
  if (const double moved = model.distance(guess, landing.point); moved > 0.05) {
    warnings.push_back(
        fmt::format("at {} = {:g} the state differs from the saved one by {:.0f}%, so it may be another",
                    range.name, to_double(value), 100 * moved));
  }
  landing.point.push_back(to_double(value));
  return std::move(landing.point);
}

}  // namespace

Bifurcations follow_branch(const Problem& problem, const ParameterRange& range, const Result& saved,
                           std::size_t position, const SolveOptions& options) {
  const lapack::OwnThreads own_threads;
  const Budget budget(options.limits);
  require_same_flow(problem, saved);
  const Solution& state = real_solution(saved, position);
  const Problem resized =
      saved.unknowns.size() > unknown_names(problem).size() ? at_truncation_of(problem, saved) : problem;
  const ParameterFamily family(resized, range, options.plotted, budget,
                               [](const Discretisation& /*flow*/) { return false; });
  const FloatingModel model(resized, budget);
  Bifurcations diagram = family.empty_diagram();
  diagram.followed_unknowns = model.size();
  const lapack::Vector start =
      starting_point(resized, family.range(), model, saved, state, budget, diagram.warnings);
  BranchFollower follower(family, model, budget, diagram);
  const auto finish = [&] {
    diagram.curves = follower.curves();
    std::ranges::stable_sort(diagram.events, {}, [](const Event& event) { return event.value.real(); });
    return diagram;
  };
  try {
    follower.follow(start);
  } catch (const LimitError& error) {
    diagram.stopped = true;
    diagram.warnings.emplace_back("the run stopped early: the events are those found so far");
    throw Stopped(error, finish());
  }
  return finish();
}

}  // namespace triad
