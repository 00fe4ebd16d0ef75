// File locks. One on a shared file would be seen by other programs, and a second thread could swap the file behind a
// descriptor after the keeper had looked. So the keeper opens the file itself, and holds the lock for the process.
#include "caller.h"
#include <sys/file.h>

#define MAX_LOCKED_FILES 128

static struct lock {
  int file; // the keeper's
  pid_t process;
  int number;          // the process's descriptor
  bool is_per_process; // as F_SETLK is; the other kinds belong to one descriptor
  bool is_writable;
  struct stat identity;
} locks[MAX_LOCKED_FILES];
static int lock_count;

static void drop_lock(struct lock *lock) {
  close(lock->file);
  *lock = locks[--lock_count];
}

// The keeper is not told of a close, so it looks before every use of a lock.
void drop_closed_locks(void) {
  for (int i = lock_count; i-- > 0;) {
    char path[48];
    struct stat now;
    snprintf(path, sizeof path, "/proc/%d/fd/%d", live_thread(locks[i].process), locks[i].number);
    if (stat(path, &now) < 0 || !is_same_file(&now, &locks[i].identity)) drop_lock(&locks[i]);
  }
}

// Returns the keeper's descriptor for the lock that is like `wanted`, on the file that `place` is a path to.
static int lock_file_like(struct lock wanted, int place) {
  for (int i = 0; i < lock_count; i++) {
    struct lock *lock = &locks[i];
    bool is_same_owner = lock->process == wanted.process && lock->is_per_process == wanted.is_per_process &&
                         (wanted.is_per_process || lock->number == wanted.number);
    if (!is_same_owner || !is_same_file(&lock->identity, &wanted.identity)) continue;
    if (lock->is_writable || !wanted.is_writable) return lock->number = wanted.number, lock->file;
    drop_lock(lock);
    break;
  }
  if (lock_count == MAX_LOCKED_FILES) return -ENOLCK;
  char path[32];
  snprintf(path, sizeof path, "/proc/self/fd/%d", place);
  int flags = O_CLOEXEC | O_NONBLOCK;
  wanted.file = open(path, flags | (wanted.is_writable ? O_RDWR : O_RDONLY));
  if (wanted.file < 0) return -ENOLCK;
  locks[lock_count++] = wanted;
  return wanted.file;
}

// The keeper's descriptor for a descriptor of the caller's, at the same offset. -EROFS stands for a shared file.
static int lock_file_for(int number, bool is_per_process) {
  if (!call.is_retry) drop_closed_locks();
  char path[48], about[256];
  if (!read_text(about, sizeof about, "/proc/%d/fdinfo/%d", call.caller, number)) return -EBADF;
  snprintf(path, sizeof path, "/proc/%d/fd/%d", call.caller, number);
  struct lock wanted = {.process = process_of(call.caller), .number = number, .is_per_process = is_per_process};
  struct stat link; // its mode says how the file was opened
  wanted.is_writable = lstat(path, &link) == 0 && link.st_mode & S_IWUSR;
  int place = open(path, O_PATH | O_CLOEXEC), file = -ENOLCK;
  if (place < 0) return -EBADF;
  fstat(place, &wanted.identity);
  bool is_plain = S_ISREG(wanted.identity.st_mode) || S_ISDIR(wanted.identity.st_mode);
  if (is_plain && is_caller_waiting()) file = is_private_file(place) ? lock_file_like(wanted, place) : -EROFS;
  close(place);
  if (file >= 0) lseek(file, number_after(about, "pos:"), SEEK_SET);
  return file;
}

long lock_whole_file(int number, int operation) {
  int file = lock_file_for(number, false);
  if (file < 0) return file == -EROFS ? -ENOLCK : file;
  if (flock(file, operation | LOCK_NB) == 0) return 0;
  return errno == EWOULDBLOCK && !(operation & LOCK_NB) ? ASK_AGAIN : -errno;
}

long lock_range(int number, int command, uint64_t address) {
  if (command == F_GETLK || command == F_OFD_GETLK) return drop_closed_locks(), GO_AHEAD;
  struct flock range;
  if (read_caller(&range, address, sizeof range) != sizeof range) return -EFAULT;
  int file = lock_file_for(number, command == F_SETLK || command == F_SETLKW);
  // No program can write a shared file, so its readers, such as SQLite, are safe without the lock that they ask for.
  if (file == -EROFS) return range.l_type == F_WRLCK ? -ENOLCK : 0;
  if (file < 0) return file;
  range.l_pid = 0;
  if (fcntl(file, F_OFD_SETLK, &range) == 0) return 0;
  return errno == EAGAIN && (command == F_SETLKW || command == F_OFD_SETLKW) ? ASK_AGAIN : -errno;
}
