#include "service/routes.h"
#include "summaries/render/render.h"

namespace cradle {

std::string_view asset_file(std::string_view name);

namespace {

Route asset_route(const std::string& name, const std::string& type, const std::string& before = "") {
  return {"GET", "/" + name, std::nullopt, [type, bytes = before + std::string(asset_file(name))](Call&) {
            return Response{200, type, bytes};
          }};
}

}  // namespace

Routes asset_routes() {
  return {asset_route("cradle.css", "text/css; charset=utf-8", html_style()),
          asset_route("cradle.js", "text/javascript; charset=utf-8"),
          asset_route("cradle.svg", "image/svg+xml"),
          {"GET", "/healthz", std::nullopt,
           [](Call&) { return json_response(Json::object().set("status", "ok")); },
           "Whether the service is alive", "Health"},
          {"GET", "/api/openapi.json", std::nullopt,
           [](Call&) { return json_response(openapi_description()); }, "This description", "Description"}};
}

}  // namespace cradle
