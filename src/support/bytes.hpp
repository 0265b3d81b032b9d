#pragma once

#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "triad/error.hpp"

namespace triad {

/// Packs plain values for another process of the same program. Never used for files.
class ByteWriter {
 public:
  template <class Value>
  void put(const Value& value) {
    append(std::span<const Value>(&value, 1));
  }

  template <class Value>
  void put_all(std::span<const Value> values) {
    put(values.size());
    append(values);
  }

  void put_text(std::string_view text) { put_all(std::span(text)); }

  [[nodiscard]] std::string take() { return std::move(bytes_); }

 private:
  template <class Value>
  void append(std::span<const Value> values) {
    static_assert(std::is_trivially_copyable_v<Value>);
    bytes_.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  }

  std::string bytes_;
};

class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : bytes_(bytes) {}

  template <class Value>
  [[nodiscard]] Value get() {
    Value value{};
    std::memcpy(&value, take(1, sizeof value), sizeof value);
    return value;
  }

  template <class Value>
  [[nodiscard]] std::vector<Value> get_all() {
    const auto count = get<std::size_t>();
    const char* bytes = take(count, sizeof(Value));
    std::vector<Value> values(count);
    if (count > 0) std::memcpy(values.data(), bytes, count * sizeof(Value));
    return values;
  }

  [[nodiscard]] std::string get_text() {
    const std::vector<char> text = get_all<char>();
    return {text.begin(), text.end()};
  }

 private:
  const char* take(std::size_t count, std::size_t size) {
    if (count > bytes_.size() / size) throw BackendError("a message from another process was cut short");
    return std::exchange(bytes_, bytes_.substr(count * size)).data();
  }

  std::string_view bytes_;
};

}  // namespace triad
