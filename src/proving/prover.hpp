#pragma once

#include <functional>

#include "flows/floating/state.hpp"
#include "proof/existence/certificate.hpp"
#include "triad/verify.hpp"

namespace triad::proving {

/// Takes one state to a relative residual, as far as it can. What it returns lasts until the next call.
/// It throws `Unproved` if the state is lost on the way.
using Resolve = std::function<FloatingState(double residual)>;

struct Proved {
  ExistenceProof claim;
  existence::Certificate certificate;
};

/// Builds a certificate, and has the checker's own bounds decide it. Throws `Unproved` with the reason.
[[nodiscard]] Proved prove_state(const existence::Equations& equations, std::size_t position,
                                 const Resolve& resolve, const Budget& budget);

}  // namespace triad::proving
