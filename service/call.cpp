#include "service/call.h"

#include <fmt/core.h>

#include <array>

#include "service/field_names.h"
#include "shop/stored/out_of_date.h"
#include "summaries/json/stored_summary.h"
#include "summaries/sheets/records/history_report.h"

namespace cradle {
namespace {

Format format_asked(const Call& call) {
  return call.query.read("format", format_named).value_or(Format::json);
}
Paper paper_asked(const Call& call) { return call.query.read("paper", paper_named).value_or(Paper::a4); }

std::string rendered(const Call& call, Report report) {
  const Format format = format_asked(call);
  report.wording = wording_for(FrontEnd::command_line);
  if (is_for_people(format)) report = call.for_reader(std::move(report), FrontEnd::command_line);
  return render(report, format, paper_asked(call));
}

Response response_in(const Call& call, Format format, std::string bytes, const std::string& name) {
  // The content types and file endings are in the order of Format.
  constexpr std::array<std::pair<const char*, const char*>, 5> kTypes = {
      {{"text/plain; charset=utf-8", "txt"},
       {"application/json", "json"},
       {"text/csv; charset=utf-8", "csv"},
       {"text/html; charset=utf-8", "html"},
       {"application/pdf", "pdf"}}};
  const auto& [type, ending] = kTypes.at(static_cast<std::size_t>(format));
  const bool marked = call.query.flag("excel") && format == Format::csv;
  Response response{200, type, marked ? marked_for_excel(std::move(bytes)) : std::move(bytes)};
  response.named(name, ending, format == Format::csv);
  return response;
}

}  // namespace

bool is_for_people(Format format) { return format != Format::json && format != Format::csv; }

std::int64_t Call::part(const std::string& name) const { return std::stoll(parts[name]); }

const Preferences& Call::preferences() const {
  if (!known_preferences) {
    std::string& address = known_preferences.emplace(preferences_of(shop())).address;
    if (const std::string host = request.headers["host"]; address.empty() && !host.empty())
      address = (request.secure ? "https://" : "http://") + host;
  }
  return *known_preferences;
}

Wording Call::wording(FrontEnd front_end) const {
  Wording result = wording_for(front_end);
  try {
    result = preferences().wording(front_end);
  } catch (const std::exception&) {
    known_preferences.emplace();  // The defaults are kept, so that a failed database is not waited for again.
  }
  result.units = job_units.value_or(result.units);
  if (front_end == FrontEnd::pages) result.name_of_key = field_name_of;
  return result;
}

Report Call::for_reader(Report report, FrontEnd front_end) const {
  report = preferences().applied_to(std::move(report), wording(front_end));
  report.wording.units = job_units.value_or(report.wording.units);
  return report;
}

Units Call::list_units() const {
  return is_for_people(format_asked(*this)) ? preferences().units : Units::mm;
}

Revision Call::revision() const {
  Revision loaded = load_revision(shop(), reference());
  job_units = units_of(loaded);
  return loaded;
}

Response report_response(const Call& call, const Report& report, const std::string& name) {
  return response_in(call, format_asked(call), rendered(call, report), name);
}

Json sentences_json(const Diagnostics& diagnostics) {
  return worded(diagnostics, wording_for(FrontEnd::command_line));
}

Response saved_response(const Revision& saved, const Diagnostics& notices) {
  const Diagnostics set_aside = StoredSummary(saved).set_aside;
  return json_response(standing_json(saved)
                           .set("set_aside", sentences_json(set_aside))
                           .set("notices", sentences_json(notices)),
                       201)
      .with("Location", fmt::format("/api/jobs/{}?revision={}", saved.job.id, saved.number));
}

std::string cached_for_revision(Call& call, const std::string& variant,
                                const std::function<std::string(const Revision&)>& render) {
  const Listing job = listing_of(call.shop(), call.part("id"));
  const std::int64_t number = call.reference().revision.value_or(job.revision);
  const std::string key =
      fmt::format("{} {}.{} {} {} {} {} {} {}", changes_so_far(call.shop()), job.id, number, job.revision,
                  job.released_revision.value_or(0), job.status, variant, call.preferences().address,
                  static_cast<int>(call.preferences().deviations));
  return call.site.sheets.get(key, [&] {
    Revision revision = load_revision(call.shop(), {job.id, number});
    call.job_units = units_of(revision);
    revision.job = job;  // The key holds this listing, though a newer one may have been saved since.
    return render(revision);
  });
}

Response stored_sheet_response(Call& call, const std::string& kind, Report (*sheet)(const Revision&)) {
  const Format format = format_asked(call);
  const Paper paper = paper_asked(call);
  const Listing job = listing_of(call.shop(), call.part("id"));
  const std::int64_t number = call.reference().revision.value_or(job.revision);
  call.query.values["revision"] = std::to_string(number);
  std::string bytes = cached_for_revision(
      call, fmt::format("{} {} {}", kind, static_cast<int>(format), static_cast<int>(paper)),
      [&](const Revision& revision) { return rendered(call, sheet(revision)); });
  return response_in(call, format, std::move(bytes),
                     fmt::format("job {} r{} {} {}", job.id, number, kind, job.facts.name));
}

}  // namespace cradle
