#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "core/error.h"
#include "core/files.h"
#include "core/text.h"
#include "db/check.h"
#include "db/file/backup.h"
#include "tests/db/samples.h"

namespace cradle {
namespace {

using testing::HasSubstr;

std::string bytes_in(const std::string& path) { return read_file(path, 1 << 28); }

struct Failure : testing::Test {
  ScratchFolder folder;
  std::string path = folder.path("shop.db");

  /// The child's error, if it has one, is added to the file "errors".
  pid_t start_child(const std::function<void()>& work) {
    std::ofstream errors(folder.path("errors"), std::ios::app);
    const pid_t child = fork();
    if (child != 0) return child;
    try {
      work();
    } catch (const std::exception& error) {
      errors << error.what() << std::endl;
    }
    _exit(0);
  }

  std::string error_in_child(const std::function<void()>& work) {
    waitpid(start_child(work), nullptr, 0);
    return bytes_in(folder.path("errors"));
  }

  void add_one(const std::string& notes = "") {
    JobFacts facts = sample_facts();
    facts.notes = notes;
    Database database(path);
    add_job(database, sample_calculation(facts), {"engineer"});
  }

  void expect_sound(std::int64_t jobs) {
    Database database(path);
    const Soundness soundness = check_database(database);
    EXPECT_THAT(soundness.faults, testing::IsEmpty());
    EXPECT_EQ(soundness.jobs, jobs);
  }

  /// Adds and revises jobs, and notes each in a file of its own once the database has acknowledged it.
  void write_until_told(int writer) {
    std::ofstream acknowledged(folder.path(fmt::format("writer-{}", writer)));
    for (int step = 0; step < 3 || !std::filesystem::exists(folder.path("stop")); ++step) {
      Database database(path);
      const std::string name = fmt::format("{}-{}", writer, step);
      const Calculation calculation = sample_calculation(sample_facts(name));
      try {
        const std::int64_t job = step % 2 == 0 ? add_job(database, calculation, {"writer"}) : 1;
        const std::int64_t revision =
            step % 2 == 0
                ? 1
                : revise_job(database, 1, listing_of(database, 1).revision, calculation, {"writer"});
        acknowledged << fmt::format("{}.{} {}\n", job, revision, name) << std::flush;
      } catch (const Conflict&) {
        // Another writer revised job 1 first, and this one was told.
      }
    }
  }
};

TEST_F(Failure, EightWritersSomeKilledLoseNothingAcknowledged) {
  constexpr int kKills = 40;
  std::vector<pid_t> running(8);
  int started = 0;
  const auto start_writer = [&] {
    return start_child([&, writer = started++] { write_until_told(writer); });
  };
  for (pid_t& writer : running) writer = start_writer();  // they also race to make the file
  std::mt19937 random(116);
  for (int i = 0; i < kKills; ++i) {
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 60'000));
    pid_t& victim = running[random() % 6];
    kill(victim, SIGKILL);
    waitpid(victim, nullptr, 0);
    victim = start_writer();
  }
  std::int64_t jobs_before_backup = 0;
  {
    Database database(path);
    jobs_before_backup = database.whole("SELECT count(*) FROM jobs");
    back_up(database, folder.path("backup.db"));
  }
  folder.write("stop", "");
  for (const pid_t writer : running) waitpid(writer, nullptr, 0);

  EXPECT_EQ(bytes_in(folder.path("errors")), "");
  Database database(path);
  std::int64_t acknowledged = 0;
  for (int writer = 0; writer < started; ++writer) {
    std::ifstream notes(folder.path(fmt::format("writer-{}", writer)));
    for (std::string reference, name; notes >> reference >> name; ++acknowledged) {
      EXPECT_EQ(load_revision(database, read_job_reference(reference)).facts.name, name);
    }
  }
  const Soundness soundness = check_database(database);
  EXPECT_THAT(soundness.faults, testing::IsEmpty());
  EXPECT_GE(acknowledged, 16);
  EXPECT_LE(soundness.revisions, acknowledged + kKills) << "a kill can fall between a commit and its note";

  Database backup(folder.path("backup.db"));
  EXPECT_THAT(check_database(backup).faults, testing::IsEmpty());
  EXPECT_GE(check_database(backup).jobs, jobs_before_backup);
}

TEST_F(Failure, FullDiskIsNamedAndLosesNothing) {
  add_one();
  const std::string large(400'000, 'x');
  {
    Database database(path);
    database.script("PRAGMA max_page_count = 1");  // SQLite then fails as it does on ENOSPC
    JobFacts facts = sample_facts();
    facts.notes = large;
    EXPECT_THAT(failure_of([&] { add_job(database, sample_calculation(facts), {"engineer"}); }),
                HasSubstr("shop.db: the disk is full"));
  }
  EXPECT_THAT(error_in_child([&] {
                std::signal(SIGXFSZ, SIG_IGN);
                const rlimit limit{100'000, 100'000};
                setrlimit(RLIMIT_FSIZE, &limit);
                add_one(large);
              }),
              HasSubstr("It may be full"));
  add_one();
  expect_sound(2);
}

TEST_F(Failure, ReadOnlyFileIsReadButRefusesChanges) {
  add_one();
  chmod(folder.path().c_str(), 0777);
  chmod(path.c_str(), 0444);
  EXPECT_THAT(error_in_child([&] {
                if (geteuid() == 0 && setuid(65534) != 0) return;  // root may write to any file
                Database database(path);
                load_revision(database, {1});
                add_job(database, sample_calculation(), {"engineer"});
              }),
              HasSubstr("shop.db: the database is read-only"));
  EXPECT_FALSE(std::filesystem::exists(path + "-shm"));
  chmod(path.c_str(), 0644);
  expect_sound(1);
}

TEST_F(Failure, OneChangedLetterIsNoticed) {
  add_one();
  write_file(path, replaced(bytes_in(path), "name = 'Axle'", "name = 'Axel'"));
  Database database(path);
  EXPECT_THAT(failure_of([&] { load_revision(database, {1}); }), HasSubstr("the database is damaged"));
  EXPECT_THAT(worded(check_database(database).faults), testing::ElementsAre(HasSubstr("Job 1: revision 1")));
}

TEST_F(Failure, AnyDamagedPageIsFoundAndTheFileIsLeftAsItIs) {
  add_one();
  // A free page holds nothing, so damage to it does no harm.
  Connection(path).rows("VACUUM");
  const std::string sound = bytes_in(path);
  for (std::size_t start = 0; start < sound.size(); start += 4096) {
    const std::string damaged = std::string(sound).replace(start, 4096, 4096, '\x5A');
    write_file(path, damaged);
    Diagnostics faults;
    const std::string failure = failure_of([&] {
      Database database(path);
      faults = check_database(database).faults;
    });
    EXPECT_TRUE(!faults.empty() || failure.find("damaged") != std::string::npos) << start << failure;
    EXPECT_TRUE(bytes_in(path) == damaged) << start;
  }
}

TEST_F(Failure, CheckFindsAListingThatIsOutOfStep) {
  add_one();
  Database database(path);
  database.run("UPDATE listings SET released_revision = 1");
  EXPECT_THAT(worded(check_database(database).faults), testing::ElementsAre(HasSubstr("does not agree")));
}

TEST_F(Failure, NewerOrForeignFileIsRefusedUntouched) {
  const auto refusal = [&] {
    const std::string before = bytes_in(path);
    std::string message = failure_of([&] { Database{path}; });
    EXPECT_TRUE(bytes_in(path) == before);
    std::filesystem::remove(path);
    return message;
  };
  Database(path).script("PRAGMA user_version = 99");
  EXPECT_THAT(refusal(), HasSubstr("a newer Cradle"));
  Connection(path).script("CREATE TABLE recipes (name)");
  EXPECT_THAT(refusal(), HasSubstr("another program's database"));
  write_file(path, std::string(2000, 'x'));
  EXPECT_THAT(refusal(), HasSubstr("not a Cradle database"));
  write_file(path, "x");
  EXPECT_THAT(refusal(), HasSubstr("not a Cradle database"));
}

TEST_F(Failure, BackupNeverReplacesTheDatabase) {
  add_one();
  Database database(path);
  EXPECT_THROW(back_up(database, folder.path("./shop.db")), InputError);
  EXPECT_THROW(back_up(database, folder.path("missing/backup.db")), InputError);
}

TEST_F(Failure, CheckFindsASearchIndexThatWouldMissJobs) {
  for (const char* damage :
       {"UPDATE listed_fragments_data SET block = zeroblob(length(block))",
        "UPDATE listed_fragments_data SET block = zeroblob(length(block)) WHERE id > 10",
        "DELETE FROM listed_fragments_data WHERE id = (SELECT max(id) FROM listed_fragments_data)",
        "INSERT INTO listed_fragments (listed_fragments) VALUES ('delete-all')"}) {
    std::filesystem::remove(path);
    add_one("lapped");
    add_one("ground");
    expect_sound(2);
    Connection(path).script(damage);
    Database database(path);
    EXPECT_THAT(worded(check_database(database).faults), testing::ElementsAre(HasSubstr("search index")))
        << damage;
  }
}

TEST_F(Failure, CheckFindsACutterOrShapeThatIsListedWrongly) {
  for (const char* damage :
       {"UPDATE listed_cutters SET blade_angle = 17", "UPDATE proven_shapes SET b0 = 0, b1 = 0"}) {
    ScratchDatabase store;
    release_revision(store.database, {add_job(store.database, sample_calculation(), {"engineer"})},
                     "engineer");
    store.database.script(damage);
    EXPECT_THAT(worded(check_database(store.database).faults),
                testing::ElementsAre(HasSubstr("does not agree")))
        << damage;
  }
}

}  // namespace
}  // namespace cradle
