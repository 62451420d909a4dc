#include "settings/correcting/thickness_move.h"

namespace cradle {

BySide<WorkTurn> turns_to_thickness(const CutMember& pinion, Length thickness_error) {
  const Length radius = mm(pinion.face.at({0, 0}).r);
  BySide<WorkTurn> turns;
  for (const Side side : kSides) {
    // Turning the work one way leaves the cut that much further round the other way.
    const double angle = in_mm(thickness_error) / 2 / pinion.flanks[side].middle().lever();
    turns[side] = {.angle = radians(angle), .radius = radius, .arc = std::abs(angle) * radius};
  }
  return turns;
}

std::optional<GearFeed> feed_to_thickness(const DesignCut& design, const Setup& setup, const CutForm& form,
                                          Length thickness_error, Length root) {
  const std::optional<CutDifference> before = design.difference(setup);
  const auto effect = [&](Setting setting, double change) {
    std::optional<CutDifference> after =
        before ? design.difference(Setup(setup).set(setting, setup.value(setting) + change)) : std::nullopt;
    if (after) *after -= *before;
    return after;
  };
  const auto mending = [&](Setting setting) {
    double change = std::copysign(0.05, in_mm(thickness_error));
    for (int pass = 0; pass < 2; ++pass) {
      const std::optional<CutDifference> made = effect(setting, change);
      change *= made ? -in_mm(thickness_error) / made->thickness : NAN;
    }
    return change;
  };
  const MachineContext& context = design.context;
  const Setting slide = setup.is_generated() ? Setting::sliding_base : Setting::machine_center_to_back;
  const double step = context.machine.step(slide, context.units);
  const double change = nearest_multiple(mending(slide), step);
  std::optional<CutDifference> fed = std::abs(change) > 0 ? effect(slide, change) : std::nullopt;
  if (!fed) return std::nullopt;
  *fed += {form};
  return GearFeed{
      .slide = slide,
      .change = mm(change),
      .depth_change = mm(fed->depth()),
      .form_left = worst_flank_rms(fed->form),
      .within_clearance = std::min(std::abs(fed->depth()), std::abs(fed->depth() + in_mm(root))) <=
                          in_mm(context.blank.clearance) / 2,
      .point_width_change = mm(mending(Setting::point_width))};
}

}  // namespace cradle
