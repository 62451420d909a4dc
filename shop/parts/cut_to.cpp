#include "shop/parts/cut_to.h"

#include <algorithm>
#include <set>

#include "core/times.h"
#include "core/words.h"
#include "db/inspections.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "settings/compensation/targets.h"
#include "shop/stored/inspections.h"
#include "shop/stored/machine_periods.h"
#include "shop/stored/revisions.h"
#include "summaries/json/stored_inspection.h"
#include "summaries/json/summary_json.h"
#include "workflows/inspection/other_dials.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

/// So many of a job's latest revisions are tried as the dials that cut a part.
constexpr std::int64_t kMostRevisionsTried = 20;

bool is_finishing_cut_of(const SetUpRecord& record, Member member) {
  return record.cut.starts_with(name_of(member)) && !is_roughing_table(record.cut);
}

const SetUpRecord* last_set_up(const std::vector<SetUpRecord>& all, Member member,
                               std::optional<std::int64_t> revision) {
  const auto last = std::find_if(all.rbegin(), all.rend(), [&](const SetUpRecord& one) {
    return is_finishing_cut_of(one, member) && one.revision == revision.value_or(one.revision);
  });
  return last == all.rend() ? nullptr : &*last;
}

/// The first inspection of the same part. Serial numbers may start again in each lot. A hardened part may be
/// given the furnace's lot, so it goes with the latest of its number if its own lot has none. Only those
/// count whose dials are in doubt, or are not, as `in_doubt` asks.
std::optional<InspectionRecord> earlier_inspection(Shop& shop, std::int64_t job, const PartIdentity& part,
                                                   bool in_doubt) {
  std::vector<InspectionRecord> all = shop.use([&](Connection& database) {
    return inspections_of_serial(database, job, std::string(name_of(part.member)), part.serial);
  });
  std::erase_if(all, [&](const InspectionRecord& one) { return one.part.doubt.empty() == in_doubt; });
  const auto own = std::ranges::find_if(
      all, [&](const InspectionRecord& one) { return folded(one.part.lot) == folded(part.lot); });
  if (own != all.end()) return *own;
  std::erase_if(all, [&](const InspectionRecord& one) {
    const bool is_soft = one.part.stage.empty() || one.part.stage == name_of(Stage::soft);
    return !part.lot.empty() && !one.part.lot.empty() && !(part.is_hardened && is_soft);
  });
  return all.empty() ? std::nullopt : std::optional(all.back());
}

std::map<std::string, Setup> dials_on_record(Shop& shop, const InspectionRecord& record) {
  if (!record.named_dials.empty()) return stored_dials(Json::parse(record.named_dials));
  return stored_dials(comparison_on_record(shop, record)["as_set"]);
}

/// A part is judged against what is wanted now, where that counts from the flanks that it was cut to.
bool judge_against(OpenJob& open, const Revision& judging, Member member) {
  const Job job = pinned_job_of(judging);
  const auto is_same_cut = [&](Side side) {
    const Setup& own = open.job.request.finishing(member, side).held;
    const Setup& other = job.request.finishing(member, side).held;
    return own.settings() == other.settings() && own.agrees_with(other);
  };
  if (design_mark(blank_of(job)) != design_mark(blank_of(open.job)) ||
      !std::ranges::all_of(kSides, is_same_cut))
    return false;
  open.job.tolerances = job.tolerances;
  open.job.pinion_tolerances = job.pinion_tolerances;
  open.job.gear_tolerances = job.gear_tolerances;
  open.judged_against = job.request.targets;
  return true;
}

/// A part from a sheet that is older than the machine's last change may well be older too.
std::string time_of_cut(Shop& shop, const Revision& revision, const PartMachine& machine,
                        const SetUpRecord* set_up, const CutClaim& claim) {
  const MachinePeriod period = present_period(shop, {.name = machine.name, .id = machine.id});
  const std::string known_since =
      std::max(revision.uses.calculated_at, set_up != nullptr ? set_up->set_at : "");
  return claim.is_after_repair || period.recorded_at <= known_since ? stored_moment() : known_since;
}

}  // namespace

CutClaim::Dials claimed_dials_named(std::string_view name) {
  return static_cast<CutClaim::Dials>(read_choice(name, {"printed", "uncorrected"}));
}

std::int64_t usual_revision(Shop& shop, const Listing& job, Member member) {
  const std::vector<SetUpRecord> set_ups = set_ups_of(shop, job.id);
  const SetUpRecord* last = last_set_up(set_ups, member, std::nullopt);
  return last != nullptr ? last->revision : job.released_revision.value_or(job.revision);
}

std::map<std::string, Setup> claimed_dials(const Summary& summary, Member member, const CutClaim& claim) {
  return claim.dials == CutClaim::Dials::uncorrected ? uncorrected_dials_of(summary, member, "").dials
                                                     : std::map<std::string, Setup>();
}

CutTo find_cut_to(Shop& shop, const Revision& asked, const PartIdentity& part, const CutClaim& claim) {
  const Listing& job = asked.job;
  const auto revision_numbered = [&](std::int64_t number) {
    return number == asked.number ? asked : load_revision(shop, {.job = job.id, .revision = number});
  };
  const std::vector<SetUpRecord> set_ups = set_ups_of(shop, job.id);
  const std::int64_t usual = claim.names_revision ? asked.number : usual_revision(shop, job, part.member);
  CutTo cut{.lot = part.lot};
  cut.same_scan = shop.use([&](Connection& database) {
    return inspection_of_scan(database, job.id, std::string(name_of(part.member)), part.sha256);
  });
  const bool is_same_scan = cut.same_scan && cut.same_scan->part.doubt.empty();
  const std::optional<InspectionRecord> earlier = is_same_scan ? cut.same_scan
                                                  : cut.same_scan
                                                      ? std::nullopt
                                                      : earlier_inspection(shop, job.id, part, false);
  // Whatever has been saved or released since, a part stays in doubt until the user says which dials cut it.
  std::optional<InspectionRecord> doubted;
  if (!earlier && !claim.names_revision)
    doubted = cut.same_scan ? cut.same_scan : earlier_inspection(shop, job.id, part, true);
  if (doubted && !claim.settles_dials()) {
    const Json doubt = comparison_on_record(shop, *doubted)["dials_in_doubt"];
    if (!doubt.is_null()) cut.doubt = doubt.string();
  }
  const Revision revision = revision_numbered(earlier ? earlier->cut_to : doubted ? doubted->cut_to : usual);
  cut.open = open_revision(revision);
  const SetUpRecord* set_up = last_set_up(set_ups, part.member, revision.number);
  std::string because;
  if (earlier) {
    because = fmt::format("{} is on record in {}", is_same_scan ? "this scan" : "its serial number",
                          earlier->name());
    cut.as_set = dials_on_record(shop, *earlier);
    cut.machine = machine_of_part(shop, earlier->part);
    cut.cut_at = earlier->part.cut_at;
    if (claim.is_after_repair &&
        cut.cut_at < present_period(shop, {.name = cut.machine.name, .id = cut.machine.id}).since)
      cut.cut_at = stored_moment();
    cut.is_settled = is_same_scan || (claim.names_revision && usual == revision.number);
    if (cut.lot.empty()) cut.lot = earlier->part.lot;
    if (!trimmed(part.machine).empty() &&
        machine_labelled(shop, revision, part.member, part.machine).name != cut.machine.name) {
      cut.warnings.push_back(fmt::format(
          "{} has this part as cut on {}, and that holds. If it is wrong, void that inspection first.",
          earlier->name(), cut.machine.name));
    }
  } else {
    because = claim.names_revision                       ? "that is the one named"
              : doubted                                  ? fmt::format("{} took it so", doubted->name())
              : set_up != nullptr                        ? "that is the last that was set up"
              : job.released_revision == revision.number ? "that is the released one"
                                                         : "that is the latest";
    cut.machine = set_up != nullptr && trimmed(part.machine).empty()
                      ? machine_of_set_up(shop, *set_up)
                      : machine_labelled(shop, revision, part.member, part.machine);
    if (cut.machine.id.empty() && trimmed(part.machine).empty() && set_up != nullptr &&
        machine_key(set_up->machine) == machine_key(cut.open.machines[part.member].name))
      cut.machine = machine_labelled(shop, revision, part.member, "");
    set_up = nullptr;
    for (const SetUpRecord& record : set_ups) {
      if (record.revision != revision.number || !is_finishing_cut_of(record, part.member) ||
          !cut.machine.is_that_of(record))
        continue;
      cut.as_set[record.cut] = values_from(record.as_set);
      set_up = &record;
    }
    std::erase_if(cut.as_set, [](const auto& one) { return one.second == Setup(); });
    if (claim.dials) cut.as_set = claimed_dials(regenerate(cut.open), part.member, claim);
    cut.cut_at = time_of_cut(shop, revision, cut.machine, set_up, claim);
    cut.is_settled = claim.settles_dials();
  }

  const bool is_judged_anew =
      usual != revision.number && judge_against(cut.open, revision_numbered(usual), part.member);
  if (job.revision == 1 && cut.as_set.empty()) return cut;
  cut.in_words =
      fmt::format("The part is taken to have been cut to revision {}, because {}.", revision.number, because);
  if (!cut.as_set.empty())
    cut.in_words += claim.dials && !earlier ? " Its dials had no correction."
                                            : " Some of its dials were not the sheet's, as the record says.";
  if (is_judged_anew) cut.in_words += fmt::format(" It is judged against revision {}.", usual);
  return cut;
}

std::string warning_about_dials(Shop& shop, const OpenJob& open, const MeasuredPart& part,
                                const std::function<Summary()>& known) {
  const Member member = part.member;
  const Summary& summary = *part.summary;
  const bool departs = std::ranges::any_of(summary.finishing(member), &SetupSheet::departs);
  if (!departs && (!open.stored || open.stored->job.revision == 1)) return "";
  const DialsTest test(part, known());
  if (!test.is_surprising()) return "";

  std::vector<OtherDials> others;
  std::vector<std::string> remedies;
  if (open.stored) {
    const Listing& job = open.stored->job;
    std::set<std::string> seen;
    for (std::int64_t number = job.revision;
         number > std::max<std::int64_t>(0, job.revision - kMostRevisionsTried); --number) {
      const Revision revision = revision_as_stored(shop, job.id, number);
      const Json cuts = Json::parse(revision.summary)["cuts"];
      const auto dials = [&](const char* side) {
        return cuts[fmt::format("{}_{}", name_of(member), side)].dump(0);
      };
      if (!revision.verified || !seen.insert(dials("concave") + dials("convex")).second) continue;
      const OpenJob other = open_revision(revision);
      others.push_back(printed_dials_of(summarize(other.job, other.machines, Cuts::finishing), member,
                                        fmt::format("the dials of revision {}", number)));
      remedies.push_back(fmt::format("name the revision, as {} or {}", revision.name(), open.stored->name()));
    }
  }
  others.push_back(uncorrected_dials_of(summary, member, "the job's dials with no correction"));
  remedies.emplace_back("give --dials uncorrected, or else --dials printed");

  const OtherDials* better = test.clearly_better(others);
  if (better == nullptr) return "";
  return fmt::format(
      "The part fits {} clearly better than {}, so nothing is corrected or learned from it. To say which cut "
      "it, {}.",
      better->name,
      open.stored ? fmt::format("those of revision {}", open.stored->number) : "those that its sheet prints",
      remedies.at(better - others.data()));
}

}  // namespace cradle
