// The keeper's side of seccomp_unotify(2). A caller may be killed, and its id be given to another process, at any
// moment. So whatever was read or opened by that id is used only if the call is still waiting afterwards.
// Nothing is ever written to a caller's memory.
#include "caller.h"
#include <sys/ioctl.h>
#include <sys/uio.h>

#define SMALLEST_PAGE 4096

struct call call;
static int call_listener;

bool receive_call(int listener) {
  call_listener = listener;
  memset(&call, 0, sizeof call);
  if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call.notice) < 0) return false;
  call.caller = call.notice.pid;
  return true;
}

bool is_another_call_waiting(void) {
  struct pollfd interest = {call_listener, POLLIN, 0};
  return poll(&interest, 1, 0) > 0 && interest.revents & POLLIN;
}

bool is_caller_waiting(void) { return ioctl(call_listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &call.notice.id) == 0; }

// Once the keeper has taken a call, a signal only turns the caller's sleep into one that nothing but SIGKILL ends.
bool is_caller_interrupted(void) {
  char status[4096];
  if (!read_text(status, sizeof status, "/proc/%d/status", call.caller) || !strstr(status, "\nState:\tD")) return false;
  return (signals_in(status, "\nSigPnd:") | signals_in(status, "\nShdPnd:")) & ~signals_in(status, "\nSigBlk:");
}

void send_answer(long answer) {
  struct seccomp_notif_resp response = {.id = call.notice.id};
  if (answer == GO_AHEAD) response.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
  else if (answer < 0) response.error = answer;
  else response.val = answer;
  ioctl(call_listener, SECCOMP_IOCTL_NOTIF_SEND, &response); // fails only if the caller is gone
}

// Returns the bytes read, at most a page. The kernel need not read part of an iovec, and a string may end just
// before memory that is not mapped, so each page has an iovec of its own.
size_t read_caller(void *into, uint64_t address, size_t size) {
  size_t in_first_page = SMALLEST_PAGE - address % SMALLEST_PAGE;
  if (in_first_page > size) in_first_page = size;
  struct iovec pages[] = {{(void *)address, in_first_page}, {(void *)(address + in_first_page), size - in_first_page}};
  ssize_t length = process_vm_readv(call.caller, &(struct iovec){into, size}, 1, pages, COUNT(pages), 0);
  return length > 0 && is_caller_waiting() ? length : 0;
}

// Gives the caller a copy of a descriptor: under `as_number`, or with -1 under its lowest free number.
long hand_over(int file, int as_number, bool close_on_exec) {
  struct seccomp_notif_addfd gift = {call.notice.id, as_number < 0 ? 0 : SECCOMP_ADDFD_FLAG_SETFD, file,
                                     as_number < 0 ? 0 : as_number, close_on_exec ? O_CLOEXEC : 0};
  int number = ioctl(call_listener, SECCOMP_IOCTL_NOTIF_ADDFD, &gift);
  return number < 0 ? -errno : number;
}
