#pragma once

#include <optional>
#include <string>

#include "service/http/http.h"
#include "service/site.h"
#include "shop/admin/preferences.h"
#include "shop/stored/revisions.h"

namespace cradle {

/// Room for a job file of the largest size, URL-encoded.
inline constexpr std::uint64_t kMostFormBytes = 4 << 20;

/// One request, as a route's handler sees it.
struct Call {
  Site& site;
  const HttpRequest& request;
  Fields query;
  /// What stood for each {name} of the route.
  Fields parts;
  /// Without accounts, this is the local user as an engineer.
  std::optional<Account> user;
  bool needs_login = false;
  bool read_only = false;
  /// Read once, by `preferences`.
  mutable std::optional<Preferences> known_preferences;

  [[nodiscard]] Shop& shop() const { return site.shop; }
  [[nodiscard]] bool may(Role role) const { return user && user->role >= role; }
  [[nodiscard]] std::string author() const { return user ? user->name : ""; }
  [[nodiscard]] Fields form() const { return request.form(kMostFormBytes); }

  /// The shop's. Where it has given no address, that is the one which this request came to.
  [[nodiscard]] const Preferences& preferences() const;

  /// The number that stood for {name}.
  [[nodiscard]] std::int64_t part(const std::string& name) const;
  /// Job {id}, at ?revision= or else its latest.
  [[nodiscard]] JobReference reference() const { return {part("id"), query.count("revision")}; }
  [[nodiscard]] Revision revision() const { return load_revision(shop(), reference()); }
  /// The caller as author, with this reason.
  [[nodiscard]] Authorship made(std::string reason) const {
    return {
        .author = author(), .reason = std::move(reason), .withdraws_tester = query.flag("withdraw_tester")};
  }
};

/// A report in the ?format= and ?paper= of the call, JSON by default. `name` is that of a saved file.
Response report_response(const Call& call, const Report& report, const std::string& name);

/// The API's 201 for a revision just saved.
Response saved_response(const Revision& saved, const std::vector<std::string>& notices = {});

/// As `report_response`, for a sheet that follows from the call's revision alone, which is rendered once.
Response stored_sheet_response(Call& call, const std::string& kind, Report (*sheet)(const Revision&));

/// `render` of the call's revision, kept until the job's standing, the shop's preferences or what may put it
/// out of date change. `variant` tells uses apart.
std::string cached_for_revision(Call& call, const std::string& variant,
                                const std::function<std::string(const Revision&)>& render);

}  // namespace cradle
