#include "roots/real/records.hpp"

#include "proof/json.hpp"
#include "support/text.hpp"

namespace nlohmann {

template <>
struct adl_serializer<triad::Vector> {
  static void to_json(json& stored, const triad::Vector& vector) { stored = vector.list(); }
  static void from_json(const json& stored, triad::Vector& vector) {
    vector = stored.get<std::vector<double>>();
  }
};

template <>
struct adl_serializer<triad::Dense> {
  static void to_json(json& stored, const triad::Dense& matrix) { stored = matrix.plain(); }
  static void from_json(const json& stored, triad::Dense& matrix) {
    matrix = triad::Dense(stored.get<triad::Matrix<double>>());
  }
};

}  // namespace nlohmann

namespace triad::sos {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setting, classes, equations, consequences, constraints, roots, seed, frame)

static void to_json(nlohmann::json& stored, const Record& record) {
  if (!record.outcome) {
    stored["state"] = record.state;
    return;
  }
  const auto& [identity, new_roots, obstacle, frame] = *record.outcome;
  stored = {{"identity", identity},      {"new_roots", new_roots}, {"mean", obstacle.mean},
            {"widest", obstacle.widest}, {"cut", obstacle.cut},    {"frame", frame}};
}

static void from_json(const nlohmann::json& stored, Record& record) {
  if (stored.contains("state")) {
    stored.at("state").get_to(record.state);
    return;
  }
  record.outcome = {
      stored.at("identity").get<std::optional<Identity>>(),
      stored.at("new_roots").get<std::vector<Vector>>(),
      {stored.at("mean").get<Dense>(), stored.at("widest").get<Dense>(), stored.value("cut", Dense())},
      stored.value("frame", Dense())};
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assignment, setting, record)

namespace {

/// An outcome only proposes, but its sizes must be those of its setting.
bool fits(const Outcome& outcome, const Setting& setting) {
  const std::size_t size = setting.classes.size();
  const auto is_form = [&](const Dense* form) {
    return form->rows() == 0 || (form->rows() == size && form->columns() == size);
  };
  const auto& [mean, widest, cut] = outcome.obstacle;
  return std::ranges::all_of(outcome.new_roots,
                             [&](const Vector& root) { return root.size() + 1 == size; }) &&
         std::ranges::all_of(std::array{&mean, &widest, &cut, &outcome.frame}, is_form);
}

}  // namespace

std::string write_assignments(const std::vector<Assignment>& assignments) {
  return nlohmann::json(assignments).dump();
}

std::vector<Assignment> read_assignments(std::string_view text) {
  return read_record(text,
                     [](const nlohmann::json& stored) { return stored.get<std::vector<Assignment>>(); });
}

std::string write_record(const Record& record) {
  return nlohmann::json(record).dump();
}

Record read_record_of(const Setting& setting, std::string_view text) {
  try {
    Record record = read_record(text, [](const nlohmann::json& stored) { return stored.get<Record>(); });
    return !record.outcome || fits(*record.outcome, setting) ? std::move(record) : Record();
  } catch (const InputError&) {
    return {};
  }
}

std::string key_of(const Region& region, std::string_view occasion) {
  return "region " + fingerprint(std::string(occasion) + nlohmann::json(region).dump());
}

std::string earlier_key_of(const Setting& setting) {
  nlohmann::json stored{{"setting", setting}, {"iterate", nullptr}, {"outcome", nullptr}};
  stored["setting"].erase("frame");
  return "region " + fingerprint(stored.dump());
}

}  // namespace triad::sos
