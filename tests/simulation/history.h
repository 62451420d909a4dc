#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "shop/opening/open_job.h"
#include "tests/simulation/true_shop.h"
#include "tests/support/program.h"

// One history of a careless but honest shop, in the manner of FoundationDB's simulation. The shop works
// through the command line. After each action a part is cut, in the true shop, from every sheet that Cradle
// offers as current, and three invariants are checked:
//
//   1. Where a saved correction or standing error covers the job on that machine, the part is within 3 µm RMS
//      of its target and within its thickness limits.
//   2. No action makes the next part more than 2 µm RMS worse, unless Cradle said so.
//   3. What was stored reprints as it was stored.

namespace cradle {

/// An action takes all its choices from its own seed, so that the others can be left out.
struct Step {
  std::size_t action = 0;
  unsigned seed = 0;
};

/// How often each action took effect, and how often each invariant was put to the test.
using Tally = std::map<std::string, int>;

/// What the shop knows of one member's dials, when a revision is made.
struct Knowledge {
  /// The `truth_of` the job's member for which a saved correction or standing error holds, or empty.
  std::string covers;
  /// The inspections that the job's own correction rests on. None for a standing error.
  std::vector<std::int64_t> inspections;
  /// The correction is from a hard part, and the change in heat treatment was not known.
  bool allows_for_furnace = false;
  /// The flank that the tester approved, from the job's first design.
  std::optional<TrueForm> tested;
};

/// A stored revision, as it was when it was made.
struct SheetOnFile {
  Revision revision;
  std::shared_ptr<const Summary> summary;
  ByMember<Target> targets;
  /// The place of each member's machine in the shop's list, or -1 for another shop's, and its state.
  ByMember<int> machine;
  ByMember<int> machine_state;
  ByMember<bool> has_true_zero;
  ByMember<Knowledge> knowledge;
  /// Counts the job's designs.
  int design = 0;
  std::string printed;
};

/// The part that was last cut to check a job's latest sheet.
struct LastPart {
  /// The `truth_of` its member.
  std::string truth;
  bool has_true_zero = false;
  /// From its target.
  double rms = 0;
};

struct ShopJob {
  std::int64_t id = 0;
  /// As the engineer first typed it, with his later changes of the design.
  std::string file;
  bool is_old_summary = false;
  int design = 0;
  std::vector<SheetOnFile> papers;
  /// Then Cradle takes a gear to have been cut to that record's revision.
  bool has_set_up_record = false;
  /// By member and machine.
  std::map<std::pair<Member, int>, Knowledge> knowledge;
  /// What is wrong with each member's cutters, and how often that has changed.
  ByMember<Setup> cutter_fault;
  ByMember<int> cutter_state{};
  /// By member and machine.
  std::map<std::pair<Member, int>, LastPart> last_part;
};

struct ShopPart {
  std::size_t job = 0;
  std::int64_t revision = 0;
  int machine = 0;
  int machine_state = 0;
  /// The `truth_of` its member when it was cut.
  std::string truth;
  TruePart part;
  std::string serial;
  /// Its last measurement and the inspection of that, if there is one.
  std::string file;
  std::int64_t inspection = 0;
  bool was_inspected_hard = false;
  /// It was inspected soft, after being cut on its sheet's own machine.
  bool teaches = false;
  /// It was so when its machine was last learned.
  bool has_taught = false;
  /// Only its inspection then knows its dials, so it is scrapped if that is voided.
  bool is_set_otherwise = false;
};

class ShopHistory {
 public:
  explicit ShopHistory(unsigned seed);

  /// Does one action and checks the invariants. Returns what failed, or nothing.
  std::string take(const Step& step);

  /// Runs a command on the shop's database, and enters it in the log.
  Outcome cradle(std::vector<std::string> arguments, const std::string& database = "");
  /// Runs a command that may save a revision of this job. It answers a question about the tester's
  /// correction at random. Returns whether a revision was made, which then needs `note_revision`.
  bool revise(ShopJob& job, std::vector<std::string> arguments);
  /// Enters the job's latest revision among its papers.
  void note_revision(ShopJob& job);
  ShopJob& note_job(std::int64_t id, const std::string& file, bool is_old_summary);

  /// Changes whenever the machine or the member's cutters do.
  [[nodiscard]] std::string truth_of(const ShopJob& job, Member member, int machine) const;
  [[nodiscard]] CutMember cut_from(const ShopJob& job, const SheetOnFile& paper, Member member, int machine,
                                   const Setup& set_otherwise = {}) const;
  /// The released revision, else the latest.
  const SheetOnFile& paper_to_cut(const ShopJob& job);
  bool is_current(const SheetOnFile& paper);
  /// One of the machines that have not been removed.
  int any_machine();

  ScratchFolder folder;
  Shop shop{folder.path("shop.db")};
  Random random{0};
  std::vector<TrueMachine> machines;
  /// By machine: the state for which a standing error is saved, for the dials and for the Formate slides.
  std::map<int, ByMember<int>> learned;
  /// By machine: whether its last study had parts that were cut with a bad cutter, or before an untold
  /// change.
  std::map<int, bool> doubtful;
  std::vector<ShopJob> jobs;
  std::vector<ShopPart> parts;
  std::vector<std::string> log;
  Outcome last;
  Tally tally;
  /// Its pinions are scanned whole. Otherwise one slot is probed, which is quicker.
  const bool scans_parts;
  /// Set by an action that moves the target, or takes evidence away, because the user asked for just that.
  bool is_on_purpose = false;
  /// Set where Cradle has said that a correction or a target is set aside.
  bool was_told = false;
  std::string failure;

 private:
  void check_paper(ShopJob& job, const SheetOnFile& paper, bool is_latest);
  void check_target(const ShopJob& job);
  void fail(const std::string& what);

  int commands_ = 0;
  /// By a revision's name: the count of commands when it was last looked up, and whether it was current.
  std::map<std::string, std::pair<int, bool>> currency_;
};

/// The actions, in actions.cpp. Each returns whether it took effect.
struct Action {
  const char* name;
  double weight;
  bool (*run)(ShopHistory&);
};
const std::vector<Action>& shop_actions();
/// Stores the shop's first machines and jobs.
void open_shop(ShopHistory& shop);

std::vector<Step> seeded_steps(unsigned seed, int count);
/// Empty if the history holds the invariants. Otherwise the seed, the failure, and the commands of the
/// shortest list of its actions that still fails. Its database and files are kept under the folder that
/// CRADLE_FAILED_HISTORIES names, if that is set.
std::string failure_of_history(unsigned seed, int actions, Tally& tally);

}  // namespace cradle
