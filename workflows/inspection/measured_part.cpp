#include "workflows/inspection/measured_part.h"

#include <algorithm>

#include "core/error.h"
#include "core/fitting/least_squares.h"
#include "core/words.h"
#include "flanks/contact/quadratic.h"
#include "scans/measurement/comparison.h"
#include "settings/compensation/evidence.h"
#include "workflows/inspection/setup_correction.h"

namespace cradle {
namespace {

const Message<Text> kPartHasMisplacedDatum{
    "part-has-misplaced-datum",
    "{} has a datum that is out of place, so it was not measured as it would run."};
const Message<Text> kPartOnOwnFlanks{"part-on-own-flanks",
                                     "{} was laid on its own flanks, which hides some of their error.",
                                     "Inspect it on its datums."};
const Message<Text, Text> kPartHasTooFewNodes{
    "part-has-too-few-nodes", "{} has data at too few nodes of its {} flank.", "Measure it again."};
const Message<Key> kPrintedDialsCutNoTooth{"printed-dials-cut-no-tooth",
                                           "The dials of {} do not cut the whole tooth."};

/// A part is an outlier if it lies this many times the median distance from the median part, and at least
/// this RMS.
constexpr double kOddDistance = 3;
constexpr double kLeastOddDistance = 3 * kMicron;
/// Grids that lie further apart than this many millimetres are not of one blank.
constexpr double kSameGrid = 0.3;
/// Under this RMS a deviation may be the alignment's, however many points there are.
constexpr double kLeastRealDeviation = 1 * kMicron;

std::vector<double> with_data(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values;
}

double median_of_values(const std::vector<double>& unsorted) {
  std::vector<double> values = unsorted;
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// Applies `reduce` to each node's values across the offsets, and to their thicknesses.
FlankOffset across_offsets(const std::vector<FlankOffset>& offsets,
                           double (*reduce)(const std::vector<double>&)) {
  const auto across = [&](const auto& value_of) {
    std::vector<double> values;
    std::ranges::transform(offsets, std::back_inserter(values), value_of);
    values = with_data(std::move(values));
    return values.empty() ? NAN : reduce(values);
  };
  FlankOffset result{.thickness =
                         mm(across([](const FlankOffset& offset) { return in_mm(offset.thickness); }))};
  for (const Side side : kSides) {
    result.form[side] = DeviationGrid::of([&](std::size_t node) {
      return across([&](const FlankOffset& offset) { return offset.at(side, node); });
    });
  }
  return result;
}

}  // namespace

bool MeasuredPart::was_cut_on(const Machine& other) const {
  return other.id.empty() ? machine_key(machine) == machine_key(other.name) : machine_id == other.id;
}

bool MeasuredPart::speaks_for(const Machine& other, const MachineState& state) const {
  return was_cut_on(other) && cut_at >= state.period_start;
}

void MeasuredPart::require_whole() const {
  if (has_misplaced_datum) throw InputError(kPartHasMisplacedDatum(name));
  if (on_own_flanks) throw InputError(kPartOnOwnFlanks(name));
  for (const Side side : kSides) {
    if (static_cast<double>(from_design.grid(side).lacking()) > (1 - kLeastCoverage) * kNodes + 1e-9)
      throw InputError(kPartHasTooFewNodes(name, name_of(side)));
  }
}

std::optional<FlankOffset> MeasuredPart::from_design_of(const Summary& other) const {
  const CutMember& own = summary->set[member];
  const CutMember& theirs = other.set[member];
  const std::vector<Section> grid = theirs.face.grid();
  const auto is_near = [](Section one, Section two) {
    return std::hypot(one.z - two.z, one.r - two.r) < kSameGrid;
  };
  if (own.blank.teeth != theirs.blank.teeth || own.blank.hand != theirs.blank.hand ||
      !std::ranges::equal(own.face.grid(), grid, is_near))
    return std::nullopt;
  FlankOffset design{.thickness =
                         (own.thickness() - theirs.thickness()) * cos(other.set.blank.design.pressure_angle)};
  for (const Side side : kSides) {
    const double turn =
        own.flanks[side].at(grid[kCentreNode]).value().angle - theirs.flanks[side].middle().angle;
    design.form[side] = DeviationGrid::of([&](int node) {
      const auto from = theirs.flanks[side].at(grid[node]);
      const auto to = own.flanks[side].at(grid[node]);
      return from && to ? (to->angle - from->angle - turn) * from->lever() : NAN;
    });
  }
  return from_design.plus(1, design);
}

FlankOffset MeasuredPart::added_by_machine(const Machine& described, const FlankOffset& heat) const {
  return from_design.plus(-1, of_blank)
      .plus(is_hardened() ? -1 : 0, heat)
      .plus(-1, cut_by_printed_dials(*summary, member, described));
}

Observation MeasuredPart::observation(const SetupSheet& sheet) const {
  Observation seen = observation_of_dials(*summary, sheet, Observation::Kind::part, sheet.printed);
  seen.source = name;
  seen.inspections = inspections;
  seen.machine = machine;
  seen.machine_id = machine_id;
  seen.cut_at = cut_at;
  seen.is_hard = is_hardened();

  const FlankOffset cut = from_design.plus(-1, of_blank);
  MeasuredCut measured{.form = form_of(cut, sheet.sides()), .root = root};
  leave_out_relief(summary->set[member], sheet.sides(), measured);
  seen.form = kept_form(measured.form);
  if (!std::isnan(in_mm(cut.thickness))) seen.thickness = mm(as_kept(in_mm(cut.thickness)));
  if (root) seen.root = mm(as_kept(in_mm(*root - root_of_blank)));
  CutForm of_nodes;
  for (const Side side : sheet.sides()) of_nodes.push_back(uncertainties[side]);
  seen.noise =
      mm(as_kept(std::max({kLeastRealDeviation, in_mm(scanner_uncertainty), 2 * in_mm(form_rms(of_nodes))})));
  return seen;
}

MeasuredPart measured_part(const Inspection& inspection, const PartHistory& history) {
  const Comparison& comparison = inspection.comparison;
  const auto as_recorded = [](Length length) { return std::round(in_um(length) * 1000) / 1000 * kMicron; };
  const auto recorded_grid = [&](const DeviationGrid& grid) {
    return DeviationGrid::of([&](int node) { return as_recorded(mm(grid[node])); });
  };
  MeasuredPart part{history};
  part.member = comparison.member;
  part.stage = inspection.stage;
  part.summary = std::make_shared<const Summary>(inspection.summary);
  part.on_own_flanks = comparison.alignment.axis == Alignment::Axis::flanks;
  part.is_one_slot_on_own_flanks = comparison.alignment.is_slot_on_own_flanks();
  FlankOffset target{.thickness = mm(as_recorded(comparison.options.target.thickness))};
  for (const Side side : kSides) {
    const InspectedGrid& nodes = comparison.flanks[side].grid;
    target.form[side] = recorded_grid(comparison.options.target.grid(side));
    part.from_target.form[side] = DeviationGrid::of([&](int i) {
      const GridNode& node = nodes.at(i);
      return node.deviation && !node.is_on_defect ? as_recorded(*node.deviation) : NAN;
    });
    part.uncertainties[side] = DeviationGrid::of(
        [&](int i) { return nodes[i].deviation ? as_recorded(nodes[i].uncertainty) : NAN; });
  }
  const bool is_trusted = comparison.thickness_is_trusted();
  part.from_target.thickness = mm(is_trusted ? as_recorded(comparison.thickness_error) : NAN);
  if (is_trusted && comparison.depths.root) part.root = mm(as_recorded(comparison.depths.root->middle()));
  part.from_design = part.from_target.plus(1, target);
  part.scanner_uncertainty = mm(as_recorded(comparison.uncertainty));
  part.has_misplaced_datum = comparison.alignment.misplaced.has_value();
  if (const std::optional<PlaceUncertainty>& place = comparison.place_uncertainty) {
    part.of_blank.thickness = mm(as_recorded(place->of_blank.thickness));
    for (const Side side : kSides) part.of_blank.form[side] = recorded_grid(place->of_blank.grid(side));
    part.root_of_blank = mm(as_recorded(place->root_of_blank));
  }
  return part;
}

FlankOffset cut_by_printed_dials(const Summary& summary, Member member, const Machine& described) try {
  const Dials dials(described, summary.set.blank[member].hand);
  FlankOffset cut;
  for (const SetupSheet* found : summary.finishing(member)) {
    SetupSheet sheet = *found;
    sheet.target = {};
    const std::optional<CutDifference> difference =
        DesignCut(summary, sheet).difference(dials.in_basic_form(sheet.printed));
    if (!difference) throw InputError(kPrintedDialsCutNoTooth(sheet.info().table));
    cut.thickness = mm(difference->thickness);
    for (std::size_t flank = 0; flank < sheet.sides().size(); ++flank)
      cut.form[sheet.sides()[flank]] = difference->form[flank];
  }
  return cut;
} catch (const InputError&) {
  rethrow_in_units(summary.units);
}

Length offset_rms(const FlankOffset& offset) {
  return form_rms(form_of(offset, {Side::concave, Side::convex}));
}

FlankOffset completed_offset(FlankOffset offset, const std::string& source) {
  const std::vector<FacePlace> all = GridSize{}.places();
  for (const Side side : kSides) {
    DeviationGrid& grid = offset.form[side].value();
    std::vector<FacePlace> places;
    for (int node = 0; node < kNodes; ++node) {
      if (grid.has(node)) places.push_back(all[node]);
    }
    const Quadratic smooth = fit_quadratic(places, with_data({grid.begin(), grid.end()}));
    for (int node = 0; node < kNodes; ++node)
      grid[node] = as_kept(grid.has(node) ? grid[node] : smooth.at(all[node]));
    grid[kCentreNode] = 0;
  }
  offset.thickness = mm(std::isnan(in_mm(offset.thickness)) ? 0 : as_kept(in_mm(offset.thickness)));
  offset.source = source;
  return offset;
}

MeanOffset::MeanOffset(const std::vector<FlankOffset>& offsets) {
  const FlankOffset median = across_offsets(offsets, median_of_values);
  std::vector<double> from_median;
  from_median.reserve(offsets.size());
  for (const FlankOffset& offset : offsets) from_median.push_back(in_mm(offset_rms(offset.plus(-1, median))));
  const double most = std::max(kLeastOddDistance, kOddDistance * median_of_values(from_median));
  std::vector<FlankOffset> usual;
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    odd.push_back(from_median[i] > most);
    if (!odd.back()) usual.push_back(offsets[i]);
  }
  used = static_cast<int>(usual.size());
  mean = across_offsets(usual, mean_of);

  std::vector<double> forms;
  std::vector<double> thicknesses;
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const FlankOffset apart = offsets[i].plus(-1, mean);
    distances.push_back(offset_rms(apart));
    if (odd[i]) continue;
    forms.push_back(in_mm(distances.back()));
    thicknesses.push_back(in_mm(apart.thickness));
  }
  const auto deviation = [](const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    return mm(root_mean_square(values) * std::sqrt(count / (count - 1)));
  };
  if (used > 1) scatter = deviation(forms);
  if (with_data(thicknesses).size() > 1) thickness_scatter = deviation(with_data(thicknesses));
}

}  // namespace cradle
