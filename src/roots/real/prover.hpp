#pragma once

#include "roots/real/real_route.hpp"

namespace triad::sos {

/// Cuts the range of sizes into regions until each has an identity, for one form of the statement.
/// The request and the list are in the original measure.
[[nodiscard]] RealList prove_list(const Statement& statement, const std::optional<Restatement>& restatement,
                                  const Equations& equations, const RealRequest& request,
                                  const Search& search);

}  // namespace triad::sos
