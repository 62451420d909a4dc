#include "tests/support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "core/error.h"
#include "core/files.h"

namespace cradle {

std::string source_path(const std::string& relative) { return CRADLE_SOURCE_DIR "/" + relative; }

std::string outside_sample(const std::string& relative) {
  const std::string path = source_path("../shared/" + relative);
  return std::filesystem::exists(path) ? path : "";
}

ScratchFolder::ScratchFolder() : path_(std::filesystem::temp_directory_path() / "cradle-test-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("No scratch folder could be made.");
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::path(const std::string& name) const { return path_ + "/" + name; }

std::string ScratchFolder::write(const std::string& name, const std::string& bytes) const {
  write_file(path(name), bytes);
  return path(name);
}

AsReader::AsReader(std::vector<std::string> paths) : paths_(std::move(paths)), was_root_(geteuid() == 0) {
  for (const std::string& path : paths_)
    chmod(path.c_str(), std::filesystem::is_directory(path) ? 0555 : 0444);
  if (was_root_ && setresuid(65534, 65534, 0) != 0) throw std::runtime_error("Root could not become nobody.");
}

AsReader::~AsReader() {
  if (was_root_ && setresuid(0, 0, 0) != 0) std::abort();
  prctl(PR_SET_DUMPABLE, 1);  // a change of user turns it off, and the sanitizers need it
  for (const std::string& path : paths_)
    chmod(path.c_str(), std::filesystem::is_directory(path) ? 0755 : 0644);
}

std::string cradle_program() { return CRADLE_PROGRAM; }

Outcome run_program(const std::vector<std::string>& command) {
  const ScratchFolder folder;
  posix_spawn_file_actions_t streams;
  posix_spawn_file_actions_init(&streams);
  posix_spawn_file_actions_addopen(&streams, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&streams, 1, folder.path("out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&streams, 2, folder.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
  std::vector<char*> words;
  words.reserve(command.size() + 1);
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, words[0], &streams, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&streams);
  if (failure != 0) throw std::runtime_error(command[0] + " could not be started.");
  int status = 0;
  waitpid(child, &status, 0);
  constexpr std::size_t kMostOutput = 1 << 28;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(folder.path("out"), kMostOutput), read_file(folder.path("err"), kMostOutput)};
}

Outcome run_cradle(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), cradle_program());
  return run_program(arguments);
}

std::string sha256_of_file(const std::string& path) {
  return run_program({"sha256sum", path}).out.substr(0, 64);
}

std::string failure_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const SystemError& error) {
    return error.what();
  }
  return "no error";
}

std::string refusal_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace cradle
