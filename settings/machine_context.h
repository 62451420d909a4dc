#pragma once

// Joins a member's blank to the machine that cuts it.

#include <string>
#include <vector>

#include "blanks/tooth_face.h"
#include "flanks/surface/cut_member.h"
#include "flanks/surface/flank.h"
#include "machines/dials.h"
#include "settings/cut_kind.h"
#include "settings/limits.h"

namespace cradle {

/// One member on one machine: all that is needed to turn a set-up into flanks. The machine and the blank
/// must outlive it.
struct MachineContext {
  MachineContext(const Machine& on, const Blank& of, Member which, Units job_units,
                 const VerificationLimits& job_limits = {});

  const Machine& machine;
  const Blank& blank;
  Member member;
  Units units;
  VerificationLimits limits;
  Dials dials;
  ToothFace face;

  [[nodiscard]] const MemberBlank& work() const { return blank[member]; }
  [[nodiscard]] std::optional<Flank> flank(const Setup& setup, Side side) const;

  /// The member with both flanks cut by this set-up. Throws InputError, with the cause, where there is no
  /// flank.
  [[nodiscard]] CutMember cut_together(const Setup& setup) const;

  /// The thickness of the teeth that this set-up cuts, in millimetres. It is not a number where there is no
  /// flank.
  [[nodiscard]] double thickness(const Setup& setup) const;

  /// The nearest value that can be set: a whole step, or for the ratio of roll what change gears give.
  [[nodiscard]] double nearest_settable(Setting setting, double value) const;
  /// The largest whole step that is no more than `value`, and at least one step.
  [[nodiscard]] double step_below(Setting setting, double value) const;

  /// The least blank offset of a hypoid pinion, counted toward the side of its own hand. Any less is taken to
  /// be a setting for the other hand.
  [[nodiscard]] std::optional<Length> least_offset() const;

  /// The change of this setting that moves the flank about as much as a degree of the work's angles does.
  [[nodiscard]] double scale(Setting setting) const;

  /// The set-up with the cutter's place as the sheet prints it: by dials, or for a Formate machine by its
  /// slides. Throws InputError, keyed to the cut's table, if the dials cannot reach.
  [[nodiscard]] Setup printed_form(const Setup& setup, CutKind cut) const;
  /// As above, but the parts of the cutter's place that `held` gives keep their form.
  [[nodiscard]] Setup printed_form(const Setup& setup, const Setup& held, CutKind cut) const;

  /// `start`, which has basic settings, with the held values put in. Each replaces the other forms of the
  /// same thing. Throws InputError for two held forms that disagree, or a cutter on the wrong hand's side.
  [[nodiscard]] Setup holding(const Setup& start, const Setup& held, CutKind cut) const;

  /// Sets the cradle angle, unless it is held, so that the pitch point is cut with no roll. The cradle angle
  /// only says where the roll starts, so this leaves the flanks as they are. With motions it shapes the
  /// flank, and is only rounded.
  [[nodiscard]] Setup with_roll_centred(Setup setup, const Setup& held, const std::vector<Side>& sides) const;
  /// A tilt that is read directly has no marks below zero. A negative tilt is therefore made positive and
  /// swivelled half a turn, which gives the same cut.
  [[nodiscard]] Setup with_tilt_positive(Setup setup) const;
  /// The roll at which these flanks' pitch points are cut.
  [[nodiscard]] double middle_roll(const Setup& setup, const std::vector<Side>& sides) const;
  /// What the cradle's dial reads after this much roll.
  [[nodiscard]] double cradle_reading(const Setup& setup, double roll) const;
};

/// Toprem is meant to leave the flank that was asked for, so the fits do not see it.
inline Setup without_toprem(Setup setup) {
  return setup.erase(Setting::toprem_depth).erase(Setting::toprem_angle);
}

/// The settings of `setup` that shape its flanks and that `held` does not give.
std::vector<Setting> settings_left_free(const Setup& setup, const Setup& held);

}  // namespace cradle
