#include <gmock/gmock.h>

#include "core/error.h"
#include "core/files.h"
#include "core/text.h"
#include "db/check.h"
#include "db/tables/accounts.h"
#include "db/tables/machines.h"
#include "db/transfer.h"
#include "shop/jobs/transfer.h"
#include "shop/machines/edit_machine.h"
#include "shop/stored/inspections.h"
#include "shop/stored/revisions.h"
#include "summaries/render/stored_sheet.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct Store : testing::Test, ScratchDatabase {
  std::int64_t job = add_job(database, sample_calculation(), {"engineer", "First cut"});

  void revise(std::int64_t base, const std::string& name = "Axle", bool verified = true) {
    revise_job(database, job, base, sample_calculation(sample_facts(name), verified),
               {"second", "Moved toe"});
  }
  std::vector<std::string> stamps(std::int64_t number) {
    return summary_sheet_of(load_revision(database, {job, number})).stamps;
  }
};

TEST_F(Store, RevisionKeepsWhatItWasGiven) {
  const Revision revision = load_revision(database, {job});
  EXPECT_EQ(revision.job_text, "name = 'Axle'\n");
  EXPECT_EQ(revision.machine.text, "machine");
  EXPECT_EQ(revision.made.author, "engineer");
  EXPECT_EQ(revision.made.reason, "First cut");
  EXPECT_EQ(revision.made.inspection, std::nullopt);
  EXPECT_EQ(in_mm(revision.facts.blades.at(0).point_diameter), 224.79);
  EXPECT_THAT(render(summary_sheet_of(revision), Format::text), HasSubstr("125°55'"));
  EXPECT_THROW(load_revision(database, {job, 2}), NotFound);
  EXPECT_THROW(load_revision(database, {job + 1}), NotFound);
}

TEST_F(Store, StampsFollowTheReleases) {
  EXPECT_THAT(stamps(1), ElementsAre("DRAFT"));
  release_revision(database, {job}, "engineer");
  revise(1);
  revise(2);
  EXPECT_THAT(stamps(1), IsEmpty()) << "a draft does not displace the sheet in force";
  EXPECT_THAT(stamps(2), ElementsAre("DRAFT - SUPERSEDED by revision 3"));
  release_revision(database, {job}, "engineer");
  EXPECT_THAT(stamps(1), ElementsAre("SUPERSEDED by revision 3"));
  EXPECT_THAT(stamps(3), IsEmpty());
  EXPECT_THAT(summary_sheet_of(load_revision(database, {job})).identity.back(),
              HasSubstr("Job 1, revision 3, RELEASED"));
  EXPECT_THROW(release_revision(database, {job, 1}, "engineer"), Conflict);
}

TEST_F(Store, OnlyAVerifiedRevisionIsReleased) {
  revise(1, "Axle", false);
  EXPECT_THAT(refusal_of([&] { release_revision(database, {job}, "engineer"); }), HasSubstr("not verified"));
  EXPECT_EQ(listing_of(database, job).released_revision, std::nullopt);
}

TEST_F(Store, SecondReviserIsToldAndNothingIsOverwritten) {
  Database other(path);
  revise(1, "First to save");
  const auto late = [&] { revise_job(other, job, 1, sample_calculation(sample_facts("Late")), {"third"}); };
  EXPECT_THROW(late(), Conflict);
  EXPECT_THAT(refusal_of(late), AllOf(HasSubstr("second saved revision 2"), HasSubstr("Moved toe")));
  EXPECT_EQ(load_revision(other, {job}).facts.name, "First to save");
}

TEST_F(Store, HistoryCannotBeChangedEvenBySql) {
  for (const char* sql : {"UPDATE revisions SET reason = ''", "DELETE FROM revisions", "DELETE FROM jobs",
                          "DELETE FROM job_list"}) {
    EXPECT_THROW(database.run(sql), SystemError) << sql;
  }
  EXPECT_EQ(load_revision(database, {job}).made.reason, "First cut");
}

TEST_F(Store, ArchivedJobIsReadButNotChanged) {
  set_archived(database, job, true, "engineer");
  EXPECT_THAT(stamps(1), ElementsAre("ARCHIVED - DRAFT"));
  EXPECT_THROW(revise(1), Conflict);
  set_archived(database, job, false, "engineer");
  revise(1);
  EXPECT_EQ(listing_of(database, job).revision, 2);
}

TEST_F(Store, InspectionKeepsItsPartAndLeadsToARevision) {
  const std::int64_t number = record_inspection(
      database, {job, 1, "pinion", " S-7\n", "Bay 2", "a.ply", "ab"}, sample_result(false, 31));
  revise_job(database, job, 1, sample_calculation(), {"engineer", "Correction", number});
  const InspectionRecord inspection = inspections_of(database, job).at(0);
  EXPECT_EQ(inspection.part.serial, "S-7");
  EXPECT_EQ(inspection.measures.largest_deviation_um, 31);
  EXPECT_EQ(inspection.measures.thickness_error_um, std::nullopt);
  EXPECT_EQ(inspection.corrected_in, 2);
  EXPECT_EQ(listing_of(database, job).last_inspection, "failed");
  EXPECT_EQ(database.whole("SELECT deviation_um FROM deviation_list WHERE grid_column = 1"), -31);
  EXPECT_THROW(revise_job(database, job, 2, sample_calculation(), {"engineer", "", 9}), NotFound);
}

TEST_F(Store, MachinesAreFoundByNameInAnyCase) {
  store_machine(database, {"Süd 2", "first"}, "engineer", false);
  EXPECT_THROW(store_machine(database, {"SUD 2", "second"}, "engineer", false), Conflict);
  EXPECT_EQ(load_machine(database, " süd 2").machine.text, "first");
  EXPECT_THAT(refusal_of([&] { load_machine(database, "Nord"); }), HasSubstr("Süd 2"));
  remove_machine(database, "sud 2");
  EXPECT_THAT(all_machines(database), IsEmpty());
}

TEST_F(Store, SecretsAreStoredOnlyAsHashesAndEnd) {
  add_account(database, {"Inspector-1", Role::inspector}, "lapping paste");
  EXPECT_THAT(database.row("SELECT password_hash FROM users")->text("password_hash"),
              HasSubstr("$argon2id$"));
  EXPECT_EQ(account_with_password(database, "inspector-1", "lapping paste")->role, Role::inspector);
  EXPECT_FALSE(account_with_password(database, "inspector-1", "Lapping paste"));
  EXPECT_FALSE(account_with_password(database, "nobody", "lapping paste"));

  const std::string token = issue_token(database, "inspector-1");
  const std::string session = issue_token(database, "inspector-1", std::chrono::hours(1));
  EXPECT_FALSE(account_with_token(database, issue_token(database, "inspector-1", std::chrono::seconds(0))));
  EXPECT_EQ(database.whole("SELECT count(*) FROM tokens WHERE sha256 = ?", {token}), 0);
  EXPECT_TRUE(account_with_token(database, session));
  set_password(database, "inspector-1", "another phrase");
  EXPECT_FALSE(account_with_token(database, session));
  EXPECT_TRUE(account_with_token(database, token));
  remove_account(database, "inspector-1");
  EXPECT_FALSE(account_with_token(database, token));
}

TEST_F(Store, ExportCarriesTheWholeHistory) {
  release_revision(database, {job}, "engineer");
  record_inspection(database, {job, 1, "pinion", "№ \"7\" \\ 100% 😀"}, sample_result(false));
  revise_job(database, job, 1, sample_calculation(sample_facts("Ось\t齿轮")), {"engineer", "Correction", 1});
  const std::string file = export_job(database, job);

  ScratchDatabase other;
  add_job(other.database, sample_calculation(), {"engineer"});
  const Imported imported = import_job(other.shop, "\xEF\xBB\xBF" + replaced(file, "\n", "\r\n"), "a.json");
  EXPECT_EQ(imported.job, 2);
  EXPECT_EQ(imported.entries_added, 4);
  EXPECT_EQ(export_job(other.database, 2), file);
  EXPECT_EQ(listing_of(other.database, 2).released_revision, 1);
  EXPECT_THAT(check_database(other.database).faults, IsEmpty());
}

TEST_F(Store, ImportAddsWhatIsNewAndRefusesAnotherHistory) {
  ScratchDatabase other;
  import_job(other.shop, export_job(database, job), "a.json");
  revise(1);
  EXPECT_EQ(import_job(other.shop, export_job(database, job), "a.json").entries_added, 1);
  EXPECT_EQ(import_job(other.shop, export_job(database, job), "a.json").entries_added, 0);
  revise(2, "Here");
  revise_job(other.database, 1, 2, sample_calculation(sample_facts("There")), {"engineer"});
  EXPECT_THROW(import_job(other.shop, export_job(database, job), "a.json"), Conflict);
  EXPECT_EQ(listing_of(other.database, 1).facts.name, "There");
  EXPECT_EQ(import_job(other.shop, export_job(database, job), "a.json", true).job, 2);
}

TEST_F(Store, ImportRefusesAnEditedCutOrNewerFile) {
  const std::string file = export_job(database, job);
  ScratchDatabase other;
  const auto refusal = [&](const std::string& bytes) {
    return refusal_of([&] { import_job(other.shop, bytes, "a.json"); });
  };
  EXPECT_THAT(refusal(replaced(file, "125°55", "125°56")),
              HasSubstr("a.json: revision 1: It has been edited"));
  EXPECT_THAT(refusal(file.substr(0, file.size() / 2)), HasSubstr("not valid JSON"));
  EXPECT_THAT(refusal(Json::parse(file).set("version", 5).dump()), HasSubstr("newer Cradle"));
  EXPECT_THAT(refusal("name = 'Axle'"), HasSubstr("not an exported job"));
  EXPECT_EQ(check_database(other.database).jobs, 0);
}

TEST(JobReference, ReadsJobAndRevision) {
  EXPECT_EQ(read_job_reference("@12.30").revision, 30);
  EXPECT_EQ(read_job_reference(" 12").job, 12);
  for (const char* typed : {"@", "@12.", "@-1", "@1.2.3", "@x", "@99999999999999999999"}) {
    EXPECT_THROW(read_job_reference(typed), InputError) << typed;
  }
}

}  // namespace
}  // namespace cradle
