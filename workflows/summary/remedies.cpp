#include "workflows/summary/remedies.h"

#include <algorithm>
#include <span>

#include "core/error.h"
#include "core/printing.h"
#include "jobs/files/job_file.h"
#include "jobs/files/job_keys.h"
#include "scans/parallel.h"
#include "settings/verifying/clearing_radius.h"
#include "settings/verifying/fillet_check.h"

namespace cradle {
namespace {

const Message<Key, Text> kMendTypesValue{"mend-types-value", "{} = {}"};
const Message<Diagnostic> kMendLeavesOut{"mend-leaves-out", "{} left out"};
const Message<Diagnostic> kMendChangesMachine{"mend-changes-machine", "the pinion on a machine that has {}"};

/// Each remedy takes a whole summary, and often a slow one, so they are tried two at a time until one passes.
constexpr std::size_t kMostRemediesTried = 14;
constexpr std::size_t kRemediesTriedAtOnce = 2;

/// A change that is still to be tried.
struct Remedy {
  Diagnostic change;
  /// Each key with the text to type for it. Empty text leaves the key out.
  std::vector<std::pair<std::string, std::string>> values;
  std::optional<Mechanism> mechanism;
};

Remedy typing(std::vector<std::pair<std::string, std::string>> values) {
  Diagnostics changes;
  for (const auto& [key, text] : values) changes.push_back(kMendTypesValue(key, toml_value_of(text)));
  return {listed(changes, " and "), std::move(values)};
}

Remedy leaving_out(const std::vector<std::string>& keys) {
  Remedy remedy;
  std::vector<Argument> named;
  for (const std::string& key : keys) {
    remedy.values.emplace_back(key, "");
    named.emplace_back(Key(key));
  }
  remedy.change = kMendLeavesOut(listed(named, " and "));
  return remedy;
}

std::optional<Mend> tried(const Job& job, Machines machines, const Remedy& remedy) {
  Mend mend{.change = remedy.change};
  std::set<std::string> left_out;
  for (const auto& [key, text] : remedy.values) {
    mend.keys.push_back(key);
    if (text.empty()) left_out.insert(key);
  }
  try {
    Job changed = left_out.empty() ? job : without_keys(job, left_out);
    for (const auto& [key, text] : remedy.values) {
      if (!text.empty()) type_into(changed, key, text);
    }
    if (remedy.mechanism) machines.pinion.mechanism = *remedy.mechanism;
    const auto failing = failing_checks(changed, machines);
    if (!failing) return std::nullopt;
    mend.failing = *failing;
    return mend;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::vector<Mend> all_tried(const Job& job, const Machines& machines, std::span<const Remedy> remedies) {
  std::vector<std::optional<Mend>> results(remedies.size());
  in_parallel(remedies.size(), [&](std::size_t i) { results[i] = tried(job, machines, remedies[i]); });
  std::vector<Mend> mends;
  for (std::optional<Mend>& result : results) {
    if (result) mends.push_back(std::move(*result));
  }
  return mends;
}

void add_machine_remedies(const Job& job, const Mechanism& own, std::vector<Remedy>& remedies) {
  const auto add = [&](const std::vector<Argument>& motions, auto change) {
    Mechanism other = own;
    change(other);
    if (other != own) remedies.push_back({kMendChangesMachine(listed(motions, ", ", " and ")), {}, other});
  };
  const bool is_upright = own.tilt == Mechanism::Tilt::none;
  if (job.request.design.pinion_cut == PinionCut::completing) {
    std::vector<Argument> motions{"modified roll", "helical motion"};
    if (is_upright) motions.insert(motions.begin(), "cutter tilt");
    add(motions, [&](Mechanism& other) {
      other.modified_roll = other.helical_motion = true;
      if (is_upright) other.tilt = Mechanism::Tilt::direct;
    });
  } else if (is_upright) {
    add({"modified roll"}, [](Mechanism& other) { other.modified_roll = true; });
    add({"cutter tilt"}, [](Mechanism& other) { other.tilt = Mechanism::Tilt::direct; });
  }
}

/// A typed value of the pinion is left out on both flanks at once, since both often fail for it.
void add_leaving_out(const Job& job, std::vector<Remedy>& remedies) {
  const auto add = [&](std::vector<std::string> keys) {
    std::erase_if(keys, [&](const std::string& key) {
      return key_named(key) == nullptr || typed_text(job, key).empty();
    });
    if (!keys.empty()) remedies.push_back(leaving_out(keys));
  };
  const auto of_pinion = [](const std::string& word) {
    return std::vector{"pinion.concave." + word, "pinion.convex." + word, "pinion.completing." + word};
  };
  if (job.request.design.gear_cut == GearCut::generated) add({"design.gear_cut"});
  for (const SettingInfo& info : all_settings()) {
    if (info.setting != Setting::edge_radius)
      add(of_pinion((info.is_cutter() ? "" : "settings.") + std::string(info.key)));
  }
  for (const char* word : {"profile_crowning", "length_crowning", "twist", "center", "depth_center"})
    add(of_pinion(std::string("contact.") + word));
  add({"gear.point_width"});
  add({"gear.inside_blade_angle", "gear.outside_blade_angle", "gear.cutter_number"});
  add({"depth.thickness_factor"});
  add({"depth.gear_addendum_angle", "depth.gear_dedendum_angle", "depth.taper"});
  add({"depth.working_depth_factor", "depth.addendum_factor", "depth.gear_addendum", "depth.gear_dedendum"});
  add({"depth.clearance_factor", "depth.clearance"});
  add({"design.pressure_angle", "design.drive_pressure_angle", "design.coast_pressure_angle"});
  add({"design.gear_pitch_angle"});
}

void add_design_remedies(const Job& job, std::vector<Remedy>& remedies) {
  const Design& design = job.request.design;

  if (design.gear_cut == GearCut::formate) remedies.push_back(typing({{"design.gear_cut", "generated"}}));
  if (design.pinion_cut == PinionCut::completing) {
    if (design.depth.taper != Taper::duplex && !design.depth.has_both_angles())
      remedies.push_back(typing({{"depth.taper", "duplex"}}));
    remedies.push_back(typing({{"design.pinion_cut", "fixed-setting"}}));
  }
}

/// Adds the remedies that change the blank, which are tried last.
void add_blank_remedies(const Job& job, std::vector<Remedy>& remedies) {
  const Design& design = job.request.design;
  const Depth& depth = design.depth;
  if (depth.taper != Taper::standard && !depth.has_both_angles())
    remedies.push_back(typing({{"depth.taper", "standard"}}));
  if (!design.has_own_pressure_angles() && design.pressure_angle < degrees(25))
    remedies.push_back(typing({{"design.pressure_angle", "25"}}));
  if (!depth.gear_addendum && !depth.working_depth_factor)
    remedies.push_back(typing({{"depth.working_depth_factor", "1.6"}}));
  if (!depth.gear_addendum && !depth.addendum_factor && design.pinion_teeth < 11)
    remedies.push_back(typing({{"depth.addendum_factor", "0.25"}}));
  if (!depth.clearance && !depth.clearance_factor)
    remedies.push_back(typing({{"depth.clearance_factor", "0.2"}}));
}

}  // namespace

std::vector<Mend> try_fillet_remedies(const Job& job, const Summary& failed) {
  std::vector<std::pair<std::string, std::string>> radii;
  std::vector<std::pair<std::string, std::string>> toprems;
  const auto shown = [&](Length length) { return print_length(length, failed.units, Digits::exact); };
  for (const Member member : kMembers) {
    // No other blade changes a part that exists.
    if (job.request.measured[member].is_given()) continue;
    for (const SetupSheet* sheet : failed.finishing(member)) {
      const auto struck = std::ranges::find_if(
          sheet->sides(), [&](Side side) { return failed.verification.tip_gaps[member][side].touches; });
      if (struck == sheet->sides().end()) continue;
      if (const std::optional<Length> radius = clearing_edge_radius(failed, *sheet))
        radii.emplace_back(key_of(sheet->cut, Setting::edge_radius), shown(*radius));
      if (const std::optional<Blade> blade = clearing_toprem(failed.context(member), failed.set, *struck)) {
        toprems.emplace_back(key_of(sheet->cut, Setting::toprem_depth), shown(blade->toprem_depth));
        toprems.emplace_back(key_of(sheet->cut, Setting::toprem_angle),
                             print_number(in_degrees(blade->toprem_angle), 0));
      }
    }
  }
  std::vector<Remedy> remedies;
  for (const auto* values : {&radii, &toprems}) {
    if (!values->empty()) remedies.push_back(typing(*values));
  }
  return all_tried(job, failed.machines, remedies);
}

std::vector<Mend> try_remedies(const Job& job, const Machines& machines, const Summary* failed) {
  std::vector<Mend> mends = failed != nullptr ? try_fillet_remedies(job, *failed) : std::vector<Mend>();
  // Formate teeth that do not suit the gear are the likelier cause of a strike, so generating is tried as
  // well.
  const bool is_unusual = failed != nullptr && job.request.design.gear_cut == GearCut::formate &&
                          gear_cut_for(failed->set.blank.gear.pitch_angle) != GearCut::formate;
  if (!is_unusual && std::ranges::any_of(mends, &Mend::passes)) return mends;

  // A change of the machine or the method keeps all that was typed, so each of those is worth naming.
  std::vector<Remedy> remedies;
  add_machine_remedies(job, machines.pinion.mechanism, remedies);
  add_design_remedies(job, remedies);
  const std::vector<Mend> of_method = all_tried(job, machines, remedies);
  mends.insert(mends.end(), of_method.begin(), of_method.end());

  remedies.clear();
  add_leaving_out(job, remedies);
  if (std::ranges::none_of(mends, &Mend::passes)) add_blank_remedies(job, remedies);
  remedies.resize(std::min(remedies.size(), kMostRemediesTried));
  for (std::size_t first = 0; first < remedies.size(); first += kRemediesTriedAtOnce) {
    const std::vector<Mend> some = all_tried(
        job, machines,
        std::span(remedies).subspan(first, std::min(kRemediesTriedAtOnce, remedies.size() - first)));
    const bool has_passed = std::ranges::any_of(some, &Mend::passes);
    for (const Mend& mend : some) {
      // It may be enough to leave the value out on one flank.
      std::vector<Remedy> singles;
      if (mend.passes() && mend.keys.size() == 2 && mend.keys.front().starts_with("pinion."))
        singles = {leaving_out({mend.keys.front()}), leaving_out({mend.keys.back()})};
      const std::vector<Mend> alone = all_tried(job, machines, singles);
      const auto single = std::ranges::find_if(alone, &Mend::passes);
      mends.push_back(single == alone.end() ? mend : *single);
    }
    if (has_passed) break;
  }
  return mends;
}

}  // namespace cradle
