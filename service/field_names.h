#pragma once

// How the pages word a diagnostic. They name a field of the form where the command line names a key of a job
// or vehicle file.

#include <string>

#include "core/diagnostic.h"

namespace cradle {

/// A form's values are read as a file of this name. The user never sees that file, so no page shows its
/// lines.
inline constexpr const char* kFormSource = "form";

/// The title of a table's fold on the job's form. A table that has no title is returned unchanged.
std::string title_of_table(const std::string& table);

/// What the forms call a key or a table. A key that has no field is returned unchanged.
std::string field_name_of(const std::string& key);

/// The diagnostic without any place in `kFormSource`.
Diagnostic without_form_place(Diagnostic diagnostic);

/// An error as a page shows it. An error that has its place in a file keeps that file's keys.
std::string fault_in_words(const Diagnostic& fault, Wording wording);

}  // namespace cradle
