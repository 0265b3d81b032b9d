#pragma once

#include <optional>

#include "proof/squares/checker.hpp"

namespace triad::sos {

/// Leaves a large identity with as few digits as will do, so that its certificate is small. Returns nothing
/// if the checker refutes it at every length.
[[nodiscard]] std::optional<CheckedRegion> shorten_and_check(const Checker& checker, const Region& region,
                                                             Identity& identity);

}  // namespace triad::sos
