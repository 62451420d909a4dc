#include "shop/shop.h"

#include <cstdlib>
#include <filesystem>

#include "core/error.h"
#include "db/schema/database.h"

namespace cradle {
namespace {

const Message<> kHomeNotSet{"home-not-set", "HOME is not set.", "Name the database."};

std::string environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

std::string default_database_path() {
  if (std::string named = environment_value("CRADLE_DB"); !named.empty()) return named;
  std::filesystem::path folder = environment_value("XDG_DATA_HOME");
  if (!folder.is_absolute()) {
    if (environment_value("HOME").empty()) throw InputError(kHomeNotSet());
    folder = std::filesystem::path(environment_value("HOME")) / ".local/share";
  }
  return folder / "cradle/cradle.db";
}

Shop::Shop(std::string database_path, Turn turn) : path_(std::move(database_path)), turn_(std::move(turn)) {}

Shop::~Shop() = default;

bool Shop::has_database() const {
  std::error_code unknown;
  return std::filesystem::exists(path_, unknown);
}

std::unique_ptr<Database> Shop::borrow() {
  std::unique_lock lock(mutex_);
  if (idle_.empty()) {
    lock.unlock();
    auto database = std::make_unique<Database>(path_);
    // The size is in KiB. A service has many connections at once, and the system's file cache serves them
    // all.
    if (turn_) database->script("PRAGMA cache_size = -256");
    return database;
  }
  std::unique_ptr<Database> database = std::move(idle_.back());
  idle_.pop_back();
  lock.unlock();
  database->require_same_version();
  return database;
}

void Shop::take_back(std::unique_ptr<Database> database) {
  // A read-only connection is not kept. It may be reading the file with no lock, and the file may have become
  // writable since.
  if (database->read_only()) return;
  const std::lock_guard lock(mutex_);
  idle_.push_back(std::move(database));
}

void Shop::lend(const std::function<void(Connection&)>& work) {
  until_undisturbed([&] {
    std::unique_ptr<Database> database = borrow();
    try {
      work(*database);
    } catch (const InputError&) {
      take_back(std::move(database));
      throw;
    }
    take_back(std::move(database));
  });
}

}  // namespace cradle
