#include "summaries/sheets/targets/target_reports.h"

#include <fmt/core.h>

#include "core/text.h"
#include "core/version.h"
#include "scans/measurement/deviation_cloud.h"
#include "settings/setup_sheet.h"
#include "summaries/json/inspection_json.h"
#include "summaries/json/summary_json.h"
#include "summaries/plots/inspection_plots.h"
#include "summaries/sheets/inspection/inspection_report.h"
#include "summaries/sheets/job_report.h"
#include "summaries/sheets/setting_changes.h"

namespace cradle {
namespace {

const Message<Text, Text, Text, Text> kPartsOfDifferentMembers{
    "parts-of-different-members", "{} is a {} and {} is a {}, so their flanks cannot be compared."};

std::optional<Length> if_measured(Length length) {
  return std::isnan(in_mm(length)) ? std::nullopt : std::optional(length);
}

/// An offset as an inspection would show it: maps, angles and thickness.
class OffsetView {
 public:
  OffsetView(const CutMember& member, const FlankOffset& offset) : offset_(offset) {
    const FlankMap map(member);
    const std::vector<FacePlace> places = GridSize{}.places();
    for (const Side side : kSides) {
      for (std::size_t node = 0; node < places.size(); ++node)
        flanks_[side].grid.push_back(
            {places[node], member.face.at(places[node]), if_measured(mm(offset.at(side, node)))});
      measure_shape(map, side, flanks_[side]);
    }
  }

  [[nodiscard]] Length largest() const {
    return mm(std::max({5 * kMicron, std::abs(in_mm(deviations_of(flanks_.concave.grid).worst())),
                        std::abs(in_mm(deviations_of(flanks_.convex.grid).worst()))}));
  }

  void add_maps(Page& page, const std::string& of_what, Length scale) const {
    Figures maps;
    for (const Side side : kSides) {
      const std::string caption = with_fine_unit(fmt::format("{}, {}, ", flank_title(side), of_what));
      page.blocks.emplace_back(deviation_table(caption, flanks_[side].grid));
      maps.figures.push_back(deviation_map(caption, flanks_[side].grid, scale));
    }
    page.blocks.emplace_back(std::move(maps));
  }

  void add_to(Page& page, const std::string& of_what) const {
    add_maps(page, of_what, round_scale(largest()));
    Table table{.heading = {"Plus is more metal", "Concave", "Convex"}};
    const auto add = [&](const std::string& label, const auto& text) {
      table.rows.push_back({label, text(flanks_.concave), text(flanks_.convex)});
    };
    add(with_fine_unit("RMS of the nodes, "),
        [](const FlankErrors& flank) { return fine_number(in_um(deviations_of(flank.grid).rms())); });
    add("Spiral angle", [](const FlankErrors& flank) {
      return print_signed(in_radians(flank.spiral_angle) / kMinute, 1) + "'";
    });
    add("Pressure angle", [](const FlankErrors& flank) {
      return print_signed(in_radians(flank.pressure_angle) / kMinute, 1) + "'";
    });
    add(with_fine_unit("Length crowning, "),
        [](const FlankErrors& flank) { return deviation_text(flank.length_crowning); });
    add(with_fine_unit("Profile crowning, "),
        [](const FlankErrors& flank) { return deviation_text(flank.profile_crowning); });
    if (if_measured(offset_.thickness))
      table.rows.push_back(
          {with_fine_unit("Thickness of the teeth, "), "", deviation_text(offset_.thickness)});
    page.blocks.emplace_back(std::move(table));
  }

  [[nodiscard]] Json json() const {
    Json flanks = Json::object();
    for (const Side side : kSides) {
      const FlankErrors& flank = flanks_[side];
      flanks.set(name_of(side), Json::object()
                                    .set("rms_um", micrometres_json(deviations_of(flank.grid).rms()))
                                    .set("worst_um", micrometres_json(deviations_of(flank.grid).worst()))
                                    .set("spiral_angle", flank.spiral_angle)
                                    .set("pressure_angle", flank.pressure_angle)
                                    .set("grid", deviation_grid_json(flank.grid)));
    }
    return Json::object()
        .set("flanks", flanks)
        .set("thickness_um", micrometres_json(if_measured(offset_.thickness)));
  }

 private:
  FlankOffset offset_;
  BySide<FlankErrors> flanks_;
};

/// Adds a page of the dials that change, and the outcome to the JSON.
void add_new_dials(Report& report, const Summary& before, const TargetChange& change) {
  const Member member = change.member;
  const MachineContext context = change.summary.context(member);
  const bool good = change.failures.empty();
  Page page{fmt::format("{} dials for the new target", capitalised(name_of(member)))};
  add_notes(page.blocks, change.failures, context.units, true);
  add_notes(page.blocks, change.remarks, context.units);
  Json cuts = Json::object();
  for (const SetupSheet* sheet : change.summary.finishing(member)) {
    const SetupSheet& was = before.sheet(member, sheet->sides().front());
    const std::string title = sheet->cuts_both() ? "Both flanks" : flank_title(sheet->sides().front());
    const bool stays = sheet->printed.changes_from(was.printed) == Setup();
    if (good)
      page.blocks.push_back(stays ? Block(Note{title + ": the dials stay as they are."})
                                  : Block(setting_changes_table(title, was, *sheet, context)));
    for (const Side side : sheet->sides())
      cuts.set(fmt::format("{}_{}", name_of(member), name_of(side)),
               cut_json(context, sheet->printed, side, cutter_name(*sheet)));
  }
  const auto thickness = [&](const Summary& summary) {
    return print_with_unit(
        (member == Member::gear ? summary.verification.gear : summary.verification.pinion).chordal.thickness,
        summary.units);
  };
  if (good && thickness(before) != thickness(change.summary))
    page.blocks.emplace_back(
        Note{fmt::format("The first part's chordal thickness becomes {}, in place of {}.",
                         thickness(change.summary), thickness(before))});
  add_warning_notes(page.blocks, change.warnings, context.units);
  if (!good) report.stamps.emplace_back(kNotVerifiedStamp);
  report.identity.push_back(context.machine.name);
  report.pages.push_back(std::move(page));
  report.data.set("passed", good).set("cuts", good ? cuts : Json());
  set_failures_and_warnings(report.data, change.failures, change.warnings, context.units);
}

/// Lists each part's distance from the mean, and adds the same to `data`.
Table parts_table(const std::vector<std::string>& names, const MeanOffset& mean, Json& data) {
  Table table{.heading = {"Part", with_fine_unit("From the mean, ", " RMS"), ""}};
  Json parts = Json::array();
  for (std::size_t i = 0; i < names.size(); ++i) {
    table.rows.push_back(
        {names[i], fine_number(in_um(mean.distances[i])), mean.odd[i] ? "odd, and left out" : ""});
    parts.add(Json::object()
                  .set("part", names[i])
                  .set("from_mean_um", micrometres_json(mean.distances[i]))
                  .set("used", !mean.odd[i]));
  }
  data.set("parts", parts)
      .set("scatter_um", micrometres_json(mean.scatter))
      .set("thickness_scatter_um", micrometres_json(mean.thickness_scatter));
  return table;
}

Note scatter_note(const MeanOffset& mean, Units units) {
  return {
      fmt::format("The {} parts scatter about their mean by {} RMS{} (one standard deviation). No setting "
                  "takes that away.",
                  mean.used, fine_length(mean.scatter, units),
                  mean.thickness_scatter
                      ? fmt::format(", and by {} of thickness", fine_length(*mean.thickness_scatter, units))
                      : "")};
}

}  // namespace

Report master_report(const Job& job, const Summary& before, const TargetChange& change) {
  Report report = report_on(job);
  report.data.set("name", job.name).set("member", name_of(change.member)).set("master", Json());
  add_new_dials(report, before, change);
  const FlankOffset& master = change.job.request.targets[change.member].master;
  if (!master.is_given()) return report;
  const OffsetView view(before.set[change.member], master);
  view.add_to(report.pages.emplace_back(Page{"The master against the design"}), "master");
  report.data.set("master", view.json().set("from", master.source));
  return report;
}

Report withdrawal_report(const Job& job, const Summary& before, const TargetChange& change) {
  Report report = report_on(job);
  report.data.set("name", job.name).set("member", name_of(change.member));
  add_new_dials(report, before, change);
  return report;
}

Report heat_treatment_report(const Job& job, const Summary& before, const HeatTreatment& heat) {
  const Member member = heat.pairs.front().first.member;
  Report report = report_on(job);
  const OffsetView view(before.set[member], heat.change.mean);
  report.data.set("name", job.name)
      .set("member", name_of(member))
      .set("learned", heat.soft_target.has_value())
      .set("change", view.json());
  Page page{fmt::format("Heat treatment of the {}", name_of(member))};
  if (!heat.soft_target)
    page.blocks.emplace_back(Note{
        "Nothing is learned: the change cannot be told from its scatter. The target stays as it is.", true});
  view.add_to(page, "hard less soft");
  std::vector<std::string> names;
  names.reserve(heat.pairs.size());
  for (const auto& [soft, hard] : heat.pairs)
    names.push_back(fmt::format("{}, with {}", soft.name, hard.inspection_name));
  page.blocks.insert(page.blocks.end(),
                     {scatter_note(heat.change, before.units), parts_table(names, heat.change, report.data)});
  report.pages.push_back(std::move(page));
  if (heat.soft_target) add_new_dials(report, before, *heat.soft_target);
  return report;
}

void add_parts_of_mean(Report& correction, const std::vector<MeasuredPart>& parts, const MeanOffset& mean) {
  std::vector<std::string> names;
  std::ranges::transform(parts, std::back_inserter(names), &MeasuredPart::name);
  correction.pages.push_back(
      {"The parts",
       {Note{"Each part counts for what the machine added to it, whatever dials it "
             "was cut with. Pitch and runout are not carried over."},
        scatter_note(mean, parts.front().summary->units), parts_table(names, mean, correction.data)}});
}

Report difference_report(const MeasuredPart& first, const MeasuredPart& second) {
  if (first.member != second.member)
    throw InputError(
        kPartsOfDifferentMembers(first.name, name_of(first.member), second.name, name_of(second.member)));
  const CutMember& member = first.summary->set[first.member];
  const std::optional<FlankOffset> on_first = second.from_design_of(*first.summary);
  const FlankOffset& one = on_first ? first.from_design : first.from_target;
  const FlankOffset other = on_first.value_or(second.from_target);
  const OffsetView difference(member, other.plus(-1, one));

  Page page{"Second less first",
            {Note{on_first ? "Both are measured from the first one's design, so this is the difference of "
                             "the parts themselves."
                           : "These are of different blanks, so only their deviations, each from its own "
                             "target, are compared.",
                  !on_first}}};
  if (first.on_own_flanks || second.on_own_flanks)
    page.blocks.emplace_back(
        Note{"A part that was aligned on its own flanks shows only some of its error.", true});
  difference.add_to(page, "second less first");
  Page each{"Each part"};
  const OffsetView first_view(member, one);
  const OffsetView second_view(member, other);
  const Length scale = round_scale(std::max(first_view.largest(), second_view.largest()));
  first_view.add_maps(each, "first", scale);
  second_view.add_maps(each, "second", scale);
  const auto described = [](const MeasuredPart& part) {
    return part.name + (part.stage ? fmt::format(", {}", name_of(*part.stage)) : "");
  };
  return {.title = fmt::format("Two {}s", name_of(first.member)),
          .identity = {"First: " + described(first), "Second: " + described(second)},
          .footer = fmt::format("Cradle {}", program_version()),
          .pages = {page, each},
          .data = difference.json()
                      .set("first", first.name)
                      .set("second", second.name)
                      .set("member", name_of(first.member))
                      .set("same_blank", on_first.has_value())};
}

}  // namespace cradle
