#include "settings/summary.h"

#include <fmt/core.h>

#include "core/error.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/gear_setup.h"
#include "settings/finding/pinion_setup.h"
#include "settings/setup_sheet.h"
#include "settings/verifying/verification.h"

namespace cradle {
namespace {

void check_contact(const ContactTarget& target, const Blank& blank, const std::string& table) {
  if (target.center < 0.1 || target.center > 0.9) {
    throw InputError(table + ".center runs from 0 at the toe to 1 at the heel, and must be from 0.1 to 0.9.",
                     table + ".center");
  }
  const Length most = 0.1 * blank.mean_normal_module;
  for (const auto& [key, value] : {std::pair{".length_crowning", target.length_crowning},
                                   {".profile_crowning", target.profile_crowning},
                                   {".twist", mm(std::abs(in_mm(target.twist)))}}) {
    if (in_mm(value) >= 0 && value <= most) continue;
    throw InputError(
        [&, name = table + key, given = value](Units units) {
          return fmt::format(
              "{} is {}, and must be from 0 to {}.\nA bare length is in the job's units: write {}.", name,
              print_fine(given, units), print_fine(most, units),
              units == Units::inch ? "\"2 thou\" for thousandths" : "\"50 um\" for micrometres");
        },
        table + key);
  }
}

BySide<Cut> cuts_of(const Station& station, const Setup& concave, const Setup& convex) {
  return {station.dials.cut(concave, Side::concave), station.dials.cut(convex, Side::convex)};
}

void add_roughing(Summary& summary, const Request& request) {
  const Station station = summary.station(Member::pinion);
  const Length allowance = request.stock_allowance.value_or(customary_stock(station));
  if (in_mm(allowance) <= 0 || allowance > 0.5 * station.blank.mean_normal_module) {
    throw InputError(
        "pinion.roughing.stock_allowance must be above zero and under half the module. Check its unit.",
        "pinion.roughing.stock_allowance");
  }
  auto setup = find_roughing_setup(station, summary.set.pinion, allowance, request.roughing);
  std::optional<Stock> stock;
  SetupSheet sheet{"pinion.roughing", Member::pinion, {Side::concave, Side::convex}, {request.roughing}};
  if (setup) {
    // No sharper than the finishing blades, or it would cut into their fillets, unless its point is too
    // narrow.
    const Length finishing = std::max(summary.pinion.concave.design.length(Setting::edge_radius),
                                      summary.pinion.convex.design.length(Setting::edge_radius));
    const Length fitting =
        edge_radius_for_slot(setup->length(Setting::point_width), setup->angle(Setting::outside_blade_angle),
                             setup->angle(Setting::inside_blade_angle));
    if (!setup->has(Setting::edge_radius))
      setup->set(Setting::edge_radius,
                 station.step_below(Setting::edge_radius, in_mm(std::min(finishing, fitting))));
    sheet.design = *setup;
    stock = measure_stock(station, summary.set.pinion, as_set(station, sheet));
  }
  const double least = stock ? in_mm(std::min(stock->least.concave, stock->least.convex)) : -1;
  if (least < in_mm(allowance) / 2 || std::abs(in_mm(stock->root)) > in_mm(station.blank.clearance) / 2) {
    summary.warnings.emplace_back(
        "No roughing column: no one cutter and set-up leaves half the stock allowance on both flanks and "
        "keeps the root. "
        "Try a smaller stock_allowance or hold less, or rough each flank with its finishing settings.");
    return;
  }
  if (least < in_mm(allowance) - kMicron) {
    summary.warnings.push_back(fmt::format("Roughing leaves only {} of the stock allowance of {}.",
                                           print_with_unit(mm(least), summary.units),
                                           print_with_unit(allowance, summary.units)));
  }
  summary.roughing = {completed_sheet(station, sheet), allowance, *stock};
}

}  // namespace

std::vector<const SetupSheet*> Summary::sheets() const {
  std::vector<const SetupSheet*> all{&gear, &pinion.concave, &pinion.convex};
  if (roughing) all.push_back(&roughing->sheet);
  return all;
}

Summary summarize(const Request& request, const Machine& machine, Cuts cuts) {
  const Blank designed = requested_blank(request);
  const Station gear_station(machine, designed, Member::gear, request.units);
  const Station pinion_station(machine, designed, Member::pinion, request.units);

  Setup gear = find_gear_setup(gear_station, request.gear.held);
  const CutMember cut_gear = cut_together(designed, Member::gear, cuts_of(gear_station, gear, gear));

  BySide<Setup> pinion;
  for (const Side side : kSides) {
    const ContactTarget target = request.contact[side].target(designed);
    check_contact(target, designed, pinion_table(side) + ".contact");
    pinion[side] =
        find_pinion_setup(pinion_station, cut_gear.flanks[opposite(side)], target, request.pinion[side].held);
  }
  const auto cut_set = [&] {
    return cut_gear_set(designed, cuts_of(pinion_station, pinion.concave, pinion.convex),
                        cuts_of(gear_station, gear, gear));
  };
  const GearSet sharp = cut_set();
  const auto round_edge = [&](Setup& setup, const Station& station, const std::vector<Side>& sides) {
    if (!setup.has(Setting::edge_radius))
      setup.set(Setting::edge_radius, largest_edge_radius(station, sharp, sides));
  };
  round_edge(gear, gear_station, {Side::concave, Side::convex});
  for (const Side side : kSides) round_edge(pinion[side], pinion_station, {side});

  Summary summary{machine, request.units, cut_set()};
  GearSet& set = summary.set;
  set.blank.gear_point_width = gear.length(Setting::point_width);
  set.blank.gear.thickness = set.gear.blank.thickness = set.gear.thickness();
  set.blank.pinion.thickness = set.pinion.blank.thickness = set.pinion.thickness();
  summary.gear = completed_sheet(gear_station,
                                 {"gear", Member::gear, {Side::concave, Side::convex}, request.gear, gear});
  for (const Side side : kSides) {
    summary.pinion[side] = completed_sheet(
        pinion_station, {pinion_table(side), Member::pinion, {side}, request.pinion[side], pinion[side]});
  }
  if (designed.design.gear_cut == GearCut::formate && designed.gear.pitch_angle < degrees(68)) {
    summary.warnings.push_back(
        fmt::format("The gear's pitch angle is {}. Under about 68° Formate teeth do not suit the ratio: "
                    "consider gear_cut = \"generated\".",
                    print_angle(designed.gear.pitch_angle)));
  }
  if (cuts == Cuts::all) add_roughing(summary, request);
  summary.verification = verify(summary, request, summary.warnings);
  return summary;
}

Request pinned(Request request, const Summary& summary) {
  request.design = with_defaults_given(request.design, summary.set.blank);
  // The design gives the gear's cutter diameter.
  request.gear.held = Setup(summary.gear.design).erase(Setting::cutter_diameter);
  for (const Side side : kSides) {
    request.pinion[side].held = summary.pinion[side].design;
    const MeshProof& proof = summary.verification.mesh[side];
    if (proof.judged)
      request.contact[side] = {proof.target.center, proof.target.length_crowning,
                               proof.target.profile_crowning, proof.target.twist};
  }
  if (summary.roughing) {
    request.roughing = summary.roughing->sheet.design;
    request.stock_allowance = summary.roughing->allowance;
  }
  return request;
}

}  // namespace cradle
