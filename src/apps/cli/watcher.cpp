#include "apps/cli/watcher.h"

#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>

namespace takin::cli {
namespace {

// A signal handler can reach nothing else.
std::atomic<bool> interrupted = false;

void note_interrupt(int signal) {
  interrupted = true;
  std::signal(signal, SIG_DFL);
}

}  // namespace

Watcher::Watcher(int effort, bool catches_interrupt)
    : options_{{effort, &interrupted}, 0, &progress_} {
  if (const char* threads = std::getenv("TAKIN_THREADS")) {
    options_.threads = static_cast<unsigned>(std::strtoul(threads, nullptr, 10));
  }
  if (catches_interrupt) std::signal(SIGINT, note_interrupt);
  if (::isatty(STDERR_FILENO) == 1) thread_ = std::thread([this] { show_progress(); });
}

void Watcher::show_progress() {
  using namespace std::chrono_literals;
  std::unique_lock lock(mutex_);
  while (!finishing_.wait_for(lock, has_shown_ ? 200ms : 1000ms, [&] { return is_finished_; })) {
    const std::size_t conflicts = progress_.conflicts;
    fmt::print(stderr, "\r\033[Ktakin: {}",
               conflicts == 0 ? "analysing the grammar"
                              : fmt::format("{} of {} conflicts settled", progress_.settled.load(),
                                            conflicts));
    has_shown_ = true;
  }
  if (has_shown_) fmt::print(stderr, "\r\033[K");
}

void Watcher::print(std::string_view text) {
  const std::lock_guard lock(mutex_);
  if (has_shown_) fmt::print(stderr, "\r\033[K");
  std::cout << text << std::flush;
}

void Watcher::finish() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
  }
  finishing_.notify_one();
  thread_.join();
}

}  // namespace takin::cli
