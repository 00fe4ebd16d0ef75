// With namespaces: the program's throw-away view of its own folder. What it writes there lands in the tmpfs that also
// holds its scratch folder, and so shares that folder's size.
#include "launcher.h"
#include <sys/mount.h>

#define MOST_COPIED_BYTES MEGABYTE
#define MOST_ADOPTED 256
#define MOST_ADOPTED_DEPTH 4

static int private_space = -1;

// Leaves the tmpfs mounted at `place`, for the caller to cover.
void mount_private_space(const char *place) {
  char options[64];
  snprintf(options, sizeof options, "size=%lld,nr_inodes=8192", request.scratch_bytes + 4096);
  must(mount("scratch", place, "tmpfs", MS_NOSUID | MS_NODEV, options), "mounting the scratch folder");
  private_space = must(open(place, O_PATH | O_CLOEXEC), "opening the scratch folder");
}

// Writes a path to the new folder, which holds while the root is being built.
static void make_private_folder(char path[static 48], mode_t mode) {
  static int count;
  snprintf(path, 48, "proc/self/fd/%d/%d", private_space, count++);
  must(mkdir(path, 0700), "making a scratch folder");
  must(chmod(path, mode), "making a scratch folder");
}

void mount_empty_folder(const char *place, mode_t mode) {
  char folder[48];
  make_private_folder(folder, mode);
  must(mount(folder, place, NULL, MS_BIND, NULL), "mounting a scratch folder");
}

static bool has_room_to_copy(const struct stat *status) {
  static long long copied;
  long long room = request.scratch_bytes / 16 < MOST_COPIED_BYTES ? request.scratch_bytes / 16 : MOST_COPIED_BYTES;
  if (!S_ISREG(status->st_mode) || copied + status->st_size > room) return false;
  copied += status->st_size + 4096;
  return true;
}

// An overlay keeps its files' owners, so nothing in another user's folder could be written. What is also in the upper
// layer belongs to the program: as much of the tree as is cheap to put there.
static void adopt(int from, int to, int depth) {
  static int adopted;
  DIR *listing = open_listing(from, ".");
  for (struct dirent *entry; (entry = next_entry(listing));) {
    const char *name = entry->d_name;
    struct stat status;
    if (name[0] == '.' || adopted >= MOST_ADOPTED || fstatat(from, name, &status, AT_SYMLINK_NOFOLLOW) < 0) continue;
    adopted++;
    if (has_room_to_copy(&status)) copy_file(from, name, to, name, &status);
    if (!S_ISDIR(status.st_mode) || depth == MOST_ADOPTED_DEPTH || mkdirat(to, name, 0755) < 0) continue;
    int flags = O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
    int inner_from = openat(from, name, flags), inner_to = openat(to, name, flags);
    adopt(inner_from, inner_to, depth + 1);
    close(inner_from), close(inner_to);
  }
}

// Root may write anywhere, but its program may not.
static bool is_anothers(const char *folder) {
  struct stat status;
  return geteuid() == 0 ? stat(folder, &status) == 0 && status.st_uid != 0 : access(folder, W_OK) < 0;
}

// False where the kernel has no overlays, or the folder has a mount inside it.
bool mount_overlay(const char *source, const char *place) {
  char upper[48], work[48], options[256];
  int lower = open(source, O_PATH | O_CLOEXEC);
  make_private_folder(upper, 0755);
  make_private_folder(work, 0700);
  if (is_anothers(source)) {
    int top = open(upper, O_PATH | O_CLOEXEC);
    adopt(lower, top, 1);
    close(top);
  }
  snprintf(options, sizeof options, "lowerdir=proc/self/fd/%d,upperdir=%s,workdir=%s%s", lower, upper, work,
           geteuid() == 0 ? "" : ",userxattr");
  bool is_mounted = mount("view", place, "overlay", MS_NOSUID | MS_NODEV, options) == 0;
  close(lower);
  return is_mounted;
}

// An overlay cannot show a single file, so small ones are copied.
bool copy_small_file(const char *source, const struct stat *status, const char *place) {
  return has_room_to_copy(status) && copy_file(AT_FDCWD, source, AT_FDCWD, place, status);
}
