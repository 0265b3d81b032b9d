#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "proof/existence/certificate.hpp"
#include "proof/squares/proof.hpp"

namespace triad::sos {

/// A proof with what it claims, as `triad verify` reads it.
struct CertificateFile {
  /// A hash of the equations. It only gives a plain message; a proof is checked whatever it says.
  std::string problem;
  std::string measure;
  /// The level up to which no root is missing, whether none is at all, and the roots up to that level.
  Rational complete_to;
  bool everywhere = false;
  std::size_t roots = 0;
  Proof proof;
};

[[nodiscard]] std::string write_certificate(const CertificateFile& file);
[[nodiscard]] std::string write_certificate(const std::vector<existence::Certificate>& proofs);

/// That a real list is complete, or that some states exist.
using AnyCertificate = std::variant<CertificateFile, std::vector<existence::Certificate>>;
/// Throws `InputError` for anything else.
[[nodiscard]] AnyCertificate read_certificate(std::string_view text);

}  // namespace triad::sos
