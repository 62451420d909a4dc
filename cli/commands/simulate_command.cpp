#include <fmt/core.h>

#include "cli/job_source.h"
#include "core/files.h"
#include "core/reading.h"
#include "jobs/toml/document.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {
namespace {

SimulationOptions simulation_options(const Arguments& arguments, Units units) {
  SimulationOptions options;
  options.points =
      arguments.whole("--points", kFewestSimulatedPoints, kMostSimulatedPoints).value_or(options.points);
  options.seed = arguments.whole("--seed", 0, 1'000'000'000).value_or(options.seed);
  for (const auto& [name, length] : {std::pair{"--thickness-error", &options.thickness_error},
                                     {"--pitch-error", &options.cumulative_pitch},
                                     {"--runout", &options.runout},
                                     {"--noise", &options.noise},
                                     {"--chamfer", &options.flaws.chamfer},
                                     {"--spray", &options.effects.spray},
                                     {"--smoothing", &options.effects.smoothing},
                                     {"--view-step", &options.effects.view_step}}) {
    *length = arguments.length(name, units).value_or(*length);
  }
  const auto read_pose = [](const std::string& word) { return read_choice(word, {"random", "none"}); };
  options.posed = arguments.read("--pose", read_pose).value_or(0) == 0;
  options.holes = static_cast<int>(arguments.whole("--holes", 0, 1000).value_or(0));
  options.strays = arguments.number("--strays").value_or(0);
  options.sector = arguments.number("--sector").value_or(1);
  options.effects.scale_error = 1e-6 * arguments.number("--scale-error").value_or(0);
  options.fixture = arguments.has("--fixture");
  options.hide_back = arguments.has("--hide-back");
  return options;
}

void add_flaws_of_cutting(const Arguments& arguments, const Summary& summary, Member member,
                          SimulationOptions& options) {
  const Length height = arguments.length("--nick-height", summary.units).value_or(mm(0.3));
  const Length width = arguments.length("--nick-width", summary.units).value_or(mm(2));
  const auto usual = arguments.has("--nick-height") || arguments.has("--nick-width") ? 1 : 0;
  const auto nicks = static_cast<int>(arguments.whole("--nicks", 0, 100).value_or(usual));
  options.flaws.nicks = seeded_nicks(nicks, summary.set.blank[member].teeth, height, width, options.seed);
  const auto read_end = [](const std::string& word) { return read_choice(word, {"heel", "toe"}) == 1; };
  const bool at_toe = arguments.read("--short-end", read_end).value_or(false);
  const auto read_rolls = [&](const std::string& typed) {
    return rolls_stopped_short(summary, member, read_angle(typed), at_toe);
  };
  if (const auto rolls = arguments.read("--short-roll", read_rolls)) options.flaws.rolls = *rolls;
}

std::vector<SettingError> setting_errors(const Arguments& arguments, Units units) {
  std::vector<SettingError> errors;
  arguments.read("--error", [&](const std::string&) {
    for (const std::string& typed : arguments.all("--error"))
      errors.push_back(read_setting_error(typed, units));
    return true;
  });
  return errors;
}

ExitCode run_simulate(const Arguments& arguments) {
  const std::string path = arguments.text("--output").value_or("");
  const MeshFormat format = mesh_format_for(path);
  const OpenJob loaded = load_job(arguments);
  const Member member = member_of(arguments);
  SimulationOptions options = simulation_options(arguments, loaded.job.request.units);
  options.with_triangles =
      format == MeshFormat::stl || (format == MeshFormat::ply && arguments.has("--mesh"));
  const std::vector<SettingError> errors = setting_errors(arguments, loaded.job.request.units);

  OutputFile file(path);
  const Summary summary = regenerate(loaded);
  add_flaws_of_cutting(arguments, summary, member, options);
  const Mesh mesh = simulate_job(loaded.job, summary, member, errors, options).mesh;
  write_mesh(mesh, format, "Simulated scan, in mm", [&](std::string_view bytes) { file.write(bytes); });
  file.commit();
  fmt::print("{}: a simulated scan of the {}, {} points.\n", path, name_of(member), mesh.vertices.size());
  return kDone;
}

const CommandEntry kSimulateCommand(
    {"simulate", "Make a simulated scan of a member, with errors of your choice",
     options_of({job_options(),
                 {member_option(),
                  {"-o,--output", "FILE", "The scan: .ply, .stl, .asc, .xyz or .csv", true},
                  {"--error", "[FLANK.]SETTING=AMOUNT",
                   "What the machine adds to a setting, such as concave.sliding_base=0.1", false, true},
                  {"--thickness-error", "LENGTH", "Added to the thickness of every tooth"},
                  {"--pitch-error", "LENGTH", "The cumulative pitch error, spread at random"},
                  {"--runout", "LENGTH", "Twice the teeth's eccentricity to the turned surfaces"},
                  {"--chamfer", "LENGTH", "Along the tip, the toe and the heel of every flank"},
                  {"--short-roll", "ANGLE", "How far short of its end the cradle's roll stopped"},
                  {"--short-end", "heel|toe", "At which end it did (default heel)"},
                  {"--nicks", "N", "Raised patches, on flanks that the seed chooses"},
                  {"--nick-height", "LENGTH", "Negative for a dent (default 0.3 mm)"},
                  {"--nick-width", "LENGTH", "Their diameter (default 2 mm)"},
                  {"--spray", "LENGTH", "The mean thickness of an uneven coat of spray"},
                  {"--smoothing", "LENGTH", "The blur with which the scanner rounds edges, such as 0.15 mm"},
                  {"--view-step", "LENGTH", "How far one half of the scan is out of place against the other"},
                  {"--scale-error", "PPM", "The scanner's error of scale, in parts per million"},
                  {"--noise", "LENGTH", "The scanner's standard deviation on each axis (default 5 um)"},
                  {"--points", "N", "About how many the whole part has (default 300000)"},
                  {"--pose", "random|none", "none leaves the scan in the part's frame (default random)"},
                  {"--seed", "N", "Chooses the pose, the noise and the rest (default 1)"},
                  {"--holes", "N", "Patches that the scanner missed"},
                  {"--strays", "SHARE", "Stray points, such as 0.01"},
                  {"--sector", "SHARE", "Keep only this share of the turn, such as 0.33"},
                  {"--fixture", "", "Add a plate behind the part"},
                  {"--hide-back", "", "Leave out the mounting face and all behind it"},
                  {"--mesh", "", "Give a PLY file its triangles too"}}}),
     run_simulate});

}  // namespace
}  // namespace cradle
