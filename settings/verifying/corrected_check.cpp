#include "settings/verifying/corrected_check.h"

#include <fmt/core.h>

#include "core/error.h"
#include "core/text.h"
#include "settings/correcting/corrective_move.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/pinion_setup.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

/// How far the dials may be from their record: the RMS of the flank, then the depth and the thickness.
constexpr double kFlankPastRecord = 1 * kMicron;
constexpr double kSlotPastRecord = 0.015;
/// Corrections that leave more than this RMS are verified with a warning.
constexpr double kMostLeftUnsaid = 6 * kMicron;
constexpr double kMostLeftOfTarget = 3 * kMicron;
/// A design whose root is near its limit still leaves this much for a correction.
constexpr double kRootPastDesign = 0.03;
/// The cradle angle of a generated cut only says where the roll starts, so no correction needs it.
constexpr double kMostCradleChange = 1 * kDegree;

constexpr std::string_view kMendByHand = "Check the digits, signs and direction words in";

/// The most that dials with no record may move the flank. A slipped degree or millimetre moves it further.
Length most_unrecorded_change(const Blank& blank) {
  return std::max(mm(50 * kMicron), 0.01 * blank.mean_normal_module);
}

void warn_of_what_is_left(const SetupSheet& sheet, Units units, std::vector<Warning>& warnings) {
  const SetupRequest& given = sheet.given;
  const std::optional<MachineRecord> record = given.compensation.record;
  if (!record) return;
  if (sheet.target.is_given() && in_mm(record->left) > kMostLeftOfTarget) {
    warnings.push_back({fmt::format("The dials of {} come no nearer its target than {:.0f} µm RMS.",
                                    sheet.table, in_um(record->left)),
                        sheet.table});
  } else if (given.is_corrected() && in_mm(record->left) > kMostLeftUnsaid) {
    warnings.push_back(
        {fmt::format(
             "The corrections of {} do not mend all that was measured: about {:.0f} µm RMS of form is left.",
             sheet.table, in_um(record->left)),
         sheet.table});
  }
  if (const std::optional<Length> left = given.compensation.thickness_left; left && sheet.cuts_both()) {
    warnings.push_back(
        {fmt::format("The dials of {} leave the teeth {} too {}, which no feed mends without spoiling the "
                     "depth or the flanks. "
                     "Use a point width about that much {}.",
                     sheet.table, print_fine(mm(std::abs(in_mm(*left))), units),
                     *left > mm(0) ? "thick" : "thin", *left > mm(0) ? "wider" : "narrower"),
         sheet.table});
  }
}

class CorrectedReview {
 public:
  CorrectedReview(const Summary& summary, const SetupSheet& sheet)
      : summary_(summary),
        sheet_(sheet),
        record_(sheet.given.compensation.record),
        context_(summary.context(sheet.member)),
        printed_(as_printed(context_, sheet)) {}

  [[nodiscard]] const Setup& printed() const { return printed_; }

  [[nodiscard]] Check flank(CutDifference cut, std::size_t lacking_by_design) const {
    Check check{"Corrected flank, " + replaced(sheet_.table, ".", " ")};
    const bool whole = nodes_lacking(cut.form) <= lacking_by_design + kMostNodesLost;
    if (record_) cut += {record_->adds};
    const Length found = record_ ? form_rms(cut.form) : worst_flank_rms(cut.form);
    const Length allowed = record_ ? mm(std::hypot(in_mm(record_->left), kFlankPastRecord))
                                   : most_unrecorded_change(context_.blank);
    check.passed = whole && found <= allowed;
    check.detail = fmt::format(
        fmt::runtime(
            !record_ ? "{:.1f} µm RMS from the design's on a true machine; {:.0f} µm allowed. The job keeps "
                       "no measurement, so whether this suits the machine was not checked."
            : sheet_.given.is_corrected() ? "On the machine as last measured or tested, {:.1f} µm RMS from "
                                            "the flank wanted; {:.1f} µm allowed."
            : sheet_.given.compensation.for_machine != Setup()
                ? "On the machine as other jobs have shown it, {:.1f} µm RMS from the "
                  "flank wanted; {:.1f} µm allowed."
            : in_mm(form_rms(record_->adds)) > 0
                ? "On the machine that it was found to suit, {:.1f} µm RMS from the target; {:.1f} µm "
                  "allowed."
                : "On a true machine, {:.1f} µm RMS from the target; {:.1f} µm allowed."),
        in_um(found), in_um(allowed));
    if (!whole) check.detail += " Undercut takes part of the flank.";
    if (!check.passed) check.detail += advice();
    return check;
  }

  [[nodiscard]] Check slot(const CutDifference& cut) const {
    const CutMember member = cut_as_printed();
    std::vector<std::string> faults;
    review_depth(cut, member, faults);
    review_widths(cut, member, faults);
    if (printed_.is_generated() && sheet_.given.compensation.corrected.has(printed_.cradle())) {
      const double designed = as_set(context_, sheet_).value(printed_.cradle());
      const double change = std::abs(wrap_signed(printed_.value(printed_.cradle()) - designed));
      if (change > kMostCradleChange) {
        faults.push_back(
            fmt::format("The cradle angle is {} from the design's, which only moves the roll off "
                        "the tooth.",
                        print_angle(radians(change))));
      }
    }
    const std::string name = "Corrected depth and slot, " + replaced(sheet_.table, ".", " ");
    if (!faults.empty()) return {name, false, joined(faults, " ") + advice()};
    return {name, true,
            fmt::format("On the dials themselves the root is {} the design's; least slot width {}.",
                        std::abs(cut.depth()) < kSlotPastRecord ? "at" : deeper(cut.depth()) + " than",
                        shown(in_mm(narrowest_slot(member))))};
  }

  [[nodiscard]] std::string advice() const {
    if (!sheet_.given.is_corrected())
      return fmt::format(" Remove the table {}.made_of, and the dials are calculated again.", sheet_.table);
    return fmt::format(" {} {}.corrected. {}", kMendByHand, sheet_.table,
                       record_ ? "If a change by hand is meant, remove measured_um there."
                               : "If they are meant, measure a part cut with them and correct from that.");
  }

 private:
  [[nodiscard]] std::string shown(double length) const { return print_with_unit(mm(length), summary_.units); }
  [[nodiscard]] std::string deeper(double change) const {
    return fmt::format("{} {}", shown(std::abs(change)), change > 0 ? "shallower" : "deeper");
  }

  /// A pinion's other flank is the design's, since its own set-up has a check of its own.
  [[nodiscard]] CutMember cut_as_printed() const {
    const CutMember& design = summary_.set[sheet_.member];
    BySide<Cut> cuts = design.cuts();
    for (const Side side : sheet_.sides) cuts[side] = context_.dials.cut(printed_, side);
    return cut_member(context_.blank, sheet_.member, cuts, design.thickness());
  }

  void review_depth(const CutDifference& cut, const CutMember& member,
                    std::vector<std::string>& faults) const {
    const double clearance = in_mm(context_.blank.clearance);
    if (record_ && std::abs(cut.depth() - in_mm(record_->depth)) > kSlotPastRecord) {
      faults.push_back(fmt::format("The root is {} than the correction made it.",
                                   deeper(cut.depth() - in_mm(record_->depth))));
    } else if (record_ || sheet_.cuts_both()) {
      const double allowed = record_ ? 2 * clearance : clearance / 2;
      if (std::abs(cut.depth()) > allowed)
        faults.push_back(fmt::format("The root is {} than the design's; {} allowed.", deeper(cut.depth()),
                                     shown(allowed)));
    } else {
      const Side side = sheet_.sides.front();
      const double root = worst_pinion_root(member.flanks[side], member.face);
      const double designed = worst_pinion_root(summary_.set.pinion.flanks[side], member.face);
      const double allowed = std::max(in_mm(context_.limits.most_pinion_root(context_.blank)),
                                      std::abs(designed) + kRootPastDesign);
      if (std::abs(root) > allowed) {
        faults.push_back(fmt::format("The root is up to {} {} the root cone; {} allowed.",
                                     shown(std::abs(root)), root < 0 ? "below" : "above", shown(allowed)));
      }
    }
    // With no record, nothing shows that the machine cuts deeper than these dials say.
    for (const Side side : sheet_.sides) {
      const double highest = highest_root(member.flanks[side], member.face);
      if (record_ || !faults.empty() || highest <= in_mm(context_.limits.highest_root(context_.blank)))
        continue;
      faults.push_back(fmt::format("The root leaves {} of the clearance of {}.", shown(clearance - highest),
                                   shown(clearance)));
    }
    // Each of several corrections may have tilted it.
    const double most_tilt = (record_ ? 2 : 1) * in_mm(most_root_tilt(context_));
    if (cut.root_tilt() > most_tilt) {
      faults.push_back(fmt::format("The root is tilted by {} at an end; {} allowed.", shown(cut.root_tilt()),
                                   shown(most_tilt)));
    }
  }

  void review_widths(const CutDifference& cut, const CutMember& member,
                     std::vector<std::string>& faults) const {
    const double thicker = cut.thickness - (record_ ? in_mm(record_->thickness) : 0);
    const double allowed = record_ ? kSlotPastRecord : in_mm(context_.blank.backlash);
    if (std::abs(thicker) > std::max(allowed, kSlotPastRecord)) {
      faults.push_back(fmt::format(
          "The teeth are {} {} than {}.", shown(std::abs(thicker)), thicker > 0 ? "thicker" : "thinner",
          record_ ? "the correction made them" : "the design's, which is more than the backlash"));
    }
    const ToothWidths widths = measure_widths(member);
    const auto positive = [](Length width) { return in_mm(width) > 0; };
    if (!std::ranges::all_of(widths.slot_width, positive))
      faults.emplace_back("The slot closes above the root.");
    if (!std::ranges::all_of(widths.top_land, positive)) faults.emplace_back("The teeth are pointed.");
    // One edge radius alone may take the whole width of the slot, but no more.
    const Length fitting =
        2.0 * edge_radius_for_slot(narrowest_slot(member), member.flanks.concave.cut().blade.blade_angle,
                                   member.flanks.convex.cut().blade.blade_angle);
    if (sheet_.given.compensation.corrected.has(Setting::edge_radius) &&
        printed_.length(Setting::edge_radius) > fitting)
      faults.push_back(fmt::format("The slot takes an edge radius of {} at most.", shown(in_mm(fitting))));
  }

  const Summary& summary_;
  const SetupSheet& sheet_;
  std::optional<MachineRecord> record_;
  MachineContext context_;
  Setup printed_;
};

}  // namespace

std::vector<Check> check_corrected(const Summary& summary, const SetupSheet& sheet,
                                   std::vector<Warning>& warnings) {
  warn_of_what_is_left(sheet, summary.units, warnings);
  const CorrectedReview review(summary, sheet);
  try {
    const DesignCut design(summary, sheet);
    if (const auto cut = design.difference(review.printed()))
      return {review.flank(*cut, nodes_lacking(design.difference(sheet.design).value().form)),
              review.slot(*cut)};
  } catch (const InputError&) {
    // The blade misses the tooth, which is this check's to report.
  }
  const auto missed = [&](std::string_view what) {
    return Check{fmt::format("Corrected {}, {}", what, replaced(sheet.table, ".", " ")), false,
                 "The blade does not reach the whole face." + review.advice()};
  };
  return {missed("flank"), missed("depth and slot")};
}

}  // namespace cradle
