#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "shop/shop.h"
#include "summaries/render/report.h"

namespace cradle {

/// A job file to be made into a revision.
struct JobFile {
  std::string bytes;
  /// Names it in messages.
  std::string source;
  /// Left out, it is that of the revision before, or else the built-in one.
  std::optional<NamedMachine> machine;
};

/// Finds and verifies the settings, and makes the sheets. A job whose design is that of `base` keeps that
/// revision's blank, since parts have been turned to it.
Calculation calculate_revision(Shop& shop, const JobFile& file, const Revision* base = nullptr);

/// A stored revision as it is, to be saved again; or, with a machine, calculated afresh for that.
Calculation calculate_copy(Shop& shop, const Revision& earlier, const std::optional<NamedMachine>& machine);

/// The sheets of a calculation that is not stored, marked as such.
Report preview_of(const Calculation& calculation);

/// The facts of a job file, without its blades.
JobFacts facts_of_job_file(std::string_view job_bytes, const std::string& source);

}  // namespace cradle
