#include "settings/confirming/sheet_misfit.h"

#include <algorithm>

#include "core/error.h"
#include "flanks/contact/quadratic.h"
#include "flanks/surface/root_line.h"
#include "settings/finding/setup_fit.h"
#include "settings/typed_setup.h"
#include "settings/verifying/verification.h"

namespace cradle {
namespace {

// The spreads below are in modules or degrees. They are judgements, set so that the published summaries in
// the tests lie within about one of each.

/// A good sheet's ease-off is near the customary one or, where the job asks for a contact, very near that.
bool append_ease_off(const EaseOff& ease, const ContactRequest& contact, const Blank& blank,
                     std::vector<double>& residuals) {
  const ContactTarget target = contact.target(blank);
  const double unit = in_mm(blank.mean_normal_module) * (contact.is_given() ? 0.0003 : 0.001);
  std::vector<FacePlace> places;
  std::vector<double> gaps;
  for (const EaseOff::Node& node : ease.nodes) {
    if (!node.gap) continue;
    places.push_back(node.place);
    gaps.push_back((*node.gap - target.gap_at(node.place)) / unit);
  }
  if (places.size() < 20) return false;
  const Quadratic fit = fit_quadratic(places, gaps);
  residuals.insert(residuals.end(), {fit.u / 2.5, fit.v, fit.uu / 4, fit.vv, fit.uv / 2});
  // What no crowning describes counts as one more residual, spread over the nodes.
  std::size_t next = 0;
  for (const EaseOff::Node& node : ease.nodes)
    residuals.push_back(node.gap ? (gaps[next++] - fit.at(node.place)) / 2.5 : 0);
  return true;
}

bool append_pinion_root(const MachineContext& context, const Flank& flank, std::vector<double>& residuals) {
  const double spread =
      0.3 * std::min(in_mm(context.limits.most_pinion_root(context.blank)), in_mm(context.blank.clearance));
  return append_root_residuals(flank, context.face, 1 / spread, residuals);
}

/// `tightness` is 1 for a gear with typed settings. One that Cradle sets up meets its design far more
/// closely.
bool append_gear_slot(const MachineContext& context, const CutMember& gear, double tightness,
                      std::vector<double>& residuals) {
  const Blank& blank = context.blank;
  const double module = in_mm(blank.mean_normal_module);
  Angle spiral;
  std::array<double, 3> root{};
  for (const Side side : kSides) {
    const auto point = gear.flanks[side].at(gear.face.pitch_point());
    if (!point) return false;
    spiral += flank_angles(*point, gear.face, gear.blank.hand).spiral / 2.0;
    for (std::size_t i = 0; i < root.size(); ++i) {
      const auto deepest = root_point(gear.flanks[side], gear.face, static_cast<double>(i) - 1);
      if (!deepest) return false;
      root[i] += deepest->height / (2 * module);
    }
  }
  const BySide<Angle> pressure = pressure_angles_of(gear);
  const bool is_generated = blank.design.gear_cut == GearCut::generated;
  residuals.insert(
      residuals.end(),
      {tightness * in_degrees(spiral - blank.gear.spiral_angle) / 0.2,
       tightness * in_degrees((pressure.concave - pressure.convex) / 2.0 - flank_lean(blank)) / 1.5,
       tightness * root[1] / 0.03, tightness * (root[2] - root[0]) / 0.04,
       in_degrees((pressure.concave + pressure.convex) / 2.0 - blank.design.pressure_angle) / 2,
       is_generated ? tightness * in_degrees(opening_past_blades(gear)) / 0.3 : 0,
       in_mm(gear.thickness() - blank.gear.thickness) / (0.05 * module)});
  return true;
}

}  // namespace

SheetMisfit::SheetMisfit(const Request& typed, const Machines& machines, const Summary* near)
    : machines_(machines) {
  for (const CutInfo& cut : finishing_cuts(typed.design)) {
    const Side first = cut.sides.front();
    const Setup& held = typed.setup(cut.kind).held;
    const bool is_gear = cut.member == Member::gear;
    // A pinion that Cradle sets up follows any gear, and so shows nothing.
    if (!is_gear && !has_machine_settings(held)) continue;
    if (near == nullptr) {
      const Setup with_diameter =
          Setup().set(Setting::cutter_diameter, typed.design.cutter_diameter).set(held);
      if (gives_every_setting(with_diameter, cut.kind,
                              !is_gear || typed.design.gear_cut == GearCut::generated)) {
        cuts_.push_back({cut});
      } else if (is_gear) {
        return;
      }
      continue;
    }
    const MachineContext context = near->context(cut.member);
    const Setup start = context.dials.in_basic_form(near->sheet(cut.member, first).design);
    cuts_.push_back({cut, start});
    try {
      const Setup read = as_typed(context, held, cut.kind);
      const bool upright = must_stand_upright(context, read) || (is_gear && !read.has(read.tilt()));
      for (const Setting setting : settings_to_move(context.holding(start, read, cut.kind), read, upright)) {
        if (!is_gear || !info_of(setting).is_cutter()) free_.push_back({cuts_.size() - 1, setting});
      }
    } catch (const InputError&) {
      continue;  // The slip is in this set-up, and is so gross that its gaps need not move to show it.
    }
  }
}

Setup SheetMisfit::setup_of(const MachineContext& context, const Request& request, std::size_t cut,
                            std::span<const double> moves) const {
  const auto& [finishing, start] = cuts_[cut];
  Setup held = without_toprem(as_typed(context, request.setup(finishing.kind).held, finishing.kind));
  if (finishing.member == Member::gear && !held.has(Setting::cutter_diameter))
    held.set(Setting::cutter_diameter, context.blank.design.cutter_diameter);
  Setup setup = start ? context.holding(*start, held, finishing.kind) : held;
  for (std::size_t i = 0; i < free_.size(); ++i) {
    if (free_[i].cut == cut)
      setup.add(Setup().set(free_[i].setting, moves[i] * context.scale(free_[i].setting)));
  }
  return setup;
}

bool SheetMisfit::append(const Request& request, std::span<const double> moves,
                         std::vector<double>& residuals) const {
  if (cuts_.empty()) return false;
  try {
    const Blank blank = requested_blank(request);
    const ByMember<MachineContext> contexts{
        {machines_.pinion, blank, Member::pinion, request.units, request.limits},
        {machines_.gear, blank, Member::gear, request.units, request.limits}};
    const CutMember gear = as_measured(contexts.gear.cut_together(setup_of(contexts.gear, request, 0, moves)),
                                       request.measured.gear);
    if (!append_gear_slot(contexts.gear, gear, has_machine_settings(request.gear.held) ? 1 : 30, residuals))
      return false;
    // The backlash moves no flank, but thins the pinion. It is mostly within a factor of two of the
    // customary.
    residuals.push_back(
        std::log(std::max(0.1, in_mm(blank.backlash) / (0.04 * in_mm(blank.mean_normal_module)))) / 0.7);
    const Assembly assembly(blank);
    for (std::size_t cut = 1; cut < cuts_.size(); ++cut) {
      const Setup setup = setup_of(contexts.pinion, request, cut, moves);
      for (const Side side : cuts_[cut].cut.sides) {
        const std::optional<Flank> flank = contexts.pinion.flank(setup, side);
        if (!flank || !append_pinion_root(contexts.pinion, *flank, residuals) ||
            !append_ease_off(ease_off(*flank, gear.flanks[opposite(side)], gear.face, assembly),
                             request.contact[side], blank, residuals))
          return false;
      }
      if (cuts_[cut].cut.cuts_both())
        residuals.push_back((contexts.pinion.thickness(setup) - in_mm(mating_thickness(blank, gear))) /
                            (0.015 * in_mm(blank.mean_normal_module)));
    }
  } catch (const InputError&) {
    return false;
  }
  return true;
}

}  // namespace cradle
