#pragma once

#include <optional>
#include <string>

#include "flows/formulation.hpp"
#include "proof/squares/proof.hpp"
#include "triad/completeness.hpp"

// A problem as the statement of a proof about its real roots.
namespace triad {

/// Why no such proof applies, with the way on; nothing if it does.
[[nodiscard]] std::optional<std::string> obstacle_to_proof(const Formulation& formulation);
/// Whether the problem asks for travelling states, which the steady equations do not have among their roots.
[[nodiscard]] bool may_drift(const Formulation& formulation, bool travelling);
/// The dissipation where that bounds a state, and otherwise the norm.
[[nodiscard]] Measure usual_measure(const Formulation& formulation);
/// These throw `InputError` if the problem has no such measure.
void require_measure(const Formulation& formulation, Measure measure);
[[nodiscard]] sos::Statement statement_of(const Formulation& formulation, Measure measure);
[[nodiscard]] std::string fingerprint_of(const sos::Statement& statement);
[[nodiscard]] std::string name_of(Measure measure);

}  // namespace triad
