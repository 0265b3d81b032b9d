#include "refinement/progress.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "models/ladder.hpp"

namespace triad {
namespace {

InputError damaged_progress() {
  return InputError("the checkpoint is damaged: name another file");
}

/// Every rung is a whole box of modes.
nlohmann::json rung_json(const Truncation& rung) {
  return {{"max", rung.max}, {"degree", rung.degree}, {"harmonics", rung.harmonics}};
}

Truncation rung_from(const nlohmann::json& json) {
  return {.max = json.at("max"), .degree = json.at("degree"), .harmonics = json.at("harmonics")};
}

void read_levels(const nlohmann::json& stored, std::span<const Truncation> planned, RefinedSolution& state) {
  state.levels.resize(1);
  for (const nlohmann::json& numbers : stored) {
    const bool has_rung = numbers.size() > 5;
    if (!has_rung && state.levels.size() > planned.size()) throw damaged_progress();
    RefinementLevel level{has_rung ? rung_from(numbers.at(5)) : planned[state.levels.size() - 1],
                          numbers.at(0),
                          numbers.at(1),
                          numbers.at(2),
                          {},
                          numbers.at(3)};
    if (level.found && state.levels[0].wall_shear) level.wall_shear = numbers.at(4);
    if (numbers.size() > 6) level.residual = numbers.at(6);
    state.levels.push_back(std::move(level));
  }
}

}  // namespace

double RefinementTrack::travel() const {
  double sum = 0;
  for (const RefinementLevel& level : record.levels) sum += level.found ? level.change : 0.1;
  return sum;
}

Solution RefinementTrack::describe() const {
  return model ? model->describe(point) : *first;
}

RefinementLevel RefinementTrack::place(std::shared_ptr<const FloatingModel> at, const Truncation& truncation,
                                       Vector root) {
  model = std::move(at);
  point = std::move(root);
  const FloatingState state = model->whole_state(point);
  residual = model->residual(state);
  RefinementLevel level{truncation, point.size(), true, state.quantity("energy", Budget())};
  if (first->walls) level.wall_shear = state.quantity("wall_shear", Budget());
  if (residual) level.residual = residual->total;
  return level;
}

std::string write_progress(std::span<const Truncation> done, std::span<const RefinementTrack> tracks) {
  nlohmann::json climb{{"rungs", done.size()}};
  for (const Truncation& rung : done) climb["truncations"].push_back(rung_json(rung));
  for (const RefinementTrack& track : tracks) {
    const RefinedSolution& state = track.record;
    nlohmann::json& stored = climb["states"].emplace_back(nlohmann::json{
        {"lost", track.is_lost()}, {"stalled", track.has_stalled}, {"point", track.point.list()}});
    if (state.merged_with) stored["merged_with"] = *state.merged_with;
    stored["levels"] = nlohmann::json::array();
    for (const RefinementLevel& level : std::span(state.levels).subspan(1)) {
      stored["levels"].push_back({level.unknowns, level.found, level.energy, level.change,
                                  level.wall_shear.value_or(0), rung_json(level.truncation)});
      if (level.residual) stored["levels"].back().push_back(*level.residual);
    }
  }
  return climb.dump();
}

std::vector<Truncation> read_progress(const std::string& text, const Problem& problem,
                                      std::span<const Truncation> planned,
                                      const std::function<bool(std::size_t, std::size_t)>& is_allowed,
                                      std::span<RefinementTrack> tracks, const Budget& budget) try {
  const auto climb = nlohmann::json::parse(text);
  std::size_t largest = 0;
  for (const nlohmann::json& stored : climb.at("states"))
    largest = std::max(largest, stored.at("point").size());
  const std::size_t count = climb.at("rungs");
  if (!is_allowed(count, largest)) return {};
  std::vector<Truncation> done;
  for (std::size_t rung = 0; rung < count; ++rung) {
    if (!climb.contains("truncations") && rung >= planned.size()) throw damaged_progress();
    done.push_back(climb.contains("truncations") ? rung_from(climb.at("truncations").at(rung))
                                                 : planned[rung]);
  }

  std::map<std::string, std::shared_ptr<const FloatingModel>> models;
  for (std::size_t k = 0; k < tracks.size(); ++k) {
    const nlohmann::json& stored = climb.at("states").at(k);
    RefinedSolution& state = tracks[k].record;
    if (stored.at("lost")) state.fate = Fate::lost;
    tracks[k].has_stalled = stored.value("stalled", false);
    if (stored.contains("merged_with")) state.merged_with = stored.at("merged_with");
    read_levels(stored.at("levels"), done, state);
    const auto last = std::find_if(state.levels.rbegin(), state.levels.rend() - 1,
                                   [](const RefinementLevel& level) { return level.found; });
    if (last == state.levels.rend() - 1) continue;
    std::shared_ptr<const FloatingModel>& model = models[rung_json(last->truncation).dump()];
    if (!model)
      model = std::make_shared<const FloatingModel>(with_truncation(problem, last->truncation), budget);
    const Vector point = stored.at("point").get<std::vector<double>>();
    if (point.size() != model->size()) throw damaged_progress();
    last->residual = tracks[k].place(model, last->truncation, point).residual;
  }
  return done;
} catch (const nlohmann::json::exception&) {
  throw damaged_progress();
}

}  // namespace triad
