// Work on files and folders that a program may have arranged.
#include "launcher.h"
#include <sys/sendfile.h>

bool lies_in(const char *path, const char *folder) {
  return folder && !strncmp(path, folder, strlen(folder)) && (path[strlen(folder)] == '/' || !path[strlen(folder)]);
}

bool is_same_file(const struct stat *one, const struct stat *other) {
  return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

// Lists a folder whatever its mode is.
DIR *open_by_force(int parent, const char *name) {
  int folder = openat(parent, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (folder < 0) return NULL;
  struct stat status;
  if (fstat(folder, &status) == 0 && (status.st_mode & S_IRWXU) != S_IRWXU) {
    char path[32]; // by descriptor: the program could put a link in the name's place
    snprintf(path, sizeof path, "self/fd/%d", folder);
    fchmodat(machine.host_proc, path, status.st_mode | S_IRWXU, 0);
  }
  DIR *listing = open_listing(folder, ".");
  close(folder);
  return listing;
}

void make_parents(int top, char *path) {
  for (char *slash = path; (slash = strchr(slash, '/')); *slash++ = '/') {
    *slash = 0;
    mkdirat(top, path, 0755);
  }
}

// Makes a new file with the size, the times and the plain mode bits of `status`.
bool copy_file(int from_folder, const char *from, int to_folder, const char *to, const struct stat *status) {
  int source = openat(from_folder, from, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
  if (source < 0) return false;
  int copy = openat(to_folder, to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, (status->st_mode & 0755) | 0600);
  off_t done = 0;
  while (copy >= 0 && done < status->st_size && sendfile(copy, source, &done, status->st_size - done) > 0) continue;
  close(source);
  if (copy < 0) return false;
  futimens(copy, (struct timespec[]){status->st_atim, status->st_mtim});
  close(copy);
  return done == status->st_size;
}

// Moves what a folder holds up into `top` instead of going down, so that no depth is too great.
static void dissolve(int top, const char *name) {
  static unsigned long moved;
  DIR *listing = open_by_force(top, name);
  for (struct dirent *entry; (entry = next_entry(listing));) {
    if (unlinkat(dirfd(listing), entry->d_name, 0) == 0) continue;
    DIR *unlocked = open_by_force(dirfd(listing), entry->d_name);
    if (unlocked) closedir(unlocked);
    char new_name[32];
    snprintf(new_name, sizeof new_name, "moved-%lu", moved++);
    renameat(dirfd(listing), entry->d_name, top, new_name);
  }
}

void remove_tree(int parent, const char *name) {
  for (bool progress = true; progress && unlinkat(parent, name, AT_REMOVEDIR) < 0;) {
    progress = false;
    DIR *listing = open_by_force(parent, name);
    for (struct dirent *entry; (entry = next_entry(listing));) {
      int top = dirfd(listing);
      if (unlinkat(top, entry->d_name, 0) == 0) progress = true;
      else dissolve(top, entry->d_name), progress |= unlinkat(top, entry->d_name, AT_REMOVEDIR) == 0;
    }
  }
}
