#include "scans/measurement/verdict.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "scans/measurement/defect_words.h"
#include "scans/measurement/part_warnings.h"

namespace cradle {
namespace {

using CheckKind = PartCheck::Kind;

/// Pitch and runout are of the whole turn. A scan may miss this share of the teeth.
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
      const DeviationGrid& grid = comparison_.flanks[side].grid;
      if (coverage_of(grid) > 0) worst = std::max(worst.value_or(mm(0)), size_of(worst_of(grid)));
      const auto outside = std::ranges::count_if(
          grid, [&](const GridNode& node) { return node.deviation && !limits_.form.holds(*node.deviation); });
      if (outside == 0) continue;
      comparison_.failures.push_back(fmt::format(
          "The {} flank is outside ±{:g} µm at {} of its {} nodes; the worst reads {} µm.", name_of(side),
          in_um(limits_.form.most), outside, kNodes, print_signed(in_um(worst_of(grid)), 1)));
    }
    add("form", "Form of the mean flank", CheckKind::either_way, limits_.form, worst,
        comparison_.is_measured(Side::concave) && comparison_.is_measured(Side::convex));
  }

  void tooth_form() {
    std::optional<Length> worst;
    for (const Side side : kSides) {
      std::vector<int> out;
      for (int tooth = 0; tooth < teeth_; ++tooth) {
        const DeviationGrid& grid = comparison_.flanks[side].teeth[tooth].grid;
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
      comparison_.failures.push_back(fmt::format("The {} flank of {} is outside ±{:g} µm.", name_of(side),
                                                 teeth_named(out), in_um(limits_.tooth_form.most)));
    }
    add("tooth_form", "Form of each tooth", CheckKind::either_way, limits_.tooth_form, worst,
        all_flanks_seen_);
  }

  /// It follows `tooth_form`, which finds whether every flank was seen.
  void whole_surface() {
    const std::optional<SurfaceFindings>& surface = comparison_.surface;
    const auto found = [&](Length SurfaceFindings::*which) {
      return surface ? std::optional((*surface).*which) : std::nullopt;
    };
    add("raised_metal", "Raised metal", CheckKind::size, limits_.patch, found(&SurfaceFindings::highest),
        all_flanks_seen_);
    add("missing_metal", "Missing metal", CheckKind::size, limits_.patch, found(&SurfaceFindings::deepest),
        all_flanks_seen_);
    add("tip_path", "Metal in the path of the mate's tip", CheckKind::size, {{mm(0), mm(0)}, true},
        surface ? surface->into_tip_path : std::nullopt, true);
    comparison_.checks.back().uncertainty = 0;  // a sound root is a whole clearance from that limit
    if (!surface) return;
    for (const Defect& defect : surface->defects)
      mark({defect.tooth}, std::string(name_in_words(defect.kind)));
    for (std::string& sentence : defect_sentences(comparison_))
      comparison_.failures.push_back(std::move(sentence));
  }

  void datums() {
    const std::optional<MisplacedDatum>& datum = comparison_.alignment.misplaced;
    if (!datum) return;
    const Units units = comparison_.options.job_units;
    const std::string off = print_with_unit(size_of(datum->off), units);
    add("datums", "Place of the datums", CheckKind::size, {{mm(0), datum->limit}, true}, size_of(datum->off),
        true);
    comparison_.failures.push_back(
        datum->kind == TurnedSurface::Kind::mounting_face
            ? fmt::format("The mounting face lies {} too far {} the teeth. Check the blank, and the job's "
                          "mounting_distance. "
                          "The rest is measured from the teeth, and not as the part would run.",
                          off, datum->off > mm(0) ? "from" : "toward")
            : fmt::format(
                  "The {} is {} off the axis of the teeth. Check the blank and the arbor. The rest is "
                  "measured from the teeth, and not as the part would run.",
                  name_of(datum->kind), off));
  }

  void broken_teeth() {
    const std::vector<int>& broken = comparison_.broken_teeth;
    if (broken.empty()) return;
    mark(broken, "broken");
    comparison_.checks.push_back({"broken_teeth", "Broken teeth", CheckKind::most_count, 0, 0, true, false,
                                  static_cast<double>(broken.size()), false});
    comparison_.failures.push_back(fmt::format("Part or all of {} is broken off.", teeth_named(broken)));
  }

  void thickness() {
    const Length error = comparison_.thickness_error;
    const PartLimit& limit = limits_.thickness;
    const auto found = comparison_.has_thickness ? std::optional(error) : std::nullopt;
    if (failed(add("thickness", "Thickness", CheckKind::range, limit, found,
                   comparison_.thickness_is_trusted() && !comparison_.alignment.misplaced))) {
      comparison_.failures.push_back(fmt::format("The teeth are {} too {}; the limits are {}.",
                                                 print(size_of(error)), error > mm(0) ? "thick" : "thin",
                                                 print_range(limit)));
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
    if (failed(add("tooth_thickness", "Thickest tooth", CheckKind::at_most, limits_.tooth_thickness, thickest,
                   whole))) {
      comparison_.failures.push_back(fmt::format(
          "The set may bind at {}: the thickest is {} too thick, and the limit is {}.", teeth_named(binding),
          print(thickest.value_or(mm(0))), print(limits_.tooth_thickness.most)));
    } else if (!out.empty() && limit.holds(error)) {
      comparison_.warnings.push_back(
          fmt::format("The mean thickness is within its limits, but that of {} is not.", teeth_named(out)));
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
    const auto is_seat = [](const TurnedSurface& surface) {
      return surface.kind < TurnedSurface::Kind::cylinder;
    };
    const bool whole =
        all_round && !alignment.misplaced &&
        (alignment.axis == Alignment::Axis::scan || std::ranges::any_of(alignment.surfaces, is_seat));
    add_size("single_pitch", "Single pitch", limits_.single_pitch,
             std::max(concave.single_pitch, convex.single_pitch), all_round, ", at " + teeth_named(out));
    add_size("cumulative_pitch", "Cumulative pitch", limits_.cumulative_pitch,
             std::max(concave.cumulative_pitch, convex.cumulative_pitch), whole);
    add_size("runout", "Runout", limits_.runout,
             comparison_.runout ? std::optional(comparison_.runout->cone) : std::nullopt, whole,
             ", square to the pitch cone");
  }

  void depths() {
    const Depths& depths = comparison_.depths;
    const Alignment::Place place = comparison_.alignment.place;
    const bool placed = place == Alignment::Place::mounting_face || place == Alignment::Place::scan;
    add_depth("root", "Root", limits_.root, {depths.root}, place != Alignment::Place::flanks);
    add_depth("fillet", "Fillets", limits_.fillet, {depths.fillets.concave, depths.fillets.convex},
              place != Alignment::Place::flanks);
    add_depth("face_cone", "Face cone", limits_.face_cone, {depths.face_cone}, placed);
    add_depth("whole_depth", "Whole depth", limits_.whole_depth, {depths.whole_depth_error}, true);
  }

  void coverage() {
    double least = 1;
    for (const Side side : kSides) {
      const double share = coverage_of(comparison_.flanks[side].grid);
      least = std::min(least, share);
      if (share > kLeastCoverage - 1e-9) continue;
      comparison_.failures.push_back(
          fmt::format("Only {:.0f} % of the {} flank's nodes have data, and {:.0f} % must. {}", 100 * share,
                      name_of(side), 100 * kLeastCoverage,
                      comparison_.source == Comparison::Source::scan ? "Scan it from more sides."
                                                                     : "Probe the whole grid."));
    }
    comparison_.checks.push_back({"coverage", "Nodes with data", CheckKind::least_share, kLeastCoverage, 1,
                                  true, false, least, least > kLeastCoverage - 1e-9});
  }

 private:
  static Length size_of(Length length) { return mm(std::abs(in_mm(length))); }
  static bool failed(const PartCheck& check) { return !check.passed.value_or(true); }
  [[nodiscard]] std::string print(Length length) const {
    return print_small(length, comparison_.options.job_units);
  }
  [[nodiscard]] std::string print_range(const PartLimit& limit) const {
    return fmt::format("{} to {}{}", print(limit.least), limit.most > mm(0) ? "+" : "", print(limit.most));
  }

  void mark(const std::vector<int>& teeth, const std::string& fault) {
    for (const int tooth : teeth) {
      std::vector<std::string>& faults = comparison_.tooth_faults[tooth];
      if (std::ranges::count(faults, fault) == 0) faults.push_back(fault);
    }
  }

  /// What is past the limit fails, however little was seen. To pass, the `whole` must have been measured.
  const PartCheck& add(const char* name, const char* label, CheckKind kind, const PartLimit& limit,
                       const std::optional<Length>& found, bool whole) {
    PartCheck check{name,          label, kind, in_mm(limit.least), in_mm(limit.most), limit.is_default,
                    limit.is_typed};
    if (found && (whole || !limit.holds(*found))) {
      check.found = in_mm(*found);
      check.passed = limit.holds(*found);
    }
    const std::map<std::string, Length>& own = comparison_.options.scanner.of_checks;
    if (comparison_.source == Comparison::Source::scan)
      check.uncertainty = in_mm(std::max(comparison_.uncertainty, own.contains(name) ? own.at(name) : mm(0)));
    if (!check.passed) comparison_.not_measured.push_back(lower_case(label));
    return comparison_.checks.emplace_back(std::move(check));
  }

  void add_size(const char* name, const char* label, const PartLimit& limit,
                const std::optional<Length>& found, bool whole, const std::string& where = "") {
    if (!failed(add(name, label, CheckKind::size, limit, found, whole))) return;
    comparison_.failures.push_back(fmt::format("{} is {}{}; the limit is {}.", label,
                                               print(found.value_or(mm(0))), where, print(limit.most)));
  }

  void add_depth(const char* name, const char* label, const std::optional<PartLimit>& limit,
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
    if (!failed(add(name, label, CheckKind::range, *limit, worst, whole))) return;
    comparison_.failures.push_back(fmt::format("{}: {} from the design; the limits are {}.", label,
                                               print(worst.value_or(mm(0))), print_range(*limit)));
  }

  Comparison& comparison_;
  const PartLimits& limits_;
  std::ptrdiff_t teeth_;
  bool all_flanks_seen_ = true;
};

std::string distance_from_job(const Blank& blank, const Comparison& comparison) {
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
  const Length thickness = mm(std::abs(in_mm(comparison.thickness_error)));
  const Units units = comparison.options.job_units;
  const auto sentence = [&](const char* what, Length found, Length most) {
    return fmt::format(
        "This is probably another job's part: its {} is {} from this job's, and a master's may be {} at "
        "most.",
        what, print_small(found, units), print_small(most, units));
  };
  if (rms > furthest_form_of_own_part(blank))
    return sentence("form, as an RMS,", rms, furthest_form_of_own_part(blank));
  return thickness > kFurthestThicknessOfOwnPart
             ? sentence("thickness", thickness, kFurthestThicknessOfOwnPart)
             : "";
}

}  // namespace

void judge_part(const Blank& blank, Comparison& comparison) {
  comparison.warnings.insert(comparison.warnings.end(), comparison.alignment.warnings.begin(),
                             comparison.alignment.warnings.end());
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
  if (comparison.passed() && !comparison.checks.front().passed) {
    comparison.failures.emplace_back(
        "One slot or tooth that is laid on its own flanks cannot show that they are right.");
  }
  comparison.too_far = distance_from_job(blank, comparison);
  for (std::string& warning : part_warnings(blank, comparison))
    comparison.warnings.push_back(std::move(warning));
}

std::string verdict_line(const Comparison& comparison) {
  std::vector<std::string> failed;
  std::vector<std::string> near;
  for (const PartCheck& check : comparison.checks) {
    if (!check.passed.value_or(true)) failed.push_back(lower_case(check.label));
    if (check.is_near_limit()) near.push_back(lower_case(check.label));
  }
  const auto listed = [](const char* heading, const std::vector<std::string>& checks) {
    return checks.empty() ? "" : fmt::format(" {}: {}.", heading, joined(checks, ", "));
  };
  const std::string verdict =
      !comparison.passed() ? "FAIL: " + (failed.empty() ? "no datum" : joined(failed, ", ")) + "."
      : comparison.not_measured.empty() ? "PASS. Every check was measured, and is within its limit."
                                        : "PASS on what was measured.";
  return verdict + listed("Nearer to its limit than the scanner's uncertainty", near) +
         listed("Not measured", comparison.not_measured);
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
