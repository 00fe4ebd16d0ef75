// The keeper's answers to the calls that the filter passes to it.
// A call is let through only on its registers: memory could change between the look and the use.
#include "caller.h"
#include <sys/mman.h>

// However many calls a program has waiting, a round of retries must leave the keeper time for its samples.
#define MAX_HELD_CALLS 64
#define RETRIES_A_ROUND 8
#define URGENT_RETRY_TIME (MILLISECOND / 2)
#define RETRY_TIME (2 * MILLISECOND)
#define LONGEST_WAIT_IN_KERNEL (500 * MILLISECOND)
#define LONGEST_HOLD_FOR_PARENT (20 * MILLISECOND)

static struct call held_calls[MAX_HELD_CALLS]; // oldest first
static int held_count;
static long long retry_due;

static long long size_of(uint64_t bytes) { return bytes < 1ULL << 56 ? (long long)bytes : 1LL << 56; }

// A signal makes a call fail that the keeper has not taken yet. No shell expects that of a fork when a child ends, so
// the child waits until a parent that catches SIGCHLD is asleep in some other call, or has computed for a while.
static bool would_interrupt_parent(void) {
  char status[4096];
  if (!read_text(status, sizeof status, "/proc/%d/status", call.caller)) return false;
  pid_t parent = number_after(status, "\nPPid:");
  if (!is_member(parent) || !read_text(status, sizeof status, "/proc/%d/status", parent)) return false;
  if (!has_signal(status, "\nSigCgt:", SIGCHLD) || number_after(status, "\nThreads:") > 1) return false;
  if (!call.is_retry) call.first_cpu = thread_cpu(parent), call.first_time = nanoseconds();
  if (thread_cpu(parent) - call.first_cpu > LONGEST_HOLD_FOR_PARENT) return false;
  call.is_urgent = !strstr(status, "\nState:\tT");
  // That is a short wait inside the kernel, unless the parent is in vfork and waits for this very child.
  bool is_in_kernel = strstr(status, "\nState:\tD") && !has_signal(status, "\nSigBlk:", SIGCHLD) &&
                      nanoseconds() - call.first_time < LONGEST_WAIT_IN_KERNEL;
  return !call.is_urgent || is_in_kernel || strstr(status, "\nState:\tR") || is_another_call_waiting();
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
  if (!is_thread && verdict.earlier_oom_kills < 0) verdict.earlier_oom_kills = out_of_memory_kills();
  return GO_AHEAD;
}

static long let_signal(pid_t target, int signal) {
  if (call.notice.data.nr == SYS_kill && target <= 0 && signal_pretended_group(target, signal)) return 0;
  if (!are_signals_fenced() && target != 0 && !is_member(llabs(target))) return -EPERM;
  if (signal == SIGKILL && (target <= 0 || process_of(target) == getpgid(target))) verdict.has_killed_itself = true;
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
  case SYS_link: return link_shared_memory(argument[0], argument[1]);
  case SYS_unlink: return unlink_shared_memory(argument[0]);
  case SYS_chmod: return change_file(AT_FDCWD, argument[0], 0, &(mode_t){argument[1]}, 0);
#endif
  case SYS_clone: return let_clone(argument[0] & CLONE_THREAD);
  case SYS_exit: return retire_thread(call.caller), GO_AHEAD;
  case SYS_exit_group: return let_process_exit();
  case SYS_kill:
  case SYS_tkill: return let_signal(argument[0], argument[1]);
  case SYS_tgkill: return let_signal(argument[0], argument[2]);
  case SYS_setsid: return pretend_new_group(0, 0);
  case SYS_setpgid: return pretend_new_group(argument[0], argument[1]) < 0 ? -EPERM : 0;
  case SYS_openat: return open_shared_memory(argument[1], argument[2]);
  case SYS_linkat: return link_shared_memory(argument[1], argument[3]);
  case SYS_unlinkat: return unlink_shared_memory(argument[1]);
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
  bool is_exit = call.notice.data.nr == SYS_exit_group;
  // A waiting thread that was chosen for Sky's SIGSTOP would otherwise leave the others running.
  long answer = call.is_retry && !is_exit && is_caller_interrupted() ? RESTART : decide();
  if (verdict.violation) return; // the caller waits until it is killed
  if (answer != ASK_AGAIN || held_count == MAX_HELD_CALLS) return send_answer(answer == ASK_AGAIN ? -ENOLCK : answer);
  long long due = nanoseconds() + (call.is_urgent ? URGENT_RETRY_TIME : RETRY_TIME);
  if (!retry_due || due < retry_due) retry_due = due;
  call.is_retry = true;
  held_calls[held_count++] = call;
}

void answer_call(int listener) {
  if (receive_call(listener)) settle_call();
}

bool has_urgent_call(void) { return held_count > 0 && held_calls[0].is_urgent; }

long long time_until_retry(void) { return held_count > 0 ? retry_due - nanoseconds() : LLONG_MAX; }

void retry_held_calls(void) {
  drop_closed_locks();
  retry_due = 0;
  for (int left = held_count < RETRIES_A_ROUND ? held_count : RETRIES_A_ROUND; left > 0; left--) {
    call = held_calls[0];
    memmove(held_calls, held_calls + 1, --held_count * sizeof *held_calls);
    if (is_caller_waiting()) settle_call();
  }
}
