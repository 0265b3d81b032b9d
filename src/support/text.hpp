#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "triad/error.hpp"

namespace triad {

[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> parts, std::string_view separator);
[[nodiscard]] bool is_digit(char32_t c);
[[nodiscard]] bool is_ascii_letter(char32_t c);

constexpr char32_t invalid_code_point = 0xFFFD;
/// Reads one UTF-8 character and advances. A malformed byte gives `invalid_code_point` and advances by one.
char32_t next_code_point(std::string_view text, std::size_t& position);
void append_code_point(std::string& text, char32_t code);

/// Valid UTF-8 on one line, without control characters: safe in a message or a line comment.
[[nodiscard]] std::string printable(std::string_view text);
/// The same, cut to a length that suits a message.
[[nodiscard]] std::string excerpt(std::string_view text);
/// A clause to append to a message about an unknown name: the nearest candidate, or the first few.
[[nodiscard]] std::string suggest(std::string_view name, std::span<const std::string> candidates);
/// "1 root" or "2 roots".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// Writes a time as in "8 seconds", "3 minutes" or "2 hours".
[[nodiscard]] std::string rough_duration(double seconds);
/// A short hash that is the same in every release, for telling inputs apart.
[[nodiscard]] std::string fingerprint(std::string_view text);

/// The same error with a last line, for a fault that only a problem derived from the user's has.
[[nodiscard]] InputError with_context(const InputError& error, const std::string& context);

}  // namespace triad
