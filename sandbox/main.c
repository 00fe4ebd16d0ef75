// Usage: launcher confined|plain TEMPORARY_FOLDER...
// Takes requests on standard input and reports on standard output, until Sky closes its end or dies.
#include "launcher.h"
#include <sys/mman.h>
#include <sys/signalfd.h>

// Sky cannot receive descriptors, so it opens these again through /proc, and then has them released.
enum { INPUT, OUTPUT, LOG, STATS, OFFERED };

static struct job {
  struct job *next;
  long id;
  pid_t keeper; // 0 once it has ended
  bool released;
  int offered[OFFERED];
} *jobs;

static pid_t sky;

static void forget_finished_jobs(void) {
  for (struct job **link = &jobs; *link;) {
    struct job *job = *link;
    if (job->keeper || !job->released) link = &job->next;
    else *link = job->next, free(job);
  }
}

static void release(long id) {
  for (struct job *job = jobs; job; job = job->next) {
    if (job->id != id || job->released) continue;
    for (int i = 0; i < OFFERED; i++)
      if (job->offered[i] >= 0) close(job->offered[i]);
    job->released = true;
  }
}

static bool open_pipe(int *read_end, int *write_end) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) < 0) return false;
  *read_end = ends[0], *write_end = ends[1];
  return true;
}

static bool open_fifo(const char *name, int *file) {
  char path[64];
  snprintf(path, sizeof path, "%ld/%s", request.id, name);
  return mkfifo(path, 0600) == 0 && (*file = open(path, O_PATH | O_CLOEXEC)) >= 0;
}

static bool open_streams(int offered[OFFERED], int streams[3]) {
  offered[STATS] = memfd_create("stats", MFD_CLOEXEC);
  if (offered[STATS] < 0 || ftruncate(offered[STATS], sizeof *stats) < 0) return false;
  if (!open_pipe(&offered[LOG], &streams[2])) return false;
  if (request.stdio) return open_pipe(&streams[0], &offered[INPUT]) && open_pipe(&offered[OUTPUT], &streams[1]);
  if (request.fifos && !(open_fifo("in", &offered[INPUT]) && open_fifo("out", &offered[OUTPUT]))) return false;
  int unused;
  if (!open_pipe(&streams[0], &unused)) return false;
  close(unused);
  return (streams[1] = fcntl(streams[2], F_DUPFD_CLOEXEC, 0)) >= 0;
}

static void launch(void) {
  struct job *job = malloc(sizeof *job);
  if (!job) fail("malloc");
  *job = (struct job){.next = jobs, .id = request.id, .offered = {-1, -1, -1, -1}};
  jobs = job;
  int streams[3] = {-1, -1, -1}, *offered = job->offered;
  pid_t keeper = !open_streams(offered, streams) ? -1 : machine.namespaces ? fork_into_namespaces() : fork();
  if (keeper == 0) keep(streams, offered[STATS]);
  if (keeper < 0) report("failed starting a process: %s", strerror(errno));
  else job->keeper = keeper;
  for (int i = 0; i < 3; i++)
    if (streams[i] >= 0) close(streams[i]);
  if (keeper > 0)
    report("offered %d %d %d %d %d", keeper, offered[INPUT], offered[OUTPUT], offered[LOG], offered[STATS]);
}

static void stop(long id) {
  for (struct job *job = jobs; job; job = job->next)
    if (job->keeper && (id == 0 || job->id == id)) kill(job->keeper, SIGTERM);
}

// On a shared core, a batch process does not interrupt the one that wakes it. Sky then reads a bot's output once the
// bot has finished, and not after every line. Any policy but these two was the user's choice, and stays.
static void set_batch(pid_t process, bool wanted) {
  if (sched_getscheduler(process) == (wanted ? SCHED_OTHER : SCHED_BATCH))
    sched_setscheduler(process, wanted ? SCHED_BATCH : SCHED_OTHER, &(struct sched_param){0});
}

// Keeps Sky's main thread, the launcher and the programs that it starts from now on to a list of cores such as "0,3".
// It is only for speed, so a refusal is ignored.
static void keep_to_cores(const char *list) {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  for (char *end; *list; list = end + (*end != 0)) CPU_SET(strtoul(list, &end, 10), &cores);
  sched_setaffinity(0, sizeof cores, &cores);
  set_batch(0, false); // the launcher may have inherited it from Sky, and programs must not
  if (getppid() != sky) return;
  sched_setaffinity(sky, sizeof cores, &cores);
  set_batch(sky, CPU_COUNT(&cores) == 1);
}

static bool obey_message(void) {
  size_t size;
  char *message = read_message(&size);
  if (!message) return false;
  if (!strncmp(message, "release=", 8)) release(atol(message + 8));
  else if (!strncmp(message, "stop=", 5)) stop(atol(message + 5));
  else if (!strncmp(message, "cores=", 6)) keep_to_cores(message + 6);
  else parse_request(message, size), launch(), free_request();
  free(message);
  return true;
}

static void reap_keepers(void) {
  int status;
  for (pid_t keeper; (keeper = waitpid(-1, &status, WNOHANG)) > 0;)
    for (struct job *job = jobs; job; job = job->next) {
      if (job->keeper != keeper) continue;
      job->keeper = 0;
      request.id = job->id;
      if (status != 0) report("lost its keeper ended early");
      request.id = 0;
    }
}

// Tried in a child, because a system may grant a namespace and then refuse all use of it, and there is no way back.
static bool namespaces_work(void) {
  int status = 1;
  pid_t child = must(fork(), "fork");
  if (child == 0) {
    enter_shared_namespaces();
    pid_t keeper = must(fork_into_namespaces(), "creating namespaces");
    if (keeper == 0) build_root(), enter_root(), _exit(0);
    waitpid(keeper, &status, 0);
    _exit(status != 0);
  }
  waitpid(child, &status, 0);
  return status == 0;
}

static void make_run_folder(char *path, char **candidates) {
  for (; *candidates; candidates++) {
    snprintf(path, PATH_MAX, "%s/sky-XXXXXX", *candidates);
    if (mkdtemp(path) && chdir(path) == 0) return;
  }
  fail("making a temporary folder (set TMPDIR to a writable one)");
}

static void serve(int signals) {
  struct pollfd interests[] = {{STDIN_FILENO, POLLIN, 0}, {signals, POLLIN, 0}};
  for (;;) {
    if (poll(interests, COUNT(interests), -1) < 0) continue;
    if (interests[0].revents && !obey_message()) return;
    struct signalfd_siginfo signal;
    if (interests[1].revents && read(signals, &signal, sizeof signal) > 0) {
      if (signal.ssi_signo == SIGTERM) return;
      reap_keepers();
    }
    forget_finished_jobs();
  }
}

int main(int argc, char **argv) {
  if (argc == 4 && !strcmp(argv[1], "probe")) return !probe(argv[2], argv[3]);
  if (argc == 3 && !strcmp(argv[1], "remove")) return remove_tree(AT_FDCWD, argv[2]), 0;
  if (argc < 3 || dup3(STDOUT_FILENO, 3, O_CLOEXEC) < 0) return 2;
  close_all_but(NULL, 0);
  umask(022);
  struct rlimit core; // a program's limit must be 1, and only the launcher may still have the right to raise it
  if (getrlimit(RLIMIT_CORE, &core) == 0 && core.rlim_max == 0) setrlimit(RLIMIT_CORE, &(struct rlimit){0, 1});
  sky = getppid();
  int signals = watch_signals();
  machine.host_proc = must(open("/proc", O_PATH | O_CLOEXEC), "opening /proc");
  char folder[PATH_MAX];
  make_run_folder(folder, argv + 2);
  machine.run_folder = must(open(".", O_PATH | O_CLOEXEC), folder);
  machine.confined = !strcmp(argv[1], "confined");
  if (machine.confined) {
    machine.landlock_abi = landlock_abi();
    machine.namespaces = namespaces_work();
    if (machine.namespaces) enter_shared_namespaces();
  }
  report("ready %d %d %d %s", getpid(), machine.namespaces, machine.landlock_abi, folder);
  serve(signals);
  stop(0);
  while (wait(NULL) > 0) continue;
  remove_tree(AT_FDCWD, folder);
  return 0;
}
