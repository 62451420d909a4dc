#include "scans/measurement/verdict.h"

#include <fmt/core.h>

#include "core/text.h"
#include "scans/measurement/defect_words.h"
#include "scans/measurement/part_warnings.h"

namespace cradle {
namespace {

const Message<Text, FineLength, Count, Count, FineLength> kMeanFlankOutOfTolerance{
    "mean-flank-out-of-tolerance", "The {} flank is outside ±{} at {} of its {} nodes; the worst reads {}."};
const Message<Text, Text, FineLength> kToothFlankOutOfTolerance{"tooth-flank-out-of-tolerance",
                                                                "The {} flank of {} is outside ±{}."};
const Message<Length, Text> kMountingFaceOutOfPlace{"mounting-face-out-of-place",
                                                    "The mounting face lies {} too {} the teeth.",
                                                    "Check the blank, and the job's `mounting_distance`."};
const Message<Text, Length> kSeatOffAxisOfTeeth{
    "seat-off-axis-of-teeth", "The {} is {} off the axis of the teeth.", "Check the blank and the arbor."};
const Message<> kPartMeasuredFromTeeth{
    "part-measured-from-teeth",
    "The other checks are measured from the teeth, and not as the part would run."};
const Message<Text> kTeethBrokenOff{"teeth-broken-off", "Part or all of {} is broken off."};
const Message<FineLength, Text, FineLength, FineLength> kThicknessOutOfTolerance{
    "thickness-out-of-tolerance", "The teeth are {} too {}; the limits are {} to {}."};
const Message<Text, FineLength, FineLength> kThickToothMayBind{
    "thick-tooth-may-bind", "The set may bind at {}: the thickest is {} too thick, and the limit is {}."};
const Message<Text> kToothThicknessOutOfTolerance{
    "tooth-thickness-out-of-tolerance", "The mean thickness is within its limits, but that of {} is not."};
const Message<FineLength, Text, FineLength> kSinglePitchOutOfTolerance{
    "single-pitch-out-of-tolerance", "Single pitch is {}, at {}; the limit is {}."};
const Message<FineLength, FineLength> kCumulativePitchOutOfTolerance{
    "cumulative-pitch-out-of-tolerance", "Cumulative pitch is {}; the limit is {}."};
const Message<FineLength, FineLength> kRunoutOutOfTolerance{
    "runout-out-of-tolerance", "Runout is {}, square to the pitch cone; the limit is {}."};
const Message<FineLength, FineLength, FineLength> kDepthOutOfTolerance{
    "depth-out-of-tolerance", "{} from the design; the limits are {} to {}."};
const Message<double, Text, double> kTooFewNodesScanned{
    "too-few-nodes-scanned", "Only {:.0f} % of the {} flank's nodes have data, and a pass needs {:.0f} %.",
    "Scan it from more sides."};
const Message<double, Text, double> kTooFewNodesProbed{
    "too-few-nodes-probed", "Only {:.0f} % of the {} flank's nodes have data, and a pass needs {:.0f} %.",
    "Probe the whole grid."};
const Message<> kOneSlotHasNoDatum{
    "one-slot-has-no-datum",
    "One slot or tooth with no datum is aligned on its own flanks, so it cannot show that they are right."};
const Message<FineLength, FineLength> kFormOfAnotherJob{
    "form-of-another-job",
    "This is probably another job's part: its form is {} RMS from this job's, and even a master's may differ "
    "by only {}."};
const Message<FineLength, FineLength> kThicknessOfAnotherJob{
    "thickness-of-another-job",
    "This is probably another job's part: its thickness is {} from this job's, and even a master's may "
    "differ by only {}."};

/// Pitch and runout need the whole turn, but a scan may miss this share of the teeth.
constexpr double kMostTeethMissed = 0.1;

class PartJudge {
 public:
  explicit PartJudge(Comparison& comparison)
      : comparison_(comparison),
        limits_(comparison.limits),
        teeth_(std::ssize(comparison.flanks.concave.teeth)) {
    comparison.tooth_faults.resize(teeth_);
  }

  void mean_form() {
    std::optional<Length> worst;
    for (const Side side : kSides) {
      const InspectedGrid& grid = comparison_.flanks[side].grid;
      if (coverage_of(grid) > 0)
        worst = std::max(worst.value_or(mm(0)), size_of(deviations_of(grid).worst()));
      const auto outside = std::ranges::count_if(
          grid, [&](const GridNode& node) { return node.deviation && !limits_.form.holds(*node.deviation); });
      if (outside == 0) continue;
      fail(kMeanFlankOutOfTolerance(name_of(side), limits_.form.most, outside, kNodes,
                                    with_sign(deviations_of(grid).worst())));
    }
    add(PartCheckKind::form, limits_.form, worst,
        comparison_.is_measured(Side::concave) && comparison_.is_measured(Side::convex));
  }

  void tooth_form() {
    std::optional<Length> worst;
    for (const Side side : kSides) {
      std::vector<int> out;
      for (int tooth = 0; tooth < teeth_; ++tooth) {
        const InspectedGrid& grid = comparison_.flanks[side].teeth[tooth].grid;
        all_flanks_seen_ = all_flanks_seen_ && coverage_of(grid) >= 0.5;
        Length beyond;
        for (const GridNode& node : grid) {
          if (node.deviation) beyond = std::max(beyond, size_of(*node.deviation) - node.uncertainty);
        }
        if (coverage_of(grid) > 0) worst = std::max(worst.value_or(mm(0)), beyond);
        if (!limits_.tooth_form.holds(beyond)) out.push_back(tooth);
      }
      if (out.empty()) continue;
      mark(out, fmt::format("{} form", name_of(side)));
      fail(kToothFlankOutOfTolerance(name_of(side), teeth_named(out), limits_.tooth_form.most));
    }
    add(PartCheckKind::tooth_form, limits_.tooth_form, worst, all_flanks_seen_);
  }

  /// This must be called after `tooth_form`, which finds whether every flank was seen.
  void whole_surface() {
    const std::optional<SurfaceFindings>& surface = comparison_.surface;
    const auto found = [&](Length SurfaceFindings::*which) {
      return surface ? std::optional((*surface).*which) : std::nullopt;
    };
    add(PartCheckKind::raised_metal, limits_.patch, found(&SurfaceFindings::highest), all_flanks_seen_);
    add(PartCheckKind::missing_metal, limits_.patch, found(&SurfaceFindings::deepest), all_flanks_seen_);
    add(PartCheckKind::tip_path, {{mm(0), mm(0)}, true}, surface ? surface->into_tip_path : std::nullopt,
        true);
    comparison_.checks.back().uncertainty = 0;  // a sound root is a whole clearance from that limit
    if (!surface) return;
    for (const Defect& defect : surface->defects)
      mark({defect.tooth}, std::string(name_in_words(defect.kind)));
    append(comparison_.failures, defect_sentences(comparison_));
  }

  void datums() {
    const std::optional<MisplacedDatum>& datum = comparison_.alignment.misplaced;
    if (!datum) return;
    const Length off = size_of(datum->off);
    add(PartCheckKind::datums, {{mm(0), datum->limit}, true}, off, true);
    const Diagnostic misplaced =
        datum->kind == TurnedSurface::Kind::mounting_face
            ? kMountingFaceOutOfPlace(off, datum->off > mm(0) ? "far from" : "close to")
            : kSeatOffAxisOfTeeth(name_of(datum->kind), off);
    fail(misplaced.then(kPartMeasuredFromTeeth()));
  }

  void broken_teeth() {
    const std::vector<int>& broken = comparison_.broken_teeth;
    if (broken.empty()) return;
    mark(broken, "broken");
    comparison_.checks.push_back({.kind = PartCheckKind::broken_teeth,
                                  .is_default = true,
                                  .found = static_cast<double>(broken.size()),
                                  .passed = false});
    fail(kTeethBrokenOff(teeth_named(broken)));
  }

  void thickness() {
    const Length error = comparison_.thickness_error;
    const PartLimit& limit = limits_.thickness;
    const auto found = comparison_.has_thickness ? std::optional(error) : std::nullopt;
    const bool is_from_datum = comparison_.thickness_is_trusted() && !comparison_.alignment.misplaced;
    if (add(PartCheckKind::thickness, limit, found, is_from_datum).failed()) {
      fail(kThicknessOutOfTolerance(size_of(error), error > mm(0) ? "thick" : "thin", limit.least,
                                    with_sign(limit.most)));
    }
    std::vector<int> out;
    std::vector<int> binding;
    std::optional<Length> thickest;
    const std::vector<std::optional<Length>>& errors = comparison_.tooth_thickness_errors;
    // Teeth that place the part themselves still show how they differ from each other.
    const Length hidden = comparison_.thickness_is_trusted() ? mm(0) : error;
    for (int tooth = 0; tooth < std::ssize(errors); ++tooth) {
      const std::optional<Length>& own = errors[tooth];
      if (!own) continue;
      if (!limit.holds(*own - hidden)) out.push_back(tooth);
      if (!limits_.tooth_thickness.holds(*own - hidden)) binding.push_back(tooth);
      thickest = std::max(thickest, std::optional<Length>(*own - hidden));
    }
    mark(out, "thickness");
    const bool whole =
        comparison_.thickness_is_trusted() && std::ranges::all_of(errors, &std::optional<Length>::has_value);
    if (add(PartCheckKind::tooth_thickness, limits_.tooth_thickness, thickest, whole).failed()) {
      fail(kThickToothMayBind(teeth_named(binding), thickest.value_or(mm(0)), limits_.tooth_thickness.most));
    } else if (!out.empty() && limit.holds(error)) {
      comparison_.warnings.push_back(kToothThicknessOutOfTolerance(teeth_named(out)));
    }
  }

  void pitch_and_runout() {
    const FlankErrors& concave = comparison_.flanks.concave;
    const FlankErrors& convex = comparison_.flanks.convex;
    std::vector<int> out;
    int missed = 0;
    for (int tooth = 0; tooth < teeth_; ++tooth) {
      const auto step = [&](const FlankErrors& flank) {
        return size_of(flank.teeth[tooth].pitch_error.value_or(mm(0)));
      };
      if (!limits_.single_pitch.holds(std::max(step(concave), step(convex)))) out.push_back(tooth);
      missed += concave.teeth[tooth].excess && convex.teeth[tooth].excess ? 0 : 1;
    }
    mark(out, "pitch");
    const bool all_round = missed <= kMostTeethMissed * teeth_;
    // An axis that is taken from the teeth hides their eccentricity, and the part runs on no other cylinder.
    const Alignment& alignment = comparison_.alignment;
    const bool whole = all_round && !alignment.misplaced &&
                       (alignment.axis == Alignment::Axis::scan ||
                        std::ranges::any_of(alignment.surfaces, &TurnedSurface::is_seat));
    const std::optional<Length> single = std::max(concave.single_pitch, convex.single_pitch);
    if (add(PartCheckKind::single_pitch, limits_.single_pitch, single, all_round).failed())
      fail(kSinglePitchOutOfTolerance(single.value_or(mm(0)), teeth_named(out), limits_.single_pitch.most));
    const std::optional<Length> cumulative = std::max(concave.cumulative_pitch, convex.cumulative_pitch);
    if (add(PartCheckKind::cumulative_pitch, limits_.cumulative_pitch, cumulative, whole).failed())
      fail(kCumulativePitchOutOfTolerance(cumulative.value_or(mm(0)), limits_.cumulative_pitch.most));
    const auto runout = comparison_.runout ? std::optional(comparison_.runout->cone) : std::nullopt;
    if (add(PartCheckKind::runout, limits_.runout, runout, whole).failed())
      fail(kRunoutOutOfTolerance(runout.value_or(mm(0)), limits_.runout.most));
  }

  void depths() {
    const Depths& depths = comparison_.depths;
    const Alignment::Place place = comparison_.alignment.place;
    const bool placed = place == Alignment::Place::mounting_face || place == Alignment::Place::scan;
    add_depth(PartCheckKind::root, limits_.root, {depths.root}, place != Alignment::Place::flanks);
    add_depth(PartCheckKind::fillet, limits_.fillet, {depths.fillets.concave, depths.fillets.convex},
              place != Alignment::Place::flanks);
    add_depth(PartCheckKind::face_cone, limits_.face_cone, {depths.face_cone}, placed);
    add_depth(PartCheckKind::whole_depth, limits_.whole_depth, {depths.whole_depth_error}, true);
  }

  void coverage() {
    double least = 1;
    for (const Side side : kSides) {
      const double share = coverage_of(comparison_.flanks[side].grid);
      least = std::min(least, share);
      if (share > kLeastCoverage - 1e-9) continue;
      const auto& message =
          comparison_.source == Comparison::Source::scan ? kTooFewNodesScanned : kTooFewNodesProbed;
      fail(message(100 * share, name_of(side), 100 * kLeastCoverage));
    }
    comparison_.checks.push_back({.kind = PartCheckKind::coverage,
                                  .least = kLeastCoverage,
                                  .most = 1,
                                  .is_default = true,
                                  .found = least,
                                  .passed = least > kLeastCoverage - 1e-9});
  }

 private:
  static Length size_of(Length length) { return mm(std::abs(in_mm(length))); }
  static FineLength with_sign(Length length) { return {length, true}; }

  void fail(const Diagnostic& reason) { comparison_.failures.push_back(reason); }

  void mark(const std::vector<int>& teeth, const std::string& fault) {
    for (const int tooth : teeth) {
      std::vector<std::string>& faults = comparison_.tooth_faults[tooth];
      if (std::ranges::count(faults, fault) == 0) faults.push_back(fault);
    }
  }

  /// Adds a check. A value that is past the limit fails, however little of the part was seen. A value within
  /// it passes only if the `whole` was measured.
  const PartCheck& add(PartCheckKind kind, const PartLimit& limit, const std::optional<Length>& found,
                       bool whole) {
    PartCheck check{kind, in_mm(limit.least), in_mm(limit.most), limit.is_default, limit.is_typed};
    if (found && (whole || !limit.holds(*found))) {
      check.found = in_mm(*found);
      check.passed = limit.holds(*found);
    }
    const std::map<PartCheckKind, Length>& own = comparison_.options.scanner.of_checks;
    if (comparison_.source == Comparison::Source::scan)
      check.uncertainty = in_mm(std::max(comparison_.uncertainty, own.contains(kind) ? own.at(kind) : mm(0)));
    return comparison_.checks.emplace_back(check);
  }

  void add_depth(PartCheckKind kind, const std::optional<PartLimit>& limit,
                 const std::vector<std::optional<AlongFace>>& lines, bool whole) {
    if (!limit) return;
    const Length middle = (limit->least + limit->most) / 2.0;
    std::optional<Length> worst;
    for (const std::optional<AlongFace>& line : lines) {
      whole = whole && line;
      if (!line) continue;
      for (const Length& end : {line->toe, line->heel}) {
        if (!worst || size_of(end - middle) > size_of(*worst - middle)) worst = end;
      }
    }
    if (!add(kind, *limit, worst, whole).failed()) return;
    fail(kDepthOutOfTolerance(worst.value_or(mm(0)), limit->least, with_sign(limit->most))
             .under(info_of(kind).title));
  }

  Comparison& comparison_;
  const PartLimits& limits_;
  std::ptrdiff_t teeth_;
  bool all_flanks_seen_ = true;
};

Diagnostic distance_from_job(const Blank& blank, const Comparison& comparison) {
  double squares = 0;
  double nodes = 0;
  for (const Side side : kSides) {
    for (const GridNode& node : comparison.flanks[side].grid) {
      if (!node.deviation || node.is_on_defect) continue;
      squares += square(in_mm(*node.deviation));
      ++nodes;
    }
  }
  const Length rms = mm(std::sqrt(squares / std::max(nodes, 1.0)));
  const std::optional<TooFarFromDesign> too_far = too_far_from_design(blank, rms, comparison.thickness_error);
  if (!too_far) return {};
  return (too_far->is_thickness ? kThicknessOfAnotherJob : kFormOfAnotherJob)(too_far->found, too_far->most);
}

}  // namespace

void judge_part(const Blank& blank, Comparison& comparison) {
  append(comparison.warnings, comparison.alignment.warnings);
  PartJudge judge(comparison);
  judge.mean_form();
  judge.tooth_form();
  judge.whole_surface();
  judge.broken_teeth();
  judge.thickness();
  judge.pitch_and_runout();
  judge.datums();
  judge.depths();
  judge.coverage();
  // A pass must vouch for the flanks at least.
  if (comparison.passed() && !comparison.is_measured(PartCheckKind::form))
    comparison.failures.push_back(kOneSlotHasNoDatum());
  append(comparison.warnings, part_warnings(blank, comparison));

  const Units units = comparison.options.job_units;
  comparison.too_far = distance_from_job(blank, comparison).in(units);
  comparison.failures = in_units(std::move(comparison.failures), units);
  comparison.warnings = in_units(std::move(comparison.warnings), units);
}

std::string verdict_line(const Comparison& comparison) {
  std::vector<std::string> failed;
  std::vector<std::string> near;
  for (const PartCheck& check : comparison.checks) {
    if (check.failed()) failed.push_back(lower_case(check.info().title));
    if (check.is_near_limit()) near.push_back(lower_case(check.info().title));
  }
  const auto headed = [](const char* heading, const std::vector<std::string>& checks) {
    return checks.empty() ? "" : fmt::format(" {}: {}.", heading, joined(checks, ", "));
  };
  const std::vector<std::string> not_measured = comparison.not_measured();
  const std::string verdict =
      !comparison.passed()   ? "FAIL: " + (failed.empty() ? "no datum" : joined(failed, ", ")) + "."
      : not_measured.empty() ? "PASS. Every check was measured, and is within its limit."
                             : "PASS on what was measured.";
  return verdict + headed("Nearer to its limit than the scanner's uncertainty", near) +
         headed("Not measured", not_measured);
}

std::string teeth_named(const std::vector<int>& teeth) {
  return (teeth.size() == 1 ? "tooth " : "teeth ") + tooth_numbers(teeth);
}

std::string tooth_numbers(const std::vector<int>& teeth) {
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < teeth.size(); first = ++last) {
    while (last + 1 < teeth.size() && teeth[last + 1] == teeth[last] + 1) ++last;
    runs.push_back(first == last ? std::to_string(teeth[first] + 1)
                                 : fmt::format("{}{}{}", teeth[first] + 1, last == first + 1 ? ", " : " to ",
                                               teeth[last] + 1));
  }
  return joined(runs, ", ");
}

}  // namespace cradle
