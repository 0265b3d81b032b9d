#pragma once

#include "triad/error.hpp"

namespace triad {

/// The same error with a last line, for a fault that only a problem derived from the user's has.
[[nodiscard]] InputError with_context(const InputError& error, const std::string& context);

}  // namespace triad
