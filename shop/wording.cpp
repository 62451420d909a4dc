#include "shop/wording.h"

#include <algorithm>

namespace cradle {
namespace {

constexpr FrontEndRemedy kFrontEndRemedies[] = {
    {"ball-centres-off-flanks",
     "They must be in the part's frame, as cradle grid --flank both gives it. Check --member and "
     "--scan-units too.",
     "They must be in the part's frame, as the job's nominal points are. Check the member and the scan's "
     "units too."},
    {"calculated-values-kept", "To have them calculated again, give --afresh.",
     "To have them calculated again, clear the held settings."},
    {"certificate-needs-shop-name", "Give it on the Shop page, or with cradle shop name.",
     "Give it on the Shop page."},
    {"column-heading-not-found", "Give --columns by number.",
     "Give them by number in the field for columns."},
    {"column-heading-repeated", "Give --columns by number.", "Give them by number in the field for columns."},
    {"column-named-twice", "Give --columns three different columns.",
     "Give three different ones in the field for columns."},
    {"column-number-out-of-range", "Give --columns three of those.",
     "Give three of those in the field for columns."},
    {"column-unlike-its-heading", "Check --columns.", "Check the field for columns."},
    {"columns-named-for-mesh", "Leave out --columns.", "Leave the field for columns empty."},
    {"columns-not-three", "Give, for example, --columns 5,6,7 or --columns \"X act,Y act,Z act\".",
     "In the field for columns, type for example 5,6,7 or X act,Y act,Z act."},
    {"conventions-not-saved", "Add --save to enter what is settled in the machine.",
     "Save to enter what is settled in the machine."},
    {"database-damaged", "Keep the file, run cradle job check on it, and go back to a backup.",
     "Keep the file, have it checked, and go back to a backup."},
    {"database-name-not-a-file", "Give --db one such as shop.db.",
     "Give the database a name such as shop.db."},
    {"database-of-other-program", "Give --db another name.", "Give the database another name."},
    {"deviations-taken-from-design", "If it counts from the target's grid, give --deviations-from target.",
     "If it counts from the target's grid, say so under Options."},
    {"few-points-off-flanks",
     "Probed points must be in the part's frame, as cradle grid --flank both gives them. Check --member, "
     "--scan-units and --columns, and that the probe's radius was taken off.",
     "Probed points must be in the part's frame, as the job's nominal points are. Check the member, the "
     "scan's units and the columns, and that the probe's radius was taken off."},
    {"file-probe-radius-wrong", "Check the file, and --scan-units.", "Check the file, and the scan's units."},
    {"given-probe-radius-ignored", "Leave out --probe-radius for this file.",
     "Leave the probe radius empty for this file."},
    {"given-probe-radius-wrong", "Check --probe-radius: it is half the ball's diameter.",
     "Check the probe radius: it is half the ball's diameter."},
    {"grid-node-not-cut", "Run cradle summary to see which setting is at fault.",
     "The job's summary shows which setting is at fault."},
    {"home-not-set", "Name the database with --db.", "Name the database."},
    {"job-not-stored", "Store it with cradle job add, and give it as @12 with no --machine.",
     "Store the job, and use it on its own machine."},
    {"latest-rests-on-voided", "Make the new revision with cradle job refresh.",
     "Make the new revision on the job's page."},
    {"login-needed", "Log in, or send a token from cradle user token as \"Authorization: Bearer TOKEN\".",
     "Log in, and then try again."},
    {"machine-file-empty", "Start one with cradle new machine.", ""},
    {"machine-has-no-tilt",
     "Leave the settings out; or name the machine that they are for as {3}, and move the job with --machine.",
     "Leave the settings out; or name the machine that they are for as {3}, and choose the machine to move "
     "the job to."},
    {"part-fits-uncorrected-dials", "To say which cut it, give --dials uncorrected, or else --dials printed.",
     "To say which cut it, choose below."},
    {"part-machine-foreign", "If it is one of them, say which with cradle job claim.",
     "If it is one of them, say which on the job's page."},
    {"part-older-than-repair", "If the part was cut since, give --cut-after-repair.",
     "If the part was cut since, say so on the inspection's page."},
    {"part-unconfirmed", "If it is this job's part, from a badly set machine, give --confirm-part.",
     "If it is this job's part, from a badly set machine, say so on the inspection's page."},
    {"points-taken-as-they-lie", "Give --align none to say so.",
     "To say so, choose none for Align on, under Options."},
    {"probe-radius-missing",
     "Give its radius with --probe-radius, or --probe-radius 0 if they are points of teeth that are really "
     "so thick.",
     "Give its radius under Options, or 0 if they are points of teeth that are really so thick."},
    {"proportional-rows-in-whole-steps",
     "For other amounts, or several changes at once, use the Tester page or cradle develop.",
     "For other amounts, or several changes at once, use the Tester page."},
    {"rating-needs-speed", "Give --rpm, or rpm in the job's [load] table.",
     "Type it here, or keep it in the job under Load and material."},
    {"ratio-suits-other-machine", "Try --machine {2}.", "Try the machine {2}."},
    {"refresh-needs-machine", "Say which machine is to cut the {1}: give --machine.",
     "Say which machine is to cut the {1}."},
    {"scan-also-of-other-member", "Give --member {0}.", "Send it as the {0}."},
    {"scan-has-mates-tooth-count", "If it is the {3}, give --member {3}.",
     "If it is the {3}, send it as the {3}."},
    {"scan-in-other-units", "Give --scan-units {0}.", "Set the scan's units to {0}."},
    {"scan-not-in-part-frame", "Leave out --align none.", "Under Options, align on the datum."},
    {"scan-of-other-member", "Give --member {0}.", "Send it as the {0}."},
    {"scan-of-wrong-size", "Check the job, and --scan-units.", "Check the job, and the scan's units."},
    {"scan-size-suits-other-units", "If it is the right part, give --scan-units {3}.",
     "If it is the right part, set the scan's units to {3}."},
    {"scan-too-sparse-for-teeth",
     "It has too few points on a tooth: export it with less thinning, and check --scan-units.",
     "It has too few points on a tooth: export it with less thinning, and check the scan's units."},
    {"sheet-suits-no-reading",
     "Check its digits, direction words and blank with cradle summary, or leave it out.",
     "Check its digits, direction words and blank on the job's page, or leave it out."},
    {"table-columns-guessed", "If that is wrong, give --columns.", "If that is wrong, fill in the columns."},
    {"table-columns-with-choices", "Name the measured x, y and z, such as --columns {1}.",
     "Name the measured x, y and z in the field for columns, such as {1}."},
    {"table-columns-without-choices",
     "Export the measured x, y and z. If they are here already, name them with --columns.",
     "Export the measured x, y and z. If they are here already, name them in the field for columns."},
    {"table-is-deviations", "Give it to compare or correct as --deviations, in place of a scan.",
     "On the Inspect page, say under Options that the file holds deviations."},
    {"table-may-be-deviation-grid",
     "Give it as --deviations. If x, y and z were measured, add --columns {0}.",
     "Say under Options that the file holds deviations. If x, y and z were measured, give the columns as "
     "{0}."},
    {"tester-machine-changed", "Make the new revision with cradle job refresh, and test a part of that.",
     "Make the new revision on the job's page, and test a part of that."},
    {"tester-withdrawal-unconfirmed", "If that is meant, give --withdraw-tester.", ""},
    {"torque-needed", "Give --torque, or torque in the job's [load] table.",
     "Type it here, or keep it in the job under Load and material."},
};

}  // namespace

std::span<const FrontEndRemedy> front_end_remedies() { return kFrontEndRemedies; }

Wording wording_for(FrontEnd front_end, Units units, FineUnit fine_unit) {
  const auto remedy_for = [front_end](std::string_view code) -> std::optional<std::string_view> {
    const auto* own = std::ranges::find(kFrontEndRemedies, code, &FrontEndRemedy::code);
    if (own == std::end(kFrontEndRemedies)) return std::nullopt;
    return front_end == FrontEnd::pages ? own->pages : own->command_line;
  };
  return {.units = units,
          .fine_unit = fine_unit,
          .remedy_for = remedy_for,
          .is_beside_tables = front_end == FrontEnd::pages};
}

}  // namespace cradle
