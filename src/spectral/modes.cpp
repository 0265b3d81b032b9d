#include "spectral/modes.hpp"

#include <fmt/format.h>

namespace triad {

std::string write_mode(const Mode& k) {
  return fmt::format("({}, {}, {}, {})", k[0], k[1], k[2], k[3]);
}

std::map<Mode, std::size_t> number_modes(std::span<const Mode> modes) {
  std::map<Mode, std::size_t> numbers;
  for (std::size_t j = 0; j < modes.size(); ++j) numbers.emplace(modes[j], j);
  return numbers;
}

}  // namespace triad
