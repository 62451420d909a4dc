#include "tests/support/gear_kinds.h"

#include <algorithm>

#include "jobs/files/job_file.h"
#include "jobs/job.h"
#include "settings/calculating/summarize.h"
#include "tests/support/gear_sets.h"
#include "tests/support/program.h"
#include "workflows/summary/job_summary.h"

namespace cradle {
namespace {

Request upright_with_blade_forms() {
  Request request{seeded_axle(1)};
  for (const Side side : kSides) {
    request.pinion[side]
        .held.set(Setting::blade_radius, mm(2000))
        .set(Setting::blade_reference_depth, mm(4))
        .set(Setting::toprem_depth, mm(1.5))
        .set(Setting::toprem_angle, degrees(3));
  }
  return request;
}

Design angular(int pinion_teeth, int gear_teeth, double diameter, double shaft_angle) {
  return {.pinion_teeth = pinion_teeth,
          .gear_teeth = gear_teeth,
          .gear_pitch_diameter = mm(diameter),
          .gear_face_width = mm(28),
          .pinion_spiral_angle = degrees(30),
          .cutter_diameter = inches(9),
          .shaft_angle = degrees(shaft_angle),
          .gear_cut = GearCut::generated};
}

}  // namespace

const std::vector<std::pair<std::string, Summary>>& gear_kinds() {
  static const auto kinds = [] {
    const auto generated = [](int pinion_teeth, int gear_teeth, Hand hand, double offset,
                              double shaft_angle) {
      return Design{.pinion_teeth = pinion_teeth,
                    .gear_teeth = gear_teeth,
                    .pinion_hand = hand,
                    .offset = mm(offset),
                    .gear_pitch_diameter = mm(190),
                    .gear_face_width = mm(28),
                    .pinion_spiral_angle = degrees(35 + offset / 2),
                    .cutter_diameter = inches(7.5),
                    .shaft_angle = degrees(shaft_angle),
                    .gear_cut = GearCut::generated};
    };
    std::vector<std::pair<std::string, Summary>> all;
    for (const auto& [name, design] : {std::pair{"Formate, left hand", axle_design()},
                                       {"Formate, right hand", seeded_axle(1)},
                                       {"generated hypoid", generated(13, 42, Hand::right, 18, 90)},
                                       {"spiral bevel", generated(14, 39, Hand::left, 0, 90)},
                                       {"60 degrees", generated(17, 36, Hand::right, 0, 60)},
                                       {"120 degrees", generated(23, 31, Hand::left, 10, 120)}}) {
      all.emplace_back(name, summarize(Request{design}, gleason_116(), Cuts::finishing));
    }
    const auto add = [&](const char* name, const Request& request, const Machine& machine) {
      all.emplace_back(name, summarize(request, machine, Cuts::finishing));
    };
    add("completed", read_job_file(source_path("examples/completed-9x41.toml")).request,
        *built_in_machine_named("basic"));
    add("no tilt, curved blades and Toprem", upright_with_blade_forms(), no_16_with_modified_roll());
    Request zerol = read_job_file(source_path("examples/zerol-21x34.toml")).request;
    zerol.design.depth.thickness_factor = 0.1;
    add("Zerol", zerol, gleason_116());
    add("25 degrees", {angular(19, 27, 80, 25)}, gleason_116());
    add("155 degrees", {angular(37, 39, 240, 155)}, gleason_116());
    return all;
  }();
  return kinds;
}

const std::vector<std::pair<std::string, Summary>>& kinds_and_jobs() {
  static const auto kinds = [] {
    auto all = gear_kinds();
    auto place = std::ranges::find(all, "completed", &std::pair<std::string, Summary>::first);
    for (const char* file : {"examples/iso-14x39.toml", "examples/iso-13x42.toml", "examples/inch-10x41.toml",
                             "examples/high-ratio-6x60.toml", "tests/data/jobbing-15x31-left.toml",
                             "tests/data/jobbing-15x31-right.toml"}) {
      place = 1 + all.emplace(place, file,
                              summarize(read_job_file(source_path(file)), gleason_116(), Cuts::finishing));
    }
    return all;
  }();
  return kinds;
}

const Summary& kind_named(std::string_view name) {
  return std::ranges::find(kinds_and_jobs(), name, &std::pair<std::string, Summary>::first)->second;
}

}  // namespace cradle
