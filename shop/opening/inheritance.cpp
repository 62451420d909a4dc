#include "shop/opening/inheritance.h"

#include <algorithm>
#include <map>
#include <utility>

#include "db/job_machines.h"
#include "db/needs.h"
#include "db/tables/machines.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"
#include "jobs/files/origins.h"
#include "settings/compensation/evidence.h"
#include "settings/compensation/targets.h"
#include "settings/defaults.h"
#include "shop/opening/version_1_revisions.h"
#include "shop/stored/revisions.h"

namespace cradle {
namespace {

const Message<Text, Text> kTargetForOldDesign{"target-for-old-design",
                                              "The {}'s {} is for the old design, and is set aside."};
const Message<Text, Text> kFileLacksTarget{
    "file-lacks-target", "The file lacks the {}'s {}, which stays until it is removed as a task of its own."};
const Message<Key> kCorrectionForOldDesign{"correction-for-old-design",
                                           "The correction of {} is for another design, and is set aside."};
const Message<Key> kFileLacksCorrection{
    "file-lacks-correction", "The file lacks the correction of {}, which stays until it is withdrawn."};
const Message<Key, Text, Count> kEarlierDefaultKept{
    "earlier-default-kept", "{} stays {}, as in revision {}, though the default for this set is another.",
    "Type it to change it."};
const Message<Count> kCalculatedValuesKept{"calculated-values-kept",
                                           "The settings and cutters that were calculated for revision {} "
                                           "stay, since no value that shapes a flank was changed.",
                                           "To have them calculated again, ask for a fresh calculation."};
const Message<Key, Text> kCorrectionRestsOnVoided{
    "correction-rests-on-voided",
    "The correction of {} rests on the voided inspection {}, and is set aside."};
const Message<> kEarlierCorrectionUsed{"earlier-correction-used", "The one before it is used."};
const Message<Text, Text, Text> kTargetRestsOnVoided{
    "target-rests-on-voided", "The {}'s {} rests on the voided inspection {}, and is set aside."};

/// The job's values that can shape a flank, by key. `calculated` chooses those that Cradle calculated, or
/// else all the others.
std::map<std::string, std::string> shaping_values(const Job& job, bool calculated) {
  std::map<std::string, std::string> values;
  for (const JobKey& key : job_keys()) {
    const auto read = key.is_calculable ? job.origins.find(key.key) : job.origins.end();
    if (read != job.origins.end() && (read->second.origin == Origin::calculated) == calculated)
      values[key.key] = read->second.value;
  }
  return values;
}

/// The revision's job as it was typed. Returns nothing if that file is refused today.
std::optional<Job> typed_job_of(const Revision& revision) {
  try {
    return read_job(revision.job_text, revision.name());
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// A file of version 1 does not say which of its values Cradle wrote. So a value that is the same in the
/// revision keeps the origin that it has there.
void inherit_origins(Job& job, const Revision& base, const Job& before) {
  for (auto& [key, read] : job.origins) {
    const auto then = before.origins.find(key);
    if (then == before.origins.end() || then->second.value != read.value || read.origin == Origin::calculated)
      continue;
    if (then->second.origin == Origin::not_known ||
        (base.uses.is_version_1 && read.origin == Origin::not_known))
      read.origin = then->second.origin;
  }
  note_typed_settings(job);
}

bool asks_the_same(const Job& job, const Job& before, const std::optional<Job>& typed_before) {
  const auto typed = shaping_values(job, false);
  const auto own = shaping_values(job, true);
  const auto all = shaping_values(before, true);
  const auto is_as_measured = [&](Member member) {
    const MeasuredFlanks& measured = job.request.measured[member];
    const MeasuredFlanks& then = before.request.measured[member];
    // A file that holds settings and lacks the measured part has had that taken out.
    return measured.is_given()
               ? measured.form.concave == then.form.concave && measured.form.convex == then.form.convex
               : !then.is_given() || !job.request.holds_settings(member);
  };
  return job.request.units == before.request.units && !job.is_recalculated &&
         std::ranges::all_of(kMembers, is_as_measured) &&
         (typed == shaping_values(before, false) ||
          (typed_before && typed == shaping_values(*typed_before, false))) &&
         std::ranges::includes(all, own);
}

void inherit_calculated_values(Job& job, const Job& before) {
  Request& request = job.request;
  const Request& then = before.request;
  const auto take = [](SetupRequest& setup, const SetupRequest& from) {
    setup.held = from.held;
    setup.cutter = from.cutter;
  };
  for (const auto& [key, value] : kDefaultedKeys) {
    if (request.design.left_out.*value)
      job.origins[key] = {Origin::calculated, key_named(key)->print(before).value_or("")};
  }
  request.design = then.design;
  request.contact = then.contact;
  request.measured = then.measured;
  for (const CutInfo& cut : finishing_cuts(request.design))
    take(request.setup(cut.kind), then.setup(cut.kind));
  for (const Member member : kMembers) {
    take(request.roughing[member], then.roughing[member]);
    request.roughing[member].stock_allowance = then.roughing[member].stock_allowance;
  }
  for (const JobKey& key : job_keys()) {
    if (key.is_calculable && before.origins.contains(key.key))
      job.origins[key.key] = before.origins.at(key.key);
  }
  note_typed_settings(job);
}

void inherit_targets(PlacedJob& placed, const Job& before, const std::optional<Job>& typed_before) {
  Request& request = placed.job.request;
  for (const Member member : kMembers) {
    Target& target = request.targets[member];
    const Target& then = before.request.targets[member];
    if (request.kept && !target.as_proven.is_given()) target.as_proven = then.as_proven;
    for (const auto part : kChosenTargetParts) {
      FlankOffset& own = target.*part;
      const FlankOffset& inherited = then.*part;
      if (!inherited.is_given() || (own.is_given() && own.form.concave != inherited.form.concave)) continue;
      if (inherited.design != design_mark(blank_of(placed.job))) {
        placed.set_aside.push_back(kTargetForOldDesign(name_of(member), name_of(part)));
        placed.rewritten = placed.rewritten || own.is_given();
        own = {};
        continue;
      }
      if (!own.is_given() && typed_before && (typed_before->request.targets[member].*part).is_given())
        placed.notices.push_back(kFileLacksTarget(name_of(member), name_of(part)));
      if (!own.is_given() || own.design.empty()) own = inherited;
      request.inherits_master[member] = request.inherits_master[member] || part == &Target::master;
    }
  }
}

void inherit_observations(PlacedJob& placed, const Job& before, const std::optional<Job>& typed_before) {
  Request& request = placed.job.request;
  for (const CutInfo& cut : finishing_cuts(before.request.design)) {
    const SetupRequest& then = before.request.setup(cut.kind);
    if (cut.member == Member::pinion && request.design.pinion_cut != before.request.design.pinion_cut) {
      if (then.is_corrected()) placed.set_aside.push_back(kCorrectionForOldDesign(cut.table));
      continue;
    }
    SetupRequest& setup = request.setup(cut.kind);
    std::vector<Observation> all = then.observations;
    for (const Observation& own : setup.observations) {
      // The revision has what a file of version 1 had set aside, and knows whose machine that is.
      if (!own.is_relative ||
          std::ranges::none_of(all, [&](const Observation& one) { return one.dials.agrees_with(own.dials); }))
        enter(all, own);
    }
    setup.observations = std::move(all);
    if (setup.is_corrected() ||
        (setup.compensation.basis == then.compensation.basis && !then.compensation.basis.empty()))
      continue;
    setup.compensation = then.compensation;
    if (request.kept && then.is_corrected() && typed_before &&
        typed_before->request.setup(cut.kind).is_corrected())
      placed.notices.push_back(kFileLacksCorrection(cut.table));
  }
}

void name_machines(Connection& database, std::int64_t job, std::vector<Observation>& observations) {
  for (Observation& one : observations) {
    if (const std::string own = own_machine_id(database, job, one.machine_id); !own.empty()) {
      one.machine_id = own;
      one.machine = machine_with_id(database, own).value().machine.name;
    }
  }
}

std::string first_voided(Connection& database, const std::vector<std::string>& marks) {
  for (const std::string& mark : marks) {
    if (std::string name = voided_inspection(database, mark); !name.empty()) return name;
  }
  return "";
}

/// The observation on the same machine that a voided one replaced, if there is one that stands.
std::optional<Observation> replaced_by(Shop& shop, const Observation& voided, const Revision& base,
                                       const CutInfo& cut) {
  for (std::int64_t number = base.number; number > 0; --number) {
    const Job job = job_on_record(shop, revision_as_stored(shop, base.job.id, number));
    std::vector<Observation> all = job.request.setup(cut.kind).observations;
    bool had_any = false;
    std::ranges::reverse(all);
    auto found = shop.use([&](Connection& database) -> std::optional<Observation> {
      name_machines(database, base.job.id, all);
      for (const Observation& one : all) {
        if (one.kind == Observation::Kind::proven || !is_same_machine(one, voided)) continue;
        had_any = true;
        if (first_voided(database, one.inspections).empty()) return one;
      }
      return std::nullopt;
    });
    // A revision with no observation on that machine shows that any earlier one was withdrawn.
    if (found || !had_any) return found;
  }
  return std::nullopt;
}

}  // namespace

Job job_on_record(Shop& shop, const Revision& revision) {
  return revision.uses.is_version_1 ? job_of_version_1(shop, revision) : pinned_job_of(revision);
}

void inherit_defaults(PlacedJob& placed, const Revision& base, const Job& before, bool afresh) {
  Design& design = placed.job.request.design;
  const Design& then = before.request.design;
  if (design.pinion_teeth != then.pinion_teeth || design.gear_teeth != then.gear_teeth) return;
  Request usual{.design = then};
  usual.design.left_out = {true, true, true};
  choose_defaults(usual);
  // Release 0.1 gave every set what a Design starts with, and did not record that it had.
  const Design first;
  const auto keep = [&](const char* key, bool is_left_out, auto value_of) {
    const bool was_chosen = origin_of(before, key) == Origin::calculated || value_of(then) == value_of(first);
    if (!is_left_out || !was_chosen || value_of(design) != value_of(usual.design) ||
        value_of(design) == value_of(then))
      return;
    value_of(design) = value_of(then);
    placed.notices.push_back(
        kEarlierDefaultKept(key, key_named(key)->print(before).value_or(""), base.number));
  };
  keep(
      "design.pressure_angle", design.left_out.pressure_angle,
      [](auto& any) -> auto& { return any.pressure_angle; });
  keep(
      "depth.taper", design.left_out.taper, [](auto& any) -> auto& { return any.depth.taper; });
  // The method does not change the turned blank, and may be why the revision fails.
  if (base.is_verified_today() && !afresh)
    keep(
        "design.gear_cut", design.left_out.gear_cut, [](auto& any) -> auto& { return any.gear_cut; });
}

void inherit_records(PlacedJob& placed, const Revision& base, const Job& before, bool afresh) {
  Job& job = placed.job;
  const std::optional<Job> typed_before = typed_job_of(base);
  inherit_origins(job, base, before);
  if (!afresh && job.request.kept && base.is_verified_today() && asks_the_same(job, before, typed_before)) {
    if (typed_before && shaping_values(job, true).size() < shaping_values(*typed_before, true).size()) {
      placed.notices.push_back(kCalculatedValuesKept(base.number));
    }
    inherit_calculated_values(job, before);
  }
  inherit_targets(placed, before, typed_before);
  inherit_observations(placed, before, typed_before);
}

void update_records(Shop& shop, PlacedJob& placed, const Revision* base) {
  if (!shop.has_database()) return;
  Request& request = placed.job.request;
  const auto voided_among = [&](const std::vector<std::string>& marks) {
    return marks.empty() ? "" : shop.use([&](Connection& database) { return first_voided(database, marks); });
  };
  for (const CutInfo& cut : finishing_cuts(request.design)) {
    SetupRequest& setup = request.setup(cut.kind);
    if (setup.observations.empty()) continue;
    std::vector<Observation> all = std::exchange(setup.observations, {});
    std::string& for_machine = setup.compensation.machine;
    const auto in_force = std::ranges::find(all, for_machine, &Observation::machine);
    shop.use([&](Connection& database) { name_machines(database, base != nullptr ? base->job.id : 0, all); });
    if (in_force != all.end()) for_machine = in_force->machine;
    for (const Observation& one : all) {
      const std::string voided = voided_among(one.inspections);
      if (voided.empty()) {
        enter(setup.observations, one);
        continue;
      }
      const std::optional<Observation> earlier =
          base != nullptr ? replaced_by(shop, one, *base, cut) : std::nullopt;
      if (earlier) enter(setup.observations, *earlier);
      setup.compensation = {};
      placed.rewritten = placed.rewritten || placed.job.source.lines.contains(cut.table + ".observed");
      placed.set_aside.push_back(kCorrectionRestsOnVoided(cut.table, voided)
                                     .then(earlier ? kEarlierCorrectionUsed() : Diagnostic()));
    }
  }
  for (const Member member : kMembers) {
    for (const auto part : kChosenTargetParts) {
      FlankOffset& offset = request.targets[member].*part;
      const std::string voided = voided_among(offset.inspections);
      if (voided.empty()) continue;
      offset = {};
      placed.rewritten = true;
      placed.set_aside.push_back(kTargetRestsOnVoided(name_of(member), name_of(part), voided));
    }
  }
}

}  // namespace cradle
