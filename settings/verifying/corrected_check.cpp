#include "settings/verifying/corrected_check.h"

#include "core/error.h"
#include "settings/correcting/corrective_move.h"
#include "settings/finding/edge_radius.h"
#include "settings/finding/pinion_setup.h"
#include "settings/setup_sheet.h"

namespace cradle {
namespace {

const Message<Key, FineLength> kDialsFallShortOfTarget{
    "dials-fall-short-of-target", "The dials of {} come no nearer its target than {} RMS."};
const Message<Key, FineLength> kCorrectionsLeaveForm{
    "corrections-leave-form",
    "The corrections of {} do not mend all that was measured: about {} RMS of form is left."};
const Message<Key, FineLength, Text, Text> kDialsLeaveThickness{
    "dials-leave-thickness",
    "The dials of {} leave the teeth {} too {}, which no feed mends without spoiling the depth or the "
    "flanks.",
    "Use a point width about that much {3}."};
const Message<FineLength, FineLength> kCorrectedFlankUnmeasured{
    "corrected-flank-unmeasured",
    "{} RMS from the design's on a true machine; {} allowed. The job keeps no measurement, so whether this "
    "suits the machine was not checked."};
const Message<FineLength, FineLength> kCorrectedFlankAsMeasured{
    "corrected-flank-as-measured",
    "On the machine as last measured or tested, {} RMS from the flank wanted; {} allowed."};
const Message<FineLength, FineLength> kCorrectedFlankAsLearned{
    "corrected-flank-as-learned",
    "On the machine as other jobs have shown it, {} RMS from the flank wanted; {} allowed."};
const Message<FineLength, FineLength> kCorrectedFlankAsProven{
    "corrected-flank-as-proven",
    "On the machine that it was found to suit, {} RMS from the target; {} allowed."};
const Message<FineLength, FineLength> kCorrectedFlankOnTrueMachine{
    "corrected-flank-on-true-machine", "On a true machine, {} RMS from the target; {} allowed."};
const Message<> kCorrectedFlankUndercut{"corrected-flank-undercut", "Undercut takes part of the flank."};
const Message<> kCorrectedDialsMissFace{"corrected-dials-miss-face",
                                        "The blade does not reach the whole face."};
const Message<Angle> kCorrectedCradleAngleMoved{
    "corrected-cradle-angle-moved",
    "The cradle angle is {} from the design's, which only moves the roll off the tooth."};
const Message<Length> kCorrectedRootAtDesign{
    "corrected-root-at-design", "On the dials themselves the root is at the design's; least slot width {}."};
const Message<Length, Text, Length> kCorrectedRootNearDesign{
    "corrected-root-near-design",
    "On the dials themselves the root is {} {} than the design's; least slot width {}."};
const Message<Length, Text> kCorrectedRootOffRecord{"corrected-root-off-record",
                                                    "The root is {} {} than the correction made it."};
const Message<Length, Text, Length> kCorrectedRootOffDesign{
    "corrected-root-off-design", "The root is {} {} than the design's; {} allowed."};
const Message<Length, Text, Length> kCorrectedRootOffCone{
    "corrected-root-off-cone", "The root is up to {} {} the root cone; {} allowed."};
const Message<Length, Length> kCorrectedRootTakesClearance{"corrected-root-takes-clearance",
                                                           "The root leaves only {} of the clearance of {}."};
const Message<Length, Length> kCorrectedRootTilted{"corrected-root-tilted",
                                                   "The root is tilted by {} at an end; {} allowed."};
const Message<Length, Text> kCorrectedThicknessOffRecord{
    "corrected-thickness-off-record", "The teeth are {} {} than the correction made them."};
const Message<Length, Text> kCorrectedThicknessOffDesign{
    "corrected-thickness-off-design",
    "The teeth are {} {} than the design's, which is more than the backlash."};
const Message<> kCorrectedSlotCloses{"corrected-slot-closes", "The slot closes above the root."};
const Message<> kCorrectedTeethPointed{"corrected-teeth-pointed", "The teeth are pointed."};
const Message<Length> kCorrectedEdgeRadiusTooLarge{"corrected-edge-radius-too-large",
                                                   "The slot takes an edge radius of {} at most."};
const Message<Key> kCalculateDialsAgain{"calculate-dials-again",
                                        "Remove the table {}, and the dials are calculated again."};
const Message<Key> kCheckRecordedCorrections{"check-recorded-corrections",
                                             "Check the digits, signs and direction words in {}. If a change "
                                             "by hand is meant, remove `measured_um` there."};
const Message<Key> kCheckTypedCorrections{"check-typed-corrections",
                                          "Check the digits, signs and direction words in {}. If they are "
                                          "meant, measure a part cut with them and correct from that."};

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

/// The most that dials with no record may move the flank. A slipped degree or millimetre moves it further.
Length most_unrecorded_change(const Blank& blank) {
  return std::max(mm(50 * kMicron), 0.01 * blank.mean_normal_module);
}

void warn_of_what_is_left(const SetupSheet& sheet, std::vector<Warning>& warnings) {
  const SetupRequest& given = sheet.given;
  const std::optional<MachineRecord> record = given.compensation.record;
  if (!record) return;
  const std::string& table = sheet.info().table;
  const auto warn = [&](const Diagnostic& warning) {
    warnings.push_back({warning, cuts_to_warn(sheet.cut)});
  };
  if (sheet.target.is_given() && in_mm(record->left) > kMostLeftOfTarget) {
    warn(kDialsFallShortOfTarget(table, record->left));
  } else if (given.is_corrected() && in_mm(record->left) > kMostLeftUnsaid) {
    warn(kCorrectionsLeaveForm(table, record->left));
  }
  if (const std::optional<Length> left = given.compensation.thickness_left; left && sheet.cuts_both()) {
    const bool is_thick = *left > mm(0);
    warn(kDialsLeaveThickness(table, mm(std::abs(in_mm(*left))), is_thick ? "thick" : "thin",
                              is_thick ? "wider" : "narrower"));
  }
}

/// The word for a root that has risen by this much.
Text depth_word(double rise) { return rise > 0 ? "shallower" : "deeper"; }

class CorrectedReview {
 public:
  CorrectedReview(const Summary& summary, const SetupSheet& sheet)
      : summary_(summary),
        sheet_(sheet),
        record_(sheet.given.compensation.record),
        context_(summary.context(sheet.member())),
        printed_(as_printed(context_, sheet)) {}

  [[nodiscard]] const Setup& printed() const { return printed_; }

  [[nodiscard]] Check flank(CutDifference cut, std::size_t lacking_by_design) const {
    const bool whole = nodes_lacking(cut.form) <= lacking_by_design + kMostNodesLost;
    if (record_) cut += {record_->adds};
    const Length found = record_ ? form_rms(cut.form) : worst_flank_rms(cut.form);
    const Length allowed = record_ ? mm(std::hypot(in_mm(record_->left), kFlankPastRecord))
                                   : most_unrecorded_change(context_.blank);
    const auto& on_machine = !record_                                           ? kCorrectedFlankUnmeasured
                             : sheet_.given.is_corrected()                      ? kCorrectedFlankAsMeasured
                             : sheet_.given.compensation.for_machine != Setup() ? kCorrectedFlankAsLearned
                             : in_mm(form_rms(record_->adds)) > 0               ? kCorrectedFlankAsProven
                                                                  : kCorrectedFlankOnTrueMachine;
    return result(CheckKind::corrected_flank, whole && found <= allowed,
                  on_machine(found, allowed).then(whole ? Diagnostic() : kCorrectedFlankUndercut()));
  }

  [[nodiscard]] Check slot(const CutDifference& cut) const {
    const CutMember member = cut_as_printed();
    Diagnostics faults;
    review_depth(cut, member, faults);
    review_widths(cut, member, faults);
    if (printed_.is_generated() && sheet_.given.compensation.corrected.has(printed_.cradle())) {
      const double designed = as_set(context_, sheet_).value(printed_.cradle());
      const double change = std::abs(wrap_signed(printed_.value(printed_.cradle()) - designed));
      if (change > kMostCradleChange) faults.push_back(kCorrectedCradleAngleMoved(radians(change)));
    }
    if (!faults.empty()) return result(CheckKind::corrected_slot, false, in_one(faults));
    const double change = std::abs(cut.depth());
    return result(CheckKind::corrected_slot, true,
                  change < kSlotPastRecord ? kCorrectedRootAtDesign(narrowest_slot(member))
                                           : kCorrectedRootNearDesign(mm(change), depth_word(cut.depth()),
                                                                      narrowest_slot(member)));
  }

  /// One of this cut's checks. If it failed, it also says what to do.
  [[nodiscard]] Check result(CheckKind kind, bool passed, const Diagnostic& found) const {
    const std::string corrected = sheet_.info().table + ".corrected";
    const Diagnostic advice = !sheet_.given.is_corrected()
                                  ? kCalculateDialsAgain(sheet_.info().table + ".made_of")
                              : record_ ? kCheckRecordedCorrections(corrected)
                                        : kCheckTypedCorrections(corrected);
    return {kind, sheet_.info().title, passed, passed ? found : found.then(advice), {corrected}};
  }

 private:
  /// A pinion's other flank is the design's, since its own set-up has a check of its own.
  [[nodiscard]] CutMember cut_as_printed() const {
    const CutMember& design = summary_.set[sheet_.member()];
    BySide<Cut> cuts = design.cuts();
    for (const Side side : sheet_.sides()) cuts[side] = context_.dials.cut(printed_, side);
    return cut_member(context_.blank, sheet_.member(), cuts, design.thickness());
  }

  void review_depth(const CutDifference& cut, const CutMember& member, Diagnostics& faults) const {
    const double clearance = in_mm(context_.blank.clearance);
    const double past_record = record_ ? cut.depth() - in_mm(record_->depth) : 0;
    if (std::abs(past_record) > kSlotPastRecord) {
      faults.push_back(kCorrectedRootOffRecord(mm(std::abs(past_record)), depth_word(past_record)));
    } else if (record_ || sheet_.cuts_both()) {
      const double allowed = record_ ? 2 * clearance : clearance / 2;
      if (std::abs(cut.depth()) > allowed)
        faults.push_back(
            kCorrectedRootOffDesign(mm(std::abs(cut.depth())), depth_word(cut.depth()), mm(allowed)));
    } else {
      const Side side = sheet_.sides().front();
      const double root = worst_pinion_root(member.flanks[side], member.face);
      const double designed = worst_pinion_root(summary_.set.pinion.flanks[side], member.face);
      const double allowed = std::max(in_mm(context_.limits.most_pinion_root(context_.blank)),
                                      std::abs(designed) + kRootPastDesign);
      if (std::abs(root) > allowed) {
        faults.push_back(
            kCorrectedRootOffCone(mm(std::abs(root)), root < 0 ? "below" : "above", mm(allowed)));
      }
    }
    // With no record, nothing shows that the machine cuts deeper than these dials say.
    for (const Side side : sheet_.sides()) {
      const double highest = highest_root(member.flanks[side], member.face);
      if (record_ || !faults.empty() || highest <= in_mm(context_.limits.highest_root(context_.blank)))
        continue;
      faults.push_back(kCorrectedRootTakesClearance(mm(clearance - highest), mm(clearance)));
    }
    // Each of several corrections may have tilted it.
    const double most_tilt = (record_ ? 2 : 1) * in_mm(most_root_tilt(context_));
    if (cut.root_tilt() > most_tilt) {
      faults.push_back(kCorrectedRootTilted(mm(cut.root_tilt()), mm(most_tilt)));
    }
  }

  void review_widths(const CutDifference& cut, const CutMember& member, Diagnostics& faults) const {
    const double thicker = cut.thickness - (record_ ? in_mm(record_->thickness) : 0);
    const double allowed = record_ ? kSlotPastRecord : in_mm(context_.blank.backlash);
    if (std::abs(thicker) > std::max(allowed, kSlotPastRecord)) {
      const auto& off = record_ ? kCorrectedThicknessOffRecord : kCorrectedThicknessOffDesign;
      faults.push_back(off(mm(std::abs(thicker)), thicker > 0 ? "thicker" : "thinner"));
    }
    const ToothWidths widths = measure_widths(member);
    const auto positive = [](Length width) { return in_mm(width) > 0; };
    if (!std::ranges::all_of(widths.slot_width, positive)) faults.push_back(kCorrectedSlotCloses());
    if (!std::ranges::all_of(widths.top_land, positive)) faults.push_back(kCorrectedTeethPointed());
    // One edge radius alone may take the whole width of the slot, but no more.
    const Length fitting = 2.0 * fitting_edge_radius(member);
    if (sheet_.given.compensation.corrected.has(Setting::edge_radius) &&
        printed_.length(Setting::edge_radius) > fitting)
      faults.push_back(kCorrectedEdgeRadiusTooLarge(fitting));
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
  warn_of_what_is_left(sheet, warnings);
  const CorrectedReview review(summary, sheet);
  try {
    const DesignCut design(summary, sheet);
    if (const auto cut = design.difference(review.printed()))
      return {review.flank(*cut, nodes_lacking(design.difference(sheet.design).value().form)),
              review.slot(*cut)};
  } catch (const InputError&) {
    // The blade misses the tooth, which is this check's to report.
  }
  return {review.result(CheckKind::corrected_flank, false, kCorrectedDialsMissFace()),
          review.result(CheckKind::corrected_slot, false, kCorrectedDialsMissFace())};
}

}  // namespace cradle
