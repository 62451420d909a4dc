#include "workflows/free_pinion.h"

#include "jobs/files/job_file.h"

namespace cradle {
namespace {

const Message<> kPinionMasterSetAside{"pinion-master-set-aside",
                                      "The pinion's master was for its old flanks, and is set aside."};

Setup cutter_kept(const Setup& held, CutterKept kept) {
  Setup cutter = held.cutter();
  for (const Setting setting : cutter.settings()) {
    const bool is_diameter = setting == Setting::point_diameter || setting == Setting::cutter_diameter;
    if (kept == CutterKept::none || (kept == CutterKept::blades && is_diameter) ||
        (kept == CutterKept::edge_radius && setting != Setting::edge_radius))
      cutter.erase(setting);
  }
  return cutter;
}

}  // namespace

Job with_pinion_free(Job job, const BySide<ContactRequest>& contact, CutterKept kept) {
  Request& request = job.request;
  const bool whole = kept == CutterKept::whole;
  request.contact = contact;
  for (const Side side : kSides) {
    SetupRequest& cut = request.finishing(Member::pinion, side);
    cut = {.held = cutter_kept(cut.held, kept),
           .lines = cut.lines,
           .cutter = whole ? cut.cutter : CutterDetails(),
           .observations = cut.observations,
           .compensation = cut.compensation};
    // The machine's error stays known, but this is no longer the summary that was proven.
    std::erase_if(cut.observations,
                  [](const Observation& one) { return one.kind == Observation::Kind::proven; });
  }
  request.roughing.pinion.held = whole ? request.roughing.pinion.held.cutter() : Setup();
  if (!whole) request.roughing.pinion.cutter = {};
  request.targets.pinion.master = {};
  request.measured.pinion = {};
  return as_read_back(job);
}

Job as_read_back(const Job& job) {
  Job read = read_job(job_text(job), job.source.name);
  read.request.kept = job.request.kept;
  read.request.machine_states = job.request.machine_states;
  read.request.error_when_proven = job.request.error_when_proven;
  return read;
}

Diagnostic lost_with_old_pinion(const Job& job) {
  return job.request.targets.pinion.master.is_given() ? kPinionMasterSetAside() : Diagnostic();
}

}  // namespace cradle
