#include "io/json/json.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

Json series_json(const TimeSeries& series) {
  Json by_name = Json::object();
  for (std::size_t k = 0; k < series.names.size(); ++k) by_name[series.names[k]] = series.values[k];
  return {{"times", series.times}, {"series", std::move(by_name)}};
}

Json relative_json(const Relative& relative) {
  Json json{{"time", relative.time}, {"shift", relative.shift}, {"flip", relative.flip}};
  if (!relative.signs.empty()) json["signs"] = relative.signs;
  if (!relative.order.empty()) json["order"] = relative.order;
  json["multipliers"] = complex_json(relative.multipliers);
  return json;
}

Json orbit_json(const Orbit& orbit, bool is_flow) {
  Json json = Json::object();
  if (orbit.period) json["period"] = *orbit.period;
  if (orbit.relative) json["relative"] = relative_json(*orbit.relative);
  json.update({{"uncertainty", orbit.uncertainty},
               {"copies", orbit.copies},
               {"hits", orbit.hits},
               {"unstable", orbit.unstable},
               {"multipliers", complex_json(orbit.multipliers)}});
  if (orbit.leading_only) json["leading_only"] = true;
  // These stand where a solution has them.
  for (const char* name : {"energy", "dissipation", "wall_shear"}) {
    if (is_flow && orbit.means.contains(name)) json[name] = orbit.means.at(name);
  }
  json["means"] = orbit.means;
  if (orbit.residual) json["residual"] = *orbit.residual;
  json.update(series_json(orbit.path));
  return json;
}

}  // namespace

std::string to_json(const Simulation& simulation) {
  Json json = versioned({{"tolerance", simulation.tolerance},
                         {"steps", simulation.steps},
                         {"stopped", simulation.stopped},
                         {"warnings", simulation.warnings}});
  if (simulation.blow_up) json["blow_up"] = *simulation.blow_up;
  json.update(series_json(simulation.series));
  json["final"] = uncounted_json(simulation.final);
  return write_json(json);
}

std::string to_json(const Orbits& orbits) {
  Json json = versioned({{"completeness", "unproved"}, {"warnings", orbits.warnings}});
  if (orbits.max_period) json["max_period"] = *orbits.max_period;
  if (orbits.search) json["search"] = search_json(*orbits.search);
  json["orbits"] = array_of(orbits.orbits, [&](const Orbit& orbit) {
    return orbit_json(orbit, orbits.starts.domain.flow != Flow::system);
  });
  json["starts"] = uncounted_json(orbits.starts);
  return write_json(json);
}

}  // namespace triad
