#include "service/app/dispatch.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/admin/accounts.h"
#include "shop/admin/backup.h"

namespace cradle {
namespace {

const Message<> kLoginNeeded{"login-needed", "You are not logged in.", "Log in, or send an API token."};
const Message<Text, Text> kRoleTooLow{"role-too-low", "This needs the role of {}, and yours is {}."};
const Message<Text, Text> kParameterMissing{"parameter-missing", "Add the parameter {}. {}."};
const Message<Text, Text> kParameterUnknown{"parameter-unknown", "{} is not a parameter here.",
                                            "They are {1}."};
const Message<Text> kRouteTakesNoParameters{"route-takes-no-parameters",
                                            "{} is not a parameter here. There are none."};
const Message<> kRouteUnknown{"route-unknown", "There is nothing at this address."};
const Message<Text> kMethodNotAllowed{"method-not-allowed", "This address takes only {}."};

std::optional<Fields> match_path(const std::string& pattern, const std::vector<std::string>& segments) {
  const std::vector<std::string> wanted = split(pattern, '/');
  if (wanted.size() != segments.size()) return std::nullopt;
  Fields parts;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const std::string& segment = segments[i];
    if (!wanted[i].starts_with('{')) {
      if (wanted[i] != segment) return std::nullopt;
      continue;
    }
    const std::string name = wanted[i].substr(1, wanted[i].size() - 2);
    const bool digits = segment.size() <= 18 && segment.find_first_not_of("0123456789") == std::string::npos;
    if (segment.empty() || ((name == "id" || name == "number") && !digits)) return std::nullopt;
    parts.values[name] =
        fields_of_query("part=" + replaced(replaced(segment, "+", "%2B"), "&", "%26"))["part"];
  }
  return parts;
}

/// Finds the route for the call's method and path. If there is none it returns null, and `allowed` has the
/// methods that the path does take.
const Route* find_route(Call& call, std::vector<std::string>& allowed) {
  const std::vector<std::string> segments = split(call.request.path, '/');
  const std::string method = call.request.method == "HEAD" ? "GET" : call.request.method;
  for (const Route& route : all_routes()) {
    std::optional<Fields> parts = match_path(route.path, segments);
    if (!parts) continue;
    allowed.push_back(route.method);
    call.parts = std::move(*parts);
    if (route.method == method) return &route;
  }
  return nullptr;
}

void identify_user(Call& call) {
  // Only the pages show that the database is read-only, so the API does not ask.
  call.read_only = !call.request.path.starts_with("/api/") && is_read_only(call.shop());
  call.needs_login = call.site.on_network || has_accounts(call.shop());
  if (!call.needs_login) {
    call.user = Account{local_user(), Role::engineer};
    return;
  }
  const std::string header = call.request.headers["authorization"];
  const std::string token = lower_case(header).starts_with("bearer ") ? std::string(trimmed(header.substr(7)))
                                                                      : call.request.cookie(kSessionCookie);
  if (!token.empty()) call.user = account_with_token(call.shop(), token);
}

void check_rights(Call& call, Role role) {
  identify_user(call);
  if (!call.user) throw HttpError(401, kLoginNeeded());
  if (!call.may(role)) throw HttpError(403, kRoleTooLow(role_name(role), role_name(call.user->role)));
}

/// Refuses missing and unknown parameters. A misspelt filter or revision would otherwise give a wrong answer
/// without any warning.
void check_parameters(const Call& call, const Route& route) {
  std::vector<std::string> known;
  for (const Parameter& parameter : route.parameters) {
    known.push_back(parameter.name);
    if (parameter.required && trimmed(call.query[parameter.name]).empty()) {
      throw InputError(kParameterMissing(parameter.name, parameter.help), parameter.name);
    }
  }
  for (const auto& [key, value] : call.query.values) {
    if (std::find(known.begin(), known.end(), key) != known.end()) continue;
    throw InputError(known.empty() ? kRouteTakesNoParameters(in_quotes(key))
                                   : kParameterUnknown(in_quotes(key), joined(known, ", ")),
                     key);
  }
}

Response refusal(Call& call, const std::exception& error) {
  const HttpRequest& request = call.request;
  const int status = status_of(error);
  const bool wants_page =
      !request.path.starts_with("/api/") && request.headers["accept"].find("text/html") != std::string::npos;
  if (wants_page && status == 401) return login_needed(call);
  if (const auto* question = dynamic_cast<const Question*>(&error); question != nullptr && wants_page)
    return question_page(call, *question);
  Response response =
      wants_page ? error_page(call, status, diagnostic_of(error))
                 : Response{status, "application/problem+json", problem_json(call, error).dump() + "\n"};
  if (status == 401) response.with("WWW-Authenticate", "Bearer");
  const auto* http = dynamic_cast<const HttpError*>(&error);
  if (http != nullptr && http->retry_after > 0)
    response.with("Retry-After", std::to_string(http->retry_after));
  return response;
}

Response dispatch(Call& call) {
  const HttpRequest& request = call.request;
  check_host(request, call.site.options.allowed_hosts);
  check_origin(request);
  std::vector<std::string> allowed;
  const Route* route = find_route(call, allowed);
  if (allowed.empty()) throw NotFound(kRouteUnknown());
  if (route == nullptr) {
    const std::string methods = joined(allowed, ", ");
    return refusal(call, HttpError(405, kMethodNotAllowed(methods))).with("Allow", methods);
  }
  if (route->role) check_rights(call, *route->role);
  call.query = fields_of_query(request.query_text);
  if (route->role && request.path.starts_with("/api/")) check_parameters(call, *route);
  return route->handle(call);
}

void add_protections(Response& response) {
  response.headers.insert({{"X-Content-Type-Options", "nosniff"},
                           {"X-Frame-Options", "DENY"},
                           {"Referrer-Policy", "same-origin"},
                           {"Cache-Control", "private, no-cache"}});
  if (!response.type.starts_with("text/html")) return;
  response.with("Content-Security-Policy",
                "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
                "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'");
}

std::string fit_for_log(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char letter) { return letter < 0x20 || letter == 0x7F; }, '?');
  return text.substr(0, 500);
}

}  // namespace

Response answer(Site& site, const HttpRequest& request) {
  const auto start = std::chrono::steady_clock::now();
  Call call{site, request};
  Response response;
  std::string cause;
  try {
    response = dispatch(call);
  } catch (const std::exception& error) {
    response = refusal(call, error);
    if (response.status >= 500) cause = " " + fit_for_log(error.what());
  }
  add_protections(response);
  const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
  const std::string line =
      fmt::format("{} {} {} {} {} {} {} B {:.0f} ms{}\n", stored_time(), request.client_address,
                  call.user ? in_quotes(call.user->name) : "-", fit_for_log(request.method),
                  fit_for_log(request.path + (request.query_text.empty() ? "" : "?") + request.query_text),
                  response.status, response.size(), taken.count(), cause);
  std::fputs(line.c_str(), stderr);
  return response;
}

}  // namespace cradle
