// Small helpers that every part uses.
#include "launcher.h"
#include <stdarg.h>
#include <sys/signalfd.h>
#include <time.h>

struct machine machine;
struct request request;
struct keeper_stats *stats;
struct verdict verdict;

// Keepers share this with the launcher. It is not 1, which a keeper hands to its program.
#define REPORTS 3

// One line to Sky, in one write, so that lines from several keepers never mix.
void report(const char *format, ...) {
  char line[1024];
  int length = snprintf(line, sizeof line, "%ld ", request.id);
  va_list values;
  va_start(values, format);
  vsnprintf(line + length, sizeof line - length - 1, format, values);
  va_end(values);
  for (length = 0; line[length]; length++)
    if (line[length] == '\n') line[length] = ' ';
  line[length++] = '\n';
  while (write(REPORTS, line, length) < 0 && errno == EINTR) continue;
}

_Noreturn void fail(const char *what) {
  report("failed %s: %s", what, strerror(errno));
  _exit(EXIT_NOT_STARTED);
}

int must(long result, const char *what) {
  if (result < 0) fail(what);
  return (int)result;
}

bool read_text(char *text, size_t size, const char *format, ...) {
  char path[128];
  va_list values;
  va_start(values, format);
  vsnprintf(path, sizeof path, format, values);
  va_end(values);
  int file = open(path, O_RDONLY | O_CLOEXEC);
  ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
  if (file >= 0) close(file);
  text[length > 0 ? length : 0] = 0;
  return length > 0;
}

DIR *open_listing(int parent, const char *path) {
  int folder = openat(parent, path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  return folder < 0 ? NULL : fdopendir(folder);
}

// Skips `.` and `..`, and closes the listing at its end.
struct dirent *next_entry(DIR *listing) {
  if (!listing) return NULL;
  for (struct dirent *entry; (entry = readdir(listing));)
    if (strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..")) return entry;
  closedir(listing);
  return NULL;
}

long long number_after(const char *text, const char *label) {
  const char *found = strstr(text, label);
  return found ? atoll(found + strlen(label)) : 0;
}

// One of the sets of signals that /proc/PID/status lists.
uint64_t signals_in(const char *status, const char *label) {
  const char *found = strstr(status, label);
  return found ? strtoull(found + strlen(label), NULL, 16) : 0;
}

bool has_signal(const char *status, const char *label, int signal) {
  return signals_in(status, label) & 1ULL << (signal - 1);
}

bool write_proc(const char *path, const char *text) {
  int file = openat(machine.host_proc, path, O_WRONLY | O_CLOEXEC);
  bool written = file >= 0 && write(file, text, strlen(text)) >= 0;
  if (file >= 0) close(file);
  return written;
}

long long nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 * MILLISECOND + now.tv_nsec;
}

long long milliseconds(void) { return nanoseconds() / MILLISECOND; }

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

static void close_between(unsigned first, unsigned last) {
  if (first > last || syscall(SYS_close_range, first, last, 0) == 0) return;
  DIR *listing = open_listing(AT_FDCWD, "/proc/self/fd");
  for (struct dirent *entry; (entry = next_entry(listing));) {
    unsigned file = atoi(entry->d_name);
    if (file >= first && file <= last && (int)file != dirfd(listing)) close(file);
  }
}

// Leaves the standard streams and the reports open too.
void close_all_but(int *kept, size_t count) {
  if (count > 0) qsort(kept, count, sizeof *kept, ascending);
  int first = REPORTS + 1;
  for (size_t i = 0; i < count; i++) {
    if (kept[i] < first) continue;
    close_between(first, kept[i] - 1);
    first = kept[i] + 1;
  }
  close_between(first, ~0U);
}

// A descriptor that tells of ended children and of requests to stop.
int watch_signals(void) {
  // Without SA_NOCLDSTOP, every suspension of a program would wake its keeper.
  sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL, .sa_flags = SA_NOCLDSTOP}, NULL);
  sigset_t signals;
  sigfillset(&signals);
  sigprocmask(SIG_SETMASK, &signals, NULL);
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  sigaddset(&signals, SIGTERM);
  return must(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK), "signalfd");
}

// The first violation stands. The keeper's loop then ends the program.
void condemn(const char *violation, const char *format, ...) {
  if (verdict.violation) return;
  verdict.violation = violation;
  va_list values;
  va_start(values, format);
  vsnprintf(verdict.detail, sizeof verdict.detail, format, values);
  va_end(values);
}
