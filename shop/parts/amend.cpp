#include "shop/parts/amend.h"

#include <algorithm>
#include <set>

#include "db/inspections.h"
#include "settings/compensation/targets.h"
#include "shop/machines/learn_machine.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "summaries/json/stored_inspection.h"
#include "workflows/inspection/other_dials.h"

namespace cradle {
namespace {

const Message<Text> kLatestRestsOnVoided{"latest-rests-on-voided", "{} rests on it, and is now out of date.",
                                         "Bring the job up to date with a new revision."};
const Message<Text> kReleasedRestsOnVoided{"released-rests-on-voided",
                                           "{} rests on it, and is now out of date.",
                                           "It is the released sheet, so release another."};
const Message<Text> kDialsAlreadySettled{
    "dials-already-settled", "The dials that cut the part of {} are on record, and are not in doubt.",
    "If the record is wrong, void it and inspect the part again."};
const Message<Count, Text> kDialsOfOtherDesign{
    "dials-of-other-design", "Revision {} is of another design or machine than {} was measured against.",
    "Void that, and inspect the part against revision {0}."};

}  // namespace

Diagnostics void_inspection(Shop& shop, const InspectionReference& inspection, const Authorship& made) {
  shop.use([&](Connection& database) { void_inspection(database, inspection.job, inspection.number, made); });
  const InspectionRecord record = load_inspection(shop, inspection.job, inspection.number);
  const Listing job = listing_of(shop, inspection.job);
  Diagnostics notes;
  for (const std::int64_t number : std::set{job.released_revision.value_or(job.revision), job.revision}) {
    const Revision revision = revision_as_stored(shop, job.id, number);
    if (std::ranges::count(revision.uses.inspections, record.part.mark) == 0) continue;
    notes.push_back(
        (number == job.revision ? kLatestRestsOnVoided : kReleasedRestsOnVoided)(revision.name()));
  }
  append(notes, {learn_without(shop, record)});
  return notes;
}

InspectionRecord name_dials(Shop& shop, const InspectionRecord& inspection, std::int64_t revision,
                            CutClaim claim, const std::string& author) {
  const InspectedPart& part = inspection.part;
  const Member member = member_named(part.member);
  claim.names_revision = true;
  const CutTo cut = find_cut_to(shop, load_revision(shop, {.job = part.job, .revision = revision}),
                                {.member = member, .sha256 = part.scan_sha256}, claim);
  if (!part.warning && cut.cut_at == part.cut_at) {
    throw Conflict(kDialsAlreadySettled(inspection.name()));
  }
  const Diagnostic other_job = load_stored_inspection(shop, inspection).other_job;
  if (part.warning && other_job && !claim.confirms_part) throw Conflict(other_job);
  // The measurement counts from the flanks of the revision that it was recorded under, so the dials are kept
  // whole.
  const OpenJob recorded = open_revision(load_revision(shop, {.job = part.job, .revision = part.revision}));
  const Summary named = shop.calculate([&] { return with_dials_as_set(regenerate(cut.open), cut.as_set); });
  if (flank_design_mark(named.set.blank) != flank_design_mark(blank_of(recorded.job)) ||
      is_other_mechanism(named.machines[member], recorded.machines[member])) {
    throw Conflict(kDialsOfOtherDesign(revision, inspection.name()));
  }
  // A machine that was named for the part stays. One that came with the revision goes with it.
  const PartMachine own = machine_of_part(shop, part);
  const bool was_named = own.id != machine_labelled(shop, recorded.stored.value(), member, "").id;
  InspectedPart amended = part;
  amended.revision = cut.open.stored.value().number;
  amended.cut_at = cut.cut_at;
  amended.author = author;
  amended.warning = {};
  shop.use([&](Connection& database) {
    amended.machine_id = (was_named ? own : cut.machine).entered(database);
    name_dials_of_part(database, inspection.number, amended,
                       dials_json(printed_dials_of(named, member).dials));
  });
  return load_inspection(shop, part.job, inspection.number);
}

}  // namespace cradle
