#include "tests/support/calculix.h"

#include <fmt/core.h>
#include <sys/resource.h>

#include <Eigen/LU>
#include <algorithm>
#include <sstream>

#include "core/files.h"
#include "core/text.h"
#include "summaries/models/calculix_deck.h"
#include "tests/support/program.h"

namespace cradle {
namespace {

double children_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec) + 1e-6 * static_cast<double>(usage.ru_utime.tv_usec);
}

/// The greatest principal stress among these nodes, by Newton's method from above.
double greatest_tension(const CalculixRun& run, const std::vector<int>& nodes, int before) {
  double greatest = 0;
  for (const int node : nodes) {
    const std::vector<double>& s = run.fields.at("STRESS").at(before + node + 1);
    Eigen::Matrix3d stress;
    stress << s[0], s[3], s[5], s[3], s[1], s[4], s[5], s[4], s[2];
    double root = stress.norm() + 1;
    for (int step = 0; step < 40; ++step)
      root -= 1 / (root * Eigen::Matrix3d::Identity() - stress).inverse().trace();
    if (root > greatest) greatest = root;
  }
  return greatest;
}

/// Its corners, anticlockwise from within, and the middles of the edges after each.
std::array<int, 8> nodes_of(const ToothModel& model, ToothModel::Face face) {
  constexpr std::array<std::array<int, 8>, 6> kFaces{{{0, 1, 2, 3, 8, 9, 10, 11},
                                                      {4, 7, 6, 5, 15, 14, 13, 12},
                                                      {0, 4, 5, 1, 16, 12, 17, 8},
                                                      {1, 5, 6, 2, 17, 13, 18, 9},
                                                      {2, 6, 7, 3, 18, 14, 19, 10},
                                                      {3, 7, 4, 0, 19, 15, 16, 11}}};
  std::array<int, 8> found = kFaces.at(face.number - 1);
  for (int& node : found) node = model.bricks[face.brick][node];
  return found;
}

/// A small piece of a brick's face.
struct FacePiece {
  std::array<int, 8> nodes;
  std::array<double, 8> weights;
  Vec3 place;
  /// Into the metal, as long as the piece's area.
  Vec3 area;
};

std::vector<FacePiece> pieces_of(const ToothModel& model, const std::vector<ToothModel::Face>& faces) {
  constexpr int kParts = 16;
  const auto weights_at = [](double x, double y) {
    std::array<double, 8> weights{0,
                                  0,
                                  0,
                                  0,
                                  (1 - x * x) * (1 - y) / 2,
                                  (1 - y * y) * (1 + x) / 2,
                                  (1 - x * x) * (1 + y) / 2,
                                  (1 - y * y) * (1 - x) / 2};
    for (std::size_t i = 0; i < 4; ++i) {
      weights[i] = (i == 1 || i == 2 ? 1 + x : 1 - x) * (i >= 2 ? 1 + y : 1 - y) / 4 -
                   (weights[4 + i] + weights[4 + (i + 3) % 4]) / 2;
    }
    return weights;
  };
  std::vector<FacePiece> pieces;
  for (const ToothModel::Face& face : faces) {
    const std::array<int, 8> nodes = nodes_of(model, face);
    const auto place_at = [&](double x, double y) {
      Vec3 place = Vec3::Zero();
      const std::array<double, 8> weights = weights_at(x, y);
      for (std::size_t i = 0; i < 8; ++i) place += weights[i] * model.nodes[nodes[i]];
      return place;
    };
    for (int i = 0; i < kParts; ++i) {
      for (int j = 0; j < kParts; ++j) {
        const double half = 1.0 / kParts;
        const double x = (2 * i + 1) * half - 1;
        const double y = (2 * j + 1) * half - 1;
        pieces.push_back({nodes, weights_at(x, y), place_at(x, y),
                          (place_at(x + half, y) - place_at(x - half, y))
                              .cross(place_at(x, y + half) - place_at(x, y - half))});
      }
    }
  }
  return pieces;
}

/// Each strip's force as a half ellipse across it, scaled to add up exactly.
std::string strip_loads(const std::vector<FacePiece>& pieces, const std::vector<ContactStrip>& strips,
                        const Eigen::VectorXd& forces) {
  std::vector<std::vector<std::pair<const FacePiece*, double>>> under(strips.size());
  for (const FacePiece& piece : pieces) {
    const auto nearest = std::ranges::min_element(
        strips, {}, [&](const ContactStrip& strip) { return (strip.centre - piece.place).norm(); });
    const Vec3 along = ((nearest + 1 == strips.end() ? nearest : nearest + 1)->centre -
                        (nearest == strips.begin() ? nearest : nearest - 1)->centre)
                           .normalized();
    const Vec3 from = piece.place - nearest->centre;
    const double across = from.cross(along).norm() / nearest->half_width;
    if (across < 1 && std::abs(from.dot(along)) < 0.7 * nearest->length)
      under[nearest - strips.begin()].emplace_back(&piece, std::sqrt(1 - across * across));
  }
  std::map<int, Vec3> on_nodes;
  for (std::size_t strip = 0; strip < strips.size(); ++strip) {
    double sum = 0;
    for (const auto& [piece, height] : under[strip]) sum += height * piece->area.norm();
    for (const auto& [piece, height] : under[strip]) {
      for (std::size_t i = 0; i < 8; ++i) {
        on_nodes.try_emplace(piece->nodes[i], Vec3::Zero()).first->second +=
            piece->weights[i] * height / sum * forces[static_cast<Eigen::Index>(strip)] * piece->area;
      }
    }
  }
  std::string text = "*CLOAD\n";
  for (const auto& [node, force] : on_nodes) {
    for (int axis = 0; axis < 3; ++axis)
      text += fmt::format("{}, {}, {:.6e}\n", node + 1, axis + 1, force[axis]);
  }
  return text;
}

}  // namespace

CalculixRun run_calculix(const std::string& deck) {
  const ScratchFolder folder;
  folder.write("model.inp", deck);
  CalculixRun run{.seconds = -children_seconds()};
  const Outcome outcome = run_program({"env", "-C", folder.path(), "OMP_NUM_THREADS=1", "ccx", "model"});
  run.seconds += children_seconds();
  if (outcome.out.find("Job finished") == std::string::npos ||
      outcome.out.find("*ERROR") != std::string::npos)
    throw std::runtime_error(outcome.out + outcome.err);
  run.printed = read_file(folder.path("model.dat"));
  std::map<int, std::vector<double>>* block = nullptr;
  for (const std::string& line : split(read_file(folder.path("model.frd"), 1 << 30), '\n')) {
    if (line.starts_with(" -4")) block = &run.fields[std::string(trimmed(line.substr(5, 8)))];
    if (block == nullptr || !line.starts_with(" -1")) continue;
    std::vector<double>& values = (*block)[std::stoi(line.substr(3, 10))] = {};
    for (std::size_t at = 13; at + 12 <= line.size(); at += 12)
      values.push_back(std::stod(line.substr(at, 12)));
  }
  return run;
}

ToothAgainstCalculix tooth_against_calculix(const CutMember& member, Side side, const ToothCompliance& teeth,
                                            const LoadedPair& pair) {
  std::vector<ContactStrip> strips;
  Eigen::VectorXd forces(pair.strips.size());
  for (const LoadedStrip& at : pair.strips) {
    forces[std::ssize(strips)] = at.force;
    const Vec3 centre = member.flanks[side].at(at.point.section[member.member]).value().position;
    strips.push_back({turned(centre, member.facing(side) > 0 ? member.pitch() : 0), at.strip.length,
                      0.2 * member.normal_module()});
  }
  const ToothModel model = tooth_model(member, {.flank = 14, .fillet = 7, .inward = 4, .rim = 2}, 14);
  const ToothModel::Wall& wall = model.teeth[model.teeth.size() / 2][side];
  const std::vector<FacePiece> pieces = pieces_of(model, wall.flank);
  const CalculixRun run =
      run_calculix(calculix_part(model, teeth.material()) + "*BOUNDARY\nRIM, 1, 3\n*STEP\n*STATIC\n" +
                   strip_loads(pieces, strips, forces) + "*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n");
  double work = 0;
  for (std::size_t strip = 0; strip < strips.size(); ++strip) {
    const FacePiece piece = std::ranges::min(
        pieces, {}, [&](const FacePiece& at) { return (at.place - strips[strip].centre).norm(); });
    for (std::size_t i = 0; i < 8; ++i) {
      const Vec3 move(run.fields.at("DISP").at(piece.nodes[i] + 1).data());
      work += forces[static_cast<Eigen::Index>(strip)] * piece.weights[i] * move.dot(piece.area.normalized());
    }
  }
  const ToothCompliance::Modes& modes = pair.modes[member.member];
  const ToothCompliance::Modes none = ToothCompliance::Modes::Zero();
  const double own_work = modes.dot(teeth.bending(side, 0) * modes) +
                          teeth.material().softness() * forces.dot(strip_flattening(strips) * forces);
  return {{own_work / forces.sum(), work / forces.sum()},
          {teeth.root_stress(side, {none, modes, none}).stress, greatest_tension(run, wall.fillet_nodes, 0)}};
}

PairAgainstCalculix pair_against_calculix(const GearSet& set, Side pinion_side, const SideContact& unloaded,
                                          const LoadedCycle& cycle, std::size_t position) {
  constexpr int kGearNumbers = 1'000'000;
  const LoadedPosition& loaded = cycle.positions.at(position);
  const LoadedPair& main = *std::ranges::max_element(loaded.load.pairs, {}, &LoadedPair::torque);
  const auto positions = static_cast<int>(cycle.positions.size());
  const Mounting mounting;
  const FlankPair flanks(set, pinion_side, mounting);
  const Side gear_side = opposite(pinion_side);
  const Touch touch{
      .pinion_angle = unloaded.cycle.front().touch.pinion_angle + main.step * set.pinion.pitch() / positions,
      .lag = loaded.load.lag};
  const SectionElements counts{.flank = 12, .fillet = 5, .inward = 3, .rim = 1};
  ByMember<ToothModel> models{tooth_model(set.pinion, counts, 14), tooth_model(set.gear, counts, 14)};
  for (Vec3& node : models.pinion.nodes) {
    node = flanks.assembly().pinion_origin +
           flanks.assembly().mesh_from_pinion(turned(node, flanks.pinion_turn(touch.pinion_angle)));
  }
  for (Vec3& node : models.gear.nodes)
    node = turned(node, flanks.gear_turn(touch) - (set.gear.facing(gear_side) > 0 ? set.gear.pitch() : 0));

  std::string deck =
      calculix_part(models.pinion, {}, "P") + calculix_part(models.gear, {}, "G", kGearNumbers) +
      "*SURFACE INTERACTION, NAME=DRY\n*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR\n1e7, 3\n";
  std::string prints;
  // Every pair that the models hold may bear, whether or not Cradle has it so.
  const auto on_of = [&](int ahead) { return flanks.facing() > 0 ? ahead : -ahead; };
  for (int ahead = -2; ahead <= 2; ++ahead) {
    const std::string slave = fmt::format("P{}_{}", upper_case(name_of(pinion_side)), 3 + on_of(ahead));
    const std::string master = fmt::format("G{}_{}", upper_case(name_of(gear_side)), 3 - on_of(ahead));
    deck += fmt::format("*CONTACT PAIR, INTERACTION=DRY, TYPE=SURFACE TO SURFACE\n{}, {}\n", slave, master);
    prints += fmt::format("*CONTACT PRINT, SLAVE={}, MASTER={}\nCF\n", slave, master);
  }
  const CalculixRun run = run_calculix(deck + "*BOUNDARY\nPRIM, 1, 3\nGRIM, 1, 3\n*STEP\n*STATIC\n" + prints +
                                       "*NODE FILE\nRF\n*EL FILE\nS\n*CONTACT FILE\nCDIS, CSTR\n*END STEP\n");

  PairAgainstCalculix found{.torque = {cycle.torque * flanks.assembly().ratio, 0},
                            .bricks = models.pinion.bricks.size() + models.gear.bricks.size(),
                            .seconds = run.seconds};
  for (const int node : models.gear.held)
    found.torque.theirs +=
        models.gear.nodes[node].cross(Vec3(run.fields.at("FORC").at(kGearNumbers + node + 1).data())).z() /
        1000;
  found.torque.theirs = std::abs(found.torque.theirs);
  for (const auto& [node, values] : run.fields.at("CONTACT"))
    found.peak_pressure.theirs = std::max(found.peak_pressure.theirs, values.at(3));
  std::vector<double> moments;
  const std::string heading = "moment about the origin";
  for (auto at = run.printed.find(heading); at != std::string::npos; at = run.printed.find(heading, at + 1)) {
    std::istringstream line(run.printed.substr(run.printed.find('\n', at), 200));
    double value = 0;
    for (int i = 0; i < 6; ++i) line >> value;
    moments.push_back(std::abs(value) / 1000);
  }
  for (int ahead = -2; ahead <= 2; ++ahead) {
    Compared& share =
        found.shares.emplace_back(Compared{0, moments.at(moments.size() - 3 + ahead) / found.torque.theirs});
    for (std::size_t i = 0; i < loaded.load.pairs.size(); ++i) {
      const LoadedPair& pair = loaded.load.pairs[i];
      if (pair.step != main.step + ahead * positions) continue;
      share.own = pair.torque / cycle.torque;
      found.peak_pressure.own = std::max(found.peak_pressure.own,
                                         std::ranges::max(pair.strips, {}, &LoadedStrip::pressure).pressure);
      for (const Member member : kMembers)
        found.root_stress[member].own =
            std::max(found.root_stress[member].own, loaded.root[i][member].stress);
    }
    for (const Member member : kMembers) {
      const bool is_pinion = member == Member::pinion;
      const ToothModel::Wall& wall = models[member].teeth.at(2 + ahead)[is_pinion ? pinion_side : gear_side];
      found.root_stress[member].theirs =
          std::max(found.root_stress[member].theirs,
                   greatest_tension(run, wall.fillet_nodes, is_pinion ? 0 : kGearNumbers));
    }
  }
  return found;
}

}  // namespace cradle
