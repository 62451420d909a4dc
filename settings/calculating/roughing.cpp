#include "settings/calculating/roughing.h"

#include <algorithm>

#include "core/error.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/roughing_setup.h"
#include "settings/setup_sheet.h"
#include "settings/typed_setup.h"

namespace cradle {
namespace {

const Message<Key> kStockAllowanceOutOfRange{
    "stock-allowance-out-of-range", "{} must be above zero and under half the module.", "Check its unit."};
const Message<Text> kNoRoughingCut{"no-roughing-cut",
                                   "No roughing column for the {}: no one cutter and set-up leaves half the "
                                   "stock allowance on both flanks and keeps the root.",
                                   "Rough it with the finishing settings."};
const Message<Text, Key> kGivenRoughingCutUnusable{
    "given-roughing-cut-unusable",
    "No roughing column for the {}: no one cutter and set-up leaves half the stock allowance on both flanks "
    "and keeps the root.",
    "Check the values under {1}. Rough it with the finishing settings."};
const Message<Length, Text, Length> kRoughingLeavesTooLittle{
    "roughing-leaves-too-little", "Roughing leaves only {} of the {}'s stock allowance of {}."};

/// A gear is roughed at its finishing settings, with straight blades on a narrower point, unless the job
/// holds more of the roughing cut than that point.
std::optional<Setup> roughing_setup(const Summary& summary, const MachineContext& context, Length allowance,
                                    const Setup& held) {
  using enum Setting;
  const CutMember& work = summary.set[context.member];
  if (context.member == Member::pinion || Setup(held).erase(point_width).erase(edge_radius) != Setup())
    return find_roughing_setup(context, work, allowance, held);
  const Setup setup =
      Setup(summary.gear.design).erase(SettingInfo::Group::blade_form).erase(edge_radius).set(held);
  return held.has(point_width) ? setup : narrowed_for_stock(context, work, allowance, setup);
}

/// A roughing blade is no sharper than the finishing blades, or it would cut into their fillets. Only a point
/// that is too narrow makes it sharper.
double roughing_edge_radius(const Summary& summary, const MachineContext& context, const Setup& setup) {
  using enum Setting;
  double finishing = 0;
  for (const SetupSheet* sheet : summary.finishing(context.member))
    finishing = std::max(finishing, sheet->design.value(edge_radius));
  const Length fitting = edge_radius_for_slot(setup.length(point_width), setup.angle(outside_blade_angle),
                                              setup.angle(inside_blade_angle));
  return context.step_below(edge_radius, std::min(finishing, in_mm(fitting)));
}

}  // namespace

std::optional<Roughing> find_roughing(const Summary& summary, Member member, RoughingRequest request,
                                      std::vector<Warning>& warnings) {
  const bool expected = request.is_given() || !summary.sheet(member, Side::concave).cuts_both();
  if (member == Member::pinion && !expected) return std::nullopt;
  const MachineContext context = summary.context(member);
  const CutInfo& cut = info_of(roughing_cut(member));
  const Length allowance = request.stock_allowance.value_or(customary_stock(context));
  if (in_mm(allowance) <= 0 || allowance > 0.5 * context.blank.mean_normal_module) {
    const std::string key = cut.table + ".stock_allowance";
    throw InputError(kStockAllowanceOutOfRange(key), key);
  }
  request.held = as_typed(context, request.held, cut.kind);

  std::optional<Stock> stock;
  SetupSheet sheet{cut.kind, request};
  if (const std::optional<Setup> setup = roughing_setup(summary, context, allowance, request.held)) {
    sheet.design = *setup;
    if (!setup->has(Setting::edge_radius))
      sheet.design.set(Setting::edge_radius, roughing_edge_radius(summary, context, *setup));
    stock = measure_stock(context, summary.set[member], as_set(context, sheet));
  }

  const double least = stock ? in_mm(std::min(stock->least.concave, stock->least.convex)) : -1;
  const bool is_short = least < in_mm(allowance) - kMicron;
  if (!expected && is_short) return std::nullopt;
  if (least < in_mm(allowance) / 2 || std::abs(in_mm(stock->root)) > in_mm(context.blank.clearance) / 2) {
    warnings.push_back({request.is_given() ? kGivenRoughingCutUnusable(name_of(member), cut.table)
                                           : kNoRoughingCut(name_of(member)),
                        cuts_to_warn(member)});
    return std::nullopt;
  }
  if (is_short) {
    warnings.push_back(
        {kRoughingLeavesTooLittle(mm(least), name_of(member), allowance), cuts_to_warn(cut.kind)});
  }
  return Roughing{completed_sheet(context, sheet), allowance, *stock};
}

}  // namespace cradle
