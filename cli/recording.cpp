#include "cli/recording.h"

#include <fmt/core.h>

#include <filesystem>

#include "cli/database_option.h"
#include "cli/scan_source.h"
#include "core/digest.h"
#include "core/words.h"
#include "db/calculation.h"

namespace cradle {
namespace {

Option save_option() { return {"--save", "", "Save the new settings as the stored job's next revision"}; }

JobReference save_revision(const Arguments& arguments, const Revision& base, const std::string& text,
                           Authorship made) {
  if (arguments.has("--reason")) made.reason = *arguments.text("--reason");
  const Calculation calculation = calculate_revision(text, "the corrected job", base.machine);
  Database database(database_path(arguments));
  const std::int64_t number = revise_job(database, base.job.id, base.number, calculation, made);
  fmt::print(stderr, "Saved as @{}.{}{}\n", base.job.id, number,
             calculation.verified ? "" : ", NOT VERIFIED");
  return {base.job.id, number};
}

}  // namespace

std::vector<Option> recording_options() {
  return {{"--record", "", "Keep the inspection in the stored job's history"},
          {"--serial", "TEXT", "The part's serial number; implies --record"},
          {"--cut-on", "NAME", "The machine that cut it (default: the revision's); implies --record"},
          author_option()};
}

std::vector<Option> revising_options() { return {save_option(), reason_option(), author_option()}; }

std::vector<Option> correcting_options() {
  return options_of({{save_option(), reason_option()}, recording_options()});
}

bool will_record(const Arguments& arguments, const LoadedJob& loaded) {
  if (!arguments.has("--record") && !arguments.has("--serial") && !arguments.has("--cut-on") &&
      !arguments.has("--save")) {
    return false;
  }
  if (!loaded.stored) {
    throw InputError(
        "Only a stored job has a history to keep this in. Store it with cradle job add, and give it as @12 "
        "with no --machine.");
  }
  require_in_use(loaded.stored->job);
  one_line(arguments.text("--serial").value_or(""), "serial");
  if (arguments.has("--save")) {
    Database database(database_path(arguments));
    require_latest(database, loaded.stored->job.id, loaded.stored->number);
  }
  if ((arguments.has("SCAN") || arguments.has("--deviations")) &&
      std::filesystem::is_fifo(measurement_path(arguments))) {
    throw InputError("A scan from a pipe cannot be recorded, because its SHA-256 needs a second reading.");
  }
  return true;
}

Findings record_findings(const Arguments& arguments, const LoadedJob& loaded, Member member,
                         Findings findings) {
  if (!will_record(arguments, loaded)) {
    return {marked(loaded, std::move(findings.sheet)), marked(loaded, std::move(findings.correction_sheet)),
            findings.corrected_text};
  }
  const Revision& revision = *loaded.stored;
  const std::filesystem::path scan = measurement_path(arguments);
  const InspectedPart part{revision.job.id,
                           revision.number,
                           std::string(name_of(member)),
                           arguments.text("--serial").value_or(""),
                           arguments.text("--cut-on").value_or(revision.machine.name),
                           scan.filename(),
                           sha256_of_file(scan),
                           authorship_of(arguments).author};
  Database database(database_path(arguments));
  const std::int64_t number = record_inspection(database, part, findings);
  fmt::print(stderr, "Recorded as inspection {} of @{}\n", number, part.job);
  findings = load_findings(database, load_inspection(database, part.job, number));
  if (!arguments.has("--save")) return findings;
  if (findings.corrected_text.empty()) {
    fmt::print(stderr, "There is no correction to save.\n");
  } else {
    const JobReference saved = save_revision(arguments, revision, findings.corrected_text,
                                             {part.author, correction_reason(part, number), number});
    findings.correction_sheet.data.set("saved_revision", saved.revision);
  }
  return findings;
}

void save_if_asked(const Arguments& arguments, const LoadedJob& loaded, const Job& revised,
                   const std::string& usual_reason) {
  if (!will_record(arguments, loaded)) return;
  save_revision(arguments, *loaded.stored, job_text(revised),
                {authorship_of(arguments).author, usual_reason});
}

}  // namespace cradle
