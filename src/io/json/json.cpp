#include "io/json/json.hpp"

#include <fmt/compile.h>
#include <cmath>

#include "io/text/words.hpp"
#include "results/values.hpp"
#include "support/bounds.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

bool fits_on_a_line(const Json& json) {
  constexpr std::size_t most_fields = 8;
  const auto is_flat = [](const Json& part) {
    return (part.is_primitive() && !part.is_binary()) ||
           (part.is_array() && part.size() <= 4 && std::ranges::all_of(part, &Json::is_primitive));
  };
  if (json.is_object())
    return json.size() <= most_fields && !json.contains("format") &&
           std::all_of(json.begin(), json.end(), is_flat);
  return std::all_of(json.begin(), json.end(), [](const Json& part) {
    return part.is_primitive() && (!part.is_string() || part.get_ref<const std::string&>().size() < 30);
  });
}

/// As the library's serialiser writes it, with a point or an exponent.
void append_number(double number, std::string& text) {
  std::array<char, 32> digits{};
  const std::string_view written(digits.data(), std::isfinite(number)
                                                    ? fmt::format_to(digits.data(), FMT_COMPILE("{}"), number)
                                                    : fmt::format_to(digits.data(), "null"));
  text += written;
  if (written.find_first_of(".en") == std::string_view::npos) text += ".0";
}

/// A binary value stands for an array that is written already, with one entry on each line.
void append_lines(const Json::binary_t& lines, const std::string& indent, std::string& text) {
  text += '[';
  for (auto line = lines.begin(); line != lines.end();) {
    const auto end = std::find(line, lines.end(), '\n');
    text.append(line == lines.begin() ? "\n  " : ",\n  ")
        .append(indent)
        .append(reinterpret_cast<const char*>(&*line), static_cast<std::size_t>(end - line));
    line = end + 1;
  }
  text += '\n' + indent + ']';
}

void append_json(const Json& json, const std::string& indent, std::string& text) {
  // Each dump sets up a serialiser, which is most of the time for the many short parts of a large result.
  if (json.is_number_integer() && !json.is_number_unsigned()) {
    text += std::to_string(json.get<std::int64_t>());
    return;
  }
  if (json.is_binary()) return append_lines(json.get_binary(), indent, text);
  if (json.is_number_float()) return append_number(json.get<double>(), text);
  if (json.is_primitive()) {
    text += json.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  const bool inline_form = fits_on_a_line(json);
  const std::string deeper = indent + "  ";
  text += json.is_object() ? '{' : '[';
  for (auto part = json.begin(); part != json.end(); ++part) {
    if (part != json.begin()) text += inline_form ? ", " : ",";
    if (!inline_form) text += '\n' + deeper;
    if (json.is_object()) {
      const std::string& key = part.key();
      const auto is_plain = [](char c) { return c >= '0' && c <= 'z' && c != '\\'; };
      if (std::ranges::all_of(key, is_plain)) {
        text.append(1, '"').append(key).push_back('"');
      } else {
        append_json(key, deeper, text);
      }
      text += ": ";
    }
    append_json(*part, deeper, text);
  }
  if (!inline_form) text += '\n' + indent;
  text += json.is_object() ? '}' : ']';
}

/// A double cannot stand for a value beyond its range.
bool needs_digits(const Value& value, bool asked) {
  const auto is_lost = [](double number, const std::string& digits) {
    return !digits.empty() && digits != "0" && !std::isnormal(number);
  };
  return (asked && !value.re_digits.empty()) || is_lost(value.number.real(), value.re_digits) ||
         is_lost(value.number.imag(), value.im_digits);
}

/// A tree of records would take ten times the time and memory.
Json floating_coefficients_json(std::span<const Coefficient> coefficients) {
  std::vector<std::uint8_t> lines;
  std::string line;
  for (const auto& [k, component, value] : coefficients) {
    line.clear();
    fmt::format_to(std::back_inserter(line), FMT_COMPILE(R"({{"k": [{}, {}, {}, {}], )"), k[0], k[1], k[2],
                   k[3]);
    if (component > 0)
      fmt::format_to(std::back_inserter(line), FMT_COMPILE(R"("component": {}, )"), component);
    append_number(value.number.real(), line += R"("re": )");
    append_number(value.number.imag(), line += R"(, "im": )");
    line += "}\n";
    lines.insert(lines.end(), line.begin(), line.end());
  }
  return Json::binary(std::move(lines));
}

Json coefficients_json(std::span<const Coefficient> coefficients, bool with_digits) {
  const auto is_floating = [](const Coefficient& coefficient) {
    return !coefficient.value.exact && coefficient.value.re_digits.empty();
  };
  if (!coefficients.empty() && std::ranges::all_of(coefficients, is_floating))
    return floating_coefficients_json(coefficients);
  return array_of(coefficients, [&](const Coefficient& coefficient) {
    Json record = Json::object();
    record.get_ref<Json::object_t&>().reserve(4);
    record["k"] = coefficient.k;
    if (coefficient.component > 0) record["component"] = coefficient.component;
    return value_json(coefficient.value, with_digits, std::move(record));
  });
}

Json solution_json(const Solution& solution, const Result& result) {
  const Domain& domain = result.domain;
  const bool with_digits = result.digits > double_digits;
  Json json{{"real", solution.real},
            {"multiplicity", solution.multiplicity},
            {"group", solution.group},
            {"family_dimension", solution.family_dimension}};
  // Growing an object copies its members, since their keys are constant.
  constexpr std::size_t most_members = 32;
  json.get_ref<Json::object_t&>().reserve(most_members);
  if (solution.time) json["time"] = *solution.time;
  if (solution.hits > 0) json["hits"] = solution.hits;
  Json exact = Json::object();
  Json decimal = Json::object();
  const auto named = [&](const std::string& key, const Value& value, bool real) {
    if (value.exact) exact[key] = value.exact->to_string();
    if (needs_digits(value, with_digits))
      decimal[key] = real ? Json(value.re_digits) : Json{{"re", value.re_digits}, {"im", value.im_digits}};
    return real ? Json(value.real()) : Json{{"re", value.number.real()}, {"im", value.number.imag()}};
  };
  for (const auto& [key, value] : quantities_of(solution)) json[key] = named(key, *value, true);
  for (const auto& [name, value] : solution.quantities)
    json["quantities"][name] = named(quantity_key(name), value, true);
  for (std::size_t c = 0; c < speed_keys.size() && solution.speed; ++c)
    json["speed"].push_back(named(speed_keys.at(c), solution.speed->at(c), true));
  if (solution.residual) json["residual"] = *solution.residual;
  if (solution.stability) {
    json.update({{"unstable", solution.stability->unstable},
                 {"neutral", solution.stability->neutral},
                 {"stability_certified", solution.stability->certified},
                 {"eigenvalues", complex_json(solution.stability->eigenvalues)}});
    if (solution.stability->leading_only) json["leading_only"] = true;
  }
  Json values = Json::object();
  // The names differ, and looking each up would take quadratic time.
  Json::object_t::Container& members = values.get_ref<Json::object_t&>();
  members.reserve(result.unknowns.size());
  for (std::size_t j = 0; j < result.unknowns.size(); ++j)
    members.emplace_back(result.unknowns[j], named(result.unknowns[j], solution.values.at(j), solution.real));
  json[values_key(domain)] = std::move(values);
  json["exact"] = std::move(exact);
  if (!decimal.empty()) json["digits"] = std::move(decimal);
  json["error_bound"] = solution.error_bound;
  if (kind_of(domain.flow).has_fields())
    json["coefficients"] = coefficients_json(solution.coefficients, with_digits);

  if (solution.lacks_pressure) json["lacks_pressure"] = true;
  if (has_pressure(domain, solution)) json["pressure"] = coefficients_json(solution.pressure, with_digits);
  if (!solution.resting_pressure.empty())
    json["resting_pressure"] = coefficients_json(solution.resting_pressure, with_digits);
  return json;
}

/// Writes the measure and level of a bound under the key, and the exact level beside it.
void add_bound(const std::string& key, const std::optional<Bound>& bound, Json& json) {
  if (!bound) return;
  json[key] = {{word(measure_words, bound->measure), to_double(bound->level)}};
  json[key + "_exact"] = bound->level.get_str();
}

Json result_json(const Result& result) {
  Json json = versioned({{"unknowns", result.unknowns.size()},
                         {"status", word(status_words, result.status)},
                         {"completeness", word(grade_words, result.completeness)},
                         {"real_completeness", word(grade_words, real_grade(result))}});
  add_bound("complete_within", result.complete_within, json);
  add_bound("listed_within", result.listed_within, json);
  for (const auto& [measure, from, to] : result.open)
    json["open"].push_back({{word(measure_words, measure), {from, to}}});
  if (result.status == Status::infinite) {
    json["dimension"] = result.dimension;
    if (result.method >= Method::real) json["count"] = {{"real", result.count.real}};
  } else if (result.count.distinct < result.count.real || result.status == Status::families) {
    json["count"] = {{"real", result.count.real}};
  } else {
    json["count"] = {{"with_multiplicity", result.count.with_multiplicity},
                     {"distinct", result.count.distinct},
                     {"real", result.count.real}};
  }
  json.update({{"flow", kind_of(result.domain.flow).word},
               {"components", result.domain.components},
               {"wavenumbers", result.domain.wavenumbers},
               {"names", result.unknowns},
               {"warnings", result.warnings}});
  if (!result.domain.fields.empty())
    json.update({{"fields", result.domain.fields}, {"multipliers", result.domain.multipliers}});
  if (result.domain.walls) json["walls"] = *result.domain.walls;
  if (result.domain.laminar_flow) json["laminar_flow"] = *result.domain.laminar_flow;
  if (result.domain.held_flow_rate) json["held_flow_rate"] = *result.domain.held_flow_rate;
  if (result.domain.viscosity)
    json.update(
        {{"viscosity", *result.domain.viscosity}, {"uniform_force", result.domain.has_uniform_force}});
  if (result.search) json["search"] = search_json(*result.search);
  json["made_by"] = {{"version", version()},    {"method", word(method_words, result.method)},
                     {"digits", result.digits}, {"seed", result.seed},
                     {"paths", result.paths},   {"primes", result.primes}};
  json["solutions"] =
      array_of(result.solutions, [&](const Solution& solution) { return solution_json(solution, result); });
  return json;
}

Json level_json(const RefinementLevel& level) {
  Json json{{"unknowns", level.unknowns},
            {"truncation", truncation_text(level.truncation)},
            {"found", level.found}};
  if (level.found) json.update({{"energy", level.energy}, {"change", level.change}});
  if (level.wall_shear) json["wall_shear"] = *level.wall_shear;
  if (level.residual) json["residual"] = *level.residual;
  return json;
}

}  // namespace

const char* values_key(const Domain& domain) {
  return kind_of(domain.flow).has_fields() ? "amplitudes" : "values";
}

Json versioned(const Json& members) {
  Json json{{"format", result_format}};
  json.update(members);
  return json;
}

Json uncounted_json(const Result& result) {
  Json json = result_json(result);
  json.erase("count");
  return json;
}

Json search_json(const SearchSummary& search) {
  return {{"starts", search.starts},
          {"converged", search.converged},
          {"last_new", search.last_new},
          {"end", word(search_end_words, search.end)}};
}

Json complex_json(std::span<const std::complex<double>> values) {
  return array_of(values, [](std::complex<double> value) { return Json{value.real(), value.imag()}; });
}

std::string write_json(const Json& json) {
  std::string text;
  append_json(json, "", text);
  text += '\n';
  return text;
}

Json value_json(const Value& value, bool with_digits, Json record) {
  record["re"] = value.number.real();
  record["im"] = value.number.imag();
  if (value.exact) record["exact"] = value.exact->to_string();
  if (needs_digits(value, with_digits))
    record.update({{"re_digits", value.re_digits}, {"im_digits", value.im_digits}});
  return record;
}

std::string to_json(const Proofs& proofs) {
  const auto proof_json = [](const ExistenceProof& proof) {
    Json json{{"solution", proof.solution}, {"proved", proof.proved}};
    if (!proof.proved) {
      json["reason"] = proof.reason;
      return json;
    }
    json.update(Json{{"norm", proof.norm},
                     {"radius", proof.radius},
                     {"unique_within", proof.unique_within},
                     {"unique_among", proof.unique_among},
                     {"symmetries", proof.symmetries},
                     {"enclosures", proof.enclosures}});
    return json;
  };
  return write_json(
      versioned({{"proofs", array_of(proofs.proofs, proof_json)}, {"warnings", proofs.warnings}}));
}

std::string to_json(const Verification& verification) {
  if (!verification.proofs.empty()) return to_json(Proofs{verification.proofs, {}});
  Json json = versioned({{"real_completeness", word(grade_words, verification.real_completeness)}});
  add_bound("complete_within", verification.complete_within, json);
  json["count"] = {{"real", verification.solutions}, {"near_bound", verification.near_bound}};
  json["boxes"] = verification.boxes;
  return write_json(json);
}

std::string to_json(const Result& result) {
  return write_json(result_json(result));
}

std::string to_json(const SteadyState& state) {
  return to_json(std::span(&state, 1));
}

std::string to_json(std::span<const SteadyState> states) {
  Json json = uncounted_json(result_of(states));
  json["correction"] = std::ranges::max_element(states, {}, &SteadyState::correction)->correction;
  return write_json(json);
}

std::string to_json(const Refinement& refinement) {
  Json json = versioned({{"tolerance", refinement.tolerance}, {"states", Json::array()}});
  for (const RefinedSolution& state : refinement.states) {
    Json record{{"solutions", state.solutions}, {"fate", word(fate_words, state.fate)}};
    if (state.merged_with) record["merged_with"] = *state.merged_with;
    if (state.survivor) record["survivor"] = *state.survivor;
    for (const RefinementLevel& level : state.levels) record["levels"].push_back(level_json(level));
    if (state.last.residual) record["residual"] = *state.last.residual;
    // A survivor has the same coefficients. Programs expect both copies wherever earlier releases wrote them.
    const bool is_new_kind = refinement.is_adaptive || state.last.values.size() > bounds::dense_unknowns;
    if (!state.survivor || !is_new_kind)
      record["coefficients"] = coefficients_json(state.last.coefficients, false);
    json["states"].push_back(std::move(record));
  }
  json.get_ref<Json::object_t&>().reserve(json.size() + 2);
  json["start"] = result_json(refinement.start);
  if (!refinement.survivors.unknowns.empty()) json["survivors"] = uncounted_json(refinement.survivors);
  return write_json(json);
}

std::string to_json(const Sweep& sweep) {
  Json json = diagram_json(sweep.diagram, sweep_grade(sweep, false));
  json["real_completeness"] = word(grade_words, sweep_grade(sweep, true));
  json["events_completeness"] = word(grade_words, sweep.diagram.completeness);
  Json branches = std::move(json["branches"]);
  for (Json& branch : branches) branch["points"] = Json::array();
  Json steps = Json::array();
  for (const SweepStep& step : sweep.steps) {
    Json record{{"value", to_double(step.value)}, {"exact", step.value.get_str()}};
    record.update(result_json(step.result));
    for (std::size_t k = 0; k < step.branches.size(); ++k) {
      const Solution& solution = step.result.solutions[k];
      record["solutions"][k]["branches"] = step.branches[k];
      Json point{{"step", steps.size()}, {"solution", k}, {"value", to_double(step.value)}};
      if (solution.energy) point["energy"] = solution.energy->real();
      if (solution.stability) point["unstable"] = solution.stability->unstable;
      for (const std::size_t branch : step.branches[k]) branches[branch]["points"].push_back(point);
    }
    steps.push_back(std::move(record));
  }
  json["branches"] = std::move(branches);
  json["steps"] = std::move(steps);
  return write_json(json);
}

std::string to_json(std::span<const Coefficient> coefficients) {
  return write_json(versioned({{"coefficients", coefficients_json(coefficients, true)}}));
}

}  // namespace triad
