#include "summaries/sheets/inspection/thickness_advice.h"

#include <fmt/core.h>

#include "core/text.h"
#include "settings/compensation/compensated_dials.h"
#include "summaries/json/inspection_json.h"
#include "summaries/sheets/setting_changes.h"

namespace cradle {
namespace {

std::string_view way_of(const WorkTurn& turn) {
  return in_radians(turn.angle) > 0 ? "counter-clockwise" : "clockwise";
}

std::vector<Block> turning_advice(const JobCorrection& correction, Length error, Units units) {
  const Length radius = correction.setups.front().turn.value().radius;
  Table table{.title = "To reach the thickness",
              .heading = {"Set-up", "Turn the work", "By", "Arc at radius " + print_with_unit(radius, units)},
              .style = Table::Style::settings};
  for (const SetupCorrection& setup : correction.setups) {
    const WorkTurn& turn = setup.turn.value();
    // A minute would be several micrometres, and this angle is not read from a dial.
    constexpr double kDigit = kMinute / 6;
    table.rows.push_back(
        {capitalised(name_of(setup.sides.front())), std::string(way_of(turn)),
         print_angle(radians(kDigit * std::round(std::abs(in_radians(turn.angle)) / kDigit)), Digits::exact),
         units == Units::inch ? print_number(in_mm(turn.arc) / kInch, 4) : print_number(in_mm(turn.arc), 3)});
  }
  return {table, Note{fmt::format(
                     "The teeth are {}. In each set-up, divide the stock so that the blade just touches the "
                     "measured part at mid-face. Then turn the work {} the blade by the amount above. "
                     "Directions are seen from behind the work. Twice the turn in one set-up does the same.",
                     thickness_error_text(error, units), error > mm(0) ? "into" : "away from")}};
}

std::vector<Block> feeding_advice(const SetupCorrection& setup, Length error, Units units) {
  const GearFeed& feed = setup.feed.value();
  const std::string depth =
      fmt::format("{} {}", print_with_unit(mm(std::abs(in_mm(feed.depth_change))), units),
                  feed.depth_change > mm(0) ? "shallower" : "deeper");
  if (setup.is_fed) {
    return {Note{fmt::format(
        "The new settings include a feed of {} on the {}, which makes the cut {} and {}. If the depth "
        "was right, leave the feed out and make the point width {} {} instead.",
        setting_change_text(feed.slide, in_mm(feed.change), units), lower_case(info_of(feed.slide).label),
        depth,
        std::abs(in_mm(error)) <= kLeastThicknessLeft
            ? "reaches the thickness"
            : fmt::format("leaves the teeth {}. A longer feed would spoil the flanks",
                          thickness_error_text(error, units)),
        print_with_unit(mm(std::abs(in_mm(feed.point_width_change))), units),
        feed.point_width_change > mm(0) ? "wider" : "narrower")}};
  }
  std::string text = fmt::format(
      "{} {}. ", setup.after == setup.before ? "The teeth are" : "The new settings leave the teeth",
      thickness_error_text(error, units));
  text += feed.within_clearance
              ? fmt::format(
                    "The feed is a further change, and makes the cut {}. It leaves {} RMS of form on the "
                    "worse flank.",
                    depth, fine_length(feed.form_left, units))
              : fmt::format(
                    "Feeding would make the cut {}, which is more than half the clearance: do so only if "
                    "the slot's depth is wrong by that much.",
                    depth);
  text += fmt::format(" If the depth is right, make the point width {} {} instead.",
                      print_with_unit(mm(std::abs(in_mm(feed.point_width_change))), units),
                      feed.point_width_change > mm(0) ? "wider" : "narrower");
  const double from = setup.after.value(feed.slide);
  const Table table{.title = fmt::format("To reach the thickness, {}", unit_name(units)),
                    .heading = {"", "From", "Feed", "To"},
                    .rows = {{std::string(info_of(feed.slide).label), print_setting(feed.slide, from, units),
                              setting_change_text(feed.slide, in_mm(feed.change), units),
                              print_setting(feed.slide, from + in_mm(feed.change), units)}},
                    .style = Table::Style::settings};
  return {table, Note{text, !feed.within_clearance}};
}

}  // namespace

std::string thickness_error_text(Length error, Units units) {
  return fmt::format("{} too {}", fine_length(mm(std::abs(in_mm(error))), units),
                     error > mm(0) ? "thick" : "thin");
}

std::vector<Block> thickness_advice(const JobCorrection& correction, Units units) {
  const SetupCorrection& first = correction.setups.front();
  if (first.turn) return turning_advice(correction, first.thickness_left.value(), units);
  if (first.feed) return feeding_advice(first, first.thickness_left.value(), units);
  return {};
}

Json thickness_advice_json(const JobCorrection& correction) {
  const SetupCorrection& first = correction.setups.front();
  if (!first.thickness_left) return {};
  Json turns = Json::object();
  for (const SetupCorrection& setup : correction.setups) {
    if (!setup.turn) continue;
    turns.set(name_of(setup.sides.front()), Json::object()
                                                .set("angle", setup.turn->angle)
                                                .set("direction", way_of(*setup.turn))
                                                .set("arc", setup.turn->arc)
                                                .set("radius", setup.turn->radius));
  }
  Json feed;
  if (first.feed) {
    feed = Json::object()
               .set("setting", info_of(first.feed->slide).key)
               .set("change", first.feed->change)
               .set("depth_change_um", micrometres_json(first.feed->depth_change))
               .set("expected_rms_um", micrometres_json(first.feed->form_left))
               .set("within_clearance", first.feed->within_clearance)
               .set("point_width_change", first.feed->point_width_change);
  }
  return Json::object()
      .set("measured_error_um", micrometres_json(first.measured.thickness))
      .set("expected_error_um", micrometres_json(first.thickness_left))
      .set("turns", first.turn ? turns : Json())
      // A program that adds `feed` to `cuts` must not feed twice.
      .set("feed", first.is_fed ? Json() : feed)
      .set("feed_in_cuts", first.is_fed ? feed : Json());
}

}  // namespace cradle
