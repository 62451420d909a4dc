#include "jobs/files/job_keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/reading.h"
#include "core/text.h"
#include "jobs/files/key_list.h"
#include "jobs/files/record_tables.h"
#include "jobs/files/version_1_records.h"
#include "jobs/values/offset_grid.h"
#include "jobs/values/typed_quantity.h"
#include "jobs/values/typed_tolerance.h"

namespace cradle {
namespace {

const Message<Text, Text, Text> kOffsetDisagreesWithHand{
    "offset-disagrees-with-hand", "{} is the place of a {}-hand pinion, and `pinion_hand` is {}.",
    "With the gear's teeth toward you and the pinion at your right, a left-hand pinion is below center. "
    "Check both."};
const Message<Text, Count, Length, Length> kModuleDisagreesWithDiameter{
    "module-disagrees-with-diameter",
    "{} with {} teeth gives a gear pitch diameter of {}, but the job also gives {}.", "Keep one."};
const Message<Text, Count, Length, Length, Length> kModuleGivesImpossibleDiameter{
    "module-gives-impossible-diameter",
    "{} with {} teeth gives a gear pitch diameter of {}, which must be from {} to {}."};
const Message<Text> kModuleNotAboveZero{"module-not-above-zero", "{} is not above zero."};
const Message<Text> kDiametralPitchImpossible{"diametral-pitch-impossible", "{} is not a diametral pitch."};
const Message<Text> kCutterPointImpossible{"cutter-point-impossible",
                                           "{} is not a width that a cutter's point can have."};
const Message<Text> kGradeIsAgmaQuality{
    "grade-is-agma-quality",
    "{} is an AGMA quality number, and those rise with the quality. The grade is ISO 17485's, from 2 for the "
    "finest to 11 for the coarsest, so do not type the same number.",
    "Give the drawing's own limits, as `single_pitch`, `cumulative_pitch` and `runout`."};
const Message<Text> kTypedGradeOutOfRange{"typed-grade-out-of-range", "{} is not a grade from 2 to 11."};
const Message<Count> kJobTextTooLong{"job-text-too-long", "the text is longer than {} characters."};
const Message<> kJobTextHasNull{"job-text-has-null", "the text holds a null character."};
const Message<> kJobNameBlank{"job-name-blank", "the job needs a name."};

/// A drawing's "1.500 BELOW CENTER" says what the hand says too, so the two must agree.
void read_offset(Job& job, const std::string& typed) {
  Design& design = job.request.design;
  const TypedLength offset = read_typed_length(typed, job.request.units, Direction::below_or_above);
  design.offset = offset.has_direction ? mm(std::abs(in_mm(offset.length))) : offset.length;
  const Hand hand = offset.length > mm(0) ? Hand::left : Hand::right;
  if (!offset.has_direction || offset.length == mm(0) || hand == design.pinion_hand) return;
  throw InputError(kOffsetDisagreesWithHand(in_quotes(typed), name_of(hand), name_of(design.pinion_hand)));
}

/// `module` is the outer transverse one. A dimension sheet rounds it, so a pitch diameter that is given as
/// well takes precedence.
void set_module(Job& job, const std::string& typed, Length module) {
  Design& design = job.request.design;
  if (design.gear_teeth <= 0) return;  // the number of teeth gets an error of its own
  const Length diameter = module * static_cast<double>(design.gear_teeth);
  if (design.gear_pitch_diameter == mm(0)) design.gear_pitch_diameter = diameter;
  if (std::abs(in_mm(diameter - design.gear_pitch_diameter)) > 0.001 * in_mm(diameter))
    throw InputError(kModuleDisagreesWithDiameter(in_quotes(typed), design.gear_teeth, diameter,
                                                  design.gear_pitch_diameter)
                         .in(job.request.units));
  if (diameter < kLeastGearDiameter || diameter > kMostGearDiameter)
    throw InputError(kModuleGivesImpossibleDiameter(in_quotes(typed), design.gear_teeth, diameter,
                                                    kLeastGearDiameter, kMostGearDiameter)
                         .in(job.request.units));
}

void add_module_keys(KeyList& keys) {
  keys.stand_in("design.gear_pitch_diameter", "module", "Module",
                "In place of the gear's pitch diameter: that diameter divided by its teeth, in millimetres.",
                [](Job& job, const std::string& typed) {
                  const Length module = read_length(typed, Units::mm);
                  if (module <= mm(0)) throw InputError(kModuleNotAboveZero(in_quotes(typed)));
                  set_module(job, typed, module);
                });
  keys.stand_in("design.gear_pitch_diameter", "diametral_pitch", "Diametral pitch",
                "In place of the gear's pitch diameter: teeth to an inch of it.",
                [](Job& job, const std::string& typed) {
                  const double pitch = read_number(typed);
                  if (pitch < 0.01) throw InputError(kDiametralPitchImpossible(in_quotes(typed)));
                  set_module(job, typed, inches(1 / pitch));
                });
}

/// Keeps the key that was added last out of a written file, as long as the job leaves its value to Cradle.
void print_only_if_given(KeyList& keys, bool LeftOut::*value) {
  keys.last().print = [=, print = keys.last().print](const Job& job) {
    return job.request.design.left_out.*value ? std::nullopt : print(job);
  };
}

void add_design_keys(KeyList& keys) {
  const KeyList::Part<Design> design = [](Job& job) -> Design& { return job.request.design; };
  const auto required = [&](auto member, const char* word, const char* label, const char* help) {
    keys.value(design, member, word, label, help);
    keys.required();
  };
  keys.enter("design");
  required(&Design::pinion_teeth, "pinion_teeth", "Pinion teeth", "");
  required(&Design::gear_teeth, "gear_teeth", "Gear teeth", "");
  keys.choice(design, &Design::pinion_hand, "pinion_hand", "Pinion hand", "The gear has the other hand.",
              kHandChoices);
  keys.required();
  required(&Design::offset, "offset", "Offset", "0 for a spiral bevel set.");
  keys.last().read = read_offset;
  required(&Design::gear_pitch_diameter, "gear_pitch_diameter", "Gear pitch diameter", "At the heel.");
  required(&Design::gear_face_width, "gear_face_width", "Gear face width",
           "About 0.15 of the pitch diameter.");
  required(&Design::pinion_spiral_angle, "pinion_spiral_angle", "Pinion spiral angle",
           "At the pitch point, such as 45 or 45D 3M; 0 for Zerol.");
  required(&Design::cutter_diameter, "cutter_diameter", "Cutter diameter", "Nominal, such as 9 in.");
  keys.value(design, &Design::shaft_angle, "shaft_angle", "Shaft angle", "From 10 to 170; default 90.");
  keys.value(design, &Design::pressure_angle, "pressure_angle", "Pressure angle",
             "Mean of both flanks; default 22.5, or 20 with no offset.");
  print_only_if_given(keys, &LeftOut::pressure_angle);
  keys.value(design, &Design::backlash, "backlash", "Backlash",
             "Outer normal; default 0.04 of the mean normal module.");
  keys.last().is_calculable = true;
  keys.choice(design, &Design::pitch_point, "pitch_point", "Pitch point",
              "Old dimension sheets and ISO 23509 Method 1 use classic.", {"mid-face|midface", "classic"});
  keys.value(design, &Design::gear_pitch_angle, "gear_pitch_angle", "Gear pitch angle",
             "Left out, it follows from the cutter.");
  keys.choice(design, &Design::gear_cut, "gear_cut", "Gear cut",
              "By default Formate from a gear pitch angle of 68°, and generated below that.",
              {"formate", "generated"});
  print_only_if_given(keys, &LeftOut::gear_cut);
  keys.choice(design, &Design::pinion_cut, "pinion_cut", "Pinion cut",
              "Completing takes one cutter and one set-up.",
              {"fixed-setting|fixed-settings|fixed", "completing|completed|duplex"});

  keys.last().print = [print = keys.last().print](const Job& job) {
    return job.request.design.pinion_cut == PinionCut::completing ? print(job) : std::nullopt;
  };
  keys.value(design, &Design::drive_pressure_angle, "drive_pressure_angle", "Drive pressure angle",
             "Left out, it follows from the mean.");
  keys.value(design, &Design::coast_pressure_angle, "coast_pressure_angle", "Coast pressure angle",
             "Left out, it follows from the mean.");
  add_module_keys(keys);
}

void add_depth_keys(KeyList& keys) {
  const KeyList::Part<Depth> depth = [](Job& job) -> Depth& { return job.request.design.depth; };
  keys.enter("depth");
  keys.value(depth, &Depth::working_depth_factor, "working_depth_factor", "Working depth factor",
             "Of the mean normal module; default 1.75 to 2.");
  keys.last().is_calculable = true;
  keys.value(depth, &Depth::addendum_factor, "addendum_factor", "Addendum factor",
             "The gear's share of the working depth.");
  keys.last().is_calculable = true;
  keys.value(depth, &Depth::clearance_factor, "clearance_factor", "Clearance factor",
             "Of the working depth; default 0.125.");
  keys.last().is_calculable = true;
  keys.value(depth, &Depth::thickness_factor, "thickness_factor", "Thickness factor",
             "Moved from gear to pinion, in modules. By default 0 at 1:1, rising to 0.1 at 3:1.");
  keys.choice(depth, &Depth::taper, "taper", "Taper", "Used for an angle that is left out.",
              {"tilted-root", "standard", "duplex", "uniform"});
  print_only_if_given(keys, &LeftOut::taper);
  keys.value(depth, &Depth::gear_addendum_angle, "gear_addendum_angle", "Gear addendum angle", "");
  keys.value(depth, &Depth::gear_dedendum_angle, "gear_dedendum_angle", "Gear dedendum angle", "");
  keys.value(depth, &Depth::gear_addendum, "gear_addendum", "Gear addendum",
             "At the heel, from a dimension sheet.");
  keys.value(depth, &Depth::gear_dedendum, "gear_dedendum", "Gear dedendum",
             "At the heel, from a dimension sheet.");
  keys.value(depth, &Depth::clearance, "clearance", "Clearance", "From a dimension sheet.");
}

void add_body_keys(KeyList& keys, Member member) {
  const KeyList::Part<Body> body = [=](Job& job) -> Body& { return job.request.bodies[member]; };
  keys.enter(std::string(name_of(member)));
  keys.label([=](Job& job) -> std::string& { return job.machine_names[member]; }, "machine", "Machine",
             "The machine that its settings are for: a stored machine, or 116, 16 or basic.");
  keys.written<bool>(
      [=](Job& job) -> bool& { return job.request.is_proven[member]; }, "proven", "Proven on this machine",
      "For an old summary with all its dials. Write no if it comes from another machine or shop.",
      [](const std::string& typed) {
        return read_choice(typed, {"no|false", "yes|true"}) == 1;
      },
      [](bool is_proven) { return std::string(is_proven ? "" : "no"); });
  keys.value(body, &Body::mounting_distance, "mounting_distance", "Mounting distance",
             "From the crossing point to the mounting face.");
  keys.value(body, &Body::bore_diameter, "bore_diameter", "Bore diameter", "For solids and simulated scans.");
  keys.value(body, &Body::journal_diameter, "journal_diameter", "Journal diameter",
             "Behind the mounting face. The cutter's path must clear it.");
  keys.value(body, &Body::journal_length, "journal_length", "Journal length",
             "By default as long as its diameter.");
}

constexpr const char* kHeldHelp = "Held if given, else calculated.";

bool is_of_cutter(const SettingInfo& info, SettingInfo::Group cutter) {
  using Group = SettingInfo::Group;
  return info.group == cutter || info.group == Group::any_cutter || info.group == Group::blade_form;
}

void add_cutter_detail_keys(KeyList& keys, const KeyList::Part<SetupRequest>& setup,
                            SettingInfo::Group group) {
  const KeyList::Part<CutterDetails> cutter = [=](Job& job) -> CutterDetails& { return setup(job).cutter; };
  keys.label([=](Job& job) -> std::string& { return cutter(job).name; }, "cutter", "Cutter's name",
             "As the crib has it.");
  if (group != SettingInfo::Group::single_side_cutter) return;
  const auto width = [](const std::string& typed, Units units) {
    const Length length = read_length(typed, units);
    if (length <= mm(0) || length > mm(50)) throw InputError(kCutterPointImpossible(in_quotes(typed)));
    return length;
  };
  keys.value(cutter, &CutterDetails::blade_point, "blade_point", "Blade point",
             "To check that it clears the other flank.", width);
  keys.value(cutter, &CutterDetails::spread, "spread", "Spread",
             "The point width, if the cutter is spread-blade.", width);
  keys.value(cutter, &CutterDetails::idle_blade_angle, "idle_blade_angle", "Idle blade angle",
             "The angle of a spread-blade cutter's other blades.");
}

void add_correction_keys(KeyList& keys, const KeyList::Part<SetupRequest>& setup, std::size_t flanks) {
  keys.label([=](Job& job) -> std::string& { return setup(job).compensation.machine; }, "machine", "Made on",
             "The machine that these belong to. On another they are not used.");
  using Record = std::optional<MachineRecord>;
  keys.written<Record>(
      [=](Job& job) -> Record& { return setup(job).compensation.record; }, "measured_um",
      "What the machine adds, µm",
      "Written with a correction, which is checked against it. Clear it to correct by hand.",
      [=](const std::string& typed) {
        return typed.find(';') != std::string::npos ? read_version_1_record(typed, flanks)
                                                    : MachineRecord{.adds = read_nodes(typed, flanks)};
      },
      [](const Record& record) { return record ? print_nodes(all_nodes(record->adds)) : ""; }, KeyKind::list);
}

void add_offset_keys(KeyList& keys, const std::string& table, const KeyList::Part<FlankOffset>& offset) {
  keys.enter(table);
  keys.label([=](Job& job) -> std::string& { return offset(job).source; }, "from", "From",
             "The parts that it was measured on.");
  for (const Side side : kSides) {
    using Grid = std::optional<DeviationGrid>;
    keys.written<Grid>(
        [=](Job& job) -> Grid& { return offset(job).form[side]; }, fmt::format("{}_um", name_of(side)),
        side == Side::concave ? "Concave flank, µm" : "Convex flank, µm",
        "The grid's 45 nodes, row by row from the root's toe.", read_offset_grid,
        [](const Grid& grid) { return grid ? print_nodes(all_nodes({*grid})) : ""; }, KeyKind::list);
  }
  keys.written<Length>(
      [=](Job& job) -> Length& { return offset(job).thickness; }, "thickness_um", "Thickness, µm",
      "Plus is thicker.", read_offset_microns,
      [](Length thickness) { return in_mm(thickness) == 0 ? "" : print_decimals(in_um(thickness), 1, 2); },
      KeyKind::number);
}

void add_target_keys(KeyList& keys, Member member) {
  using Words = std::vector<std::string>;
  const auto table = [&](const char* word) { return fmt::format("{}.{}", name_of(member), word); };
  const auto add_ties = [&](const KeyList::Part<FlankOffset>& offset) {
    keys.label([=](Job& job) -> std::string& { return offset(job).design; }, "design", "Design",
               "Written by Cradle: the design that it belongs to.");
    keys.written<Words>([=](Job& job) -> Words& { return offset(job).inspections; }, "inspections",
                        "Inspections", "Written by Cradle, to notice that one of them is voided.",
                        listed_words, print_words, KeyKind::list);
  };
  const auto add_marks = [&](const KeyList::Part<FlankOffset>& offset) {
    keys.written<std::vector<double>>(
        [=](Job& job) -> std::vector<double>& { return offset(job).counts_from; }, "counts_from",
        "Counts from", "Written by Cradle, to notice a change of the settings that these count from.",
        read_shape_marks, print_shape_marks, KeyKind::list);
  };
  const auto master = [=](Job& job) -> FlankOffset& { return job.request.targets[member].master; };
  add_offset_keys(keys, table("master"), master);
  add_ties(master);
  add_marks(master);
  const auto heat = [=](Job& job) -> FlankOffset& { return job.request.targets[member].heat_treatment; };
  add_offset_keys(keys, table("heat_treatment"), heat);
  add_ties(heat);
  add_offset_keys(keys, table("as_proven"),
                  [=](Job& job) -> FlankOffset& { return job.request.targets[member].as_proven; });
  const auto measured = [=](Job& job) -> FlankOffset& { return job.request.measured[member]; };
  add_offset_keys(keys, table("measured"), measured);
  add_marks(measured);
  using PlacedBy = FlankOffset::PlacedBy;
  keys.written<PlacedBy>([=](Job& job) -> PlacedBy& { return measured(job).placed_by; }, "placed_by",
                         "Placed by", "Written by Cradle where the part's mounting distance was not known.",
                         [](const std::string& typed) {
                           return static_cast<PlacedBy>(
                               read_choice(typed, {"mounting-face", "face-cone", "customary-addendum"}));
                         },
                         [](PlacedBy by) {
                           return std::string(std::array{"", "face-cone", "customary-addendum"}.at(
                               static_cast<std::size_t>(by)));
                         },
                         KeyKind::text);
}

KeyList::Part<SetupRequest> setup_part(CutKind cut) {
  return [=](Job& job) -> SetupRequest& { return job.request.setup(cut); };
}

SettingInfo::Group cutter_group(const CutInfo& cut) {
  return cut.cuts_both() ? SettingInfo::Group::spread_cutter : SettingInfo::Group::single_side_cutter;
}

void add_held_keys(KeyList& keys, const CutInfo& cut) {
  const KeyList::Part<SetupRequest> setup = setup_part(cut.kind);
  const SettingInfo::Group cutter = cutter_group(cut);
  const KeyList::Part<Setup> held = [=](Job& job) -> Setup& { return setup(job).held; };
  const auto add = [&](bool of_cutter) {
    const auto wanted = [&](const SettingInfo& info) {
      return of_cutter ? is_of_cutter(info, cutter) : !info.is_cutter();
    };
    keys.settings(
        held, [&](const SettingInfo& info) { return wanted(info) && !info.is_optional(); }, kHeldHelp);
    if (!of_cutter) keys.typed_ratio(held);
    keys.settings(
        held, [&](const SettingInfo& info) { return wanted(info) && info.is_optional(); },
        "Only if the cut has it.");
  };
  keys.enter(cut.table);
  keys.calculable([&] {
    add(true);
    add_cutter_detail_keys(keys, setup, cutter);
  });
  keys.shop_lines(setup);
  keys.enter(cut.table + ".settings");
  keys.calculable([&] { add(false); });
}

void add_setup_keys(KeyList& keys, const CutInfo& cut) {
  const KeyList::Part<SetupRequest> setup = setup_part(cut.kind);
  const SettingInfo::Group cutter = cutter_group(cut);
  add_held_keys(keys, cut);
  keys.enter(cut.table + ".corrected");
  keys.settings([=](Job& job) -> Setup& { return setup(job).compensation.corrected; },
                [=](const SettingInfo& info) {
                  return !info.is_cutter() || (is_of_cutter(info, cutter) && !info.is_optional());
                },
                "Set in place of the design's value.");
  add_correction_keys(keys, setup, cut.sides.size());
}

void add_contact_keys(KeyList& keys, Side side) {
  const KeyList::Part<ContactRequest> contact = [=](Job& job) -> ContactRequest& {
    return job.request.contact[side];
  };
  keys.enter(info_of(pinion_cut(side)).table + ".contact");
  keys.value(contact, &ContactRequest::center, "center", "Center of contact",
             "0 at the toe, 1 at the heel; default 0.5.");
  keys.value(contact, &ContactRequest::length_crowning, "length_crowning", "Length crowning",
             "Gap at toe and heel, such as 50 um.");
  keys.value(contact, &ContactRequest::profile_crowning, "profile_crowning", "Profile crowning",
             "Gap at root and tip, such as 5 um.");
  keys.value(contact, &ContactRequest::twist, "twist", "Twist",
             "Gap added at the gear's heel tip and toe root; default 0.");
  keys.value(contact, &ContactRequest::depth_center, "depth_center", "Center in depth",
             "0 at the gear's root, 1 at its tip; default 0.5.");
}

void add_roughing_keys(KeyList& keys, Member member) {
  const KeyList::Part<RoughingRequest> roughing = [=](Job& job) -> RoughingRequest& {
    return job.request.roughing[member];
  };
  const CutInfo& cut = info_of(roughing_cut(member));
  keys.enter(cut.table);
  keys.value(roughing, &RoughingRequest::stock_allowance, "stock_allowance", "Stock allowance",
             "The least left on each flank; default up to 0.25 mm.");
  keys.last().is_calculable = true;
  add_held_keys(keys, cut);
}

int read_grade(const std::string& typed, Units /*units*/) {
  const std::string words = lower_case(trimmed(typed));
  if (words.starts_with('q') || words.starts_with("agma")) {
    throw InputError(kGradeIsAgmaQuality(in_quotes(typed)));
  }
  const int grade = read_whole(words.starts_with("iso") ? words.substr(3) : typed);
  if (grade < 2 || grade > 11) throw InputError(kTypedGradeOutOfRange(in_quotes(typed)));
  return grade;
}

void add_tolerance_keys(KeyList& keys, const std::string& table, Tolerances Job::*member) {
  const KeyList::Part<Tolerances> limits = [=](Job& job) -> Tolerances& { return job.*member; };
  const auto add = [&](auto value, const char* word, const char* label, const char* help, auto reader) {
    keys.value(limits, value, word, label, member == &Job::tolerances ? help : "", reader);
  };
  keys.enter(table);
  add(&Tolerances::form, "form", "Flank form", "At every node, either way; default 20 um.", read_tolerance);
  add(&Tolerances::thickness, "thickness", "Tooth thickness",
      "Either way, or as [least, most]; plus is too thick. By default, from half the backlash thin to a "
      "quarter thick.",
      read_tolerance_range);
  add(&Tolerances::grade, "grade", "Grade",
      "From 2 to 11, for those of the next three that are left out; default 9.", read_grade);
  add(&Tolerances::single_pitch, "single_pitch", "Single pitch", "", read_tolerance);
  add(&Tolerances::cumulative_pitch, "cumulative_pitch", "Cumulative pitch", "", read_tolerance);
  add(&Tolerances::runout, "runout", "Runout", "Square to the pitch cone.", read_tolerance);
  add(&Tolerances::edge_break, "edge_break", "Edge break",
      "The largest chamfer or rounding at the tip, toe and heel; default 0.15 modules.", read_tolerance);
  const char* excess = "Either way, or as [least, most]; plus is excess metal. Judged only if given.";
  add(&Tolerances::root, "root", "Root", excess, read_tolerance_range);
  add(&Tolerances::fillet, "fillet", "Fillets", excess, read_tolerance_range);
  add(&Tolerances::face_cone, "face_cone", "Face cone", excess, read_tolerance_range);
  add(&Tolerances::whole_depth, "whole_depth", "Whole depth",
      "Either way, or as [least, most]; plus is too deep. Judged only if given.", read_tolerance_range);
}

void add_verification_keys(KeyList& keys) {
  using Limits = VerificationLimits;
  const KeyList::Part<Limits> limits = [](Job& job) -> Limits& { return job.request.limits; };
  const auto angle_up_to = [](double most) {
    return [=](const std::string& typed, Units /*units*/) { return read_angle_up_to(typed, degrees(most)); };
  };
  const auto number_up_to = [](double most) {
    return [=](const std::string& typed, Units /*units*/) {
      const double number = read_number(typed);
      require_within(typed, number, 0, most);
      return number;
    };
  };
  keys.enter("verification");
  keys.value(limits, &Limits::ease_off, "ease_off_limit", "Ease-off limit",
             "RMS from what was asked; default 2 um, or 0.0005 modules if that is more.", read_tolerance);
  keys.value(limits, &Limits::pinion_root, "pinion_root_limit", "Pinion root limit",
             "From the root cone, either way; default 0.25 mm.", read_tolerance);
  keys.value(limits, &Limits::gear_root, "gear_root_limit", "Gear root limit",
             "From the root cone, either way; default half the clearance.", read_tolerance);
  keys.value(limits, &Limits::least_clearance, "least_clearance", "Least clearance",
             "What must remain over the whole face; default a third of the design's.", read_tolerance);
  keys.value(limits, &Limits::overtravel, "overtravel", "Overtravel",
             "Of the cradle, past each end of the roll; default 2°.", angle_up_to(30));
  keys.value(limits, &Limits::least_pressure_angle, "least_pressure_angle", "Least pressure angle",
             "A smaller one, as cut, draws a warning; default 10°.", angle_up_to(30));
  keys.value(limits, &Limits::most_face_share, "most_face_share", "Most face, of the cone distance",
             "A wider face draws a warning; default a third.", number_up_to(1));
  keys.value(limits, &Limits::least_contact_ratio, "least_contact_ratio", "Least contact ratio",
             "A smaller modified contact ratio draws a warning; default 1.5.", number_up_to(5));
  keys.written<bool>([](Job& job) -> bool& { return job.request.limits.may_be_lapped; }, "lapped", "Lapped",
                     "Write no, and teeth with a common factor draw no warning.",
                     [](const std::string& typed) { return read_yes_or_no(typed); },
                     [](bool may_be_lapped) { return std::string(may_be_lapped ? "" : "no"); });
}

std::vector<JobKey> list_job_keys() {
  KeyList keys;
  const KeyList::Part<Request> request = [](Job& job) -> Request& { return job.request; };
  keys.text(&Job::name, "name", "Name", 200);
  keys.required();
  keys.text(&Job::part_number, "part_number", "Part number", 200);
  keys.text(&Job::customer, "customer", "Customer", 200);
  keys.text(&Job::notes, "notes", "Notes", 10000);
  keys.choice(request, &Request::units, "units", "Units", "Of a bare length, and of the sheets.",
              kUnitChoices);
  add_design_keys(keys);
  add_depth_keys(keys);
  add_body_keys(keys, Member::gear);
  add_setup_keys(keys, info_of(CutKind::gear));
  add_roughing_keys(keys, Member::gear);
  add_target_keys(keys, Member::gear);
  add_body_keys(keys, Member::pinion);
  for (const Side side : kSides) {
    add_setup_keys(keys, info_of(pinion_cut(side)));
    keys.calculable([&] { add_contact_keys(keys, side); });
  }
  add_setup_keys(keys, info_of(CutKind::pinion_completing));
  add_roughing_keys(keys, Member::pinion);
  add_target_keys(keys, Member::pinion);
  add_tolerance_keys(keys, "tolerances", &Job::tolerances);
  add_tolerance_keys(keys, "tolerances.pinion", &Job::pinion_tolerances);
  add_tolerance_keys(keys, "tolerances.gear", &Job::gear_tolerances);
  add_verification_keys(keys);
  add_load_keys(keys);
  return keys.take();
}

}  // namespace

void check_job_text(const std::string& typed, std::size_t most_characters, bool is_name) {
  if (character_count(typed) > most_characters) throw InputError(kJobTextTooLong(most_characters));
  if (typed.find('\0') != std::string::npos) throw InputError(kJobTextHasNull());
  if (is_name && trimmed(typed).empty()) throw InputError(kJobNameBlank());
}

std::optional<std::string> typed_for(const JobKey& key, const Document& document) {
  if (key.kind == KeyKind::text) return document.verbatim(key.key);
  if (key.kind == KeyKind::lines)
    return document.is_list(key.key) ? joined(document.list(key.key).value(), "\n")
                                     : document.verbatim(key.key);
  return key.kind == KeyKind::range || key.kind == KeyKind::gears || key.kind == KeyKind::list
             ? document.text_or_list(key.key)
             : document.text(key.key);
}

std::string written_value(const JobKey& key, const std::string& value) {
  if (key.kind == KeyKind::range || key.kind == KeyKind::list) return value;
  return key.is_text() ? toml_string(value) : toml_value_of(value);
}

Document job_document(std::string_view bytes, const std::string& source_name) {
  static const std::vector<std::string> known = [] {
    std::vector<std::string> keys;
    for (const JobKey& key : job_keys()) keys.push_back(key.key);
    for (const CutInfo& cut : all_finishing_cuts()) {
      for (std::string& key : version_1_keys(cut.table)) keys.push_back(std::move(key));
    }
    return keys;
  }();
  std::vector<std::string> open = record_tables();
  open.emplace_back("origin");
  return {bytes, source_name, known, open};
}

const std::vector<JobKey>& job_keys() {
  static const std::vector<JobKey> keys = list_job_keys();
  return keys;
}

const JobKey* key_named(const std::string& name) {
  static const std::map<std::string, const JobKey*> keys = [] {
    std::map<std::string, const JobKey*> all;
    for (const JobKey& key : job_keys()) all[key.key] = &key;
    return all;
  }();
  const auto found = keys.find(name);
  return found == keys.end() ? nullptr : found->second;
}

}  // namespace cradle
