#include "service/site.h"

#include <unistd.h>

#include <array>
#include <filesystem>

#include "core/files.h"
#include "shop/admin/accounts.h"

namespace cradle {
namespace {

const Message<Text> kServiceNeedsAccounts{"service-needs-accounts",
                                          "Other computers can reach {}, so the service needs accounts.",
                                          "Add one first: cradle user add NAME --role engineer"};
const Message<> kUploadFolderUnwritable{"upload-folder-unwritable",
                                        "this is not a folder that uploads can be written to."};

constexpr int kMostCalculations = 128;

}  // namespace

Site::Site(ServiceOptions given)
    : options(std::move(given)),
      on_network(!is_loopback(options.listen.host)),
      shop(options.database, [this](const std::function<void()>& work) { calculations.run(work); }),
      calculations("calculations", 2, kMostCalculations),
      comparisons("scans", 1, options.most_scans) {  // one comparison already uses every core
  const bool accounts = has_accounts(shop);
  if (on_network && !accounts) throw InputError(kServiceNeedsAccounts(options.listen.host));
  if (options.upload_folder.empty()) {
    options.upload_folder = std::filesystem::path(real_path(options.database)).parent_path();
  } else if (access((options.upload_folder + "/.").c_str(), W_OK) != 0) {
    throw InputError(kUploadFolderUnwritable().at(options.upload_folder));
  }
  options.allowed_hosts.push_back(options.listen.host);
  std::array<char, 256> name{};
  if (on_network && gethostname(name.data(), name.size() - 1) == 0) {
    options.allowed_hosts.insert(options.allowed_hosts.end(),
                                 {name.data(), name.data() + std::string(".local")});
  }
}

}  // namespace cradle
