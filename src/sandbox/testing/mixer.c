// A bot for a game whose moves are numbers. Its arguments are one move each, as steps such as "c5 s10 t8x2":
//   cN computes for N ms    sN sleeps for N ms    tKxN has K threads compute for N ms each
//   wKxN does so in children that it waits for, and uKxN in children that nobody waits for
// Its move is the processor time that it has measured for itself, in microseconds.
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define MOST_THREADS 48

static long milliseconds;
static _Atomic long *measured;
static pthread_barrier_t gate;

static long used_microseconds(void) {
  struct timespec used;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return used.tv_sec * 1000000 + used.tv_nsec / 1000;
}

static void compute(void) {
  long began = used_microseconds(), used;
  while ((used = used_microseconds() - began) < milliseconds * 1000) continue;
  *measured += used;
}

static void *compute_together(void *unused) { return pthread_barrier_wait(&gate), compute(), unused; }

static void take_step(const char *step) {
  int count = 0;
  if (sscanf(step + 1, "%dx%ld", &count, &milliseconds) == 1) milliseconds = count;
  if (*step == 'c') compute();
  if (*step == 's') usleep(milliseconds * 1000);
  if (*step == 't' && count <= MOST_THREADS) {
    pthread_t threads[MOST_THREADS];
    pthread_barrier_init(&gate, 0, count);
    for (int i = 0; i < count; i++) pthread_create(&threads[i], 0, compute_together, 0);
    for (int i = 0; i < count; i++) pthread_join(threads[i], 0);
  }
  if (*step == 'w' || *step == 'u') {
    signal(SIGCHLD, *step == 'u' ? SIG_IGN : SIG_DFL);
    for (int i = 0; i < count; i++)
      if (fork() == 0) compute(), _exit(0);
    while (wait(0) > 0) continue;
  }
}

int main(int argc, char **argv) {
  measured = mmap(0, sizeof *measured, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  setbuf(stdout, 0);
  for (char line[4096]; fgets(line, sizeof line, stdin);) {
    if (strstr(line, "\"init_bot\"")) puts("OK");
    if (!strstr(line, "\"get_move\"")) continue;
    int turn = atoi(strstr(line, "\"turn\":") + 7);
    *measured = 0;
    for (char *step = turn < argc ? strtok(argv[turn], " ") : 0; step; step = strtok(0, " ")) take_step(step);
    printf("{\"turn\":%d,\"move\":%ld}\n", turn, (long)*measured);
  }
}
