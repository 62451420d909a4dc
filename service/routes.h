#pragma once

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
  /// {id} and {number} stand for digits, and any other {name} for one segment.
  std::string path;
  /// The least role that may call it. With none, no login is needed.
  std::optional<Role> role;
  std::function<Response(Call&)> handle;

  // The rest describes the API. Pages leave it empty.
  std::string summary;
  /// The name of the answer's schema in the description.
  std::string schema;
  std::vector<Parameter> parameters;
  std::string body_type;
  int status = 200;
  /// The schema of the 202 that it gives when told not to wait, if it can be.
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
/// Goes with every `format_parameter`.
Parameter excel_parameter();
Parameter paper_parameter();
Parameter revision_parameter();
Parameter reason_parameter();
Parameter withdraw_tester_parameter();
Parameter machine_parameter();

inline constexpr const char* kSessionCookie = "cradle_session";

/// The HTTP status of an exception, and its application/problem+json.
int status_of(const std::exception& error);
Json problem_json(const std::exception& error);

}  // namespace cradle
