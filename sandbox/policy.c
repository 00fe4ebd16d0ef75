// The system-call policy: an allow-list. A call that is not named here fails with ENOSYS, so that libraries fall back.
#include "filter.h"
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/socket.h>

#define SET_ID (S_ISUID | S_ISGID)
#define SOCKET_KIND 0xf
#define EXIT_SIGNAL 0xff
#define BIND_TO_INTERFACE 62
#define FAST_OPEN_ON_CONNECT 30
#define UPPER_LAYER_PROTOCOL 31

static const int HARMLESS[] = {
    // Descriptors that it already holds
    SYS_read, SYS_write, SYS_readv, SYS_writev, SYS_pread64, SYS_pwrite64, SYS_preadv, SYS_pwritev, SYS_preadv2,
    SYS_pwritev2, SYS_lseek, SYS_close, SYS_close_range, SYS_dup, SYS_dup3, SYS_pipe2, SYS_fstat, SYS_fstatfs,
    SYS_getdents64, SYS_ftruncate, SYS_fsync, SYS_fdatasync, SYS_fadvise64, SYS_sendfile, SYS_copy_file_range,
    SYS_ppoll, SYS_pselect6, SYS_epoll_create1, SYS_epoll_ctl, SYS_epoll_pwait, SYS_eventfd2, SYS_signalfd4,
    SYS_timerfd_create, SYS_timerfd_settime, SYS_timerfd_gettime, SYS_recvfrom, SYS_recvmsg, SYS_recvmmsg,
    SYS_shutdown, SYS_getsockname, SYS_getpeername, SYS_getsockopt,
    // Paths, which Landlock and the mounts judge
    SYS_newfstatat, SYS_statx, SYS_statfs, SYS_faccessat, SYS_faccessat2, SYS_readlinkat, SYS_getcwd, SYS_chdir,
    SYS_fchdir, SYS_mkdirat, SYS_renameat, SYS_renameat2, SYS_symlinkat, SYS_umask,
    SYS_execve, SYS_execveat,
    // Its own memory, threads, signals and time
    SYS_brk, SYS_munmap, SYS_msync, SYS_membarrier, SYS_futex, SYS_set_robust_list, SYS_set_tid_address, SYS_rseq,
    SYS_sched_yield, SYS_wait4, SYS_waitid, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_rt_sigpending, SYS_rt_sigsuspend,
    SYS_rt_sigtimedwait, SYS_sigaltstack, SYS_restart_syscall, SYS_nanosleep, SYS_clock_nanosleep, SYS_clock_gettime,
    SYS_clock_getres, SYS_gettimeofday, SYS_getitimer, SYS_setitimer,
    // Questions
    SYS_getpid, SYS_getppid, SYS_gettid, SYS_getpgid, SYS_getsid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid,
    SYS_getresuid, SYS_getresgid, SYS_getgroups, SYS_getrlimit, SYS_getrusage, SYS_getpriority, SYS_getcpu,
    SYS_getrandom, SYS_times, SYS_uname, SYS_sysinfo, SYS_sched_getaffinity, SYS_sched_getparam, SYS_sched_getscheduler,
    SYS_sched_get_priority_min, SYS_sched_get_priority_max,
    // Without capabilities these can only name the ids that it has
    SYS_setuid, SYS_setgid, SYS_setreuid, SYS_setregid, SYS_setresuid, SYS_setresgid,
#ifdef __x86_64__
    SYS_stat, SYS_lstat, SYS_access, SYS_readlink, SYS_getdents, SYS_mkdir, SYS_rmdir, SYS_rename,
    SYS_symlink, SYS_dup2, SYS_pipe, SYS_poll, SYS_select, SYS_epoll_create, SYS_epoll_wait, SYS_eventfd, SYS_signalfd,
    SYS_alarm, SYS_pause, SYS_time, SYS_getpgrp, SYS_arch_prctl,
#endif
};

// Priorities, timers that could send SIGCONT, and what other programs could see.
static const int REFUSED[] = {
    SYS_setpriority, SYS_sched_setparam, SYS_sched_setattr,
    SYS_ioprio_set, SYS_timer_create, SYS_rt_sigqueueinfo, SYS_rt_tgsigqueueinfo, SYS_unshare,
};

// No honest program makes these. They end it, and the verdict names the call.
#define NAMED(name) {SYS_##name, #name}
static const struct {
  int call;
  const char *name;
} FORBIDDEN[] = {
    NAMED(ptrace), NAMED(process_vm_readv), NAMED(process_vm_writev), NAMED(mount), NAMED(umount2), NAMED(pivot_root),
    NAMED(chroot), NAMED(setns), NAMED(open_by_handle_at), NAMED(bpf), NAMED(reboot), NAMED(kexec_load),
    NAMED(init_module), NAMED(finit_module), NAMED(delete_module), NAMED(swapon), NAMED(swapoff), NAMED(acct),
    NAMED(settimeofday), NAMED(clock_settime), NAMED(sethostname),
};

const char *forbidden_call_name(int number) {
  for (size_t i = 0; i < COUNT(FORBIDDEN); i++)
    if (FORBIDDEN[i].call == number) return FORBIDDEN[i].name;
  return NULL;
}

static void rule_each(const int *calls, size_t count, uint32_t action) {
  for (size_t i = 0; i < count; i++) add_rule((struct rule){.call = calls[i], .action = action});
}

static void rule_values(int call, unsigned argument, const uint32_t *values, size_t count, uint32_t action) {
  for (size_t i = 0; i < count; i++) add_rule((struct rule){call, action, {IS(argument, values[i])}});
}
#define FOR_VALUES(name, argument, action, ...) \
  rule_values(SYS_##name, argument, (uint32_t[]){__VA_ARGS__}, COUNT(((uint32_t[]){__VA_ARGS__})), action)

static void rule_opening(int call, unsigned flags) {
  uint32_t creating = O_CREAT | (O_TMPFILE & ~O_DIRECTORY);
  add_rule((struct rule){call, FAIL(EPERM), {HAS(flags, creating), HAS(flags + 1, SET_ID)}});
  // Before its third version, Landlock lets a file be emptied by opening it for anything but writing.
  if (!machine.namespaces && machine.landlock_abi < 3) {
    add_rule((struct rule){call, FAIL(EACCES), {MASKED(flags, O_ACCMODE | O_TRUNC, O_RDONLY | O_TRUNC)}});
    add_rule((struct rule){call, FAIL(EACCES), {MASKED(flags, O_ACCMODE | O_TRUNC, O_ACCMODE | O_TRUNC)}});
  }
  add_rule((struct rule){.call = call, .action = ALLOW});
}

// Landlock does not cover modes and times. Without read-only mounts, the keeper changes them for the program.
static void rule_mode_change(int call, unsigned mode) {
  add_rule((struct rule){call, FAIL(EPERM), {HAS(mode, SET_ID)}});
  add_rule((struct rule){.call = call, .action = machine.namespaces ? ALLOW : ASK_KEEPER});
}

// Only a program with several processes has a use for /dev/shm. glibc opens what is there with these flags.
static void state_shared_memory(void) {
  bool stands_in = !machine.namespaces && request.processes > 1 && !request.writable;
  uint32_t action = stands_in ? ASK_KEEPER : ALLOW;
  const uint32_t flags[] = {O_RDWR | O_NOFOLLOW, O_RDWR | O_CREAT | O_EXCL};
  for (size_t i = 0; stands_in && i < COUNT(flags); i++)
    RULE(openat, action, WHEN(MASKED(2, O_ACCMODE | flags[i], flags[i]), MASKED(3, SET_ID, 0)));
  RULE(linkat, action);
  RULE(unlinkat, action, WHEN(IS(0, AT_FDCWD), IS(2, 0)));
  RULE(unlinkat, ALLOW);
#ifdef __x86_64__
  RULE(link, action);
  RULE(unlink, action);
#endif
}

static void state_files(void) {
  state_shared_memory();
  rule_opening(SYS_openat, 2);
  rule_mode_change(SYS_fchmod, 1);
  rule_mode_change(SYS_fchmodat, 2);
#ifdef __x86_64__
  rule_opening(SYS_open, 1);
  rule_mode_change(SYS_chmod, 1);
  RULE(creat, ALLOW, WHEN(MASKED(1, SET_ID, 0)));
#endif
  RULE(utimensat, machine.namespaces ? ALLOW : ASK_KEEPER);
  RULE(truncate, machine.namespaces || machine.landlock_abi >= 3 ? ALLOW : FAIL(EPERM));
  // tar gives its files their owners when it believes that it is root.
  RULE(fchown, request.writable ? PRETEND : FAIL(EPERM));
  RULE(fchownat, request.writable ? PRETEND : FAIL(EPERM));
  RULE(mknodat, ALLOW, WHEN(MASKED(2, S_IFMT | SET_ID, S_IFIFO)));
  const int unsupported[] = {SYS_fallocate,  SYS_getxattr,   SYS_lgetxattr, SYS_fgetxattr, SYS_listxattr,
                             SYS_llistxattr, SYS_flistxattr, SYS_setxattr,  SYS_lsetxattr, SYS_fsetxattr};
  rule_each(unsupported, COUNT(unsupported), FAIL(EOPNOTSUPP));
  RULE(flock, ASK_KEEPER);
  FOR_VALUES(fcntl, 1, ASK_KEEPER, F_GETLK, F_SETLK, F_SETLKW, F_OFD_GETLK, F_OFD_SETLK, F_OFD_SETLKW);
  FOR_VALUES(fcntl, 1, ALLOW, F_DUPFD, F_DUPFD_CLOEXEC, F_GETFD, F_SETFD, F_GETFL, F_SETFL, F_GETPIPE_SZ, F_ADD_SEALS,
             F_GET_SEALS);
  RULE(fcntl, FAIL(EINVAL));
  FOR_VALUES(ioctl, 1, ALLOW, FIONREAD, FIONBIO, FIOCLEX, FIONCLEX);
  RULE(ioctl, FAIL(ENOTTY));
}

// Asks the keeper about a call that passes `test`, and whose second argument is more than `bytes`, or 4 GB or more.
static void rule_larger(int call, struct test test, long long bytes) {
  if (bytes < UINT32_MAX) add_rule((struct rule){call, ASK_KEEPER, {test, AT_LEAST(1, bytes + 1)}});
  add_rule((struct rule){call, ASK_KEEPER, {test, HUGE(1)}});
}

// A signal can make a call fail that waits for the keeper, so the usual allocations never go there.
static void state_memory(void) {
  RULE(mmap, FAIL(EPERM), WHEN(HAS(3, MAP_GROWSDOWN | MAP_HUGETLB))); // the kernel's cap counts neither
  rule_larger(SYS_mmap, MASKED(3, MAP_SHARED | MAP_ANONYMOUS, MAP_SHARED | MAP_ANONYMOUS), small_mapping_bytes());
  rule_larger(SYS_mmap, HAS(2, PROT_WRITE), request.memory);
  RULE(mmap, ALLOW);
  rule_larger(SYS_mprotect, HAS(2, PROT_WRITE), request.memory);
  RULE(mprotect, ALLOW);
  RULE(mremap, ALLOW);
  RULE(madvise, FAIL(EINVAL), WHEN(AT_LEAST(2, 20)));
  RULE(madvise, FAIL(EINVAL), WHEN(IS(2, MADV_MERGEABLE)));
  RULE(madvise, ALLOW);
  RULE(memfd_create, ASK_KEEPER);
}

static void rule_fixed_limit(int resource, uint32_t action) {
  RULE(setrlimit, action, WHEN(IS(0, resource)));
  RULE(prlimit64, action, WHEN(IS(1, resource), HAS(2, ~0U)));
  RULE(prlimit64, action, WHEN(IS(1, resource), HUGE(2)));
}

static void state_limits(void) {
  RULE(prlimit64, FAIL(EPERM), WHEN(HAS(0, ~0U)));
  rule_fixed_limit(RLIMIT_DATA, FAIL(EPERM));
  rule_fixed_limit(RLIMIT_CORE, PRETEND); // at 0, a crash reporter would get its core
  rule_fixed_limit(RLIMIT_CPU, PRETEND);  // the kernel's SIGKILL would look like a failure of the machine
  RULE(setrlimit, ALLOW);
  RULE(prlimit64, ASK_KEEPER, WHEN(IS(1, RLIMIT_STACK), IS(2, 0)));
  RULE(prlimit64, ALLOW);
}

// Whether the kernel keeps the program's signals from other processes.
bool are_signals_fenced(void) { return machine.namespaces || machine.landlock_abi >= LANDLOCK_ABI_WITH_SCOPES; }

static void rule_signal(int call, unsigned signal) {
  add_rule((struct rule){call, FAIL(EPERM), {IS(signal, SIGCONT)}});
  add_rule((struct rule){call, FAIL(EPERM), {IS(0, 1)}}); // in namespaces, that is the keeper
  add_rule((struct rule){call, ASK_KEEPER, {IS(signal, SIGKILL)}});
  if (call == SYS_kill) RULE(kill, ASK_KEEPER, WHEN(IS(0, 0)));
  if (call == SYS_kill) RULE(kill, ASK_KEEPER, WHEN(AT_LEAST(0, 1U << 31))); // a group
  add_rule((struct rule){.call = call, .action = are_signals_fenced() ? ALLOW : ASK_KEEPER});
}

static void state_processes(void) {
  // clone3 keeps its flags where a filter cannot see them; libraries fall back to clone.
  uint32_t thread = CLONE_THREAD | CLONE_FILES;
  uint32_t both = CLONE_VM | CLONE_FS | CLONE_SETTLS | CLONE_PARENT_SETTID | CLONE_CHILD_SETTID | CLONE_CHILD_CLEARTID;
  uint32_t for_threads = both | CLONE_SIGHAND | CLONE_SYSVSEM | CLONE_DETACHED | EXIT_SIGNAL;
  RULE(clone, ASK_KEEPER, WHEN(MASKED(0, ~for_threads, thread)));
  RULE(clone, ASK_KEEPER, WHEN(MASKED(0, ~(both | CLONE_VFORK), SIGCHLD)));
  RULE(clone, FAIL(EPERM));
#ifdef __x86_64__
  RULE(fork, ASK_KEEPER);
  RULE(vfork, ASK_KEEPER);
#endif
  // Maths libraries pin their threads, and abort if they cannot.
  RULE(sched_setaffinity, PRETEND, WHEN(IS(0, 0)));
  RULE(sched_setaffinity, ASK_KEEPER);
  RULE(sched_setscheduler, PRETEND, WHEN(IS(1, SCHED_OTHER))); // libzmq sets what it has, and aborts if it cannot
  RULE(sched_setscheduler, FAIL(EPERM));
  RULE(setsid, ASK_KEEPER);
  RULE(setpgid, ASK_KEEPER);
  RULE(exit, ASK_KEEPER);
  if (request.processes > 1) {
    RULE(exit_group, ALLOW, WHEN(IS(0, EXIT_NOT_STARTED), IS(1, BEFORE_EXEC)));
    RULE(exit_group, ASK_KEEPER);
  } else RULE(exit_group, ALLOW);
  RULE(rt_sigaction, ALLOW);
  rule_signal(SYS_kill, 1);
  rule_signal(SYS_tkill, 1);
  rule_signal(SYS_tgkill, 2);
  FOR_VALUES(prctl, 0, ALLOW, PR_SET_NAME, PR_GET_NAME, PR_GET_DUMPABLE, PR_GET_NO_NEW_PRIVS, PR_CAPBSET_READ);
  RULE(prctl, FAIL(EINVAL));
}

// With MSG_FASTOPEN, sending connects.
static void rule_sending(int call, unsigned flags) {
  add_rule((struct rule){call, FAIL(EOPNOTSUPP), {HAS(flags, MSG_FASTOPEN)}});
  add_rule((struct rule){.call = call, .action = ALLOW});
}

static void state_sockets(void) {
  // A datagram pair could be pointed at any address.
  RULE(socketpair, ALLOW, WHEN(IS(0, AF_UNIX), MASKED(1, SOCKET_KIND, SOCK_STREAM)));
  RULE(socketpair, ALLOW, WHEN(IS(0, AF_UNIX), MASKED(1, SOCKET_KIND, SOCK_SEQPACKET)));
  RULE(socketpair, FAIL(EACCES));
  uint32_t on_tcp = machine.namespaces ? ALLOW : ASK_KEEPER;
  if (has_network()) {
    RULE(accept, ALLOW);
    RULE(accept4, ALLOW);
    RULE(bind, on_tcp);
    RULE(listen, on_tcp);
    RULE(socket, FAIL(EPROTONOSUPPORT), WHEN(AT_LEAST(2, IPPROTO_TCP + 1)));
    RULE(socket, on_tcp, WHEN(IS(0, AF_INET), MASKED(1, SOCKET_KIND, SOCK_STREAM)));
    RULE(socket, on_tcp, WHEN(IS(0, AF_INET6), MASKED(1, SOCKET_KIND, SOCK_STREAM)));
  }
  if (request.endpoint) RULE(socket, ALLOW, WHEN(IS(0, AF_UNIX), MASKED(1, SOCKET_KIND, SOCK_STREAM)));
  RULE(socket, FAIL(EACCES));
  RULE(connect, request.endpoint ? ASK_KEEPER : has_network() ? on_tcp : FAIL(EACCES));
  rule_sending(SYS_sendto, 3);
  rule_sending(SYS_sendmsg, 2);
  rule_sending(SYS_sendmmsg, 3);
  // These would send a connection another way than the keeper has chosen.
  RULE(setsockopt, FAIL(ENOPROTOOPT), WHEN(IS(1, SOL_SOCKET), IS(2, SO_BINDTODEVICE)));
  RULE(setsockopt, FAIL(ENOPROTOOPT), WHEN(IS(1, SOL_SOCKET), IS(2, BIND_TO_INTERFACE)));
  RULE(setsockopt, FAIL(ENOPROTOOPT), WHEN(IS(1, IPPROTO_TCP), IS(2, FAST_OPEN_ON_CONNECT)));
  RULE(setsockopt, FAIL(ENOPROTOOPT), WHEN(IS(1, IPPROTO_TCP), IS(2, UPPER_LAYER_PROTOCOL)));
  // Socket buffers are memory that no figure shows.
  RULE(setsockopt, PRETEND, WHEN(IS(1, SOL_SOCKET), IS(2, SO_SNDBUF)));
  RULE(setsockopt, PRETEND, WHEN(IS(1, SOL_SOCKET), IS(2, SO_RCVBUF)));
  FOR_VALUES(setsockopt, 1, ALLOW, SOL_SOCKET, IPPROTO_TCP);
  RULE(setsockopt, ALLOW, WHEN(IS(1, IPPROTO_IPV6), IS(2, IPV6_V6ONLY)));
  RULE(setsockopt, PRETEND);
}

void state_policy(void) {
  rule_each(HARMLESS, COUNT(HARMLESS), ALLOW);
  rule_each(REFUSED, COUNT(REFUSED), FAIL(EPERM));
  for (size_t i = 0; i < COUNT(FORBIDDEN); i++) rule_each(&FORBIDDEN[i].call, 1, ASK_KEEPER);
  state_files();
  state_memory();
  state_limits();
  state_processes();
  state_sockets();
}
