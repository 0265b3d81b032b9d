#pragma once

#include <string>
#include <string_view>

#include "solve/real/relaxation/attempt.hpp"

// Proofs and the work towards them as JSON (docs/formats.md). Readers throw `InputError` on anything else.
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
[[nodiscard]] CertificateFile read_certificate(std::string_view text);

/// A setting with how far its attempt has come, for another process.
struct Assignment {
  Setting setting;
  std::optional<Iterate> iterate;
  std::optional<Outcome> outcome;
};

[[nodiscard]] std::string write_assignment(const Assignment& assignment);
[[nodiscard]] Assignment read_assignment(std::string_view text);
[[nodiscard]] std::string write_outcome(const Outcome& outcome);
[[nodiscard]] Outcome read_outcome(std::string_view text);

}  // namespace triad::sos
