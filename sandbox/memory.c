// The memory limit. The kernel caps each process's private memory; the keeper adds up what that cap cannot see.
#include "caller.h"
#include <elf.h>
#include <linux/kcmp.h>
#include <sys/mman.h>
#include <sys/statfs.h>

#define KILOBYTE 1024
#define MAX_SHARED_MAPPINGS 256
#define MAX_MEMORY_FILES 4096
#define UNCOUNTED_SOCKETS (2 * MAX_CONNECTIONS + 2 * MAX_PORTS)
#define FASTEST_GROWTH_PER_MS (8 * MEGABYTE)

// The largest shared mappings asked for so far, largest first.
static long long shared_sizes[MAX_SHARED_MAPPINGS];
static int memory_files[MAX_MEMORY_FILES], memory_file_count;

// The cap counts memory reserved, and the limit memory in use. So it lies higher, and grows with each thread's stack.
long long data_cap(long long threads) {
  long long margin = request.memory * 3 / 4;
  return request.memory + (margin > USUAL_STACK + MEGABYTE ? margin : USUAL_STACK + MEGABYTE) +
         (threads - 1) * USUAL_STACK;
}

void note_peak(long long bytes) {
  if (bytes > verdict.peak_memory) stats->peak_memory = verdict.peak_memory = bytes;
  if (request.guard_memory && bytes > request.memory) condemn("memory", "%lld", bytes);
}

// Raises the caller's cap before a new thread starts, and leaves room for the stack of the one after it.
void make_room_for_thread(void) {
  char status[4096];
  struct rlimit cap;
  if (!read_text(status, sizeof status, "/proc/%d/status", call.caller)) return;
  if (prlimit(call.caller, RLIMIT_DATA, NULL, &cap) < 0) return;
  // A thread that ends and is never joined leaves its stack reserved. Some chess engines do that on every move.
  long long left_over = stats->retired_count * USUAL_STACK, reserved = number_after(status, "\nVmData:") * KILOBYTE;
  rlim_t due = data_cap(number_after(status, "\nThreads:") + 2) + (left_over < reserved ? left_over : reserved);
  if (due <= cap.rlim_cur || !is_caller_waiting()) return;
  cap.rlim_cur = due < cap.rlim_max ? due : cap.rlim_max;
  prlimit(call.caller, RLIMIT_DATA, &cap, NULL);
}

// Called before an allocation that is larger than the limit: a program that is refused one dies like any other crash.
void note_allocation(long long bytes) {
  char status[4096];
  struct rlimit cap;
  if (!read_text(status, sizeof status, "/proc/%d/status", call.caller)) return;
  if (prlimit(call.caller, RLIMIT_DATA, NULL, &cap) < 0 || !is_caller_waiting()) return;
  long long wanted = number_after(status, "\nVmData:") * KILOBYTE + bytes;
  if ((rlim_t)wanted > cap.rlim_cur) verdict.refused_allocation = wanted;
}

// Global arrays past the cap make the exec itself die, of SIGSEGV.
void note_static_data(const char *executable) {
  int file = open(executable, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  Elf64_Ehdr header;
  Elf64_Phdr segment;
  bool is_elf = pread(file, &header, sizeof header, 0) == sizeof header && !memcmp(header.e_ident, ELFMAG, SELFMAG);
  for (int i = 0; is_elf && i < header.e_phnum; i++) {
    if (pread(file, &segment, sizeof segment, header.e_phoff + i * sizeof segment) != sizeof segment) break;
    if (segment.p_type == PT_LOAD && segment.p_flags & PF_W && (long long)segment.p_memsz > data_cap(1))
      verdict.refused_allocation = segment.p_memsz;
  }
  close(file);
}

// How many distinct files whose path begins with `prefix` are deleted and still mapped.
int count_deleted_mappings(const char *prefix, const ino_t *ignored, int ignored_count) {
  unsigned long inodes[MAX_SHARED_MAPPINGS], inode;
  int count = 0;
  for (uint32_t i = 0; i < stats->member_count; i++) {
    char line[PATH_MAX + 128];
    snprintf(line, sizeof line, "/proc/%d/maps", live_thread(stats->members[i]));
    FILE *maps = fopen(line, "re");
    if (!maps && errno == EACCES) condemn("unreadable", "program");
    while (maps && count < MAX_SHARED_MAPPINGS && fgets(line, sizeof line, maps)) {
      const char *path = strchr(line, '/');
      if (!path || strncmp(path, prefix, strlen(prefix)) || !strstr(path, " (deleted)")) continue;
      if (sscanf(line, "%*s %*s %*s %*s %lu", &inode) != 1) continue;
      int known = 0;
      while (known < count && inodes[known] != inode) known++;
      for (int other = 0; other < ignored_count; other++)
        if (ignored[other] == inode) known = -1;
      if (known == count) inodes[count++] = inode;
    }
    if (maps) fclose(maps);
  }
  return count;
}

// A shared mapping up to this size is made without asking the keeper, so that no signal can make it fail.
long long small_mapping_bytes(void) { return request.memory / 128; }

// Shared pages can be dropped from a process's figures and still be kept. So each mapping that is alive counts in
// full, and, as the kernel does not tell which is which, as one of the largest that may have been made.
static long long shared_mapping_bytes(void) {
  if (!machine.confined) return 0;
  long long bytes = 0;
  int count = count_deleted_mappings("/dev/zero", NULL, 0);
  for (int i = 0; i < count; i++) bytes += shared_sizes[i] ? shared_sizes[i] : small_mapping_bytes();
  return count < MAX_SHARED_MAPPINGS ? bytes : bytes + request.memory;
}

bool admit_shared_mapping(long long bytes) {
  find_members();
  long long wanted = shared_mapping_bytes() + bytes;
  if (wanted > request.memory) {
    verdict.refused_allocation = wanted;
    return false;
  }
  for (int i = 0; i < MAX_SHARED_MAPPINGS; i++) {
    long long displaced = shared_sizes[i];
    if (bytes > displaced) shared_sizes[i] = bytes, bytes = displaced;
  }
  return true;
}

// The keeper makes each memory file and keeps it open, so none can be hidden from the count.
int create_memory_file(unsigned flags) {
  if (memory_file_count == MAX_MEMORY_FILES) return errno = EMFILE, -1;
  int file = memfd_create("bot", MFD_CLOEXEC | (flags & MFD_ALLOW_SEALING));
  if (file >= 0) memory_files[memory_file_count++] = file;
  return file;
}

static long long memory_file_bytes(void) {
  long long bytes = 0;
  struct stat status;
  for (int i = 0; i < memory_file_count; i++)
    if (fstat(memory_files[i], &status) == 0) bytes += status.st_blocks * 512LL;
  struct statfs scratch;
  if (machine.namespaces && statfs("/tmp", &scratch) == 0) {
    bytes += (scratch.f_blocks - scratch.f_bfree) * scratch.f_bsize;
    note_scratch(1 - (double)scratch.f_bfree / scratch.f_blocks, 1 - (double)scratch.f_ffree / scratch.f_files);
  }
  return bytes;
}

// Connections that nobody has accepted hold memory, and need no descriptor.
static long long socket_bytes(void) {
  if (!machine.namespaces || !has_network()) return 0;
  char text[512];
  long long sockets = -UNCOUNTED_SOCKETS;
  if (read_text(text, sizeof text, "/proc/self/net/sockstat")) sockets += number_after(text, "TCP: inuse");
  if (read_text(text, sizeof text, "/proc/self/net/sockstat6")) sockets += number_after(text, "TCP6: inuse");
  return sockets > 0 ? sockets * 2 * SOCKET_BUFFER : 0;
}

// With `exactly`, a page that several processes share counts once. That walks their page tables, and is slow.
static long long total_bytes(bool exactly) {
  long long own = socket_bytes(), shared = 0, kept = shared_mapping_bytes() + memory_file_bytes();
  for (uint32_t i = 0; i < stats->member_count; i++) {
    char text[4096];
    pid_t tid = live_thread(stats->members[i]);
    if (!read_text(text, sizeof text, "/proc/%d/status", tid)) continue;
    note_peak(number_after(text, "\nVmHWM:") * KILOBYTE);
    // A child between vfork and exec shows its parent's memory as its own.
    if (exactly && syscall(SYS_kcmp, tid, (pid_t)number_after(text, "\nPPid:"), KCMP_VM, 0, 0) == 0) continue;
    long long tables = number_after(text, "\nVmPTE:");
    long long resident = number_after(text, "\nVmRSS:"), resident_shared = number_after(text, "\nRssShmem:");
    long long swapped = number_after(text, "\nVmSwap:");
    if (exactly && read_text(text, sizeof text, "/proc/%d/smaps_rollup", tid)) {
      resident = number_after(text, "\nPss:"), resident_shared = number_after(text, "\nPss_Shmem:");
      swapped = number_after(text, "\nSwapPss:");
    }
    own += (resident - resident_shared + swapped + tables) * KILOBYTE;
    shared += resident_shared * KILOBYTE;
  }
  return own + (shared > kept ? shared : kept);
}

// How many processes the kernel has killed for lack of memory, on the whole machine.
long long out_of_memory_kills(void) {
  char text[16384];
  int file = openat(machine.host_proc, "vmstat", O_RDONLY | O_CLOEXEC);
  size_t length = 0;
  for (ssize_t more; file >= 0 && (more = read(file, text + length, sizeof text - 1 - length)) > 0;) length += more;
  if (file >= 0) close(file);
  text[length] = 0;
  return number_after(text, "\noom_kill ");
}

// Returns the milliseconds for which the program cannot grow to much more than its limit.
int check_memory(void) {
  static long long last_checked;
  long long bytes = total_bytes(false);
  if (stats->member_count <= 1) note_peak(bytes);
  else if (bytes > last_checked * 9 / 8 || (request.guard_memory && bytes > request.memory)) {
    last_checked = bytes;
    note_peak(bytes = total_bytes(true));
  }
  long long pause = (request.memory * 3 / 2 - bytes) / FASTEST_GROWTH_PER_MS;
  long long longest = request.processes > 1 ? 25 : 100;
  return !request.guard_memory || pause > longest ? longest : pause < 3 ? 3 : pause;
}
