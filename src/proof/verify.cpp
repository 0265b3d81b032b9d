#include "triad/verify.hpp"

#include <fmt/format.h>

#include "linear/lapack.hpp"
#include "proof/certificate.hpp"
#include "proof/existence/checker.hpp"
#include "proof/existence_claim.hpp"
#include "proof/squares/checker.hpp"
#include "proof/statement.hpp"
#include "support/descriptor.hpp"

namespace triad {
namespace {

constexpr std::size_t largest_certificate = std::size_t{1} << 32U;

constexpr const char* foreign = "it was made for another problem, or with other parameters";

/// Nothing if the certificate is not of these equations.
std::optional<sos::Statement> statement_for(const Formulation& formulation, const sos::CertificateFile& file,
                                            Measure measure) {
  if (obstacle_to_proof(formulation) || (measure != Measure::norm && measure != usual_measure(formulation)))
    return std::nullopt;
  sos::Statement statement = statement_of(formulation, measure);
  return file.problem == fingerprint_of(statement) ? std::optional(std::move(statement)) : std::nullopt;
}

std::array<double, 2> outward_ends(const Ball& ball) {
  flint::Arf low;
  flint::Arf high;
  arb_get_interval_arf(low, high, acb_realref(ball.get()), sos::checking_bits);
  return {arf_get_d(low, ARF_RND_FLOOR), arf_get_d(high, ARF_RND_CEIL)};
}

Verification check_claims(const Formulation& formulation, const sos::CertificateFile& file,
                          const Budget& budget) {
  const Measure measure = file.measure == name_of(Measure::norm) ? Measure::norm : Measure::dissipation;
  sos::require(file.measure == name_of(measure), "its measure is unknown");
  std::optional<sos::Statement> found = statement_for(formulation, file, measure);
  if (!found && formulation.problem.round) {
    found = statement_for(with_each_root_rounded(formulation, budget), file, measure);
    if (found)
      budget.notice(
          "this proof is of the equations with each root rounded where it stands, as earlier releases wrote "
          "them");
  }
  if (!found) throw sos::Refuted(foreign);
  const sos::Statement& statement = *found;
  const sos::Restated restated(statement, file.proof.restatement);
  const sos::Verdict verdict = sos::check_proof(restated, file.proof, budget);
  const bool reaches = verdict.complete_to >= restated.new_level(file.complete_to) ||
                       (verdict.everywhere && !restated.is_original());
  sos::require(reaches && (verdict.everywhere || !file.everywhere), "it claims more than it proves");
  sos::require(file.roots == sos::most_within(statement, verdict.roots, file.complete_to),
               "it claims another number of solutions than it proves");
  Verification verified{Completeness::proved, std::nullopt, verdict.roots.size()};
  if (!file.everywhere) {
    const std::size_t sure = sos::fewest_within(statement, verdict.roots, file.complete_to);
    verified = {Completeness::unproved, Bound{measure, file.complete_to}, sure, file.roots - sure};
  }
  for (const Box& root : verdict.roots) {
    if (!file.everywhere && sos::most_within(statement, {&root, 1}, file.complete_to) == 0) continue;
    std::ranges::transform(root, std::back_inserter(verified.boxes.emplace_back()), outward_ends);
  }
  return verified;
}

Verification check_existence(const Problem& problem, const std::vector<existence::Certificate>& certificates,
                             const Budget& budget) {
  existence::require(!certificates.empty(), "it proves nothing");
  const lapack::OwnThreads own_threads;
  const existence::Equations equations = existence::equations_of(problem);
  Verification verified;
  for (const existence::Certificate& certificate : certificates) {
    const existence::WeakForm weak(equations, certificate.setting);
    verified.proofs.push_back(
        claim_of(weak, existence::check(weak, certificate, budget), certificate, budget));
  }
  return verified;
}

}  // namespace

Verification verify(const Problem& problem, const std::filesystem::path& certificate, const Limits& limits) {
  const Budget budget(limits);
  const std::string text = read_file(certificate, largest_certificate);
  const auto refusing = [&](const auto& step) {
    const auto refusal = [&](const Error& reason) {
      return InputError(fmt::format("the proof does not hold: {}", reason.what()),
                        {certificate.string(), 0, ""});
    };
    try {
      return step();
    } catch (const sos::Refuted& reason) {
      throw refusal(reason);
    } catch (const existence::Unproved& reason) {
      throw refusal(reason);
    } catch (const InputError& reason) {
      throw refusal(reason);
    }
  };
  sos::AnyCertificate stored = refusing([&] { return sos::read_certificate(text); });
  if (const auto* proofs = std::get_if<std::vector<existence::Certificate>>(&stored)) {
    check_keys(problem);
    return refusing([&] { return check_existence(problem, *proofs, budget); });
  }
  // Writing the equations of a large problem takes long, so its size is compared first.
  const Formulation outline = formulate(problem, budget, {}, never_write);
  const sos::CertificateFile file = refusing([&] {
    sos::require(!may_drift(outline, problem.travelling), "it says nothing of travelling states");
    sos::CertificateFile read = std::get<sos::CertificateFile>(std::move(stored));
    const std::vector<std::vector<Polynomial>>& sums = read.proof.consequences;
    const std::size_t names = read.proof.restatement ? read.proof.restatement->names.size() : 0;
    sos::require(!outline.flow ||
                     (!sums.empty() && sums[0].size() == outline.system.unknowns.size() +
                                                             outline.flow->spec.conditions.size() + names),
                 foreign);
    return read;
  });
  const Formulation formulation = outline.flow ? formulate(problem, budget) : outline;
  return refusing([&] { return check_claims(formulation, file, budget); });
}

}  // namespace triad
