#include <fmt/core.h>

#include <algorithm>

#include "cli/database_option.h"
#include "cli/job_source.h"
#include "cli/output.h"
#include "cli/scan_source.h"
#include "core/text.h"
#include "shop/admin/preferences.h"
#include "shop/opening/measured_parts.h"
#include "shop/parts/amend.h"
#include "shop/parts/certificate.h"
#include "shop/parts/repeatability.h"
#include "shop/parts/set_up_record.h"
#include "shop/stored/find_inspections.h"
#include "shop/stored/inspections.h"
#include "summaries/sheets/records/history_report.h"
#include "summaries/sheets/records/inspections_report.h"

namespace cradle {
namespace {

const Message<> kMoreInspectionsMatch{
    "more-inspections-match", "More inspections match than are on this page.", "Ask for the next --page."};
const Message<Count> kRevisionArgumentOfOtherJob{
    "revision-argument-of-other-job", "REVISION must be one of the inspection's own job, such as @{}.1."};

ExitCode run_job_set_up(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const OpenJob open = load_stored_job(arguments, shop);
  print_warnings(open.warnings);
  print_warnings(draft_warning(open.stored.value(), reference_of(arguments)));
  const auto typed = typed_by_key(arguments);
  const SetUpRecord record = record_set_up(shop, open,
                                           {.cut = typed("cut"),
                                            .machine = typed("cut_on"),
                                            .as_set = read_readings(joined(arguments.all("--set"), ";")),
                                            .thickness = typed("thickness"),
                                            .depth = typed("depth"),
                                            .note = typed("note"),
                                            .author = authorship_of(arguments).author,
                                            .as_sheet = arguments.has("--as-sheet")});
  const std::vector<std::string> otherwise = record.as_set.keys();
  write_answer(
      arguments, set_up_json(record),
      fmt::format("Recorded set-up {} of @{}.{}: {} on {}{}", record.number, record.job, record.revision,
                  record.cut, record.machine,
                  otherwise.empty() ? "" : ". Not set as the sheet has it: " + joined(otherwise, ", ")));
  return kDone;
}

bool asks_for_dfq(const Arguments& arguments) {
  const std::optional<std::string> format = arguments.text("--format");
  return format ? lower_case(trimmed(*format)) == "dfq"
                : lower_case(arguments.text("--output").value_or("")).ends_with(".dfq");
}

ExitCode run_inspection_list(const Arguments& arguments) {
  const bool dfq = asks_for_dfq(arguments);
  const bool is_export = dfq || output_format(arguments) == Format::csv;
  const InspectionQuery query = read_inspection_query(typed_by_key(arguments), is_export);
  Shop shop(database_path(arguments));
  const FoundInspections found = find_inspections(shop, query);
  Diagnostics warnings;
  dfq ? write_output(arguments, dfq_text(found, warnings))
      : write_report(arguments, inspections_report(query, found));
  if (found.more && is_export) warnings.push_back(kMoreInspectionsMatch());
  print_warnings(warnings);
  return kDone;
}

InspectionReference inspection_given(const Arguments& arguments, const std::string& name) {
  return read_inspection_reference(arguments.text(name).value());
}

ExitCode run_inspection_compare(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  write_report(arguments, compare_inspections(shop, inspection_given(arguments, "FIRST"),
                                              inspection_given(arguments, "SECOND")));
  return kDone;
}

ExitCode run_inspection_certificate(const Arguments& arguments) {
  Shop shop(database_path(arguments));
  const InspectionReference reference = inspection_given(arguments, "INSPECTION");
  const InspectionRecord inspection = load_inspection(shop, reference.job, reference.number);
  write_report(arguments, certificate_of(shop, inspection));
  return inspection.passed ? kDone : kNotMet;
}

ExitCode run_inspection_repeatability(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  write_report(arguments,
               repeatability_of(shop, inspection_given(arguments, "INSPECTION"), arguments.has("--save")));
  return kDone;
}

ExitCode run_inspection_void(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const InspectionReference reference = inspection_given(arguments, "INSPECTION");
  print_warnings(void_inspection(shop, reference, authorship_of(arguments)));
  const InspectionRecord inspection = load_inspection(shop, reference.job, reference.number);
  write_answer(arguments, inspection_json(inspection), "Voided " + inspection.name());
  return kDone;
}

ExitCode run_inspection_cut_to(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const InspectionReference reference = inspection_given(arguments, "INSPECTION");
  const JobReference revision = read_job_reference(arguments.text("REVISION").value());
  if (revision.job != reference.job || !revision.revision)
    throw InputError(kRevisionArgumentOfOtherJob(reference.job));
  const InspectionRecord inspection =
      name_dials(shop, load_inspection(shop, reference.job, reference.number), *revision.revision,
                 claim_given(arguments), authorship_of(arguments).author);
  write_answer(arguments, inspection_json(inspection),
               fmt::format("The part of {} was cut to revision {}", inspection.name(), inspection.cut_to));
  return kDone;
}

ExitCode run_shop_name(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  const std::optional<std::string> typed = arguments.text("TEXT");
  const std::string name = (typed ? set_preferences(shop, {{"name", *typed}}) : preferences_of(shop)).name;
  write_answer(arguments, Json::object().set("name", name),
               name.empty() ? "The shop has no name yet." : name);
  return kDone;
}

ExitCode run_shop_preferences(const Arguments& arguments) {
  output_format(arguments);
  Shop shop(database_path(arguments));
  std::map<std::string, std::string> typed;
  for (const char* key : {"units", "deviations", "address", "uncertainty"}) {
    if (const auto text = arguments.text(option_for_key(key))) typed[key] = *text;
  }
  const Preferences preferences = typed.empty() ? preferences_of(shop) : set_preferences(shop, typed);
  std::vector<std::string> lines;
  for (const auto& [key, value] : preferences.in_words())
    lines.push_back(fmt::format("{}: {}", key, value.empty() ? "not given" : value));
  write_answer(arguments, preferences.json(), joined(lines, "\n"));
  return kDone;
}

std::vector<Option> inspection_list_options() {
  std::vector<Option> options;
  for (const auto& field : inspection_fields())
    options.push_back({option_for_key(field.key), field.example, field.help});
  options = options_of({options, {database_option()}, output_options()});
  std::ranges::find(options, "--format", &Option::name)->value += "|dfq";
  return options;
}

const CommandEntry kJobSetUp(
    {"job set-up", "Record who set a cut up, and what was really set",
     options_of(
         {{reference_option(),
           {"--cut", "CUT", "Such as gear, pinion.concave or pinion.roughing", true},
           {"--set", "SETTING=READING",
            "A dial that was not set as the sheet has it, such as \"sliding_base=WITH 20.25\"", false, true},
           {"--as-sheet", "", "Every other dial was set as the sheet has it, whatever the last record says"},
           {"--cut-on", "NAME", "The machine (default: the revision's)"},
           {"--thickness", "LENGTH", "The first part's chordal thickness"},
           {"--depth", "LENGTH", "Its whole depth at the heel"},
           {"--note", "TEXT", "Anything else"}},
          change_options()}),
     run_job_set_up});
const CommandEntry kInspectionGroup({"inspection",
                                     "Find, compare, export and certify the inspections of all jobs"});
const CommandEntry kInspectionList({"inspection list",
                                    "Find inspections, latest first, or export them as CSV or Q-DAS DFQ",
                                    inspection_list_options(), run_inspection_list});
const CommandEntry kInspectionCompare(
    {"inspection compare", "Show the second part less the first",
     options_of({{{"FIRST", "", "An inspection: @12/3 is inspection 3 of job 12", true},
                  {"SECOND", "", "Another", true},
                  database_option()},
                 output_options()}),
     run_inspection_compare});
const CommandEntry kInspectionCertificate(
    {"inspection certificate", "Print a certificate for the customer",
     options_of({{{"INSPECTION", "", "@12/3 is inspection 3 of job 12", true}, database_option()},
                 output_options()}),
     run_inspection_certificate});
const CommandEntry kInspectionRepeatability(
    {"inspection repeatability", "Show how far several scans of one part differ, beside each tolerance",
     options_of({{{"INSPECTION", "", "One of them, such as @12/3. The rest have its serial number", true},
                  {"--save", "", "Keep the result as the uncertainty of the shop's scanner"},
                  database_option()},
                 output_options()}),
     run_inspection_repeatability});
const CommandEntry kInspectionVoidCommand(
    {"inspection void",
     "Take an inspection out of every mean, export and correction. It stays in the history",
     options_of({{{"INSPECTION", "", "@12/3 is inspection 3 of job 12", true},
                  {"-m,--reason", "TEXT", "Why", true}},
                 change_options()}),
     run_inspection_void});
const CommandEntry kInspectionCutTo({"inspection cut-to",
                                     "Name the revision that cut a part whose dials or job are in doubt",
                                     options_of({{{"INSPECTION", "", "@12/3 is inspection 3 of job 12", true},
                                                  {"REVISION", "", "Such as @12.1", true}},
                                                 claim_options(),
                                                 change_options()}),
                                     run_inspection_cut_to});
const CommandEntry kShopGroup({"shop", "What the database keeps of the shop itself"});
const CommandEntry kShopName({"shop name", "Show or set the name that certificates carry",
                              options_of({{{"TEXT", "", "The new name"}}, answer_options()}), run_shop_name});
const CommandEntry kShopPreferences(
    {"shop preferences",
     "Show or set how pages, sheets and messages are shown, and the scanner's uncertainty",
     options_of({{{"--units", "mm|inch",
                   "For lists, for messages that concern no job, and for new jobs on the pages"},
                  {"--deviations", "micrometres|ten-thousandths",
                   "Their unit on pages, in messages, and in text, HTML and PDF"},
                  {"--address", "URL", "Where tablets reach the service, for the sheets' QR codes"},
                  {"--uncertainty", "LENGTH",
                   "The uncertainty of the shop's scanner, as an RMS, such as \"3 um\""}},
                 answer_options()}),
     run_shop_preferences});

}  // namespace
}  // namespace cradle
