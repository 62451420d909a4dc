#include "shop/jobs/refresh.h"

#include <algorithm>
#include <map>

#include "core/text.h"
#include "core/words.h"
#include "db/catalogue.h"
#include "db/job_machines.h"
#include "db/revisions.h"
#include "db/tables/machines.h"
#include "shop/cutters/crib.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/from_crib.h"
#include "shop/jobs/save.h"
#include "shop/stored/machines.h"
#include "shop/stored/out_of_date.h"
#include "shop/stored/part_machine.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<Text> kRevisionUpToDate{"revision-up-to-date", "{} is not out of date."};
const Message<Text> kUpToDateRevisionUnreleased{"up-to-date-revision-unreleased", "{} is not out of date.",
                                                "Release it, to replace the sheet to cut."};
const Message<Diagnostic, Text> kRefreshNeedsMachine{
    "refresh-needs-machine", "{0} The {1} needs another machine.", "Say which machine is to cut the {1}."};
const Message<Count> kClaimNoForeignMachine{"claim-no-foreign-machine",
                                            "Job {} has no machine of another shop."};
const Message<Text> kClaimMachineUnclear{"claim-machine-unclear",
                                         "Say which of the job's machines is meant: {}."};
const Message<Text, Text> kClaimOtherMechanism{
    "claim-other-mechanism",
    "The dials of {} do not mean what those of the job's {} do, so it is not that machine.",
    "Move the job there instead."};

/// With nothing left in the crib, the sheet keeps the cutters' values and says which to buy.
Proposal without_cutter_names(Shop& shop, const OpenJob& open, const MachineChoice& choice) {
  return shop.calculate([&] {
    const JobInHand hand = job_in_hand(shop, open, Cuts::finishing, choice);
    Job job = hand.job;
    for (const CutInfo& cut : all_cuts()) job.request.setup(cut.kind).cutter.name.clear();
    return proposing(hand, &job, {});
  });
}

}  // namespace

std::vector<Member> members_without_machine(Shop& shop, const Revision& revision) {
  std::vector<Member> members;
  for (const Member member : kMembers) {
    if (const PartMachine own = machine_labelled(shop, revision, member, "");
        own.id.empty() || own.is_removed)
      members.push_back(member);
  }
  return members;
}

Revision refresh_job(Shop& shop, const JobReference& reference, MachineChoice choice, Authorship made) {
  const Revision latest = load_revision(shop, reference);
  const OpenJob open = open_revision(latest);
  require_revisable(shop, open, made);
  if (latest.out_of_date.empty()) {
    const bool is_to_cut = latest.job.released_revision.value_or(latest.number) == latest.number;
    throw Conflict((is_to_cut ? kRevisionUpToDate : kUpToDateRevisionUnreleased)(latest.name()));
  }
  const std::vector<Member> homeless = members_without_machine(shop, latest);
  for (const Member member : kMembers) {
    const bool needs_one = std::ranges::count(homeless, member) > 0;
    if (needs_one && !choice[member])
      throw InputError(kRefreshNeedsMachine(latest.out_of_date.front(), name_of(member)), "machine");
    // The other member stays where it is.
    if (!needs_one && !homeless.empty()) choice[member].reset();
  }
  if (trimmed(made.reason).empty())
    made.reason = "Brought up to date. " + in_one(latest.out_of_date).worded();
  if (changed_cutters_of(shop, latest).empty())
    return save_revision(shop, latest.reference(), calculate_anew(shop, latest, choice), made);
  const Proposal proposal = all_cutters(shop).empty() ? without_cutter_names(shop, open, choice)
                                                      : summary_from_crib(shop, open, choice);
  Revision saved = save_proposal(shop, open, proposal, made);
  saved.notices = proposal.warnings;
  return saved;
}

std::string claim_machine(Shop& shop, std::int64_t job, const std::string& theirs, const NamedMachine& ours) {
  const Machine own = machine_of(ours);
  return shop.use([&](Connection& database) {
    std::string claimed;
    database.write([&] {
      // `others` has the job's machines that are not known to be the shop's, each under its identity.
      std::map<std::string, Machine> others;
      for (std::int64_t number = 1; number <= listing_of(database, job).revision; ++number) {
        const Revision revision = load_revision(database, {.job = job, .revision = number});
        for (const Member member : kMembers) {
          const std::string& id = machine_in_use(revision, member).stored_id;
          if (own_machine_id(database, job, id).empty()) others[id] = machines_of(revision.machine)[member];
        }
      }
      if (others.empty()) throw Conflict(kClaimNoForeignMachine(job));
      std::vector<std::string> names;
      for (const auto& [id, machine] : others) {
        if (std::ranges::count(names, in_quotes(machine.name)) == 0) names.push_back(in_quotes(machine.name));
      }
      const std::string wanted =
          trimmed(theirs).empty() && names.size() == 1 ? others.begin()->second.name : theirs;
      std::erase_if(others,
                    [&](const auto& other) { return machine_key(other.second.name) != machine_key(wanted); });
      if (others.empty()) {
        throw InputError(kClaimMachineUnclear(joined(names, " or ")), "theirs");
      }
      for (const auto& [id, machine] : others) {
        if (is_other_mechanism(machine, own)) {
          throw Conflict(kClaimOtherMechanism(ours.name, machine.name));
        }
        link_machine(database, job, id, enter_machine(database, ours), true);
        claimed = machine.name;
      }
      relist_job_anew(database, job);
    });
    return claimed;
  });
}

}  // namespace cradle
