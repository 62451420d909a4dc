#include <fmt/core.h>

#include "cli/database_option.h"
#include "cli/output.h"
#include "core/reading.h"
#include "core/text.h"
#include "service/app/service.h"

namespace cradle {
namespace {

const Message<Text> kByteSizeUnreadable{"byte-size-unreadable", "{} is not a size such as 500MB or 2GB."};
const Message<> kPasswordsUnencrypted{
    "passwords-unencrypted", "Without --tls-cert and --tls-key, passwords cross the network unencrypted."};

/// Reads a size such as "2 GB", "500M" or "1,5 GiB", or plain bytes. A kilobyte is 1024 bytes.
std::uint64_t read_byte_size(const std::string& typed) {
  const std::string text = lower_case(trimmed(typed));
  const std::size_t digits = text.find_last_of("0123456789") + 1;
  const std::string unit = replaced(replaced(std::string(trimmed(text.substr(digits))), "b", ""), "i", "");
  const std::vector<std::string> units = {"", "k", "m", "g"};
  const auto power = std::find(units.begin(), units.end(), unit) - units.begin();
  const double bytes = digits == 0 ? 0 : read_number(text.substr(0, digits)) * std::pow(1024, power);
  if (power == std::ssize(units) || bytes < 1 || bytes > 1e15) {
    throw InputError(kByteSizeUnreadable(in_quotes(typed)));
  }
  return static_cast<std::uint64_t>(bytes);
}

ExitCode run_serve(const Arguments& arguments) {
  ServiceOptions options;
  ListenOptions& listen = options.listen;
  listen.host = arguments.text("--host").value_or(listen.host);
  listen.port = static_cast<int>(arguments.whole("--port", 0, 65535).value_or(listen.port));
  listen.certificate = arguments.text("--tls-cert").value_or("");
  listen.key = arguments.text("--tls-key").value_or("");
  options.database = database_path(arguments);
  options.allowed_hosts = arguments.all("--allow-host");
  options.most_upload_bytes =
      arguments.read("--max-upload", read_byte_size).value_or(options.most_upload_bytes);
  options.upload_folder = arguments.text("--upload-folder").value_or("");
  options.most_scans = static_cast<int>(arguments.whole("--max-scans", 1, 100).value_or(options.most_scans));
  if (const auto hours = arguments.whole("--session-hours", 1, 24 * 366)) {
    options.session_lifetime = std::chrono::hours(*hours);
  }

  serve(options, [&](const std::string& url, const Diagnostics& warnings) {
    print_warnings(warnings);
    if (listen.key.empty() && !is_loopback(listen.host)) {
      print_warnings({kPasswordsUnencrypted()});
    }
    write_output(arguments, fmt::format("Serving {} at {}\n", options.database, url));
  });
  return kDone;
}

const CommandEntry kServe(
    {"serve",
     "Serve the shop's pages and the JSON API",
     {{"--host", "ADDRESS", "Default: 127.0.0.1, this computer only. Any other needs accounts"},
      {"--port", "N", "Default: 8116. With 0, any free port"},
      database_option(),
      {"--tls-cert", "FILE", "A PEM certificate chain, to serve HTTPS"},
      {"--tls-key", "FILE", "Its private key"},
      {"--allow-host", "NAME", "Another name by which browsers may reach the service", false, true},
      {"--max-upload", "SIZE", "The largest scan (default 2GB)"},
      {"--max-scans", "N", "Scans that may wait to be compared (default 8)"},
      {"--upload-folder", "FOLDER", "Where they wait (default: the database's folder)"},
      {"--session-hours", "N", "How long a login lasts (default 12)"}},
     run_serve});

}  // namespace
}  // namespace cradle
