#pragma once

// Defences against DNS rebinding, cross-site request forgery and the guessing of passwords.

#include <chrono>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "service/http/http.h"

namespace cradle {

/// Throws 403 unless the Host header is localhost, the address that the client reached, or one of `names`.
/// Otherwise a web site could point its own name at this computer and read the jobs.
void check_host(const HttpRequest& request, const std::vector<std::string>& names);

/// Throws 403 for a change that a browser sends on behalf of another site.
void check_origin(const HttpRequest& request);

/// Slows the guessing of passwords by exponential backoff. After three failures for a name or ten from an
/// address, each further failure doubles the wait, from one second up to five minutes. An hour without a
/// failure clears the count.
class LoginThrottle {
 public:
  using Clock = std::chrono::steady_clock;

  /// Throws 429 while the name or the address must wait.
  void admit(const std::string& name, const std::string& address, Clock::time_point now = Clock::now());
  void failed(const std::string& name, const std::string& address, Clock::time_point now = Clock::now());
  void succeeded(const std::string& name);

  /// A login holds this mutex from `admit` to its outcome. So guesses cannot overlap, and only one at a time
  /// uses Argon2's memory.
  std::mutex turn;

 private:
  struct Failures {
    int count = 0;
    Clock::time_point not_before;
  };
  std::map<std::string, Failures> failures_;
};

}  // namespace cradle
