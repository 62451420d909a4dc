#include "records/revisions.h"

#include <fmt/core.h>

#include <charconv>

#include "core/error.h"
#include "core/text.h"

namespace cradle {
namespace {

const Message<Text> kJobFactImpossible{"job-fact-impossible", "The job's {} is impossible."};
const Message<Text> kJobReferenceUnreadable{"job-reference-unreadable", "{} is not a stored job.",
                                            "Write @12, or @12.3 for its revision 3."};
const Message<Count> kJobArchived{"job-archived", "Job {} is archived.", "Restore it first."};

}  // namespace

Json facts_json(const JobFacts& facts) {
  Json blades = Json::object();
  for (const JobFacts::Blade& blade : facts.blades) {
    Json json =
        Json::object().set("point_diameter", blade.point_diameter).set("blade_angle", blade.blade_angle);
    blades.set(blade.cut, blade.cutter.empty() ? json : json.set("cutter", blade.cutter));
  }
  return Json::object()
      .set("name", facts.name)
      .set("part_number", facts.part_number)
      .set("customer", facts.customer)
      .set("notes", facts.notes)
      .set("pinion_teeth", facts.pinion_teeth)
      .set("gear_teeth", facts.gear_teeth)
      .set("pinion_hand", facts.pinion_hand)
      .set("gear_pitch_diameter", facts.gear_pitch_diameter)
      .set("offset", facts.offset)
      .set("cutter_diameter", facts.cutter_diameter)
      .set("pinion_spiral_angle", facts.pinion_spiral_angle)
      .set("blades", blades);
}

JobFacts facts_from(const Json& json) {
  const auto number = [](const Json& object, std::string_view key, double least) {
    const double value = object[key].number();
    if (!(value >= least && value <= 1e6)) throw InputError(kJobFactImpossible(key));
    return value;
  };
  JobFacts facts{.name = json["name"].string(),
                 .part_number = json["part_number"].string(),
                 .customer = json["customer"].string(),
                 .notes = json["notes"].string(),
                 .pinion_teeth = static_cast<int>(number(json, "pinion_teeth", 1)),
                 .gear_teeth = static_cast<int>(number(json, "gear_teeth", 1)),
                 .pinion_hand = json["pinion_hand"].string(),
                 .gear_pitch_diameter = mm(number(json, "gear_pitch_diameter", 1e-3)),
                 .offset = mm(number(json, "offset", -1e6)),
                 .cutter_diameter = mm(number(json, "cutter_diameter", 0)),
                 .pinion_spiral_angle = degrees(number(json, "pinion_spiral_angle", -90))};
  for (const std::string& cut : json["blades"].keys()) {
    const Json blade = json["blades"][cut];
    facts.blades.push_back({cut, mm(number(blade, "point_diameter", 0)),
                            degrees(number(blade, "blade_angle", -90)),
                            blade["cutter"].is_null() ? "" : blade["cutter"].string()});
  }
  return facts;
}

JobReference read_job_reference(std::string_view typed) {
  std::string_view text = trimmed(typed);
  if (text.starts_with('@')) text.remove_prefix(1);
  const auto count_in = [&](std::string_view digits) {
    std::int64_t count = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
    if (error != std::errc() || end != digits.data() + digits.size() || count < 0) {
      throw InputError(kJobReferenceUnreadable(in_quotes(typed)));
    }
    return count;
  };
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos) return {count_in(text)};
  return {count_in(text.substr(0, point)), count_in(text.substr(point + 1))};
}

Diagnostics failure_diagnostics(const std::vector<FailedCheck>& failures) {
  Diagnostics named;
  named.reserve(failures.size());
  for (const FailedCheck& check : failures) named.push_back(check.detail.under(check.name));
  return named;
}

std::string Revision::name() const { return fmt::format("@{}.{}", job.id, number); }

std::string Revision::status() const {
  if (number == job.released_revision) return "released";
  return number == job.revision ? "draft" : "superseded";
}

void require_in_use(const Listing& job) {
  if (job.status == "archived") throw Conflict(kJobArchived(job.id));
}

}  // namespace cradle
