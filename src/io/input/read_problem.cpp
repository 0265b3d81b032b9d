#include <fmt/format.h>

#include "io/input/encoding.hpp"
#include "io/input/source_text.hpp"
#include "support/bounds.hpp"
#include "support/descriptor.hpp"

namespace triad {
namespace {

/// Blanks the fences of text that was copied from Markdown.
std::string without_fences(std::string_view text) {
  std::vector<std::string> lines = split(text, '\n');
  for (std::string& line : lines) {
    if (line.starts_with("```")) line.clear();
  }
  return join(lines, "\n");
}

}  // namespace

Problem parse_problem(std::string_view bytes, const std::string& name) {
  if (bytes.size() > bounds::file_bytes) {
    throw InputError(fmt::format("the file is larger than the limit of {} MiB", bounds::file_bytes >> 20U),
                     {name, 0, ""});
  }
  const SourceText source{name, without_fences(decode_text(bytes, name))};
  if (trim(source.text).empty()) throw InputError("the file is empty", source.at(0));
  return is_msolve_input(source) ? read_msolve_problem(source) : read_toml_problem(source);
}

Problem read_problem(const std::filesystem::path& file) {
  return parse_problem(read_file(file, bounds::file_bytes), file.string());
}

}  // namespace triad
