// Folders on the host's disk: a build's output, and the scratch folder where there are no namespaces.
// The kernel caps each file; their sum is sampled.
#include "launcher.h"

#define MAX_DEPTH 32
#define MAX_SCRATCH_ENTRIES 8192
#define MAX_BUILD_ENTRIES 65536

struct usage {
  long long bytes, entries_left;
};

static DIR *open_by_force(int parent, const char *name) {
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

static void measure(int parent, const char *name, int depth, struct usage *usage) {
  struct stat status;
  if (usage->entries_left < 0 || fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) < 0) return;
  usage->bytes += status.st_blocks * 512LL;
  usage->entries_left = depth > MAX_DEPTH ? -1 : usage->entries_left - 1;
  if (!S_ISDIR(status.st_mode)) return;
  DIR *listing = open_by_force(parent, name);
  for (struct dirent *entry; (entry = next_entry(listing));) measure(dirfd(listing), entry->d_name, depth + 1, usage);
}

static long long deleted_open_bytes(dev_t device) {
  ino_t counted[64] = {0}; // so that a file that is open many times counts once
  long long bytes = 0;
  for (uint32_t i = 0; i < stats->member_count; i++) {
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/fd", live_thread(stats->members[i]));
    DIR *listing = open_listing(AT_FDCWD, path);
    struct stat file;
    for (struct dirent *entry; (entry = next_entry(listing));) {
      if (fstatat(dirfd(listing), entry->d_name, &file, 0) < 0 || file.st_nlink > 0 || file.st_dev != device) continue;
      if (counted[file.st_ino % COUNT(counted)] != file.st_ino) bytes += file.st_blocks * 512LL;
      counted[file.st_ino % COUNT(counted)] = file.st_ino;
    }
  }
  return bytes;
}

static void check_folder(const char *folder, long long most_bytes, long long most_entries) {
  struct stat status;
  if (stat(folder, &status) < 0) return;
  struct usage usage = {0, most_entries};
  measure(AT_FDCWD, folder, 0, &usage);
  usage.bytes += deleted_open_bytes(status.st_dev);
  // Sky dates a new scratch folder to 1970, and one that is still so has had no file to delete.
  if (status.st_mtime != 0 || folder != request.scratch) {
    // The size of a deleted file that is only mapped cannot be asked. One is let pass; more count as full.
    int mapped = count_deleted_mappings(folder);
    if (mapped > 1) usage.bytes += mapped * most_bytes;
  }
  if (usage.entries_left < 0) condemn("disk", "files");
  if (usage.bytes > most_bytes + MEGABYTE) condemn("disk", "bytes");
}

bool writes_to_disk(void) { return machine.confined && (request.writable || !machine.namespaces); }

void check_disk(void) {
  if (!machine.namespaces) check_folder(request.scratch, request.scratch_bytes, MAX_SCRATCH_ENTRIES);
  if (request.writable) check_folder(request.writable, request.writable_bytes, MAX_BUILD_ENTRIES);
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
