#include <algorithm>

#include "core/words.h"
#include "service/pages/forms/form.h"
#include "service/pages/frame/layout.h"
#include "service/routes.h"
#include "shop/admin/accounts.h"

namespace cradle {
namespace {

const Message<> kLoginWrong{"login-wrong", "The name or the password is wrong."};

/// Returns the path if it is on this service, and otherwise "/". A path such as "//host" or "/\host" would
/// lead a browser away.
std::string own_path(const std::string& path) {
  const bool plain = std::all_of(path.begin(), path.end(),
                                 [](char letter) { return letter > ' ' && letter < 0x7F && letter != '\\'; });
  return plain && path.starts_with('/') && !path.starts_with("//") ? path : "/";
}

Response with_session(Response response, const Call& call, const std::string& token) {
  const std::int64_t seconds = token.empty() ? 0 : call.site.options.session_lifetime.count();
  return response.with(
      "Set-Cookie", fmt::format("{}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Lax{}", kSessionCookie, token,
                                seconds, call.request.secure ? "; Secure" : ""));
}

Response login_form(const Call& call, Form& form, int status) {
  const Html fields =
      form.field({"name", "Name"}) + form.field({.key = "password", .label = "Password", .type = "password"});
  return page(call, "Log in",
              html(R"(<form class="narrow" method="post" action="/login"><h1>Log in</h1>{}{}{}{})"
                   R"(<p><button class="primary">Log in</button></p></form>)",
                   form.problem(), fields, form.hidden("next"), form.hidden("held")),
              status);
}

std::string new_session(Call& call, const std::string& typed_name, const std::string& password) {
  const std::string name = one_line(typed_name, "name");
  LoginThrottle& throttle = call.site.logins;
  const std::lock_guard turn(throttle.turn);
  throttle.admit(name, call.request.client_address);
  call.user = account_with_password(call.shop(), name, password);
  if (!call.user) {
    throttle.failed(name, call.request.client_address);
    throw HttpError(401, kLoginWrong());
  }
  throttle.succeeded(name);
  call.needs_login = true;
  return issue_token(call.shop(), name, call.site.options.session_lifetime);
}

Response held_form_page(const Call& call, const std::string& path, const std::string& held) {
  const Form form(call.wording(), fields_of_query(held.substr(1)));
  Html hidden;
  for (const auto& [key, value] : form.typed.values) hidden += form.hidden(key);
  return page(call, "Logged in",
              html(R"(<form class="narrow" method="post" action="{}"><h1>Logged in</h1>{})"
                   "<p>Your session had ended, so your form has not been sent yet.</p>"
                   R"(<p><button class="primary">Send it now</button></p></form>)",
                   path, hidden));
}

Response log_in(Call& call) {
  Form form(call.wording(), call.form());
  std::string token;
  if (!form.attempt([&] { token = new_session(call, form.typed["name"], form.typed["password"]); })) {
    return login_form(call, form, form.status());
  }
  const std::string next = own_path(form.typed["next"]);
  const std::string held = form.typed["held"];
  return with_session(held.empty() ? redirect_to(next) : held_form_page(call, next, held), call, token);
}

Response show_login(Call& call) {
  if (!call.site.on_network && !has_accounts(call.shop())) return redirect_to("/");
  Form form(call.wording(), call.query);
  form.typed.values.erase("held");
  return login_form(call, form, 200);
}

Response log_out(Call& call) {
  const std::string token = call.request.cookie(kSessionCookie);
  if (!token.empty()) revoke_token(call.shop(), token);
  return with_session(redirect_to("/login"), call, "");
}

}  // namespace

Response login_needed(Call& call) {
  const HttpRequest& request = call.request;
  const std::string here = request.path + (request.query_text.empty() ? "" : "?") + request.query_text;
  if (request.method != "POST") return redirect_to("/login?next=" + url_text(here));
  Form form(call.wording());
  if (request.headers["content-type"].starts_with("multipart/")) return login_form(call, form, 401);
  form.attempt([&] {
    form.typed.values = {{"next", here}, {"held", "?" + request.body(kMostFormBytes / 4)}};
  });
  return login_form(call, form, 401);
}

Routes login_routes() {
  return {{"GET", "/login", std::nullopt, show_login},
          {"POST", "/login", std::nullopt, log_in},
          {"POST", "/logout", std::nullopt, log_out}};
}

}  // namespace cradle
