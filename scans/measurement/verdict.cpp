#include "scans/measurement/verdict.h"

#include <fmt/core.h>

#include "core/printing.h"
#include "core/text.h"
#include "scans/measurement/part_warnings.h"

namespace cradle {
namespace {

using CheckKind = PartCheck::Kind;

/// Pitch and runout are of the whole turn. A scan may miss this share of the teeth.
constexpr double kMostTeethMissed = 0.1;

std::string teeth_named(const std::vector<int>& teeth) {
  return (teeth.size() == 1 ? "tooth " : "teeth ") + tooth_numbers(teeth);
}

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
        !comparison_.alignment.is_slot_on_own_flanks());
  }

  void tooth_form() {
    std::optional<Length> worst;
    int unseen = 0;
    for (const Side side : kSides) {
      std::vector<int> out;
      for (int tooth = 0; tooth < teeth_; ++tooth) {
        const DeviationGrid& grid = comparison_.flanks[side].teeth[tooth].grid;
        unseen += coverage_of(grid) < 0.5 ? 1 : 0;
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
    const bool whole = unseen < 2 * teeth_;
    const PartCheck& check =
        add("tooth_form", "Form of each tooth", CheckKind::either_way, limits_.tooth_form, worst, whole);
    if (check.passed && unseen > 0)
      comparison_.not_measured.push_back(fmt::format("the form of {} of the {} flanks", unseen, 2 * teeth_));
  }

  void broken_teeth() {
    const std::vector<int>& broken = comparison_.broken_teeth;
    if (broken.empty()) return;
    mark(broken, "broken");
    comparison_.checks.push_back({"broken_teeth", "Broken teeth", CheckKind::most_count, 0, 0, true,
                                  static_cast<double>(broken.size()), false});
    comparison_.failures.push_back(fmt::format("Part or all of {} is broken off.", teeth_named(broken)));
  }

  void thickness() {
    const Length error = comparison_.thickness_error;
    const PartLimit& limit = limits_.thickness;
    const auto found = comparison_.has_thickness ? std::optional(error) : std::nullopt;
    if (failed(add("thickness", "Thickness", CheckKind::range, limit, found,
                   comparison_.thickness_is_trusted()))) {
      comparison_.failures.push_back(fmt::format("The teeth are {} too {}; the limits are {}.",
                                                 print(size_of(error)), error > mm(0) ? "thick" : "thin",
                                                 print_range(limit)));
    }
    std::vector<int> out;
    for (int tooth = 0; tooth < std::ssize(comparison_.tooth_thickness_errors); ++tooth) {
      const std::optional<Length>& own = comparison_.tooth_thickness_errors[tooth];
      if (own && !limit.holds(*own)) out.push_back(tooth);
    }
    mark(out, "thickness");
    if (!out.empty() && limit.holds(error)) {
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
    const bool whole = all_round && (alignment.axis == Alignment::Axis::scan ||
                                     std::ranges::any_of(alignment.surfaces, is_seat));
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
                                  true, least, least > kLeastCoverage - 1e-9});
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
    for (const int tooth : teeth) comparison_.tooth_faults[tooth].push_back(fault);
  }

  /// What is past the limit fails, however little was seen. To pass, the `whole` must have been measured.
  const PartCheck& add(const char* name, const char* label, CheckKind kind, const PartLimit& limit,
                       const std::optional<Length>& found, bool whole) {
    PartCheck check{name, label, kind, in_mm(limit.least), in_mm(limit.most), limit.is_default};
    if (found) check.found = in_mm(*found);
    if (found && (whole || !limit.holds(*found))) check.passed = limit.holds(*found);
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
};

}  // namespace

void judge_part(const Blank& blank, Comparison& comparison) {
  comparison.warnings.insert(comparison.warnings.end(), comparison.alignment.warnings.begin(),
                             comparison.alignment.warnings.end());
  PartJudge judge(comparison);
  judge.mean_form();
  judge.tooth_form();
  judge.broken_teeth();
  judge.thickness();
  judge.pitch_and_runout();
  judge.depths();
  judge.coverage();
  // A pass must vouch for the flanks at least.
  if (comparison.passed() && !comparison.checks.front().passed) {
    comparison.failures.emplace_back(
        "One slot or tooth that is laid on its own flanks cannot show that they are right.");
  }
  for (std::string& warning : part_warnings(blank, comparison))
    comparison.warnings.push_back(std::move(warning));
}

std::string verdict_line(const Comparison& comparison) {
  std::vector<std::string> failed;
  for (const PartCheck& check : comparison.checks) {
    if (!check.passed.value_or(true)) failed.push_back(lower_case(check.label));
  }
  const std::string unmeasured =
      comparison.not_measured.empty() ? "" : " Not measured: " + joined(comparison.not_measured, ", ") + ".";
  if (!comparison.passed())
    return "FAIL: " + (failed.empty() ? "no datum" : joined(failed, ", ")) + "." + unmeasured;
  return unmeasured.empty() ? "PASS. Every check was measured, and is within its limit."
                            : "PASS on what was measured." + unmeasured;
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
