// Saves what a program wrote, once nothing of it runs. Only plain files are copied, and no link is followed.
#include "caller.h"
#include <time.h>

#define MAX_KEPT_DEPTH 32

static int keep_folder = -1, view_folder = -1;
static struct timespec program_began;
static long long keepable_bytes;

// Before the keeper leaves the host's root.
void prepare_to_keep_files(void) {
  keep_folder = must(open(request.keep, O_PATH | O_DIRECTORY | O_CLOEXEC), request.keep);
  keepable_bytes = request.scratch_bytes + MEGABYTE; // holes and hard links could make the copy far larger
  clock_gettime(CLOCK_REALTIME_COARSE, &program_began);
}

// Before the program starts, and could put a link in its place.
void open_view_to_keep(void) {
  if (request.view) view_folder = must(open(request.view, O_PATH | O_DIRECTORY | O_CLOEXEC), request.view);
}

static bool is_since_start(struct timespec time) {
  return time.tv_sec > program_began.tv_sec ||
         (time.tv_sec == program_began.tv_sec && time.tv_nsec >= program_began.tv_nsec);
}

static bool keep_file(int folder, const char *name, const struct stat *status, char *kept_path) {
  if (status->st_size > keepable_bytes) return false;
  keepable_bytes -= status->st_size;
  make_parents(keep_folder, kept_path);
  struct stat plain = *status;
  plain.st_mode = 0644;
  return copy_file(folder, name, keep_folder, kept_path, &plain);
}

// `kept_path` says where the entry goes, and has room for what lies below it.
static void keep_entry(int folder, const char *name, char kept_path[static PATH_MAX], int depth) {
  struct stat status, view;
  if (fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) < 0) return;
  if (S_ISREG(status.st_mode) && is_since_start(status.st_mtim) && is_since_start(status.st_ctim))
    verdict.files_not_kept += !keep_file(folder, name, &status, kept_path);
  if (!S_ISDIR(status.st_mode)) return;
  if (depth > 0 && fstat(view_folder, &view) == 0 && is_same_file(&view, &status)) return;
  DIR *listing = open_by_force(folder, name);
  if (listing && !is_private_file(dirfd(listing))) return (void)closedir(listing);
  size_t length = strlen(kept_path);
  for (struct dirent *entry; (entry = next_entry(listing)); kept_path[length] = 0) {
    size_t added = snprintf(kept_path + length, PATH_MAX - length, "/%s", entry->d_name);
    if (depth == MAX_KEPT_DEPTH || length + added >= PATH_MAX) verdict.files_not_kept++;
    else keep_entry(dirfd(listing), entry->d_name, kept_path, depth + 1);
  }
}

void keep_files(void) {
  char kept_path[PATH_MAX];
  if (request.view) keep_entry(view_folder, ".", strcpy(kept_path, "."), 0);
  keep_entry(AT_FDCWD, request.scratch, strcpy(kept_path, "tmp"), 0);
}
