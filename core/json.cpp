#include "core/json.h"

#include <Poco/JSON/Array.h>
#include <Poco/JSON/Object.h>
#include <Poco/JSON/ParseHandler.h>
#include <Poco/JSON/Parser.h>
#include <Poco/JSON/Stringifier.h>
#include <fmt/core.h>

#include <array>
#include <charconv>
#include <sstream>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

using Poco::Dynamic::Var;
using ArrayPointer = Poco::JSON::Array::Ptr;
using ObjectPointer = Poco::JSON::Object::Ptr;

void expect_json(bool holds, std::string_view kind) {
  if (!holds) throw InputError(fmt::format("The JSON has another kind of value where {} is needed.", kind));
}

template <typename Pointer>
Pointer container(const Var& value, std::string_view kind) {
  expect_json(value.type() == typeid(Pointer), kind);
  return value.extract<Pointer>();
}

/// Poco's parser recurses without a bound.
void refuse_deep_nesting(const std::string& text) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') in_string = !in_string;
    if (in_string && letter == '\\') ++i;
    if (in_string) continue;
    if (letter == ']' || letter == '}') --depth;
    if ((letter == '[' || letter == '{') && ++depth > 64)
      throw InputError("The JSON is nested more than 64 deep.");
  }
}

}  // namespace

Json::Json() : value_(std::make_shared<Var>()) {}
Json::Json(bool value) : value_(std::make_shared<Var>(value)) {}
Json::Json(std::int64_t value) : value_(std::make_shared<Var>(static_cast<Poco::Int64>(value))) {}
Json::Json(std::string_view value) : value_(std::make_shared<Var>(std::string(value))) {}

Json::Json(double value) : Json() {
  if (!std::isfinite(value)) return;
  std::array<char, 32> digits{};
  const char* end =
      std::to_chars(digits.begin(), digits.end(), value + 0.0, std::chars_format::general, 14).ptr;
  std::from_chars(digits.data(), end, value);
  *value_ = value;
}

Json Json::wrap(const Var& value) {
  Json json;
  *json.value_ = value;
  return json;
}

Json Json::object() { return wrap(ObjectPointer(new Poco::JSON::Object(Poco::JSON_PRESERVE_KEY_ORDER))); }
Json Json::array() { return wrap(ArrayPointer(new Poco::JSON::Array)); }

Json Json::parse(const std::string& text) {
  refuse_deep_nesting(text);
  try {
    return wrap(Poco::JSON::Parser(new Poco::JSON::ParseHandler(true)).parse(text));
  } catch (const Poco::Exception& error) {
    throw InputError(fmt::format("This is not valid JSON: {}.", in_quotes(error.message())));
  }
}

Json& Json::set(std::string_view key, const Json& value) {
  container<ObjectPointer>(*value_, "an object")->set(std::string(key), *value.value_);
  return *this;
}

Json& Json::add(const Json& value) {
  container<ArrayPointer>(*value_, "a list")->add(*value.value_);
  return *this;
}

Json Json::operator[](std::string_view key) const {
  return wrap(
      container<ObjectPointer>(*value_, fmt::format("an object with \"{}\"", key))->get(std::string(key)));
}

Json Json::at(std::size_t index) const {
  const auto list = container<ArrayPointer>(*value_, "a list");
  expect_json(index < list->size(), "a longer list");
  return wrap(list->get(static_cast<unsigned>(index)));
}

std::vector<Json> Json::items() const {
  const auto list = container<ArrayPointer>(*value_, "a list");
  std::vector<Json> result;
  result.reserve(list->size());
  for (const Var& item : *list) result.push_back(wrap(item));
  return result;
}

std::vector<std::string> Json::strings() const {
  std::vector<std::string> texts;
  for (const Json& item : is_null() ? std::vector<Json>() : items()) texts.push_back(item.string());
  return texts;
}

std::vector<std::string> Json::keys() const {
  return container<ObjectPointer>(*value_, "an object")->getNames();
}

double Json::number() const {
  expect_json(value_->isNumeric() && !value_->isBoolean(), "a number");
  return value_->convert<double>();
}

std::int64_t Json::integer() const {
  const double value = number();
  expect_json(value == std::floor(value) && std::abs(value) < 9e15, "a whole number");
  return static_cast<std::int64_t>(value);
}

bool Json::boolean() const {
  expect_json(value_->isBoolean(), "true or false");
  return value_->extract<bool>();
}

std::string Json::string() const {
  expect_json(is_string(), "text");
  return value_->extract<std::string>();
}

bool Json::is_null() const { return value_->isEmpty(); }
bool Json::is_string() const { return value_->isString(); }
bool Json::is_object() const { return value_->type() == typeid(ObjectPointer); }
bool Json::is_array() const { return value_->type() == typeid(ArrayPointer); }

std::string Json::dump(unsigned indent) const {
  std::ostringstream text;
  Poco::JSON::Stringifier::stringify(*value_, text, indent);
  return text.str();
}

}  // namespace cradle
