#include "shop/parts/inspect.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/digest.h"
#include "core/error.h"
#include "core/text.h"
#include "core/times.h"
#include "core/words.h"
#include "db/history.h"
#include "db/inspections.h"
#include "shop/admin/preferences.h"
#include "shop/machines/learn_machine.h"
#include "shop/opening/measured_parts.h"
#include "shop/parts/amend.h"
#include "shop/parts/correct.h"
#include "shop/parts/other_job.h"
#include "summaries/json/inspection_json.h"
#include "summaries/json/view_json.h"
#include "summaries/render/stored_sheet.h"
#include "summaries/sheets/inspection/correction_report.h"
#include "summaries/sheets/inspection/inspection_report.h"
#include "summaries/sheets/records/stamps.h"

namespace cradle {
namespace {

const Message<Text, Text> kPartCutOnOtherMachine{
    "part-cut-on-other-machine",
    "The part is taken to have been cut on {} with this revision's dials, which have corrections for {}.",
    "If it had other dials, use no correction from it."};
const Message<> kCorrectionCannotBeSaved{"correction-cannot-be-saved", "So this correction cannot be saved."};
const Message<Text> kScanOnRecordOtherwise{
    "scan-on-record-otherwise",
    "This very file is on record as {}, with another label or verdict, and that record stays.",
    "To replace it, void it first."};

InspectedPart part_labelled(const OpenJob& open, const InspectionRequest& request, const PartLabel& label) {
  const Revision& revision = revision_in_use(open);
  return {.job = revision.job.id,
          .revision = revision.number,
          .member = std::string(name_of(request.member)),
          .serial = one_line(label.serial, "serial"),
          .machine = one_line(label.machine, "machine"),
          .scan_name = one_line(label.scan_name, "scan_name", kMostReasonCharacters),
          .author = one_line(label.author, "author"),
          .stage = request.stage ? std::string(name_of(*request.stage)) : "",
          .lot = one_line(label.lot, "lot")};
}

/// The summary that a part is measured against.
Summary summary_to_judge_by(const OpenJob& open) {
  Summary summary = regenerate(open);
  if (open.judged_against) summary.targets = *open.judged_against;
  return summary;
}

Job job_to_judge_by(const OpenJob& open) {
  Job job = open.job;
  if (open.judged_against) job.request.targets = *open.judged_against;
  return job;
}

/// One part on its way through an inspection.
class Examination {
 public:
  Examination(Shop& shop, const OpenJob& open, const InspectionOrder& order, const Progress& progress)
      : shop_(shop),
        asked_(open),
        order_(order),
        progress_(progress),
        member_(order.request.member),
        cut_{.open = open} {
    outcome_.request = order.request;
    if (order.label) part_ = part_labelled(open, order.request, *order.label);
  }

  /// Does all the work that takes time, and stores nothing.
  void measure_and_correct() {
    if (asked_.stored) find_dials();
    const Job job = job_to_judge_by(cut_.open);
    InspectionRequest& request = outcome_.request;
    if (!asked_.stored && order_.claim.dials)
      request.as_set = claimed_dials(regenerate(asked_), member_, order_.claim);
    if (!request.scanner && !request.deviations) request.scanner = preferences_of(shop_).scanner;
    Inspection inspection = inspect_scan(
        job, [&] { return summary_to_judge_by(cut_.open); }, request, progress_);
    if (order_.when_measured) order_.when_measured(inspection);
    question_dials(inspection);
    question_job(inspection);
    outcome_.passed = inspection.comparison.passed();
    outcome_.warnings = inspection.comparison.warnings;
    outcome_.findings.sheet =
        inspection_report(job, inspection, order_.label ? std::nullopt : order_.only_as);
    if (order_.label || order_.dials) {
      if (progress_) progress_("Finding the correction", 0.5);
      add_correction(job, inspection);
    }
    if (!order_.label || cut_.same_scan) return;
    to_store_ =
        inspection_to_store(outcome_.findings.sheet.data, inspection,
                            outcome_.correction ? &*outcome_.correction : nullptr, correction_failure_);
    if (progress_) progress_("Drawing the part", 0.8);
    outcome_.findings.picture =
        while_unchanged(inspection.file, [&] { return picture_text(job, inspection); });
    part_->scan_sha256 = sha256_.empty() ? inspection.file.sha256() : sha256_;
  }

  InspectionOutcome recorded() && {
    Findings& findings = outcome_.findings;
    outcome_.cut_to = cut_.open;
    outcome_.request.file.reset();
    if (!part_) {
      findings.sheet = marked(cut_.open, std::move(findings.sheet));
      findings.correction_sheet = marked(cut_.open, std::move(findings.correction_sheet));
      return std::move(outcome_);
    }
    const InspectionRecord& record =
        outcome_.record.emplace(cut_.same_scan ? record_of_same_scan() : new_record());
    outcome_.was_on_record = record.part.mark != part_->mark || cut_.same_scan;
    outcome_.proposal.inspection = record.number;
    outcome_.proposal.reason =
        fmt::format("Correction of the {} from inspection {}", record.part.member, record.number);
    findings.sheet = marked_with_part(std::move(findings.sheet), record);
    findings.sheet.data.set("was_on_record", outcome_.was_on_record);
    findings.correction_sheet = marked_with_part(std::move(findings.correction_sheet), record);
    return std::move(outcome_);
  }

 private:
  void find_dials() {
    const Revision& asked = *asked_.stored;
    InspectionRequest& request = outcome_.request;
    const PartLabel label = order_.label.value_or(PartLabel());
    const std::int64_t inspections = shop_.use(
        [&](Connection& database) { return entry_count(database, inspection_history(), asked.job.id); });
    // A large scan takes a while to hash, and a job with no inspections cannot have it on record.
    if (inspections > 0) sha256_ = request.file.emplace(measurement_file(request)).sha256();
    cut_ = find_cut_to(shop_, asked,
                       {.member = member_,
                        .sha256 = sha256_,
                        .serial = label.serial,
                        .lot = one_line(label.lot, "lot"),
                        .is_hardened = request.stage.value_or(Stage::soft) != Stage::soft,
                        .machine = label.machine},
                       order_.claim);
    request.as_set = cut_.as_set;
    // A scan is of the part as it was then.
    if (cut_.same_scan && !request.stage && !cut_.same_scan->part.stage.empty())
      request.stage = stage_named(cut_.same_scan->part.stage);

    InspectionRecord expected{.number = inspections + 1,
                              .part = {.job = asked.job.id, .mark = random_hex(6)}};
    if (part_) {
      part_->revision = cut_.open.stored.value().number;
      part_->machine = cut_.machine.name;
      part_->lot = cut_.lot;
      part_->cut_at = cut_.cut_at;
      part_->mark = expected.part.mark;
      expected.part = *part_;
    }
    history_ = history_of_part(cut_.same_scan.value_or(expected));
    if (!part_ && !cut_.same_scan) history_ = {};
  }

  const JobToCorrect& job_to_correct() {
    if (!to_correct_) to_correct_ = cradle::job_to_correct(shop_, cut_.open, member_, cut_.machine);
    return *to_correct_;
  }

  void question_dials(Inspection& inspection) {
    const Machine& on_sheet = cut_.open.machines[member_];
    if (history_.name.empty()) history_.name = std::filesystem::path(inspection.scan.name).filename();
    history_.machine = asked_.stored ? cut_.machine.name : on_sheet.name;
    history_.machine_id = asked_.stored ? cut_.machine.id : on_sheet.id;
    history_.cut_at = asked_.stored ? cut_.cut_at : stored_moment();
    Diagnostics& warnings = inspection.comparison.warnings;
    append(warnings, cut_.warnings);
    inspection.cut_to = cut_.explanation;
    if (asked_.stored && machine_key(cut_.machine.name) != machine_key(on_sheet.name) &&
        cut_.machine.id != on_sheet.id &&
        std::ranges::any_of(inspection.summary.finishing(member_), &SetupSheet::departs)) {
      warnings.push_back(kPartCutOnOtherMachine(cut_.machine.name, on_sheet.name));
    }
    measured_ = measured_part(inspection, history_);
    if (asked_.stored ? cut_.is_settled : order_.claim.dials.has_value()) return;
    inspection.dials_warning = cut_.dials_warning;
    try {
      if (!inspection.dials_warning && !measured_.is_one_slot_on_own_flanks)
        inspection.dials_warning =
            warning_about_dials(shop_, cut_.open, measured_, [&] { return job_to_correct().hand.summary; });
    } catch (const InputError&) {
      // Dials that cut no tooth cannot be compared, and the verdict stands without that.
    }
    if (inspection.dials_warning) warnings.push_back(inspection.dials_warning);
    if (part_) part_->warning = inspection.dials_warning;
  }

  void question_job(Inspection& inspection) {
    const bool was_confirmed = cut_.same_scan && !cut_.same_scan->part.warning;
    if (!inspection.comparison.too_far || order_.claim.confirms_part || was_confirmed) return;
    inspection.other_job = warning_about_job(shop_, cut_.open, inspection, outcome_.request);
    Diagnostics& warnings = inspection.comparison.warnings;
    warnings.insert(warnings.begin(), inspection.other_job);
    if (part_) part_->warning = inspection.other_job.then(inspection.dials_warning);
  }

  void add_correction(const Job& job, Inspection inspection) {
    Findings& findings = outcome_.findings;
    try {
      const JobToCorrect& own = job_to_correct();
      const JobInHand& hand = own.hand;
      PartHistory history = history_;
      if (own.obstacle) {
        // The dials are still shown, for whoever knows that machine.
        history = {.name = history.name,
                   .machine = hand.machines[member_].name,
                   .machine_id = hand.machines[member_].id,
                   .cut_at = stored_moment()};
      }
      if (!inspection.dials_warning)
        inspection.dials_warning = warning_about_period(own, member_, history.cut_at);
      JobCorrection correction =
          correct_job(hand.job, hand.summary, inspection, history, order_.dials.value_or(DialChoice()));
      outcome_.proposal = proposal_to_correct(own, member_, correction, std::nullopt);
      correction.warnings = outcome_.proposal.warnings;
      if (own.obstacle) correction.cautions.push_back(own.obstacle.then(kCorrectionCannotBeSaved()));
      findings.correction_sheet = correction_report(job, inspection, correction);
      findings.corrected_text = outcome_.proposal.job_text;
      outcome_.corrects = own.open;
      outcome_.obstacle = own.obstacle;
      outcome_.correction = std::move(correction);
    } catch (const std::exception& error) {
      outcome_.correction_failure = std::current_exception();
      correction_failure_ = diagnostic_of(error).in(job.request.units);
      findings.correction_sheet = {
          .title = job.name,
          .pages = {{"Correction", {note_of(correction_failure_, job.request.units, true)}}},
          .data = Json::object().set("failures", Json::array().add(correction_failure_.worded()))};
    }
  }

  InspectionRecord new_record() {
    const Findings& findings = outcome_.findings;
    const InspectionResult result{.passed = outcome_.passed,
                                  .measures = measures_to_store(findings.sheet.data),
                                  .comparison = to_store_,
                                  .sheet = sheet_text(findings.sheet),
                                  .correction_sheet = sheet_text(findings.correction_sheet),
                                  .corrected_text = findings.corrected_text,
                                  .picture = findings.picture};
    InspectionRecord record = shop_.use([&](Connection& database) {
      std::int64_t number = 0;
      database.write([&] {
        InspectedPart part = *part_;
        part.machine_id = cut_.machine.entered(database);
        number = record_inspection(database, part, result);
      });
      return load_inspection(database, part_->job, number);
    });
    if (record.part.mark == part_->mark) note_evidence(shop_, record, measured_);
    return record;
  }

  /// A scan that is on record already makes no second record, but may settle what the first left open.
  InspectionRecord record_of_same_scan() {
    InspectionRecord record = *cut_.same_scan;
    const InspectedPart& first = record.part;
    const auto differs = [](const std::string& now, const std::string& then) {
      return !now.empty() && folded(now) != folded(then);
    };
    if (differs(part_->serial, first.serial) || differs(part_->stage, first.stage) ||
        differs(part_->lot, first.lot) || outcome_.passed != record.passed) {
      const Diagnostic warning = kScanOnRecordOtherwise(record.name());
      outcome_.warnings.push_back(warning);
      outcome_.proposal.warnings.push_back(warning);
    }
    const bool settles =
        !first.warning ? cut_.cut_at != first.cut_at
                       : !part_->warning && (order_.claim.settles_dials() || order_.claim.confirms_part);
    return settles ? name_dials(shop_, record, cut_.open.stored.value().number, order_.claim, part_->author)
                   : record;
  }

  Shop& shop_;
  const OpenJob& asked_;
  const InspectionOrder& order_;
  const Progress& progress_;
  Member member_;
  CutTo cut_;
  std::string sha256_;
  std::optional<InspectedPart> part_;
  PartHistory history_;
  MeasuredPart measured_;
  std::optional<JobToCorrect> to_correct_;
  Diagnostic correction_failure_;
  /// The result as it will be stored, if the inspection is to be recorded.
  std::string to_store_;
  InspectionOutcome outcome_;
};

}  // namespace

void check_order(Shop& shop, const OpenJob& open, const InspectionOrder& order) {
  if (order.claim.names_revision) require_stage(open.job, order.request.member, order.request.stage);
  if (order.label) {
    part_labelled(open, order.request, *order.label);
    shop.use([](Connection& database) { database.require_writable(); });
  }
  if (order.dials && !(order.dials->freed.empty() && order.dials->locked.empty()))
    check_dial_choice(regenerate(open), order.request.member, *order.dials);
}

InspectionOutcome inspect_part(Shop& shop, const OpenJob& open, const InspectionOrder& order,
                               const Progress& progress, const Shop::Turn& turn) {
  check_order(shop, open, order);
  Examination examination(shop, open, order, progress);
  const auto work = [&] { examination.measure_and_correct(); };
  turn ? turn(work) : work();
  return std::move(examination).recorded();
}

void write_aligned_points(const OpenJob& open, const InspectionRequest& request, const ByteSink& sink) {
  write_deviation_cloud(inspect_scan(
                            job_to_judge_by(open), [&] { return summary_to_judge_by(open); }, request),
                        sink);
}

Json limits_for(const OpenJob& open, Member member, const std::optional<Length>& form) {
  const Units units = open.job.request.units;
  const Blank blank = blank_of(open.job);
  const PartLimits limits = with_job_units(
      units, [&] { return limits_of(tolerances_with(open.job, member, form), blank, member); });
  Diagnostics warnings;
  append(warnings, {warning_about_form_tolerance(limits, blank, units)});
  return Json::object()
      .set("limits", limits_json(limits))
      .set("warnings", worded(warnings, {.units = units}));
}

}  // namespace cradle
