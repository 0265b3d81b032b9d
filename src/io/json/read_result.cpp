#include <fmt/format.h>

#include <cmath>

#include "expression/lexer.hpp"
#include "io/input/source_text.hpp"
#include "io/json/json.hpp"
#include "io/json/stored.hpp"
#include "io/text/words.hpp"
#include "support/descriptor.hpp"
#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

class SolutionReader {
 public:
  SolutionReader(const Stored& json, int digits) : json_(json), digits_(digits) {}

  Solution read(const Domain& domain, const std::vector<std::string>& unknowns) {
    Solution solution;
    solution.real = json_.at("real");
    solution.multiplicity = json_.at("multiplicity");
    solution.group = json_.at("group");
    solution.family_dimension = json_.at("family_dimension");
    solution.hits = json_.value("hits", std::size_t{0});
    error_ = number(json_.at("error_bound"));
    // Earlier releases let the bound underflow.
    if (error_ == 0 && digits_ > double_digits &&
        !std::ranges::all_of(unknowns,
                             [&](const std::string& name) { return json_.at("exact").contains(name); }))
      error_ = std::numeric_limits<double>::min();
    solution.error_bound = error_;
    for (const std::string& name : unknowns)
      solution.values.push_back(named(name, json_.at(values_key(domain)).at(name)));
    if (json_.contains("energy")) solution.energy.emplace();
    if (json_.contains("dissipation")) solution.dissipation.emplace();
    if (json_.contains("wall_shear")) solution.walls.emplace();
    for (const auto& [key, value] : quantities_of(solution)) *value = named(key, json_.at(key));
    const Stored typed = json_.value("quantities", Stored::object());
    for (const auto& item : typed.items())
      solution.quantities.emplace(item.key(), named(quantity_key(item.key()), item.value()));
    if (json_.contains("speed")) {
      std::array<Value, 3>& speed = solution.speed.emplace();
      for (std::size_t c = 0; c < speed.size(); ++c)
        speed.at(c) = named(speed_keys.at(c), json_.at("speed").at(c));
    }
    if (json_.contains("unstable")) {
      Stability& stability = solution.stability.emplace(Stability{json_.at("unstable"),
                                                                  json_.at("neutral"),
                                                                  json_.at("stability_certified"),
                                                                  {},
                                                                  json_.value("leading_only", false)});
      for (const Stored& pair : json_.at("eigenvalues"))
        stability.eigenvalues.emplace_back(number(pair.at(0)), number(pair.at(1)));
    }
    solution.coefficients = coefficients("coefficients");
    if (json_.contains("residual")) solution.residual = number(json_.at("residual"));
    if (json_.contains("time")) solution.time = number(json_.at("time"));
    solution.lacks_pressure = json_.value("lacks_pressure", false);
    solution.pressure = coefficients("pressure");
    solution.resting_pressure = coefficients("resting_pressure");
    return solution;
  }

 private:
  static double number(const Stored& json) {
    return json.is_null() ? std::numeric_limits<double>::infinity() : json.get<double>();
  }

  [[nodiscard]] Value value(const Stored& record) const {
    Value result{{number(record.at("re")), number(record.at("im"))}, error_, {}, "", ""};
    if (record.contains("exact")) result.exact = parse_number(record.at("exact").get<std::string>());
    if (!std::isfinite(error_) && !record.contains("re_digits")) return result;
    if (digits_ > double_digits)
      result.error += std::abs(result.number) * std::numeric_limits<double>::epsilon();
    const auto digits_of = [&](double part) {
      return part == 0 ? "0" : fmt::format("{:#.{}g}", part, std::clamp(digits_, 1, double_digits));
    };
    result.re_digits = record.value("re_digits", digits_of(result.number.real()));
    result.im_digits = record.value("im_digits", digits_of(result.number.imag()));
    return result;
  }

  [[nodiscard]] Value named(const std::string& key, const Stored& plain) const {
    Stored record = plain.is_object() ? plain : Stored{{"re", plain}, {"im", 0}};
    if (json_.at("exact").contains(key)) record["exact"] = json_.at("exact").at(key);
    if (json_.contains("digits") && json_.at("digits").contains(key)) {
      const Stored& digits = json_.at("digits").at(key);
      record["re_digits"] = digits.is_object() ? digits.at("re") : digits;
      record["im_digits"] = digits.is_object() ? digits.at("im") : "0";
    }
    return value(record);
  }

  [[nodiscard]] std::vector<Coefficient> coefficients(const std::string& key) const {
    std::vector<Coefficient> list;
    if (!json_.contains(key)) return list;
    for (const Stored& record : json_.at(key)) {
      list.push_back({record.at("k").get<Mode>(), record.value("component", 0), value(record)});
      constexpr int largest_mode = 100'000;
      if (std::ranges::any_of(list.back().k, [](int k) { return k > largest_mode || k < -largest_mode; }))
        throw InputError("a mode is out of range");
    }
    return list;
  }

  const Stored& json_;
  int digits_;
  double error_ = 0;
};

Measure measure_in(const Stored& record) {
  if (!record.is_object() || record.empty()) throw InputError("a bound has no measure");
  return from_word<Measure>(measure_words, record.begin().key());
}

std::optional<Bound> bound_from(const Stored& json, const std::string& key) {
  if (!json.contains(key)) return std::nullopt;
  return Bound{measure_in(json.at(key)), parse_number(json.at(key + "_exact").get<std::string>()).re()};
}

std::optional<SearchSummary> search_in(const Stored& json) {
  if (!json.contains("search")) return std::nullopt;
  const Stored& search = json.at("search");
  return SearchSummary{search.at("starts"), search.at("converged"), search.at("last_new"),
                       from_word<SearchEnd>(search_end_words, search.at("end"))};
}

Result result_from(const Stored& json) {
  Result result;
  result.domain = {from_word<Flow>(flow_words(), json.at("flow")), json.at("components"),
                   json.at("wavenumbers")};
  if (result.domain.components > 3) throw InputError("a flow has at most 3 components");
  if (json.contains("laminar_flow"))
    result.domain.laminar_flow = json.at("laminar_flow").get<std::array<std::vector<double>, 2>>();
  if (json.contains("viscosity")) result.domain.viscosity = json.at("viscosity").get<double>();
  if (json.contains("held_flow_rate")) result.domain.held_flow_rate = json.at("held_flow_rate").get<double>();
  if (json.contains("walls")) {
    const auto [lower, upper] = result.domain.walls.emplace(json.at("walls").get<std::array<double, 2>>());
    if (!(lower < upper) || !kind_of(result.domain.flow).takes("walls"))
      throw InputError("its walls do not fit its flow");
  }
  result.domain.has_uniform_force = json.value("uniform_force", true);
  result.domain.fields = json.value("fields", result.domain.fields);
  result.domain.multipliers = json.value("multipliers", result.domain.multipliers);
  if (!std::ranges::all_of(result.domain.fields, is_name)) throw InputError("a field has no valid name");
  result.unknowns = json.at("names");
  result.status = from_word<Status>(status_words, json.at("status"));
  result.completeness = from_word<Completeness>(grade_words, json.at("completeness"));
  result.real_completeness =
      from_word<Completeness>(grade_words, json.value("real_completeness", json.at("completeness")));
  result.complete_within = bound_from(json, "complete_within");
  result.listed_within = bound_from(json, "listed_within");
  for (const Stored& range : json.value("open", Stored::array()))
    result.open.push_back({measure_in(range), range.begin()->at(0), range.begin()->at(1)});
  result.dimension = json.value("dimension", 0);
  const Stored count = json.value("count", Stored::object());
  result.count = {count.value("with_multiplicity", std::size_t{0}), count.value("distinct", std::size_t{0}),
                  count.value("real", std::size_t{0})};
  result.warnings = json.at("warnings");
  result.search = search_in(json);
  const Stored& made = json.at("made_by");
  result.method = from_word<Method>(method_words, made.at("method"));
  result.digits = made.at("digits");
  result.seed = made.at("seed");
  result.paths = made.at("paths");
  result.primes = made.at("primes").get<std::vector<std::uint32_t>>();
  for (const Stored& solution : json.at("solutions"))
    result.solutions.push_back(SolutionReader(solution, result.digits).read(result.domain, result.unknowns));
  return result;
}

Result states_from(const Stored& stored) {
  if (stored.contains("events"))
    throw InputError("it is a diagram, so choose a state with --event N, or with --branch N --at VALUE");
  for (const char* key : {"survivors", "final", "starts"}) {
    if (stored.contains(key)) return result_from(stored.at(key));
  }
  if (!stored.contains("states")) return result_from(stored);
  Result start = result_from(stored.at("start"));
  start.warnings.emplace_back(
      "this refinement lists no survivors, so these are the states that it started from");
  return start;
}

Orbit orbit_from(const Stored& json) {
  const auto multipliers_in = [](const Stored& holder) {
    std::vector<std::complex<double>> values;
    for (const Stored& pair : holder.at("multipliers")) values.emplace_back(pair.at(0), pair.at(1));
    return values;
  };
  Orbit orbit{{},
              {},
              json.at("uncertainty"),
              json.at("copies"),
              json.at("hits"),
              multipliers_in(json),
              json.value("leading_only", false),
              json.at("unstable"),
              json.at("means").get<std::map<std::string, double>>(),
              {},
              {json.at("times").get<std::vector<double>>(), {}, {}}};
  if (json.contains("period")) orbit.period = json.at("period").get<double>();
  if (json.contains("residual")) orbit.residual = json.at("residual").get<double>();
  if (json.contains("relative")) {
    const Stored& relative = json.at("relative");
    orbit.relative = {relative.at("time"),
                      relative.at("shift").get<std::vector<double>>(),
                      relative.at("flip").get<std::vector<int>>(),
                      relative.value("signs", std::vector<int>()),
                      relative.value("order", std::vector<std::size_t>()),
                      multipliers_in(relative)};
  }
  for (const auto& item : json.at("series").items()) {
    orbit.path.names.push_back(item.key());
    if (orbit.path.values.emplace_back(item.value().get<std::vector<double>>()).size() !=
            orbit.path.times.size() ||
        orbit.path.times.empty() || !orbit.means.contains(item.key()))
      throw InputError("a series does not fit its times");
  }
  return orbit;
}

std::optional<Orbits> orbits_from(const Stored& stored) {
  if (!stored.contains("orbits")) return std::nullopt;
  Orbits orbits{{}, result_from(stored.at("starts")),
                {}, search_in(stored),
                {}, stored.at("warnings").get<std::vector<std::string>>()};
  if (stored.contains("max_period")) orbits.max_period = stored.at("max_period").get<double>();
  std::ranges::transform(stored.at("orbits"), std::back_inserter(orbits.orbits), orbit_from);
  return orbits;
}

}  // namespace

void require_shallow(std::string_view text) {
  constexpr int deepest = 20;
  int depth = 0;
  bool in_string = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] == '\\') {
      ++k;
    } else if (text[k] == '"') {
      in_string = !in_string;
    } else if (!in_string) {
      depth += text[k] == '[' || text[k] == '{' ? 1 : text[k] == ']' || text[k] == '}' ? -1 : 0;
      if (depth > deepest) throw InputError("it is nested too deeply");
    }
  }
}

Result parse_result(std::string_view json, const std::string& name) {
  return parse_stored(json, name, states_from);
}

Result read_result(const std::filesystem::path& file) {
  return parse_result(read_file(file, largest_result), file.string());
}

std::optional<Orbits> parse_orbits(std::string_view json, const std::string& name) {
  // Parsing a large result twice would take seconds.
  if (json.find(R"("orbits")") == std::string_view::npos) return std::nullopt;
  return parse_stored(json, name, orbits_from);
}

std::optional<Orbits> read_orbits(const std::filesystem::path& file) {
  // A pipe can be read only once, and then serves for states.
  std::error_code missing;
  if (!std::filesystem::is_regular_file(file, missing)) return std::nullopt;
  return parse_orbits(read_file(file, largest_result), file.string());
}

}  // namespace triad
