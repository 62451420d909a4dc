#pragma once

// The checks that a measured part is judged by. Each is one line of the part's verdict.

#include <optional>
#include <span>
#include <string_view>

#include "scans/defects/defect.h"

namespace cradle {

/// The checks stand in the order in which a verdict lists them.
enum class PartCheckKind {
  form,
  tooth_form,
  raised_metal,
  missing_metal,
  tip_path,
  broken_teeth,
  thickness,
  tooth_thickness,
  single_pitch,
  cumulative_pitch,
  runout,
  datums,
  root,
  fillet,
  face_cone,
  whole_depth,
  coverage
};

/// The way in which a check's value is limited.
enum class LimitKind {
  /// A length that cannot be negative, with an upper limit.
  size,
  /// The size of a length that may have either sign, with an upper limit.
  either_way,
  /// A length that keeps its sign, with an upper limit.
  at_most,
  /// A length between a lower and an upper limit.
  range,
  /// A share from 0 to 1, with a lower limit.
  least_share,
  /// A count, with an upper limit.
  most_count
};

struct PartCheckInfo {
  PartCheckKind kind = PartCheckKind::form;
  /// The check's name in JSON and in stored inspections: "single_pitch".
  std::string_view key;
  /// The check's name on a sheet: "Single pitch".
  std::string_view title;
  LimitKind limit = LimitKind::size;
  /// The kind of defect that fails this check, if there is one.
  std::optional<Defect::Kind> defect;
};

const PartCheckInfo& info_of(PartCheckKind kind);

/// Every check that a part may have, in the order of PartCheckKind.
std::span<const PartCheckInfo> all_part_checks();

/// The check that is stored under this key, if one is.
std::optional<PartCheckKind> part_check_with_key(std::string_view key);

/// The check that a defect of this kind fails.
PartCheckKind check_failed_by(Defect::Kind defect);

/// The result of one check on one part. Its lengths are in millimetres.
struct PartCheck {
  PartCheckKind kind = PartCheckKind::form;
  double least = 0;
  double most = 0;
  /// The limit is Cradle's own, since neither the job nor the user gave one.
  bool is_default = false;
  /// The user gave the limit for this one inspection.
  bool is_typed = false;
  /// `found` and `passed` are empty if the check was not measured. A check also counts as not measured if
  /// only part of it was seen, and that part was within the limit.
  std::optional<double> found;
  std::optional<bool> passed;
  /// The scanner's uncertainty in `found`. It is zero for a part that was not scanned.
  double uncertainty = 0;

  [[nodiscard]] const PartCheckInfo& info() const { return info_of(kind); }
  /// Whether the check was measured, and is outside its limit.
  [[nodiscard]] bool failed() const { return !passed.value_or(true); }
  /// Whether another scan of the same part might well give the other verdict.
  [[nodiscard]] bool is_near_limit() const;
};

}  // namespace cradle
