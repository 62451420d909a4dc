#include "flanks/strength/elements/tooth_model.h"

#include <algorithm>
#include <map>

#include "core/error.h"

namespace cradle {
namespace {

const Message<Text, Count> kElementSpacingTooFine{
    "element-spacing-too-fine", "That spacing would give the {} more than {} million elements.",
    "Use a wider one."};

}  // namespace

ToothModel tooth_model(const CutMember& member, const SectionElements& counts, int along) {
  std::vector<double> sections;
  for (const FacePlace& place : GridSize{2 * along + 1, 1, 1}.places()) sections.push_back(place.u);
  const ToothMesh mesh(member, counts, sections);
  const int teeth = modelled_teeth(member);
  const auto is_among = [](const std::vector<int>& nodes, int node) {
    return std::ranges::count(nodes, node) > 0;
  };

  ToothModel model{.teeth = std::vector<BySide<ToothModel::Wall>>(teeth)};
  std::map<std::array<int, 3>, int> numbers;
  const auto number_of = [&](int tooth, int node, int section) {
    if (const auto seam = std::ranges::find(mesh.second_seam, node); seam != mesh.second_seam.end()) {
      node = mesh.first_seam[seam - mesh.second_seam.begin()];
      ++tooth;
    }
    const auto [entry, is_new] = numbers.try_emplace({tooth, node, section}, std::ssize(model.nodes));
    if (!is_new) return entry->second;
    const int pitches = tooth - teeth / 2;
    model.nodes.push_back(turned(mesh.position(node, section), pitches * member.pitch()));
    if (is_among(mesh.base, node) || (tooth % teeth == 0 && is_among(mesh.first_seam, node)))
      model.held.push_back(entry->second);
    for (const Side side : kSides) {
      if (node != mesh.fillet[side].front() && is_among(mesh.fillet[side], node))
        model.teeth[tooth][side].fillet_nodes.push_back(entry->second);
    }
    return entry->second;
  };

  constexpr std::array<std::size_t, 4> kCorners{0, 2, 8, 6};
  constexpr std::array<std::size_t, 4> kMiddles{1, 5, 7, 3};
  for (int tooth = 0; tooth < teeth; ++tooth) {
    for (int section = 0; section < 2 * along; section += 2) {
      for (const ToothMesh::Element& element : mesh.elements) {
        ToothModel::Brick brick{};
        for (std::size_t i = 0; i < 4; ++i) {
          brick[i] = number_of(tooth, element[kCorners[i]], section);
          brick[4 + i] = number_of(tooth, element[kCorners[i]], section + 2);
          brick[8 + i] = number_of(tooth, element[kMiddles[i]], section);
          brick[12 + i] = number_of(tooth, element[kMiddles[i]], section + 2);
          brick[16 + i] = number_of(tooth, element[kCorners[i]], section + 1);
          for (const Side side : kSides) {
            if (!is_among(mesh.flank[side], element[kMiddles[i]])) continue;
            model.teeth[tooth][side].flank.push_back(
                {static_cast<int>(model.bricks.size()), 3 + static_cast<int>(i)});
          }
        }
        model.bricks.push_back(brick);
      }
    }
  }
  return model;
}

ToothModel tooth_model(const CutMember& member, Length spacing) {
  const double module = member.normal_module();
  const double step = spacing == mm(0) ? module / 4 : std::min(in_mm(spacing), module / 2);
  const auto elements = [&](double length) { return std::clamp(std::round(length / step), 1.0, 1e4); };
  const double flank = elements(2 * module);
  const double fillet = elements(1.5 * module);
  const double inward = elements(0.5 * module) + 1;
  const double along =
      std::max(6.0, elements(in_mm(member.blank.face_width) / cos(member.blank.spiral_angle) / 4));
  if (2 * (flank + 1.5 * fillet) * inward * along * modelled_teeth(member) > kMostModelElements)
    throw InputError(kElementSpacingTooFine(name_of(member.member), kMostModelElements / 1'000'000));
  const auto whole = [](double count) { return static_cast<int>(count); };
  return tooth_model(member, {whole(flank), whole(fillet), whole(inward), whole(inward)}, whole(along));
}

}  // namespace cradle
