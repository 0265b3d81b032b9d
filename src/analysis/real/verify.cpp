#include "triad/verify.hpp"

#include <fmt/format.h>

#include "analysis/real/statement.hpp"
#include "solve/real/check/checker.hpp"
#include "solve/real/records.hpp"
#include "support/descriptor.hpp"

namespace triad {
namespace {

constexpr std::size_t largest_certificate = std::size_t{1} << 32U;

Verification check_claims(const Formulation& formulation, const sos::CertificateFile& file,
                          const Budget& budget) {
  const Measure measure = file.measure == name_of(Measure::norm) ? Measure::norm : Measure::dissipation;
  sos::require(file.measure == name_of(measure), "its measure is unknown");
  const char* const foreign = "it was made for another problem, or with other parameters";
  sos::require(
      !obstacle_to_proof(formulation) && (measure == Measure::norm || measure == usual_measure(formulation)),
      foreign);
  const sos::Statement statement = statement_of(formulation, measure);
  sos::require(file.problem == fingerprint_of(statement), foreign);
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
  const Formulation formulation = formulate(problem, budget);
  const auto refusal = [&](const Error& reason) {
    return InputError(fmt::format("the proof does not hold: {}", reason.what()),
                      {certificate.string(), 0, ""});
  };
  try {
    sos::require(!may_drift(formulation, problem.travelling), "it says nothing of travelling states");
    return check_claims(formulation, sos::read_certificate(text), budget);
  } catch (const sos::Refuted& reason) {
    throw refusal(reason);
  } catch (const InputError& reason) {
    throw refusal(reason);
  }
}

}  // namespace triad
