#include "triad/verify.hpp"

#include <fmt/format.h>

#include "proof/certificate.hpp"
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
  const sos::Verdict verdict = sos::check_proof(statement, file.proof, budget);
  sos::require(verdict.complete_to >= file.complete_to && (verdict.everywhere || !file.everywhere),
               "it claims more than it proves");
  sos::require(file.roots == sos::most_within(statement, verdict.roots, file.complete_to),
               "it claims another number of solutions than it proves");
  if (file.everywhere) return {Completeness::proved, std::nullopt, verdict.roots.size()};
  const std::size_t sure = sos::fewest_within(statement, verdict.roots, file.complete_to);
  return {Completeness::unproved, Bound{measure, file.complete_to}, sure, file.roots - sure};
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
    } catch (const InputError& reason) {
      throw refusal(reason);
    }
  };
  // Writing the equations of a large problem takes long, so its size is compared first.
  const Formulation outline = formulate(problem, budget, {}, never_write);
  const sos::CertificateFile file = refusing([&] {
    sos::require(!may_drift(outline, problem.travelling), "it says nothing of travelling states");
    sos::CertificateFile read = sos::read_certificate(text);
    const std::vector<std::vector<Polynomial>>& sums = read.proof.consequences;
    sos::require(
        !outline.flow || (!sums.empty() && sums[0].size() == outline.system.unknowns.size() +
                                                                 outline.flow->spec.conditions.size()),
        foreign);
    return read;
  });
  const Formulation formulation = outline.flow ? formulate(problem, budget) : outline;
  return refusing([&] { return check_claims(formulation, file, budget); });
}

}  // namespace triad
