// The steps between fork and exec.
#include "launcher.h"
#include <linux/capability.h>

#define OPEN_FILES 256

static struct started started;

static void limit(int resource, rlim_t soft, rlim_t hard) {
  struct rlimit now;
  must(getrlimit(resource, &now), "getrlimit");
  if (hard > now.rlim_max) hard = now.rlim_max;
  must(setrlimit(resource, &(struct rlimit){soft < hard ? soft : hard, hard}), "setrlimit");
}

static void set_limits(void) {
  limit(RLIMIT_DATA, data_cap(1), RLIM_INFINITY); // the filter lets only the keeper raise it
  limit(RLIMIT_STACK, USUAL_STACK, request.memory > USUAL_STACK ? request.memory : USUAL_STACK);
  // In namespaces the scratch folder has a size of its own, and this is left to cap memory files.
  rlim_t file = request.writable ? request.writable_bytes : machine.namespaces ? data_cap(1) : request.scratch_bytes;
  limit(RLIMIT_FSIZE, file, file);
  limit(RLIMIT_NOFILE, OPEN_FILES, OPEN_FILES);
  limit(RLIMIT_SIGPENDING, 1024, 1024);
  limit(RLIMIT_CORE, 1, 1); // unlike 0, this also keeps a core from a crash reporter
}

// With no new privileges, exec gives even root no capability that it does not hold already.
static void drop_privileges(void) {
  must(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), "giving up new privileges");
  struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
  struct __user_cap_data_struct none[2] = {{0}};
  must(syscall(SYS_capset, &header, none), "dropping capabilities");
}

// Shares the keeper's memory and descriptors until the exec, which is how its findings get back.
static int become_program(void *unused) {
  (void)unused;
  char self[16] = {0};
  must(readlinkat(machine.host_proc, "self", self, sizeof self - 1), "reading /proc/self");
  must(setpgid(0, 0), "setpgid");
  if (machine.confined) set_limits(), drop_privileges();
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (chdir(request.cwd) < 0) started.exec_error = errno;
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, NULL);
  if (machine.confined && machine.landlock_abi > 0) apply_landlock();
  if (machine.confined) started.calls = init_syscall_filter();
  started.host_pid = atoi(self);
  if (!started.exec_error) {
    execve(request.argv.items[0], request.argv.items, request.env.items);
    started.exec_error = errno;
  }
  return syscall(SYS_exit_group, EXIT_NOT_STARTED, BEFORE_EXEC);
}

struct started start_program(int streams[3]) {
  static _Alignas(16) char stack[64 * 1024];
  if (machine.confined) prepare_filter();
  for (int i = 0; i < 3; i++) must(dup2(streams[i], i), "dup2"), close(streams[i]);
  started.calls = -1;
  int flags = CLONE_VM | CLONE_VFORK | CLONE_FILES | SIGCHLD;
  started.pid = must(clone(become_program, stack + sizeof stack, flags, NULL), "starting a process");
  if (!started.host_pid) _exit(EXIT_NOT_STARTED); // the child has said why
  for (int i = 0; i < 3; i++) close(i);
  return started;
}
