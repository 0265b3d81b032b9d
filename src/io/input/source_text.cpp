#include "io/input/source_text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "support/bounds.hpp"
#include "support/descriptor.hpp"

namespace triad {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> convert_to_utf8(std::string bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* input = bytes.data();
  char* output = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter.get(), &input, &unread, &output, &room);
  if (unread > 0) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

/// Judges by the byte-order mark, or else by where the zero bytes of the first, ASCII, character lie.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return "UTF-16BE";
  return nullptr;
}

const std::string& from_code_page(char byte) {
  static const std::array<std::string, 256> table = [] {
    std::array<std::string, 256> characters;
    for (std::size_t code = 0; code < characters.size(); ++code) {
      characters.at(code) =
          convert_to_utf8(std::string(1, static_cast<char>(code)), "WINDOWS-1252").value_or("\uFFFD");
    }
    return characters;
  }();
  return table.at(static_cast<unsigned char>(byte));
}

/// Blanks the fences of text that was copied from Markdown.
std::string without_fences(std::string_view text) {
  std::vector<std::string> lines = split(text, '\n');
  for (std::string& line : lines) {
    if (line.starts_with("```")) line.clear();
  }
  return join(lines, "\n");
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file) {
  std::optional<std::string> narrowed;
  if (const char* encoding = wide_encoding(bytes)) {
    narrowed = convert_to_utf8(std::string(bytes), encoding);
    if (!narrowed)
      throw InputError(fmt::format("this is not a text file, or its {} is damaged", encoding), {file, 0, ""});
    bytes = *narrowed;
  }
  if (bytes.ends_with('\x1A')) bytes.remove_suffix(1);  // The end-of-file mark of DOS.
  std::string text;
  for (std::size_t position = 0; position < bytes.size();) {
    const std::size_t start = position;
    const char32_t code = next_code_point(bytes, position);
    if (code == invalid_code_point && position == start + 1) {
      text += from_code_page(bytes[start]);
    } else if (code == '\r') {
      if (!bytes.substr(position).starts_with('\n')) text += '\n';
    } else if (code < ' ' && code != '\n' && code != '\t') {
      throw InputError(fmt::format("this is not a text file: line {} has the control character {}",
                                   std::ranges::count(text, '\n') + 1, static_cast<unsigned>(code)),
                       {file, 0, ""});
    } else if (code != 0xFEFF) {
      append_code_point(text, code);
    }
  }
  return text;
}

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
