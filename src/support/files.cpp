#include "triad/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <map>
#include <system_error>

#include "support/descriptor.hpp"
#include "support/text.hpp"

namespace triad {
namespace {

/// Extended attributes, which hold access control lists and security labels.
std::map<std::string, std::string> attributes_of(const Descriptor& file) {
  const auto fetched = [](auto fetch) {
    std::string bytes(static_cast<std::size_t>(std::max<ssize_t>(fetch(nullptr, 0), 0)), '\0');
    bytes.resize(std::min(bytes.size(), static_cast<std::size_t>(fetch(bytes.data(), bytes.size()))));
    return bytes;
  };
  std::map<std::string, std::string> attributes;
  const auto list = [&](char* names, std::size_t size) { return flistxattr(file.number(), names, size); };
  for (const std::string& name : split(fetched(list), '\0')) {
    if (name.empty()) continue;
    attributes[name] = fetched(
        [&](char* value, std::size_t size) { return fgetxattr(file.number(), name.c_str(), value, size); });
  }
  return attributes;
}

/// A new file beside its target. It is removed unless it takes the target's place.
class Draft {
 public:
  Draft(const std::filesystem::path& target, mode_t mode) : file_(create(target.parent_path(), mode)) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (is_open() && !placed_) unlink(path_.c_str());
  }

  [[nodiscard]] bool is_open() const { return file_.is_open(); }
  [[nodiscard]] const Descriptor& file() const { return file_; }
  [[nodiscard]] bool fill(std::string_view contents) const {
    return is_open() && file_.write_all(contents) && fsync(file_.number()) == 0;
  }
  [[nodiscard]] bool replace(const std::filesystem::path& target) {
    placed_ = rename(path_.c_str(), target.c_str()) == 0;
    return placed_;
  }

  /// Whether it could be given the owner, the group, the mode and the attributes of the original.
  [[nodiscard]] bool imitate(const Descriptor& original, const struct stat& status) const {
    if (fchown(file_.number(), status.st_uid, status.st_gid) != 0) return false;
    const auto attributes = attributes_of(original);
    for (const auto& [name, value] : attributes)
      fsetxattr(file_.number(), name.c_str(), value.data(), value.size(), 0);
    return fchmod(file_.number(), status.st_mode & 07777U) == 0 && attributes_of(file_) == attributes;
  }

 private:
  /// A run that was killed may have left a draft, and process ids come again, above all in containers.
  Descriptor create(const std::filesystem::path& folder, mode_t mode) {
    static std::atomic<unsigned> serial = 0;
    while (true) {
      path_ = folder / fmt::format(".triad-{}-{}.tmp", getpid(), serial++);
      const int number = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
      if (number >= 0 || errno != EEXIST) return Descriptor(number);
    }
  }

  std::filesystem::path path_;
  Descriptor file_;
  bool placed_ = false;
};

/// What a name leads to, and the way to write there.
class Destination {
 public:
  explicit Destination(const std::filesystem::path& name) : name_(name), path_(name) {
    exists_ = stat(name.c_str(), &status_) == 0;
    require(exists_ || errno == ENOENT);
    if (exists_ && S_ISDIR(status_.st_mode))
      throw InputError(fmt::format("cannot write {}: it is a folder", printable(name.string())));
    stream_ = exists_ && !S_ISREG(status_.st_mode);
    follow_links();
  }

  [[nodiscard]] std::optional<std::filesystem::path> file() const {
    return stream_ ? std::nullopt : std::optional(path_);
  }

  void check_writable() const {
    // Opening and closing a named pipe would end its reader's input.
    if (exists_ && S_ISFIFO(status_.st_mode) && !inherited_)
      return require(faccessat(AT_FDCWD, path_.c_str(), W_OK, AT_EACCESS) == 0);
    if (stream_ || exists_) require(opened(O_NONBLOCK).is_open());
    if (stream_) return;
    const Draft draft(path_, private_mode);
    require(draft.is_open() ? draft.file().write_all("\n") : exists_);
  }

  void write(std::string_view contents) const {
    if (!stream_ && !exists_) {
      Draft draft(path_, 0666);
      return require(draft.fill(contents) && draft.replace(path_));
    }
    const Descriptor output = opened(0);
    require(output.is_open());
    if (stream_) return require(output.write_all(contents));
    if (!replace(output, contents)) overwrite(output, contents);
  }

 private:
  static constexpr mode_t private_mode = 0600;

  void require(bool succeeded) const {
    if (!succeeded) throw file_error("write", name_);
  }

  void require_no(const std::error_code& error) const {
    errno = error.value();
    require(!error);
  }

  /// Follows links by hand, since the last may dangle, or be the entry of an open descriptor like
  /// /dev/stdout.
  void follow_links() {
    constexpr int most_links = 40;
    for (int link = 0; link <= most_links; ++link) {
      std::error_code error;
      const std::filesystem::path folder =
          std::filesystem::canonical(path_.has_parent_path() ? path_.parent_path() : ".", error);
      require_no(error);
      path_ = folder / path_.filename();
      if (folder.filename() == "fd" && folder.string().starts_with("/proc/")) {
        stream_ = true;
        const std::string entry = path_.filename().string();
        if (exists_ && folder == std::filesystem::canonical("/proc/self/fd", error))
          std::from_chars(entry.data(), entry.data() + entry.size(), inherited_.emplace());
        return;
      }
      const std::filesystem::path target = std::filesystem::read_symlink(path_, error);
      if (error) return;
      path_ = folder / target;
    }
    require_no(std::make_error_code(std::errc::too_many_symbolic_link_levels));
  }

  /// One of our own descriptors is shared, not opened again, so that its position moves for all who write to
  /// it.
  [[nodiscard]] Descriptor opened(int flags) const {
    if (!inherited_) {
      const int append = stream_ && S_ISREG(status_.st_mode) ? O_APPEND : 0;
      return Descriptor(open(path_.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC | append | flags));
    }
    if ((fcntl(*inherited_, F_GETFL) & O_ACCMODE) == O_RDONLY)
      throw InputError(
          fmt::format("cannot write {}: it is open only for reading", printable(name_.string())));
    return Descriptor(fcntl(*inherited_, F_DUPFD_CLOEXEC, 0));
  }

  /// Returns false, with nothing changed, if no new file can stand in for the old one.
  [[nodiscard]] bool replace(const Descriptor& original, std::string_view contents) const {
    if (status_.st_nlink > 1) return false;
    Draft draft(path_, private_mode);
    if (!draft.is_open()) return false;
    require(draft.fill(contents));
    return draft.imitate(original, status_) && draft.replace(path_);
  }

  /// Returns the error, or 0. Where a file system cannot reserve room, the C library reads the file to fill
  /// it in, which a descriptor for writing cannot. Zeros after its end serve then.
  [[nodiscard]] int reserve(const Descriptor& output, off_t size) const {
    const int error = posix_fallocate(output.number(), 0, size);
    if (error == 0 || error == ENOSPC || error == EDQUOT || error == EFBIG) return error;
    if (size <= status_.st_size) return 0;
    const bool filled =
        lseek(output.number(), status_.st_size, SEEK_SET) >= 0 &&
        output.write_all(std::string(static_cast<std::size_t>(size - status_.st_size), '\0')) &&
        fsync(output.number()) == 0 && lseek(output.number(), 0, SEEK_SET) == 0;
    return filled ? 0 : errno;
  }

  /// Makes sure of the room first, so that only a crash or a faulty disk can leave a mixture.
  void overwrite(const Descriptor& output, std::string_view contents) const {
    const auto size = static_cast<off_t>(contents.size());
    rlimit quota{};
    if (getrlimit(RLIMIT_FSIZE, &quota) == 0 && contents.size() > quota.rlim_cur)
      require_no(std::make_error_code(std::errc::file_too_large));
    if (const int shortage = reserve(output, size); shortage != 0) {
      require(ftruncate(output.number(), status_.st_size) == 0);
      require_no({shortage, std::generic_category()});
    }
    require(output.write_all(contents) && ftruncate(output.number(), size) == 0 &&
            fsync(output.number()) == 0);
  }

  std::filesystem::path name_;
  std::filesystem::path path_;  ///< Absolute, with links followed.
  struct stat status_ {};
  bool exists_ = false;
  bool stream_ = false;
  std::optional<int> inherited_;
};

}  // namespace

void write_file(const std::filesystem::path& file, std::string_view contents) {
  Destination(file).write(contents);
}

std::optional<std::filesystem::path> require_writable(const std::filesystem::path& file) {
  const Destination destination(file);
  destination.check_writable();
  return destination.file();
}

}  // namespace triad
