// The launcher is one long-lived process for each Sky process. It forks a keeper for each program; the keeper builds
// the sandbox, starts the program in it, and watches it to its end. docs/sandbox.md says what each layer is for.
#pragma once
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netinet/in.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MEGABYTE (1024LL * 1024)
#define MAX_MEMBERS 1024
#define MAX_CONNECTIONS 128
#define MAX_PORTS 8
#define RETIRED_SLOTS 128
#define LANDLOCK_ABI_WITH_SCOPES 6
#define EXIT_NOT_STARTED 127

// What this machine offers, found once. Without `confined`, programs are only watched.
struct machine {
  bool confined, namespaces;
  int landlock_abi;
  int run_folder; // holds each program's own folder
  int host_proc;
};

struct strings {
  char **items; // ends in NULL
  size_t count;
};

struct request {
  long id;
  char *cwd;
  char *folder;   // the program's own, inside the run folder; or NULL
  char *scratch;  // as the program sees it
  char *writable; // or NULL
  char *endpoint; // the one Unix socket that it may connect to; or NULL
  bool stdio, fifos, guard_memory;
  long long memory, scratch_bytes, writable_bytes, processes, threads;
  struct strings argv, env;
  struct strings readable, listable, devices;
  struct strings links; // pairs: where, and to what
  struct strings served_ports, called_ports;
};

// Shared with Sky, which reads it without waking the keeper. src/sandbox/usage/keeper-stats.ts knows this layout.
struct keeper_stats {
  double keeper_waited; // nanoseconds for which the program waited on a keeper that had no core
  double orphans_cpu;   // nanoseconds of the processes that the keeper reaped
  uint32_t has_spawned; // whether there may be more than one thread
  uint32_t member_count;
  uint32_t retired_count;
  uint32_t spawn_count; // clones that were let through; only the filter tells of them
  struct {
    double tid, cpu, waited;
  } retired[RETIRED_SLOTS]; // a ring of the last counters of threads that ended
  int32_t members[MAX_MEMBERS];
};

struct verdict {
  const char *violation; // NULL while there is none
  char detail[64];
  long long peak_memory;
  long long refused_allocation;
  bool refused_process, refused_thread;
};

// The last three belong to a keeper, and are about its one program.
extern struct machine machine;
extern struct request request;
extern struct keeper_stats *stats;
extern struct verdict verdict;

// support.c
void report(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void fail(const char *what);
int must(long result, const char *what);
bool read_text(char *text, size_t size, const char *format, ...) __attribute__((format(printf, 3, 4)));
DIR *open_listing(int parent, const char *path);
struct dirent *next_entry(DIR *listing);
long long number_after(const char *text, const char *label);
long long milliseconds(void);
void close_all_but(int *kept, size_t count);
int watch_signals(void);
void condemn(const char *violation, const char *format, ...) __attribute__((format(printf, 2, 3)));

// request.c
char *read_message(size_t *size);
void parse_request(char *message, size_t size);
void free_request(void);
bool has_network(void);

// keeper.c, start.c
_Noreturn void keep(int streams[3], int stats_file);
struct started {
  pid_t pid, host_pid;
  int calls; // the filter's questions arrive here; or -1
  int exec_error;
};
struct started start_program(int streams[3]);

// namespaces.c
void enter_shared_namespaces(void);
pid_t fork_into_namespaces(void);
void build_root(void);
void enter_root(void);

// landlock.c
int landlock_abi(void);
void apply_landlock(void);

// filter.c, policy.c
void prepare_filter(void);
int init_syscall_filter(void);
const char *forbidden_call_name(int number);

// calls.c
void answer_call(int calls);

// family.c
pid_t live_thread(pid_t pid);
bool is_member(pid_t tid);
void begin_family(pid_t first);
void find_members(void);
bool admit_task(pid_t parent, bool is_thread);
void retire_thread(pid_t tid);
void complete_suspension(void);
void kill_members(void);

// memory.c
long long data_cap(long long threads);
void note_peak(long long bytes);
void note_allocation(pid_t tid, long long bytes);
int count_deleted_mappings(const char *prefix);
void note_static_data(const char *executable);
bool admit_shared_mapping(long long bytes);
int create_memory_file(unsigned flags);
int check_memory(void);

// disk.c
bool writes_to_disk(void);
void check_disk(void);
void remove_tree(int parent, const char *name);

// probe.c
bool probe(const char *what, const char *target);

// relay.c
struct sockaddr_in loopback(const char *port);
void open_relay(void);
int connect_to_sky(const char *name);
size_t relay_interests(struct pollfd *interests);
void relay_ready(const struct pollfd *interests);
void flush_relay(void);
#define MAX_RELAY_INTERESTS (2 * MAX_PORTS + 2 * MAX_CONNECTIONS)
