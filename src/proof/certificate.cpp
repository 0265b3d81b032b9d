#include "proof/certificate.hpp"

#include "proof/json.hpp"
#include "support/text.hpp"

namespace triad::existence {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Mirror, flip, half_shift, signs)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setting::Drift, axis, speed, weight)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setting, weights, mirrors, zero_mean, drifts)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Functions, reach, rows)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Certificate, solution, setting, state, cutoff, production_reach, margin,
                                   adjoints, radius, unique_within)

}  // namespace triad::existence

namespace triad::sos {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CertificateFile, problem, measure, complete_to, everywhere, roots, proof)

constexpr std::string_view certificate_kind = "triad certificate";
constexpr std::string_view existence_kind = "triad existence certificate";

/// Format 2 adds packed matrices and restatements. A proof that needs neither stays readable as format 1.
static int format_of(const nlohmann::json& part) {
  if (part.contains("packed") || part.contains("restatement")) return 2;
  return part.is_structured() &&
                 std::any_of(part.begin(), part.end(),
                             [](const nlohmann::json& inner) { return format_of(inner) == 2; })
             ? 2
             : 1;
}

static std::string sealed(nlohmann::json stored, std::string_view kind, int format) {
  stored.update({{"kind", kind}, {"format", format}});
  stored["checksum"] = fingerprint(stored.dump());
  return stored.dump() + '\n';
}

std::string write_certificate(const CertificateFile& file) {
  nlohmann::json stored = file;
  const int format = format_of(stored);
  return sealed(std::move(stored), certificate_kind, format);
}

std::string write_certificate(const std::vector<existence::Certificate>& proofs) {
  return sealed({{"proofs", proofs}}, existence_kind, 1);
}

AnyCertificate read_certificate(std::string_view text) {
  return read_record(text, [](nlohmann::json stored) -> AnyCertificate {
    const bool is_of_existence = stored.is_object() && stored.value("kind", "") == existence_kind;
    if (!is_of_existence && (!stored.is_object() || stored.value("kind", "") != certificate_kind))
      throw InputError("it is not a certificate");
    if (stored.at("format") != 1 && (is_of_existence || stored.at("format") != 2))
      throw InputError("it needs a newer release of triad");
    const auto checksum = stored.at("checksum").get<std::string>();
    stored.erase("checksum");
    if (checksum != fingerprint(stored.dump())) throw InputError("it was altered after it was written");
    if (is_of_existence) return stored.at("proofs").get<std::vector<existence::Certificate>>();
    return stored.get<CertificateFile>();
  });
}

}  // namespace triad::sos
