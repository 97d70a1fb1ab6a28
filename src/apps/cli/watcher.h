// While a long search runs: progress on a terminal, and Ctrl-C to end it early.
#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "analysis/settle.h"

namespace takin::cli {

class Watcher {
public:
  // With `catches_interrupt`, a first Ctrl-C only stops the search.
  Watcher(int effort, bool catches_interrupt);
  Watcher(const Watcher&) = delete;
  Watcher& operator=(const Watcher&) = delete;
  ~Watcher() { finish(); }

  [[nodiscard]] const analysis::SearchOptions& options() const { return options_; }
  // To standard output, at once, and clear of the progress line.
  void print(std::string_view text);
  // Clears the progress line. Call it before printing.
  void finish();

private:
  void show_progress();

  analysis::Progress progress_;
  analysis::SearchOptions options_;
  std::mutex mutex_;
  std::condition_variable finishing_;
  bool is_finished_ = false;
  bool has_shown_ = false;
  std::thread thread_;
};

}  // namespace takin::cli
