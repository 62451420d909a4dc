#include "summaries/models/calculix_deck.h"

#include <fmt/core.h>

#include "core/text.h"
#include "core/version.h"

namespace cradle {
namespace {

std::string flank_name(Side side, std::size_t tooth) {
  return fmt::format("{}_{}", upper_case(name_of(side)), tooth + 1);
}

/// CalculiX reads 16 values to a line at most.
template <typename Numbers>
std::string numbered_lines(const Numbers& indices, int before, std::size_t on_first_line = 0) {
  std::string text;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const bool is_last = i + 1 == indices.size();
    text += fmt::format("{}{}", before + indices[i] + 1,
                        is_last                          ? "\n"
                        : (on_first_line + i) % 12 == 11 ? ",\n"
                                                         : ", ");
  }
  return text;
}

}  // namespace

std::string calculix_part(const ToothModel& model, const Material& material, const std::string& prefix,
                          int before) {
  std::string text = fmt::format("*NODE, NSET={}NODES\n", prefix);
  int number = before;
  for (const Vec3& node : model.nodes)
    text += fmt::format("{}, {:.7f}, {:.7f}, {:.7f}\n", ++number, node.x(), node.y(), node.z());
  text += fmt::format("*ELEMENT, TYPE=C3D20, ELSET={}TEETH\n", prefix);
  number = before;
  for (const ToothModel::Brick& brick : model.bricks)
    text += fmt::format("{}, {}", ++number, numbered_lines(brick, before, 1));
  text += fmt::format("*NSET, NSET={}RIM\n{}", prefix, numbered_lines(model.held, before));
  for (std::size_t tooth = 0; tooth < model.teeth.size(); ++tooth) {
    for (const Side side : kSides) {
      const ToothModel::Wall& wall = model.teeth[tooth][side];
      text += fmt::format("*SURFACE, NAME={}{}, TYPE=ELEMENT\n", prefix, flank_name(side, tooth));
      for (const ToothModel::Face& face : wall.flank)
        text += fmt::format("{}, S{}\n", before + face.brick + 1, face.number);
      text += fmt::format("*NSET, NSET={}FILLET_{}\n{}", prefix, flank_name(side, tooth),
                          numbered_lines(wall.fillet_nodes, before));
    }
  }
  return text + fmt::format(
                    "*MATERIAL, NAME={0}STEEL\n*ELASTIC\n{1:.1f}, {2:.4f}\n"
                    "*SOLID SECTION, ELSET={0}TEETH, MATERIAL={0}STEEL\n",
                    prefix, material.elastic_modulus, material.poisson_ratio);
}

std::string calculix_deck(const ToothModel& model, const Material& material, Member member, Side loaded) {
  return fmt::format(
      "*HEADING\nCradle {}: {} teeth of the {} on their rim, in mm, N and MPa\n{}*BOUNDARY\nRIM, 1, 3\n"
      "** A sample load, not the job's: 100 MPa over the middle tooth's drive flank. Put your own in its "
      "place.\n"
      "*STEP\n*STATIC\n*DSLOAD\n{}, P, 100\n*NODE FILE\nU, RF\n*EL FILE\nS\n"
      "*NODE PRINT, NSET=RIM, TOTALS=ONLY\nRF\n*END STEP\n",
      program_version(), model.teeth.size(), name_of(member), calculix_part(model, material),
      flank_name(loaded, model.teeth.size() / 2));
}

}  // namespace cradle
