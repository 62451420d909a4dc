#pragma once

#include <functional>
#include <string>
#include <vector>

namespace cradle {

/// A path in the source tree, such as "examples/axle-8x43.toml".
std::string source_path(const std::string& relative);

/// A path in the folder of outside sample files beside the source tree, or empty if it is not there.
std::string outside_sample(const std::string& relative);

/// A folder that is removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(const std::string& name = "") const;
  /// Writes a file in the folder and returns its path.
  std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::string path_;
};

/// While this lives, this process and those that it starts may read the files and folders, but not write to
/// them. Root, who may write to anything, becomes nobody meanwhile.
class AsReader {
 public:
  explicit AsReader(std::vector<std::string> paths);
  AsReader(const AsReader&) = delete;
  AsReader& operator=(const AsReader&) = delete;
  ~AsReader();

 private:
  std::vector<std::string> paths_;
  bool was_root_;
};

struct Outcome {
  int exit_code = 0;
  std::string out;
  std::string err;
};

std::string cradle_program();

/// Runs a program, found on PATH, with no shell. A signal gives exit code 128 plus its number.
Outcome run_program(const std::vector<std::string>& command);
Outcome run_cradle(std::vector<std::string> arguments);

/// By coreutils.
std::string sha256_of_file(const std::string& path);

/// The message of the SystemError that `action` throws, or "no error".
std::string failure_of(const std::function<void()>& action);

/// The message of the InputError that `action` throws, or "no error".
std::string refusal_of(const std::function<void()>& action);

}  // namespace cradle
