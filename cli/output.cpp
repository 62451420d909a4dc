#include "cli/output.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "cli/user_wording.h"
#include "core/files.h"
#include "core/text.h"
#include "service/call.h"

namespace cradle {
namespace {

const Message<Text> kOutputEndingUnknown{"output-ending-unknown", "-o: the ending {} names no format.",
                                         "Use .txt, .json, .csv, .html or .pdf, or add --format."};
const Message<Text> kStandardOutputUnwritable{"standard-output-unwritable",
                                              "Standard output cannot be written: {}."};
const Message<> kPdfToTerminal{"pdf-to-terminal", "A PDF cannot be shown in a terminal.",
                               "Add -o sheet.pdf."};
const Message<Diagnostic> kJobFailsCheck{"job-fails-check", "not verified. {}"};

}  // namespace

Option output_file_option() { return {"-o,--output", "FILE", "Write to this file"}; }

std::vector<Option> output_options() {
  return {{"--format", "text|json|csv|html|pdf", "Default: by the ending of the -o file, else text"},
          output_file_option(),
          {"--paper", "a4|letter", "Paper for PDF and printed HTML (default a4)"}};
}

Format output_format(const Arguments& arguments) {
  if (const auto format = arguments.read("--format", format_named)) return *format;
  const std::string ending =
      lower_case(std::filesystem::path(arguments.text("--output").value_or("")).extension().string());
  if (ending.empty() || ending == ".txt") return Format::text;
  if (ending == ".htm") return Format::html;
  try {
    return format_named(ending.substr(1));
  } catch (const InputError&) {
    throw InputError(kOutputEndingUnknown(in_quotes(ending)));
  }
}

Units list_units(const Arguments& arguments) {
  return is_for_people(output_format(arguments)) ? shop_preferences().units : Units::mm;
}

void write_output(const Arguments& arguments, std::string_view bytes) {
  if (const auto path = arguments.text("--output"); path && *path != "-") {
    write_file(*path, bytes);
  } else if (std::fwrite(bytes.data(), 1, bytes.size(), stdout) != bytes.size() || std::fflush(stdout) != 0) {
    throw SystemError(kStandardOutputUnwritable(std::generic_category().message(errno)));
  }
}

void write_report(const Arguments& arguments, Report report) {
  const Format format = output_format(arguments);
  if (format == Format::pdf && !arguments.has("--output") && isatty(STDOUT_FILENO) != 0) {
    throw InputError(kPdfToTerminal());
  }
  if (is_for_people(format)) {
    report.address = shop_preferences().address;
    report.wording = user_wording();
  } else {
    report.wording = wording_for(FrontEnd::command_line);
  }
  Diagnostics warnings;
  const std::string bytes =
      render(report, format, arguments.read("--paper", paper_named).value_or(Paper::a4), warnings);
  // CSV gets Excel's byte-order mark only if the format came from the file's ending, as when a person names a
  // file to open. A program gives --format.
  write_output(arguments,
               format == Format::csv && !arguments.has("--format") ? marked_for_excel(bytes) : bytes);
  print_warnings(warnings);
}

void print_message(const Diagnostic& diagnostic) {
  fmt::print(stderr, "{}\n", diagnostic.worded(user_wording()));
}

void print_error(const Diagnostic& diagnostic) {
  // Unlike fmt::print, this does not throw if standard error is closed.
  std::fputs((diagnostic.worded_in_lines(user_wording()) + "\n").c_str(), stderr);
}

void print_warnings(const Diagnostics& warnings) {
  for (const Diagnostic& warning : warnings)
    fmt::print(stderr, "warning: {}\n", warning.worded(user_wording()));
}

void print_failures(const std::string& job_name, const Diagnostics& failures) {
  for (const Diagnostic& failure : failures) print_message(kJobFailsCheck(failure).at(job_name));
}

}  // namespace cradle
