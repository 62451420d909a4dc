#include <gmock/gmock.h>

#include <span>

#include "core/text.h"
#include "jobs/files/job_file.h"
#include "jobs/toml/document.h"
#include "settings/calculating/summarize.h"
#include "shop/jobs/history.h"
#include "shop/jobs/save.h"
#include "shop/jobs/studies/develop.h"
#include "shop/parts/correct.h"
#include "shop/parts/inspect.h"
#include "shop/stored/revisions.h"
#include "summaries/sheets/records/history_report.h"
#include "tests/db/samples.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

/// The file as it would be if the lines with these keys had been left to defaults.
std::string without_keys(const std::string& text, const std::vector<std::string>& keys) {
  std::vector<std::string> lines = split(text, '\n');
  std::erase_if(lines, [&](const std::string& line) {
    return std::ranges::any_of(keys, [&](const std::string& key) { return line.starts_with(key + " ="); });
  });
  return joined(lines, "\n");
}

double largest_difference(const GearSet& one, const GearSet& other) {
  double largest = 0;
  for (const Member member : kMembers) {
    for (const Side side : kSides) {
      for (const FacePlace place : GridSize().places()) {
        const auto at = [&](const GearSet& set) {
          return set[member].flanks[side].at(set[member].face.at(place)).value().position;
        };
        largest = std::max(largest, (at(one) - at(other)).norm());
      }
    }
  }
  return largest;
}

/// A revision saved by a release whose customary depths and backlash were not today's. Like every revision
/// of version 1, it has no reference points and its pinned file leaves those values out.
struct Frozen : testing::Test, ScratchDatabase {
  Frozen() {
    const std::vector<std::string> defaults = {"working_depth_factor", "addendum_factor", "clearance_factor",
                                               "backlash"};
    Calculation old = calculated(explicit_text);
    old.job_text = without_keys(old.job_text, defaults);
    old.pinned_text = without_keys(old.pinned_text, defaults);
    old.summary = Json::parse(old.summary).set("witness", Json()).dump(0);
    open = open_revision(save_job(shop, old, {"engineer"}));
  }

  InspectionOutcome inspect(const std::string& scan, const OpenJob& against) {
    return inspect_part(shop, against,
                        {.request = {.scan_path = folder.write("scan.ply", scan)}, .label = PartLabel()});
  }
  std::vector<std::string> blank_changes() {
    std::vector<std::string> labels;
    const History history = history_of(shop, 1);
    for (const PrintedChange& change : history.revisions.back().changes) {
      if (change.column == "Blank") labels.push_back(change.label);
    }
    return labels;
  }

  std::string explicit_text =
      "name = 'Old'\n[design]\npinion_teeth = 8\ngear_teeth = 43\npinion_hand = 'left'\noffset = 25.4\n"
      "gear_pitch_diameter = 295\ngear_face_width = 43\npinion_spiral_angle = 45\ncutter_diameter = '9 in'\n"
      "backlash = 0.3\n[depth]\nworking_depth_factor = 2\naddendum_factor = 0.2\nclearance_factor = 0.15\n";
  OpenJob as_it_was{read_job(explicit_text, "old"), gleason_116()};
  OpenJob open;
};

TEST_F(Frozen, ItsFlanksAreThoseThatWereStored) {
  EXPECT_LT(largest_difference(regenerate(open).set, regenerate(as_it_was).set), 1e-7);
  const Summary solved_today =
      summarize(read_job(open.stored->pinned_text, ""), gleason_116(), Cuts::finishing);
  EXPECT_GT(largest_difference(solved_today.set, regenerate(as_it_was).set), 0.3)
      << "the defaults must differ";
}

TEST_F(Frozen, AFaultlessPartPassesAndMovesNoDial) {
  const InspectionOutcome outcome = inspect(pinion_scan_of(as_it_was), open);
  EXPECT_TRUE(outcome.passed) << outcome.findings.sheet.data["verdict"].string();
  EXPECT_EQ(outcome.findings.corrected_text, "");
}

TEST_F(Frozen, ACorrectionKeepsTheBlankInTheDatabaseAndInItsFile) {
  const std::vector<SettingError> fault = {read_setting_error("eccentric_angle=8'", Units::mm)};
  const InspectionOutcome outcome = inspect(pinion_scan_of(as_it_was, fault), open);
  const OpenJob corrected = open_revision(save_correction(shop, outcome.record.value(), {"engineer"}));
  EXPECT_THAT(blank_changes(), IsEmpty());
  EXPECT_LT(largest_difference(regenerate(corrected).set, regenerate(as_it_was).set), 1e-7);
  EXPECT_TRUE(inspect(pinion_scan_of(corrected, fault), corrected).passed);

  const OpenJob file{read_job(outcome.findings.corrected_text, "written"), gleason_116()};
  EXPECT_LT(largest_difference(regenerate(file).set, regenerate(as_it_was).set), 1e-6);
}

TEST_F(Frozen, OnlyAChangeOfDesignSolvesTheBlankAgain) {
  const auto revise = [&](const std::string& text) {
    const Revision base = load_revision(shop, {1});
    save_revision(shop, base.reference(), calculate_revision(shop, {text, "job"}, &base), {"engineer"});
    return blank_changes();
  };
  const std::string typed = open.stored->job_text;
  EXPECT_THAT(revise(replaced(typed, "'Old'", "'Renamed'")), IsEmpty());
  EXPECT_THAT(revise(explicit_text), IsEmpty());
  EXPECT_THAT(revise(typed), testing::Contains("Whole depth at the heel, gear"))
      << "the factors were taken out";
}

TEST(KeptBlank, SurvivesTheRoundingOfAFileInInches) {
  const std::string typed =
      "name = 'Inch'\nunits = 'inch'\n[design]\npinion_teeth = 8\ngear_teeth = 43\npinion_hand = 'left'\n"
      "offset = 1\ngear_pitch_diameter = '295 mm'\ngear_face_width = '43 mm'\npinion_spiral_angle = 45\n"
      "cutter_diameter = 9\n";
  for (const bool old : {false, true}) {
    ScratchDatabase store;
    Calculation calculation = calculated(typed);
    if (old) {
      calculation.pinned_text =
          without_keys(calculation.pinned_text,
                       {"working_depth_factor", "addendum_factor", "clearance_factor", "backlash"});
    }
    const Revision revision = save_job(store.shop, calculation, {"engineer"});
    const auto keeps = [&](const std::string& text) {
      return blank_to_keep(read_job(text, "job").request.design, revision).has_value();
    };
    const OpenJob open = open_revision(revision);
    EXPECT_TRUE(keeps(typed)) << old;
    EXPECT_TRUE(keeps(revision.pinned_text)) << old;
    EXPECT_TRUE(keeps(job_text(pinned(open.job, regenerate(open))))) << old;
    EXPECT_FALSE(keeps(replaced(typed, "offset = 1", "offset = 1.0001"))) << old;
    EXPECT_FALSE(keeps(typed + "backlash = 0.02\n")) << old;
  }
}

/// The JSON with the number at this path changed by so much.
Json with_moved(Json json, std::span<const std::string> path, double by) {
  return path.empty() ? json.number() + by
                      : json.set(path.front(), with_moved(json[path.front()], path.subspan(1), by));
}

TEST(Regeneration, IsRefusedLoudlyWhereItDiffersFromWhatWasStored) {
  const Calculation sound = calculated(std::string(example_file("axle-8x43-proven.toml")));
  const auto moved = [&](const std::vector<std::string>& path, double by, bool referenced = true) {
    Json summary = Json::parse(sound.summary);
    summary = with_moved(summary, path, by);
    Calculation changed = sound;
    changed.summary = (referenced ? summary : summary.set("witness", Json())).dump(0);
    return changed;
  };
  Calculation other_dial = sound;
  other_dial.pinned_text = replaced(sound.pinned_text, "WITH 20.2", "WITH 20.21");
  const std::vector<std::pair<Calculation, std::string>> cases = {
      {other_dial, "cuts.pinion_concave.sliding_base was 20.200000 and is now 20.210000"},
      {moved({"cuts", "pinion_convex", "basic_swivel"}, 0.001), "pinion_convex.basic_swivel"},
      {moved({"witness", "gear_convex", "y4"}, 0.0005), "witness.gear_convex.y4"},
      {moved({"blank", "pinion", "face_angle"}, 0.01), "witness.pinion_concave"},
      {moved({"verification", "coast", "ease_off_shape", "twist_um"}, 0.5, false), "twist_um"}};
  for (const auto& [calculation, named] : cases) {
    ScratchDatabase store;
    save_job(store.shop, calculation, {"engineer"});
    const std::string scan = store.folder.path("scan.ply");
    for (std::vector<std::string> command :
         std::vector<std::vector<std::string>>{{"grid", "--member", "gear", "--flank", "both"},
                                               {"contact"},
                                               {"develop", "--drive-v", "0.1"},
                                               {"compare", scan, "--member", "gear"},
                                               {"correct", scan, "--member", "gear"},
                                               {"simulate", "--member", "gear", "-o", scan},
                                               {"solid", "--member", "gear", "-o", scan}}) {
      command.insert(command.begin() + 1, {"@1", "--db", store.path});
      const Outcome outcome = run_cradle(command);
      EXPECT_EQ(outcome.exit_code, 3) << command[0];
      EXPECT_THAT(outcome.err, AllOf(HasSubstr("@1.1: this Cradle does not regenerate"), HasSubstr(named)));
      EXPECT_EQ(outcome.out, "");
    }
    EXPECT_EQ(run_cradle({"summary", "@1", "--db", store.path}).exit_code, 0);
  }
}

}  // namespace
}  // namespace cradle
