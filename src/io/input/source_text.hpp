#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "support/text.hpp"
#include "triad/problem.hpp"

namespace triad {

/// The decoded text of a file, for pointing at its lines.
struct SourceText {
  std::string file;
  std::string text;
  std::vector<std::string> lines = split(text, '\n');

  /// Line 0 stands for the whole file.
  [[nodiscard]] Location at(std::size_t line) const {
    line = std::min(line, lines.size());
    return {file, line, line == 0 ? "" : excerpt(lines[line - 1])};
  }
};

/// Returns UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark.
/// Bytes that are not UTF-8 are read as Windows-1252, which contains Latin-1.
/// Throws `InputError`, naming `file`, for bytes that are not text.
[[nodiscard]] std::string decode_text(std::string_view bytes, const std::string& file);
[[nodiscard]] Problem read_toml_problem(const SourceText& source);
/// Judges by how the text starts. The ending `.ms` decides only where that leaves doubt.
[[nodiscard]] bool is_msolve_input(const SourceText& source);
[[nodiscard]] Problem read_msolve_problem(const SourceText& source);

}  // namespace triad
