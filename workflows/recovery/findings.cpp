#include "workflows/recovery/findings.h"

#include <fmt/core.h>

#include <map>

#include "core/text.h"
#include "core/words.h"
#include "jobs/files/job_file.h"

namespace cradle {
namespace {

using Basis = Finding::Basis;

Finding length_found(std::string key, std::string label, Basis basis, std::optional<double> found,
                     double uncertainty, Length in_job, std::string words = "") {
  return {std::move(key), std::move(label), basis,         Finding::Kind::length,
          found,          uncertainty,      in_mm(in_job), std::move(words)};
}

Finding angle_found(std::string key, std::string label, Basis basis, std::optional<double> found,
                    double uncertainty, Angle in_job, std::string words = "") {
  return {std::move(key), std::move(label),   basis,           Finding::Kind::angle, found,
          uncertainty,    in_radians(in_job), std::move(words)};
}

Finding text_found(std::string key, std::string label, Basis basis, std::string words) {
  return {.key = std::move(key), .label = std::move(label), .basis = basis, .words = std::move(words)};
}

std::string print_found(Finding::Kind kind, double amount, Units units) {
  return kind == Finding::Kind::angle ? print_angle(radians(amount)) : print_length(mm(amount), units);
}

/// About how far a line of the outline may be out, in millimetres.
double line_uncertainty(const ToothOutline& outline, const ToothOutline::Line& line) {
  return 0.003 * outline.depth(0) + 2 * line.scatter;
}

/// Returns about how far a flank may be out, in millimetres. It includes what the copy does not explain.
double form_uncertainty(const PartCopy& copy) { return 1.5 * kMicron + 2 * in_mm(copy.rms()); }

Finding mounting_finding(const Recovery& recovery, Member member) {
  const std::string key = fmt::format("{}.mounting_distance", name_of(member));
  const std::string label = fmt::format("Mounting distance, {}", name_of(member));
  const Length distance = recovery.job.body(member).mounting_distance.value();
  if (recovery.request.mounting_distances[member])
    return length_found(key, label, Basis::given, {}, 0, distance);
  return recovery.mesh
             ? length_found(key, label, Basis::inferred, in_mm(distance),
                            2 * (*recovery.mesh)[distance_of(member)].uncertainty, distance,
                            "where the two mesh best")
             : length_found(key, label, Basis::assumed, {}, 0, distance, "for a customary addendum");
}

void add_depth_findings(const Recovery& recovery, const Blank& blank, std::vector<Finding>& findings) {
  const Member lead = recovery.parts.gear ? Member::gear : Member::pinion;
  const ToothOutline& outline = recovery.parts[lead].value().shape.outline;
  const bool is_known = recovery.is_placed[lead] || recovery.mesh;
  const MemberBlank& gear = blank.gear;
  const char* from = is_known ? "from the cones" : "for a customary addendum";
  const auto depth = [&](const char* key, const char* label, Length value) {
    findings.push_back(
        length_found(key, label, is_known ? Basis::inferred : Basis::assumed, {}, 0, value, from));
  };
  const auto taper = [&](const char* key, const char* label, Angle value) {
    const double uncertainty =
        std::max(line_uncertainty(outline, outline.tip), line_uncertainty(outline, outline.root)) /
        (outline.length() / 2);
    findings.push_back(angle_found(key, label, Basis::inferred, in_radians(value), uncertainty + 5 * kMinute,
                                   value, "from the cones"));
  };
  depth("depth.gear_addendum", "Gear addendum", gear.addendum);
  depth("depth.gear_dedendum", "Gear dedendum", gear.dedendum);
  taper("depth.gear_addendum_angle", "Gear addendum angle", gear.face_angle - gear.pitch_angle);
  taper("depth.gear_dedendum_angle", "Gear dedendum angle", gear.pitch_angle - gear.root_angle);
  findings.push_back(recovery.request.clearance
                         ? length_found("depth.clearance", "Clearance", Basis::given, {}, 0, blank.clearance)
                     : recovery.mesh ? length_found("depth.clearance", "Clearance", Basis::inferred, {}, 0,
                                                    blank.clearance, "as mounted")
                                     : length_found("depth.clearance", "Clearance", Basis::assumed, {}, 0,
                                                    blank.clearance, "one part does not show it"));
}

std::string comment_on(const Finding& finding, Units units) {
  std::string comment(name_of(finding.basis));
  if (finding.found) comment += " " + finding.found_text(units);
  if (finding.kind != Finding::Kind::text && !finding.words.empty()) comment += ", " + finding.words;
  return comment;
}

/// Returns the comment for each table's heading.
std::map<std::string, std::string> table_comments(const Recovery& recovery) {
  std::map<std::string, std::string> comments;
  const Request& request = recovery.job.request;
  for (const CutInfo& cut : finishing_cuts(request.design)) {
    const std::optional<PartCopy>& copy = recovery.copies[cut.member];
    comments[cut.table + ".settings"] =
        copy && (cut.member == Member::gear || copy->is_copied[cut.sides.front()])
            ? fmt::format("fitted to the scan; the copy is within {} RMS",
                          print_deviation(copy->rms(), request.units, FineUnit::micrometres))
            : fmt::format("fitted to the measured {}", cut.member == Member::gear ? "pinion" : "gear");
    comments[cut.table + ".contact"] = "assumed: change it to suit";
    comments[fmt::format("{}.measured", name_of(cut.member))] =
        "what the settings do not explain; the mesh is with this part";
  }
  return comments;
}

}  // namespace

std::string_view name_of(Finding::Basis basis) {
  return std::array{"measured", "inferred", "given", "assumed"}.at(static_cast<std::size_t>(basis));
}

std::string Finding::found_text(Units units) const {
  if (!found) return "";
  const double least = kind == Kind::angle ? kMinute : length_digit(units);
  return fmt::format("{} ± {}", print_found(kind, *found, units),
                     print_found(kind, std::max(uncertainty, least), units));
}

std::string Finding::job_value_text(Units units) const {
  return in_job ? print_found(kind, *in_job, units) : kind == Kind::text ? words : "";
}

std::vector<Finding> design_findings(const Recovery& recovery, const GearSet& set) {
  const RecoveryRequest& request = recovery.request;
  const FittedBlank& fitted = recovery.fitted;
  const Blank& blank = set.blank;
  const Design& design = blank.design;
  const bool has_gear = recovery.parts.gear.has_value();
  const Basis of_gear = has_gear ? Basis::measured : Basis::inferred;
  const Member lead = has_gear ? Member::gear : Member::pinion;
  const auto of_teeth = [&](Member member) {
    return recovery.parts[member] && !recovery.parts[member]->is_one_slot ? Basis::measured : Basis::given;
  };
  // If the part's place along its axis is not known, its pitch cone may lie higher or lower on the teeth.
  const double loose = recovery.is_placed[lead] || recovery.mesh ? 0 : 0.15 * in_mm(blank.working_depth);
  const double scale = has_gear ? 1 : in_mm(blank.gear.mean_radius) / in_mm(blank.pinion.mean_radius);
  const double cutter = in_mm(design.cutter_diameter);
  const double bow = square(in_mm(blank.gear.face_width) / cos(blank.gear.spiral_angle)) / (4 * cutter);
  const double flank = form_uncertainty(recovery.copies[lead].value());
  const double turning = has_gear ? 0 : loose / in_mm(blank.pinion.mean_radius) / 2;

  std::vector<Finding> findings{
      text_found("design.pinion_teeth", "Pinion teeth", of_teeth(Member::pinion),
                 std::to_string(design.pinion_teeth)),
      text_found("design.gear_teeth", "Gear teeth", of_teeth(Member::gear),
                 std::to_string(design.gear_teeth)),
      text_found("design.pinion_hand", "Pinion hand", Basis::measured,
                 std::string(name_of(design.pinion_hand))),
      length_found("design.offset", "Offset", Basis::given, {}, 0, design.offset),
      angle_found("design.shaft_angle", "Shaft angle", request.shaft_angle ? Basis::given : Basis::assumed,
                  {}, 0, design.shaft_angle),
      length_found("design.gear_pitch_diameter", "Gear pitch diameter", of_gear, fitted.pitch_diameter,
                   2 * (fitted.size_uncertainty + loose * scale * cos(blank[lead].pitch_angle)),
                   design.gear_pitch_diameter),
      length_found("design.gear_face_width", "Gear face width", of_gear, fitted.face_width,
                   fitted.size_uncertainty + (has_gear ? 0 : 0.01 * fitted.face_width),
                   design.gear_face_width),
      angle_found("design.pinion_spiral_angle", "Pinion spiral angle", Basis::measured, fitted.spiral,
                  (has_gear ? 2 : 4) * fitted.spiral_uncertainty + turning, design.pinion_spiral_angle),
      length_found("design.cutter_diameter", "Cutter diameter", of_gear, in_mm(recovery.cutter_found),
                   cutter * (has_gear ? 3 * flank : 0.005 * in_mm(blank.mean_normal_module)) / bow,
                   design.cutter_diameter, has_gear ? "" : "for a customary crowning"),
      angle_found("design.pressure_angle", "Pressure angle", Basis::inferred, {}, 0, design.pressure_angle,
                  "from the gear's blades"),
      text_found("design.gear_cut", "Gear cut", of_gear,
                 design.gear_cut == GearCut::formate ? "Formate" : "generated"),
      request.backlash ? length_found("design.backlash", "Backlash", Basis::given, {}, 0, blank.backlash)
      : recovery.mesh && recovery.copies_pinion()
          ? length_found("design.backlash", "Backlash", Basis::inferred, {}, 0, blank.backlash, "as mounted")
          : length_found("design.backlash", "Backlash", Basis::assumed, {}, 0, blank.backlash, "customary")};
  add_depth_findings(recovery, blank, findings);
  for (const Member member : kMembers) {
    if (recovery.job.body(member).mounting_distance) findings.push_back(mounting_finding(recovery, member));
  }
  return findings;
}

std::vector<Finding> part_findings(const Recovery& recovery, const GearSet& set, Member member) {
  const OldPart& part = recovery.parts[member].value();
  const PartCopy& copy = recovery.copies[member].value();
  const ToothOutline& outline = part.shape.outline;
  const MemberBlank& blank = set.blank[member];
  const CutMember& cut = set[member];
  const auto key = [&](std::string_view word) { return fmt::format("{}.{}", name_of(member), word); };
  const double tip = line_uncertainty(outline, outline.tip);
  const double root = line_uncertainty(outline, outline.root);
  const double half = outline.length() / 2;
  const double ends = recovery.fitted.size_uncertainty;
  // Where the face cone meets the heel, which is square to the pitch cone.
  const double heel = cut.face.u_of(outline.at(1, ToothOutline::kEndsUp));
  const double along = (heel - cut.face.u_of(outline.at(0, 1))) /
                       (cut.face.u_of(outline.at(1, 1)) - cut.face.u_of(outline.at(0, 1)));
  const auto cut_angles = [&](Side side) {
    return flank_angles(cut.flanks[side].at(cut.face.pitch_point()).value(), cut.face, blank.hand);
  };
  // A pinion's pitch cone runs near its fillets, where less was measured.
  const double form = (member == Member::gear ? 1 : 2) * form_uncertainty(copy);

  std::vector<Finding> findings{
      angle_found(key("face_angle"), "Face angle", Basis::measured, outline.cone_angle(1), tip / half,
                  blank.face_angle),
      angle_found(key("root_angle"), "Root angle", Basis::measured, outline.cone_angle(0), root / half,
                  blank.root_angle),
      length_found(key("outside_diameter"), "Outside diameter, to a sharp crown", Basis::measured,
                   2 * outline.at(along, 1).r, 2 * (tip + ends * sin(blank.face_angle)),
                   blank.outside_diameter),
      length_found(key("face_width"), "Face width", Basis::measured,
                   (heel - cut.face.u_of(outline.at(-1, ToothOutline::kEndsUp))) * cut.face.half_width(),
                   ends, blank.face_width),
      length_found(key("whole_depth"), "Whole depth at mid-face", Basis::measured, outline.depth(0),
                   tip + root, mm(cut.face.tip_height(0) - cut.face.root_height(0))),
      length_found(key("thickness"), "Thickness, mean normal", Basis::measured, in_mm(copy.real_thickness),
                   3 * kMicron + form, cut.thickness()),
      angle_found(key("spiral_angle"), "Spiral angle", Basis::measured,
                  in_radians(copy.angles.concave.spiral + copy.angles.convex.spiral) / 2,
                  kMinute + form / half,
                  (cut_angles(Side::concave).spiral + cut_angles(Side::convex).spiral) / 2.0)};
  for (const Side side : kSides) {
    const Flank& flank = cut.flanks[side];
    findings.push_back(angle_found(key(fmt::format("{}_pressure_angle", name_of(side))),
                                   fmt::format("Pressure angle, {}", name_of(side)), Basis::measured,
                                   in_radians(copy.angles[side].pressure),
                                   kMinute + 3 * form / outline.depth(0), cut_angles(side).pressure));
    const std::optional<Length> edge = part.edge_radii[side];
    findings.push_back(
        length_found(member == Member::gear ? key(fmt::format("{}_edge_radius", name_of(side)))
                                            : key_of(pinion_cut(side), Setting::edge_radius),
                     fmt::format("Edge radius, {}", name_of(side)), edge ? Basis::measured : Basis::assumed,
                     edge ? std::optional(in_mm(*edge)) : std::nullopt,
                     (flank.frame().ratio_of_roll == 0 ? 0.02 : 0.07) * in_mm(set.blank.mean_normal_module),
                     flank.cut().blade.edge_radius, edge ? "" : "the fillet does not show it"));
  }
  const Body& body = recovery.job.body(member);
  if (body.bore_diameter)
    findings.push_back(length_found(key("bore_diameter"), "Bore", Basis::measured,
                                    in_mm(part.bore_diameter.value()), 0.01, *body.bore_diameter));
  if (body.journal_diameter)
    findings.push_back(length_found(key("journal_diameter"), "Journal", Basis::measured,
                                    in_mm(part.journal_diameter.value()), 0.01, *body.journal_diameter));
  return findings;
}

std::string commented_job_text(const Recovery& recovery, const GearSet& set, const Diagnostics& failures) {
  const Units units = recovery.request.units;
  std::map<std::string, std::string> comments = table_comments(recovery);
  std::vector<Finding> findings = design_findings(recovery, set);
  std::string text;
  for (const std::string& failure : worded(in_units(failures, units)))
    text += fmt::format("# NOT VERIFIED. {}\n", one_line(failure, "failure", 100000));
  for (const Member member : kMembers) {
    if (!recovery.parts[member]) continue;
    text += fmt::format("# The {} was measured in {}.\n", name_of(member),
                        scan_label(recovery.parts[member]->name));
    for (Finding& finding : part_findings(recovery, set, member)) findings.push_back(std::move(finding));
  }
  text +=
      "# A comment says where its value came from; ± is about two standard deviations. Check what is "
      "assumed.\n";
  for (const Finding& finding : findings) comments[finding.key] = comment_on(finding, units);

  std::string table;
  for (const std::string& line : split(job_text(recovery.job), '\n')) {
    if (line.starts_with('[')) table = line.substr(1, line.size() - 2);
    const auto comment = comments.find(
        line.starts_with('[') ? table : fmt::format("{}.{}", table, line.substr(0, line.find(' '))));
    text += comment == comments.end() ? line + "\n" : fmt::format("{}  # {}\n", line, comment->second);
  }
  return std::string(trimmed(text)) + "\n";
}

}  // namespace cradle
