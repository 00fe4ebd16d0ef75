// A keeper: the parent of one program, and the first process of its namespaces where there are any.
#include "launcher.h"
#include <sys/mman.h>
#include <sys/signalfd.h>

#define FIRST_CHECK_MS 5
#define DISK_CHECK_MS 20

static struct started program;
static int exit_status = -1; // of the first process, once it has ended

static double nanoseconds(struct timeval time) { return time.tv_sec * 1e9 + time.tv_usec * 1e3; }

// False once no child is left.
static bool reap(int options) {
  int status;
  struct rusage usage;
  pid_t child;
  while ((child = wait4(-1, &status, options | __WALL, &usage)) > 0) {
    options = WNOHANG;
    note_peak(usage.ru_maxrss * 1024LL);
    if (child == program.pid) exit_status = status;
    else stats->orphans_cpu += nanoseconds(usage.ru_utime) + nanoseconds(usage.ru_stime);
  }
  return child == 0;
}

static double own_wait(void) {
  static int counters = -1;
  if (counters < 0) counters = openat(machine.host_proc, "self/schedstat", O_RDONLY | O_CLOEXEC);
  char text[96] = {0};
  return pread(counters, text, sizeof text - 1, 0) > 0 ? number_after(text, " ") : 0;
}

// Gives the milliseconds until the next look.
static int look(void) {
  find_members();
  if (machine.confined) complete_suspension();
  int pause = check_memory();
  if (!writes_to_disk()) return pause;
  check_disk();
  return pause < DISK_CHECK_MS ? pause : DISK_CHECK_MS;
}

static void watch(int signals) {
  enum { SIGNALS, CALLS, RELAY };
  struct pollfd interests[RELAY + MAX_RELAY_INTERESTS];
  interests[SIGNALS] = (struct pollfd){signals, POLLIN, 0};
  interests[CALLS] = (struct pollfd){program.calls, POLLIN, 0};
  long long next_look = milliseconds() + FIRST_CHECK_MS;
  while (exit_status < 0 && !verdict.violation) {
    long long pause = next_look - milliseconds();
    double waited = own_wait();
    if (poll(interests, RELAY + relay_interests(interests + RELAY), pause > 0 ? pause : 0) < 0) continue;
    if (interests[CALLS].revents & POLLIN) {
      stats->keeper_waited += own_wait() - waited;
      answer_call(program.calls);
    } else if (interests[CALLS].revents) interests[CALLS].fd = -1;
    relay_ready(interests + RELAY);
    struct signalfd_siginfo signal;
    if (interests[SIGNALS].revents && read(signals, &signal, sizeof signal) > 0) {
      if (signal.ssi_signo == SIGTERM) return;
      reap(WNOHANG);
    }
    if (exit_status < 0 && milliseconds() >= next_look) next_look = look() + milliseconds();
  }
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
  if (has_network()) open_relay();
  if (machine.namespaces) build_root(), enter_root();
  program = start_program(streams);
  begin_family(program.pid);
  report("started %d %d", program.host_pid, program.pid);

  // Sockets are named from here: by a short path, and by one that the program's root need not hold.
  must(fchdir(machine.run_folder), "entering the run folder");
  watch(signals);
  end_program();
  flush_relay();
  if (request.folder) remove_tree(machine.run_folder, strrchr(request.folder, '/') + 1);
  report("ended %d %d %lld %d %d %s %s", exit_status, program.exec_error, verdict.peak_memory, verdict.refused_process,
         verdict.refused_thread, verdict.violation ? verdict.violation : "none", verdict.detail);
  _exit(0);
}
