#pragma once

// The table of all routes, and the answer that an exception becomes.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "service/call.h"

namespace cradle {

struct Parameter {
  std::string name;
  std::string help;
  /// "string", "integer" or "boolean".
  std::string type = "string";
  std::vector<std::string> choices;
  bool required = false;
};

/// Routes are data, so that dispatch, the check of rights and the OpenAPI description cannot disagree.
struct Route {
  std::string method;
  /// In the path, {id} and {number} stand for digits, and any other {name} stands for one segment.
  std::string path;
  /// The lowest role that may call the route. If it is empty, no login is needed.
  std::optional<Role> role;
  std::function<Response(Call&)> handle;

  // The remaining members describe the API. Pages leave them empty.
  std::string summary;
  /// The name of the answer's schema in the description.
  std::string schema;
  std::vector<Parameter> parameters;
  std::string body_type;
  int status = 200;
  /// The schema of the 202 answer, for a route that can be told not to wait.
  std::string accepted_schema;
};

using Routes = std::vector<Route>;

// Each file of handlers gives its routes.
Routes login_routes();
Routes asset_routes();
Routes find_page_routes();
Routes job_page_routes();
Routes setup_page_routes();
Routes job_form_routes();
Routes inspect_page_routes();
Routes contact_page_routes();
Routes sizing_page_routes();
Routes machine_page_routes();
Routes proposal_page_routes();
Routes record_page_routes();
Routes cutter_page_routes();
Routes job_api_routes();
Routes inspection_api_routes();
Routes calculation_api_routes();
Routes machine_api_routes();
Routes record_api_routes();
Routes cutter_api_routes();
Routes recovery_page_routes();
Routes recovery_api_routes();
Routes view_api_routes();
Routes tester_page_routes();
Routes inspection_page_routes();
Routes release_page_routes();
Routes history_page_routes();
Routes shop_page_routes();
Routes strength_page_routes();
Routes refresh_page_routes();

const Routes& all_routes();

Json openapi_description();

// Parameters that several routes take.
Parameter format_parameter();
/// `all_routes` adds this to every route that has `format_parameter`.
Parameter excel_parameter();
Parameter paper_parameter();
Parameter revision_parameter();
Parameter reason_parameter();
Parameter withdraw_tester_parameter();
Parameter machine_parameter();

inline constexpr const char* kSessionCookie = "cradle_session";

/// The HTTP status that an exception is answered with.
int status_of(const std::exception& error);
/// The exception as application/problem+json.
Json problem_json(const Call& call, const std::exception& error);

}  // namespace cradle
