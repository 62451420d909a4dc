#include "core/diagnostic_json.h"

#include <fmt/format.h>

#include "core/error.h"

namespace cradle {
namespace {

const Message<> kStoredMessageDamaged{"stored-message-damaged", "A stored message is damaged."};

/// An argument is an object with one key, which names its type.
struct ArgumentWriter {
  static Json tagged(const char* type, const Json& value) { return Json::object().set(type, value); }

  Json operator()(const std::string& text) const { return tagged("text", text); }
  Json operator()(Count count) const { return tagged("count", count); }
  Json operator()(double number) const { return tagged("number", number); }
  Json operator()(Length length) const { return tagged("length", length); }
  Json operator()(FineLength fine) const {
    return tagged(fine.with_sign ? "signed_fine" : "fine", fine.length);
  }
  Json operator()(Area area) const { return tagged("area", area.square_mm); }
  Json operator()(Angle angle) const { return tagged("angle", angle); }
  Json operator()(const Key& key) const { return tagged("key", key.key); }
  Json operator()(const Diagnostic& phrase) const { return tagged("phrase", stored_diagnostic(phrase)); }
};

Json stored_arguments(const std::vector<Argument>& arguments) {
  Json list = Json::array();
  for (const Argument& argument : arguments) list.add(std::visit(ArgumentWriter(), argument.value));
  return list;
}

Diagnostic unchecked_diagnostic_from(const Json& stored);

Argument argument_from(const Json& stored) {
  const std::vector<std::string> keys = stored.keys();
  if (keys.size() != 1) throw InputError(kStoredMessageDamaged());
  const std::string& type = keys.front();
  const Json value = stored[type];
  if (type == "text") return value.string();
  if (type == "count") return value.integer();
  if (type == "key") return Key(value.string());
  if (type == "phrase") return unchecked_diagnostic_from(value);
  const double number = value.is_null() ? NAN : value.number();
  if (type == "number") return number;
  if (type == "length") return mm(number);
  if (type == "fine" || type == "signed_fine") return FineLength(mm(number), type == "signed_fine");
  if (type == "area") return Area{number};
  if (type == "angle") return degrees(number);
  throw InputError(kStoredMessageDamaged());
}

std::vector<Json> items_or_none(const Json& list) {
  return list.is_null() ? std::vector<Json>() : list.items();
}

std::string text_or_empty(const Json& text) { return text.is_null() ? "" : text.string(); }

Diagnostic unchecked_diagnostic_from(const Json& stored) {
  if (!stored.is_object()) return stored_sentence(text_or_empty(stored));
  Diagnostic diagnostic;
  diagnostic.code = stored["code"].string();
  diagnostic.cause = stored["cause"].string();
  diagnostic.remedy = text_or_empty(stored["remedy"]);
  diagnostic.keys = stored["keys"].strings();
  diagnostic.place = text_or_empty(stored["place"]);
  for (const Json& one : items_or_none(stored["arguments"]))
    diagnostic.arguments.push_back(argument_from(one));
  for (const Json& one : items_or_none(stored["subjects"])) diagnostic.subjects.push_back(argument_from(one));
  for (const Json& one : items_or_none(stored["notes"]))
    diagnostic.notes.push_back(unchecked_diagnostic_from(one));
  if (const Json units = stored["units"]; !units.is_null())
    diagnostic.units = units.string() == unit_name(Units::inch) ? Units::inch : Units::mm;
  return diagnostic;
}

}  // namespace

Json diagnostics_json(const Diagnostics& diagnostics, Units of_job) {
  Json list = Json::array();
  for (const Diagnostic& one : diagnostics) {
    Json entry = Json::object()
                     .set("code", one.code)
                     .set("keys", one.keys)
                     .set("message", one.worded({.units = of_job}));
    if (!one.notes.empty()) entry.set("notes", diagnostics_json(one.notes, one.units.value_or(of_job)));
    list.add(entry);
  }
  return list;
}

Json stored_diagnostic(const Diagnostic& diagnostic) {
  if (!diagnostic) return {};
  Json stored = Json::object().set("code", diagnostic.code).set("cause", diagnostic.cause);
  if (!diagnostic.remedy.empty()) stored.set("remedy", diagnostic.remedy);
  if (!diagnostic.arguments.empty()) stored.set("arguments", stored_arguments(diagnostic.arguments));
  if (!diagnostic.keys.empty()) stored.set("keys", diagnostic.keys);
  if (!diagnostic.place.empty()) stored.set("place", diagnostic.place);
  if (!diagnostic.subjects.empty()) stored.set("subjects", stored_arguments(diagnostic.subjects));
  if (!diagnostic.notes.empty()) stored.set("notes", stored_diagnostics(diagnostic.notes));
  if (diagnostic.units) stored.set("units", unit_name(*diagnostic.units));
  return stored;
}

Json stored_diagnostics(const Diagnostics& diagnostics) {
  Json list = Json::array();
  for (const Diagnostic& one : diagnostics) list.add(stored_diagnostic(one));
  return list;
}

Diagnostic diagnostic_from(const Json& stored) {
  Diagnostic diagnostic = unchecked_diagnostic_from(stored);
  try {
    static_cast<void>(diagnostic.worded());
  } catch (const fmt::format_error&) {
    throw InputError(kStoredMessageDamaged());
  }
  return diagnostic;
}

Diagnostics diagnostics_from(const Json& stored) {
  Diagnostics diagnostics;
  for (const Json& one : items_or_none(stored)) diagnostics.push_back(diagnostic_from(one));
  return diagnostics;
}

}  // namespace cradle
