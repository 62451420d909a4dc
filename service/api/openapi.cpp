#include <fmt/core.h>

#include "core/text.h"
#include "core/version.h"
#include "service/routes.h"

namespace cradle {

std::string_view asset_file(std::string_view name);

namespace {

Json content_of(const std::string& type, const Json& schema) {
  return Json::object().set(type, Json::object().set("schema", schema));
}

Json schema_reference(const std::string& name) {
  return Json::object().set("$ref", "#/components/schemas/" + name);
}

Json described_parameter(const Parameter& parameter, const char* place) {
  Json schema = Json::object().set("type", parameter.type);
  if (!parameter.choices.empty()) schema.set("enum", parameter.choices);
  return Json::object()
      .set("name", parameter.name)
      .set("in", place)
      .set("required", parameter.required)
      .set("description", parameter.help)
      .set("schema", schema);
}

Json described_parameters(const Route& route) {
  Json parameters = Json::array();
  for (const Parameter& part : {Parameter{"id", "The job's number", "integer", {}, true},
                                {"number", "The inspection's number within the job", "integer", {}, true},
                                {"name", "The machine's or cutter's name", "string", {}, true},
                                {"task", "As the upload's answer gave it", "string", {}, true}}) {
    if (route.path.find("{" + part.name + "}") != std::string::npos) {
      parameters.add(described_parameter(part, "path"));
    }
  }
  for (const Parameter& parameter : route.parameters) parameters.add(described_parameter(parameter, "query"));
  return parameters;
}

Json described_answers(const Route& route) {
  const Json text = Json::object().set("type", "string");
  Json content = route.schema == "Toml" ? content_of("application/toml", text)
                 : route.schema == "Bytes"
                     ? content_of("application/octet-stream",
                                  Json::object().set("type", "string").set("format", "binary"))
                     : content_of("application/json", schema_reference(route.schema));
  for (const Parameter& parameter : route.parameters) {
    if (parameter.name != "format") continue;
    for (const char* type : {"text/plain", "text/csv", "text/html", "application/pdf"}) {
      content.set(type, Json::object().set("schema", text));
    }
  }
  Json answers = Json::object().set(
      std::to_string(route.status),
      Json::object().set("description", status_title(route.status)).set("content", content));
  if (!route.accepted_schema.empty()) {
    answers.set(
        "202",
        Json::object()
            .set("description", "With wait=false: the work goes on. Poll the Location for its progress.")
            .set("content", content_of("application/json", schema_reference(route.accepted_schema))));
  }
  return answers.set(
      "default", Json::object()
                     .set("description", "4xx: the call is wrong. 5xx: the system failed or is busy.")
                     .set("content", content_of("application/problem+json", schema_reference("Problem"))));
}

Json described_operation(const Route& route) {
  std::string name = lower_case(route.method) + replaced(route.path, "/api/", "/");
  std::erase_if(name, [](char letter) { return letter == '{' || letter == '}'; });
  Json operation = Json::object()
                       .set("operationId", replaced(replaced(name, "/", "_"), ".", "_"))
                       .set("summary", route.summary)
                       .set("parameters", described_parameters(route))
                       .set("responses", described_answers(route));
  if (route.role) {
    operation.set("description", fmt::format("Least role: {}.", role_name(*route.role)))
        .set("x-role", role_name(*route.role));
  } else {
    operation.set("security", Json::array());
  }
  if (!route.body_type.empty()) {
    const Json bytes = Json::object().set("type", "string").set("format", "binary");
    operation.set("requestBody",
                  Json::object().set("required", true).set("content", content_of(route.body_type, bytes)));
  }
  return operation;
}

}  // namespace

Parameter format_parameter() {
  return {"format", "Default: json", "string", {"json", "text", "csv", "html", "pdf"}};
}
Parameter excel_parameter() {
  return {"excel", "Start CSV with the byte-order mark that Excel needs", "boolean"};
}
Parameter paper_parameter() { return {"paper", "For PDF and HTML. Default: a4", "string", {"a4", "letter"}}; }
Parameter revision_parameter() { return {"revision", "Default: the latest", "integer"}; }
Parameter withdraw_tester_parameter() {
  return {"withdraw_tester",
          "Go on even if this undoes a correction from the tester. Otherwise that answers 409", "boolean"};
}

Parameter reason_parameter() { return {"reason", "Why, for the job's history"}; }
Parameter machine_parameter() { return {"machine", "A stored machine's name, or 116, 16 or basic"}; }

Json openapi_description() {
  Json description = Json::parse(std::string(asset_file("cradle.openapi.json")));
  description.set("info", Json(description["info"]).set("version", program_version()));
  Json paths = description["paths"];
  for (const Route& route : all_routes()) {
    if (route.summary.empty()) continue;
    Json path = paths[route.path].is_null() ? Json::object() : paths[route.path];
    paths.set(route.path, path.set(lower_case(route.method), described_operation(route)));
  }
  return description.set("paths", paths);
}

}  // namespace cradle
