#include "tests/support/simulated_shop.h"

#include <fmt/core.h>

#include "core/fitting/least_squares.h"
#include "settings/calculating/summarize.h"
#include "shop/jobs/calculate.h"
#include "shop/jobs/save.h"
#include "shop/machines/edit_machine.h"
#include "shop/parts/correct.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "tests/support/gear_sets.h"
#include "tests/support/planted.h"
#include "workflows/summary/job_summary.h"

namespace cradle {

double worse_rms_of(const TrueForm& form, const TrueForm& target) {
  double worse = 0;
  for (const Side side : kSides) {
    std::vector<double> left;
    for (std::size_t node = 0; node < form[side].size(); ++node) {
      const double residual = form[side][node] - (target[side].empty() ? 0 : target[side][node]);
      if (!std::isnan(residual)) left.push_back(residual);
    }
    worse = std::max(worse, root_mean_square(left));
  }
  return worse;
}

Setup seeded_standing_error(Random& random) {
  using enum Setting;
  Setup errors;
  for (const Setting dial : {machine_root_angle, machine_center_to_back, sliding_base, blank_offset,
                             eccentric_angle, cradle_angle, swivel_angle, tilt_angle}) {
    const double size = info_of(dial).is_angle() ? (3 + 5 * random.share()) * kMinute : 0.1;
    errors.set(dial, random.share() < 0.5 ? -size : size);
  }
  return errors;
}

Setup seeded_scatter(const Setup& printed, Random& random, double times) {
  Setup scatter;
  for (const Setting setting : printed.settings()) {
    const SettingInfo& info = info_of(setting);
    if (info.kind != SettingInfo::Kind::ratio && !info.is_optional() && setting != Setting::edge_radius)
      scatter.set(setting, times * random.normal() * (info.is_angle() ? 0.2 * kMinute : 0.004) *
                               (info.is_cutter() ? 2 : 1));
  }
  return scatter;
}

CutMember cut_on_machine(const Summary& summary, Member member, const Setup& errors, Random* random,
                         double scatter) {
  BySide<Setup> setups;
  for (const SetupSheet* sheet : summary.finishing(member)) {
    Setup setup = Setup(sheet->printed).add(errors);
    if (random != nullptr) setup.add(seeded_scatter(setup, *random, scatter));
    for (const Side side : sheet->sides()) setups[side] = setup;
  }
  return member_cut_with(summary, member, setups);
}

TrueForm true_form(const Summary& summary, const CutMember& part) {
  return {true_deviations(summary.set[part.member], part, Side::concave),
          true_deviations(summary.set[part.member], part, Side::convex)};
}

std::string deviation_table_of(const TrueForm& form, double noise, Random& random) {
  std::string text = "flank,column,row,deviation_um\n";
  for (const Side side : kSides) {
    for (int node = 0; node < kNodes; ++node) {
      const double reading = form[side][node] + noise * random.normal();
      if (!std::isnan(reading))
        text += fmt::format("{},{},{},{:.3f}\n", name_of(side), node % kNodeColumns + 1,
                            node / kNodeColumns + 1, reading);
    }
  }
  return text;
}

std::vector<CribCutter> seeded_crib(const Summary& summary, int count, unsigned seed) {
  Random random(seed);
  const auto about = [&](double value, double reach, double step) {
    return step * std::round((value + reach * (2 * random.share() - 1)) / step);
  };
  const std::vector<const SetupSheet*> sheets = summary.sheets();
  std::vector<CribCutter> crib;
  for (int i = 0; i < count; ++i) {
    const SetupSheet& like = *sheets[i % sheets.size()];
    const Setup& own = like.design;
    const auto blade = [&](Side side) {
      return degrees(about(in_degrees(blade_of(own, side).blade_angle), like.cuts_both() ? 1.5 : 6, 0.5));
    };
    const double size = random.share() < 0.2 ? 4.0 / 3 : 1;
    CribCutter cutter{.name = fmt::format("C{}", i + 1),
                      .edge_radius = mm(about(0.8 * own.value(Setting::edge_radius),
                                              0.4 * own.value(Setting::edge_radius), 0.05))};
    for (const Side side : like.sides())
      (side == Side::concave ? cutter.outside_blade_angle : cutter.inside_blade_angle) = blade(side);
    if (like.cuts_both()) {
      cutter.diameter = size * own.length(Setting::cutter_diameter);
      cutter.point_width = mm(std::max(0.381, about(own.value(Setting::point_width), 0.5, 0.127)));
    } else {
      cutter.diameter = mm(about(size * own.value(Setting::point_diameter), 12, 0.254));
    }
    if (random.share() < 0.3) cutter.hand = random.share() < 0.5 ? Hand::left : Hand::right;
    crib.push_back(cutter);
  }
  return crib;
}

SimulatedShop::SimulatedShop() {
  for (const char* name : {"Bay 1", "Bay 2"})
    store_machine(shop, machine_from_file("name = 'x'", "machine", name), "engineer", false);
}

OpenJob SimulatedShop::add(const std::string& job_text, const std::string& machine) {
  return open_revision(save_job(
      shop,
      calculate_revision(shop, {.bytes = job_text, .source = "job", .machine = load_machine(shop, machine)}),
      {"engineer"}));
}

OpenJob SimulatedShop::add_seeded(unsigned& seed, const std::string& machine) {
  for (;;) {
    const Job job{.name = fmt::format("Seeded {}", seed), .request = {.design = seeded_axle(seed)}};
    ++seed;
    try {
      if (summarize(job, gleason_116(), Cuts::finishing).verification.passed())
        return add(job_text(job), machine);
    } catch (const InputError&) {
      continue;
    }
  }
}

OpenJob SimulatedShop::latest(std::int64_t job) { return open_revision(load_revision(shop, {.job = job})); }

OpenJob SimulatedShop::save(const OpenJob& open, const Proposal& proposal) {
  return open_revision(save_proposal(shop, open, proposal, {"engineer"}));
}

OpenJob SimulatedShop::move(const OpenJob& open, const std::string& machine) {
  const Revision& base = open.stored.value();
  return open_revision(save_revision(shop, base.reference(),
                                     calculate_copy(shop, base, load_machine(shop, machine)), {"engineer"}));
}

InspectionOutcome SimulatedShop::inspect(const OpenJob& open, Member member, const TrueForm& form,
                                         const PartLabel& label, std::optional<Stage> stage) {
  const std::string file = folder.write("part.csv", deviation_table_of(form, 0.4, random));
  return inspect_part(shop, open,
                      {.request = {.scan_path = file, .member = member, .deviations = true, .stage = stage},
                       .label = label,
                       .claim = {.confirms_part = true}});
}

InspectionOutcome SimulatedShop::scan(const OpenJob& open, Member member, const std::vector<Vec3>& points,
                                      const PartLabel& label, std::optional<Stage> stage) {
  std::string bytes;
  write_mesh({.vertices = with_noise(points, static_cast<unsigned>(random.below(1'000'000)))},
             MeshFormat::ply, "simulated", [&](std::string_view piece) { bytes += piece; });
  return inspect_part(shop, open,
                      {.request = {.scan_path = folder.write("part.ply", bytes),
                                   .member = member,
                                   .mode = AlignMode::none,
                                   .stage = stage},
                       .label = label});
}

TrueForm SimulatedShop::pinion(const OpenJob& open, const Setup& errors) {
  const Summary summary = regenerate(open);
  return true_form(summary, cut_on_machine(summary, Member::pinion, errors));
}

OpenJob SimulatedShop::correct(const OpenJob& open, const Setup& errors, const PartLabel& label) {
  return open_revision(save_correction(
      shop, inspect(open, Member::pinion, pinion(open, errors), label).record.value(), {"engineer"}));
}

std::string printed_dials(const OpenJob& open, Member member) {
  const Summary summary = regenerate(open);
  std::string text;
  for (const SetupSheet* sheet : summary.finishing(member)) {
    for (const Setting setting : sheet->printed.settings())
      text += fmt::format("{} {}\n", info_of(setting).key,
                          print_setting(setting, sheet->printed.value(setting), summary.units));
  }
  return text;
}

}  // namespace cradle
