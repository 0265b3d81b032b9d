#pragma once

#include <string>
#include <string_view>

#include "roots/real/attempt.hpp"

// Attempts as text, for other processes and for checkpoints.
namespace triad::sos {

/// How far an attempt has come.
struct Record {
  std::vector<Dense> state;
  std::optional<Outcome> outcome;
};

struct Assignment {
  Setting setting;
  Record record;
};

[[nodiscard]] std::string write_assignments(const std::vector<Assignment>& assignments);
[[nodiscard]] std::vector<Assignment> read_assignments(std::string_view text);
[[nodiscard]] std::string write_record(const Record& record);
/// Empty if the text is damaged, or does not fit the setting. The region is then simply done again.
[[nodiscard]] Record read_record_of(const Setting& setting, std::string_view text);

/// What a checkpoint knows a region by. `occasion` tells the problem and the attempt from all others.
[[nodiscard]] std::string key_of(const Region& region, std::string_view occasion);
/// The key in checkpoints of earlier releases. It changes with the last bit of any double.
[[nodiscard]] std::string earlier_key_of(const Setting& setting);

}  // namespace triad::sos
