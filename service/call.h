#pragma once

#include <optional>
#include <string>

#include "records/accounts.h"
#include "service/http/http.h"
#include "service/site.h"
#include "shop/admin/preferences.h"
#include "shop/stored/revisions.h"
#include "shop/wording.h"

namespace cradle {

/// The most bytes that a form may have. The largest job file fits when it is URL-encoded.
inline constexpr std::uint64_t kMostFormBytes = 4 << 20;

/// Programs read JSON and CSV, which are therefore the same in every shop. The other formats follow its
/// preferences.
bool is_for_people(Format format);

/// One request, as a route's handler sees it.
struct Call {
  Site& site;
  const HttpRequest& request;
  Fields query;
  /// The text that stood for each {name} in the route's path.
  Fields parts;
  /// Without accounts, this is the local user as an engineer.
  std::optional<Account> user;
  bool needs_login = false;
  bool read_only = false;
  /// `preferences` reads them once, and keeps them here.
  mutable std::optional<Preferences> known_preferences;
  /// The units of the job that the call has loaded, if it has loaded one.
  mutable std::optional<Units> job_units;

  [[nodiscard]] Shop& shop() const { return site.shop; }
  [[nodiscard]] bool may(Role role) const { return user && user->role >= role; }
  [[nodiscard]] std::string author() const { return user ? user->name : ""; }
  [[nodiscard]] Fields form() const { return request.form(kMostFormBytes); }

  /// The shop's preferences. If the shop has given no address, the address is the one that this request came
  /// to.
  [[nodiscard]] const Preferences& preferences() const;
  /// How to word diagnostics for this call: in the job's units, or else the shop's, and with the shop's fine
  /// unit. If the preferences cannot be read, their defaults are used, so that the first error is still
  /// reported.
  [[nodiscard]] Wording wording(FrontEnd front_end = FrontEnd::pages) const;
  /// The report with that wording, and with the address for its QR code.
  [[nodiscard]] Report for_reader(Report report, FrontEnd front_end = FrontEnd::pages) const;

  /// The units of a report that concerns no job: the shop's in a ?format= for people, and otherwise
  /// millimetres.
  [[nodiscard]] Units list_units() const;

  /// The number that stood for {name}.
  [[nodiscard]] std::int64_t part(const std::string& name) const;
  /// Job {id}, at ?revision= or else its latest.
  [[nodiscard]] JobReference reference() const { return {part("id"), query.count("revision")}; }
  [[nodiscard]] Revision revision() const;
  /// The authorship of a change that the caller makes for this reason.
  [[nodiscard]] Authorship made(std::string reason) const {
    return {
        .author = author(), .reason = std::move(reason), .withdraws_tester = query.flag("withdraw_tester")};
  }
};

/// Answers with a report in the call's ?format= and ?paper=, which is JSON by default. A browser saves it
/// under `name`.
Response report_response(const Call& call, const Report& report, const std::string& name);

/// Diagnostics as a list of sentences in an API answer. They do not change with the shop's preferences.
Json sentences_json(const Diagnostics& diagnostics);

/// The API's 201 answer for a revision that has just been saved.
Response saved_response(const Revision& saved, const Diagnostics& notices = {});

/// Like `report_response`, for a sheet that depends only on the call's revision. The sheet is cached.
Response stored_sheet_response(Call& call, const std::string& kind, Report (*sheet)(const Revision&));

/// Caches what `render` makes of the call's revision. It is rendered again when the job's status, the shop's
/// preferences or anything that could put it out of date has changed. `variant` separates different
/// renderings of one revision.
std::string cached_for_revision(Call& call, const std::string& variant,
                                const std::function<std::string(const Revision&)>& render);

}  // namespace cradle
