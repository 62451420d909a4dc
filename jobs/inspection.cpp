#include "jobs/inspection.h"

#include <fmt/core.h>

#include "core/files.h"
#include "scans/measurement/deviation_cloud.h"
#include "scans/measurement/deviation_table.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

void warn_of_design(const Summary& summary, Comparison& comparison) {
  for (const std::string& failure : summary.verification.failures())
    comparison.warnings.push_back("The job's own summary is not verified. " + failure);
}

void count_from_design(DeviationTable& table, const FlankOffset& target) {
  for (const Side side : kSides) {
    for (auto& [tooth, grid] : table.teeth[side]) {
      for (std::size_t node = 0; node < grid.size(); ++node) {
        if (std::optional<Length>& deviation = grid[node].deviation) *deviation += mm(target.at(side, node));
      }
    }
  }
}

void warn_of_tester(const Summary& summary, Comparison& comparison) {
  for (const Side side : kSides) {
    const Compensation& compensation = summary.sheet(comparison.member, side).given.compensation;
    const Length worst = worst_of(comparison.flanks[side].grid);
    if (compensation.corrected_by != Observation::Kind::tester || comparison.limits.form.holds(worst))
      continue;
    comparison.warnings.push_back(
        fmt::format("The {} flank's dials were last changed from the tester, as a correction, so the target "
                    "did not move. If the "
                    "pattern was moved on purpose, adopt this part as the master.",
                    name_of(side)));
  }
}

}  // namespace

Tolerances tolerances_with(const Job& job, Member member, const std::optional<Length>& form) {
  Tolerances tolerances = job.tolerances_of(member);
  if (form) tolerances.form = form;
  return tolerances;
}

void require_stage(const Job& job, Member member, const std::optional<Stage>& stage) {
  if (!stage && job.request.targets[member].heat_treatment.is_given()) {
    throw InputError(fmt::format("This job allows for the {}'s change in heat treatment, so the part's stage "
                                 "is needed: soft, hard or lapped.",
                                 name_of(member)),
                     "stage");
  }
}

FileBytes measurement_file(const InspectionRequest& request) {
  if (request.file) return *request.file;
  if (!request.deviations) return FileBytes::open(request.scan_path);
  const auto text =
      std::make_shared<const std::string>(read_file(request.scan_path, kMostDeviationTableBytes));
  return FileBytes(*text, text);
}

Member member_named(std::string_view name) {
  return static_cast<Member>(read_choice(name, {"pinion", "gear|ring"}));
}

Stage stage_named(std::string_view name) {
  return static_cast<Stage>(read_choice(name, {"soft|green", "hard|hardened", "lapped"}));
}

bool counts_from_target(std::string_view name) { return read_choice(name, {"design", "target"}) == 1; }

Summary with_dials_as_set(Summary summary, const std::map<std::string, Setup>& as_set) {
  for (const Member member : kMembers) {
    for (const SetupSheet* sheet : summary.finishing(member)) {
      if (!as_set.contains(sheet->table)) continue;
      summary.replace(
          with_dials(summary.station(member), *sheet, Setup(sheet->printed).set(as_set.at(sheet->table))));
    }
  }
  return summary;
}

Inspection inspect_scan(const Job& job, const std::function<Summary()>& summary_of_job,
                        const InspectionRequest& request, const Progress& progress) {
  require_stage(job, request.member, request.stage);
  std::optional<Summary> summary;
  std::optional<FlankMap> map;
  Scan scan{.name = request.reading.name.empty() ? request.scan_path : request.reading.name};
  FileBytes file;
  in_parallel(2, [&](std::size_t task) {
    if (task == 0) {
      map.emplace(summary.emplace(summary_of_job()).set[request.member]);
    } else if (!request.deviations) {
      file = measurement_file(request);
      scan = read_scan(file, {.name = scan.name, .columns = request.reading.columns}, progress);
    }
  });
  Inspection inspection{.summary = with_dials_as_set(std::move(summary).value(), request.as_set),
                        .scan = std::move(scan),
                        .file = file,
                        .stage = request.stage,
                        .as_set = request.as_set};
  const GearSet& set = inspection.summary.set;
  const FlankOffset target =
      inspection.summary.targets[request.member].at(request.stage.value_or(Stage::soft));
  const CompareOptions options{{.mode = request.mode,
                                .units = units_of_scan(inspection.scan, request.units),
                                .mounting_distance = job.body(request.member).mounting_distance,
                                .spray = request.spray,
                                .job_units = job.request.units},
                               tolerances_with(job, request.member, request.tolerance),
                               target};
  if (request.deviations) {
    inspection.file = measurement_file(request);
    DeviationTable table = read_deviation_table(std::string(inspection.file.all()), inspection.scan.name,
                                                set.blank[request.member].teeth);
    if (request.deviations_from_target.value_or(false)) count_from_design(table, target);
    inspection.scan.format = ScanFormat::asc;
    inspection.scan.columns = table.columns;
    inspection.comparison = compare_deviations(table, set, map.value(), options);
    if (target.is_given() && !request.deviations_from_target) {
      inspection.comparison.warnings.emplace_back(
          "The table is taken to count from the design's flanks, and this job's target is not the design. If "
          "it counts "
          "from the target's grid, give --deviations-from target.");
    }
  } else {
    inspection.comparison = while_unchanged(
        file, [&] { return compare_scan(inspection.scan, set, map.value(), options, progress); });
  }
  warn_of_design(inspection.summary, inspection.comparison);
  warn_of_tester(inspection.summary, inspection.comparison);
  return inspection;
}

void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress) {
  const FlankMap map(inspection.summary.set[inspection.comparison.member]);
  write_deviation_cloud(inspection.scan, map, inspection.comparison, sink, progress);
  inspection.file.require_unchanged();
}

}  // namespace cradle
