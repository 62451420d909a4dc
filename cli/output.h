#pragma once

// Writes a command's result to a file or to standard output, and its messages to standard error.

#include <string>
#include <string_view>
#include <vector>

#include "cli/command.h"
#include "summaries/render/report.h"

namespace cradle {

Option output_file_option();

/// --format, -o and --paper.
std::vector<Option> output_options();

/// The format from --format, or else from the ending of the -o file, or else text.
Format output_format(const Arguments& arguments);

/// The units of a report that concerns no job: the shop's in a format for people, and otherwise millimetres.
Units list_units(const Arguments& arguments);

/// Writes to the -o file, whole or not at all, or else to standard output.
void write_output(const Arguments& arguments, std::string_view bytes);
/// Text, HTML and PDF follow the shop's preferences. JSON and CSV are the same in every shop.
void write_report(const Arguments& arguments, Report report);

// The rest print to standard error, in the user's wording.

/// Prints the diagnostic as one line.
void print_message(const Diagnostic& diagnostic);
/// Prints the diagnostic with its remedy on a line of its own.
void print_error(const Diagnostic& diagnostic);
void print_warnings(const Diagnostics& warnings);
/// Prints each failure as a reason why the job of this name is not verified.
void print_failures(const std::string& job_name, const Diagnostics& failures);

}  // namespace cradle
