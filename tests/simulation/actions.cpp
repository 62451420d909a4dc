// What the simulated shop does. Every task that changes a job or a machine is an action here.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/files.h"
#include "core/text.h"
#include "core/words.h"
#include "shop/machines/edit_machine.h"
#include "shop/stored/revisions.h"
#include "tests/simulation/history.h"
#include "tests/support/planted.h"

namespace cradle {
namespace {

using CommandWords = std::vector<std::string>;

ShopJob& any_job(ShopHistory& shop) { return shop.jobs[shop.random.below(shop.jobs.size())]; }
Member any_member(ShopHistory& shop) { return shop.random.share() < 0.6 ? Member::pinion : Member::gear; }
std::string job_name(const ShopJob& job) { return fmt::format("@{}", job.id); }
std::string latest_name(const ShopJob& job) { return job.papers.back().revision.name(); }
std::string member_word(Member member) { return std::string(name_of(member)); }

/// Runs a task that may save a revision and has no other effect on what the shop knows.
bool saves(ShopHistory& shop, ShopJob& job, const CommandWords& command) {
  if (!shop.revise(job, command)) return false;
  shop.note_revision(job);
  return true;
}

/// Runs a command whose very purpose is to move the target, and notes the revision that it saves.
bool saves_new_target(ShopHistory& shop, ShopJob& job, const CommandWords& command) {
  if (!shop.revise(job, command)) return false;
  shop.is_on_purpose = true;
  for (auto& [where, known] : job.knowledge) {
    // The tester approved a flank for the old target.
    if (known.tested) known = {};
  }
  shop.note_revision(job);
  return true;
}

// Machines.

bool store_machine_file(ShopHistory& shop, const TrueMachine& machine) {
  return shop.cradle({"machine", "add", shop.folder.write("machine.toml", machine.file()), "--name",
                      machine.name, "--replace"})
             .exit_code == 0;
}

bool buy_machine(ShopHistory& shop, const std::string& name, bool is_cnc) {
  TrueMachine& machine = shop.machines.emplace_back(TrueMachine{.name = name, .is_cnc = is_cnc});
  machine.change(shop.random);
  return store_machine_file(shop, machine);
}

bool replace_machine(ShopHistory& shop) {
  TrueMachine& old = shop.machines[shop.any_machine()];
  old.is_removed = true;
  const std::string name = old.name;
  shop.cradle({"machine", "remove", name});
  return buy_machine(shop, name, shop.random.share() < 0.3);
}

bool rename_machine(ShopHistory& shop) {
  TrueMachine& machine = shop.machines[shop.any_machine()];
  const std::string name = fmt::format("Bay {}", 3 + shop.random.below(1000));
  if (shop.cradle({"machine", "rename", machine.name, name}).exit_code != 0) return false;
  machine.name = name;
  return true;
}

bool repair_machine(ShopHistory& shop) {
  TrueMachine& machine = shop.machines[shop.any_machine()];
  if (machine.has_true_zero) return false;
  machine.change(shop.random);
  return machine.is_as_told = shop.cradle({"machine", "repaired", machine.name}).exit_code == 0;
}

bool crash_machine(ShopHistory& shop) {
  TrueMachine& machine = shop.machines[shop.any_machine()];
  if (machine.has_true_zero) return false;
  machine.change(shop.random);
  machine.is_as_told = false;
  return true;
}

bool enter_true_zero(ShopHistory& shop) {
  TrueMachine& machine = shop.machines[shop.any_machine()];
  if (machine.is_cnc || machine.has_true_zero) return false;
  machine.has_true_zero = true;

  return store_machine_file(shop, machine);
}

bool lose_change_gear(ShopHistory& shop) {
  const SheetOnFile& paper = any_job(shop).papers.back();
  const std::optional<Roll>& roll = paper.summary->pinion.concave.roll;
  if (paper.machine.pinion < 0 || shop.machines[paper.machine.pinion].is_removed || !roll || !roll->by_gears)
    return false;
  TrueMachine& machine = shop.machines[paper.machine.pinion];
  machine.lost_gears.push_back(roll->ratio_gears.at(shop.random.below(4)));
  return store_machine_file(shop, machine);
}

void note_learning(ShopHistory& shop, int index, bool is_in_force) {
  const TrueMachine& machine = shop.machines[index];
  // Two jobs must have shown a member's machine, with nothing else wrong that Cradle could take for it.
  ByMember<std::set<std::size_t>> teachers;
  bool is_misled = false;
  for (const ShopPart& part : shop.parts) {
    if (part.machine != index || part.inspection == 0) continue;
    const ShopJob& job = shop.jobs[part.job];
    const Member member = part.part.member.member;
    if (part.machine_state == machine.state && part.has_taught) teachers[member].insert(part.job);
    is_misled = is_misled || job.cutter_state[member] > 0 ||
                (part.machine_state != machine.state && !machine.is_as_told);
  }
  for (const Member member : kMembers)
    shop.learned[index][member] =
        is_in_force && teachers[member].size() >= 2 && !is_misled ? machine.state : -1;
  // Where it was misled, Cradle cannot be held to what it learned.
  shop.doubtful[index] = is_misled;
}

bool learn_machine(ShopHistory& shop) {
  const int index = shop.any_machine();
  const Outcome outcome =
      shop.cradle({"machine", "learn", shop.machines[index].name, "--save", "--format", "json"});
  if (outcome.exit_code != 0) return false;
  for (ShopPart& part : shop.parts) {
    if (part.machine == index) part.has_taught = part.teaches;
  }
  note_learning(shop, index, !Json::parse(outcome.out)["in_force_since"].is_null());
  return true;
}

/// Jobs with no correction of their own then get other dials, as the user was told.
void note_standing_error_changed(ShopHistory& shop, int index) {
  for (ShopJob& job : shop.jobs) {
    for (const Member member : kMembers) {
      if (job.knowledge[{member, index}].covers.empty()) job.last_part.erase({member, index});
    }
  }
}

bool forget_machine(ShopHistory& shop) {
  const int index = shop.any_machine();
  if (shop.cradle({"machine", "learn", shop.machines[index].name, "--forget"}).exit_code != 0) return false;
  shop.learned.erase(index);
  note_standing_error_changed(shop, index);
  return true;
}

// Jobs.

std::string axle_file(ShopHistory& shop) {
  const auto pick = [&](int least, int count) { return least + static_cast<int>(shop.random.below(count)); };
  const int diameter = pick(250, 60);
  return fmt::format(
      "name = \"Axle\"\n[design]\npinion_teeth = {}\ngear_teeth = {}\npinion_hand = \"left\"\noffset = {}\n"
      "gear_pitch_diameter = {}\ngear_face_width = {}\npinion_spiral_angle = {}\ncutter_diameter = \"9 "
      "in\"\n",
      pick(8, 4), pick(41, 5), pick(22, 8), diameter, diameter / 7, pick(45, 4));
}

bool add_job_on(ShopHistory& shop, int machine, bool is_old_summary) {
  const std::string file =
      is_old_summary ? read_file(source_path("examples/axle-8x43-proven.toml")) : axle_file(shop);
  const Outcome outcome = shop.cradle({"job", "add", shop.folder.write("job.toml", file), "--machine",
                                       shop.machines[machine].name, "--format", "json"});
  if (outcome.exit_code > 1) return false;
  shop.note_job(Json::parse(outcome.out)["id"].integer(), file, is_old_summary);
  return true;
}

bool add_job(ShopHistory& shop) { return add_job_on(shop, shop.any_machine(), false); }

bool add_old_summary(ShopHistory& shop) {
  const int machine = shop.any_machine();
  if (shop.machines[machine].is_cnc || !add_job_on(shop, machine, true)) return false;
  const Summary& summary = *shop.jobs.back().papers.back().summary;
  if (summary.pinion.concave.departs() || summary.gear.departs())
    shop.failure = "An old summary does not print as it was typed.";
  return true;
}

std::string with_note(ShopHistory& shop, const std::string& file) {
  return shop.folder.write("job.toml", file + fmt::format("# Note {}\n", shop.random.below(1000)));
}

bool revise_from_first_file(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  // An old summary's dials are for the machine that it was typed for.
  if (job.file.empty() ||
      (job.is_old_summary && job.papers.back().machine.pinion != job.papers[0].machine.pinion))
    return false;
  return saves(shop, job, {"job", "revise", latest_name(job), with_note(shop, job.file)});
}

bool edit_latest_file(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  CommandWords command{"job", "revise", latest_name(job),
                       with_note(shop, job.papers.back().revision.job_text)};
  if (shop.random.share() < 0.4)
    command.insert(command.end(), {"--machine", shop.machines[shop.any_machine()].name});
  return saves(shop, job, command);
}

bool move_job(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  return saves(
      shop, job,
      {"job", "revise", latest_name(job), latest_name(job),
       shop.random.share() < 0.7 ? "--machine" : "--pinion-machine", shop.machines[shop.any_machine()].name});
}

bool change_design(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  if (job.is_old_summary || job.file.empty()) return false;
  const std::string wider = fmt::format("shaft_angle = {}\npinion_teeth = ", 89 - job.design);
  const auto changed = [&](std::string text) {
    if (const std::size_t at = text.find("\nshaft_angle = "); at != std::string::npos)
      text.erase(at, text.find('\n', at + 1) - at);
    return replaced(text, "pinion_teeth = ", wider);
  };
  const std::string file =
      changed(shop.random.share() < 0.5 ? job.file : job.papers.back().revision.job_text);
  const bool had_correction = job.papers.back().summary->pinion.concave.given.is_corrected();
  if (!shop.revise(job, {"job", "revise", latest_name(job), shop.folder.write("job.toml", file)}))
    return false;
  if (had_correction && !shop.was_told) shop.failure = "A correction of the old design went unmentioned.";
  job.file = changed(job.file);
  job.knowledge.clear();
  ++job.design;
  shop.note_revision(job);
  return true;
}

bool release_job(ShopHistory& shop) {
  return shop.cradle({"job", "release", job_name(any_job(shop))}).exit_code == 0;
}

bool refresh_job(ShopHistory& shop) {
  for (ShopJob& job : shop.jobs) {
    const SheetOnFile& paper = job.papers.back();
    if (!paper.revision.verified || shop.is_current(paper)) continue;
    CommandWords command{"job", "refresh", job_name(job)};
    const auto is_gone = [&](Member member) {
      return paper.machine[member] < 0 || shop.machines[paper.machine[member]].is_removed;
    };
    if (std::ranges::any_of(kMembers, is_gone))
      command.insert(command.end(), {"--machine", shop.machines[shop.any_machine()].name});
    if (!saves(shop, job, command)) return false;
    if (job.papers.back().revision.verified && !shop.is_current(job.papers.back()))
      shop.failure = "The sheet that replaces one that is out of date is out of date too.";
    return true;
  }
  return false;
}

bool go_back(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const SheetOnFile earlier = job.papers[shop.random.below(job.papers.size())];
  if (earlier.design != job.design ||
      !shop.revise(job, {"job", "revise", latest_name(job), earlier.revision.name()}))
    return false;
  shop.is_on_purpose = true;
  job.knowledge.clear();
  job.last_part.clear();
  SheetOnFile& paper = job.papers.emplace_back(earlier);
  paper.revision = load_revision(shop.shop, {.job = job.id});
  for (const Member member : kMembers)
    job.knowledge[{member, paper.machine[member]}].allows_for_furnace =
        paper.knowledge[member].allows_for_furnace;
  if (paper.revision.summary != earlier.revision.summary)
    shop.failure = "Going back does not give that revision's dials.";
  return true;
}

bool withdraw_correction(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const Member member = any_member(shop);
  if (!shop.revise(job, {"job", "withdraw", job_name(job), "--member", member_word(member), "--save"}))
    return false;
  shop.is_on_purpose = true;
  job.knowledge.erase({member, job.papers.back().machine[member]});
  shop.note_revision(job);
  return true;
}

bool develop_at_tester(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const char* way = shop.random.share() < 0.5 ? "heel" : "toe";
  if (!shop.revise(job, {"develop", job_name(job), "--drive-pattern", way, "--save"})) return false;
  shop.is_on_purpose = true;
  shop.note_revision(job);
  SheetOnFile& paper = job.papers.back();
  const int machine = paper.machine.pinion;
  if (machine < 0) return true;
  Knowledge known{.covers = shop.truth_of(job, Member::pinion, machine)};
  known.tested = form_from(paper.summary->set.pinion, {shop.cut_from(job, paper, Member::pinion, machine)});
  paper.knowledge.pinion = job.knowledge[{Member::pinion, machine}] = known;
  return true;
}

bool want_another_pattern(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const char* way = shop.random.share() < 0.5 ? "heel" : "toe";
  return saves_new_target(shop, job,
                          {"develop", job_name(job), "--drive-pattern", way, "--target", "--save"});
}

bool crown_job(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  return saves_new_target(shop, job, {"crown", job_name(job), "--torque", "200", "--save"});
}

bool mate_job(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const std::string scan = shop.folder.path("gear.ply");
  shop.cradle({"simulate", job_name(job), "--member", "gear", "--points", "60000", "--error", "vertical=0.05",
               "-o", scan});
  return saves_new_target(shop, job, {"mate", job_name(job), scan, "--save"});
}

/// Puts cutters on the shelf that are near the job's own, or regrinds those that are there.
bool choose_from_crib(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const Summary& summary = *job.papers.back().summary;
  for (const Side side : kSides) {
    const Setup& own = summary.pinion[side].design;
    const double diameter =
        own.value(Setting::point_diameter) + 0.254 * static_cast<double>(shop.random.below(3));
    shop.cradle({"cutter", "add", fmt::format("{} {}", job.id, name_of(side)), "--replace", "--diameter",
                 fmt::format("{:.3f}", diameter),
                 side == Side::concave ? "--outside-blade-angle" : "--inside-blade-angle",
                 fmt::format("{:.6f} deg", own.value(Setting::blade_angle) / kDegree), "--edge-radius",
                 fmt::format("{:.3f}", own.value(Setting::edge_radius))});
  }
  return saves_new_target(shop, job, {"summary", job_name(job), "--from-crib", "--save"});
}

bool spoil_cutter(ShopHistory& shop) {
  ShopJob& job = any_job(shop);
  const Member member = any_member(shop);
  const double size = shop.random.share() - 0.5;
  job.cutter_fault[member] = member == Member::gear ? Setup().set(Setting::point_width, 0.2 * size)
                                                    : Setup().set(Setting::point_diameter, 0.4 * size);
  ++job.cutter_state[member];
  return true;
}

/// Another shop, whose machine has the name of one of ours, corrects a job and sends it.
bool import_job(ShopHistory& shop) {
  const std::string theirs = shop.folder.path(fmt::format("other-{}.db", shop.log.size()));
  const std::string name = shop.machines[shop.any_machine()].name;
  const std::string file = axle_file(shop);
  const std::string scan = shop.folder.path("theirs.ply");
  const std::string exported = shop.folder.path("theirs.json");
  shop.cradle({"machine", "add", shop.folder.write("machine.toml", TrueMachine().file()), "--name", name},
              theirs);
  shop.cradle({"job", "add", shop.folder.write("job.toml", file), "--machine", name}, theirs);
  shop.cradle({"simulate", "@1", "--member", "pinion", "--points", "30000", "--error", "eccentric_angle=8M",
               "-o", scan},
              theirs);
  shop.cradle({"correct", "@1", scan, "--member", "pinion", "--save"}, theirs);
  shop.cradle({"job", "export", "@1", "-o", exported}, theirs);
  const Outcome outcome = shop.cradle({"job", "import", exported, "--format", "json"});
  if (outcome.exit_code != 0) return false;
  for (SheetOnFile& paper : shop.note_job(Json::parse(outcome.out)["id"].integer(), file, false).papers) {
    paper.machine = {-1, -1};
    paper.knowledge = {};
  }
  return true;
}

// Parts.

/// Mostly from the sheet to cut, and now and then from any old paper or on another machine.
ShopPart* cut_part(ShopHistory& shop, std::size_t index, Member member) {
  ShopJob& job = shop.jobs[index];
  const double carelessness = shop.random.share();
  const SheetOnFile& paper = carelessness < 0.15   ? job.papers[shop.random.below(job.papers.size())]
                             : carelessness < 0.55 ? job.papers.back()
                                                   : shop.paper_to_cut(job);
  int machine = paper.machine[member];
  if (machine < 0 || !paper.revision.verified || paper.design != job.design) return nullptr;
  if (const int other = shop.any_machine();
      shop.random.share() < 0.05 && shop.machines[other].is_cnc == shop.machines[machine].is_cnc)
    machine = other;
  if (shop.machines[machine].is_removed) return nullptr;
  ShopPart part{.job = index,
                .revision = paper.revision.number,
                .machine = machine,
                .machine_state = shop.machines[machine].state,
                .truth = shop.truth_of(job, member, machine),
                .part = {shop.cut_from(job, paper, member, machine)},
                .serial = fmt::format("S{}", shop.parts.size() + 1)};
  return &shop.parts.emplace_back(std::move(part));
}

/// The command that inspects a part. The shop leaves the revision unsaid where Cradle has the means to tell.
CommandWords inspection_of(ShopHistory& shop, const ShopPart& part, const char* command) {
  const ShopJob& job = shop.jobs[part.job];
  const Member member = part.part.member.member;
  const SheetOnFile& paper = job.papers[part.revision - 1];
  const SheetOnFile& assumed = shop.paper_to_cut(job);
  const Knowledge& known = job.papers.back().knowledge[member];
  const bool can_tell = !(job.has_set_up_record && member == Member::gear) &&
                        assumed.machine[member] == paper.machine[member] && assumed.design == paper.design &&
                        shop.is_current(assumed) == shop.is_current(paper) &&
                        (&assumed == &paper || (known.covers == part.truth && !known.tested &&
                                                !part.part.is_hard && !known.allows_for_furnace));
  CommandWords words{command,
                     can_tell || part.inspection > 0 ? job_name(job) : paper.revision.name(),
                     part.file,
                     "--member",
                     member_word(member),
                     "--align",
                     "none",
                     "--serial",
                     part.serial,
                     "--stage",
                     part.part.is_hard ? "hard" : "soft",
                     "--format",
                     "json"};
  if (part.machine != paper.machine[member])
    words.insert(words.end(), {"--cut-on", shop.machines[part.machine].name});
  return words;
}

void measure(ShopHistory& shop, ShopPart& part) {
  const bool by_scan = shop.scans_parts && part.part.member.member == Member::pinion;
  part.file =
      shop.folder.write(fmt::format("{}-{}.{}", part.serial, shop.log.size(), by_scan ? "ply" : "csv"),
                        (by_scan ? scanned_part_file : probed_slot_file)(part.part, shop.random));
}

/// Answers Cradle's questions truthfully. Returns whether a correction was saved.
bool inspect(ShopHistory& shop, ShopPart& part, bool corrects) {
  ShopJob& job = shop.jobs[part.job];
  const Member member = part.part.member.member;
  const TrueMachine& machine = shop.machines[part.machine];
  if (machine.is_removed && part.machine != job.papers[part.revision - 1].machine[member]) return false;
  if (part.file.empty() || shop.random.share() < 0.5) measure(shop, part);
  CommandWords words = inspection_of(shop, part, corrects ? "correct" : "compare");
  if (corrects) words.emplace_back("--save");
  bool saved = false;
  for (int attempt = 0; attempt < 3 && !saved; ++attempt) {
    saved = shop.revise(job, words);
    const Outcome& outcome = shop.last;
    if (outcome.err.find("name the revision") != std::string::npos && words[1] == job_name(job)) {
      ++shop.tally["asked which revision"];
      words[1] = fmt::format("@{}.{}", job.id, part.revision);
    } else if (outcome.err.find("--cut-after-repair") != std::string::npos &&
               part.machine_state == machine.state && std::ranges::count(words, "--cut-after-repair") == 0) {
      ++shop.tally["asked about a repair"];
      words.emplace_back("--cut-after-repair");
    } else {
      break;
    }
  }
  if (shop.last.exit_code > 1) return false;
  const Json result = Json::parse(shop.last.out);
  part.inspection = result["inspection"].integer();
  part.was_inspected_hard = part.part.is_hard;
  part.teaches =
      part.teaches || (!part.part.is_hard && part.machine == job.papers[part.revision - 1].machine[member]);
  if (!saved) {
    // With nothing to save and nothing to ask, Cradle says that the latest sheet is right as it is.
    SheetOnFile& latest = job.papers.back();
    // An old summary's target is what its machine cuts from it, which its sheet may not yet know.
    const bool will_do =
        corrects && !job.is_old_summary && shop.last.exit_code == 0 &&
        part.truth == shop.truth_of(job, member, part.machine) && latest.machine[member] == part.machine &&
        !part.part.is_hard && latest.knowledge[member].covers.empty() &&
        !latest.knowledge[member].allows_for_furnace && job.knowledge[{member, part.machine}].covers.empty();
    if (will_do) latest.knowledge[member].covers = part.truth;
    return false;
  }
  // A part from before an untold change, or with another cutter, misleads Cradle through no fault of its own.
  shop.is_on_purpose = shop.is_on_purpose || part.truth != shop.truth_of(job, member, part.machine);
  Knowledge& known = job.knowledge[{member, part.machine}];
  const bool allowed_for_furnace = known.allows_for_furnace;
  known = {.covers = part.truth, .inspections = {part.inspection}, .allows_for_furnace = part.part.is_hard};
  // Whether soft or hard parts are to be right is the user's choice until the change is learned.
  if (known.allows_for_furnace != allowed_for_furnace) job.last_part.erase({member, part.machine});
  shop.note_revision(job);
  return true;
}

ShopPart* cut_any_part(ShopHistory& shop) {
  return cut_part(shop, shop.random.below(shop.jobs.size()), any_member(shop));
}
ShopPart* any_part(ShopHistory& shop) {
  ShopPart* part = shop.parts.empty() ? nullptr : &shop.parts[shop.random.below(shop.parts.size())];
  return part != nullptr && part->is_set_otherwise && part->inspection == 0 ? nullptr : part;
}

bool cut_for_the_shelf(ShopHistory& shop) { return cut_any_part(shop) != nullptr; }

template <bool kCorrects, ShopPart* (*kPart)(ShopHistory&)>
bool inspect_part(ShopHistory& shop) {
  ShopPart* part = kPart(shop);
  return part != nullptr && (inspect(shop, *part, kCorrects) || (!kCorrects && part->inspection > 0));
}

/// The first pinions or gears of every job on one machine, and what they teach.
bool inspect_and_learn(ShopHistory& shop) {
  const Member member = any_member(shop);
  for (std::size_t job = 0; job < std::min<std::size_t>(shop.jobs.size(), 3); ++job) {
    if (ShopPart* part = cut_part(shop, job, member)) inspect(shop, *part, false);
  }
  return learn_machine(shop);
}

void harden(ShopHistory& shop, ShopPart& part) {
  part.part.is_hard = true;
  measure(shop, part);
}

bool correct_from_hard_part(ShopHistory& shop) {
  ShopPart* part = any_part(shop);
  if (part == nullptr || part->part.member.member == Member::gear) return false;
  harden(shop, *part);
  return inspect(shop, *part, true);
}

bool learn_heat_treatment(ShopHistory& shop) {
  const std::size_t index = shop.random.below(shop.jobs.size());
  ShopJob& job = shop.jobs[index];
  for (int count = 0; count < 2; ++count) {
    ShopPart* part = cut_part(shop, index, Member::pinion);
    if (part == nullptr) return false;
    inspect(shop, *part, false);
    harden(shop, *part);
    inspect(shop, *part, false);
  }
  if (!shop.revise(job, {"job", "heat-treatment", job_name(job), "--member", "pinion", "--save"}))
    return false;
  shop.is_on_purpose = true;
  for (auto& [where, known] : job.knowledge) {
    // The soft parts also show the machine, and some may be from before an untold change.
    const auto misleads = [&, machine = where.second](const ShopPart& part) {
      return part.job == index && part.machine == machine &&
             part.truth != shop.truth_of(job, Member::pinion, machine);
    };
    if (where.first == Member::pinion && (known.tested || std::ranges::any_of(shop.parts, misleads)))
      known = {};
  }
  shop.note_revision(job);
  return true;
}

ShopPart* any_inspected_part(ShopHistory& shop) {
  for (int attempt = 0; attempt < 5; ++attempt) {
    if (ShopPart* part = any_part(shop); part != nullptr && part->inspection > 0) return part;
  }
  return nullptr;
}

bool correct_from_mean(ShopHistory& shop) {
  const ShopPart* first = any_inspected_part(shop);
  if (first == nullptr || first->part.is_hard) return false;
  ShopJob& job = shop.jobs[first->job];
  const Member member = first->part.member.member;
  Knowledge known{.covers = first->truth};
  CommandWords numbers;
  for (const ShopPart& part : shop.parts) {
    if (part.job != first->job || part.truth != first->truth || part.part.member.member != member ||
        part.inspection == 0 || part.part.is_hard)
      continue;
    known.inspections.push_back(part.inspection);
    numbers.push_back(std::to_string(part.inspection));
  }
  if (!shop.revise(job, {"correct", job_name(job), "--member", member_word(member), "--from-inspections",
                         joined(numbers, ","), "--save"}))
    return false;
  shop.is_on_purpose = shop.is_on_purpose || first->truth != shop.truth_of(job, member, first->machine) ||
                       job.knowledge[{member, first->machine}].allows_for_furnace;
  job.knowledge[{member, first->machine}] = known;
  shop.note_revision(job);
  return true;
}

bool adopt_master(ShopHistory& shop) {
  const ShopPart* part = any_inspected_part(shop);
  if (part == nullptr || part->was_inspected_hard != part->part.is_hard) return false;
  ShopJob& job = shop.jobs[part->job];
  const Member member = part->part.member.member;
  CommandWords command{"job",   "master", job_name(job), "--inspection", std::to_string(part->inspection),
                       "--save"};
  const bool is_sample = shop.random.share() < 0.4;
  if (is_sample) command.emplace_back("--sample");
  if (!shop.revise(job, command)) return false;
  shop.is_on_purpose = true;
  for (auto& [where, known] : job.knowledge) {
    if (known.tested) known = {};
  }
  // A master that was cut here is evidence of the machine as well, and takes the place of what was there.
  if (!is_sample) {
    Knowledge& known = job.knowledge[{member, part->machine}];
    const bool is_as_now = part->truth == shop.truth_of(job, member, part->machine);
    if (!is_as_now || part->part.is_hard || known.allows_for_furnace) known = {};
  }
  shop.note_revision(job);
  const SheetOnFile& paper = job.papers.back();
  const TrueForm master = form_from(paper.summary->set[member], part->part);
  const TrueForm target =
      in_microns(paper.targets[member].at(part->part.is_hard ? Stage::hard : Stage::soft));
  if (const double apart = worse_rms_of(master, target); apart > 2)
    shop.failure = fmt::format("The target is {:.1f} µm RMS from the master that was adopted.", apart);
  return true;
}

bool void_inspection(ShopHistory& shop) {
  ShopPart* part = any_inspected_part(shop);
  if (part == nullptr) return false;
  ShopJob& job = shop.jobs[part->job];
  const std::string name = fmt::format("@{}/{}", job.id, part->inspection);
  const Outcome outcome = shop.cradle({"inspection", "void", name, "--reason", "Wrong probe"});
  if (outcome.exit_code != 0) return false;
  if (job.papers.back().revision.made.inspection == part->inspection && shop.is_current(job.papers.back()))
    shop.failure = "A sheet that rests on a voided inspection is offered as current.";
  // It gets a new number.
  part->serial += "x";
  part->inspection = 0;
  part->teaches = part->has_taught = false;
  part->file.clear();
  if (outcome.err.find("The standing correction of") != std::string::npos) {
    note_learning(shop, part->machine, outcome.err.find("learned again") != std::string::npos);
    note_standing_error_changed(shop, part->machine);
  }
  return true;
}

/// The setter sets a dial otherwise and records that, adds the thickness in a second record, and has the part
/// corrected.
bool set_a_dial_otherwise(ShopHistory& shop) {
  const std::size_t index = shop.random.below(shop.jobs.size());
  ShopJob& job = shop.jobs[index];
  const SheetOnFile& paper = job.papers.back();
  const int machine = paper.machine.gear;
  if (machine < 0 || !shop.is_current(paper) || paper.summary->gear.printed.is_generated()) return false;
  const Setup change = Setup().set(Setting::vertical, 0.15);
  const double reading = Setup(paper.summary->gear.printed).add(change).value_or(Setting::vertical, 0);
  const CommandWords record{"job", "set-up", latest_name(job), "--cut", "gear"};
  const auto recording = [&](const CommandWords& more) {
    CommandWords command = record;
    command.insert(command.end(), more.begin(), more.end());
    return shop.cradle(command).exit_code == 0;
  };
  if (!recording({"--set", fmt::format("vertical={:.3f}", reading)})) return false;
  recording(
      {"--thickness", fmt::format("{:.2f}", in_mm(paper.summary->verification.gear.chordal.thickness))});
  job.has_set_up_record = true;
  shop.parts.push_back({.job = index,
                        .revision = paper.revision.number,
                        .machine = machine,
                        .machine_state = shop.machines[machine].state,
                        .truth = shop.truth_of(job, Member::gear, machine),
                        .part = {shop.cut_from(job, paper, Member::gear, machine, change)},
                        .serial = fmt::format("S{}", shop.parts.size() + 1)});
  shop.parts.back().is_set_otherwise = true;
  const bool saved = inspect(shop, shop.parts.back(), true);
  recording({"--set", fmt::format("vertical={:.3f}", reading - 0.15)});
  return saved;
}

}  // namespace

void open_shop(ShopHistory& shop) {
  buy_machine(shop, "Bay 1", false);
  buy_machine(shop, "Bay 2", false);
  while (shop.jobs.size() < 2) add_job_on(shop, 0, false);
}

const std::vector<Action>& shop_actions() {
  static const std::vector<Action> actions{{"cut a part for the shelf", 10, cut_for_the_shelf},
                                           {"cut and inspect a part", 2, inspect_part<false, cut_any_part>},
                                           {"cut and correct", 12, inspect_part<true, cut_any_part>},
                                           {"inspect late or again", 3, inspect_part<false, any_part>},
                                           {"correct late or again", 5, inspect_part<true, any_part>},
                                           {"correct from a hard part", 2, correct_from_hard_part},
                                           {"correct from a mean", 2, correct_from_mean},
                                           {"set a dial otherwise", 1.5, set_a_dial_otherwise},
                                           {"void an inspection", 3, void_inspection},
                                           {"adopt a master", 3, adopt_master},
                                           {"learn the change in heat treatment", 1.5, learn_heat_treatment},
                                           {"develop at the tester", 2.5, develop_at_tester},
                                           {"want another pattern", 2, want_another_pattern},
                                           {"choose from the crib", 1.5, choose_from_crib},
                                           {"mate", 0.5, mate_job},
                                           {"crown", 0.05, crown_job},
                                           {"add a job", 2, add_job},
                                           {"add an old summary", 1.5, add_old_summary},
                                           {"import another shop's job", 1, import_job},
                                           {"revise from the first file", 5, revise_from_first_file},
                                           {"edit the latest file", 4, edit_latest_file},
                                           {"change the design", 1.5, change_design},
                                           {"move a job", 5, move_job},
                                           {"go back", 1.5, go_back},
                                           {"withdraw a correction", 1.5, withdraw_correction},
                                           {"release", 6, release_job},
                                           {"refresh", 8, refresh_job},
                                           {"inspect and learn", 3, inspect_and_learn},
                                           {"learn", 3, learn_machine},
                                           {"forget", 1, forget_machine},
                                           {"repair a machine", 2, repair_machine},
                                           {"crash a machine", 0.7, crash_machine},
                                           {"rename a machine", 2, rename_machine},
                                           {"replace a machine", 1.2, replace_machine},
                                           {"enter a true zero", 2, enter_true_zero},
                                           {"lose a change gear", 1.2, lose_change_gear},
                                           {"spoil a cutter", 1.5, spoil_cutter}};
  return actions;
}

}  // namespace cradle
