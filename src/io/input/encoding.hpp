#pragma once

#include <string>
#include <string_view>

namespace triad {

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark.
/// Bytes that are not UTF-8 are read as Windows-1252, which contains Latin-1.
/// Throws `InputError`, naming `file`, for bytes that are not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file);

}  // namespace triad
