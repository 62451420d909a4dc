#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace cradle {

class Connection;
class Database;

/// The path in CRADLE_DB, or else cradle/cradle.db in the user's XDG data folder.
std::string default_database_path();

/// What every task works on: the database, which is opened when a task first needs it. Any number of
/// threads may share one.
class Shop {
 public:
  /// A Turn runs its argument, perhaps on another thread, and returns when that has finished.
  using Turn = std::function<void(const std::function<void()>&)>;

  /// Calculations wait for their `turn`, if there is one.
  explicit Shop(std::string database_path, Turn turn = {});
  ~Shop();

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Whether the database file exists. A task that only looks something up asks this first, so that it makes
  /// none.
  [[nodiscard]] bool has_database() const;

  /// Gives `work` a connection of its own, and returns its result. Where this user cannot write to the file
  /// and another changes it meanwhile, `work` is run again. So it must do nothing but use the database.
  template <typename Work>
  auto use(Work work) {
    using Result = decltype(work(std::declval<Connection&>()));
    if constexpr (std::is_void_v<Result>) {
      lend(work);
    } else {
      std::optional<Result> result;
      lend([&](Connection& database) { result.emplace(work(database)); });
      return Result(std::move(result).value());
    }
  }

  /// The result of `work`, once it has had its turn. `work` must not ask for another.
  template <typename Work>
  auto calculate(Work work) {
    if (!turn_) return work();
    std::optional<decltype(work())> result;
    turn_([&] { result.emplace(work()); });
    return decltype(work())(std::move(result).value());
  }

 private:
  void lend(const std::function<void(Connection&)>& work);
  std::unique_ptr<Database> borrow();
  void take_back(std::unique_ptr<Database> database);

  std::string path_;
  Turn turn_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Database>> idle_;
};

}  // namespace cradle
