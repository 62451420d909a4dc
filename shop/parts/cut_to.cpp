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
#include "summaries/json/summary_json.h"
#include "workflows/inspection/other_dials.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

const Message<Count, Diagnostic> kPartCutToRevision{
    "part-cut-to-revision", "The part is taken to have been cut to revision {}, because {}."};
const Message<Text> kBecauseScanOnRecord{"because-scan-on-record", "this scan is on record in {}"};
const Message<Text> kBecauseSerialOnRecord{"because-serial-on-record",
                                           "its serial number is on record in {}"};
const Message<> kBecauseNamed{"because-named", "that is the one named"};
const Message<Text> kBecauseTakenSoBefore{"because-taken-so-before", "{} took it so"};
const Message<> kBecauseLastSetUp{"because-last-set-up", "that is the last that was set up"};
const Message<> kBecauseReleased{"because-released", "that is the released one"};
const Message<> kBecauseLatest{"because-latest", "that is the latest"};
const Message<> kPartDialsUncorrected{"part-dials-uncorrected", "Its dials had no correction."};
const Message<> kPartDialsAsSet{"part-dials-as-set",
                                "Some of its dials were not the sheet's, as the record says."};
const Message<Count> kPartJudgedAgainst{"part-judged-against", "It is judged against revision {}."};
const Message<Text, Text> kPartMachineOnRecord{"part-machine-on-record",
                                               "{} has this part as cut on {}, and that holds.",
                                               "If it is wrong, void that inspection first."};
const Message<Count, Count, Text, Text> kPartFitsOtherRevision{
    "part-fits-other-revision",
    "The part fits the dials of revision {} clearly better than those of revision {}, so nothing is "
    "corrected or learned from it.",
    "To say which cut it, name the revision, as {2} or {3}."};
const Message<Diagnostic> kPartFitsUncorrectedDials{
    "part-fits-uncorrected-dials",
    "The part fits the job's dials with no correction clearly better than {}, so nothing is corrected or "
    "learned from it.",
    "Say whether the uncorrected dials cut it, or the printed ones."};
const Message<Count> kDialsOfRevision{"dials-of-revision", "those of revision {}"};
const Message<> kDialsOfSheet{"dials-of-sheet", "those that its sheet prints"};

/// At most this many of a job's latest revisions are tried as the dials that cut a part.
constexpr std::int64_t kMostRevisionsTried = 20;

bool is_finishing_cut_of(const SetUpRecord& record, Member member) {
  const std::optional<CutKind> cut = cut_with_table(record.cut);
  return cut && info_of(*cut).member == member && !info_of(*cut).is_roughing;
}

const SetUpRecord* last_set_up(const std::vector<SetUpRecord>& all, Member member,
                               std::optional<std::int64_t> revision) {
  const auto last = std::find_if(all.rbegin(), all.rend(), [&](const SetUpRecord& one) {
    return is_finishing_cut_of(one, member) && one.revision == revision.value_or(one.revision);
  });
  return last == all.rend() ? nullptr : &*last;
}

/// The first inspection of the same part. Serial numbers may start again in each lot. A hardened part may be
/// given the furnace's lot, so it goes with the latest part of its serial number if its own lot has none.
/// `with_warning` chooses the inspections whose dials are uncertain, or else all the others.
std::optional<InspectionRecord> earlier_inspection(Shop& shop, std::int64_t job, const PartIdentity& part,
                                                   bool with_warning) {
  std::vector<InspectionRecord> all = shop.use([&](Connection& database) {
    return inspections_of_serial(database, job, std::string(name_of(part.member)), part.serial);
  });
  std::erase_if(
      all, [&](const InspectionRecord& one) { return static_cast<bool>(one.part.warning) != with_warning; });
  const auto own = std::ranges::find_if(
      all, [&](const InspectionRecord& one) { return folded(one.part.lot) == folded(part.lot); });
  if (own != all.end()) return *own;
  std::erase_if(all, [&](const InspectionRecord& one) {
    return !part.lot.empty() && !one.part.lot.empty() && !(part.is_hardened && one.part.is_soft());
  });
  return all.empty() ? std::nullopt : std::optional(all.back());
}

/// Gives `open` the targets and tolerances of `judging`, provided that they count from the same flanks that
/// the part was cut to. Returns whether it did.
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

std::map<CutKind, Setup> claimed_dials(const Summary& summary, Member member, const CutClaim& claim) {
  return claim.dials == CutClaim::Dials::uncorrected ? uncorrected_dials_of(summary, member).dials
                                                     : std::map<CutKind, Setup>();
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
  const bool is_same_scan = cut.same_scan && !cut.same_scan->part.warning;
  const std::optional<InspectionRecord> earlier = is_same_scan ? cut.same_scan
                                                  : cut.same_scan
                                                      ? std::nullopt
                                                      : earlier_inspection(shop, job.id, part, false);
  // Whatever has been saved or released since, a part's dials stay uncertain until the user says which cut
  // it.
  std::optional<InspectionRecord> unsettled;
  if (!earlier && !claim.names_revision)
    unsettled = cut.same_scan ? cut.same_scan : earlier_inspection(shop, job.id, part, true);
  if (unsettled && !claim.settles_dials())
    cut.dials_warning = load_stored_inspection(shop, *unsettled).dials_warning;
  const Revision revision = revision_numbered(earlier     ? earlier->cut_to
                                              : unsettled ? unsettled->cut_to
                                                          : usual);
  cut.open = open_revision(revision);
  const SetUpRecord* set_up = last_set_up(set_ups, part.member, revision.number);
  Diagnostic because;
  if (earlier) {
    because = (is_same_scan ? kBecauseScanOnRecord : kBecauseSerialOnRecord)(earlier->name());
    cut.as_set = load_stored_inspection(shop, *earlier).as_set;
    cut.machine = machine_of_part(shop, earlier->part);
    cut.cut_at = earlier->part.cut_at;
    if (claim.is_after_repair &&
        cut.cut_at < present_period(shop, {.name = cut.machine.name, .id = cut.machine.id}).since)
      cut.cut_at = stored_moment();
    cut.is_settled = is_same_scan || (claim.names_revision && usual == revision.number);
    if (cut.lot.empty()) cut.lot = earlier->part.lot;
    if (!trimmed(part.machine).empty() &&
        machine_labelled(shop, revision, part.member, part.machine).name != cut.machine.name) {
      cut.warnings.push_back(kPartMachineOnRecord(earlier->name(), cut.machine.name));
    }
  } else {
    because = claim.names_revision                       ? kBecauseNamed()
              : unsettled                                ? kBecauseTakenSoBefore(unsettled->name())
              : set_up != nullptr                        ? kBecauseLastSetUp()
              : job.released_revision == revision.number ? kBecauseReleased()
                                                         : kBecauseLatest();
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
      cut.as_set[cut_with_table(record.cut).value()] = values_from(record.as_set);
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
  cut.explanation = kPartCutToRevision(revision.number, because);
  if (!cut.as_set.empty())
    cut.explanation =
        cut.explanation.then(claim.dials && !earlier ? kPartDialsUncorrected() : kPartDialsAsSet());
  if (is_judged_anew) cut.explanation = cut.explanation.then(kPartJudgedAgainst(usual));
  return cut;
}

Diagnostic warning_about_dials(Shop& shop, const OpenJob& open, const MeasuredPart& part,
                               const std::function<Summary()>& known) {
  const Member member = part.member;
  const Summary& summary = *part.summary;
  const bool departs = std::ranges::any_of(summary.finishing(member), &SetupSheet::departs);
  if (!departs && (!open.stored || open.stored->job.revision == 1)) return {};
  const DialsTest test(part, known());
  if (!test.is_surprising()) return {};

  std::vector<OtherDials> others;
  Diagnostics warnings;  // for each of the others, what to say if it fits better
  if (open.stored) {
    const Listing& job = open.stored->job;
    std::set<std::string> seen;
    for (std::int64_t number = job.revision;
         number > std::max<std::int64_t>(0, job.revision - kMostRevisionsTried); --number) {
      const Revision revision = revision_as_stored(shop, job.id, number);
      if (!revision.verified || !seen.insert(StoredSummary(revision).finishing_mark(member)).second) continue;
      const OpenJob other = open_revision(revision);
      others.push_back(printed_dials_of(summarize(other.job, other.machines, Cuts::finishing), member));
      warnings.push_back(
          kPartFitsOtherRevision(number, open.stored->number, revision.name(), open.stored->name()));
    }
  }
  others.push_back(uncorrected_dials_of(summary, member));
  warnings.push_back(
      kPartFitsUncorrectedDials(open.stored ? kDialsOfRevision(open.stored->number) : kDialsOfSheet()));

  const OtherDials* better = test.clearly_better(others);
  return better == nullptr ? Diagnostic() : warnings.at(better - others.data());
}

}  // namespace cradle
