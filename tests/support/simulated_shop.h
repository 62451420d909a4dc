#pragma once

#include <functional>
#include <string>
#include <vector>

#include "jobs/crib_cutter.h"
#include "jobs/files/job_file.h"
#include "scans/random.h"
#include "shop/jobs/proposal.h"
#include "shop/parts/inspect.h"
#include "tests/support/program.h"

namespace cradle {

/// A part's true deviation from its design on the standard grid, in micrometres.
using TrueForm = BySide<std::vector<double>>;

/// The RMS of the worse flank, less `target` if there is one.
double worse_rms_of(const TrueForm& form, const TrueForm& target = {});

/// Every one of the No. 116's eight dials, out either way by 3' to 8' or by 0.1 mm.
Setup seeded_standing_error(Random& random);

/// One set-up's own: 0.2' and 0.004 mm on each dial and twice that on the cutter, `times` over. Once is about
/// 0.8 µm RMS on a flank.
Setup seeded_scatter(const Setup& printed, Random& random, double times = 1);

/// The member cut to the summary's printed dials on a machine that adds `errors`, and with each set-up's own
/// scatter if there is a `random`. It comes from the exact flanks.
CutMember cut_on_machine(const Summary& summary, Member member, const Setup& errors, Random* random = nullptr,
                         double scatter = 1);
TrueForm true_form(const Summary& summary, const CutMember& part);

/// A measuring machine's table, with this noise at each node.
std::string deviation_table_of(const TrueForm& form, double noise, Random& random);

/// Cutters about those of a summary, of every kind and both hands, and some of other sizes.
std::vector<CribCutter> seeded_crib(const Summary& summary, int count, unsigned seed);

/// A new database with the machines "Bay 1" and "Bay 2", which are both a No. 116.
struct SimulatedShop {
  SimulatedShop();

  OpenJob add(const std::string& job_text, const std::string& machine = "Bay 1");
  /// The first design from this seed on that verifies.
  OpenJob add_seeded(unsigned& seed, const std::string& machine = "Bay 1");
  OpenJob latest(std::int64_t job);
  OpenJob save(const OpenJob& open, const Proposal& proposal);
  OpenJob move(const OpenJob& open, const std::string& machine);

  /// Records a table of the part's deviations, with 0.4 µm of noise.
  InspectionOutcome inspect(const OpenJob& open, Member member, const TrueForm& form,
                            const PartLabel& label = {}, std::optional<Stage> stage = {});
  /// Inspects points in the part's frame, with a scanner's noise.
  InspectionOutcome scan(const OpenJob& open, Member member, const std::vector<Vec3>& points,
                         const PartLabel& label = {}, std::optional<Stage> stage = {});
  /// A pinion cut to the printed dials with these errors, and no scatter.
  static TrueForm pinion(const OpenJob& open, const Setup& errors = {});
  /// Inspects one, and saves its correction.
  OpenJob correct(const OpenJob& open, const Setup& errors, const PartLabel& label = {});

  ScratchFolder folder;
  std::string path = folder.path("shop.db");
  Shop shop{path};
  Random random{7};
};

/// One member's dials as its sheet prints them.
std::string printed_dials(const OpenJob& open, Member member = Member::pinion);

}  // namespace cradle
