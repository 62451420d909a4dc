
#include <filesystem>

#include "cli/job_source.h"
#include "cli/output.h"
#include "core/files.h"
#include "core/text.h"
#include "shop/jobs/studies/solids.h"
#include "summaries/sheets/tooth_sections.h"

namespace cradle {
namespace {

const Message<> kSpacingOptionNotPositive{"spacing-option-not-positive", "--spacing must be above zero."};
const Message<Text> kSolidEndingUnknown{"solid-ending-unknown", "-o: {} names no format.",
                                        "End it in .stl, .ply or .step for a solid, in .inp for finite "
                                        "elements, or in .csv or .dxf for sections."};
const Message<> kSpacingWithStep{
    "spacing-with-step",
    "--spacing is for meshes. A STEP file's surfaces always follow the flanks within a micrometre."};
const Message<> kSectionsWithSolid{"sections-with-solid", "--sections are curves, not a solid.",
                                   "End the -o file in .csv or .dxf."};
const Message<> kSectionsInMesh{"sections-in-mesh", "Sections are of one member in its own frame.",
                                "Give --member pinion or gear, with no --in-mesh or --roll."};

SolidRequest solid_request(const Arguments& arguments, Units units) {
  SolidRequest request{*arguments.read("--member", members_named),
                       arguments.length("--spacing", units).value_or(mm(0)), arguments.angle("--roll")};
  if (arguments.has("--spacing") && request.spacing <= mm(0)) throw InputError(kSpacingOptionNotPositive());
  if (arguments.has("--in-mesh") && !request.in_mesh) request.in_mesh = degrees(0);
  return request;
}

std::optional<SolidFormat> solid_format_of(const std::string& ending) {
  for (std::size_t i = 0; i < kSolidEndings.size(); ++i) {
    for (const std::string& word : split(kSolidEndings[i], '|')) {
      if (ending == "." + word) return static_cast<SolidFormat>(i);
    }
  }
  return std::nullopt;
}

ExitCode run_solid(const Arguments& arguments) {
  const std::string path = *arguments.text("--output");
  const std::string ending = lower_case(std::filesystem::path(path).extension().string());
  const bool curves = ending == ".csv" || ending == ".dxf";
  const std::optional<SolidFormat> format = solid_format_of(ending);
  if (!curves && !format) throw InputError(kSolidEndingUnknown(in_quotes(path)));
  if (format == SolidFormat::step && arguments.has("--spacing")) throw InputError(kSpacingWithStep());
  const auto sections = arguments.whole("--sections", 2, kMostToothSections);
  if (sections && !curves) throw InputError(kSectionsWithSolid());
  const OpenJob loaded = load_job(arguments);
  const SolidRequest request = solid_request(arguments, loaded.job.request.units);
  if (curves && (request.in_mesh || request.members.size() > 1)) throw InputError(kSectionsInMesh());

  Summary summary = regenerate(loaded);
  print_warnings(shape_as_asked(arguments, summary, request.members));
  if (!format) {
    write_output(arguments, loaded.job.source.locating([&] {
      return tooth_sections(summary.set[request.members.front()], summary.set.blank.mean_normal_module,
                            static_cast<int>(sections.value_or(11)), request.spacing,
                            ending == ".dxf" ? SectionFormat::dxf : SectionFormat::csv);
    }));
  } else {
    OutputFile file(path);
    write_solid(loaded.job, summary, request, *format, [&](std::string_view bytes) { file.write(bytes); });
    file.commit();
  }
  print_warnings(summary.all_warnings());
  return report_failed_fit(loaded.job, summary);
}

const CommandEntry kSolidEntry(
    {"solid",
     "Write a closed solid of a whole member, a few teeth in finite elements, or sections for lofting",
     options_of(
         {job_options(),
          {{"--member", "pinion|gear|both", "Which member; both are placed in mesh", true},
           {"-o,--output", "FILE",
            ".stl, .ply or .step for a solid, .inp for CalculiX, .csv or .dxf for sections; in millimetres",
            true},
           {"--spacing", "LENGTH",
            "Between points (default: a fifth of the module, a quarter for .inp, or a tenth for sections)"},
           {"--in-mesh", "", "Place the member in the gear's frame, in the middle of the backlash"},
           {"--roll", "ANGLE", "In mesh, with the pinion turned on by this angle"},
           {"--sections", "COUNT", "From toe to heel (default 11)"}},
          target_options()}),
     run_solid});

}  // namespace
}  // namespace cradle
