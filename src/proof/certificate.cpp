#include "proof/certificate.hpp"

#include "proof/json.hpp"
#include "support/text.hpp"

namespace triad::sos {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CertificateFile, problem, measure, complete_to, everywhere, roots, proof)

constexpr std::string_view certificate_kind = "triad certificate";

/// Format 2 adds packed matrices and restatements. A proof that needs neither stays readable as format 1.
static int format_of(const nlohmann::json& part) {
  if (part.contains("packed") || part.contains("restatement")) return 2;
  return part.is_structured() &&
                 std::any_of(part.begin(), part.end(),
                             [](const nlohmann::json& inner) { return format_of(inner) == 2; })
             ? 2
             : 1;
}

std::string write_certificate(const CertificateFile& file) {
  nlohmann::json stored = file;
  stored.update({{"kind", certificate_kind}, {"format", format_of(stored)}});
  stored["checksum"] = fingerprint(stored.dump());
  return stored.dump() + '\n';
}

CertificateFile read_certificate(std::string_view text) {
  return read_record(text, [](nlohmann::json stored) {
    if (!stored.is_object() || stored.value("kind", "") != certificate_kind)
      throw InputError("it is not a certificate");
    if (stored.at("format") != 1 && stored.at("format") != 2)
      throw InputError("it needs a newer release of triad");
    const auto checksum = stored.at("checksum").get<std::string>();
    stored.erase("checksum");
    if (checksum != fingerprint(stored.dump())) throw InputError("it was altered after it was written");
    return stored.get<CertificateFile>();
  });
}

}  // namespace triad::sos
