#include "cli/scan_source.h"

#include <fmt/core.h>

#include "cli/output.h"
#include "cli/progress.h"
#include "cli/recording.h"
#include "core/files.h"
#include "jobs/values/typed_tolerance.h"
#include "scans/large_pages.h"

namespace cradle {
namespace {

const Message<> kScanArgumentMissing{"scan-argument-missing",
                                     "SCAN is required, or --deviations FILE in its place."};
const Message<Text> kScanOptionWithDeviations{"scan-option-with-deviations",
                                              "{} is for a scan, and cannot go with --deviations.",
                                              "Leave one of them out."};

std::string measurement_path(const Arguments& arguments) {
  const std::optional<std::string> deviations = arguments.text("--deviations");
  if (!deviations) {
    if (!arguments.has("SCAN")) throw InputError(kScanArgumentMissing());
    return arguments.text("SCAN").value_or("");
  }
  for (const std::string option : {"SCAN", "--scan-units", "--columns", "--spray", "--write-points",
                                   "--probe-radius", "--temperature", "--uncertainty"}) {
    if (arguments.has(option)) throw InputError(kScanOptionWithDeviations(option));
  }
  return *deviations;
}

InspectionRequest inspection_request(const Arguments& arguments, Units units) {
  return {.scan_path = measurement_path(arguments),
          .member = member_of(arguments),
          .deviations = arguments.has("--deviations"),
          .mode = arguments.read("--align", align_mode_named).value_or(AlignMode::datum),
          .units = arguments.read("--scan-units", scan_units_named),
          .tolerance = arguments.read("--tolerance",
                                      [&](const std::string& typed) { return read_tolerance(typed, units); }),
          .spray = arguments.length("--spray", units).value_or(mm(0)),
          .reading = {.columns = arguments.text("--columns").value_or("")},
          .stage = arguments.read("--stage", stage_named),
          .deviations_from_target = arguments.read("--deviations-from", counts_from_target),
          .probe_radius = arguments.read(
              "--probe-radius", [&](const std::string& typed) { return read_probe_radius(typed, units); }),
          .temperature = arguments.read("--temperature", read_temperature).value_or(kStandardTemperature),
          .scanner = arguments.read(
              "--uncertainty", [&](const std::string& typed) { return read_uncertainty(typed, units); })};
}

}  // namespace

std::vector<Option> claim_options() {
  return {
      {"--dials", "printed|uncorrected",
       "The part was cut to the sheet as it stands, or with no correction in it"},
      {"--cut-after-repair", "", "It was cut since the machine's last repair, from a sheet that is older"},
      {"--confirm-part", "", "It is this job's part, however far it is from the design"}};
}

CutClaim claim_given(const Arguments& arguments) {
  return {.dials = arguments.read("--dials", claimed_dials_named),
          .is_after_repair = arguments.has("--cut-after-repair"),
          .confirms_part = arguments.has("--confirm-part")};
}

std::vector<Option> inspection_options() {
  return options_of(
      {{{"SCAN", "",
         "A scan in any pose, or probed points: STL, PLY, OBJ, G3D or a table, plain or compressed"},
        member_option(),
        {"--deviations", "FILE", "In place of a scan: a CSV of flank, column, row and deviation_um"},
        {"--deviations-from", "design|target", "The flanks that the deviations count from (default design)"},
        {"--stage", "soft|hard|lapped", "Before heat treatment, after it, or after lapping"}},
       claim_options(),
       {{"--align", "datum|best-fit|none", "What the scan is laid on (default datum)"},
        {"--scan-units", "mm|inch|m|cm|um", "The unit of the scan's coordinates (default mm)"},
        {"--columns", "X,Y,Z", "A table's measured columns, by number or heading (default: found)"},
        {"--tolerance", "LENGTH", "The most that a grid node may deviate (default: the job's, or 0.02 mm)"},
        {"--spray", "LENGTH", "The thickness of the matting spray, such as \"5 um\" (default none)"},
        {"--probe-radius", "LENGTH", "The points are the centres of a ball of this radius"},
        {"--temperature", "C",
         "The part's temperature, such as 26 or \"79 F\". Steel is scaled back to 20 °C"},
        {"--uncertainty", "LENGTH", "The scanner's uncertainty, as an RMS (default: the shop's, or 3 um)"},
        {"--write-points", "FILE", "Write a PLY of the aligned points with their deviations"},
        {"--threads", "N", "Use at most this many cores (default all)"}}});
}

InspectionOutcome inspect_as_asked(const Arguments& arguments, Shop& shop, const OpenJob& loaded,
                                   const std::optional<DialChoice>& dials) {
  InspectionOrder order{.request = inspection_request(arguments, loaded.job.request.units),
                        .dials = dials,
                        .only_as = output_format(arguments)};
  order.label = label_of(arguments, order.request.scan_path);
  order.claim = claim_given(arguments);
  order.claim.names_revision = loaded.stored && read_job_reference(arguments.text("JOB").value()).revision;
  std::optional<InspectionOutcome> outcome;
  {
    ProgressLine line;
    if (const auto path = arguments.text("--write-points")) {
      require_writable(*path);
      order.when_measured = [&line, path = *path](const Inspection& inspection) {
        OutputFile points(path);
        write_deviation_cloud(
            inspection, [&](std::string_view bytes) { points.write(bytes); }, line.callback());
        points.commit();
      };
    }
    prefer_large_heap_pages();
    with_threads(static_cast<int>(arguments.whole("--threads", 1, 1024).value_or(0)),
                 [&] { outcome = inspect_part(shop, loaded, order, line.callback()); });
  }
  if (const auto& record = outcome.value().record)
    fmt::print(stderr, "{} as inspection {} of @{}\n",
               outcome->was_on_record ? "On record already" : "Recorded", record->number, record->part.job);
  return std::move(outcome).value();
}

}  // namespace cradle
