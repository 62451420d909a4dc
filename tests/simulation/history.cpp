#include "tests/simulation/history.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <utility>

#include "core/text.h"
#include "core/words.h"
#include "shop/stored/machines.h"
#include "shop/stored/revisions.h"
#include "summaries/render/render.h"
#include "tests/support/planted.h"

namespace cradle {
namespace {

constexpr double kMostFromTarget = 3;
constexpr double kMostWorse = 2;

/// A paper's target for a hard part, from the flanks of another revision with the same blank.
TrueForm target_from(const SheetOnFile& other, const SheetOnFile& paper, Member member) {
  TrueForm form = form_from(other.summary->set[member], {paper.summary->set[member]});
  const FlankOffset target = paper.targets[member].at(Stage::hard);
  for (const Side side : kSides) {
    for (std::size_t node = 0; node < form[side].size(); ++node)
      form[side][node] += target.at(side, node) / kMicron;
  }
  return form;
}

/// The pages alone: stamps and the status rightly change.
std::string printed_pages(const Revision& revision) {
  const Report sheet = summary_sheet_of(revision);
  return render({.pages = sheet.pages}, Format::text) + sheet.data["cuts"].dump(0);
}

bool says_something_is_set_aside(const std::string& err) {
  const std::array words{"set aside", "dropped", "not used", "no longer", "other flanks"};
  return std::ranges::any_of(words, [&](const char* word) { return err.find(word) != std::string::npos; });
}

}  // namespace

ShopHistory::ShopHistory(unsigned seed) : random(seed), scans_parts(seed % 20 == 3) { open_shop(*this); }

Outcome ShopHistory::cradle(std::vector<std::string> arguments, const std::string& database) {
  log.push_back(replaced(joined(arguments, " "), folder.path(), ""));
  arguments.insert(arguments.end(), {"--db", database.empty() ? shop.path() : database});
  ++commands_;
  Outcome outcome = last = run_cradle(arguments);
  log.back() += fmt::format("  # exits {}. {}", outcome.exit_code, replaced(outcome.err, "\n", " "));
  if (outcome.exit_code > 2) fail("A command failed.");
  return outcome;
}

bool ShopHistory::revise(ShopJob& job, std::vector<std::string> arguments) {
  Outcome outcome = cradle(arguments);
  bool withdraws = false;
  if (outcome.exit_code == 2 && outcome.err.find("--withdraw-tester") != std::string::npos) {
    ++tally["asked about the tester"];
    if (random.share() < 0.5) return false;
    arguments.emplace_back("--withdraw-tester");
    outcome = cradle(arguments);
    withdraws = true;
  }
  if (listing_of(shop, job.id).revision == std::ssize(job.papers)) return false;
  was_told = says_something_is_set_aside(outcome.err);
  is_on_purpose = is_on_purpose || withdraws;
  for (auto& [where, known] : job.knowledge) {
    const bool is_named = outcome.err.find(name_of(where.first)) != std::string::npos;
    if (was_told && is_named) job.last_part.erase(where);
    if ((was_told && is_named) || (withdraws && known.tested)) known = {};
  }
  return true;
}

void ShopHistory::note_revision(ShopJob& job) {
  const OpenJob open = open_revision(load_revision(shop, {.job = job.id}));
  SheetOnFile paper{.revision = open.stored.value(),
                    .summary = std::make_shared<const Summary>(regenerate(open)),
                    .targets = open.job.request.targets,
                    .design = job.design,
                    .printed = printed_pages(open.stored.value())};
  for (const Member member : kMembers) {
    // A machine keeps its place when it is renamed, and a paper that is only copied keeps the old name.
    const auto copied = std::ranges::find(job.papers, paper.revision.summary, [](const SheetOnFile& earlier) {
      return earlier.revision.summary;
    });
    const auto named = std::ranges::find_if(machines, [&](const TrueMachine& machine) {
      return !machine.is_removed && machine.name == open.machines[member].name;
    });
    const bool stays =
        !job.papers.empty() && !is_current(paper) &&
        (copied != job.papers.end() || machine_in_use(paper.revision, member).stored_id ==
                                           machine_in_use(job.papers.back().revision, member).stored_id);
    const int machine = paper.machine[member] = copied != job.papers.end() && stays ? copied->machine[member]
                                                : stays ? job.papers.back().machine[member]
                                                : named != machines.end()
                                                    ? static_cast<int>(named - machines.begin())
                                                : copied != job.papers.end() ? copied->machine[member]
                                                                             : -1;
    if (machine < 0) continue;
    paper.machine_state[member] = machines[machine].state;
    paper.has_true_zero[member] = machines[machine].has_true_zero;
    Knowledge& known = paper.knowledge[member] = job.knowledge[{member, machine}];
    // The Formate slides are learned from gears, and the dials from pinions.
    const bool has_learned = learned.contains(machine) && learned[machine][member] == machines[machine].state;
    const bool has_own = paper.summary->sheet(member, Side::concave).given.is_corrected() ||
                         paper.summary->sheet(member, Side::convex).given.is_corrected();
    if (known.covers.empty() && !has_own && has_learned && job.cutter_state[member] == 0)
      known.covers = truth_of(job, member, machine);
  }
  job.papers.push_back(std::move(paper));
}

ShopJob& ShopHistory::note_job(std::int64_t id, const std::string& file, bool is_old_summary) {
  ShopJob& job = jobs.emplace_back(ShopJob{.id = id, .file = file, .is_old_summary = is_old_summary});
  note_revision(job);
  // Only the latest revision of an imported job is followed.
  job.papers.resize(job.papers.back().revision.number, job.papers.back());
  return job;
}

std::string ShopHistory::truth_of(const ShopJob& job, Member member, int machine) const {
  return fmt::format("{} {} {} {}", machine, machines[machine].state, job.cutter_state[member], job.design);
}

CutMember ShopHistory::cut_from(const ShopJob& job, const SheetOnFile& paper, Member member, int machine,
                                const Setup& set_otherwise) const {
  const Summary& summary = *paper.summary;
  const auto dials = [&](Side side) { return Setup(summary.sheet(member, side).printed).add(set_otherwise); };
  return cut_on(machines[machine], summary.set.blank, member, {dials(Side::concave), dials(Side::convex)},
                job.cutter_fault[member], summary.set.pinion.thickness());
}

const SheetOnFile& ShopHistory::paper_to_cut(const ShopJob& job) {
  return job.papers.at(listing_of(shop, job.id).released_revision.value_or(std::ssize(job.papers)) - 1);
}

bool ShopHistory::is_current(const SheetOnFile& paper) {
  // Only a command can change the answer.
  auto& [commands, answer] = currency_[paper.revision.name()];
  if (commands != commands_) {
    const Revision revision = load_revision(shop, paper.revision.reference());
    answer = revision.verified && revision.out_of_date.empty();
    commands = commands_;
  }
  return answer;
}

int ShopHistory::any_machine() {
  for (;;) {
    const std::size_t machine = random.below(machines.size());
    if (!machines[machine].is_removed) return static_cast<int>(machine);
  }
}

void ShopHistory::fail(const std::string& what) {
  if (failure.empty()) failure = what;
}

void ShopHistory::check_paper(ShopJob& job, const SheetOnFile& paper, bool is_latest) {
  const std::string name = paper.revision.name();
  if (!is_current(paper)) return;
  for (const Member member : kMembers) {
    const int machine = paper.machine[member];
    if (machine < 0 || machines[machine].is_removed)
      return fail(name + " is offered as current, and the shop does not have its machine.");
    const TrueMachine& truth = machines[machine];
    if (truth.is_as_told && truth.state != paper.machine_state[member])
      return fail(name + " is offered as current, and its machine has been repaired since.");
    for (const SetupSheet* sheet : paper.summary->finishing(member)) {
      for (const int teeth :
           sheet->roll && sheet->roll->by_gears ? sheet->roll->ratio_gears : ChangeGears()) {
        if (std::ranges::count(truth.lost_gears, teeth) > 0)
          return fail(name + " is offered as current, and asks for a gear that its machine has lost.");
      }
    }
    if (paper.design != job.design) continue;

    const Knowledge& known = paper.knowledge[member];
    const Target& target = paper.targets[member];
    const CutMember& design = paper.summary->set[member];
    const TruePart part{cut_from(job, paper, member, machine),
                        known.allows_for_furnace && !target.heat_treatment.is_given()};
    const double rms = worse_rms_of(form_from(design, part), in_microns(target.at(Stage::soft)));
    const std::string now = truth_of(job, member, machine);
    const std::string subject = fmt::format("The next {} of {}", name_of(member), name);
    if (known.covers == now && !known.tested) {
      ++tally[known.inspections.empty() ? "checked: a standing error covers it"
                                        : "checked: a correction covers it"];
      if (rms > kMostFromTarget) fail(fmt::format("1: {} is {:.1f} µm RMS from its target.", subject, rms));
      const double thick =
          true_thickness_error(design, part.member) - in_um(target.at(Stage::soft).thickness);
      const double backlash = in_um(paper.summary->set.blank.backlash);
      if (member == Member::gear && (thick > backlash / 4 || thick < -backlash / 2))
        fail(fmt::format("1: {} is {:.0f} µm off its thickness.", subject, thick));
    }
    if (known.covers == now && known.tested) {
      ++tally["checked: the tester's correction stays"];
      // The tester is only ever used on the drive side.
      const double moved =
          worse_rms_of({form_from(design, {part.member}).concave, known.tested->convex}, *known.tested);
      if (moved > kMostFromTarget)
        fail(fmt::format("1: {} is {:.1f} µm RMS from what the tester approved.", subject, moved));
    }
    if (!is_latest) continue;
    const LastPart before =
        std::exchange(job.last_part[{member, machine}], {now, paper.has_true_zero[member], rms});
    // One dial's error may have offset another's, so a true zero can make an uncorrected part worse.
    const bool is_fair = known.covers == now || (truth.is_as_told && !doubtful[machine] &&
                                                 before.has_true_zero == paper.has_true_zero[member]);
    if (before.truth == now && !was_told && !is_on_purpose && !known.tested && is_fair) {
      ++tally["checked: no worse"];
      if (rms > before.rms + kMostWorse)
        fail(
            fmt::format("2: {} is {:.1f} µm RMS from its target, and was {:.1f}.", subject, rms, before.rms));
    }
  }
}

/// A part could be kept near its target by moving the target, so that is watched too.
void ShopHistory::check_target(const ShopJob& job) {
  const SheetOnFile& latest = job.papers.back();
  const SheetOnFile& before = job.papers[job.papers.size() - 2];
  if (was_told || is_on_purpose || latest.design != before.design || !latest.revision.verified ||
      !before.revision.verified)
    return;
  for (const Member member : kMembers) {
    // An old summary's target is what its machine is known to cut from it, and that knowledge grows.
    if (job.is_old_summary && !latest.targets[member].master.is_given()) continue;
    const double moved =
        worse_rms_of(target_from(before, latest, member), target_from(before, before, member));
    if (moved > kMostWorse)
      fail(fmt::format("2: The {}'s target of {} moved by {:.1f} µm RMS.", name_of(member),
                       latest.revision.name(), moved));
  }
}

std::string ShopHistory::take(const Step& step) {
  const Action& action = shop_actions().at(step.action);
  random = Random(step.seed);
  is_on_purpose = was_told = false;
  log.push_back(fmt::format("# {}", action.name));
  std::vector<std::size_t> counts;
  counts.reserve(jobs.size());
  for (const ShopJob& job : jobs) counts.push_back(job.papers.size());
  if (action.run(*this)) ++tally[action.name];

  for (std::size_t i = 0; i < jobs.size(); ++i) {
    ShopJob& job = jobs[i];
    if (i < counts.size() && job.papers.size() > counts[i]) check_target(job);
    check_paper(job, job.papers.back(), true);
    if (const SheetOnFile& released = paper_to_cut(job); &released != &job.papers.back())
      check_paper(job, released, false);
  }
  const ShopJob& job = jobs[random.below(jobs.size())];
  const SheetOnFile& paper = job.papers[random.below(job.papers.size())];
  const OpenJob reopened = open_revision(load_revision(shop, paper.revision.reference()));
  const Summary regenerated = regenerate(reopened);
  ++tally["checked: it reprints"];
  if (printed_pages(reopened.stored.value()) != paper.printed ||
      regenerated.pinion.concave.printed != paper.summary->pinion.concave.printed)
    fail(fmt::format("3: {} does not reprint as it was stored.", paper.revision.name()));
  return failure;
}

std::vector<Step> seeded_steps(unsigned seed, int count) {
  Random random(seed + 1'000'000);
  double total = 0;
  for (const Action& action : shop_actions()) total += action.weight;
  std::vector<Step> steps(count);
  for (Step& step : steps) {
    for (double left = total * random.share(); (left -= shop_actions()[step.action].weight) > 0;)
      ++step.action;
    step.seed = static_cast<unsigned>(random.below(1'000'000'000));
  }
  return steps;
}

std::string failure_of_history(unsigned seed, int actions, Tally& tally) {
  // Cuts `steps` off after the one that fails.
  const auto run = [&](std::vector<Step>& steps, Tally* counts) {
    ShopHistory history(seed);
    std::size_t taken = 0;
    try {
      while (taken < steps.size() && history.take(steps[taken++]).empty()) continue;
    } catch (const std::exception& error) {
      history.failure = error.what();
    }
    steps.resize(taken);
    if (const char* kept = std::getenv("CRADLE_FAILED_HISTORIES");
        kept != nullptr && !history.failure.empty()) {
      const std::filesystem::path folder = std::filesystem::path(kept) / std::to_string(seed);
      std::filesystem::remove_all(folder);
      std::filesystem::create_directories(folder);
      std::filesystem::copy(history.folder.path(), folder);
    }
    for (const auto& [name, count] : counts != nullptr ? history.tally : Tally()) (*counts)[name] += count;
    return history.failure.empty()
               ? ""
               : fmt::format("Seed {}: {}\n  {}", seed, history.failure, joined(history.log, "\n  "));
  };
  std::vector<Step> steps = seeded_steps(seed, actions);
  std::string failure = run(steps, &tally);
  // Long runs of actions are left out first, and then single ones. The last is the one that fails.
  for (std::size_t length = steps.size() / 2; !failure.empty() && length > 0; length /= 2) {
    for (std::size_t start = 0; start + length < steps.size();) {
      std::vector<Step> fewer = steps;
      const auto first = fewer.begin() + static_cast<std::ptrdiff_t>(start);
      fewer.erase(first, first + static_cast<std::ptrdiff_t>(length));
      if (std::string still = run(fewer, nullptr); !still.empty()) {
        steps = std::move(fewer);
        failure = std::move(still);
      } else {
        start += length;
      }
    }
  }
  return failure;
}

}  // namespace cradle
