#include "db/set_ups.h"

#include "core/times.h"
#include "core/words.h"
#include "db/history.h"
#include "db/job_machines.h"
#include "db/revisions.h"

namespace cradle {
namespace {

SetUpRecord load_set_up(Connection& database, std::int64_t job, std::int64_t number) {
  const Record entry = load_entry(database, set_up_history(), job, number);
  // A record from before version 4 has no history.
  const Json history = entry.text("history").empty() ? Json() : Json::parse(entry.text("history"));
  const std::string stored_id =
      history.is_null() ? id_by_name(entry.text("machine_name")) : history["machine"].string();
  return {.job = job,
          .number = number,
          .revision = entry.whole("revision"),
          .created_at = entry.text("created_at"),
          .author = entry.text("author"),
          .cut = entry.text("cut"),
          .machine = entry.text("machine_name"),
          .as_set = Json::parse(entry.text("as_set")),
          .first_part = Json::parse(entry.text("first_part")),
          .note = entry.text("note"),
          .machine_id = own_machine_id(database, job, stored_id),
          .set_at = history.is_null() ? moment_of(entry.text("created_at")) : history["set_at"].string()};
}

}  // namespace

SetUpRecord record_set_up(Connection& database, const SetUpRecord& set_up) {
  const Record entry{
      {{"revision", set_up.revision},
       {"created_at", stored_time()},
       {"author", one_line(set_up.author, "author")},
       {"cut", set_up.cut},
       {"machine_name", one_line(set_up.machine, "machine")},
       {"as_set", set_up.as_set.dump(0)},
       {"first_part", set_up.first_part.dump(0)},
       {"note", one_line(set_up.note, "note", kMostReasonCharacters)},
       {"history", Json::object().set("machine", set_up.machine_id).set("set_at", stored_moment()).dump(0)}}};
  std::int64_t number = 0;
  database.write([&] {
    require_in_use(load_revision(database, {set_up.job, set_up.revision}).job);
    number = append_entry(database, set_up_history(), set_up.job, entry);
  });
  return load_set_up(database, set_up.job, number);
}

std::vector<SetUpRecord> set_ups_of(Connection& database, std::int64_t job) {
  std::vector<SetUpRecord> set_ups;
  const std::int64_t count = entry_count(database, set_up_history(), job);
  for (std::int64_t number = 1; number <= count; ++number)
    set_ups.push_back(load_set_up(database, job, number));
  return set_ups;
}

}  // namespace cradle
