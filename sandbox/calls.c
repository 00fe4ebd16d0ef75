// The keeper's answers to the calls that the filter passes to it.
// A call is let through only on its registers: memory could change between the look and the use.
#include "caller.h"
#include <sys/mman.h>

#define MAX_HELD_CALLS 256
#define LONGEST_HOLD_FOR_PARENT (20 * MILLISECOND)

static struct call held_calls[MAX_HELD_CALLS];
static int held_count;

static long long size_of(uint64_t bytes) { return bytes < 1ULL << 56 ? (long long)bytes : 1LL << 56; }

// A signal makes a call fail that the keeper has not taken yet. No shell expects that of a fork when a child ends, so
// the child waits until a parent that catches SIGCHLD is asleep in some other call, or has computed for a while.
static bool would_interrupt_parent(void) {
  char status[4096];
  if (!read_text(status, sizeof status, "/proc/%d/status", call.caller)) return false;
  pid_t parent = number_after(status, "\nPPid:");
  if (!is_member(parent) || !read_text(status, sizeof status, "/proc/%d/status", parent)) return false;
  if (!has_signal(status, "\nSigCgt:", SIGCHLD) || number_after(status, "\nThreads:") > 1) return false;
  if (!call.first_cpu) call.first_cpu = thread_cpu(parent);
  if (thread_cpu(parent) - call.first_cpu > LONGEST_HOLD_FOR_PARENT) return false;
  return strstr(status, "\nState:\tR") || strstr(status, "\nState:\tT") || is_another_call_waiting();
}

static long let_process_exit(void) {
  if (held_count < MAX_HELD_CALLS && would_interrupt_parent()) return ASK_AGAIN;
  retire_thread(call.caller);
  note_exit(process_of(call.caller));
  return GO_AHEAD;
}

static long let_clone(bool is_thread) {
  if (!admit_task(call.caller, is_thread)) return -EAGAIN;
  if (is_thread) make_room_for_thread();
  else note_fork(call.caller);
  return GO_AHEAD;
}

static long let_signal(pid_t target, int signal) {
  if (!are_signals_fenced() && target != 0 && !is_member(llabs(target))) return -EPERM;
  if (signal == SIGKILL) verdict.has_sent_sigkill = true;
  return GO_AHEAD;
}

static long let_map(long long bytes, int flags) {
  if (flags & MAP_SHARED && flags & MAP_ANONYMOUS) return admit_shared_mapping(bytes) ? GO_AHEAD : -ENOMEM;
  if (!(flags & MAP_SHARED)) note_allocation(bytes);
  return GO_AHEAD;
}

static long decide(void) {
  const struct seccomp_data *data = &call.notice.data;
  const __u64 *argument = data->args;
  if (data->arch != NATIVE_ABI || data->nr >= FIRST_X32_CALL) {
    condemn("abi", "%d", data->nr & ~FIRST_X32_CALL);
    return -ENOSYS;
  }
  switch (data->nr) {
#ifdef __x86_64__
  case SYS_fork:
  case SYS_vfork: return let_clone(false);
  case SYS_chmod: return change_file(AT_FDCWD, argument[0], 0, &(mode_t){argument[1]}, 0);
#endif
  case SYS_clone: return let_clone(argument[0] & CLONE_THREAD);
  case SYS_exit: return retire_thread(call.caller), GO_AHEAD;
  case SYS_exit_group: return let_process_exit();
  case SYS_kill:
  case SYS_tkill: return let_signal(argument[0], argument[1]);
  case SYS_tgkill: return let_signal(argument[0], argument[2]);
  case SYS_sched_setaffinity: return is_member(argument[0]) ? 0 : -EPERM;
  case SYS_mmap: return let_map(size_of(argument[1]), argument[3]);
  case SYS_mprotect: return note_allocation(size_of(argument[1])), GO_AHEAD;
  case SYS_prlimit64: return grow_stack(), GO_AHEAD;
  case SYS_memfd_create: {
    int file = create_memory_file(argument[1]);
    return file < 0 ? -errno : hand_over(file, -1, argument[1] & MFD_CLOEXEC);
  }
  case SYS_socket: return create_tcp_socket(argument[0], argument[1]);
  case SYS_bind: return bind_tcp_socket(argument[0], argument[1], (uint32_t)argument[2]);
  case SYS_listen: return listen_on_tcp_socket(argument[0], (uint16_t)argument[1]);
  case SYS_connect:
    return (request.endpoint ? connect_endpoint : connect_tcp_socket)(argument[0], argument[1], (uint32_t)argument[2]);
  case SYS_flock: return lock_whole_file(argument[0], argument[1]);
  case SYS_fcntl: return lock_range(argument[0], argument[1], argument[2]);
  case SYS_fchmod: return change_file(argument[0], 0, 0, &(mode_t){argument[1]}, 0);
  case SYS_fchmodat: return change_file(argument[0], argument[1], 0, &(mode_t){argument[2]}, 0);
  case SYS_utimensat: return change_file(argument[0], argument[1], argument[3], NULL, argument[2]);
  }
  const char *name = forbidden_call_name(data->nr);
  if (name) condemn("call", "%s", name);
  return -ENOSYS;
}

static void settle_call(void) {
  long answer = decide();
  if (verdict.violation) return; // the caller waits until it is killed
  if (answer != ASK_AGAIN) send_answer(answer);
  else if (held_count < MAX_HELD_CALLS) held_calls[held_count++] = call;
  else send_answer(-EAGAIN);
}

void answer_call(int listener) {
  if (receive_call(listener)) settle_call();
}

bool has_held_calls(void) { return held_count > 0; }

void retry_held_calls(void) {
  for (int i = held_count; i-- > 0;) {
    call = held_calls[i];
    held_calls[i] = held_calls[--held_count];
    if (is_caller_waiting()) settle_call();
  }
}
