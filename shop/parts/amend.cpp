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

std::vector<std::string> void_inspection(Shop& shop, const InspectionReference& inspection,
                                         const Authorship& made) {
  shop.use([&](Connection& database) { void_inspection(database, inspection.job, inspection.number, made); });
  const InspectionRecord record = load_inspection(shop, inspection.job, inspection.number);
  const Listing job = listing_of(shop, inspection.job);
  std::vector<std::string> notes;
  for (const std::int64_t number : std::set{job.released_revision.value_or(job.revision), job.revision}) {
    const Revision revision = revision_as_stored(shop, job.id, number);
    if (std::ranges::count(revision.uses.inspections, record.part.mark) == 0) continue;
    notes.push_back(fmt::format("{} rests on it, and is now out of date.{}", revision.name(),
                                number == job.revision ? " Make the new revision with cradle job refresh."
                                                       : " It is the released sheet, so release another."));
  }
  if (std::string learned = learn_without(shop, record); !learned.empty())
    notes.push_back(std::move(learned));
  return notes;
}

InspectionRecord name_dials(Shop& shop, const InspectionRecord& inspection, std::int64_t revision,
                            CutClaim claim, const std::string& author) {
  const InspectedPart& part = inspection.part;
  const Member member = member_named(part.member);
  claim.names_revision = true;
  const CutTo cut = find_cut_to(shop, load_revision(shop, {.job = part.job, .revision = revision}),
                                {.member = member, .sha256 = part.scan_sha256}, claim);
  if (part.doubt.empty() && cut.cut_at == part.cut_at) {
    throw Conflict(fmt::format(
        "The dials that cut the part of {} are on record, and are not in doubt. If the record is wrong, "
        "void it and inspect the part again.",
        inspection.name()));
  }
  const Json other_job = comparison_on_record(shop, inspection)["other_job"];
  if (!part.doubt.empty() && !other_job.is_null() && !claim.confirms_part) throw Conflict(other_job.string());
  // The measurement counts from the flanks of the revision that it was recorded under, so the dials are kept
  // whole.
  const OpenJob recorded = open_revision(load_revision(shop, {.job = part.job, .revision = part.revision}));
  const Summary named = shop.calculate([&] { return with_dials_as_set(regenerate(cut.open), cut.as_set); });
  if (flank_design_mark(named.set.blank) != flank_design_mark(blank_of(recorded.job)) ||
      is_other_mechanism(named.machines[member], recorded.machines[member])) {
    throw Conflict(fmt::format(
        "Revision {} is of another design or machine than {} was measured against. Void that, and inspect "
        "the part against revision {}.",
        revision, inspection.name(), revision));
  }
  // A machine that was named for the part stays. One that came with the revision goes with it.
  const PartMachine own = machine_of_part(shop, part);
  const bool was_named = own.id != machine_labelled(shop, recorded.stored.value(), member, "").id;
  InspectedPart amended = part;
  amended.revision = cut.open.stored.value().number;
  amended.cut_at = cut.cut_at;
  amended.author = author;
  amended.doubt.clear();
  shop.use([&](Connection& database) {
    amended.machine_id = (was_named ? own : cut.machine).entered(database);
    name_dials_of_part(database, inspection.number, amended,
                       dials_json(printed_dials_of(named, member, "").dials));
  });
  return load_inspection(shop, part.job, inspection.number);
}

}  // namespace cradle
