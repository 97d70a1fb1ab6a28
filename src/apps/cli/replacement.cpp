#include "apps/cli/replacement.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace takin::cli {
namespace {

using library::Descriptor;
using library::fail_to;

constexpr mode_t new_file_mode = 0666;  // The umask applies.

// Those that come meanwhile take effect when it ends.
class HeldSignals {
public:
  HeldSignals() {
    sigset_t all;
    ::sigfillset(&all);
    ::pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { ::pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
  sigset_t before_{};
};

Descriptor open_nameless([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  return Descriptor(::open(folder.c_str(), O_TMPFILE | O_WRONLY, new_file_mode));
#else
  return Descriptor();
#endif
}

// The first free name in `folder` for which `create` succeeds. Empty if it fails otherwise.
template <class Create>
std::string create_temporary(const std::filesystem::path& folder, Create create) {
  for (unsigned attempt = 0;; ++attempt) {
    std::string name = folder / fmt::format(".takin-{}-{}", ::getpid(), attempt);
    if (create(name.c_str())) return name;
    if (errno != EEXIST) return {};
  }
}

bool set_contents(const std::filesystem::path& path, std::string_view bytes) {
  Descriptor file(::open(path.c_str(), O_WRONLY));
  return write_all(file, bytes) &&
         ::ftruncate(file.number(), static_cast<off_t>(bytes.size())) == 0 && file.close();
}

}  // namespace

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

bool write_all(const Descriptor& file, std::string_view bytes) {
  while (file && !bytes.empty()) {
    const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
  }
  return static_cast<bool>(file);
}

Replacement::Replacement(std::filesystem::path target, std::string name, std::string_view bytes,
                         Way way)
    : target_(std::move(target)), name_(std::move(name)), bytes_(bytes) {
  if (struct stat status{}; ::stat(target_.c_str(), &status) == 0) old_ = status;
  if (old_ ? ::access(target_.c_str(), W_OK) != 0 : errno != ENOENT) fail_to("write", name_);
  const bool can_create = ::access(folder_of(target_).c_str(), W_OK) == 0;
  if (!old_ && !can_create) fail_to("write", name_);
  is_in_place_ = old_ && (way == Way::in_place || old_->st_nlink > 1 || !can_create);
  if (is_in_place_) return;
  draft_ = open_nameless(folder_of(target_));
  if (draft_ && !write_all(draft_, bytes_)) fail_to("write", name_);
}

bool Replacement::take_attributes(const Descriptor& file) const {
  if (!old_) return true;
  constexpr mode_t permissions = 0777;
  // Some file systems have neither, and refuse even a change to what they report already.
  ::fchmod(file.number(), old_->st_mode & permissions);
  struct stat now {};
  return (::fstat(file.number(), &now) == 0 && now.st_uid == old_->st_uid &&
          now.st_gid == old_->st_gid) ||
         ::fchown(file.number(), old_->st_uid, old_->st_gid) == 0;
}

// False if it cannot be made to look like the target.
bool Replacement::name_the_draft() {
  if (draft_) {
    const std::string link = fmt::format("/proc/self/fd/{}", draft_.number());
    temporary_ = create_temporary(folder_of(target_), [&](const char* path) {
      return ::linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
    });
  }
  if (temporary_.empty()) {
    temporary_ = create_temporary(folder_of(target_), [&](const char* path) {
      draft_ = Descriptor(::open(path, O_CREAT | O_EXCL | O_WRONLY, new_file_mode));
      return static_cast<bool>(draft_);
    });
    if (!write_all(draft_, bytes_)) fail_to("write", name_);
  }
  const bool is_alike = take_attributes(draft_);
  if (!draft_.close()) fail_to("write", name_);
  return is_alike;
}

void Replacement::overwrite() {
  is_in_place_ = true;
  old_bytes_ = library::read_bytes(target_);
  if (!set_contents(target_, bytes_)) fail_to("write", name_);
}

// All that can fail for want of room.
void Replacement::prepare() {
  if (!is_in_place_ && name_the_draft()) return;
  undo();
  overwrite();
}

void Replacement::finish() {
  if (!is_in_place_ && ::rename(temporary_.c_str(), target_.c_str()) != 0) fail_to("write", name_);
  temporary_.clear();
  old_bytes_.reset();
}

void Replacement::undo() noexcept {
  if (!temporary_.empty()) ::unlink(std::exchange(temporary_, {}).c_str());
  // Where this stops short for the reason that the overwriting did, it has mended as much.
  if (old_bytes_) set_contents(target_, *old_bytes_);
}

void Replacement::commit(std::list<Replacement>& replacements) {
  const HeldSignals held;
  try {
    for (Replacement& replacement : replacements) replacement.prepare();
    for (Replacement& replacement : replacements) replacement.finish();
  } catch (...) {
    for (Replacement& replacement : replacements) replacement.undo();
    throw;
  }
}

}  // namespace takin::cli
