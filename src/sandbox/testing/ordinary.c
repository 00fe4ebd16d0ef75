// Usage: ordinary WHAT [AMOUNT]
// Things that honest programs do, and that a sandbox can easily break. Each prints what it found.
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>

#define MB (1L << 20)
#define IS(word) !strcmp(argv[1], word)

static void on_signal(int number) { (void)number; }
static void *nothing(void *unused) { return unused; }

static void allocate_under_alarms(void) {
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_signal}, NULL);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 200}, {0, 200}}, NULL);
  int failures = 0;
  for (int i = 0; i < 2000; i++) {
    long size = i % 2 ? 2 * MB : 200 * MB;
    void *block = mmap(0, size, PROT_READ | PROT_WRITE, MAP_ANONYMOUS | (i % 2 ? MAP_SHARED : MAP_PRIVATE), -1, 0);
    failures += block == MAP_FAILED || mprotect(block, size, PROT_READ | PROT_WRITE) < 0 || munmap(block, size) < 0;
    pthread_t thread;
    if (i % 20 == 0) failures += pthread_create(&thread, 0, nothing, 0) || pthread_join(thread, 0);
  }
  printf("%d\n", failures);
}

static long recurse(long depth) {
  volatile char frame[1024];
  frame[0] = 1;
  return depth ? recurse(depth - 1) + frame[0] : 0;
}

static void show_thread_stack(void) {
  pthread_attr_t attributes;
  size_t size;
  pthread_getattr_default_np(&attributes);
  pthread_attr_getstacksize(&attributes, &size);
  printf("%ld\n", (long)size / MB);
}

static void pin(void) {
  cpu_set_t before, one, after;
  sched_getaffinity(0, sizeof before, &before);
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  int refused = sched_setaffinity(0, sizeof one, &one) || pthread_setaffinity_np(pthread_self(), sizeof one, &one);
  sched_getaffinity(0, sizeof after, &after);
  printf("refused %d, moved %d\n", refused, !CPU_EQUAL(&before, &after));
}

static void catch_children(void) {
  struct sigaction given = {.sa_handler = on_signal}, set;
  sigaction(SIGCHLD, &given, NULL);
  sigaction(SIGCHLD, NULL, &set);
  puts(set.sa_flags & SA_RESTART ? "changed" : "as given");
}

// The name ends with the last byte before memory that is not mapped, or begins on one page and ends on the next.
static void change_mode_at_page_ends(void) {
  long page = sysconf(_SC_PAGESIZE);
  char *pages = mmap(0, 3 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  munmap(pages + 2 * page, page);
  fclose(fopen("name", "w"));
  int across = chmod(strcpy(pages + page - 2, "name"), 0600), at_end = chmod(strcpy(pages + 2 * page - 5, "name"), 0600);
  int unended = chmod(memcpy(pages + 2 * page - 4, "name", 4), 0600) < 0 && errno == EFAULT;
  printf("%d %d %d\n", across, at_end, unended);
}

int main(int argc, char **argv) {
  alarm(100);
  if (IS("alarms")) allocate_under_alarms();
  if (IS("recurse") && argc > 2) printf("%ld\n", recurse(atol(argv[2]) * 1024) / 1024);
  if (IS("thread-stack")) show_thread_stack();
  if (IS("pin")) pin();
  if (IS("catch-children")) catch_children();
  if (IS("page-ends")) change_mode_at_page_ends();
}
