#include "shop/parts/inspect.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "core/files.h"
#include "jobs/toml/document.h"
#include "scans/formats/cut_short.h"
#include "shop/jobs/save.h"
#include "shop/parts/correct.h"
#include "shop/stored/inspections.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::HasSubstr;

struct Inspecting : testing::Test, ScratchDatabase {
  OpenJob open =
      open_revision(save_job(shop, calculated(std::string(example_file("axle-8x43.toml"))), {"engineer"}));
  InspectionOrder order{.request = {.scan_path = folder.path("scan.ply")},
                        .label = PartLabel{.serial = "S-1"}};

  /// Large enough to be mapped, and not copied.
  std::string write_large_scan() {
    std::string scan = folder.write("scan.ply", pinion_scan_of(open, {}, 400'000));
    EXPECT_GT(std::filesystem::file_size(scan), 4'000'000U);
    std::filesystem::last_write_time(scan, std::filesystem::last_write_time(scan) - std::chrono::minutes(1));
    return scan;
  }
};

TEST_F(Inspecting, ACorrectionThatThrowsKeepsTheInspection) {
  folder.write("scan.ply", pinion_scan_of(open, {read_setting_error("eccentric_angle=8'", Units::mm)}));
  const DialChoice not_on_the_sheet{.locked = {Setting::horizontal}};
  order.when_measured = [&](const Inspection&) { order.dials = not_on_the_sheet; };
  const InspectionOutcome outcome = inspect_part(shop, open, order);
  EXPECT_TRUE(outcome.correction_failure && !outcome.correction);
  const InspectionRecord kept = inspections_of(shop, 1).at(0);
  EXPECT_EQ(kept.part.serial, "S-1");
  EXPECT_THAT(render(load_findings(shop, kept).correction_sheet, Format::text),
              HasSubstr("horizontal is not on"));
  EXPECT_EQ(save_correction(shop, kept, {"engineer"}).number, 2) << "the measurement is all that it needs";

  // Named beforehand, the same dial is a slip of the finger, and nothing is recorded twice for it.
  EXPECT_THROW(inspect_part(shop, open, order), InputError);
  EXPECT_EQ(inspections_of(shop, 1).size(), 1U);
}

TEST_F(Inspecting, AScanExportedAgainMeanwhileIsRecordedAsTheOneCompared) {
  for (const bool large : {false, true}) {
    const std::string compared =
        sha256_of_file(large ? write_large_scan() : folder.write("scan.ply", pinion_scan_of(open)));
    order.when_measured = [&](const Inspection&) { folder.write("scan.ply", "another part"); };
    EXPECT_EQ(inspect_part(shop, open, order).record.value().part.scan_sha256, compared);
  }
}

TEST_F(Inspecting, AScanWrittenOverMeanwhileIsRefused) {
  const std::string scan = write_large_scan();
  order.when_measured = [&](const Inspection&) { std::fstream(scan).seekp(100'000) << "other points"; };
  EXPECT_THAT(refusal_of([&] { inspect_part(shop, open, order); }),
              HasSubstr("scan.ply: the file changed while"));
  EXPECT_THAT(inspections_of(shop, 1), testing::IsEmpty());
}

TEST_F(Inspecting, AScanFromAPipeIsRecordedWithItsDigest) {
  const std::string scan = folder.write("scan.ply", pinion_scan_of(open));
  run_program({"bash", "-c", R"("$0" compare @1 <(cat "$1") --member pinion --record --db "$2")",
               cradle_program(), scan, path});
  EXPECT_EQ(inspections_of(shop, 1).at(0).part.scan_sha256, sha256_of_file(scan));
}

TEST(CutShort, TouchingWhatWasCutOffEndsWithAMessage) {
  const ScratchFolder folder;
  const std::string scan = folder.write("scan.ply", std::string(5'000'000, 'x'));
  const auto cut_and_touch = [&] {
    exit_when_scan_is_cut_short(2);
    const FileBytes file = FileBytes::open(scan);
    OutputFile points(folder.path("points.ply"));
    points.write(file.all());
    std::filesystem::resize_file(scan, 100);
    std::fputc(file.all().back(), stderr);
  };
  EXPECT_EXIT(cut_and_touch(), testing::ExitedWithCode(2),
              "scan.ply: the file changed while it was being read");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1)
      << "no half-written file";
}

TEST(StoredPicture, OfAGearWithManyTeethStaysWithinAMegabyte) {
  ScratchDatabase store;
  const OpenJob open = open_revision(
      save_job(store.shop,
               calculated("name = 'Fine'\n[design]\npinion_teeth = 25\ngear_teeth = 130\npinion_hand = "
                          "'left'\noffset = 0\ngear_pitch_diameter = 400\n"
                          "gear_face_width = 50\npinion_spiral_angle = 35\ncutter_diameter = '12 in'\n"),
               {"engineer"}));
  std::string bytes;
  write_mesh(simulate_job(open.job, regenerate(open), Member::gear,
                          {read_setting_error("machine_root_angle=10'", Units::mm)},
                          {.points = 1'000'000, .with_triangles = false})
                 .mesh,
             MeshFormat::ply, "simulated", [&](std::string_view piece) { bytes += piece; });
  const InspectionOutcome outcome =
      inspect_part(store.shop, open,
                   {.request = {.scan_path = store.folder.write("scan.ply", bytes), .member = Member::gear},
                    .label = PartLabel()});
  const std::string picture = load_picture(store.shop, outcome.record.value());
  EXPECT_LE(picture.size(), 1'000'000U);
  EXPECT_EQ(Json::parse(picture)["deviations"].items().size(), 130U);
}

}  // namespace
}  // namespace cradle
