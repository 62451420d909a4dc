#include "scans/measurement/part_warnings.h"

#include <fmt/core.h>

namespace cradle {
namespace {

/// Less than any scanner, and any measuring machine, gives.
constexpr Length kLeastScanScatter = mm(0.5 * kMicron);
constexpr Length kLeastProbeScatter = mm(0.15 * kMicron);

std::optional<std::string> warning_about_scatter(const Comparison& comparison) {
  const Length scatter = std::max(comparison.flanks.concave.scatter, comparison.flanks.convex.scatter);
  const bool scanned = comparison.source == Comparison::Source::scan;
  if (comparison.source == Comparison::Source::deviations ||
      scatter >= (scanned ? kLeastScanScatter : kLeastProbeScatter)) {
    return std::nullopt;
  }
  return fmt::format(
      "The points have no scatter ({:.2f} µm), which no {} gives. See that this is a measured part, and not "
      "a "
      "model or the nominal values.",
      in_um(scatter), scanned ? "scanner" : "measuring machine");
}

void warn_of_points(const Comparison& comparison, std::vector<std::string>& warnings) {
  for (const Side side : kSides) {
    const FlankErrors& flank = comparison.flanks[side];
    if (10 * flank.strays <= flank.points) continue;
    warnings.push_back(fmt::format(
        "{:.0f} % of the points over the {} flank were left out as strays. Look for damage, dirt or glare.",
        100.0 * flank.strays / (flank.strays + flank.points), name_of(side)));
  }
  const Length scatter = std::max(comparison.flanks.concave.scatter, comparison.flanks.convex.scatter);
  if (scatter > std::max(0.75 * comparison.limits.form.most, mm(0.012))) {
    warnings.push_back(
        fmt::format("The points scatter by {:.0f} µm, beside a tolerance of ±{:g} µm. Look for a rough cut, "
                    "glare, or two surfaces in the one file.",
                    in_um(scatter), in_um(comparison.limits.form.most)));
  }
  if (const auto doubt = warning_about_scatter(comparison)) warnings.push_back(*doubt);
}

void warn_of_depths(const Blank& blank, const Comparison& comparison, std::vector<std::string>& warnings) {
  const auto print = [&](Length length) {
    return print_small(mm(std::abs(in_mm(length))), comparison.options.job_units);
  };
  const auto warn = [&](const std::string& what, const std::optional<AlongFace>& line, bool judged,
                        const char* if_high, const char* if_low) {
    if (judged || !line || std::abs(in_mm(line->worst())) < in_mm(blank.clearance) / 4) return;
    warnings.push_back(fmt::format("The {} is up to {} {}, with a clearance of {}.", what,
                                   print(line->worst()), line->worst() > mm(0) ? if_high : if_low,
                                   print(blank.clearance)));
  };
  const Depths& depths = comparison.depths;
  warn("root", depths.root, comparison.limits.root.has_value(), "too shallow", "too deep");
  for (const Side side : kSides) {
    warn(fmt::format("{} fillet", name_of(side)), depths.fillets[side], comparison.limits.fillet.has_value(),
         "too full", "too hollow");
  }
  warn("face cone", depths.face_cone, comparison.limits.face_cone.has_value(), "too high", "too low");
}

}  // namespace

std::vector<std::string> part_warnings(const Blank& blank, const Comparison& comparison) {
  std::vector<std::string> warnings;
  if (const auto doubt = warning_about_form_tolerance(comparison.limits, blank, comparison.options.job_units))
    warnings.push_back(*doubt);
  warn_of_points(comparison, warnings);
  warn_of_depths(blank, comparison, warnings);
  if (comparison.view_step > mm(0)) {
    warnings.push_back(fmt::format(
        "The scan has a step of {:.0f} µm, as where two views do not agree, so its uncertainty is taken as "
        "{:.0f} µm. "
        "Join the views again, or scan again. If the step can be felt on the part, look at the blades.",
        in_um(comparison.view_step), in_um(comparison.uncertainty)));
  }
  const auto teeth = std::ssize(comparison.flanks.concave.teeth);
  if (comparison.alignment.one_slot && comparison.teeth_seen() <= 1) {
    warnings.push_back(fmt::format("One {} was measured, and stands for them all.",
                                   comparison.teeth_seen() == 0 ? "slot" : "tooth"));
  } else if (comparison.source != Comparison::Source::deviations && comparison.teeth_seen() < teeth) {
    warnings.push_back(fmt::format("{} of the {} teeth were measured, and the rest may be worse.",
                                   comparison.teeth_seen(), teeth));
  }
  return warnings;
}

}  // namespace cradle
