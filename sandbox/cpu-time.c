// The processor time of a program that has several processes. The kernel forgets a child's as soon as the child ends,
// if its parent does not wait for it. So the keeper reads each process's clock at its exit, and often in between.
#include "launcher.h"
#include <time.h>

// What a process is charged at most for the time between the last reading and a death by a signal.
#define MOST_UNSEEN_CPU (10 * MILLISECOND)

static struct timed_process {
  pid_t pid;
  long long cpu;
  bool has_exited; // through the keeper, so that the last reading is final
} timed[MAX_MEMBERS];

// Forks whose child has not been seen yet.
static struct fork {
  pid_t parent;
  long long parent_cpu;
  bool has_returned;
} forks[MAX_MEMBERS];

static int timed_count, fork_count;
static long long ended_cpu, sampled_at;

// -1 once the process is gone.
static long long process_cpu(pid_t pid) {
  clockid_t clock;
  struct timespec used;
  if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) < 0) return -1;
  return used.tv_sec * 1000 * MILLISECOND + used.tv_nsec;
}

static struct timed_process *find_timed(pid_t pid) {
  for (int i = 0; i < timed_count; i++)
    if (timed[i].pid == pid) return &timed[i];
  return NULL;
}

static void account_for_one_fork(void) {
  int chosen = 0;
  for (int i = 0; i < fork_count; i++)
    if (forks[i].has_returned) chosen = i;
  if (fork_count > 0) forks[chosen] = forks[--fork_count];
}

// Returns how many children have come and gone without being seen.
static int find_children(void) {
  for (int i = 0; i < fork_count; i++)
    forks[i].has_returned |= has_clone_returned(forks[i].parent, forks[i].parent_cpu);
  if (fork_count > 0) find_members();
  for (uint32_t i = 0; i < stats->member_count && timed_count < MAX_MEMBERS; i++) {
    if (find_timed(stats->members[i]) || process_cpu(stats->members[i]) < 0) continue;
    timed[timed_count++] = (struct timed_process){.pid = stats->members[i]};
    account_for_one_fork();
  }
  int missed = 0;
  for (int i = fork_count; i-- > 0;)
    if (forks[i].has_returned) forks[i] = forks[--fork_count], missed++;
  return missed;
}

void sample_cpu(void) {
  int unseen_deaths = find_children();
  long long living_cpu = 0;
  for (int i = timed_count; i-- > 0;) {
    long long cpu = process_cpu(timed[i].pid);
    if (cpu >= timed[i].cpu) {
      living_cpu += timed[i].cpu = cpu;
      continue;
    }
    ended_cpu += timed[i].cpu;
    unseen_deaths += !timed[i].has_exited;
    timed[i] = timed[--timed_count];
  }
  long long now = nanoseconds(), gap = now - sampled_at;
  // Without the filter no exit is seen, and every child would pay.
  if (machine.confined) ended_cpu += unseen_deaths * (gap < MOST_UNSEEN_CPU ? gap : MOST_UNSEEN_CPU);
  sampled_at = now;
  stats->sampled_cpu = ended_cpu + living_cpu;
}

bool has_children_to_time(void) { return machine.confined && (timed_count > 1 || fork_count > 0); }

void note_fork(pid_t parent) {
  for (int i = 0; i < fork_count; i++) forks[i].has_returned |= forks[i].parent == parent;
  sample_cpu();
  if (fork_count < MAX_MEMBERS) forks[fork_count++] = (struct fork){parent, thread_cpu(parent), false};
}

void note_exit(pid_t process) {
  sample_cpu();
  struct timed_process *known = find_timed(process);
  if (known) known->has_exited = true;
}
