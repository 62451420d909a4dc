#include "service/routes.h"

#include <algorithm>

#include "core/error.h"

namespace cradle {

const Routes& all_routes() {
  static const Routes routes = [] {
    Routes all;
    for (const auto part :
         {asset_routes,         job_api_routes,      inspection_api_routes, calculation_api_routes,
          machine_api_routes,   record_api_routes,   cutter_api_routes,     login_routes,
          find_page_routes,     job_page_routes,     setup_page_routes,     job_form_routes,
          inspect_page_routes,  contact_page_routes, sizing_page_routes,    machine_page_routes,
          proposal_page_routes, record_page_routes,  cutter_page_routes,    recovery_page_routes,
          recovery_api_routes,  view_api_routes,     tester_page_routes,    inspection_page_routes,
          release_page_routes,  history_page_routes, shop_page_routes,      strength_page_routes,
          refresh_page_routes}) {
      for (Route& route : part()) {
        if (std::ranges::count(route.parameters, format_parameter().name, &Parameter::name) > 0)
          route.parameters.push_back(excel_parameter());
        all.push_back(std::move(route));
      }
    }
    return all;
  }();
  return routes;
}

int status_of(const std::exception& error) {
  if (const auto* http = dynamic_cast<const HttpError*>(&error)) return http->status;
  if (dynamic_cast<const NotFound*>(&error) != nullptr) return 404;
  if (dynamic_cast<const Conflict*>(&error) != nullptr) return 409;
  if (dynamic_cast<const NotVerified*>(&error) != nullptr) return 422;
  return dynamic_cast<const InputError*>(&error) != nullptr ? 400 : 500;
}

Json problem_json(const Call& call, const std::exception& error) {
  const Diagnostic diagnostic = diagnostic_of(error);
  const std::string detail = diagnostic.worded_in_lines(call.wording(FrontEnd::command_line));
  const std::string page_detail = diagnostic.worded_in_lines(call.wording());
  const int status = status_of(error);
  Json problem = Json::object()
                     .set("type", "about:blank")
                     .set("title", status_title(status))
                     .set("status", status)
                     .set("code", diagnostic.code)
                     .set("detail", detail);
  if (page_detail != detail) problem.set("page_detail", page_detail);
  if (!diagnostic.key().empty()) problem.set("key", diagnostic.key());
  return problem;
}

}  // namespace cradle
