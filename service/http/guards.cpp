#include "service/http/guards.h"

#include <algorithm>

#include "core/text.h"
#include "core/words.h"

namespace cradle {
namespace {

const Message<Text> kHostNameNotAllowed{"host-name-not-allowed",
                                        "This service does not answer to the name {}.",
                                        "If the name is right, start it with --allow-host and that name."};
const Message<> kRequestFromOtherSite{"request-from-other-site",
                                      "This request came from another site's page, so it was refused."};
const Message<Count> kTooManyFailedLogins{"too-many-failed-logins", "Too many failed logins.",
                                          "Try again in {0} s."};

std::string host_without_port(const std::string& header) {
  std::string host = lower_case(header);
  const std::size_t colon = host.find_last_not_of("0123456789");
  if (colon != std::string::npos && host[colon] == ':') host.resize(colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.ends_with('.')) host.pop_back();
  return host;
}

/// The host and port of a URL: "shop:8116" for "https://shop:8116/jobs".
std::string authority_of(const std::string& url) {
  const std::size_t start = url.find("://");
  if (start == std::string::npos) return {};
  return lower_case(url.substr(start + 3, url.find('/', start + 3) - start - 3));
}

}  // namespace

void check_host(const HttpRequest& request, const std::vector<std::string>& names) {
  const std::string host = host_without_port(request.headers["host"]);
  const auto is_host = [&](const std::string& name) { return !name.empty() && lower_case(name) == host; };
  const bool own = is_host("localhost") || is_host("127.0.0.1") || is_host("::1") ||
                   is_host(replaced(request.server_address, "::ffff:", ""));
  if (own || std::any_of(names.begin(), names.end(), is_host)) return;
  throw HttpError(403, kHostNameNotAllowed(in_quotes(host)));
}

void check_origin(const HttpRequest& request) {
  if (request.method == "GET" || request.method == "HEAD") return;
  const std::string site = request.headers["sec-fetch-site"];
  const std::string source = request.headers[request.headers.has("origin") ? "origin" : "referer"];
  // Programs send none of these headers. A browser sends at least one, and a page cannot forge them.
  const bool foreign_site = !site.empty() && site != "same-origin" && site != "none";
  const bool foreign_source = !source.empty() && authority_of(source) != lower_case(request.headers["host"]);
  if (foreign_site || foreign_source) throw HttpError(403, kRequestFromOtherSite());
}

void LoginThrottle::admit(const std::string& name, const std::string& address, Clock::time_point now) {
  std::erase_if(failures_,
                [&](const auto& entry) { return now > entry.second.not_before + std::chrono::hours(1); });
  for (const std::string& key : {"name " + folded(name), "address " + address}) {
    const auto found = failures_.find(key);
    if (found == failures_.end() || now >= found->second.not_before) continue;
    const auto wait =
        static_cast<int>(std::chrono::ceil<std::chrono::seconds>(found->second.not_before - now).count());
    throw HttpError(429, kTooManyFailedLogins(wait));
  }
}

void LoginThrottle::failed(const std::string& name, const std::string& address, Clock::time_point now) {
  for (const auto& [key, allowed] : {std::pair{"name " + folded(name), 3}, {"address " + address, 10}}) {
    Failures& failures = failures_[key];
    const int excess = ++failures.count - allowed;
    failures.not_before =
        now + std::chrono::seconds(excess < 0 ? 0 : std::min(1 << std::min(excess, 9), 300));
  }
}

void LoginThrottle::succeeded(const std::string& name) { failures_.erase("name " + folded(name)); }

}  // namespace cradle
