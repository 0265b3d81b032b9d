#include "proof/certificate.hpp"

#include "proof/json.hpp"
#include "support/text.hpp"

namespace triad::sos {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CertificateFile, problem, measure, complete_to, everywhere, roots, proof)

constexpr int certificate_format = 1;
constexpr std::string_view certificate_kind = "triad certificate";

std::string write_certificate(const CertificateFile& file) {
  nlohmann::json stored = file;
  stored.update({{"kind", certificate_kind}, {"format", certificate_format}});
  stored["checksum"] = fingerprint(stored.dump());
  return stored.dump() + '\n';
}

CertificateFile read_certificate(std::string_view text) {
  return read_record(text, [](nlohmann::json stored) {
    if (!stored.is_object() || stored.value("kind", "") != certificate_kind)
      throw InputError("it is not a certificate");
    if (stored.at("format") != certificate_format) throw InputError("it needs a newer release of triad");
    const auto checksum = stored.at("checksum").get<std::string>();
    stored.erase("checksum");
    if (checksum != fingerprint(stored.dump())) throw InputError("it was altered after it was written");
    return stored.get<CertificateFile>();
  });
}

}  // namespace triad::sos
