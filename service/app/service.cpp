#include "service/app/service.h"

#include <malloc.h>

#include <csignal>
#include <thread>

#include "service/app/dispatch.h"
#include "shop/admin/backup.h"
#include "shop/stored/recheck.h"

namespace cradle {

void serve(const ServiceOptions& options,
           const std::function<void(const std::string&, const Diagnostics&)>& listening) {
  // Every later thread inherits the mask, so only sigwait receives these signals.
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGTERM);
  sigaddset(&stops, SIGINT);
  pthread_sigmask(SIG_BLOCK, &stops, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  // By default glibc raises the mmap threshold to the largest block that it has seen, and then never gives a
  // scan's memory back.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);

  Site site(options);
  const Server server(options.listen, [&site](const HttpRequest& request) { return answer(site, request); });
  listening(server.url(), warnings_about_rights(site.shop));
  const std::jthread rechecks([&site](const std::stop_token& stop) {
    try {
      while (!stop.stop_requested() && recheck_next(site.shop)) continue;
    } catch (const std::exception&) {
      // Each revision is still checked when it is needed, and any fault is reported then.
      return;
    }
  });
  int received = 0;
  sigwait(&stops, &received);
  pthread_sigmask(SIG_UNBLOCK, &stops, nullptr);  // a second signal does not wait
}

}  // namespace cradle
