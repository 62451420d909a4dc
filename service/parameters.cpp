#include "service/parameters.h"

#include "core/reading.h"
#include "jobs/values/typed_quantity.h"
#include "shop/filters.h"
#include "shop/jobs/from_crib.h"
#include "shop/jobs/studies/change_target.h"
#include "shop/parts/correct_from_mean.h"
#include "workflows/inspection/job_correction.h"
#include "workflows/job_development.h"

namespace cradle {
namespace {

const Message<> kMemberNotGiven{"member-not-given", "Give the member: pinion or gear."};
const Message<> kMasterNotChosen{
    "master-not-chosen", "Give the inspection to adopt, or else the member whose master is to be removed."};

std::optional<Length> length_in(const Fields& typed, const std::string& key, Units units) {
  return typed.read(key, [&](const std::string& text) { return read_length(text, units); });
}

Member member_in(const Fields& typed) {
  const std::optional<Member> member = typed.read("member", member_named);
  if (!member) throw InputError(kMemberNotGiven(), "member");
  return *member;
}

Proposal master_of_call(const Call& call, const OpenJob& open) {
  const auto removed = call.query.read("remove", member_named);
  const auto inspection = call.query.read("inspection", [&](const std::string& typed) {
    return read_inspection_reference(typed, call.part("id"));
  });
  if (inspection && !removed)
    return adopt_master(call.shop(), open, *inspection, call.query.flag("sample"), call.query["free"]);
  if (removed && !inspection) return remove_from_target(call.shop(), open, *removed, &Target::master);
  throw InputError(kMasterNotChosen(), "inspection");
}

Proposal heat_treatment_of_call(const Call& call, const OpenJob& open) {
  const Member member = member_in(call.query);
  return call.query.flag("remove")
             ? remove_from_target(call.shop(), open, member, &Target::heat_treatment)
             : learn_heat_treatment(call.shop(), open, member, call.query["lot"], call.query["free"]);
}

Proposal mean_correction_of_call(const Call& call, const OpenJob& open) {
  const Member member = member_in(call.query);
  return correct_from_mean(call.shop(), open, member,
                           {.numbers = call.query["inspections"], .lot = call.query["lot"]},
                           {.freed = read_setting_list(call.query["free"], member, open.job.request.design)});
}

std::vector<TypedParameter> crowning_parameters() {
  const char* either_way = "Either way. Left empty: the job's, or 0.01 of the module";
  return {torque_parameter(),
          {"offset_error", "Offset error", either_way, kLengthUnit},
          {"pinion_axial_error", "Pinion axial error", either_way, kLengthUnit},
          {"gear_axial_error", "Gear axial error", either_way, kLengthUnit},
          {"shaft_angle_error", "Shaft angle error", "Either way. Left empty: the job's, or 0", "°"},
          {"motion_error_urad", "Motion error limit", "At the lightest load. Left empty: the job's, or 150",
           "µrad"}};
}

Proposal crowning_of_call(const Call& call, const OpenJob& open) {
  const Units units = open.job.request.units;
  const auto size = [&](const char* key) {
    return call.query.read(key, [&](const std::string& typed) { return read_error_size(typed, units); });
  };
  TypedLoad load = load_of_call(call, units);
  load.crowning = {.offset_error = size("offset_error"),
                   .pinion_axial_error = size("pinion_axial_error"),
                   .gear_axial_error = size("gear_axial_error"),
                   .shaft_angle_error = call.query.read("shaft_angle_error", read_angle_size),
                   .motion_error_urad = call.query.read("motion_error_urad", read_motion_limit)};
  return crown(call.shop(), open, load);
}

}  // namespace

JobQuery query_of_call(const Call& call) {
  JobQuery query = read_query([&](const std::string& key) { return call.query[key]; });
  if (const auto near = call.query.read("near", read_job_reference))
    query.near = load_revision(call.shop(), *near).facts;
  return query;
}

std::vector<TypedParameter> assembly_parameters() {
  return {{"offset_error", "Offset error", "Positive for more offset", kLengthUnit},
          {"shaft_angle_error", "Shaft angle error", "Positive for a wider angle", "°"},
          {"pinion_axial_error", "Pinion axial error", "Positive toward its back", kLengthUnit},
          {"gear_axial_error", "Gear axial error", "Positive toward its back", kLengthUnit}};
}

ContactConditions assembly_of_call(const Call& call, Units units) {
  const auto error = [&](const char* key) { return length_in(call.query, key, units).value_or(mm(0)); };
  ContactConditions conditions;
  conditions.mounting.errors = {error("offset_error"),
                                call.query.read("shaft_angle_error", read_small_angle).value_or(degrees(0)),
                                error("pinion_axial_error"), error("gear_axial_error")};
  return conditions;
}

TypedParameter torque_parameter() {
  return {"torque", "Pinion torque", "Such as 250 N m or 180 lbf ft. Left empty: the job's", kTorqueUnit};
}

std::vector<TypedParameter> rating_parameters() {
  return {torque_parameter(), {"rpm", "Pinion speed", "Left empty: the job's", "rpm"}};
}

TypedLoad load_of_call(const Call& call, Units units) {
  return {.torque =
              call.query.read("torque", [&](const std::string& typed) { return read_torque(typed, units); }),
          .rpm = call.query.read("rpm", read_rpm)};
}

std::vector<TypedParameter> tester_parameters(Side side) {
  const std::string mesh(mesh_name(side));
  return {
      {mesh + "_seen", "Where the pattern is",
       "Its center: 20/50 is 20 % from the toe and 50 % from the root"},
      {mesh + "_wanted", "Where you want it", "Left empty: where the design has it"},
      {.key = mesh + "_length",
       .label = "Length",
       .help = "Changes the pattern's length by one step",
       .choices = {"", "longer", "shorter"}},
      {.key = mesh + "_width",
       .label = "Width",
       .help = "Changes the pattern's width, from root to tip",
       .choices = {"", "wider", "narrower"}},
      {.key = mesh + "_bias",
       .label = "Bias",
       .help = "Leans the pattern further this way",
       .choices = {"", "bias-in", "bias-out"}},
      {mesh + "_v", "V", "Plus adds offset", kLengthUnit},
      {mesh + "_h", "H", "Plus withdraws the pinion", kLengthUnit},
      {mesh + "_g", "Gear move", "Plus withdraws the gear. Left empty: what keeps the backlash", kLengthUnit},
      {mesh + "_pattern", "Steps to move it by",
       "Toward heel, toe, tip or root, or a change of shape, in steps: heel=0.5, longer"}};
}

std::vector<TypedParameter> tester_parameters() {
  std::vector<TypedParameter> both = tester_parameters(Side::concave);
  for (TypedParameter& parameter : tester_parameters(Side::convex)) both.push_back(std::move(parameter));
  both.push_back(target_parameter());
  return both;
}

TypedParameter target_parameter() {
  return {
      .key = "target",
      .label = "Another pattern is wanted",
      .help =
          "Later parts are judged against the new flank. Otherwise this corrects a part that came out wrong",
      .is_flag = true};
}

Proposal development_of_call(const Call& call, const OpenJob& open) {
  const Units units = open.job.request.units;
  BySide<DevelopmentRequest> requests;
  for (const Side side : kSides) {
    const std::string mesh(mesh_name(side));
    requests[side] = {length_in(call.query, mesh + "_v", units), length_in(call.query, mesh + "_h", units),
                      length_in(call.query, mesh + "_g", units)};
    requests[side].seen = call.query.read(mesh + "_seen", read_tooth_mark);
    requests[side].wanted = call.query.read(mesh + "_wanted", read_tooth_mark);
    for (const char* key : {"_length", "_width", "_bias", "_pattern"}) {
      if (const auto steps = call.query.read(mesh + key, read_pattern_steps))
        requests[side].steps.insert(requests[side].steps.end(), steps->begin(), steps->end());
    }
  }
  return develop(call.shop(), open, requests, {}, call.query.flag("target"));
}

const std::vector<ProposalTask>& proposal_tasks() {
  static const std::vector<ProposalTask> tasks = [] {
    const TypedParameter member{
        .key = "member", .label = "Member", .help = "Which member", .choices = {"pinion", "gear"}};
    const TypedParameter freed{
        .key = "free", .label = "May change too", .help = "cutter, ratio, or one setting of the cutter"};
    return std::vector<ProposalTask>{
        {"master",
         "Adopt a master",
         "Later parts are judged against an inspected part, and corrected toward it",
         "Master",
         {{.key = "inspection", .label = "Inspection", .help = "Its number, or @12/3 for one of another job"},
          {.key = "sample",
           .label = "It is a sample",
           .help = "It was not cut with this job's dials, so they move toward it",
           .is_flag = true},
          freed,
          {.key = "remove",
           .label = "Or remove the master of",
           .help = "That member goes back to the design",
           .choices = {"", "pinion", "gear"}}},
         master_of_call},
        {"heat-treatment",
         "Learn the change in heat treatment",
         "Finds the soft target and its dials, from parts that were inspected soft and again hard under one "
         "serial number",
         "HeatTreatment",
         {member,
          {.key = "lot", .label = "Lot", .help = "Left empty: all"},
          freed,
          {.key = "remove", .label = "Remove it", .help = "Allow for no change", .is_flag = true}},
         heat_treatment_of_call},
        {"mean-correction",
         "Correct from several parts",
         "The dials that cancel the mean of recorded inspections",
         "Correction",
         {member,
          {.key = "inspections", .label = "Inspections", .help = "Their numbers, such as 3, 5-9"},
          {.key = "lot", .label = "Or their lot", .help = "Its soft parts"},
          freed},
         mean_correction_of_call},
        {"withdrawal",
         "Withdraw a correction",
         "The dials without the member's own corrections on its machine",
         "Master",
         {member},
         [](const Call& call, const OpenJob& open) {
           return withdraw_corrections(call.shop(), open, member_in(call.query));
         },
         false},
        {"crib",
         "Choose cutters from the crib",
         "The shop's cutters ranked for each cut, and the summary with the best",
         "Summary",
         {},
         [](const Call& call, const OpenJob& open) { return summary_from_crib(call.shop(), open); },
         false},
        {"crowning", "Propose a crowning",
         "Finds the pinion's crowning that keeps a load off the edges with the least pressure. It takes some "
         "seconds",
         "Crowning", crowning_parameters(), crowning_of_call, false}};
  }();
  return tasks;
}

SetUpEntry set_up_entry(const Call& call, const Fields& typed) {
  SetUpEntry entry{.cut = typed["cut"],
                   .machine = typed["machine"],
                   .as_set = typed.read("set", read_readings).value_or(std::map<std::string, std::string>()),
                   .thickness = typed["thickness"],
                   .depth = typed["depth"],
                   .note = typed["note"],
                   .author = call.author(),
                   .as_sheet = typed.flag("as_sheet")};
  for (const SettingInfo& info : all_settings()) {
    if (const std::string key(info.key); !trimmed(typed[key]).empty()) entry.as_set[key] = typed[key];
  }
  return entry;
}

CutClaim claim_of(const Fields& typed) {
  return {.names_revision = !trimmed(typed["revision"]).empty(),
          .dials = typed.read("dials", claimed_dials_named),
          .is_after_repair = typed.flag("cut_after_repair"),
          .confirms_part = typed.flag("confirm_part")};
}

}  // namespace cradle
