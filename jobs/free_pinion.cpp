#include "jobs/free_pinion.h"

#include <algorithm>

namespace cradle {
namespace {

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
           .cutter = whole ? cut.cutter : ShelfCutter()};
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
  read.request.standing_errors = job.request.standing_errors;
  return read;
}

std::optional<std::string> lost_with_old_pinion(const Job& job) {
  const auto is_corrected = [&](Side side) {
    return job.request.finishing(Member::pinion, side).is_corrected();
  };
  if (std::ranges::none_of(kSides, is_corrected) && !job.request.targets.pinion.master.is_given())
    return std::nullopt;
  return "The pinion's corrections and master were for its old flanks, and are dropped.";
}

}  // namespace cradle
