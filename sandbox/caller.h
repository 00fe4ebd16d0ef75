// The system call that the filter has passed to the keeper, and the ways to answer it.
#pragma once
#include "filter.h"

// An answer is a result, a negated errno, or one of these.
#define GO_AHEAD LONG_MIN
#define ASK_AGAIN (LONG_MIN + 1) // the caller waits, and the call is decided anew in a moment

struct call {
  struct seccomp_notif notice;
  pid_t caller;
  long long first_cpu; // for a rule that waits on another process: its processor time at the first look
};
extern struct call call;

// caller.c
bool receive_call(int listener);
bool is_another_call_waiting(void);
bool is_caller_waiting(void);
void send_answer(long answer);
size_t read_caller(void *into, uint64_t address, size_t size);
long hand_over(int file, int as_number, bool close_on_exec);

// files.c
bool is_private_file(int file);
long change_file(int folder, uint64_t name_address, int flags, const mode_t *mode, uint64_t times_address);

// locks.c
long lock_whole_file(int number, int operation);
long lock_range(int number, int command, uint64_t address);

// sockets.c
long connect_endpoint(int number, uint64_t address, size_t size);
long create_tcp_socket(int family, int type);
long connect_tcp_socket(int number, uint64_t address, size_t size);
long bind_tcp_socket(int number, uint64_t address, size_t size);
long listen_on_tcp_socket(int number, int backlog);
