#pragma once

#include <string>
#include <string_view>

#include "roots/real/relaxation/attempt.hpp"

// The work towards a proof as JSON. Readers throw `InputError` on anything else.
namespace triad::sos {

/// A setting with how far its attempt has come, for another process.
struct Assignment {
  Setting setting;
  std::optional<Iterate> iterate;
  std::optional<Outcome> outcome;
};

[[nodiscard]] std::string write_assignment(const Assignment& assignment);
[[nodiscard]] Assignment read_assignment(std::string_view text);
[[nodiscard]] std::string write_outcome(const Outcome& outcome);
[[nodiscard]] Outcome read_outcome(std::string_view text);

}  // namespace triad::sos
