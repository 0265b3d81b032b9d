#include "support/bounds.hpp"

#include <fmt/format.h>

#include "triad/error.hpp"

namespace triad::bounds {

void require_dense(std::size_t count) {
  if (count <= dense_unknowns) return;
  throw InputError(fmt::format("the problem has {} unknowns, and the limit for dense matrices is {}", count,
                               dense_unknowns));
}

}  // namespace triad::bounds
