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
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define MEGABYTE (1024LL * 1024)
#define MILLISECOND 1000000LL // times are nanoseconds
#define USUAL_STACK (8 * MEGABYTE)
#define MAX_MEMBERS 1024
#define MAX_CONNECTIONS 128
#define SOCKET_BUFFER (256 * 1024) // in each direction
#define MAX_PORTS 8
#define RETIRED_SLOTS 128
#define LANDLOCK_ABI_WITH_SCOPES 6
#define EXIT_NOT_STARTED 127
#define BEFORE_EXEC 0x534b59 // marks an exit that the filter lets pass, since the keeper cannot answer yet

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
  char *own;      // the bot's file or folder, which it sees as a throw-away copy; or NULL
  char *view;     // the folder, as the program sees it, that is or holds that copy; or NULL
  char *keep;     // where to save the files that it wrote; or NULL
  char *endpoint; // the one Unix socket that it may connect to; or NULL
  bool stdio, fifos, guard_memory;
  bool outlives_first; // it goes on after its first process has ended
  long long memory, scratch_bytes, writable_bytes, processes, threads;
  struct strings argv, env;
  struct strings readable, listable, devices;
  struct strings links; // pairs: where, and to what
  struct strings served_ports, called_ports;
};

// Shared with Sky, which reads it without waking the keeper. src/sandbox/usage/keeper-stats.ts knows this layout.
struct keeper_stats {
  double keeper_waited; // nanoseconds for which the program waited on a keeper that had no core
  double reaped_cpu;    // nanoseconds of the processes that the keeper reaped
  double sampled_cpu;   // nanoseconds of all processes, ended ones too, at the keeper's last reading
  double serving_cpu;   // nanoseconds that the keeper has spent on the program's calls
  double peak_memory;   // bytes, so far
  double scratch_share; // how full the scratch folder was at the last look, from 0 to 1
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
  bool has_killed_itself, lacks_overlay;
  int files_not_kept;
  long long earlier_oom_kills; // on the machine, before the program had a child; or -1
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
bool write_proc(const char *path, const char *text);
uint64_t signals_in(const char *status, const char *label);
bool has_signal(const char *status, const char *label, int signal);
long long nanoseconds(void);
long long milliseconds(void);
void close_all_but(int *kept, size_t count);
int watch_signals(void);
void condemn(const char *violation, const char *format, ...) __attribute__((format(printf, 2, 3)));

// paths.c
bool lies_in(const char *path, const char *folder);
bool is_same_file(const struct stat *one, const struct stat *other);
DIR *open_by_force(int parent, const char *name);
void make_parents(int top, char *path);
bool copy_file(int from_folder, const char *from, int to_folder, const char *to, const struct stat *status);
void remove_tree(int parent, const char *name);

// request.c
char *read_message(size_t *size);
void parse_request(char *message, size_t size);
void free_request(void);
bool has_network(void);

// keeper.c, start.c
_Noreturn void keep(int streams[3], int stats_file);
void sample_if_due(void);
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

// view.c
void mount_private_space(const char *place);
void mount_empty_folder(const char *place, mode_t mode);
bool mount_overlay(const char *source, const char *place);
bool copy_small_file(const char *source, const struct stat *status, const char *place);

// keep-files.c
void prepare_to_keep_files(void);
void open_view_to_keep(void);
void keep_files(void);

// landlock.c
int landlock_abi(void);
void apply_landlock(void);

// filter.c, policy.c
void prepare_filter(void);
int init_syscall_filter(void);
const char *forbidden_call_name(int number);
bool are_signals_fenced(void);

// calls.c, locks.c, stack.c
void answer_call(int listener);
bool has_urgent_call(void);
long long time_until_retry(void);
void retry_held_calls(void);
void drop_closed_locks(void);
void grow_stack(void);

// cpu-time.c
void sample_cpu(void);
bool has_children_to_time(void);
void note_fork(pid_t parent);
void note_exit(pid_t process);

// family.c
pid_t live_thread(pid_t pid);
pid_t process_of(pid_t tid);
pid_t parent_of(pid_t pid);
long long thread_cpu(pid_t tid);
bool has_clone_returned(pid_t tid, long long cpu_before);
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
long long small_mapping_bytes(void);
void make_room_for_thread(void);
void note_allocation(long long bytes);
int count_deleted_mappings(const char *prefix, const ino_t *ignored, int ignored_count);
void note_static_data(const char *executable);
bool admit_shared_mapping(long long bytes);
int create_memory_file(unsigned flags);
long long out_of_memory_kills(void);
int check_memory(void);

// disk.c
bool writes_to_disk(void);
void note_scratch(double share_of_bytes, double share_of_files);
void check_disk(void);
bool is_disk_full(void);

// probe.c
bool probe(const char *what, const char *target);

// relay.c
struct sockaddr_in loopback(int port);
int real_port(int port, bool is_served);
void open_relay(void);
bool has_connections(void);
int connect_to_sky(const char *name);
size_t relay_interests(struct pollfd *interests);
void relay_ready(const struct pollfd *interests);
void flush_relay(void);
#define MAX_RELAY_INTERESTS (2 * MAX_PORTS + 2 * MAX_CONNECTIONS)
