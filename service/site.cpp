#include "service/site.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <filesystem>

namespace cradle {
namespace {

constexpr int kMostCalculations = 128;

}  // namespace

std::shared_ptr<Database> DatabasePool::borrow() {
  std::unique_ptr<Database> database;
  {
    const std::lock_guard lock(mutex_);
    if (!idle_.empty()) {
      database = std::move(idle_.back());
      idle_.pop_back();
    }
  }
  if (!database) {
    database = std::make_unique<Database>(path_);
    database->script("PRAGMA cache_size = -256");  // KiB; the system's cache serves them all
  }
  return {database.release(), [this](Database* returned) {
            const std::lock_guard lock(mutex_);
            idle_.emplace_back(returned);
          }};
}

Site::Site(ServiceOptions given)
    : options(std::move(given)),
      on_network(!is_loopback(options.listen.host)),
      databases(options.database),
      calculations("calculations", 2, kMostCalculations),
      comparisons("scans", 1, options.most_scans) {  // one comparison already uses every core
  const bool accounts = has_accounts(*databases.borrow());
  if (on_network && !accounts) {
    throw InputError(
        fmt::format("Other computers can reach {}, so the service needs accounts. Add one first: cradle user "
                    "add NAME --role engineer",
                    options.listen.host));
  }
  if (options.upload_folder.empty()) {
    options.upload_folder = std::filesystem::absolute(options.database).parent_path();
  } else if (access((options.upload_folder + "/.").c_str(), W_OK) != 0) {
    throw InputError(options.upload_folder + ": this is not a folder that uploads can be written to.");
  }
  options.allowed_hosts.push_back(options.listen.host);
  std::array<char, 256> name{};
  if (on_network && gethostname(name.data(), name.size() - 1) == 0) {
    options.allowed_hosts.insert(options.allowed_hosts.end(),
                                 {name.data(), name.data() + std::string(".local")});
  }
}

}  // namespace cradle
