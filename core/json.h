#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/units.h"

namespace cradle {

/// A JSON value. nlohmann-json does the work. This class keeps its large header out of the other folders'
/// builds, and converts units in one place: lengths to millimetres and angles to degrees. A copy is cheap,
/// since the contents are shared until one of the two is changed.
class Json {
 public:
  /// A default value is null.
  Json();
  Json(bool value);
  /// A number keeps 14 significant digits, so that 60°21' is 60.35. One that is not finite becomes null.
  Json(double value);
  Json(std::int64_t value);
  template <std::integral Integer>
  Json(Integer value) : Json(static_cast<std::int64_t>(value)) {}
  Json(std::string_view value);
  Json(const std::string& value) : Json(std::string_view(value)) {}
  Json(const char* value) : Json(std::string_view(value)) {}
  Json(Length value) : Json(in_mm(value)) {}
  Json(Angle value) : Json(in_degrees(value)) {}
  template <typename Value>
  Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}
  template <typename Value>
  Json(const std::vector<Value>& values) : Json(array()) {
    for (const Value& value : values) add(value);
  }

  /// Keys keep the order in which they are set.
  static Json object();
  static Json array();
  /// Throws InputError for text that is not JSON, is nested more than 64 deep, or has an object with more
  /// than 10,000 keys.
  static Json parse(const std::string& text);

  Json& set(std::string_view key, const Json& value);
  Json& add(const Json& value);

  // Each reader throws InputError when the value is of another kind. A part is const, because changing it
  // would not change the whole.
  [[nodiscard]] const Json operator[](std::string_view key) const;  ///< null where the key is missing
  [[nodiscard]] const Json at(std::size_t index) const;
  [[nodiscard]] std::vector<Json> items() const;
  [[nodiscard]] std::vector<std::string> strings() const;  ///< of an array; none for null
  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] std::int64_t integer() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string string() const;
  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool is_string() const;
  [[nodiscard]] bool is_object() const;
  [[nodiscard]] bool is_array() const;

  /// As text; an indent of 0 gives one line.
  [[nodiscard]] std::string dump(unsigned indent = 2) const;

 private:
  using Node = nlohmann::ordered_json;

  explicit Json(std::shared_ptr<Node> node);
  [[nodiscard]] Json part(const Node& within) const;
  Node& own_node();

  std::shared_ptr<Node> node_;
};

}  // namespace cradle
