#pragma once

#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "triad/error.hpp"

namespace triad {

/// Packs values for another process of the same program, or unpacks them in their places, so that one list of
/// a type's members serves both ways. That list is a function `pass_members(Archive&, Type&)`. Plain values
/// and standard containers need none. It is never used for files.
class Archive {
 public:
  template <class... Parts>
  [[nodiscard]] static std::string pack(const Parts&... parts) {
    Archive archive;
    archive(const_cast<Parts&>(parts)...);  // Packing changes nothing.
    return std::move(archive.packed_);
  }
  template <class... Parts>
  static void unpack(std::string_view bytes, Parts&... parts) {
    Archive archive;
    archive.unread_ = bytes;
    archive(parts...);
  }

  template <class Value>
  [[nodiscard]] static Value unpacked(std::string_view bytes) {
    Value value;
    unpack(bytes, value);
    return value;
  }

  [[nodiscard]] bool is_reading() const { return unread_.has_value(); }
  [[nodiscard]] bool has_more() const { return unread_ && !unread_->empty(); }
  template <class... Parts>
  void operator()(Parts&... parts) {
    (pass(parts), ...);
  }

 private:
  template <class Value>
  static Value blank() {
    if constexpr (std::is_default_constructible_v<Value>) {
      return {};
    } else {
      return 0;
    }
  }

  void require(std::size_t bytes) const {
    if (unread_ && bytes > unread_->size())
      throw BackendError("a message from another process was cut short");
  }

  void pass_bytes(void* data, std::size_t count) {
    require(count);
    if (!unread_) packed_.append(static_cast<const char*>(data), count);
    if (unread_ && count > 0)
      std::memcpy(data, std::exchange(*unread_, unread_->substr(count)).data(), count);
  }

  template <class Value>
  void pass(Value& value) {
    if constexpr (requires { pass_members(*this, value); }) {
      pass_members(*this, value);
    } else if constexpr (std::is_trivially_copyable_v<Value>) {
      pass_bytes(&value, sizeof value);
    } else {
      using Entry = typename Value::value_type;
      std::size_t count = value.size();
      pass(count);
      require(count);
      if constexpr (std::is_trivially_copyable_v<Entry>) {
        if (unread_) value.resize(count);
        pass_bytes(value.data(), count * sizeof(Entry));
      } else {
        for (std::size_t k = 0; k < count; ++k) pass(unread_ ? value.emplace_back(blank<Entry>()) : value[k]);
      }
    }
  }

  template <class Value>
  void pass(std::optional<Value>& value) {
    bool present = value.has_value();
    pass(present);
    if (present) pass(value ? *value : value.emplace(blank<Value>()));
  }

  template <class Value>
  void pass(std::map<std::string, Value>& table) {
    std::vector<std::string> names;
    names.reserve(table.size());
    for (const auto& [name, value] : table) names.push_back(name);
    pass(names);
    for (const std::string& name : names) pass(table.try_emplace(name, blank<Value>()).first->second);
  }

  std::string packed_;
  std::optional<std::string_view> unread_;
};

}  // namespace triad
