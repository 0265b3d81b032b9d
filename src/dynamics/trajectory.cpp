#include "dynamics/trajectory.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "support/text.hpp"

namespace triad {
namespace {

constexpr double most_entries_at_steps = 10'000;
/// Times that differ by less than this share are one.
constexpr double same_time = 1e-13;
/// The products of a larger state would overflow.
constexpr double largest_state = 1e100;

}  // namespace

Trajectory::Trajectory(const Dynamics& dynamics, Vector start, const SimulateOptions& options,
                       const Budget& budget)
    : dynamics_(dynamics),
      options_(options),
      budget_(budget),
      recorder_(dynamics.model(), options.record),
      key_("simulate " + fingerprint(fmt::format(
                             "{} {} {} {} {}", start.list(), options.tolerance, options.interval.value_or(0),
                             options.snapshot_interval.value_or(0), join(options.record, ",")))),
      state_(std::move(start)),
      series_(recorder_.empty_series()) {
  anchor_at(state_);
  record();
}

void Trajectory::anchor_at(const Vector& state) {
  anchor_ = state;
  stepper_.emplace(dynamics_.rates(), dynamics_.metric(), dynamics_.implicit_part(state), options_.tolerance,
                   budget_);
}

double Trajectory::due(std::optional<double> interval, std::size_t done) const {
  if (!interval) return std::numeric_limits<double>::infinity();
  return *interval * static_cast<double>(done);
}

void Trajectory::record() {
  // Two times that are meant to be one can differ by rounding.
  const auto has_come = [&](double time) { return time_ >= time * (1 - same_time); };
  if (series_.times.empty() ||
      has_come(options_.interval ? due(options_.interval, series_.times.size())
                                 : series_.times.back() + options_.time / most_entries_at_steps))
    recorder_.append(series_, time_, state_);
  if (has_come(due(options_.snapshot_interval, snapshots_.size())))
    snapshots_.emplace_back(time_, state_.list());
}

void Trajectory::step() {
  if (!dynamics_.have_like_means(anchor_, state_)) anchor_at(state_);
  double stop = std::min(due(options_.interval, series_.times.size()),
                         due(options_.snapshot_interval, snapshots_.size()));
  if (stop > options_.time * (1 - same_time)) stop = options_.time;
  const std::optional<Step> taken = stepper_.value().advance(state_, pace_, stop - time_, 0);
  has_blown_up_ = !taken || dynamics_.metric().length(state_) > largest_state * dynamics_.metric().floor;
  if (!taken) return;
  time_ = taken->length == stop - time_ ? stop : time_ + taken->length;
  ++steps_;
  record();
}

std::string Trajectory::saved() const {
  return nlohmann::json{{"time", time_},
                        {"pace", pace_.length},
                        {"order", pace_.order},
                        {"steps", steps_},
                        {"blown_up", has_blown_up_},
                        {"state", state_.list()},
                        {"anchor", anchor_.list()},
                        {"times", series_.times},
                        {"series", series_.values},
                        {"snapshots", snapshots_}}
      .dump();
}

bool Trajectory::restore(const std::string& text) {
  const auto damaged = [] { return InputError("the checkpoint is damaged: name another file"); };
  try {
    const auto record = nlohmann::json::parse(text);
    if (record.at("time") > options_.time) return false;
    const auto state_of = [&](const nlohmann::json& list) -> Vector {
      if (list.size() != state_.size()) throw damaged();
      return list.get<std::vector<double>>();
    };
    state_ = state_of(record.at("state"));
    anchor_at(state_of(record.at("anchor")));
    record.at("time").get_to(time_);
    pace_ = {record.at("pace"), record.at("order")};
    record.at("steps").get_to(steps_);
    record.at("blown_up").get_to(has_blown_up_);
    record.at("times").get_to(series_.times);
    record.at("series").get_to(series_.values);
    snapshots_.clear();
    for (const nlohmann::json& snapshot : record.at("snapshots"))
      snapshots_.emplace_back(snapshot.at(0), state_of(snapshot.at(1)).list());
  } catch (const nlohmann::json::exception&) {
    throw damaged();
  }
  const auto is_whole = [&](const std::vector<double>& values) {
    return values.size() == series_.times.size();
  };
  if (series_.values.size() != series_.names.size() || !std::ranges::all_of(series_.values, is_whole) ||
      !(pace_.length >= 0 && time_ >= 0) || series_.times.empty() ||
      due(options_.interval, series_.times.size()) <= time_ ||
      due(options_.snapshot_interval, snapshots_.size()) <= time_)
    throw damaged();
  return true;
}

Simulation Trajectory::result() const {
  const FloatingModel& model = dynamics_.model();
  Simulation simulation{series_, dynamics_.listed({model.describe_instant(state_, time_)})};
  if (series_.times.back() < time_) recorder_.append(simulation.series, time_, state_);
  std::vector<Solution> snapshots;
  snapshots.reserve(snapshots_.size());
  for (const auto& [time, state] : snapshots_) snapshots.push_back(model.describe_instant(state, time));
  simulation.snapshots = dynamics_.listed(std::move(snapshots));
  simulation.steps = steps_;
  simulation.tolerance = options_.tolerance;
  simulation.warnings = model.warnings();
  if (has_blown_up_) {
    simulation.blow_up = time_;
    simulation.warnings.push_back(
        pace_.length > same_time * time_
            ? fmt::format("the state grows without bound, and passes {:g} times its usual size at t = {:.6g}",
                          largest_state, time_)
            : fmt::format("the state blows up at t = {:.6g}", time_));
  }
  return simulation;
}

}  // namespace triad
