#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/text.hpp"
#include "triad/output.hpp"

namespace triad {
namespace {

/// A number rounded to so many decimals, towards one side.
std::string outward_text(double number, int decimals, bool is_upper) {
  Integer scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, static_cast<unsigned long>(decimals));
  const Rational scaled = Rational(number) * scale;
  Integer whole;
  (is_upper ? mpz_cdiv_q : mpz_fdiv_q)(whole.get_mpz_t(), scaled.get_num_mpz_t(), scaled.get_den_mpz_t());
  std::string digits = fmt::format("{:0>{}}", Integer(abs(whole)).get_str(), decimals + 1);
  if (decimals > 0) digits.insert(digits.end() - decimals, '.');
  return (whole < 0 ? "-" : "") + digits;
}

std::string interval_text(const std::array<double, 2>& ends) {
  if (ends[0] == ends[1]) return fmt::format("= {}", ends[0]);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(ends[1] - ends[0]))), 0, 20);
  return fmt::format("in [{}, {}]", outward_text(ends[0], decimals, false),
                     outward_text(ends[1], decimals, true));
}

}  // namespace

std::string to_text(const Proofs& proofs) {
  const auto proved = static_cast<std::size_t>(std::ranges::count_if(proofs.proofs, &ExistenceProof::proved));
  std::string text = proofs.proofs.empty() ? "No state was tried.\n"
                                           : fmt::format("Proved for the untruncated equations: {} of {}.\n",
                                                         proved, counted(proofs.proofs.size(), "state"));
  for (const ExistenceProof& proof : proofs.proofs) {
    if (!proof.proved) {
      text += fmt::format("\nSolution {} is not proved: {}.\n", proof.solution + 1, proof.reason);
      continue;
    }
    text += fmt::format(
        "\nSolution {} is proved. A true solution lies within {} of the resolved state, and no other {} "
        "within {}.\n  norm: {}\n",
        proof.solution + 1, proof.radius, proof.unique_among, proof.unique_within, proof.norm);
    if (!proof.symmetries.empty()) text += fmt::format("  symmetry: {}\n", join(proof.symmetries, ", "));
    for (const auto& [name, ends] : proof.enclosures)
      text += fmt::format("  {} {}\n", name, interval_text(ends));
  }
  return text;
}

}  // namespace triad
