// Folders on the host's disk: a build's output, and the scratch folder where there are no namespaces.
// The kernel caps each file; their sum is sampled.
#include "launcher.h"

#define MAX_DEPTH 32
#define MAX_UNMEASURED_FILES 4 // runtimes unpack a library, load it and delete it
#define COUNTED_SLOTS 256
#define MAX_SCRATCH_ENTRIES 8192
#define MAX_BUILD_ENTRIES 65536

struct usage {
  long long bytes, entries_left;
};

static void measure(int parent, const char *name, int depth, struct usage *usage) {
  struct stat status;
  if (usage->entries_left < 0 || fstatat(parent, name, &status, AT_SYMLINK_NOFOLLOW) < 0) return;
  usage->bytes += status.st_blocks * 512LL;
  usage->entries_left = depth > MAX_DEPTH ? -1 : usage->entries_left - 1;
  if (!S_ISDIR(status.st_mode)) return;
  DIR *listing = open_by_force(parent, name);
  for (struct dirent *entry; (entry = next_entry(listing));) measure(dirfd(listing), entry->d_name, depth + 1, usage);
}

// Adds the deleted files that are open. Returns how many descriptors are on their way through a socket.
static int measure_descriptors(dev_t device, struct usage *usage, ino_t counted[static COUNTED_SLOTS]) {
  int in_flight = 0;
  for (uint32_t i = 0; i < stats->member_count; i++) {
    char text[256];
    pid_t tid = live_thread(stats->members[i]);
    snprintf(text, sizeof text, "/proc/%d/fd", tid);
    DIR *listing = open_listing(AT_FDCWD, text);
    struct stat file;
    for (struct dirent *entry; (entry = next_entry(listing));) {
      if (fstatat(dirfd(listing), entry->d_name, &file, 0) < 0 || counted[file.st_ino % COUNTED_SLOTS] == file.st_ino)
        continue;
      if (S_ISSOCK(file.st_mode) && read_text(text, sizeof text, "/proc/%d/fdinfo/%d", tid, atoi(entry->d_name)))
        in_flight += number_after(text, "\nscm_fds:");
      else if (file.st_nlink == 0 && file.st_dev == device) usage->bytes += file.st_blocks * 512LL;
      else continue;
      counted[file.st_ino % COUNTED_SLOTS] = file.st_ino;
    }
  }
  return in_flight;
}

void note_scratch(double share_of_bytes, double share_of_files) {
  stats->scratch_share = share_of_bytes > share_of_files ? share_of_bytes : share_of_files;
}

static void check_folder(const char *folder, long long most_bytes, long long most_entries) {
  struct stat status;
  if (stat(folder, &status) < 0) return;
  struct usage usage = {0, most_entries};
  measure(AT_FDCWD, folder, 0, &usage);
  // The size of a deleted file that is only mapped, or in a socket, cannot be asked.
  ino_t counted[COUNTED_SLOTS] = {0}; // so that a file that is open many times counts once
  int in_flight = measure_descriptors(status.st_dev, &usage, counted);
  if (in_flight + count_deleted_mappings(folder, counted, COUNTED_SLOTS) > MAX_UNMEASURED_FILES)
    condemn("disk", "hidden");
  if (folder == request.scratch)
    note_scratch((double)usage.bytes / most_bytes, 1 - (double)usage.entries_left / most_entries);
  if (usage.entries_left < 0) condemn("disk", "files");
  if (usage.bytes > most_bytes + MEGABYTE) condemn("disk", "bytes");
}

bool writes_to_disk(void) { return machine.confined && (request.writable || !machine.namespaces); }

void check_disk(void) {
  if (!machine.namespaces) check_folder(request.scratch, request.scratch_bytes, MAX_SCRATCH_ENTRIES);
  if (request.writable) check_folder(request.writable, request.writable_bytes, MAX_BUILD_ENTRIES);
}

// What a bot wrote may have failed for want of room that the machine should have had.
bool is_disk_full(void) {
  struct statvfs disk;
  return !machine.namespaces && statvfs(request.scratch, &disk) == 0 &&
         (disk.f_bavail * disk.f_frsize < MEGABYTE || (disk.f_files > 0 && disk.f_favail == 0));
}
