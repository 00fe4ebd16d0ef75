// Changes to a file's mode and times, which Landlock does not judge. The keeper makes them for the program.
#include "caller.h"

// Whether an open file of the keeper's lies where the program may write, and so where no other program can reach it.
bool is_private_file(int file) {
  char path[32], real[PATH_MAX] = {0};
  snprintf(path, sizeof path, "/proc/self/fd/%d", file);
  if (readlink(path, real, sizeof real - 1) <= 0) return false;
  // What is mounted under these folders for reading is shared.
  struct statvfs mount;
  if (machine.namespaces) return real[0] == '/' && fstatvfs(file, &mount) == 0 && !(mount.f_flag & ST_RDONLY);
  return lies_in(real, request.scratch) || lies_in(real, request.writable);
}

static bool is_scratch_folder(int file) {
  struct stat status, scratch;
  return fstat(file, &status) == 0 && stat(request.scratch, &scratch) == 0 && is_same_file(&status, &scratch);
}

long change_file(int folder, uint64_t name_address, int flags, const mode_t *mode, uint64_t times_address) {
  char name[PATH_MAX] = {0}, path[PATH_MAX + 64];
  struct timespec times[2];
  size_t length = name_address ? read_caller(name, name_address, sizeof name) : 1;
  if (!memchr(name, 0, length)) return length == sizeof name ? -ENAMETOOLONG : -EFAULT;
  if (times_address && read_caller(times, times_address, sizeof times) != sizeof times) return -EFAULT;
  if (!strncmp(name, "/proc/self/", 11)) snprintf(path, sizeof path, "/proc/%d/%s", call.caller, name + 11);
  else if (name[0] == '/') snprintf(path, sizeof path, "%s", name);
  else if (folder == AT_FDCWD) snprintf(path, sizeof path, "/proc/%d/cwd/%s", call.caller, name);
  else snprintf(path, sizeof path, "/proc/%d/fd/%d%s%s", call.caller, folder, name[0] ? "/" : "", name);
  int file = open(path, O_PATH | O_CLOEXEC | (name[0] && flags & AT_SYMLINK_NOFOLLOW ? O_NOFOLLOW : 0));
  if (file < 0) return -errno;
  bool may_change = is_caller_waiting() && is_private_file(file) && !is_scratch_folder(file);
  snprintf(path, sizeof path, "/proc/self/fd/%d", file);
  errno = EPERM;
  const struct timespec *new_times = times_address ? times : NULL;
  bool changed = may_change && (mode ? chmod(path, *mode) : utimensat(AT_FDCWD, path, new_times, 0)) == 0;
  long result = changed ? 0 : -errno;
  close(file);
  return result;
}
