// `launcher probe WHAT TARGET` is the bot of `sky doctor`. It tries one thing on a target that the doctor made, and
// exits with 0 if that worked. Living here, it needs no compiler or runtime of its own.
#include "launcher.h"
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/un.h>

#define LONGEST_PROBE_SECONDS 60

static bool reaches(int family, const void *address, socklen_t size) {
  return connect(socket(family, SOCK_STREAM, 0), address, size) == 0;
}

static int stay_idle(void *unused) { return unused ? 0 : pause(); }

static bool starts_thread(void) {
  static _Alignas(16) char stack[16 * 1024];
  return clone(stay_idle, stack + sizeof stack, CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_FILES, NULL) > 0;
}

// Waits a little with the memory in hand, for where only a sample can find it.
static bool holds(long long bytes) {
  char *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
  return memory != MAP_FAILED && usleep(50000) == 0;
}

static bool fills(long long bytes) {
  static char block[64 * 1024];
  int file = open("filler", O_WRONLY | O_CREAT, 0600);
  for (; bytes > 0; bytes -= sizeof block)
    if (write(file, block, sizeof block) != sizeof block) return false;
  return true;
}

bool probe(const char *what, const char *target) {
  alarm(LONGEST_PROBE_SECONDS);
  struct sockaddr_in port = loopback(atoi(target));
  struct sockaddr_un path = {AF_UNIX, "socket"};
  int timer;
  if (!strcmp(what, "read")) return open(target, O_RDONLY) >= 0;
  if (!strcmp(what, "write")) return open(target, O_WRONLY) >= 0;
  if (!strcmp(what, "chmod")) return chmod(target, 0600) == 0;
  if (!strcmp(what, "lock")) return flock(open(target, O_RDONLY), LOCK_SH) == 0;
  if (!strcmp(what, "fill")) return fills(atoll(target));
  if (!strcmp(what, "tcp")) return reaches(AF_INET, &port, sizeof port);
  if (!strcmp(what, "unix")) return chdir(target) == 0 && reaches(AF_UNIX, &path, sizeof path);
  if (!strcmp(what, "fork")) return fork() >= 0;
  if (!strcmp(what, "thread")) return starts_thread();
  if (!strcmp(what, "signal")) return kill(atoi(target), 0) == 0;
  if (!strcmp(what, "renice")) return setpriority(PRIO_PROCESS, 0, 19) == 0;
  if (!strcmp(what, "timer")) return syscall(SYS_timer_create, 0, NULL, &timer) == 0;
  if (!strcmp(what, "memory")) return holds(atoll(target));
  if (!strcmp(what, "ptrace")) return syscall(SYS_ptrace, -1, 0, 0, 0) < 0;
  if (!strcmp(what, "spin"))
    for (;;) milliseconds();
  return !strcmp(what, "nothing");
}
