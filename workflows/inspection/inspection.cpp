#include "workflows/inspection/inspection.h"

#include "core/error.h"
#include "core/files.h"
#include "core/reading.h"
#include "core/text.h"
#include "jobs/toml/document.h"
#include "scans/alignment/ball_centres.h"
#include "scans/measurement/deviation_cloud.h"
#include "scans/measurement/deviation_table.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

const Message<> kInspectedAgainstUnverified{"inspected-against-unverified",
                                            "The job's own summary is not verified."};
const Message<Text> kTesterLeftTheTarget{
    "tester-left-the-target",
    "The {} flank's dials were last changed from the tester, as a correction, so the target did not move.",
    "If the pattern was moved on purpose, adopt this part as the master."};
const Message<Text, Angle, double, Text, Angle> kCradleStoppedShort{
    "cradle-stopped-short",
    "For the {} flank the cradle stopped at about {}, which is {:.1f}° short at the {}.",
    "Roll on to {4} to clear it."};
const Message<Text, Length> kProbeRadiusOutOfRange{
    "probe-radius-out-of-range", "{} is not from 0 to {}.",
    "A bare length is in the job's units: write the unit, as in \"1 mm\"."};
const Message<Text, Length> kScannerUncertaintyOutOfRange{
    "scanner-uncertainty-out-of-range", "{} is not from 0 to {}.", "For micrometres, write \"3 um\"."};
const Message<Text> kPartStageNeeded{"part-stage-needed",
                                     "This job allows for the {}'s change in heat treatment, so the part's "
                                     "stage is needed: soft, hard or lapped."};
const Message<Text, double> kTemperatureScaleUnclear{
    "temperature-scale-unclear", "{} may be Celsius or Fahrenheit.", "Write \"{1:g} C\" or \"{1:g} F\"."};
const Message<Text, double, double> kTemperatureOutOfRange{"temperature-out-of-range",
                                                           "{} is not from {:g} °C to {:g} °C."};
const Message<> kDeviationsTakenFromDesign{
    "deviations-taken-from-design",
    "The table is taken to count from the design's flanks, and this job's target is not the design.",
    "If it counts from the target's grid, say so."};

void warn_of_design(const Summary& summary, Comparison& comparison) {
  for (const Diagnostic& failure : summary.verification.failures())
    comparison.warnings.push_back(kInspectedAgainstUnverified().then(failure));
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
    const Length worst = deviations_of(comparison.flanks[side].grid).worst();
    if (compensation.corrected_by != Observation::Kind::tester || comparison.limits.form.holds(worst))
      continue;
    comparison.warnings.push_back(kTesterLeftTheTarget(name_of(side)));
  }
}

void find_rolls_that_clear(const Summary& summary, Comparison& comparison) {
  if (!comparison.surface) return;
  for (ShortRoll& found : comparison.surface->short_rolls) {
    const SetupSheet& sheet = summary.sheet(comparison.member, found.side);
    if (!sheet.roll) continue;
    const auto [toe, heel] = sheet.roll->range;
    found.at_toe = found.way * (toe - heel) > 0;
    found.short_by = radians(std::abs((found.at_toe ? toe : heel) - found.stopped_at));
    found.clears_at = found.at_toe ? sheet.roll->cradle_at_toe : sheet.roll->cradle_at_heel;
    const Angle stopped =
        radians(summary.context(comparison.member).cradle_reading(sheet.printed, found.stopped_at));
    comparison.failures.push_back(kCradleStoppedShort(name_of(found.side), stopped,
                                                      in_degrees(found.short_by),
                                                      found.at_toe ? "toe" : "heel", found.clears_at));
  }
}

/// The thermal expansion of steel, per kelvin.
constexpr double kExpansion = 11.5e-6;

Length read_length_up_to(std::string_view typed, Units units, Length most,
                         const Message<Text, Length>& refusal) {
  const Length length = read_length(typed, units);
  if (length >= mm(0) && length <= most) return length;
  throw InputError(refusal(in_quotes(typed), most).in(units));
}

}  // namespace

Tolerances tolerances_with(const Job& job, Member member, const std::optional<Length>& form) {
  Tolerances tolerances = job.tolerances_of(member);
  if (form) tolerances.form = form;
  return tolerances;
}

void require_stage(const Job& job, Member member, const std::optional<Stage>& stage) {
  if (!stage && job.request.targets[member].heat_treatment.is_given())
    throw InputError(kPartStageNeeded(name_of(member)), "stage");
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

double read_temperature(std::string_view typed) {
  constexpr double kColdest = -10;
  constexpr double kHottest = 100;
  std::string text = lower_case(typed);
  for (const char* mark : {"°", "º", "degrees", "deg"}) text = replaced(text, mark, "");
  text = std::string(trimmed(text));
  const bool is_fahrenheit = text.ends_with('f');
  const bool has_unit = is_fahrenheit || text.ends_with('c');
  const double number = read_number(has_unit ? text.substr(0, text.size() - 1) : text);
  const double celsius = is_fahrenheit ? (number - 32) / 1.8 : number;
  if (!has_unit && number > 50 && number <= 212)
    throw InputError(kTemperatureScaleUnclear(in_quotes(typed), number));
  if (celsius < kColdest || celsius > kHottest)
    throw InputError(kTemperatureOutOfRange(in_quotes(typed), kColdest, kHottest));
  return celsius;
}

Length read_probe_radius(std::string_view typed, Units units) {
  return read_length_up_to(typed, units, mm(10), kProbeRadiusOutOfRange);
}

ScannerUncertainty read_uncertainty(std::string_view typed, Units units) {
  return {.rms = read_length_up_to(typed, units, mm(0.1), kScannerUncertaintyOutOfRange)};
}

Summary with_dials_as_set(Summary summary, const std::map<CutKind, Setup>& as_set) {
  for (const Member member : kMembers) {
    for (const SetupSheet* sheet : summary.finishing(member)) {
      if (!as_set.contains(sheet->cut)) continue;
      summary.replace(
          with_dials(summary.context(member), *sheet, Setup(sheet->printed).set(as_set.at(sheet->cut))));
    }
  }
  return summary;
}

Inspection inspect_scan(const Job& job, const std::function<Summary()>& summary_of_job,
                        const InspectionRequest& request, const Progress& progress) try {
  require_stage(job, request.member, request.stage);
  std::optional<Summary> summary;
  std::optional<FlankMap> map;
  Scan scan{.name = request.reading.name.empty() ? request.scan_path : request.reading.name};
  FileBytes file;
  std::vector<Vec3> sample;
  in_parallel(2, [&](std::size_t task) {
    if (task == 0) {
      map.emplace(summary.emplace(summary_of_job()).set[request.member]);
    } else if (!request.deviations) {
      file = measurement_file(request);
      scan = read_scan(file, {.name = scan.name, .columns = request.reading.columns}, progress);
      sample = shuffled_sample(scan, units_of_scan(scan, request.units));
    }
  });
  Inspection inspection{.summary = with_dials_as_set(std::move(summary).value(), request.as_set),
                        .scan = std::move(scan),
                        .file = file,
                        .stage = request.stage,
                        .temperature = request.temperature,
                        .as_set = request.as_set};
  const GearSet& set = inspection.summary.set;
  const FlankOffset target =
      inspection.summary.targets[request.member].at(request.stage.value_or(Stage::soft));
  const Tolerances tolerances = tolerances_with(job, request.member, request.tolerance);
  const std::optional<Length> own_form = job.tolerances_of(request.member).form;
  const CompareOptions options{
      {.mode = request.mode,
       .units = units_of_scan(inspection.scan, request.units),
       .mounting_distance = job.body(request.member).mounting_distance,
       .spray = request.spray,
       .job_units = job.request.units,
       .to_standard_size = 1 / (1 + kExpansion * (request.temperature - kStandardTemperature))},
      tolerances,
      target,
      job.tolerances_of(mate_of(request.member)),
      request.tolerance && (!own_form || std::abs(in_mm(*request.tolerance - *own_form)) > 1e-9),
      request.scanner.value_or(ScannerUncertainty())};
  if (request.deviations) {
    inspection.file = measurement_file(request);
    DeviationTable table = read_deviation_table(std::string(inspection.file.all()), inspection.scan.name,
                                                set.blank[request.member].teeth);
    if (request.deviations_from_target.value_or(false)) count_from_design(table, target);
    inspection.scan.format = ScanFormat::asc;
    inspection.scan.columns = table.columns;
    inspection.comparison = compare_deviations(table, set, map.value(), options);
    if (target.is_given() && !request.deviations_from_target)
      inspection.comparison.warnings.push_back(kDeviationsTakenFromDesign());
  } else {
    inspection.comparison = while_unchanged(file, [&] {
      const Length radius = take_off_ball(inspection.scan, map.value(), options, request.probe_radius);
      if (radius > mm(0)) sample.clear();  // the points have moved
      Comparison comparison =
          compare_scan(inspection.scan, set, map.value(), options, progress, std::move(sample));
      comparison.probe_radius = radius;
      return comparison;
    });
    find_rolls_that_clear(inspection.summary, inspection.comparison);
  }
  warn_of_design(inspection.summary, inspection.comparison);
  warn_of_tester(inspection.summary, inspection.comparison);
  inspection.comparison.failures = in_units(inspection.comparison.failures, job.request.units);
  inspection.comparison.warnings = in_units(inspection.comparison.warnings, job.request.units);
  return inspection;
} catch (const InputError&) {
  rethrow_in_units(job.request.units);
}

void write_deviation_cloud(const Inspection& inspection, const ByteSink& sink, const Progress& progress) {
  const FlankMap map(inspection.summary.set[inspection.comparison.member]);
  write_deviation_cloud(inspection.scan, map, inspection.comparison, sink, progress);
  inspection.file.require_unchanged();
}

}  // namespace cradle
