#include "tests/service/running_service.h"

#include <Poco/Net/HTTPRequest.h>
#include <Poco/Net/HTTPResponse.h>
#include <Poco/Net/HTTPSClientSession.h>
#include <Poco/StreamCopier.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdlib>
#include <stdexcept>
#include <thread>
#include <utility>

#include "core/files.h"
#include "core/text.h"
#include "service/http/http.h"
#include "shop/admin/accounts.h"
#include "shop/opening/open_job.h"
#include "workflows/inspection/job_correction.h"

namespace cradle {
namespace {

std::vector<std::string> serve_command(const std::string& database, const std::vector<std::string>& options) {
  std::vector<std::string> command = {cradle_program(), "serve", "--port", "0", "--db", database};
  command.insert(command.end(), options.begin(), options.end());
  return command;
}

}  // namespace

void wait_until(const std::function<bool()>& holds, const std::string& what, std::chrono::seconds patience) {
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!holds()) {
    if (std::chrono::steady_clock::now() > deadline) throw std::runtime_error("Waited in vain for " + what);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

Listener::Listener(const std::vector<std::string>& command, const std::string& announcement) {
  std::vector<char*> words(command.size() + 1);
  std::transform(command.begin(), command.end(), words.begin(),
                 [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  const int output = open(folder_.write("log", "").c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  process_ = fork();
  if (process_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);  // a test that crashes leaves no server behind
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    execvp(words[0], words.data());
    _exit(127);
  }
  close(output);
  wait_until(
      [&] {
        if (waitpid(process_, nullptr, WNOHANG) != 0)
          throw std::runtime_error(command[0] + " did not start: " + log());
        return log().find('\n', log().find(announcement)) != std::string::npos;
      },
      command[0]);
  port_ = std::stoi(log().substr(log().find(announcement) + announcement.size()));
}

std::string Listener::log() const { return read_file(folder_.path("log"), 1 << 28); }

int Listener::stop() {
  if (process_ == 0) return -1;
  kill(process_, SIGTERM);
  return wait();
}

int Listener::wait() {
  int status = 0;
  waitpid(std::exchange(process_, 0), &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

Client::Client(int port, const std::string& certificate) {
  using Poco::Net::Context;
  std::signal(SIGPIPE, SIG_IGN);
  if (certificate.empty()) {
    session_ = std::make_unique<Poco::Net::HTTPClientSession>("127.0.0.1", port);
  } else {
    session_ = std::make_unique<Poco::Net::HTTPSClientSession>(
        "127.0.0.1", port, new Context(Context::TLS_CLIENT_USE, certificate, Context::VERIFY_STRICT));
  }
  session_->setKeepAlive(true);
  session_->setTimeout(Poco::Timespan(180, 0));
}

Client::~Client() = default;

Reply Client::send(const std::string& method, const std::string& path, const std::string& body,
                   const Headers& headers) {
  Poco::Net::HTTPRequest request(method, path, Poco::Net::HTTPMessage::HTTP_1_1);
  for (const auto& [name, value] : headers) request.set(name, value);
  if (method != "GET" && !headers.contains("Transfer-Encoding")) {
    request.setContentLength64(static_cast<Poco::Int64>(body.size()));
  }
  session_->sendRequest(request) << body;
  Poco::Net::HTTPResponse response;
  Reply reply;
  Poco::StreamCopier::copyToString(session_->receiveResponse(response), reply.body);
  reply.status = response.getStatus();
  for (const auto& [name, value] : response) reply.headers[lower_case(name)] = value;
  return reply;
}

Reply Client::submit(const std::string& path, const Headers& fields, Headers headers) {
  headers.insert({{"Content-Type", "application/x-www-form-urlencoded"}, {"Accept", "text/html"}});
  return post(path, replaced(query_of({fields}), "?", ""), headers);
}

RunningService::RunningService(const std::vector<std::string>& options)
    : server(serve_command(database, options), "://127.0.0.1:"), client(server.port()) {}

RunningService::~RunningService() {
  const int exit_code = server.stop();
  if (exit_code <= 0) return;
  fmt::print(stderr, "The service ended with {}:\n{}", exit_code, server.log());
  std::abort();
}

std::string RunningService::url(const std::string& path) const {
  return fmt::format("http://127.0.0.1:{}{}", server.port(), path);
}

Outcome RunningService::cradle(std::vector<std::string> arguments) const {
  arguments.insert(arguments.end(), {"--db", database});
  return run_cradle(arguments);
}

std::string RunningService::add_user(const std::string& name, const std::string& role) const {
  Shop shop(database);
  add_account(shop, {name, role_named(role)}, "password of " + name);
  return issue_token(shop, name);
}

std::string RunningService::misset_pinion_scan(const std::string& job, const std::string& name,
                                               std::size_t points) const {
  Shop shop(database);
  const OpenJob open = open_stored_job(shop, read_job_reference(job));
  const Mesh mesh = simulate_job(open.job, regenerate(open), Member::pinion,
                                 {read_setting_error("eccentric_angle=8'", Units::mm)},
                                 {.points = points, .seed = ++scans_made})
                        .mesh;
  std::string bytes;
  write_mesh(mesh, mesh_format_for(name), "simulated", [&](std::string_view piece) { bytes += piece; });
  return folder.write(name, bytes);
}

std::string make_certificate(const ScratchFolder& keys) {
  std::string certificate = keys.path("certificate.pem");
  const Outcome made =
      run_program({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1",
                   "-nodes", "-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=DNS:127.0.0.1,IP:127.0.0.1",
                   "-keyout", keys.path("key.pem"), "-out", certificate});
  if (made.exit_code != 0) throw std::runtime_error(made.err);
  return certificate;
}

std::string example_text(const std::string& name) { return read_file(source_path("examples/" + name)); }

}  // namespace cradle
