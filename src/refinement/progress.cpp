#include "refinement/progress.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "models/ladder.hpp"

namespace triad {

double RefinementTrack::travel() const {
  double sum = 0;
  for (const RefinementLevel& level : record.levels) sum += level.found ? level.change : 0.1;
  return sum;
}

std::string write_progress(std::size_t done, std::span<const RefinementTrack> tracks) {
  nlohmann::json states = nlohmann::json::array();
  for (const RefinementTrack& track : tracks) {
    const RefinedSolution& state = track.record;
    nlohmann::json& stored = states.emplace_back(nlohmann::json{{"lost", track.is_lost()}});
    if (state.merged_with) stored["merged_with"] = *state.merged_with;
    for (const Value& value : state.last.values) stored["point"].push_back(value.real());
    for (const RefinementLevel& level : std::span(state.levels).subspan(1))
      stored["levels"].push_back(
          {level.unknowns, level.found, level.energy, level.change, level.wall_shear.value_or(0)});
  }
  return nlohmann::json{{"rungs", done}, {"states", std::move(states)}}.dump();
}

std::size_t read_progress(const std::string& text, const Problem& problem, std::span<const Truncation> rungs,
                          std::span<RefinementTrack> tracks, const Budget& budget) {
  const auto damaged = [] { return InputError("the checkpoint is damaged: name another file"); };
  try {
    const auto climb = nlohmann::json::parse(text);
    const std::size_t done = climb.at("rungs");
    if (done > rungs.size()) return 0;
    std::map<std::size_t, FloatingModel> models;
    for (std::size_t k = 0; k < tracks.size(); ++k) {
      const nlohmann::json& stored = climb.at("states").at(k);
      RefinedSolution& state = tracks[k].record;
      if (stored.at("levels").size() > done) throw damaged();
      if (stored.at("lost")) state.fate = Fate::lost;
      if (stored.contains("merged_with")) state.merged_with = stored.at("merged_with");
      std::optional<std::size_t> last_found;
      for (const nlohmann::json& numbers : stored.at("levels")) {
        const std::size_t rung = state.levels.size() - 1;
        RefinementLevel level{rungs[rung], numbers.at(0), numbers.at(1), numbers.at(2), {}, numbers.at(3)};
        if (level.found && state.last.walls) level.wall_shear = numbers.at(4);
        if (level.found) last_found = rung;
        state.levels.push_back(std::move(level));
      }
      if (!last_found) continue;
      const FloatingModel& model =
          models.try_emplace(*last_found, with_truncation(problem, rungs[*last_found]), budget).first->second;
      const Vector point = stored.at("point").get<std::vector<double>>();
      if (point.size() != model.size()) throw damaged();
      state.last = model.describe(point);
      tracks[k].names = model.names();
    }
    return done;
  } catch (const nlohmann::json::exception&) {
    throw damaged();
  }
}

}  // namespace triad
