// A keeper: the parent of one program, and the first process of its namespaces where there are any.
#include "launcher.h"
#include <sys/mman.h>
#include <sys/signalfd.h>
#include <time.h>

#define FIRST_CHECK_MS 5
#define DISK_CHECK_MS 20
#define CPU_SAMPLE_TIME (4 * MILLISECOND)

static struct started program;
static long long next_look, next_sample;
static int exit_status = -1; // of the first process, once it has ended

static double to_nanoseconds(struct timeval time) { return time.tv_sec * 1e9 + time.tv_usec * 1e3; }

// False once no child is left.
static bool reap(int options) {
  int status;
  struct rusage usage;
  pid_t child;
  while ((child = wait4(-1, &status, options | __WALL, &usage)) > 0) {
    options = WNOHANG;
    note_peak(usage.ru_maxrss * 1024LL);
    if (child == program.pid) exit_status = status;
    stats->reaped_cpu += to_nanoseconds(usage.ru_utime) + to_nanoseconds(usage.ru_stime);
  }
  return child == 0;
}

static double own_wait(void) {
  static int counters = -1;
  if (counters < 0) counters = openat(machine.host_proc, "self/schedstat", O_RDONLY | O_CLOEXEC);
  char text[96] = {0};
  return pread(counters, text, sizeof text - 1, 0) > 0 ? number_after(text, " ") : 0;
}

// Returns the milliseconds until the next look.
static int look(void) {
  find_members();
  if (machine.confined) complete_suspension(), drop_closed_locks();
  else sample_cpu();
  int pause = check_memory();
  if (!writes_to_disk()) return pause;
  check_disk();
  return pause < DISK_CHECK_MS ? pause : DISK_CHECK_MS;
}

// The program is held up whenever the keeper has work to do for it and no core. Returns the keeper's wait so far.
static double credit_wait_since(double waited) {
  double now = own_wait();
  stats->keeper_waited += now - waited;
  return now;
}

// A network client may fork a child for each player. After a crash, only those that are connected count.
static bool is_alive(void) {
  if (exit_status < 0) return true;
  if (!request.outlives_first || (WIFSIGNALED(exit_status) && WTERMSIG(exit_status) == SIGKILL)) return false;
  return kill(-program.pid, 0) == 0 && (exit_status == 0 || !machine.confined || has_connections());
}

static long long earlier(long long one, long long other) { return one < other ? one : other; }

void sample_if_due(void) {
  if (has_children_to_time() && nanoseconds() >= next_sample) {
    sample_cpu();
    next_sample = nanoseconds() + CPU_SAMPLE_TIME;
  }
  if (nanoseconds() >= next_look) next_look = look() * MILLISECOND + nanoseconds();
}

static double own_cpu(void) {
  struct timespec used;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
  return used.tv_sec * 1e9 + used.tv_nsec;
}

// The program pays for this work, so it gains nothing by keeping the keeper busy.
static void serve_call(void) {
  double before = own_cpu();
  answer_call(program.calls);
  stats->serving_cpu += own_cpu() - before;
}

// Returns false if the keeper was told to stop first.
static bool watch(int signals) {
  enum { SIGNALS, CALLS, RELAY };
  struct pollfd interests[RELAY + MAX_RELAY_INTERESTS];
  interests[SIGNALS] = (struct pollfd){signals, POLLIN, 0};
  interests[CALLS] = (struct pollfd){program.calls, POLLIN, 0};
  next_look = nanoseconds() + FIRST_CHECK_MS * MILLISECOND;
  for (double waited = own_wait(); is_alive() && !verdict.violation;) {
    long long pause = earlier(next_look, has_children_to_time() ? next_sample : next_look) - nanoseconds();
    pause = earlier(pause, time_until_retry());
    if (pause < 0) pause = 0;
    int ready = ppoll(interests, RELAY + relay_interests(interests + RELAY), &(struct timespec){0, pause}, NULL);
    if (ready < 0) continue;
    bool is_serving = ready > (interests[SIGNALS].revents != 0) || has_urgent_call();
    if (is_serving) waited = credit_wait_since(waited);
    if (interests[CALLS].revents & POLLIN) serve_call();
    else if (interests[CALLS].revents) interests[CALLS].fd = -1;
    if (time_until_retry() <= 0) retry_held_calls();
    relay_ready(interests + RELAY);
    struct signalfd_siginfo signal;
    if (interests[SIGNALS].revents && read(signals, &signal, sizeof signal) > 0) {
      if (signal.ssi_signo == SIGTERM) return false;
      reap(WNOHANG);
    }
    if (is_alive()) sample_if_due();
    waited = is_serving ? credit_wait_since(waited) : own_wait();
  }
  return true;
}

// What, other than the program itself, may have ended it. Sky knows whether a SIGKILL was its own.
static const char *outside_cause(bool was_stopped) {
  if (was_stopped) return "stopped";
  if (verdict.violation || !machine.confined || exit_status == 0) return "none";
  if (WIFSIGNALED(exit_status) && WTERMSIG(exit_status) == SIGKILL)
    return verdict.has_killed_itself ? "none" : "killed";
  // A shell says this of a child that was killed. Any program can, so it counts only if the kernel has killed someone.
  bool blames_sigkill = WIFEXITED(exit_status) && WEXITSTATUS(exit_status) == 128 + SIGKILL;
  if (blames_sigkill && verdict.earlier_oom_kills >= 0 && out_of_memory_kills() > verdict.earlier_oom_kills)
    return "killed";
  return !request.writable && is_disk_full() ? "full-disk" : "none";
}

static void end_program(void) {
  while (reap(WNOHANG)) {
    kill_members();
    reap(0);
  }
  if (request.writable && writes_to_disk()) check_disk();
  int signal = WIFSIGNALED(exit_status) ? WTERMSIG(exit_status) : 0;
  if (!machine.confined || exit_status == 0 || signal == SIGKILL) return; // it did not die by itself
  if (signal == SIGXFSZ) condemn("disk", "bytes");
  if (signal == SIGSEGV) note_static_data(request.argv.items[0]);
  if (verdict.refused_allocation) condemn("allocation", "%lld", verdict.refused_allocation);
}

_Noreturn void keep(int streams[3], int stats_file) {
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  stats = mmap(NULL, sizeof *stats, PROT_READ | PROT_WRITE, MAP_SHARED, stats_file, 0);
  if (stats == MAP_FAILED) fail("mmap");
  int kept[] = {streams[0], streams[1], streams[2], machine.run_folder, machine.host_proc};
  close_all_but(kept, COUNT(kept));
  int signals = watch_signals();
  if (request.keep) prepare_to_keep_files();
  if (has_network()) open_relay();
  if (machine.namespaces) build_root(), enter_root();
  if (request.keep) open_view_to_keep();
  verdict.earlier_oom_kills = -1;
  program = start_program(streams);
  begin_family(program.pid);
  report("started %d %d", program.host_pid, program.pid);

  // Sockets are named from here: by a short path, and by one that the program's root need not hold.
  must(fchdir(machine.run_folder), "entering the run folder");
  bool was_stopped = !watch(signals);
  end_program();
  const char *cause = outside_cause(was_stopped);
  flush_relay();
  if (request.keep) keep_files();
  if (request.folder) remove_tree(machine.run_folder, strrchr(request.folder, '/') + 1);
  report("ended %d %d %lld %d %d %d %d %s %s %s", exit_status, program.exec_error, verdict.peak_memory,
         verdict.refused_process, verdict.refused_thread, verdict.lacks_overlay, verdict.files_not_kept, cause,
         verdict.violation ? verdict.violation : "none", verdict.detail);
  _exit(0);
}
