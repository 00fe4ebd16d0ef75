// The keeper's answers to the calls that the filter passes to it.
// A call is let through only on its registers: memory could change between the look and the use.
#include "filter.h"
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <sys/un.h>

// An answer is a result, a negated errno, or this.
#define GO_AHEAD LONG_MIN

static int listener;
static struct seccomp_notif call;

static ssize_t peek(void *into, uint64_t address, size_t size) {
  return process_vm_readv(call.pid, &(struct iovec){into, size}, 1, &(struct iovec){(void *)address, size}, 1, 0);
}

static long hand_over(int file, int as_number, bool close_on_exec) {
  struct seccomp_notif_addfd gift = {call.id, as_number < 0 ? 0 : SECCOMP_ADDFD_FLAG_SETFD, file,
                                     as_number < 0 ? 0 : as_number, close_on_exec ? O_CLOEXEC : 0};
  int number = ioctl(listener, SECCOMP_IOCTL_NOTIF_ADDFD, &gift);
  return number < 0 ? -errno : number;
}

// The program's socket is replaced by one that the keeper has connected, so its address never reaches the kernel.
static long connect_endpoint(int socket, uint64_t address, size_t size) {
  struct sockaddr_un wanted = {0};
  bool is_known = peek(&wanted, address, size < sizeof wanted ? size : sizeof wanted - 1) > 0;
  if (socket < 0 || (is_known && strcmp(wanted.sun_path, request.endpoint))) return -EACCES;
  int connected = connect_to_sky("zmq");
  if (connected < 0) return -ECONNREFUSED;
  long result = hand_over(connected, socket, true);
  close(connected);
  return result < 0 ? result : 0;
}

// A signal can interrupt a call that waits for the keeper. No shell expects that of a fork, when a child ends.
static long restart_after_sigchld(uint64_t action) {
  uint64_t flags, address = action + sizeof(void *);
  if (action && peek(&flags, address, sizeof flags) > 0 && !(flags & SA_RESTART)) {
    flags |= SA_RESTART;
    process_vm_writev(call.pid, &(struct iovec){&flags, 8}, 1, &(struct iovec){(void *)address, 8}, 1, 0);
  }
  return GO_AHEAD;
}

static bool lies_in(const char *path, const char *folder) {
  return folder && !strncmp(path, folder, strlen(folder)) && (path[strlen(folder)] == '/' || !path[strlen(folder)]);
}

// Changes a mode or the times for the program, if the file is in a folder where it may write.
static long change_file(int folder, uint64_t name_address, int flags, const mode_t *mode, uint64_t times_address) {
  char name[PATH_MAX] = {0}, path[PATH_MAX + 64], real[PATH_MAX] = {0};
  struct timespec times[2];
  if (name_address && peek(name, name_address, sizeof name - 1) <= 0) return -EPERM;
  if (times_address && peek(times, times_address, sizeof times) != sizeof times) return -EPERM;
  if (!strncmp(name, "/proc/self/", 11)) snprintf(path, sizeof path, "/proc/%d/%s", call.pid, name + 11);
  else if (name[0] == '/') snprintf(path, sizeof path, "%s", name);
  else if (folder == AT_FDCWD) snprintf(path, sizeof path, "/proc/%d/cwd/%s", call.pid, name);
  else snprintf(path, sizeof path, "/proc/%d/fd/%d%s%s", call.pid, folder, name[0] ? "/" : "", name);
  int file = open(path, O_PATH | O_CLOEXEC | (name[0] && flags & AT_SYMLINK_NOFOLLOW ? O_NOFOLLOW : 0));
  if (file < 0) return -errno;
  snprintf(path, sizeof path, "/proc/self/fd/%d", file);
  bool is_own = readlink(path, real, sizeof real - 1) > 0 &&
                ((lies_in(real, request.scratch) && strcmp(real, request.scratch)) || lies_in(real, request.writable));
  errno = EPERM;
  bool changed = is_own && !(mode ? chmod(path, *mode) : utimensat(AT_FDCWD, path, times_address ? times : NULL, 0));
  long result = changed ? 0 : -errno;
  close(file);
  return result;
}

static long long size_of(uint64_t bytes) { return bytes < 1ULL << 56 ? (long long)bytes : 1LL << 56; }

static long decide(const __u64 *argument) {
  if (call.data.arch != NATIVE_ABI || call.data.nr >= FIRST_X32_CALL) {
    condemn("abi", "%d", call.data.nr & ~FIRST_X32_CALL);
    return -ENOSYS;
  }
  switch (call.data.nr) {
#ifdef __x86_64__
  case SYS_fork:
  case SYS_vfork: return admit_task(call.pid, false) ? GO_AHEAD : -EAGAIN;
  case SYS_chmod: return change_file(AT_FDCWD, argument[0], 0, &(mode_t){argument[1]}, 0);
#endif
  case SYS_clone: return admit_task(call.pid, argument[0] & CLONE_THREAD) ? GO_AHEAD : -EAGAIN;
  case SYS_exit:
  case SYS_exit_group: return retire_thread(call.pid), GO_AHEAD;
  case SYS_rt_sigaction: return restart_after_sigchld(argument[1]);
  case SYS_kill:
  case SYS_tkill:
  case SYS_tgkill: return (pid_t)argument[0] == 0 || is_member(llabs((pid_t)argument[0])) ? GO_AHEAD : -EPERM;
  case SYS_mmap:
    if (argument[3] & MAP_SHARED && argument[3] & MAP_ANONYMOUS)
      return admit_shared_mapping(size_of(argument[1])) ? GO_AHEAD : -ENOMEM;
    if (!(argument[3] & MAP_SHARED)) note_allocation(call.pid, size_of(argument[1]));
    return GO_AHEAD;
  case SYS_mprotect: return note_allocation(call.pid, size_of(argument[1])), GO_AHEAD;
  case SYS_memfd_create: {
    int file = create_memory_file(argument[1]);
    return file < 0 ? -errno : hand_over(file, -1, argument[1] & MFD_CLOEXEC);
  }
  case SYS_connect: return connect_endpoint(argument[0], argument[1], (uint32_t)argument[2]);
  case SYS_fchmod: return change_file(argument[0], 0, 0, &(mode_t){argument[1]}, 0);
  case SYS_fchmodat: return change_file(argument[0], argument[1], 0, &(mode_t){argument[2]}, 0);
  case SYS_utimensat: return change_file(argument[0], argument[1], argument[3], NULL, argument[2]);
  }
  const char *name = forbidden_call_name(call.data.nr);
  if (name) condemn("call", "%s", name);
  return -ENOSYS;
}

void answer_call(int calls) {
  listener = calls;
  memset(&call, 0, sizeof call);
  if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call) < 0) return;
  long answer = decide(call.data.args);
  if (verdict.violation) return; // the caller waits until it is killed
  struct seccomp_notif_resp response = {.id = call.id};
  if (answer == GO_AHEAD) response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
  else if (answer < 0) response.error = answer;
  else response.val = answer;
  ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &response);
}
