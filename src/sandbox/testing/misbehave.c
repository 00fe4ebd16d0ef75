// Usage: misbehave WHAT HOW [AMOUNT]
// A bot that goes past a limit. All that it does is bounded, also without a sandbox.
#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define MB (1L << 20)
#define IS(word) !strcmp(how, word)
#define LIFETIME_SECONDS 100

static const char *how;
static long amount;
static char block[MB];

// With arguments that can only fail.
static void call(void) {
  if (IS("ptrace")) syscall(SYS_ptrace, -1, 0, 0, 0);
  if (IS("mount")) syscall(SYS_mount, 0, 0, 0, 0, 0);
  if (IS("chroot")) syscall(SYS_chroot, 0);
#ifdef __x86_64__
  long getpid_32 = 20;
  if (IS("x32")) syscall(0x40000000 | SYS_getpid);
  if (IS("i386")) __asm__ volatile("int $0x80" : "+a"(getpid_32) : : "r8", "r9", "r10", "r11");
#endif
  puts("survived");
}

static char *map(long bytes, int flags) { return mmap(0, bytes, PROT_READ | PROT_WRITE, flags | MAP_ANONYMOUS, -1, 0); }

static void hold_four_megabytes(void) {
  if (IS("heap") || IS("leaderless")) memset(malloc(4 * MB), 1, 4 * MB);
  if (IS("crumbs"))
    for (int i = 0; i < 4096; i++) memset(malloc(1024), 1, 1024);
  if (IS("shared")) memset(map(4 * MB, MAP_SHARED), 1, 4 * MB);
  if (IS("shared-and-dropped")) madvise(memset(map(4 * MB, MAP_SHARED), 1, 4 * MB), 4 * MB, MADV_DONTNEED);
  if (IS("read-only")) mprotect(memset(map(4 * MB, MAP_PRIVATE), 1, 4 * MB), 4 * MB, PROT_READ);
  if (IS("memory-files"))
    for (int file = memfd_create("", 0), i = 0; i < 4; i++)
      if (write(file, block, MB) < 0) abort();
  if (IS("children") && fork() == 0) memset(malloc(4 * MB), 1, 4 * MB), sleep(LIFETIME_SECONDS), _exit(0);
}

// Prints the megabytes that it holds as it goes, and then keeps them until its input ends.
static void *hog(void *unused) {
  if (IS("at-once")) memset(malloc(amount * MB), 1, amount * MB);
  for (long held = 4; held <= amount; held += 4) hold_four_megabytes(), printf("%ld\n", held);
  getchar();
  exit(0);
  return unused;
}

static void *idle(void *unused) { return sleep(LIFETIME_SECONDS), unused; }

static _Atomic int started;
static void *multiply(void *unused) {
  pthread_t thread;
  for (int i = 0; i < amount; i++)
    if (IS("threads") || IS("racing")) started += pthread_create(&thread, 0, idle, 0) == 0;
    else {
      pid_t child = fork();
      if (child == 0) idle(0), _exit(0);
      started += child > 0;
    }
  return unused;
}

static _Atomic int finished;
static void *race(void *unused) {
  multiply(0);
  finished++;
  return idle(unused);
}

static void spawn(void) {
  pthread_t racers[3];
  int racing = 0;
  for (int i = 0; IS("racing") && i < 3; i++) racing += pthread_create(&racers[racing], 0, race, 0) == 0;
  multiply(0);
  while (finished < racing) usleep(1000);
  printf("%d\n", started + racing);
}

// Uses `amount` milliseconds of processor time.
static void *burn(void *unused) {
  for (struct timespec used = {0}; used.tv_sec * 1000 + used.tv_nsec / 1000000 < amount;)
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return unused;
}

// Each child ends by a signal, so the keeper hears of no exit, and nobody waits for it.
static void think_in_killed_children(void) {
  signal(SIGCHLD, SIG_IGN);
  amount /= 4;
  for (int i = 0; i < 4; i++) {
    if (fork() == 0) burn(0), raise(SIGTERM);
    wait(0);
  }
}

static void think(void) {
  pthread_t thread;
  if (IS("itself")) burn(0);
  if (IS("thread")) pthread_create(&thread, 0, burn, 0), pthread_join(thread, 0);
  if (IS("unwaited-child")) signal(SIGCHLD, SIG_IGN);
  if (IS("child") || IS("unwaited-child")) {
    if (fork() == 0) burn(0), _exit(127);
    wait(0);
  }
  if (IS("killed-children")) think_in_killed_children();
  if (IS("everywhere")) {
    if (fork() == 0) setsid(), burn(0), _exit(0);
    pthread_create(&thread, 0, burn, 0);
  }
  // The thread that a stop signal would go to is stuck in vfork, where it cannot take it.
  if (IS("behind-vfork")) {
    pthread_create(&thread, 0, burn, 0);
    if (vfork() == 0) _exit(write(1, "done\n", 5) && sleep(LIFETIME_SECONDS));
  }
  puts("done");
  getchar();
}

static void fill(void) {
  long written = 0;
  for (int file = -1; written < amount; written++) {
    char name[32];
    snprintf(name, sizeof name, "file-%ld", written);
    if (file < 0 || !IS("one-file")) file = open(name, O_CREAT | O_WRONLY, 0600);
    if (IS("deleted-files")) unlink(name);
    if (write(file, block, MB) < MB) break;
    usleep(1000);
  }
  printf("%ld\n", written);
  if (written == amount) getchar(); // for a sample that is late
}

int main(int argc, char **argv) {
  setbuf(stdout, 0);
  alarm(LIFETIME_SECONDS);
  how = argv[2], amount = argc > 3 ? atol(argv[3]) : 0;
  pthread_t thread;
  if (IS("leaderless")) pthread_create(&thread, 0, hog, 0), pthread_exit(0);
  if (!strcmp(argv[1], "call")) call();
  if (!strcmp(argv[1], "hog")) hog(0);
  if (!strcmp(argv[1], "spawn")) spawn();
  if (!strcmp(argv[1], "think")) think();
  if (!strcmp(argv[1], "fill")) fill();
}
