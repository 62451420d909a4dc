#include "shop/jobs/transfer.h"

#include <algorithm>
#include <map>

#include "db/catalogue.h"
#include "db/job_machines.h"
#include "db/revisions.h"
#include "db/tables/machines.h"
#include "db/transfer.h"
#include "jobs/files/job_file.h"
#include "jobs/files/machine_file.h"
#include "shop/stored/machines.h"
#include "shop/stored/out_of_date.h"
#include "summaries/render/stored_sheet.h"

namespace cradle {
namespace {

/// Whether the member's sheet has the design's own dials on a built-in machine, and so is the same in every
/// shop.
bool is_same_in_every_shop(const Revision& revision, Member member) {
  try {
    const Machine machine = machines_of(revision.machine)[member];
    const Machine* built_in = built_in_machine_named(machine.name);
    const Request request = read_job(revision.pinned_text, revision.name(), true).request;
    const auto is_for_machine = [&](Side side) {
      const SetupRequest& setup = request.finishing(member, side);
      return setup.is_corrected() || setup.compensation.for_machine != Setup();
    };
    return built_in != nullptr && machine_text(*built_in) == machine_text(machine) &&
           std::ranges::none_of(kSides, is_for_machine) && !request.targets[member].as_proven.is_given();
  } catch (const InputError&) {
    return false;
  }
}

/// Links an imported job to this shop's built-in machine wherever its sheets are the same in every shop. A
/// machine that the shop has stored with a description of its own is not linked.
void link_built_in_machines(Connection& database, std::int64_t job) {
  unlink_like_machines(database, job);
  std::map<std::string, std::optional<std::string>> names;
  for (std::int64_t number = 1; number <= listing_of(database, job).revision; ++number) {
    const Revision revision = load_revision(database, {.job = job, .revision = number});
    for (const Member member : kMembers) {
      const MachineInUse& use = machine_in_use(revision, member);
      if (!use.id.empty()) continue;
      const auto entry = names.emplace(use.stored_id, use.machine.name).first;
      if (!is_same_in_every_shop(revision, member)) entry->second.reset();
    }
  }
  for (const auto& [id, name] : names) {
    if (!name) continue;
    const std::optional<StoredMachine> own = find_machine(database, *name);
    if (own && own->is_stored) continue;
    link_machine(database, job, id,
                 enter_machine(database, {*name, machine_text(*built_in_machine_named(*name))}), false);
  }
}

}  // namespace

std::string export_job(Shop& shop, std::int64_t job) {
  return shop.use([&](Connection& database) { return export_job(database, job); });
}

Imported import_job(Shop& shop, std::string_view bytes, const std::string& source, bool as_copy) {
  return shop.use([&](Connection& database) {
    Imported imported = import_job(database, bytes, source, as_copy, sheet_from,
                                   [&](std::int64_t job) { link_built_in_machines(database, job); });
    const Listing job = listing_of(database, imported.job);
    imported.out_of_date =
        as_it_stands(database, load_revision(database, {job.id, job.released_revision})).out_of_date;
    return imported;
  });
}

Json imported_json(const Imported& imported) {
  return Json::object()
      .set("id", imported.job)
      .set("revision", imported.revision)
      .set("new", imported.is_new)
      .set("entries_added", imported.entries_added)
      .set("out_of_date", worded(imported.out_of_date));
}

}  // namespace cradle
