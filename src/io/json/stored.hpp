#pragma once

#include <fmt/format.h>
#include <algorithm>

#include "io/input/source_text.hpp"
#include "io/json/json.hpp"
#include "support/text.hpp"

// What the readers of stored JSON share.
namespace triad {

/// Its keys are sorted. To keep their order would make reading a large state quadratic.
using Stored = nlohmann::json;

template <class Enumeration, class Words>
Enumeration from_word(const Words& words, const Stored& json) {
  const auto found = std::ranges::find(words, json.get<std::string>());
  if (found == words.end()) throw InputError("a keyword is unknown");
  return static_cast<Enumeration>(found - words.begin());
}

/// Copying what is parsed goes by recursion. The parser's own way to limit the depth is quadratic in lists.
void require_shallow(std::string_view text);

template <class Read>
auto parse_stored(std::string_view json, const std::string& name, Read read) {
  const Location where{name, 0, ""};
  const std::string text = decode_text(json, name);
  try {
    require_shallow(text);
    const Stored stored = Stored::parse(text);
    if (stored.at("format") != result_format) throw InputError("it needs a newer release of triad");
    return read(stored);
  } catch (const Stored::exception&) {
    throw InputError("this is not the JSON that 'triad solve', 'triad stability' or 'triad refine' writes",
                     where);
  } catch (const InputError& error) {
    throw InputError(fmt::format("this result cannot be read: {}", error.what()), where);
  }
}

constexpr std::size_t largest_result = std::size_t{1} << 30U;

}  // namespace triad
