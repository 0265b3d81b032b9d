#pragma once

#include <string>

namespace triad {

/// The worker program. In a build tree as in an installation, it is in a folder beside this library.
[[nodiscard]] std::string worker_path();

}  // namespace triad
