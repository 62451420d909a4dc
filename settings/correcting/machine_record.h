#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/units.h"

namespace cradle {

/// What a job keeps of the measurement behind one set-up's corrected dials. Those dials are meant to be wrong
/// on a true machine, so without this a slipped digit could not be told from a correction.
struct MachineRecord {
  /// What the machine and its cutter add to the flanks, as a `CutForm`.
  std::vector<double> adds;
  /// The RMS that the corrected dials leave on that machine.
  Length left;
  /// What they are meant to do to the root at mid-face, and to a gear's thickness.
  Length depth;
  Length thickness;
};

/// "left 0.6; depth -3.0; thickness 0.0; adds 12.1 none -3.2 ...", all in micrometres.
std::string print_record(const MachineRecord& record);

/// For a set-up that cuts this many flanks. Throws InputError.
MachineRecord read_record(std::string_view text, std::size_t flanks);

}  // namespace cradle
