#pragma once

#include <fmt/core.h>

#include <map>
#include <random>
#include <string>

#include "db/catalogue.h"
#include "db/inspections.h"
#include "db/query.h"
#include "db/revisions.h"
#include "db/schema/database.h"
#include "jobs/files/job_file.h"
#include "shop/filters.h"
#include "shop/jobs/calculate.h"
#include "shop/opening/open_job.h"
#include "summaries/render/stored_sheet.h"
#include "tests/support/program.h"
#include "workflows/inspection/job_correction.h"

// The store keeps what it is given, so most of its tests need no geometry.

namespace cradle {

inline JobFacts sample_facts(const std::string& name = "Axle") {
  return {name,   "AX-1",  "",       "",        8,           43,
          "left", mm(295), mm(25.4), inches(9), degrees(45), {{"pinion_concave", mm(224.79), degrees(16)}}};
}

inline Calculation sample_calculation(const JobFacts& facts = sample_facts(), bool verified = true) {
  const Report sheet{.title = facts.name,
                     .pages = {{"Pinion", {Table{"Dials", {}, {{"Cradle angle", "125°55'"}}}}}},
                     .data = Json::object().set("name", facts.name)};
  return {.job_text = "name = '" + facts.name + "'\n",
          .pinned_text = "pinned",
          .machine = {"No. 116", "machine"},
          .facts = facts,
          .verified = verified,
          .summary = sheet.data.dump(0),
          .summary_sheet = sheet_text(sheet),
          .blank_sheet = sheet_text(sheet)};
}

inline InspectionResult sample_result(bool passed, double deviation_um = 5) {
  const Json grid = Json::array()
                        .add(Json::object().set("column", 1).set("row", 1).set("deviation_um", -deviation_um))
                        .add(Json::object().set("column", 2).set("row", 1).set("deviation_um", Json()));
  const Json flanks = Json::object().set("concave", Json::object().set("rms_um", 2.5).set("grid", grid));
  return {.passed = passed,
          .measures = {.largest_deviation_um = deviation_um, .rms_um = 2.5, .runout_um = 3},
          .comparison = Json::object().set("passed", passed).set("flanks", flanks).dump(0),
          .sheet = sheet_text({}),
          .correction_sheet = sheet_text({})};
}

/// A real calculation, on the built-in machine.
inline Calculation calculated(const std::string& job_text) {
  Shop unused("");
  return calculate_revision(unused, {.bytes = job_text, .source = "job file"});
}

inline JobQuery typed_query(const std::map<std::string, std::string>& typed) {
  return read_query([&](const std::string& key) { return typed.contains(key) ? typed.at(key) : ""; });
}

/// An axle set within the No. 116's range. The settings are not calculated.
inline JobFacts random_facts(std::mt19937& random) {
  const auto pick = [&](int least, int most) { return std::uniform_int_distribution(least, most)(random); };
  const std::array<const char*, 6> kinds = {"drive axle", "Hinterachse", "pont arrière",
                                            "齿轮",       "winch",       "PTO"};
  const std::array<double, 5> cutters = {6, 7.5, 9, 12, 16};
  JobFacts facts;
  facts.pinion_teeth = pick(6, 15);
  facts.gear_teeth = pick(31, 60);
  facts.name = fmt::format("{}x{} {}", facts.pinion_teeth, facts.gear_teeth, kinds.at(pick(0, 5)));
  facts.part_number = fmt::format("AX-{:06}", pick(0, 999'999));
  facts.customer = fmt::format("Customer {}", pick(1, 300));
  facts.notes = pick(0, 9) == 0 ? "Lapped in pairs; keep the pattern toward the toe." : "";
  facts.pinion_hand = pick(0, 3) == 0 ? "right" : "left";
  facts.gear_pitch_diameter = mm(pick(1500, 4500) / 10.0);
  facts.offset = mm(std::round(in_mm(facts.gear_pitch_diameter) * pick(8, 20) / 100));
  facts.cutter_diameter = inches(cutters.at(pick(0, 4)));
  facts.pinion_spiral_angle = degrees(pick(44, 52));
  for (const char* cut : {"gear_convex", "gear_concave", "pinion_concave", "pinion_convex"}) {
    facts.blades.push_back(
        {cut, facts.cutter_diameter + inches(pick(-30, 30) / 100.0), degrees(pick(12, 32))});
  }
  return facts;
}

/// Adds jobs of which half are released, a tenth inspected and a twentieth archived.
inline void add_random_jobs(Connection& database, int count, std::mt19937& random) {
  database.write([&] {
    for (int i = 0; i < count; ++i) {
      Calculation calculation = sample_calculation(random_facts(random));
      calculation.machine.name = fmt::format("Bay {}", random() % 4);
      const std::int64_t job = add_job(database, calculation, {"engineer"});
      if (random() % 2 == 0) release_revision(database, {job}, "engineer");
      if (random() % 10 == 0) record_inspection(database, {job, 1, "gear"}, sample_result(random() % 3 != 0));
      if (random() % 20 == 0) set_archived(database, job, true, "engineer");
    }
  });
}

/// A simulated scan of the open job's pinion, as PLY, cut on a machine with these errors.
inline std::string pinion_scan_of(const OpenJob& open, const std::vector<SettingError>& errors = {},
                                  std::size_t points = 100'000) {
  const Mesh mesh = simulate_job(open.job, regenerate(open), Member::pinion, errors, {.points = points}).mesh;
  std::string bytes;
  write_mesh(mesh, MeshFormat::ply, "simulated", [&](std::string_view piece) { bytes += piece; });
  return bytes;
}

struct ScratchDatabase {
  ScratchFolder folder;
  std::string path = folder.path("shop é.db");
  Database database{path};
  Shop shop{path};
};

}  // namespace cradle
