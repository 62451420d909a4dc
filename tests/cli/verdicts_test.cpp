// What VERIFIED means. Each job in tests/data/verdicts has one fault, or one way to be misjudged.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "core/files.h"
#include "core/text.h"
#include "jobs/files/job_file.h"
#include "settings/calculating/summarize.h"
#include "tests/cli/database_commands.h"

namespace cradle {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

struct Verdict : DatabaseCommands {
  static std::string job(const std::string& name) {
    return source_path("tests/data/verdicts/" + name + ".toml");
  }
  /// Writes the job of this name with more lines at its end.
  std::string job_with(const std::string& name, const std::string& lines) {
    return folder.write(name + ".toml", read_file(job(name)) + lines);
  }
  static Json check_named(const Json& summary, const std::string& name) {
    for (const Json& check : summary["verification"]["checks"].items()) {
      if (check["name"].string() == name) return check;
    }
    throw std::runtime_error("There is no check of " + name);
  }
  static std::vector<std::string> failed_names(const Json& summary) {
    std::vector<std::string> names;
    for (const Json& check : summary["verification"]["checks"].items()) {
      if (!check["passed"].boolean()) names.push_back(check["name"].string());
    }
    return names;
  }
  /// A sheet's text, with its lines joined again.
  std::string sheet(const std::vector<std::string>& arguments, int exit_code = 0) {
    return std::regex_replace(cradle(arguments, exit_code).out, std::regex(R"(\s+(\*\* )?)"), " ");
  }
  /// The page of a summary that has this title.
  std::string page_of(const std::string& file, const std::string& title) {
    const std::string all = sheet({"summary", file});
    const std::size_t start = all.find("| " + title + " ");
    return all.substr(start, all.find("Machine no.", start) - start);
  }
};

TEST_F(Verdict, TeethThatBottomFail) {
  const Json summary = json({"summary", job("bottoms")}, 1);
  EXPECT_THAT(failed_names(summary), ElementsAre("Root, pinion concave", "Root, pinion convex", "Rolling"));
  EXPECT_THAT(check_named(summary, "Root, pinion concave")["detail"].string(),
              AllOf(HasSubstr("0.009 in above"), HasSubstr("the whole clearance of 0.007")));
}

TEST_F(Verdict, ATypedEdgeRadiusThatIsStruckFailsAndCannotBeReleased) {
  const Json summary = json({"summary", job("fillet-strike")}, 1);
  EXPECT_THAT(failed_names(summary), ElementsAre("Rolling"));
  const Json rolling = check_named(summary, "Rolling");
  EXPECT_THAT(rolling["keys"].strings(),
              ElementsAre("pinion.concave.edge_radius", "pinion.convex.edge_radius"));
  EXPECT_LT(summary["verification"]["pinion"]["least_tip_gap"].number(),
            -summary["blank"]["backlash"].number());
  cradle({"job", "add", job("fillet-strike")}, 1);
  EXPECT_THAT(cradle({"job", "release", "@1"}, 2).err, HasSubstr("verif"));

  // The advice is taken as it stands.
  const std::string detail = rolling["detail"].string();
  std::smatch advice;
  ASSERT_TRUE(std::regex_search(detail, advice,
                                std::regex(R"(concave.edge_radius = (\S+) and \S+ = ([0-9]\.[0-9]+))")));
  const std::string text = read_file(job("fillet-strike"));
  const std::string design = text.substr(0, text.find("[pinion.concave]"));
  cradle(
      {"summary",
       folder.write("advised.toml",
                    fmt::format("{}[pinion.concave]\nedge_radius = {}\n[pinion.convex]\nedge_radius = {}\n",
                                design, advice.str(1), advice.str(2)))});
  cradle({"summary", folder.write("left.toml", design)});
}

TEST_F(Verdict, AGearOfALowRatioIsGeneratedAndAsFormateItFails) {
  EXPECT_EQ(json({"summary", job("binds")})["blank"]["gear_cut"].string(), "generated");
  EXPECT_THAT(page_of(job("binds"), "GEAR"), HasSubstr("Generated gear"));
  const Json formate = json({"summary", job_with("binds", "gear_cut = 'formate'\n")}, 1);
  EXPECT_THAT(failed_names(formate), ElementsAre("Rolling"));
  EXPECT_THAT(check_named(formate, "Rolling")["detail"].string(),
              HasSubstr("design.gear_cut = \"generated\""));
}

TEST_F(Verdict, TheCuttersPathMustClearTheJournal) {
  const Json summary = json({"summary", job("journal")}, 1);
  EXPECT_THAT(failed_names(summary), ElementsAre("Cutter's path, pinion"));
  const Json failed = check_named(summary, "Cutter's path, pinion");
  EXPECT_EQ(failed["keys"].strings().at(0), "pinion.journal_diameter");
  const std::string detail = failed["detail"].string();
  std::smatch most;
  ASSERT_TRUE(std::regex_search(detail, most, std::regex("may be ([0-9.]+) in at most")));
  const auto with_journal = [&](double diameter) {
    return folder.write("other.toml",
                        replaced(read_file(job("journal")), "= 4.4", fmt::format("= {:.3f}", diameter)));
  };
  cradle({"summary", with_journal(std::stod(most[1]))});
  cradle({"summary", with_journal(std::stod(most[1]) + 0.02)}, 1);
  EXPECT_THAT(check_named(json({"summary", job("miter")}), "Cutter's path, pinion")["detail"].string(),
              testing::ContainsRegex("would clear .*journal.* and a front hub of [0-9.]+ in"));
}

TEST_F(Verdict, SheetsPrintThePressureAnglesAndThePointWidthAsCut) {
  const std::string file = job("flat-drive-flank");
  const Json summary = json({"summary", file});
  const Json blank = json({"blank", file});
  EXPECT_NEAR(summary["verification"]["drive"]["pressure_angle"].number(), 5 + 21 / 60.0, 0.02);
  EXPECT_NEAR(blank["drive_pressure_angle"].number(), 5 + 21 / 60.0, 0.02);
  EXPECT_EQ(blank["gear_point_width"].number(), summary["cuts"]["gear_convex"]["point_width"].number());
  for (const char* command : {"blank", "summary"})
    EXPECT_THAT(sheet({command, file}), AllOf(HasSubstr("5°21'"), Not(HasSubstr("6°36'"))));
  for (const char* title : {"GEAR", "PINION"})
    EXPECT_THAT(page_of(file, title),
                HasSubstr("Warning: The drive side is cut with a pressure angle of only 5°21'"));
}

TEST_F(Verdict, AMiterVerifiesWithEqualTeeth) {
  const std::string small =
      replaced(replaced(read_file(job("miter")), "teeth = 25", "teeth = 17"), "width = 1.0", "width = 0.7");
  for (const std::string& file : {job("miter"), folder.write("17x17.toml", small)}) {
    const Json blank = json({"summary", file})["blank"];
    EXPECT_EQ(blank["gear_cut"].string(), "generated");
    EXPECT_NEAR(blank["drive_pressure_angle"].number(), 20, 0.1);
    // The point width goes in steps of 0.005 in.
    EXPECT_NEAR(blank["pinion"]["mean_normal_thickness"].number(),
                blank["gear"]["mean_normal_thickness"].number(), 0.005 * kInch);
  }
}

TEST_F(Verdict, ADrawingsDepthsMeanStandardTaper) {
  const Json blank = json({"blank", job("drawing-depths")});
  EXPECT_NEAR(blank["pinion"]["face_angle"].number(), 21 + 1 / 60.0, 0.5 / 60);
  EXPECT_NEAR(blank["gear"]["root_angle"].number(), 68 + 59 / 60.0, 0.5 / 60);
  EXPECT_THAT(sheet({"blank", job("drawing-depths")}),
              HasSubstr("Taper Method Generated Fixed-setting Standard"));
  EXPECT_THAT(page_of(job("drawing-depths"), "GEAR"), HasSubstr("The taper is standard"));
  const Json tilted = json({"blank", job_with("drawing-depths", "taper = 'tilted-root'\n")});
  EXPECT_NEAR(tilted["gear"]["root_angle"].number(), 68 + 27 / 60.0, 0.5 / 60);
}

TEST_F(Verdict, OddProportionsWarnOnTheSettingPagesUnlessTheJobAllowsThem) {
  for (const auto& [name, warning, limit] :
       {std::array<const char*, 3>{"wide-face", "The face width is 0.51", "most_face_share = 0.55"},
        {"low-overlap", "The modified contact ratio is 1.4", "least_contact_ratio = 1.3"},
        {"flat-drive-flank", "a pressure angle of only", "least_pressure_angle = 5"},
        {"miter", "a common factor of 25", "lapped = 'no'"}}) {
    for (const char* title : {"GEAR", "PINION"}) EXPECT_THAT(page_of(job(name), title), HasSubstr(warning));
    EXPECT_THAT(sheet({"summary", job_with(name, fmt::format("[verification]\n{}\n", limit))}),
                Not(HasSubstr(warning)));
  }
}

TEST_F(Verdict, AWarningOfOneCutIsOnThatMembersPageAlone) {
  const std::string file = folder.write(
      "between.toml",
      replaced(read_file(source_path("examples/axle-8x43-proven.toml")), "WITH 20.20", "WITH 20.203"));
  EXPECT_THAT(page_of(file, "PINION"), HasSubstr("between the marks"));
  EXPECT_THAT(page_of(file, "GEAR"), Not(HasSubstr("between the marks")));
}

TEST_F(Verdict, AJobMaySetOtherLimits) {
  const auto with = [&](const char* limit) {
    return job_with("drawing-depths", fmt::format("[verification]\n{}\n", limit));
  };
  const Json found = check_named(json({"summary", with("gear_root_limit = '0.1 um'")}, 1), "Root, gear");
  EXPECT_FALSE(found["passed"].boolean());
  EXPECT_THAT(found["detail"].string(), HasSubstr("the job's limit"));

  // The other limits are tried without the command, which would search for advice on each failure.
  for (const auto& [limit, name] : {std::pair{"ease_off_limit = '0.01 um'", "Ease-off, drive"},
                                    {"pinion_root_limit = '0.1 um'", "Root, pinion concave"},
                                    {"least_clearance = 0.06", "Root, gear"}}) {
    const Summary summary = summarize(read_job_file(with(limit)).request, gleason_116(), Cuts::finishing);
    const auto check = std::ranges::find(summary.verification.checks, name, &Check::name);
    ASSERT_NE(check, summary.verification.checks.end()) << limit;
    EXPECT_FALSE(check->passed) << limit;
    EXPECT_THAT(check->detail.worded(), HasSubstr("the job's limit")) << limit;
  }
}

TEST_F(Verdict, ACoarseSetPassesItsEaseOffAndTheCapacityIsNotKnown) {
  const Json summary = json({"summary", job("coarse"), "--machine", "16"});
  EXPECT_LE(summary["verification"]["drive"]["ease_off_rms_um"].number(),
            0.5 * summary["blank"]["mean_normal_module"].number());
  const Json machine = check_named(summary, "Machine");
  EXPECT_FALSE(machine["known"].boolean());
  EXPECT_THAT(machine["detail"].string(), AllOf(HasSubstr("not known"), Not(HasSubstr("within the"))));
  EXPECT_THAT(sheet({"machine", "which", source_path("examples/axle-8x43.toml")}),
              AllOf(HasSubstr("not known"), Not(HasSubstr(" yes "))));
}

// The No. 116 refuses this set, and that answer takes seconds.
TEST_F(Verdict, DISABLED_NoMachineIsKnownToTakeACoarseSet) {
  EXPECT_THAT(sheet({"machine", "which", job("coarse")}),
              AllOf(HasSubstr("not known"), Not(HasSubstr(" yes "))));
}

TEST_F(Verdict, TheSensitivityIsThePatternsMoveAndEachShimHasItsRange) {
  EXPECT_THAT(sheet({"contact", job("shim")}),
              AllOf(HasSubstr("center is at 50 % to heel, 56 % to tip"),
                    HasSubstr("Pinion axial +0.0040 56 % to heel, 66 % to tip")));
  const Json mounted = json({"contact", job("shim")});
  const auto shimmed = [&](const std::string& member, double shim) {
    return json({"contact", job("shim"), fmt::format("--{}-axial-error={:.4f} mm", member, shim)});
  };
  for (const char* side : {"drive", "coast"}) {
    constexpr double kShim = 0.004 * kInch;
    const Json moved = shimmed("pinion", kShim)[side]["pattern"];
    const Json rate = mounted[side]["sensitivities"]["pinion_axial"]["shift"];
    for (const char* way : {"u", "v"})
      EXPECT_NEAR(moved[way].number() - mounted[side]["pattern"][way].number(), kShim * rate[way].number(),
                  0.01);
    for (const char* member : {"pinion", "gear"}) {
      for (const std::string end : {"least", "most"}) {
        SCOPED_TRACE(fmt::format("{} {} {}", side, member, end));
        const Json range = mounted[side]["shim_ranges"][member];
        const auto runs = [&](double share) {
          const Json contact = shimmed(member, share * range[end].number());
          return contact[side]["on_tooth"].boolean() && contact["backlash"].number() > 0;
        };
        EXPECT_TRUE(runs(0.9));
        EXPECT_FALSE(runs(1.1));
      }
    }
  }
}

TEST_F(Verdict, AConjugatePairHasNoMotionErrorAndNoDialIsBlamed) {
  const Json summary = json({"summary", job("conjugate-13x35"), "--machine", "basic"});
  EXPECT_THAT(joined(summary["warnings"].strings(), " "),
              AllOf(HasSubstr("has no crowning"), Not(HasSubstr("settings."))));
  const Json contact = json({"contact", job("conjugate-13x35"), "--machine", "basic"});
  for (const char* side : {"drive", "coast"}) {
    EXPECT_LT(contact[side]["motion_error_urad"].number(), 8);
    EXPECT_LT(contact[side]["motion_error_with_edges_urad"].number(), 8);
  }
}

TEST_F(Verdict, ASlipInTheGearsCutIsNamedFirst) {
  const std::string file = folder.write(
      "slip.toml", replaced(read_file(source_path("examples/axle-8x43-proven.toml")), "83.96", "83.69"));
  const Json summary = json({"summary", file}, 1);
  const Json first = check_named(summary, failed_names(summary).at(0));
  EXPECT_EQ(first["keys"].strings().at(0), "gear.settings.vertical");
  EXPECT_THAT(first["detail"].string(), HasSubstr("at 83.96 mm, not 83.69 (two digits transposed)"));
}

TEST_F(Verdict, AnUnknownKeyIsMatchedOnlyToTheSameQuantity) {
  const auto refusal = [&](const std::string& lines) {
    return cradle({"summary", job_with("miter", lines + "\n")}, 2).err;
  };
  for (const char* lines :
       {"cutter_radius = 3", "outside_diameter = 5.2", "gear_spiral_angle = 35", "whole_depth = 0.4",
        "[depth]\npinion_addendum = 0.17", "[depth]\nwhole_depth = 0.4", "[gear]\ncutter_radius = 3"})
    EXPECT_THAT(refusal(lines), AllOf(HasSubstr("is not a known key"), Not(HasSubstr("Did you mean")),
                                      Not(HasSubstr("belongs under"))))
        << lines;
  EXPECT_THAT(refusal("presure_angle = 20"), HasSubstr("Did you mean pressure_angle?"));
  EXPECT_THAT(refusal("[tolerances]\ngrade = 'Q11'"), AllOf(HasSubstr("AGMA"), HasSubstr("ISO")));
}

}  // namespace
}  // namespace cradle
