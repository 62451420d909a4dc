#include "core/digest.h"
#include "service/routes.h"
#include "summaries/render/render.h"

namespace cradle {

std::string_view asset_file(std::string_view name);

namespace {

/// Serves an asset with an ETag. A browser revalidates its copy each time, so an upgrade shows at once.
Route asset_route(const std::string& name, const std::string& type, const std::string& bytes) {
  const std::string tag = '"' + Sha256().add(bytes).hex().substr(0, 16) + '"';
  return {"GET", "/" + name, std::nullopt, [type, bytes, tag](Call& call) {
            const bool holds = call.request.headers["if-none-match"] == tag;
            return Response{holds ? 304 : 200, type, holds ? "" : bytes}.with("ETag", tag);
          }};
}

std::string assets_named(std::initializer_list<const char*> names) {
  std::string bytes;
  for (const char* name : names) bytes.append(asset_file(name)).push_back('\n');
  return bytes;
}

}  // namespace

Routes asset_routes() {
  const char* script = "text/javascript; charset=utf-8";
  return {asset_route(
              "cradle.css", "text/css; charset=utf-8",
              "@media print {\n" + html_style() + "}\n" + assets_named({"cradle.css", "cradle.report.css"})),
          asset_route("cradle.js", script,
                      assets_named({"cradle.js", "cradle.scans.js", "cradle.tooth.js", "cradle.stage.js",
                                    "cradle.view.js", "cradle.start.js"})),
          asset_route("three.js", script,
                      "// three.js, copyright its authors, under the MIT licence.\n" +
                          assets_named({"three.min.js", "OrbitControls.js"})),
          asset_route("cradle.svg", "image/svg+xml", assets_named({"cradle.svg"})),
          {"GET", "/healthz", std::nullopt,
           [](Call&) { return json_response(Json::object().set("status", "ok")); },
           "Whether the service is alive", "Health"},
          {"GET", "/api/openapi.json", std::nullopt,
           [](Call&) { return json_response(openapi_description()); }, "This description", "Description"}};
}

}  // namespace cradle
