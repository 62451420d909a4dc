#pragma once

// Reads the vehicle file, from which an axle is sized, and turns a size into a job.

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blanks/sizing/sizing.h"
#include "jobs/job.h"
#include "jobs/source.h"

namespace cradle {

struct VehicleFile {
  std::string name = "Drive axle";
  Vehicle vehicle;
  /// A design to compare the result with.
  std::optional<AxleSize> existing;
  Source source;
};

/// One key of the vehicle file. The reader and the service's form both walk the list of these.
struct VehicleKey {
  /// The key with its table: "factors.efficiency".
  std::string key;
  std::string label;
  /// The unit of a bare number, if it has one.
  std::string unit;
  /// The default, as text. It is empty for a required key, and for one with no default.
  std::string usual;
  /// A key of [existing] is required only when that table is given.
  bool required = false;
  /// Sets the value from text as people type it. Throws InputError.
  std::function<void(VehicleFile&, const std::string&)> read;
  std::vector<std::string> choices;
};

/// Every key, in the order of a file, table by table.
const std::vector<VehicleKey>& vehicle_keys();

/// Throws InputError with the file, the line and the cause; its key names the value.
VehicleFile read_vehicle(std::string_view bytes, const std::string& source_name);
VehicleFile read_vehicle_file(const std::string& path);

/// Sizes the axle of the file's vehicle, and gives any error its place in the file.
Sizing size_axle(const VehicleFile& file);

/// Makes a job for one of the sizes, with lengths rounded to a micrometre. Throws InputError if its blank
/// cannot exist.
Job job_for_size(const VehicleFile& file, const AxleSize& size);

}  // namespace cradle
