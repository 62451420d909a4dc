#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/units.h"

namespace Poco::Dynamic {
class Var;
}

namespace cradle {

/// A JSON value. Poco does the work; this keeps its headers out of the build and converts units in one
/// place: lengths to millimetres and angles to degrees. Copies of an object or array share their contents.
class Json {
 public:
  Json();  ///< null
  Json(bool value);
  Json(double value);  ///< 14 significant digits, so 60°21' is 60.35; null if not finite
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
  /// Throws InputError for text that is not JSON or is nested more than 64 deep.
  static Json parse(const std::string& text);

  Json& set(std::string_view key, const Json& value);
  Json& add(const Json& value);

  // Reading. Each throws InputError when the value is of another kind.
  [[nodiscard]] Json operator[](std::string_view key) const;  ///< null where the key is missing
  [[nodiscard]] Json at(std::size_t index) const;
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
  static Json wrap(const Poco::Dynamic::Var& value);

  std::shared_ptr<Poco::Dynamic::Var> value_;
};

}  // namespace cradle
