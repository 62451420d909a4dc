#include "core/json.h"

#include <array>
#include <charconv>
#include <nlohmann/json.hpp>

#include "core/error.h"

namespace cradle {
namespace {

constexpr std::size_t kMostJsonDepth = 64;
constexpr std::size_t kMostJsonKeys = 10'000;
constexpr double kMostWholeNumber = 9e15;

const Message<Count> kJsonInvalid{"json-invalid", "This is not valid JSON: it cannot be read at byte {}."};
const Message<> kJsonNumberTooLarge{"json-number-too-large",
                                    "This is not valid JSON: a number is too large."};
const Message<Count> kJsonTooDeep{"json-too-deep", "The JSON is nested more than {} deep."};
const Message<Count> kJsonTooManyKeys{"json-too-many-keys", "The JSON has an object with more than {} keys."};
const Message<Text> kJsonOfOtherKind{"json-of-other-kind",
                                     "The JSON has another kind of value where {} is needed."};
const Message<Text> kJsonLacksObject{
    "json-lacks-object", "The JSON has another kind of value where an object with \"{}\" is needed."};

void expect_json(bool holds, std::string_view kind) {
  if (!holds) throw InputError(kJsonOfOtherKind(kind));
}

/// The library copies a value by recursion and finds a key by a linear search, and sets no limit on either.
void refuse_outsize_json(const std::string& text) {
  std::vector<std::size_t> keys_at_depth{0};
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') in_string = !in_string;
    if (in_string && letter == '\\') ++i;
    if (in_string) continue;
    if (letter == '[' || letter == '{') keys_at_depth.push_back(0);
    if ((letter == ']' || letter == '}') && keys_at_depth.size() > 1) keys_at_depth.pop_back();
    if (keys_at_depth.size() > kMostJsonDepth + 1) throw InputError(kJsonTooDeep(kMostJsonDepth));
    if (letter == ':' && ++keys_at_depth.back() > kMostJsonKeys)
      throw InputError(kJsonTooManyKeys(kMostJsonKeys));
  }
}

bool is_whole_value(double value) { return value == std::floor(value) && std::abs(value) < kMostWholeNumber; }

nlohmann::ordered_json rounded_number(double value) {
  if (!std::isfinite(value)) return nullptr;
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 14).ptr;
  std::from_chars(digits.data(), end, value);
  if (is_whole_value(value)) return static_cast<std::int64_t>(value);
  return value;
}

}  // namespace

Json::Json(std::shared_ptr<Node> node) : node_(std::move(node)) {}
Json::Json() : Json(std::make_shared<Node>()) {}
Json::Json(bool value) : Json(std::make_shared<Node>(value)) {}
Json::Json(std::int64_t value) : Json(std::make_shared<Node>(value)) {}
Json::Json(std::string_view value) : Json(std::make_shared<Node>(value)) {}
Json::Json(double value) : Json(std::make_shared<Node>(rounded_number(value))) {}

Json Json::object() { return Json(std::make_shared<Node>(Node::value_t::object)); }
Json Json::array() { return Json(std::make_shared<Node>(Node::value_t::array)); }

// A part keeps the whole alive. It is never changed in place while the whole has another owner.
Json Json::part(const Node& within) const {
  return Json(std::shared_ptr<Node>(node_, const_cast<Node*>(&within)));
}

Json::Node& Json::own_node() {
  if (node_.use_count() > 1) node_ = std::make_shared<Node>(*node_);
  return *node_;
}

Json Json::parse(const std::string& text) {
  refuse_outsize_json(text);
  try {
    return Json(std::make_shared<Node>(Node::parse(text)));
  } catch (const Node::parse_error& error) {
    throw InputError(kJsonInvalid(error.byte));
  } catch (const Node::out_of_range&) {
    throw InputError(kJsonNumberTooLarge());
  }
}

Json& Json::set(std::string_view key, const Json& value) {
  expect_json(is_object(), "an object");
  Node copy = *value.node_;
  own_node()[std::string(key)] = std::move(copy);
  return *this;
}

Json& Json::add(const Json& value) {
  expect_json(is_array(), "a list");
  Node copy = *value.node_;
  own_node().push_back(std::move(copy));
  return *this;
}

const Json Json::operator[](std::string_view key) const {
  if (!is_object()) throw InputError(kJsonLacksObject(key));
  const auto found = node_->find(std::string(key));
  return found == node_->end() ? Json() : part(*found);
}

const Json Json::at(std::size_t index) const {
  expect_json(is_array(), "a list");
  expect_json(index < node_->size(), "a longer list");
  return part((*node_)[index]);
}

std::vector<Json> Json::items() const {
  expect_json(is_array(), "a list");
  std::vector<Json> result;
  result.reserve(node_->size());
  for (const Node& item : *node_) result.push_back(part(item));
  return result;
}

std::vector<std::string> Json::strings() const {
  std::vector<std::string> texts;
  for (const Json& item : is_null() ? std::vector<Json>() : items()) texts.push_back(item.string());
  return texts;
}

std::vector<std::string> Json::keys() const {
  expect_json(is_object(), "an object");
  std::vector<std::string> names;
  for (const auto& member : node_->get_ref<const Node::object_t&>()) names.push_back(member.first);
  return names;
}

double Json::number() const {
  expect_json(node_->is_number(), "a number");
  return node_->get<double>();
}

std::int64_t Json::integer() const {
  expect_json(is_whole_value(number()), "a whole number");
  return static_cast<std::int64_t>(number());
}

bool Json::boolean() const {
  expect_json(node_->is_boolean(), "true or false");
  return node_->get<bool>();
}

std::string Json::string() const {
  expect_json(is_string(), "text");
  return node_->get<std::string>();
}

bool Json::is_null() const { return node_->is_null(); }
bool Json::is_string() const { return node_->is_string(); }
bool Json::is_object() const { return node_->is_object(); }
bool Json::is_array() const { return node_->is_array(); }

std::string Json::dump(unsigned indent) const {
  return node_->dump(indent == 0 ? -1 : static_cast<int>(indent), ' ', false, Node::error_handler_t::replace);
}

}  // namespace cradle
