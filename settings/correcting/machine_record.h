#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "machines/setting.h"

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

  /// A tester's verdict is taken as exact. A measurement always leaves something.
  [[nodiscard]] bool is_from_tester() const { return in_um(left) < 0.005; }
};

/// Changes of the dials that Cradle works out by itself, with the record that they are checked against.
struct DialMove {
  Setup by;
  MachineRecord record;
};

/// A job's correction for a machine that it is not on.
struct SetAside {
  std::string machine;
  /// The design's settings there, the `DialMove`s on those, and the correction on top.
  Setup held;
  Setup moved;
  Setup corrected;
  std::optional<MachineRecord> record;
};

/// "left 0.6; depth -3.0; thickness 0.0; adds 12.1 none -3.2 ...", all in micrometres.
std::string print_record(const MachineRecord& record);

/// For a set-up that cuts this many flanks. Throws InputError.
MachineRecord read_record(std::string_view text, std::size_t flanks);

/// "sliding_base=0.05 eccentric_angle=-0.1", in millimetres and degrees, or "none".
std::string print_values(const Setup& setup);
Setup read_values(std::string_view text);

/// The values, a bar, and the record.
std::string print_move(const DialMove& move);
DialMove read_move(std::string_view text, std::size_t flanks);

/// One machine to a line, with bars between its parts.
std::string print_set_aside(const std::vector<SetAside>& all);
std::vector<SetAside> read_set_aside(std::string_view text, std::size_t flanks);

}  // namespace cradle
