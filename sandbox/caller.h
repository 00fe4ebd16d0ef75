// The system call that the filter has passed to the keeper, and the ways to answer it.
#pragma once
#include "filter.h"

// An answer is a result, a negated errno, or one of these.
#define GO_AHEAD LONG_MIN
#define ASK_AGAIN (LONG_MIN + 1) // the caller waits, and the call is decided again in a moment
#define RESTART (-512)           // ERESTARTSYS, only for a caller that a signal has interrupted

struct call {
  struct seccomp_notif notice;
  pid_t caller;
  bool is_retry;
  bool is_urgent; // it waits for nothing but the keeper's next look
  long long first_cpu, first_time; // for a rule that waits on another process: as they were at the first look
};
extern struct call call;

// caller.c
bool receive_call(int listener);
bool is_another_call_waiting(void);
bool is_caller_waiting(void);
bool is_caller_interrupted(void);
void send_answer(long answer);
size_t read_caller(void *into, uint64_t address, size_t size);
long hand_over(int file, int as_number, bool close_on_exec);

// files.c
bool is_private_file(int file);
long change_file(int folder, uint64_t name_address, int flags, const mode_t *mode, uint64_t times_address);

// groups.c
long pretend_new_group(pid_t pid, pid_t group);
bool signal_pretended_group(pid_t target, int signal);

// shared-memory.c
long open_shared_memory(uint64_t address, int flags);
long link_shared_memory(uint64_t old_address, uint64_t new_address);
long unlink_shared_memory(uint64_t address);

// locks.c
long lock_whole_file(int number, int operation);
long lock_range(int number, int command, uint64_t address);

// sockets.c
long connect_endpoint(int number, uint64_t address, size_t size);
long create_tcp_socket(int family, int type);
long connect_tcp_socket(int number, uint64_t address, size_t size);
long bind_tcp_socket(int number, uint64_t address, size_t size);
long listen_on_tcp_socket(int number, int backlog);
